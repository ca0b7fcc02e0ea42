//! The activity table, with a Gantt chart beside it where there is room.

use super::bars::Bars;
use super::table::{GAP, row_style};
use super::{Column, Screen, Table};
use crate::analysis::Analysis;
use crate::plan::{Edge, Node, OutlineRow};
use crate::text::columns;

const NARROWEST_CHART: usize = 16;
const WIDEST_CHART: usize = 121;
/// The chart's width where no screen sets it.
const USUAL_CHART: usize = 51;
/// How many columns a narrow screen may lose: duration, then slack and deadline, then project
/// and mode, then name.
const OPTIONAL_COLUMNS: usize = 4;

/// One line for each activity and summary row, by project and start, under a line of headings.
///
/// Ids, starts and finishes are always whole, even if the screen is too narrow for them.
pub fn schedule(analysis: &Analysis, screen: Screen) -> String {
    let order = analysis.outline();
    let table = |dropped| table(analysis, &order, dropped);
    let Some(width) = screen.width else {
        return with_chart(analysis, &order, screen, table(0).lines(None), USUAL_CHART);
    };
    // Names are cut until the chart has a third of the line. The duration column is dropped before
    // any name is cut, since the bars show durations anyway.
    let room = Some(width.saturating_sub((width / 3).max(NARROWEST_CHART) + GAP.len()));
    let charted = table(usize::from(Some(table(0).width(None)) > room));
    let chart = width
        .saturating_sub(charted.width(room) + GAP.len())
        .min(WIDEST_CHART);
    if chart >= NARROWEST_CHART {
        return with_chart(analysis, &order, screen, charted.lines(room), chart);
    }
    (1..OPTIONAL_COLUMNS)
        .map(table)
        .find(|table| table.width(screen.width) <= width)
        .unwrap_or_else(|| table(OPTIONAL_COLUMNS))
        .render(screen)
}

fn table(analysis: &Analysis, order: &[OutlineRow], dropped: usize) -> Table {
    let plan = analysis.plan;
    let activities = &plan.activities;
    let fill_all =
        |column: Column, cell: &dyn Fn(&OutlineRow) -> String| column.with(order.iter().map(cell));
    let fill = |column: Column, cell: &dyn Fn(usize) -> String| {
        fill_all(column, &|row| match row.node {
            Node::Activity(a) => cell(a),
            Node::Summary(_) => String::new(),
        })
    };
    let time = |ticks| plan.time(ticks).to_string();
    let name = |row: &OutlineRow| {
        let (id, name) = plan.label(row.node);
        name.filter(|&name| name != id)
    };
    let has_names = dropped < 4 && order.iter().any(|row| name(row).is_some());
    let indented = |row: &OutlineRow, text: &str| "  ".repeat(row.depth) + text;
    let project = |a: usize| plan.projects[activities[a].project].name.clone();
    let slack = |a: usize| match analysis.slack[a] {
        Some(slack) => time(slack),
        None if analysis.is_finished(a) => "done".to_owned(),
        None if analysis.standings[a].has_passed(false) => "running".to_owned(),
        None => "fixed".to_owned(),
    };

    let mut columns = vec![fill_all(Column::text("id"), &|row| match has_names {
        true => plan.label(row.node).0.to_owned(),
        false => indented(row, plan.label(row.node).0),
    })];
    if has_names {
        columns.push(fill_all(Column::name("name"), &|row| {
            indented(row, name(row).unwrap_or_default())
        }));
    }
    if dropped < 3 && plan.projects.len() > 1 {
        columns.push(fill(Column::name("project"), &project));
    }
    if dropped < 3 && activities.iter().any(|activity| !activity.modes.is_empty()) {
        columns.push(fill(Column::name("mode"), &|a| {
            activities[a].mode_label().unwrap_or_default()
        }));
    }
    for (end, heading) in ["start", "finish"].into_iter().enumerate() {
        columns.push(fill_all(Column::number(heading), &|row| {
            let extent = analysis.extent(row.node);
            analysis.dates(row.node)[end].map_or_else(
                || time([extent.start, extent.finish][end]),
                |date| date.to_string(),
            )
        }));
    }
    if dropped < 1 {
        columns.push(fill(Column::number("duration"), &|a| {
            time(analysis.courses[a].work())
        }));
    }
    if dropped < 2
        && activities
            .iter()
            .any(|activity| activity.deadline.is_some())
    {
        columns.push(fill(Column::number("deadline"), &|a| {
            activities[a]
                .deadline
                .map(|deadline| plan.when(deadline, Edge::Finish).to_string())
                .unwrap_or_default()
        }));
    }
    if dropped < 2 {
        columns.push(fill(Column::number("slack"), &slack));
    }
    Table::new(columns)
}

fn with_chart(
    analysis: &Analysis,
    order: &[OutlineRow],
    screen: Screen,
    lines: Vec<String>,
    room: usize,
) -> String {
    let bars = Bars::new(analysis, screen, room);
    let chart = std::iter::once(bars.axis()).chain(order.iter().map(|row| match row.node {
        Node::Activity(a) => bars.bar(a),
        summary => bars.summary_bar(summary),
    }));
    let mut text = String::new();
    for (row, (line, bar)) in lines.iter().zip(chart).enumerate() {
        text += &screen.paint(row_style(row), &format!("{line}{GAP}{bar}"));
        text.push('\n');
    }
    let fits = |legend: &String| {
        let needed = columns(&anstream::adapter::strip_str(legend).to_string());
        !legend.is_empty() && screen.width.is_none_or(|width| needed <= width)
    };
    let legends: Vec<_> = bars.legends().into_iter().filter(fits).collect();
    if !order.is_empty() && !legends.is_empty() {
        text += &format!("\n{}\n", legends.join("\n"));
    }
    text
}

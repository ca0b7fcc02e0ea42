//! The activity table, with a Gantt chart beside it where there is room.

use super::bars::Bars;
use super::table::{GAP, row_style};
use super::{Column, Screen, Table};
use crate::analysis::Analysis;
use crate::text::columns;

const NARROWEST_CHART: usize = 16;
const WIDEST_CHART: usize = 121;
/// The chart's width where no screen sets it.
const USUAL_CHART: usize = 51;
/// How many columns a narrow screen may lose: duration, then slack and deadline, then project
/// and mode, then name.
const OPTIONAL_COLUMNS: usize = 4;

/// One line for each activity, by project and start, under a line of headings.
///
/// Ids, starts and finishes are always whole, even if the screen is too narrow for them.
pub fn schedule(analysis: &Analysis, screen: Screen) -> String {
    let order = analysis.reading_order();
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

fn table(analysis: &Analysis, order: &[usize], dropped: usize) -> Table {
    let plan = analysis.plan;
    let activities = &plan.activities;
    let fill = |column: Column, cell: &dyn Fn(usize) -> String| {
        column.with(order.iter().map(|&a| cell(a)))
    };
    let time = |ticks| plan.time(ticks).to_string();
    let name = |a: usize| {
        activities[a]
            .name
            .as_ref()
            .filter(|&name| *name != activities[a].id)
    };
    let project = |a: usize| plan.projects[activities[a].project].name.clone();
    let slack = |a: usize| match analysis.slack[a] {
        Some(slack) => time(slack),
        None if analysis.is_finished(a) => "done".to_owned(),
        None if analysis.standings[a].has_passed(false) => "running".to_owned(),
        None => "fixed".to_owned(),
    };

    let mut columns = vec![fill(Column::text("id"), &|a| activities[a].id.clone())];
    if dropped < 4 && order.iter().any(|&a| name(a).is_some()) {
        columns.push(fill(Column::name("name"), &|a| {
            name(a).cloned().unwrap_or_default()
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
    columns.push(fill(Column::number("start"), &|a| time(analysis.starts[a])));
    columns.push(fill(Column::number("finish"), &|a| {
        time(analysis.finish(a))
    }));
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
            activities[a].deadline.map(time).unwrap_or_default()
        }));
    }
    if dropped < 2 {
        columns.push(fill(Column::number("slack"), &slack));
    }
    Table::new(columns)
}

fn with_chart(
    analysis: &Analysis,
    order: &[usize],
    screen: Screen,
    lines: Vec<String>,
    room: usize,
) -> String {
    let bars = Bars::new(analysis, screen, room);
    let chart = std::iter::once(bars.axis()).chain(order.iter().map(|&a| bars.bar(a)));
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

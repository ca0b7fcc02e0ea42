//! The Gantt chart, with each resource's load below it on the same time axis.

mod bars;
mod layout;
mod links;
mod loads;
mod machines;
mod rows;
mod summaries;

use picoplan_core::Time;

use self::layout::{Layout, point_label, project_label, time_label};
use self::rows::GanttRows;
use super::axes::HorizontalAxis;
use super::canvas::{Anchor, Canvas, MARGIN, line, text};
use super::legend::{self, Symbol};
use super::scale::{AxisTick, Domain, with_commas};
use super::theme::{Font, NEUTRAL, colour};
use crate::analysis::Analysis;
use crate::plan::Edge;
use crate::writers::date_marks::date_marks;

const WIDTH: f64 = 1040.0;
/// Bars that share rows are many and short, and need the room.
const WIDTH_OF_SHARED_ROWS: f64 = 1600.0;
/// The room that one date on the axis takes.
const DATE_ROOM: f64 = 68.0;
const WIDEST_LABEL: f64 = 280.0;
/// The space between the labels and the resources' scales.
const GUTTER: f64 = 12.0;
/// More projects than this are named only beside their bars.
const MOST_PROJECTS_IN_LEGEND: usize = 10;

/// The schedule as an SVG document, with a line at the plan's `now` if that is after 0.
pub fn gantt(analysis: &Analysis) -> String {
    let plan = analysis.plan;
    let now = Some(plan.now).filter(|&now| now > 0);
    let rows = GanttRows::new(analysis);
    let width = if rows.has_one_each() {
        WIDTH
    } else {
        WIDTH_OF_SHARED_ROWS
    };
    let mut canvas = Canvas::new(width, &plan.title, &subtitle(analysis));
    draw_legend(&mut canvas, analysis, &rows);

    let labels = rows
        .label_width()
        .max(loads::label_width(analysis))
        .min(WIDEST_LABEL);
    let left = MARGIN + labels + GUTTER + loads::scale_width(analysis);
    let tick = 1.0 / f64::from(plan.ticks_per_unit);
    let end = last_time(analysis);
    let scale = Domain::up_to(f64::from(end) * tick, tick).onto(left, width - MARGIN - 8.0);
    let marks = date_marks(plan, end, ((scale.to - scale.from) / DATE_ROOM) as usize);
    let unit = plan.time_unit.as_deref().unwrap_or("time");
    let caption = if marks.is_some() {
        "working days"
    } else {
        unit
    };
    let axis = match marks {
        Some(marks) => HorizontalAxis::marked(
            scale,
            marks
                .into_iter()
                .map(|(time, label)| AxisTick {
                    value: time * tick,
                    label,
                })
                .collect(),
        ),
        None => HorizontalAxis::new(scale),
    };
    let layout = Layout {
        analysis,
        axis,
        end,
        labels,
    };

    let now_label = canvas.take(if now.is_some() { 16.0 } else { 6.0 }) + 11.0;
    layout.axis.draw_labels(&mut canvas);
    let top = canvas.cursor;
    rows.draw(&mut canvas, &layout);
    let (singles, pools): (Vec<_>, Vec<_>) =
        (0..plan.resources.len()).partition(|&resource| machines::is_single(analysis, resource));
    machines::draw(&mut canvas, &layout, &singles);
    loads::draw(&mut canvas, &layout, &pools);
    if let Some(now) = now {
        let (x, label) = (
            layout.x(now),
            format!("now {}", point_label(plan, now, Edge::Start)),
        );
        canvas.add(line("now", (x, top), (x, canvas.cursor)));
        let middle = x.min(width - 8.0 - Font::ALERT.width(&label) / 2.0);
        canvas.add(text(
            Font::ALERT,
            Anchor::Middle,
            (middle, now_label),
            &label,
        ));
    }
    layout.axis.draw_foot(&mut canvas, caption);
    canvas.finish()
}

/// The axis reaches the deadlines too, but for those so far off that the bars would be squeezed.
fn last_time(analysis: &Analysis) -> Time {
    let end = analysis.makespan.max(analysis.plan.now);
    let deadlines = analysis.plan.activities.iter().filter_map(|a| a.deadline);
    deadlines
        .filter(|&deadline| deadline <= end.saturating_add(end / 2))
        .fold(end, Time::max)
}

fn subtitle(analysis: &Analysis) -> String {
    let plan = analysis.plan;
    let unit = plan
        .time_unit
        .as_ref()
        .map(|unit| format!(" {unit}"))
        .unwrap_or_default();
    let count = plan.shown();
    let noun = if count == 1 { "activity" } else { "activities" };
    let mut subtitle = format!(
        "Makespan {}{unit} · {} {noun}",
        time_label(plan, analysis.makespan),
        with_commas(count)
    );
    if plan.projects.len() > 1 {
        subtitle += &format!(" in {} projects", plan.projects.len());
    }
    if let [Some(start), Some(finish)] = analysis.project_dates(None) {
        subtitle += &format!(" · {start} to {finish}");
    }
    if let Some(resource) = analysis.bottleneck {
        subtitle += &format!(" · bottleneck: {}", plan.resources[resource].name);
    }
    for (index, budget) in plan.budgets.iter().enumerate() {
        let left = u64::from(budget.capacity).saturating_sub(plan.consumed(index));
        subtitle += &format!(
            " · {}: {} left",
            budget.name,
            with_commas(budget.amount(left))
        );
    }
    subtitle
}

/// Explains the marks that this chart uses, and no others.
fn draw_legend(canvas: &mut Canvas, analysis: &Analysis, rows: &GanttRows) {
    let plan = analysis.plan;
    let hue = if plan.projects.len() == 1 {
        colour(0)
    } else {
        NEUTRAL
    };
    let any_slack = analysis.slack.iter().any(|&slack| slack > Some(0));
    let any_outage = plan
        .outages
        .iter()
        .any(|outage| outage.from < analysis.makespan);
    let any = |has: &dyn Fn(usize) -> bool| (0..plan.shown()).any(has);
    let end = last_time(analysis);
    let marks = [
        (
            analysis.slack.contains(&Some(0)),
            Symbol::Bar(hue, "critical"),
            "no slack",
        ),
        (any_slack, Symbol::Bar(hue, "light"), "has slack"),
        (
            any_slack && rows.has_one_each(),
            Symbol::Whisker(hue),
            "may slip to",
        ),
        (
            any(&|a| analysis.slack[a].is_none() && !analysis.is_finished(a)),
            Symbol::Bar(hue, "fixed"),
            if plan.now > 0 {
                "running or fixed"
            } else {
                "fixed start"
            },
        ),
        (
            any(&|a| analysis.is_finished(a)),
            Symbol::Bar(NEUTRAL, "light"),
            "finished",
        ),
        (
            any(&|a| !analysis.courses[a].pauses.is_empty()),
            Symbol::Dashes(bars::PAUSE_DASHES),
            "pause",
        ),
        (
            any(&|a| !analysis.standings[a].abandoned.is_empty()),
            Symbol::Bar(loads::OUTAGE_FILL, "abandoned"),
            "abandoned",
        ),
        (
            rows.has_one_each()
                && any(&|a| plan.activities[a].deadline.is_some_and(|time| time <= end)),
            Symbol::Deadline,
            "deadline",
        ),
        (
            rows.has_one_each() && links::shows_max_lags(plan),
            Symbol::MaxLag,
            "maximal lag",
        ),
        (
            any(&|a| plan.activities[a].duration == 0),
            Symbol::Milestone(hue),
            "milestone",
        ),
        (
            (0..plan.resources.len()).any(|resource| !machines::is_single(analysis, resource)),
            Symbol::Dashes("none"),
            "available",
        ),
        (
            any_outage,
            Symbol::Bar(loads::OUTAGE_FILL, "outage"),
            "outage",
        ),
    ];
    let marks = marks.into_iter().filter(|&(used, ..)| used);
    legend::draw(
        canvas,
        marks.map(|(_, symbol, label)| (symbol, label.to_owned())),
    );
    if (2..=MOST_PROJECTS_IN_LEGEND).contains(&plan.projects.len()) {
        let projects = plan.projects.iter().enumerate();
        legend::draw(
            canvas,
            projects.map(|(i, p)| (Symbol::Bar(colour(i), "project"), project_label(p))),
        );
    }
}

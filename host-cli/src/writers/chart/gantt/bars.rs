//! One activity's bar, or its diamond if it is a milestone, with its pauses and its deadline.

use svg::Node;
use svg::node::element::{Element, Group};

use super::layout::{Layout, point_label, project_label, time_label};
use super::loads::OUTAGE_FILL;
use crate::analysis::Analysis;
use crate::plan::{Activity, Edge, Node as Row, Span};
use crate::writers::chart::canvas::{
    Anchor, deadline_mark, diamond, line, rectangle, text, whisker, with_tooltip,
};
use crate::writers::chart::theme::{Font, NEUTRAL, colour};

/// The least width of a bar, so that even a very short activity can be seen and pointed at.
const NARROWEST_BAR: f64 = 1.5;
const SMALLEST_FONT: f64 = 8.0;
pub(super) const PAUSE_DASHES: &str = "2 3";

/// The id, and the name if it says more.
pub(super) fn label(activity: &Activity) -> String {
    match &activity.name {
        Some(name) if *name != activity.id => format!("{} · {name}", activity.id),
        _ => activity.id.clone(),
    }
}

/// The label, and the mode if there are several.
pub(super) fn label_with_mode(activity: &Activity) -> String {
    match (activity.mode_name(), activity.mode_number()) {
        (Some(name), _) => format!("{} ({name})", label(activity)),
        (None, Some(number)) => format!("{} (mode {number})", label(activity)),
        (None, None) => label(activity),
    }
}

/// The height of a bar that has its row to itself.
pub(super) fn own_height(row_height: f64) -> f64 {
    (row_height * 0.64).round()
}

pub(super) fn milestone_radius(bar_height: f64) -> f64 {
    (bar_height / 2.0 + 1.0).max(3.5)
}

/// The bar, with a whisker as long as its slack.
pub(super) fn on_own_row(layout: &Layout, index: usize, y: f64, row_height: f64) -> Group {
    let analysis = layout.analysis;
    let mut group = with_tooltip(&tooltip(analysis, index));
    if let Some(slack @ 1..) = analysis.slack[index] {
        let (finish, project) = (
            analysis.finish(index),
            analysis.plan.activities[index].project,
        );
        group.append(whisker(
            (layout.x(finish), y),
            layout.x(finish + slack),
            colour(project),
        ));
    }
    let height = own_height(row_height);
    for bar in shapes(layout, index, y, height, 0.0, &|_| true) {
        // An opaque copy goes under the bar, because the arrows behind a pale bar would show
        // through it.
        let mut backing = bar.clone();
        backing.assign("class", "backing");
        group = group.add(backing).add(bar);
    }
    let deadline = analysis.plan.activities[index].deadline;
    if let Some(deadline) = deadline.filter(|&deadline| deadline <= layout.end) {
        group.append(deadline_mark((layout.x(deadline), y), height));
    }
    with_pauses(group, layout, index, y)
}

fn with_pauses(group: Group, layout: &Layout, index: usize, y: f64) -> Group {
    let pauses = layout.analysis.courses[index].pauses.iter();
    pauses.fold(group, |group, pause| {
        let dots = line(
            "rule",
            (layout.x(pause.from), y),
            (layout.x(pause.until), y),
        );
        group.add(dots.set("stroke-dasharray", PAUSE_DASHES))
    })
}

/// The bar, set off from its neighbours, with its name or id on it if that fits.
pub(super) fn on_shared_row(layout: &Layout, index: usize, y: f64, row_height: f64) -> Group {
    partly_on_shared_row(layout, index, (y, row_height), &|_| true)
}

/// The same, with only those stretches of work that `shows` accepts.
pub(super) fn partly_on_shared_row(
    layout: &Layout,
    index: usize,
    (y, row_height): (f64, f64),
    shows: &dyn Fn(Span) -> bool,
) -> Group {
    let analysis = layout.analysis;
    let height = row_height - if row_height < 10.0 { 1.5 } else { 3.0 };
    let mut group = with_pauses(with_tooltip(&tooltip(analysis, index)), layout, index, y);
    for mut bar in shapes(layout, index, y, height, 0.5, shows) {
        // The outline is thinner here, because one of full width would cover a short bar completely.
        bar.assign("stroke-width", 0.7);
        group.append(bar);
    }
    let class = if analysis.is_critical(index) {
        "inverse"
    } else {
        "label"
    };
    let font = Font((height - 2.0).min(10.0), class);
    let pieces = analysis.courses[index]
        .pieces()
        .filter(|&piece| shows(piece));
    let Some(longest) = pieces.max_by_key(|piece| piece.length()) else {
        return group;
    };
    let (left, right) = (layout.x(longest.from), layout.x(longest.until));
    let activity = &analysis.plan.activities[index];
    let fits = |label: &String| font.0 >= SMALLEST_FONT && font.width(label) + 3.0 <= right - left;
    match [label(activity), activity.id.clone()]
        .into_iter()
        .find(fits)
    {
        Some(label) => group.add(text(
            font,
            Anchor::Middle,
            ((left + right) / 2.0, y),
            &label,
        )),
        None => group,
    }
}

/// A bar for each stretch of work, abandoned or not.
fn shapes(
    layout: &Layout,
    index: usize,
    y: f64,
    height: f64,
    inset: f64,
    shows: &dyn Fn(Span) -> bool,
) -> Vec<Element> {
    let analysis = layout.analysis;
    let course = &analysis.courses[index];
    let bar = |span: Span| -> Element {
        let left = layout.x(span.from) + inset;
        let right = (layout.x(span.until) - inset).max(left + NARROWEST_BAR);
        let bar = rectangle((left, y - height / 2.0), (right, y + height / 2.0));
        bar.set("rx", (height / 6.0).floor()).into()
    };
    let painted = |mut shape: Element, class: &str, fill: &str| {
        shape.assign("class", class);
        shape.assign("fill", fill);
        shape
    };
    let hue = colour(analysis.plan.activities[index].project);
    let (class, fill) = match analysis.slack[index] {
        Some(0) => ("critical", hue),
        Some(_) => ("light", hue),
        None if analysis.is_finished(index) => ("light", NEUTRAL),
        None => ("fixed", hue),
    };
    let milestone = (course.start == course.finish)
        .then(|| diamond((layout.x(course.start), y), milestone_radius(height)).into());
    let work = course
        .pieces()
        .filter(|&piece| shows(piece))
        .map(bar)
        .chain(milestone);
    let abandoned = analysis.standings[index]
        .abandoned
        .iter()
        .filter(|&&attempt| shows(attempt));
    (abandoned.map(|&attempt| painted(bar(attempt), "abandoned", OUTAGE_FILL)))
        .chain(work.map(|shape| painted(shape, class, fill)))
        .collect()
}

fn tooltip(analysis: &Analysis, index: usize) -> Vec<String> {
    let plan = analysis.plan;
    let activity = &plan.activities[index];
    let mut lines = vec![label_with_mode(activity)];
    if plan.projects.len() > 1 {
        lines.push(project_label(&plan.projects[activity.project]));
    }
    let extent = analysis.extent(Row::Activity(index));
    let (start, finish) = (
        point_label(plan, extent.start, extent.edges[0]),
        point_label(plan, extent.finish, extent.edges[1]),
    );
    let duration = time_label(plan, analysis.courses[index].work());
    lines.push(match analysis.courses[index].work() {
        0 => format!("milestone at {start}"),
        _ => format!("start {start}, finish {finish}, duration {duration}"),
    });
    lines.push(match analysis.slack[index] {
        Some(0) => "no slack".to_owned(),
        Some(slack) => format!("slack {}", time_label(plan, slack)),
        None if analysis.is_finished(index) => "finished".to_owned(),
        None if analysis.standings[index].has_passed(false) => "running".to_owned(),
        None => "fixed start".to_owned(),
    });
    lines.extend(
        activity
            .deadline
            .map(|time| format!("deadline {}", point_label(plan, time, Edge::Finish))),
    );
    for (what, spans) in [
        ("paused", &analysis.courses[index].pauses),
        ("abandoned", &analysis.standings[index].abandoned),
    ] {
        lines.extend(spans.iter().map(|span| {
            format!(
                "{what} from {} to {}",
                point_label(plan, span.from, Edge::Start),
                point_label(plan, span.until, Edge::Finish)
            )
        }));
    }
    let uses: Vec<_> = (plan
        .resources_and_budgets()
        .zip(&activity.demands)
        .enumerate())
    .filter(|&(at, (_, &demand))| {
        demand > 0 && (activity.duration > 0 || at >= plan.resources.len())
    })
    .map(|(_, (resource, &demand))| format!("{}: {}", resource.name, resource.amount(demand)))
    .collect();
    if !uses.is_empty() {
        lines.push(uses.join(", "));
    }
    lines
}

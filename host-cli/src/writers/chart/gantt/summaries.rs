//! The label and the bar of a summary row.

use svg::node::element::Group;

use super::layout::{Layout, point_label};
use crate::plan::{Node, Plan};
use crate::writers::chart::canvas::{path, with_tooltip};
use crate::writers::chart::theme::NEUTRAL;

/// How far each level of the outline is indented, and the most that any is.
const INDENT: f64 = 12.0;
const DEEPEST_INDENT: f64 = 8.0 * INDENT;

pub(super) fn indent(depth: usize) -> f64 {
    (depth as f64 * INDENT).min(DEEPEST_INDENT)
}

/// The id, and the name if it says more.
pub(super) fn label(plan: &Plan, summary: usize) -> String {
    match plan.label(Node::Summary(summary)) {
        (id, Some(name)) if name != id => format!("{id} · {name}"),
        (id, _) => id.to_owned(),
    }
}

/// A thin bar whose ends point down, as planners draw it.
pub(super) fn bar(layout: &Layout, summary: usize, y: f64) -> Group {
    let (plan, extent) = (
        layout.analysis.plan,
        layout.analysis.extent(Node::Summary(summary)),
    );
    let (left, right) = (layout.x(extent.start), layout.x(extent.finish));
    let tip = ((right - left) / 2.0).min(5.0);
    let corners = [
        (left, y - 3.0),
        (right, y - 3.0),
        (right, y + 6.0),
        (right - tip, y + 1.0),
        (left + tip, y + 1.0),
        (left, y + 6.0),
    ];
    let (start, finish) = (
        point_label(plan, extent.start, extent.edges[0]),
        point_label(plan, extent.finish, extent.edges[1]),
    );
    with_tooltip(&[
        label(plan, summary),
        format!("start {start}, finish {finish}"),
    ])
    .add(path(corners).set("fill", NEUTRAL))
}

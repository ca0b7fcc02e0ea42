//! Arrows from each activity to its successors, and the reach of each maximal lag.

use std::collections::BTreeMap;

use picoplan_core::Time;

use super::layout::Layout;
use crate::plan::{Link, Node, Plan, ties_finishes};
use crate::writers::chart::canvas::{Canvas, path};

/// More arrows than this hide the bars that they are meant to explain.
const MOST_ARROWS: usize = 40;
/// How far from a bar an arrow turns toward it.
const APPROACH: f64 = 9.0;
const HEAD: f64 = 4.0;

/// Draws every link, or none if there are too many. `middles` holds the vertical position of each
/// activity's bar.
pub(super) fn draw(
    canvas: &mut Canvas,
    layout: &Layout,
    middles: &BTreeMap<Node, f64>,
    milestone_radius: f64,
) {
    let links: Vec<_> = layout
        .analysis
        .plan
        .row_links()
        .take(MOST_ARROWS + 1)
        .collect();
    if links.len() <= MOST_ARROWS {
        links
            .iter()
            .for_each(|link| draw_arrow(canvas, layout, link, middles, milestone_radius));
    }
    if shows_max_lags(layout.analysis.plan) {
        for max_lag in &layout.analysis.plan.max_lags {
            draw_max_lag(canvas, layout, max_lag, middles, milestone_radius);
        }
    }
}

pub(super) fn shows_max_lags(plan: &Plan) -> bool {
    (1..=MOST_ARROWS).contains(&plan.max_lags.len())
}

/// A dashed line runs from the predecessor to just under the successor's bar, and on to a stop at
/// the latest time that the lag allows. There is no stop if that time is off the chart.
fn draw_max_lag(
    canvas: &mut Canvas,
    layout: &Layout,
    link: &Link,
    middles: &BTreeMap<Node, f64>,
    clearance: f64,
) {
    let course = &layout.analysis.courses[link.from];
    let origin = if ties_finishes(link.kind).0 {
        course.finish
    } else {
        course.start
    };
    let latest = i64::from(origin) + i64::from(link.lag);
    let shown = latest.clamp(0, layout.end.into());
    let (left, right) = (layout.x(origin), layout.x(shown as Time));
    let under = middles[&Node::Activity(link.to)] + clearance + 1.5;
    let corners = [
        (left, middles[&Node::Activity(link.from)]),
        (left, under),
        (right, under),
    ];
    canvas.add(path(corners).set("class", "limit"));
    if shown == latest {
        canvas.add(path([(right, under - 4.0), (right, under + 3.0)]).set("class", "deadline"));
    }
}

fn draw_arrow(
    canvas: &mut Canvas,
    layout: &Layout,
    link: &Link<i32, Node>,
    middles: &BTreeMap<Node, f64>,
    milestone_radius: f64,
) {
    let analysis = layout.analysis;
    let end = |node, at_finish| {
        let extent = analysis.extent(node);
        layout.x(if at_finish {
            extent.finish
        } else {
            extent.start
        })
    };
    let (from_finish, to_finish) = ties_finishes(link.kind);
    // An arrow comes to a start from the left, and to a finish from the right.
    let outward = if to_finish { 1.0 } else { -1.0 };
    let is_milestone =
        matches!(link.to, Node::Activity(at) if analysis.plan.activities[at].duration == 0);
    let tail = end(link.from, from_finish);
    // Leaving from under its own bar keeps an arrow apart from those that come to that bar.
    let under_bar = if from_finish {
        tail - APPROACH
    } else {
        tail + HEAD
    };
    let tip = end(link.to, to_finish)
        + if is_milestone {
            outward * milestone_radius
        } else {
            0.0
        };
    let turn = if to_finish {
        tail.max(tip + APPROACH)
    } else {
        under_bar.min(tip - APPROACH)
    };
    let (from, to, back) = (middles[&link.from], middles[&link.to], tip + outward * HEAD);
    let shaft = [(tail, from), (turn, from), (turn, to), (tip, to)];
    let head = [(back, to - 3.0), (tip, to), (back, to + 3.0)];
    canvas.add(path(shaft).set("class", "link"));
    canvas.add(path(head).set("class", "link"));
}

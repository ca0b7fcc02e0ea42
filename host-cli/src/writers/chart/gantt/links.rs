//! Arrows from each activity to its successors.

use picoplan_core::LinkKind::{FinishToFinish, FinishToStart, StartToFinish};

use super::layout::Layout;
use crate::plan::Link;
use crate::writers::chart::canvas::{Canvas, path};

/// More arrows than this hide the bars that they are meant to explain.
const MOST_ARROWS: usize = 40;
/// How far from a bar an arrow turns toward it.
const APPROACH: f64 = 9.0;
const HEAD: f64 = 4.0;

/// Draws every link, or none if there are too many. `middles` holds the vertical position of each
/// activity's bar.
pub(super) fn draw(canvas: &mut Canvas, layout: &Layout, middles: &[f64], milestone_radius: f64) {
    let links = &layout.analysis.plan.links;
    if links.len() <= MOST_ARROWS {
        links
            .iter()
            .for_each(|link| draw_arrow(canvas, layout, link, middles, milestone_radius));
    }
}

fn draw_arrow(
    canvas: &mut Canvas,
    layout: &Layout,
    link: &Link,
    middles: &[f64],
    milestone_radius: f64,
) {
    let analysis = layout.analysis;
    let end = |activity, at_finish| {
        layout.x(if at_finish {
            analysis.finish(activity)
        } else {
            analysis.starts[activity]
        })
    };
    let to_finish = matches!(link.kind, FinishToFinish | StartToFinish);
    // An arrow comes to a start from the left, and to a finish from the right.
    let outward = if to_finish { 1.0 } else { -1.0 };
    let is_milestone = analysis.plan.activities[link.to].duration == 0;
    let from_finish = matches!(link.kind, FinishToStart | FinishToFinish);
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
    let (from, to, back) = (middles[link.from], middles[link.to], tip + outward * HEAD);
    let shaft = [(tail, from), (turn, from), (turn, to), (tip, to)];
    let head = [(back, to - 3.0), (tip, to), (back, to + 3.0)];
    canvas.add(path(shaft).set("class", "link"));
    canvas.add(path(head).set("class", "link"));
}

//! Topological orders: lists of activities in which each stands after its predecessors.

use core::ops::Range;

use super::{Activity, Link};

/// Where an activity's outgoing precedences lie among the links.
#[inline(always)]
pub(crate) fn link_span(activities: &[Activity], index: usize) -> Range<usize> {
    let before = activities.get(index.wrapping_sub(1));
    before.map_or(0, |before| before.end_link as usize)..activities[index].end_link as usize
}

/// Writes a topological order of a network, in which `choose(n)` picks the next of `n` eligible
/// activities.
///
/// Returns how many activities it could place. For the others, which are on or after a cycle,
/// `waiting` is left above zero.
pub(crate) fn draw_order(
    activities: &[Activity],
    precedences: &[Link],
    order: &mut [u16],
    waiting: &mut [u32],
    mut choose: impl FnMut(usize) -> usize,
) -> usize {
    let waiting = &mut waiting[..activities.len()];
    waiting.fill(0);
    for link in precedences {
        waiting[link.to().index()] += 1;
    }
    // The eligible activities are `order[placed..known]`.
    let (mut placed, mut known) = (0, 0);
    for activity in (0..activities.len()).filter(|&activity| waiting[activity] == 0) {
        order[known] = activity as u16;
        known += 1;
    }
    while placed < known {
        order.swap(placed, placed + choose(known - placed));
        for link in &precedences[link_span(activities, order[placed].into())] {
            waiting[link.to().index()] -= 1;
            if waiting[link.to().index()] == 0 {
                order[known] = link.to().into();
                known += 1;
            }
        }
        placed += 1;
    }
    placed
}

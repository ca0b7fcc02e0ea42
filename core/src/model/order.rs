//! Topological orders: lists of activities in which each stands after its predecessors.

use super::{Activity, Link};

/// Writes a topological order, in which `choose(n)` picks the next of `n` eligible activities.
///
/// Returns how many activities it could place. For the others, which are on or after a cycle,
/// `waiting` is left above zero.
pub(crate) fn draw_order(
    activities: &[Activity],
    links: &[Link],
    order: &mut [u16],
    waiting: &mut [u32],
    mut choose: impl FnMut(usize) -> usize,
) -> usize {
    let waiting = &mut waiting[..activities.len()];
    waiting.fill(0);
    for link in links {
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
        for link in activities[usize::from(order[placed])].links(links) {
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

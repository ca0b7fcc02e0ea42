//! From times or priorities to a topological order.

use crate::model::Direction;
use crate::model::{Problem, Time};
use crate::pool::layout;

/// Raises the keys of the movable activities until none is below that of one that goes before it in
/// `direction`.
pub(super) fn raise_along_links(problem: &Problem<'_>, keys: &mut [Time], direction: Direction) {
    let links = |from: u16| {
        let all = problem.successors(from.into()).iter();
        all.filter(|link| !problem.activities[link.to().index()].is_fixed())
    };
    let mut raise = |earlier: usize, later: usize| keys[later] = keys[later].max(keys[earlier]);
    match direction {
        Direction::Forward => (problem.movable().flat_map(links))
            .for_each(|link| raise(link.from().index(), link.to().index())),
        Direction::Backward => (problem.movable().rev().flat_map(links))
            .for_each(|link| raise(link.to().index(), link.from().index())),
    }
}

layout! {
    /// A stable radix sort of activities by key. It keeps an order topological if no key falls
    /// along a link. Keys up to a few times the number of activities, the usual case, take one round.
    pub(super) struct Sorter(activities) {
        counts: [u16; (2 * activities + 16).next_power_of_two()],
        /// Between two sorts, others may use this.
        pub spare: [u16; activities],
    }
}

impl Sorter<'_> {
    /// No key may exceed `largest`.
    pub fn sort(&mut self, order: &mut [u16], keys: &[Time], largest: Time) {
        let digit_bits = self.counts.len().trailing_zeros();
        let mask = self.counts.len() - 1;
        let mut shift = 0;
        while let Some(top) = largest.checked_shr(shift).filter(|&top| top > 0) {
            let counts = &mut self.counts[..=mask.min(top as usize)];
            if shift == 0 && top as usize <= mask {
                distribute(order, self.spare, keys, counts, |key| key as usize);
            } else {
                distribute(order, self.spare, keys, counts, |key| {
                    (key >> shift) as usize & mask
                });
            }
            shift += digit_bits;
        }
    }

    /// Writes the movable activities in the order for a pass in `direction` that follows `keys` as far as links allow.
    pub fn order_by(
        &mut self,
        problem: &Problem<'_>,
        keys: &mut [Time],
        direction: Direction,
        order: &mut [u16],
    ) {
        raise_along_links(problem, keys, direction);
        let mut largest = 0;
        for (entry, activity) in order.iter_mut().zip(problem.movable()) {
            (*entry, largest) = (activity, largest.max(keys[usize::from(activity)]));
        }
        if direction == Direction::Backward {
            order.reverse();
        }
        self.sort(order, keys, largest);
    }
}

/// One round of the radix sort.
#[inline(never)]
fn distribute(
    order: &mut [u16],
    spare: &mut [u16],
    keys: &[Time],
    counts: &mut [u16],
    digit: impl Fn(Time) -> usize,
) {
    counts.fill(0);
    for &activity in &*order {
        counts[digit(keys[usize::from(activity)])] += 1;
    }
    let mut position = 0;
    for count in counts.iter_mut() {
        position += core::mem::replace(count, position);
    }
    let spare = &mut spare[..order.len()];
    spare.copy_from_slice(order);
    for &activity in &*spare {
        let position = &mut counts[digit(keys[usize::from(activity)])];
        order[usize::from(*position)] = activity;
        *position += 1;
    }
}

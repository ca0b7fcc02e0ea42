//! The individuals of the paper's algorithm.

use core::ops::Range;

use crate::pool::layout;
use crate::search::Cost;

layout! {
    pub(crate) struct Population(activities, size) {
        pub(super) costs: [Cost; size],
        /// The individuals by cost at the last selection. The elite comes first.
        pub(super) ranking: [u16; size],
        /// How often the roulette drew each individual.
        pub(super) draws: [u16; size],
        pub(super) orders: [u16; size * activities],
    }
}

impl Population<'_> {
    /// The costs come first in the pool, so they can be read without borrowing it mutably.
    pub(super) fn costs_in(pool: &[u64]) -> &[Cost] {
        pool
    }

    /// Where an individual's order lies in `orders`.
    pub(super) fn span(&self, individual: usize) -> Range<usize> {
        let activities = self.orders.len() / self.costs.len();
        individual * activities..(individual + 1) * activities
    }
}

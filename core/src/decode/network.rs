//! The links again, laid out for the default search: for each direction of time, each activity
//! lists those that go before it.

use bytemuck::{Pod, Zeroable};

use super::timeline::Need;
use crate::model::{Direction, Problem, Time};
use crate::pool::layout;

/// In a lookahead, this bit marks the time of an activity that has not been placed.
pub(super) const UNPLACED: Time = 1 << 31;

/// One activity, as a pass in one direction needs it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    pub activity: u16,
    /// Those that go before it, repeated to fill the array, if there are one to three. Most
    /// activities then need no loop whose length the processor must guess.
    pub before: [u16; 3],
    pub duration: Time,
    pub first_word: u32,
    /// The least time from its finish to the end of the pass's schedule.
    pub tail: Time,
    /// Its own handicap in a lookahead.
    pub handicap: Time,
    /// All that go before it are `count` entries of the network's list, from `first` on.
    pub first: u32,
    pub count: u32,
}

impl Node {
    #[inline(always)]
    pub fn need(&self) -> Need {
        Need {
            activity: self.activity.into(),
            duration: self.duration,
            first_word: self.first_word,
        }
    }

    #[inline(always)]
    pub fn listed<'a>(&self, before: &'a [u16]) -> &'a [u16] {
        &before[self.first as usize..][..self.count as usize]
    }
}

layout! {
    pub(crate) struct Network(activities, links, words) {
        /// The nodes of the forward direction, and then those of the backward one.
        pub(super) nodes: [Node; 2 * activities],
        pub(super) before: [u16; 2 * links],
        /// Working memory of the parallel scheme.
        pub(super) scratch: [u32; 3 * activities + words],
    }
}

/// The half of [`Network::nodes`] for one direction.
#[inline(always)]
pub(super) fn half(nodes: &[Node], direction: Direction) -> &[Node] {
    let count = nodes.len() / 2;
    &nodes[direction as usize * count..][..count]
}

impl Network<'_> {
    /// Whether a network says all there is to say about the order of a problem's activities.
    pub fn suits(problem: &Problem<'_>) -> bool {
        let facts = problem.facts;
        !facts.has_lags && !facts.has_fixed_starts && facts.horizon < UNPLACED / 8
    }

    /// Fills the tables. No `handicap` may exceed the horizon.
    pub fn build(&mut self, problem: &Problem<'_>, handicap: impl Fn(usize) -> Time) {
        let mut next = 0;
        for direction in Direction::BOTH {
            let count = problem.activities.len();
            let nodes = &mut self.nodes[direction as usize * count..][..count];
            let links = problem.links.iter().map(|link| match direction {
                Direction::Forward => (link.from(), link.to()),
                Direction::Backward => (link.to(), link.from()),
            });
            nodes.fill(Node::zeroed());
            for (_, later) in links.clone() {
                nodes[later.index()].count += 1;
            }
            for (index, (node, activity)) in nodes.iter_mut().zip(problem.activities).enumerate() {
                let count = node.count;
                *node = Node {
                    activity: index as u16,
                    before: [0; 3],
                    duration: activity.duration,
                    first_word: problem.demand_row(index)[0],
                    tail: activity.tail_in(direction),
                    handicap: handicap(index),
                    first: next,
                    count: 0,
                };
                next += count;
            }
            for (earlier, later) in links {
                let node = &mut nodes[later.index()];
                node.before[(node.count as usize).min(3)..].fill(earlier.into());
                self.before[(node.first + node.count) as usize] = earlier.into();
                node.count += 1;
            }
        }
    }
}

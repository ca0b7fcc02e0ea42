//! The links again, laid out for the default search: for each direction of time, each activity
//! lists those that go before it.

use bytemuck::{Pod, Zeroable};

use super::Direction;
use crate::pool::{Pool, words};
use crate::{Problem, Time};

/// What `finishes` holds for an activity that has not been placed.
pub(super) const UNPLACED: Time = 1 << 31;

/// One activity, as a pass in one direction needs it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    pub duration: Time,
    /// The least time from its finish to the end of the pass's schedule.
    pub rest: Time,
    /// Its own handicap in a lookahead.
    pub handicap: Time,
    /// The first of those that go before it, padded with the spare entry of `finishes`. Most
    /// activities have no more, and so need no loop whose length the processor must guess.
    pub before: [u16; 3],
    /// Whether there are more.
    pub crowded: u16,
    /// All that go before it are `first..end` of `before`.
    pub first: u32,
    pub end: u32,
    _padding: u32,
}

pub(crate) struct Network<'a> {
    pub(super) nodes: [&'a mut [Node]; 2],
    pub(super) before: &'a mut [u16],
    /// One for each activity, and a spare that stays zero.
    pub(super) finishes: &'a mut [Time],
    /// Two entries for each activity and one for each packed word, for the parallel scheme.
    pub(super) scratch: &'a mut [u32],
}

impl<'a> Network<'a> {
    /// Whether a network says all there is to say about the order of a problem's activities.
    pub fn suits(problem: &Problem<'_>) -> bool {
        let facts = problem.facts;
        !facts.has_lags && !facts.has_fixed_starts && facts.horizon < UNPLACED / 8
    }

    pub const fn pool_words(activities: usize, links: usize, packed_words: usize) -> usize {
        2 * words::<Node>(activities)
            + words::<u16>(2 * links)
            + words::<Time>(activities + 1)
            + words::<u32>(2 * activities + packed_words)
    }

    pub fn new(pool: &mut Pool<'a>, problem: &Problem<'_>) -> Self {
        let activities = problem.activities.len();
        Self {
            nodes: [pool.take(activities), pool.take(activities)],
            before: pool.take(2 * problem.links.len()),
            finishes: pool.take(activities + 1),
            scratch: pool.take(2 * activities + problem.words.len()),
        }
    }

    /// Fills the tables. No `handicap` may exceed the horizon.
    pub fn build(&mut self, problem: &Problem<'_>, handicap: impl Fn(usize) -> Time) {
        let mut next = 0;
        for direction in [Direction::Forward, Direction::Backward] {
            let nodes = &mut *self.nodes[direction as usize];
            let spare = nodes.len() as u16;
            let links = problem.links.iter().map(|link| match direction {
                Direction::Forward => (link.from(), link.to()),
                Direction::Backward => (link.to(), link.from()),
            });
            nodes.fill(Node::zeroed());
            for (_, later) in links.clone() {
                nodes[later.index()].end += 1;
            }
            for (index, (node, activity)) in nodes.iter_mut().zip(problem.activities).enumerate() {
                let count = node.end;
                *node = Node {
                    duration: activity.duration,
                    rest: activity.rest(direction),
                    handicap: handicap(index),
                    before: [spare; 3],
                    crowded: u16::from(count > 3),
                    first: next,
                    end: next,
                    _padding: 0,
                };
                next += count;
            }
            for (earlier, later) in links {
                let node = &mut nodes[later.index()];
                if let Some(entry) = node.before.get_mut((node.end - node.first) as usize) {
                    *entry = earlier.into();
                }
                self.before[node.end as usize] = earlier.into();
                node.end += 1;
            }
        }
        self.finishes.fill(0);
    }
}

//! The links again, laid out for the default search: for each direction of time, each activity
//! lists those that go before it.

use bytemuck::{Pod, Zeroable};

use super::Direction;
use super::timeline::Job;
use crate::pool::{Pool, words};
use crate::{Problem, Time};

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
    pub rest: Time,
    /// Its own handicap in a lookahead.
    pub handicap: Time,
    /// All that go before it are `count` entries of the network's list, from `first` on.
    pub first: u32,
    pub count: u32,
}

impl Node {
    #[inline(always)]
    pub fn job(&self) -> Job {
        Job {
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

pub(crate) struct Network<'a> {
    pub(super) nodes: [&'a mut [Node]; 2],
    pub(super) before: &'a mut [u16],
    /// Three entries for each activity and one for each packed word, for the parallel scheme.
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
            + words::<u32>(3 * activities + packed_words)
    }

    pub fn new(pool: &mut Pool<'a>, problem: &Problem<'_>) -> Self {
        let activities = problem.activities.len();
        Self {
            nodes: [pool.take(activities), pool.take(activities)],
            before: pool.take(2 * problem.links.len()),
            scratch: pool.take(3 * activities + problem.words.len()),
        }
    }

    /// Fills the tables. No `handicap` may exceed the horizon.
    pub fn build(&mut self, problem: &Problem<'_>, handicap: impl Fn(usize) -> Time) {
        let mut next = 0;
        for direction in [Direction::Forward, Direction::Backward] {
            let nodes = &mut *self.nodes[direction as usize];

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
                    rest: activity.rest(direction),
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

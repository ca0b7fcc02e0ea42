//! The problem as the default search's passes see it.
//!
//! Only the activities that can move are in it. Fixed work and history have become reservations,
//! heads and due times, so a pass never asks what kind of problem it has. For each direction of
//! time, each activity lists those that go before it.

use bytemuck::{Pod, Zeroable};

use super::need::Need;
use super::queues::Queues;
use crate::model::{Direction, End, NO_DEADLINE, Problem, Time};
use crate::pool::layout;

/// One activity, as a pass in one direction needs it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    pub activity: u16,
    /// The first three that go before it, repeated to fill the array. Most activities then need no
    /// loop whose length the processor must guess.
    pub before: [u16; 3],
    pub duration: Time,
    pub first_word: u32,
    /// The least time from its finish to the end of the pass's schedule.
    pub tail: Time,
    /// All that go before it are in the network's list, from this place on.
    pub first: u32,
    /// How many they are, with the bit [`LAGGED`] set if it is set on any of them.
    pub links: u16,
    /// Its row in the table of demands.
    pub row: u16,
}

/// In the list of those that go before an activity, this bit marks a link that has a gap.
pub(super) const LAGGED: u16 = 1 << 15;

impl Node {
    #[inline(always)]
    pub fn need(&self) -> Need {
        Need {
            row: self.row.into(),
            duration: self.duration,
            first_word: self.first_word,
        }
    }

    #[inline(always)]
    pub fn count(&self) -> u16 {
        self.links & !LAGGED
    }

    #[inline(always)]
    pub fn listed<'a>(&self, before: &'a [u16]) -> &'a [u16] {
        &before[self.first as usize..][..self.count().into()]
    }
}

layout! {
    pub(crate) struct Network(activities, links, words) {
        /// The nodes of the forward direction, and then those of the backward one.
        pub(super) nodes: [Node; 2 * activities],
        pub(super) before: [u16; 2 * links],
        /// The latest finish that an activity's deadline and the fixed work after it allow.
        pub due: [Time; activities],
        /// The next pass starts no activity before this, in its own direction of time.
        pub earliest: [Time; activities],
    } with {
        /// Whether a head is later than the links alone make it. It is 0 or 1.
        has_late_heads: u8,
    } and {
        pub(super) queues: Queues(activities, words),
    }
}

/// The half of [`Network::nodes`], or of a table like it, for one direction.
#[inline(always)]
pub(super) fn half<T>(nodes: &[T], direction: Direction) -> &[T] {
    let count = nodes.len() / 2;
    &nodes[direction as usize * count..][..count]
}

impl Network<'_> {
    /// Fills the tables.
    pub fn build(&mut self, problem: &Problem<'_>) {
        let count = problem.activities.len();
        let movable = |index: usize| !problem.activities[index].is_fixed();
        let mut next = 0;
        for direction in Direction::BOTH {
            let nodes = &mut self.nodes[direction as usize * count..][..count];
            // Links between the same two activities stand together, and are listed once.
            let pairs = problem
                .precedences()
                .chunk_by(|a, b| (a.from(), a.to()) == (b.from(), b.to()));
            let pairs = pairs
                .filter(|links| movable(links[0].from().index()) && movable(links[0].to().index()));
            let pairs = pairs.map(|links| match direction {
                Direction::Forward => (links[0].from(), links[0].to(), links),
                Direction::Backward => (links[0].to(), links[0].from(), links),
            });
            nodes.fill(Node::zeroed());
            for (_, later, _) in pairs.clone() {
                nodes[later.index()].links += 1;
            }
            for (index, (node, activity)) in nodes.iter_mut().zip(problem.activities).enumerate() {
                let count = node.links;
                *node = Node {
                    activity: index as u16,
                    before: [0; 3],
                    duration: activity.duration,
                    first_word: problem.demand_row(index)[0],
                    tail: activity.tail_in(direction),
                    first: next,
                    links: 0,
                    row: index as u16,
                };
                next += u32::from(count);
            }
            for (earlier, later, links) in pairs {
                let node = &mut nodes[later.index()];
                let is_lagged =
                    problem.facts.has_lags && !links.iter().all(|link| problem.is_plain(link));
                let (count, mark) = (
                    usize::from(node.count()),
                    if is_lagged { LAGGED } else { 0 },
                );
                node.before[count.min(3)..].fill(earlier.into());
                self.before[node.first as usize + count] = u16::from(earlier) | mark;
                node.links = (node.links + 1) | mark;
            }
        }
        self.find_due_times(problem);
        let mut nodes = self.nodes.iter().zip(problem.activities);
        let is_late = nodes.any(|(node, activity)| {
            node.links > 0 && !self.follows_at_once(problem, node, activity.head)
        });
        *self.has_late_heads = is_late.into();
    }

    /// Whether one of those that go before a node can finish no earlier than `time`.
    #[inline(always)]
    fn follows_at_once(&self, problem: &Problem<'_>, node: &Node, time: Time) -> bool {
        node.listed(self.before).iter().any(|&entry| {
            let other = &problem.activities[usize::from(entry & !LAGGED)];
            other.head + other.duration >= time
        })
    }

    /// Whether an activity may have to wait on after all that go before it have finished, or need not
    /// wait that long.
    pub(super) fn has_waits(&self, problem: &Problem<'_>) -> bool {
        *self.has_late_heads == 1 || problem.facts.has_lags || problem.has_due_times()
    }

    /// Makes the next passes place an activity in a mode, which is given by its place among all modes.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn set_mode(&mut self, problem: &Problem<'_>, activity: usize, mode: usize) {
        let (row, count) = (problem.mode_row(mode), self.due.len());
        for node in [activity, count + activity] {
            let node = &mut self.nodes[node];
            (node.row, node.duration, node.first_word) = (
                row as u16,
                problem.modes[mode].duration,
                problem.demand_row(row)[0],
            );
        }
    }

    /// Makes the next passes place each activity in the mode of this number.
    pub fn set_modes(&mut self, problem: &Problem<'_>, numbers: &[u8]) {
        for (activity, &number) in numbers
            .iter()
            .enumerate()
            .filter(|&(activity, _)| problem.has_choice(activity))
        {
            self.set_mode(
                problem,
                activity,
                problem.mode_span(activity).start + usize::from(number),
            );
        }
        if !numbers.is_empty() && problem.has_due_times() {
            self.find_due_times(&problem.with_modes(numbers));
        }
    }

    pub(super) fn find_due_times(&mut self, problem: &Problem<'_>) {
        for (index, (due, activity)) in self.due.iter_mut().zip(problem.activities).enumerate() {
            let fixed_finish = activity
                .fixed_start()
                .filter(|_| !activity.is_fixed())
                .map(|start| start + problem.duration_of(index));
            *due = activity
                .binding_deadline()
                .min(fixed_finish.unwrap_or(NO_DEADLINE));
        }
        if !problem.has_due_times() {
            return;
        }
        for inequality in problem
            .links
            .iter()
            .filter_map(|link| problem.inequality(link))
        {
            let (first, second) = (inequality.first, inequality.second);
            let activity = &problem.activities[first.activity];
            if let Some(time) = problem.activities[second.activity].fixed_time(second.end)
                && activity.fixed_time(first.end).is_none()
            {
                let until_finish = if first.end == End::Start {
                    problem.duration_of(first.activity)
                } else {
                    0
                };
                let due = i64::from(time) - inequality.lag + i64::from(until_finish);
                let entry = &mut self.due[first.activity];
                *entry = due.clamp(0, i64::from(*entry)) as Time;
            }
        }
    }

    /// Lets the next pass start each activity as early as the problem allows. A backward pass begins
    /// at `anchor`, and due times act as releases in it.
    pub fn allow_earliest_starts(
        &mut self,
        problem: &Problem<'_>,
        direction: Direction,
        anchor: Time,
    ) {
        match direction {
            Direction::Forward => {
                for (earliest, activity) in self.earliest.iter_mut().zip(problem.activities) {
                    *earliest = activity.head;
                }
            }
            Direction::Backward if problem.has_due_times() => {
                for (earliest, &due) in self.earliest.iter_mut().zip(&*self.due) {
                    *earliest = anchor.saturating_sub(due);
                }
            }
            Direction::Backward => self.earliest.fill(0),
        }
    }

    /// By how much, in all, the finishes of a forward pass miss their due times.
    #[inline(never)]
    pub(super) fn overrun(&self, finishes: &[Time]) -> u64 {
        const { assert!(NO_DEADLINE == Time::MAX) };
        let late = finishes
            .iter()
            .zip(&*self.due)
            .map(|(finish, &due)| finish.saturating_sub(due));
        late.map(u64::from).sum()
    }
}

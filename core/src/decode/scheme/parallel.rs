//! The parallel scheme: time moves from event to event, and all that fits starts at once.
//!
//! It leaves no resource idle that could work, which makes good first schedules when resources
//! are scarce. It knows only the present load, so it takes no outages.

use crate::decode::Reached;
use crate::decode::network::{Network, Node, half};
use crate::model::Direction;
use crate::model::{add_row, rows_clash};
use crate::{Problem, Time};

/// Eligible activities tried at each event, which keeps very wide problems from quadratic cost.
const TRIED: usize = 256;
/// Up to this length, a queue is shifted faster one by one than by a call.
const SHORT_QUEUE: usize = 32;

struct Parallel<'a> {
    problem: &'a Problem<'a>,
    nodes: &'a [Node],
    times: &'a mut [Time],
    /// The activities that have started, in that order.
    order: &'a mut [u16],
    reached: Reached,
    load: &'a mut [u32],
    /// The eligible activities at its front, sorted by rank, and the running ones at its back.
    /// An entry has a rank in its upper half and an activity in its lower.
    queue: &'a mut [u32],
    eligible: usize,
    first_running: usize,
}

/// Runs a whole pass. `order` comes in as the ranking and goes out as the order of the starts.
#[inline(never)]
pub(super) fn parallel(
    problem: &Problem<'_>,
    network: &mut Network<'_>,
    direction: Direction,
    order: &mut [u16],
    times: &mut [Time],
) -> Reached {
    let count = order.len();
    let followers = half(network.nodes, direction.opposite());
    let (entries, rest) = network.scratch.split_at_mut(count);
    let (waiting, rest) = rest.split_at_mut(count);
    let (queue, load) = rest.split_at_mut(count);
    load.fill(0);
    let mut pass = Parallel {
        problem,
        nodes: half(network.nodes, direction),
        times,
        order,
        reached: Reached::default(),
        load,
        queue,
        eligible: 0,
        first_running: count,
    };
    for rank in 0..count {
        let index = usize::from(pass.order[rank]);
        (entries[index], waiting[index]) = ((rank << 16 | index) as u32, pass.nodes[index].count);
        if waiting[index] == 0 {
            pass.make_eligible(entries[index]);
        }
    }
    let mut now = 0;
    while pass.reached.placed < count {
        now = pass.start_what_fits(now);
        let mut position = pass.first_running;
        while let Some((finished, next)) = pass.finish_one(now, position) {
            position = next;
            for &follower in followers[finished].listed(network.before) {
                waiting[usize::from(follower)] -= 1;
                if waiting[usize::from(follower)] == 0 {
                    pass.make_eligible(entries[usize::from(follower)]);
                }
            }
        }
    }
    pass.reached
}

fn activity_of(entry: u32) -> usize {
    usize::from(entry as u16)
}

impl Parallel<'_> {
    fn make_eligible(&mut self, entry: u32) {
        let mut position = self.eligible;
        if position > SHORT_QUEUE {
            position = self.queue[..position].partition_point(|&other| other < entry);
            self.queue
                .copy_within(position..self.eligible, position + 1);
        }
        while position > 0 && self.queue[position - 1] > entry {
            self.queue[position] = self.queue[position - 1];
            position -= 1;
        }
        self.queue[position] = entry;
        self.eligible += 1;
    }

    /// Returns the time of the next event.
    #[inline(never)]
    fn start_what_fits(&mut self, now: Time) -> Time {
        let (words, mut next, mut position) = (self.problem.words, Time::MAX, 0);
        while let Some(skipped) = self.first_candidate(position) {
            position += skipped;
            let index = activity_of(self.queue[position]);
            let (node, demands) = (&self.nodes[index], self.problem.demand_row(index));
            if self.times[index] > now {
                next = next.min(self.times[index]);
            }
            if self.times[index] > now || rows_clash(words, self.load, demands) {
                position += 1;
                continue;
            }
            self.queue
                .copy_within(position + 1..self.eligible, position);
            (self.eligible, self.first_running) = (self.eligible - 1, self.first_running - 1);
            self.queue[self.first_running] = index as u32;
            add_row(self.load, demands);
            self.times[index] = now + node.duration;
            self.order[self.reached.placed] = node.activity;
            self.reached.placed += 1;
            self.reached.makespan = self.reached.makespan.max(self.times[index] + node.tail);
        }
        let running = self.queue[self.first_running..].iter();
        running
            .map(|&entry| self.times[activity_of(entry)])
            .fold(next, Time::min)
    }

    /// How many eligible activities from `position` on are ruled out by their first word alone.
    #[inline(never)]
    fn first_candidate(&self, position: usize) -> Option<usize> {
        let (word, load) = (self.problem.words[0], self.load[0]);
        let mut tried = self.queue[position..self.eligible.min(TRIED)].iter();
        tried.position(|&entry| !word.clashes(load, self.nodes[activity_of(entry)].first_word))
    }

    /// Frees the resources of a running activity that has finished by `now`, from `position` of
    /// the queue on. Returns the activity and where to go on.
    #[inline(never)]
    fn finish_one(&mut self, now: Time, position: usize) -> Option<(usize, usize)> {
        let is_due = |&entry: &u32| self.times[activity_of(entry)] <= now;
        let position = position + self.queue[position..].iter().position(is_due)?;
        let index = activity_of(self.queue[position]);
        self.queue[position] = self.queue[self.first_running];
        self.first_running += 1;
        for (load, demand) in self.load.iter_mut().zip(self.problem.demand_row(index)) {
            *load -= demand;
        }
        Some((index, position + 1))
    }
}

//! The parallel scheme: time moves from event to event, and all that fits starts at once.
//!
//! It leaves no resource idle that could work, which makes good first schedules when resources
//! are scarce. It knows only the present load, and takes every link as finish-to-start without lag.
//! So with reservations or lags, its order is of use but its times are not.

use crate::decode::Reached;
use crate::decode::network::{LAGGED, Network, Node, half};
use crate::model::{Direction, Problem, Time, add_row, rows_clash};

/// Eligible activities tried at each event, which keeps very wide problems from quadratic cost.
const TRIED: usize = 256;
/// Up to this length, a queue is shifted faster one by one than by a call.
const SHORT_QUEUE: usize = 32;

struct Parallel<'a> {
    problem: &'a Problem<'a>,
    nodes: &'a [Node],
    earliest: &'a [Time],
    finishes: &'a mut [Time],
    /// The activities that have started, in that order.
    order: &'a mut [u16],
    /// Each activity's position in the order that came in.
    ranks: &'a [u16],
    reached: Reached,
    load: &'a mut [u32],
    /// The eligible activities at its front, sorted by rank, and the running ones at its back.
    queue: &'a mut [u16],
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
    finishes: &mut [Time],
) -> Reached {
    let (nodes, followers) = (
        half(network.nodes, direction),
        half(network.nodes, direction.opposite()),
    );
    let (ranks, rest) = network.queues.split_at_mut(nodes.len());
    let (waiting, queue) = rest.split_at_mut(nodes.len());
    for (rank, &activity) in (0..).zip(&*order) {
        let index = usize::from(activity);
        (ranks[index], waiting[index]) = (rank, nodes[index].count());
    }
    network.load.fill(0);
    let mut pass = Parallel {
        problem,
        nodes,
        earliest: network.earliest,
        finishes,
        order,
        ranks,
        reached: Reached {
            makespan: problem.facts.critical_path,
            ..Reached::default()
        },
        load: network.load,
        first_running: queue.len(),
        queue,
        eligible: 0,
    };
    for rank in 0..pass.order.len() {
        if waiting[usize::from(pass.order[rank])] == 0 {
            pass.make_eligible(pass.order[rank]);
        }
    }
    let mut now = 0;
    while pass.reached.placed < pass.order.len() {
        now = pass.start_what_fits(now);
        let mut position = pass.first_running;
        while let Some((finished, next)) = pass.finish_one(now, position) {
            position = next;
            for follower in followers[finished]
                .listed(network.before)
                .iter()
                .map(|entry| entry & !LAGGED)
            {
                waiting[usize::from(follower)] -= 1;
                if waiting[usize::from(follower)] == 0 {
                    pass.make_eligible(follower);
                }
            }
        }
    }
    pass.reached
}

impl Parallel<'_> {
    fn make_eligible(&mut self, activity: u16) {
        let rank = |activity: u16| self.ranks[usize::from(activity)];
        let (own, mut position) = (rank(activity), self.eligible);
        if position > SHORT_QUEUE {
            position = self.queue[..position].partition_point(|&other| rank(other) < own);
            self.queue
                .copy_within(position..self.eligible, position + 1);
        }
        while position > 0 && rank(self.queue[position - 1]) > own {
            self.queue[position] = self.queue[position - 1];
            position -= 1;
        }
        self.queue[position] = activity;
        self.eligible += 1;
    }

    /// Returns the time of the next event.
    #[inline(never)]
    fn start_what_fits(&mut self, now: Time) -> Time {
        let (words, mut next, mut position) = (self.problem.words, Time::MAX, 0);
        while let Some(skipped) = self.first_candidate(position) {
            position += skipped;
            let index = usize::from(self.queue[position]);
            let (node, earliest) = (&self.nodes[index], self.earliest[index]);
            let demands = self.problem.demand_row(node.need().row);
            if earliest > now {
                next = next.min(earliest);
            }
            if earliest > now || rows_clash(words, self.load, demands) {
                position += 1;
                continue;
            }
            self.queue
                .copy_within(position + 1..self.eligible, position);
            (self.eligible, self.first_running) = (self.eligible - 1, self.first_running - 1);
            self.queue[self.first_running] = node.activity;
            add_row(self.load, demands);
            self.finishes[index] = now.saturating_add(node.duration);
            self.order[self.reached.placed] = node.activity;
            self.reached.placed += 1;
            self.reached.makespan = self
                .reached
                .makespan
                .max(self.finishes[index].saturating_add(node.tail));
        }
        let running = self.queue[self.first_running..].iter();
        running
            .map(|&activity| self.finishes[usize::from(activity)])
            .fold(next, Time::min)
    }

    /// How many eligible activities from `position` on are ruled out by their first word alone.
    #[inline(never)]
    fn first_candidate(&self, position: usize) -> Option<usize> {
        let (word, load) = (self.problem.words[0], self.load[0]);
        let mut tried = self.queue[position..self.eligible.min(TRIED)].iter();
        tried
            .position(|&activity| !word.clashes(load, self.nodes[usize::from(activity)].first_word))
    }

    /// Frees the resources of a running activity that has finished by `now`, from `position` of
    /// the queue on. Returns the activity and where to go on.
    #[inline(never)]
    fn finish_one(&mut self, now: Time, position: usize) -> Option<(usize, usize)> {
        let has_finished = |&activity: &u16| self.finishes[usize::from(activity)] <= now;
        let position = position + self.queue[position..].iter().position(has_finished)?;
        let index = usize::from(self.queue[position]);
        self.queue[position] = self.queue[self.first_running];
        self.first_running += 1;
        for (load, demand) in self
            .load
            .iter_mut()
            .zip(self.problem.demand_row(self.nodes[index].need().row))
        {
            *load -= demand;
        }
        Some((index, position + 1))
    }
}

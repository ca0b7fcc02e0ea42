//! Runs passes for a search, and keeps the books: count, digest and best schedule.

use crate::decode::{Order, Pass, Reached};
use crate::model::Direction;
use crate::{Decoder, MAX_OBJECTIVE, Objective, Problem, Time};

/// What searches compare: the objective, or more than any objective if fixed starts are missed.
pub(crate) type Cost = u64;

/// The result of a whole pass.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decoded {
    pub cost: Cost,
    pub makespan: Time,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    /// Activities placed, divided by their number and rounded up.
    pub schedules: u64,
    /// Placements that the rounding has paid for already.
    credit: usize,
    pub digest: u32,
    /// The objective and the makespan of the best feasible schedule.
    pub best: Option<(u64, Time)>,
    /// No schedule has a lower objective.
    pub lower_bound: u64,
}

impl Tally {
    pub const fn new() -> Self {
        Self {
            schedules: 0,
            credit: 0,
            digest: 0x811c_9dc5,
            best: None,
            lower_bound: 0,
        }
    }

    /// Whether the best schedule is proven to be optimal.
    pub fn meets_bound(&self) -> bool {
        self.best.is_some_and(|(best, _)| best <= self.lower_bound)
    }

    /// The count rises by at most one, so a search can stop at exactly any count.
    fn charge(&mut self, placed: usize, activities: usize) {
        if placed > self.credit || activities == 0 {
            self.schedules += 1;
            self.credit += activities;
        }
        self.credit -= placed;
    }

    fn absorb(&mut self, value: u32) {
        let mixed = (self.digest ^ value).wrapping_mul(0x9e37_79b1);
        self.digest = mixed.rotate_left(15);
    }
}

pub(crate) struct Evaluator<'a> {
    pub problem: &'a Problem<'a>,
    pub decoder: Decoder,
    pub timeline: &'a mut [u32],
    /// The finishes from the last pass, in its direction of time. Between passes it is scratch.
    pub times: &'a mut [Time],
    /// The project finishes from the last forward pass, if the objective is weighted.
    pub project_times: &'a mut [Time],
    pub best: &'a mut [Time],
    pub tally: &'a mut Tally,
}

impl Evaluator<'_> {
    /// Decodes an order with every activity as early as it can be.
    pub fn decode(&mut self, order: &[u16]) -> Cost {
        self.allow_earliest_starts();
        self.decode_from_times(order)
    }

    /// Decodes an order with no activity earlier than its entry in `times`.
    pub fn decode_from_times(&mut self, order: &[u16]) -> Cost {
        let horizon = self.problem.facts.horizon;
        let decoded = self.pass(Order::Serial(order), Direction::Forward, 0, horizon);
        decoded.map_or(Cost::MAX, |decoded| decoded.cost)
    }

    pub fn allow_earliest_starts(&mut self) {
        for (time, activity) in self.times.iter_mut().zip(self.problem.activities) {
            *time = activity.head;
        }
    }

    /// Runs a [`Pass`] that starts nothing before its entry in `times`, unless it is abandoned.
    ///
    /// Only a forward pass can give the best schedule, so that results are justified to the left.
    /// The cost of a backward pass is its makespan.
    pub fn pass(
        &mut self,
        order: Order<'_, '_>,
        direction: Direction,
        anchor: Time,
        cutoff: Time,
    ) -> Option<Decoded> {
        let mut pass = Pass {
            problem: self.problem,
            order,
            direction,
            anchor,
            cutoff,
        };
        let Reached {
            placed,
            makespan,
            overrun,
        } = self.decoder.run(&mut pass, self.timeline, self.times);
        self.tally.charge(placed, self.times.len());
        if makespan > cutoff {
            self.tally.absorb(placed as u32);
            return None;
        }
        self.tally.absorb(makespan);
        self.tally.absorb(
            self.times
                .iter()
                .fold(0, |sum, &time| time.wrapping_add(sum)),
        );
        let cost = match direction {
            Direction::Backward => makespan.into(),
            Direction::Forward if overrun > 0 => MAX_OBJECTIVE + overrun,
            Direction::Forward => self.keep_if_best(makespan),
        };
        Some(Decoded { cost, makespan })
    }

    fn keep_if_best(&mut self, makespan: Time) -> Cost {
        let objective = self.objective(makespan);
        if self.tally.best.is_none_or(|(best, _)| objective < best) {
            self.tally.best = Some((objective, makespan));
            let finishes = self.times.iter().zip(self.problem.activities);
            for (start, (finish, activity)) in self.best.iter_mut().zip(finishes) {
                *start = finish - activity.duration;
            }
        }
        objective
    }

    fn objective(&mut self, makespan: Time) -> u64 {
        let Objective::Weighted { makespan_weight } = self.problem.facts.objective else {
            return makespan.into();
        };
        self.project_times.fill(0);
        for (activity, &finish) in self.problem.activities.iter().zip(&*self.times) {
            let last = &mut self.project_times[activity.project.index()];
            *last = finish.max(*last);
        }
        let projects = self.problem.weights.iter().zip(&*self.project_times);
        let terms = projects.chain([(&makespan_weight, &makespan)]);
        terms
            .map(|(&weight, &time)| u64::from(weight) * u64::from(time))
            .sum()
    }
}

//! Runs passes for a search, counts them, and keeps the best schedule.

use core::ops::Range;

use super::tally::{Incumbent, Tally};
use crate::decode::{Decoder, ModeChoice, Network, Order, Pass, Reached, Schemes};
use crate::model::{Direction, MAX_OBJECTIVE, Objective, Problem, Time};

/// What searches compare: the objective, or more than any objective if a limit is missed.
pub(crate) type Cost = u64;

/// The result of a whole pass.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decoded {
    /// For a feasible backward pass, this is its makespan.
    pub cost: Cost,
    pub makespan: Time,
}

impl Decoded {
    /// By how many ticks in all it misses fixed starts, deadlines and maximal lags, together with
    /// the amounts by which it exceeds budgets.
    pub fn overrun(&self) -> u64 {
        self.cost.saturating_sub(MAX_OBJECTIVE)
    }
}

pub(crate) struct Evaluator<'a> {
    pub problem: &'a Problem<'a>,
    pub schemes: &'a Schemes,
    pub decoder: Decoder,
    pub timeline: &'a mut [u32],
    /// The finishes from the last pass, in its direction of time. The paper's algorithm has no other
    /// table of this size, and borrows it between passes.
    pub times: &'a mut [Time],
    /// The project finishes from the last feasible forward pass, if the objective is weighted.
    pub project_times: &'a mut [Time],
    pub best: &'a mut [Time],
    /// The number of each activity's mode in the last pass, and in the next. It is empty without modes.
    pub modes: &'a mut [u8],
    pub best_modes: &'a mut [u8],
    pub tally: &'a mut Tally,
}

impl Evaluator<'_> {
    /// The problem in the modes of the last pass.
    #[inline(always)]
    pub fn view(&self) -> Problem<'_> {
        self.problem.with_modes(self.modes)
    }

    pub fn choose_default_modes(&mut self) {
        for (activity, mode) in self.modes.iter_mut().enumerate() {
            *mode = self.problem.default_mode(activity);
        }
    }

    /// Decodes an order of all activities, with each as early as it can be.
    pub fn decode(&mut self, order: &[u16]) -> Cost {
        for (time, activity) in self.times.iter_mut().zip(self.problem.activities) {
            *time = activity.head;
        }
        self.decode_from_times(order)
    }

    /// The same, for a caller that counts the pass with its other work. The strict count charges it on top
    /// of that, as a search for each start.
    pub fn decode_uncounted(&mut self, order: &[u16]) -> Cost {
        let schedules = self.tally.schedules;
        let cost = self.decode(order);
        self.tally.schedules = schedules;
        self.tally.retried +=
            u32::from(self.tally.is_strict) * u32::from(self.problem.facts.movable);
        cost
    }

    /// Decodes an order of all activities, with none earlier than its entry in `times`.
    pub fn decode_from_times(&mut self, order: &[u16]) -> Cost {
        let horizon = self.problem.facts.horizon;
        let decoded = self.pass(Order::Serial(order), Direction::Forward, 0, horizon);
        if decoded.is_none() {
            self.reset_finishes();
        }
        decoded.map_or(Cost::MAX, |decoded| decoded.cost)
    }

    /// Passes over a network leave the finishes of fixed work alone. So whatever else writes to
    /// `times`, and does not end with a whole schedule there, has to call this.
    pub fn reset_finishes(&mut self) {
        for (finish, activity) in self.times.iter_mut().zip(self.problem.activities) {
            *finish = activity.head + activity.duration;
        }
    }

    /// Runs a [`Pass`]. There is no result if it is abandoned.
    ///
    /// Only a forward pass can give the best schedule, so that results are justified to the left.
    pub fn pass(
        &mut self,
        order: Order<'_, '_>,
        direction: Direction,
        anchor: Time,
        cutoff: Time,
    ) -> Option<Decoded> {
        let is_straight = matches!(order, Order::Serial(_));
        let reached = self.run(order, direction, anchor, cutoff)?;
        let mut overrun = reached.overrun;
        if is_straight && self.problem.facts.has_deadlines {
            let finishes = self.times.iter().zip(self.problem.activities);
            let late = finishes
                .map(|(finish, activity)| finish.saturating_sub(activity.binding_deadline()));
            overrun += late.map(u64::from).sum::<u64>();
        }
        Some(self.judge(Reached { overrun, ..reached }, direction, anchor))
    }

    /// Lets the decoder run the serial passes of a brood ahead of their turns, and says whether it has. Until
    /// their turn, they do not count and nothing can be seen of them.
    #[inline(always)]
    pub fn run_ahead(
        &mut self,
        (orders, network): (&[u16], &Network<'_>),
        direction: Direction,
        anchor: Time,
    ) -> bool {
        let pass = Pass {
            problem: self.problem,
            order: Order::Tabled(orders, network),
            direction,
            anchor,
            cutoff: self.problem.facts.horizon,
            finishes: self.times,
        };
        Schemes::run_ahead(self.decoder, &pass, self.timeline)
    }

    /// The same as a serial [`pass`](Self::pass), for an order that may have run `ahead` with this number.
    #[inline(always)]
    pub fn pass_of_sibling(
        &mut self,
        (order, network): (&[u16], &Network<'_>),
        ahead: Option<usize>,
        direction: Direction,
        anchor: Time,
        cutoff: Time,
    ) -> Option<Decoded> {
        let mut pass = Pass {
            problem: self.problem,
            order: Order::Tabled(order, network),
            direction,
            anchor,
            cutoff,
            finishes: self.times,
        };
        let Some(reached) = ahead.and_then(|number| {
            Schemes::run_sibling(self.decoder, number, &mut pass, self.timeline)
        }) else {
            return self.pass(Order::Tabled(order, network), direction, anchor, cutoff);
        };
        let reached = self.count(reached, order.len(), cutoff)?;
        Some(self.judge(reached, direction, anchor))
    }

    /// Runs a pass in which the activities at some positions choose their modes. `left` is what the
    /// present modes leave of each budget.
    pub fn pass_choosing(
        &mut self,
        (order, network): (&[u16], &mut Network<'_>),
        (positions, left): (Range<usize>, &mut [i64]),
        direction: Direction,
        anchor: Time,
        cutoff: Time,
    ) -> Option<Decoded> {
        let modes = core::mem::take(&mut self.modes);
        let reached = self.run(
            Order::Choosing(
                order,
                network,
                ModeChoice {
                    positions,
                    modes,
                    left,
                },
            ),
            direction,
            anchor,
            cutoff,
        );
        self.modes = modes;
        Some(self.judge(reached?, direction, anchor))
    }

    /// Checks what no pass makes sure of, and keeps the schedule if it is the best so far.
    fn judge(&mut self, reached: Reached, direction: Direction, anchor: Time) -> Decoded {
        let (makespan, mut overrun) = (reached.makespan, reached.overrun);
        if self.problem.has_side_links() {
            let (view, start_of) = (self.view(), |index| self.start_of(index, direction, anchor));
            let short = view
                .side_constraints()
                .map(|each| view.shortfall(&each, start_of));
            overrun += short.map(|ticks| ticks.max(0) as u64).sum::<u64>();
        }
        for (budget, &amount) in self.problem.budgets.iter().enumerate() {
            overrun += self.view().spent(budget).saturating_sub(amount.into());
        }
        let cost = match direction {
            _ if overrun > 0 => MAX_OBJECTIVE + overrun,
            Direction::Backward => makespan.into(),
            Direction::Forward => self.keep_if_best(makespan, false),
        };
        Decoded { cost, makespan }
    }

    /// Runs and counts a pass, but takes no notice of the schedule.
    fn run(
        &mut self,
        order: Order<'_, '_>,
        direction: Direction,
        anchor: Time,
        cutoff: Time,
    ) -> Option<Reached> {
        let (whole, view) = (order.len(), self.problem.with_modes(self.modes));
        let problem = if self.modes.is_empty() {
            self.problem
        } else {
            &view
        };
        let mut pass = Pass {
            problem,
            order,
            direction,
            anchor,
            cutoff,
            finishes: self.times,
        };
        let reached = self.schemes.run(self.decoder, &mut pass, self.timeline);
        self.count(reached, whole, cutoff)
    }

    /// Enters a pass in the tally. There is no result if it was abandoned.
    fn count(&mut self, reached: Reached, whole: usize, cutoff: Time) -> Option<Reached> {
        self.tally.charge(reached.placed, whole);
        self.tally.retried += reached.retried;
        if reached.makespan > cutoff {
            self.tally.absorb(reached.placed as u32);
            return None;
        }
        self.tally.absorb(reached.makespan);
        self.tally.absorb(wrapping_sum(self.times));
        Some(reached)
    }

    /// An activity's start in the last pass, in true time. After a backward pass it can be negative.
    pub fn start_of(&self, index: usize, direction: Direction, anchor: Time) -> i64 {
        let (activity, finish) = (
            &self.problem.activities[index],
            i64::from(self.times[index]),
        );
        match direction {
            Direction::Backward if !activity.is_fixed() => i64::from(anchor) - finish,
            _ => finish - i64::from(self.view().duration_of(index)),
        }
    }

    /// Writes the finishes of the best schedule and of its projects, as its forward pass did.
    pub fn recall_best(&mut self) {
        self.modes.copy_from_slice(self.best_modes);
        let view = self.problem.with_modes(self.modes);
        for (index, (finish, start)) in self.times.iter_mut().zip(&*self.best).enumerate() {
            *finish = start + view.duration_of(index);
        }
        self.measure_projects();
    }

    /// Offers a feasible schedule in the present modes as the incumbent, and returns its objective. If it `wins_ties`, it
    /// replaces one that is just as good.
    pub fn offer(&mut self, starts: impl Iterator<Item = Time>, wins_ties: bool) -> Cost {
        let (view, mut makespan) = (self.problem.with_modes(self.modes), 0);
        for (index, (finish, start)) in self.times.iter_mut().zip(starts).enumerate() {
            *finish = start + view.duration_of(index);
            makespan = makespan.max(*finish);
        }
        self.keep_if_best(makespan, wins_ties)
    }

    /// Takes the finishes in `times` as a feasible schedule, and returns its objective.
    fn keep_if_best(&mut self, makespan: Time, wins_ties: bool) -> Cost {
        let objective = self.objective(makespan);
        let best = self.tally.best.map_or((Cost::MAX, 0), |best| {
            (best.objective, best.moved + u16::from(wins_ties))
        });
        if (objective, 0) < best {
            let view = self.problem.with_modes(self.modes);
            let starts = self
                .times
                .iter()
                .enumerate()
                .map(|(index, finish)| finish - view.duration_of(index));
            let has_moved = |&(index, start): &(usize, Time)| {
                let has_other_mode = self
                    .modes
                    .get(index)
                    .is_some_and(|&mode| mode != view.default_mode(index));
                view.activities[index]
                    .previous_start()
                    .is_some_and(|old| old != start || has_other_mode)
            };
            let moved = if self.tally.counts_moves {
                starts.clone().enumerate().filter(has_moved).count() as u16
            } else {
                0
            };
            if (objective, moved) < best {
                self.tally.best = Some(Incumbent {
                    objective,
                    makespan,
                    moved,
                });
                for (entry, start) in self.best.iter_mut().zip(starts) {
                    *entry = start;
                }
                self.best_modes.copy_from_slice(self.modes);
            }
        }
        objective
    }

    fn objective(&mut self, makespan: Time) -> u64 {
        let Objective::Weighted { makespan_weight } = self.problem.facts.objective else {
            return makespan.into();
        };
        self.measure_projects();
        let projects = self.problem.weights.iter().zip(&*self.project_times);
        let terms = projects.chain([(&makespan_weight, &makespan)]);
        terms
            .map(|(&weight, &time)| u64::from(weight) * u64::from(time))
            .sum()
    }

    /// Works out `project_times` from the finishes of a forward pass.
    pub fn measure_projects(&mut self) {
        if let [only] = self.project_times {
            *only = self.times.iter().copied().fold(0, Time::max);
        } else {
            self.project_times.fill(0);
            for (activity, &finish) in self.problem.activities.iter().zip(&*self.times) {
                let last = &mut self.project_times[activity.project.index()];
                *last = finish.max(*last);
            }
        }
    }
}

/// It goes by fours, which halves the time that a small core takes.
#[inline(never)]
fn wrapping_sum(times: &[Time]) -> u32 {
    let add = |sum: u32, &time: &Time| sum.wrapping_add(time);
    let (fours, rest) = times.as_chunks::<4>();
    (fours.iter()).fold(rest.iter().fold(0, add), |sum, four| {
        four.iter().fold(sum, add)
    })
}

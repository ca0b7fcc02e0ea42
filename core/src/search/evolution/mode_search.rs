//! Chooses a child's modes before it is decoded.
//!
//! Two lower bounds say much about the makespan that a list of modes can reach: its critical path, and
//! the work that it puts on each resource. So each mode gets a *price* for what it adds to whichever
//! of these is close to the makespan. Activities then change to cheaper modes, and where that breaks a
//! budget, others pay for it with the changes that cost least. No start is searched for here.

use super::settings::{
    MODE_MUTATION_PERCENT, MODE_TRIALS, PRICE_POWER, PRICED_PERCENT, REPAIR_SAMPLE, WORK_PRICE,
};
use crate::model::{Lane, Problem, Time};
use crate::pool::layout;
use crate::search::random::Random;

/// Shares of the makespan count in so many parts.
const WHOLE: u64 = 1 << 12;
/// One trial changes the modes of at most this many activities.
const MOST_CHANGES: usize = 6;
/// The resources that are priced in one go through the modes.
const PRICED_TOGETHER: usize = 16;

layout! {
    /// `activities` is zero for a problem without modes.
    pub(crate) struct ModeTables(activities, modes, budgets) {
        /// What the child's modes leave of each budget. It is negative where they exceed it.
        pub left: [i64; budgets],
        prices: [i32; modes],
        /// The earliest start of each activity in the child's modes, with unlimited resources.
        heads: [Time; activities],
        /// The least time from its finish to the end, in the same way.
        tails: [Time; activities],
        durations: [Time; activities],
        /// The row of its demands.
        rows: [u16; activities],
    }
}

pub(super) struct ModeSearch<'t, 'a> {
    pub problem: &'t Problem<'t>,
    pub tables: &'t mut ModeTables<'a>,
    /// The number of each activity's mode.
    pub modes: &'t mut [u8],
    pub random: &'t mut Random,
}

impl ModeSearch<'_, '_> {
    /// Gives every activity a random mode, and improves on that a few times.
    pub fn initialise(&mut self, rounds: u32) {
        for activity in 0..self.modes.len() {
            self.modes[activity] = self
                .random_mode(activity)
                .map_or(0, |mode| self.number_of(mode));
        }
        for _ in 0..rounds {
            self.improve(None, self.modes.len() as u32 / 4 + 1);
        }
    }

    /// Changes a few modes at random, and then improves the list for a child of about this makespan.
    pub fn mutate(&mut self, makespan: Option<Time>) {
        while self.random.chance(MODE_MUTATION_PERCENT) {
            let activity = self.random.index(self.modes.len());
            if let Some(mode) = self.random_mode(activity) {
                self.modes[activity] = self.number_of(mode);
            }
        }
        let trials = if self.random.chance(PRICED_PERCENT) {
            1 + self.random.below(MODE_TRIALS)
        } else {
            0
        };
        self.improve(makespan, trials);
    }

    /// Works out what the modes leave of each budget.
    fn count_budgets(&mut self) {
        for (left, &amount) in self.tables.left.iter_mut().zip(self.problem.budgets) {
            *left = amount.into();
        }
        for activity in 0..self.modes.len() {
            if let Some(mode) = self
                .problem
                .mode_span(activity)
                .nth(self.modes[activity].into())
            {
                for (left, &amount) in self
                    .tables
                    .left
                    .iter_mut()
                    .zip(self.problem.consumption_of(mode))
                {
                    *left -= i64::from(amount);
                }
            }
        }
    }

    fn improve(&mut self, makespan: Option<Time>, trials: u32) {
        self.count_budgets();
        if trials == 0 && self.excess() == 0 {
            return;
        }
        self.set_prices(makespan);
        for _ in 0..self.modes.len() {
            if self.excess() == 0 || self.repair_once(usize::MAX).is_none() {
                break;
            }
        }
        for _ in 0..trials {
            self.try_cheaper_mode();
        }
    }

    /// Changes some activity to a cheaper mode and has others make up for it, unless that costs more
    /// than it saves.
    fn try_cheaper_mode(&mut self) {
        let (mut mode, mut saving) = (0, 0);
        for _ in 0..16 {
            let drawn = self.random.index(self.problem.modes.len());
            let own = if self.problem.modes[drawn].is_viable() {
                -self.price_change(drawn)
            } else {
                0
            };
            if own > saving {
                (mode, saving) = (drawn, own);
                if self.random.chance(50) {
                    break;
                }
            }
        }
        if saving == 0 {
            return;
        }
        let (excess, activity) = (self.excess(), self.activity_of(mode));
        let (mut undo, mut changes) = ([0; MOST_CHANGES], 1);
        undo[0] = self.change_to(mode);
        while self.excess() > excess && saving > 0 && changes < MOST_CHANGES {
            let Some((old, cost)) = self.repair_once(activity) else {
                break;
            };
            (undo[changes], changes, saving) = (old, changes + 1, saving - cost);
        }
        if self.excess() > excess || saving <= 0 {
            undo[..changes]
                .iter()
                .rev()
                .for_each(|&old| _ = self.change_to(old));
        }
    }

    /// Makes the change that lessens the excess at the lowest price for each unit, leaving one activity
    /// `alone`. Returns the mode that it has replaced, and the change in price.
    #[inline(never)]
    fn repair_once(&mut self, alone: usize) -> Option<(usize, i64)> {
        let (problem, excess, count) = (self.problem, self.excess(), self.problem.modes.len());
        let (left, prices, mut best) = (&*self.tables.left, &*self.tables.prices, (0, 1, 0));
        // A sample of the modes does nearly as well as all. It is made longer until it has one that helps.
        let mut mode = self.random.index(count);
        for seen in 0..count {
            if seen >= REPAIR_SAMPLE as usize && best.2 > 0 {
                break;
            }
            mode = if mode + 1 == count { 0 } else { mode + 1 };
            let activity = self.activity_of(mode);
            let current = self.current(activity);
            let changes = problem
                .consumption_of(mode)
                .iter()
                .zip(problem.consumption_of(current))
                .zip(left);
            let after: i64 = changes
                .map(|((&new, &old), left)| (i64::from(new) - i64::from(old) - left).max(0))
                .sum();
            let (gain, cost) = (
                (excess - after).min(i32::MAX.into()),
                i64::from(prices[mode] - prices[current]),
            );
            if (gain > 0)
                & (cost * best.2 < best.1 * gain)
                & (activity != alone)
                & problem.modes[mode].is_viable()
            {
                best = (mode, cost, gain);
            }
        }
        let (mode, cost, gain) = best;
        (gain > 0).then(|| (self.change_to(mode), cost))
    }

    #[inline(never)]
    fn set_prices(&mut self, makespan: Option<Time>) {
        let (problem, origin, path) = (self.problem, self.problem.now(), self.find_paths());
        let ModeTables {
            prices,
            heads,
            tails,
            durations,
            rows,
            ..
        } = &mut *self.tables;
        let load = |lane: &Lane| {
            let works = rows.iter().zip(&**durations).map(|(&row, &duration)| {
                u64::from(problem.units(row.into(), lane)) * u64::from(duration)
            });
            works.sum::<u64>() / u64::from(lane.capacity)
        };
        let bound = || {
            problem
                .usable_lanes()
                .map(load)
                .fold(u64::from(path.saturating_sub(origin)), u64::max)
        };
        let span = makespan
            .map_or_else(
                || bound() * 9 / 8,
                |makespan| makespan.saturating_sub(origin).into(),
            )
            .max(1);
        // This many parts of the whole are one tick, after a shift by 24 bits.
        let per_tick = (WHOLE << 24) / span;
        let share = |ticks: u64| ((ticks.min(2 * span) * per_tick) >> 24).min(WHOLE * 3 / 2);
        let power = |share: u64| (0..PRICE_POWER).fold(share, |value, _| value * value / WHOLE);

        for (price, mode) in prices.iter_mut().zip(problem.modes) {
            let index = usize::from(mode.activity);
            let length = u64::from(heads[index].saturating_sub(origin))
                + u64::from(mode.duration)
                + u64::from(tails[index]);
            *price = (power(share(length)) * 16).min(1 << 24) as i32;
        }
        let emphasis = u64::from(WORK_PRICE / 2 + self.random.below(WORK_PRICE + 1));
        // The demands of a mode lie together in memory, so several resources are priced in one go.
        for lanes in problem.lanes.chunks(PRICED_TOGETHER) {
            let mut per_unit = [0; PRICED_TOGETHER];
            for (per_unit, lane) in per_unit
                .iter_mut()
                .zip(lanes)
                .filter(|(_, lane)| lane.capacity > 0)
            {
                let slope = (power(share(load(lane))).min(4 * WHOLE) << PRICE_POWER) * emphasis / 8;
                *per_unit = (slope << 16) / u64::from(lane.capacity);
            }
            for (place, (price, mode)) in prices.iter_mut().zip(problem.modes).enumerate() {
                let (demands, length) = (
                    problem.demand_row(problem.mode_row(place)),
                    share(mode.duration.into()),
                );
                let costs = lanes.iter().zip(per_unit).map(|(lane, per_unit)| {
                    let rate = (u64::from(lane.units(demands[lane.word()])) * per_unit) >> 16;
                    (rate * length / WHOLE).min(1 << 22) as i32
                });
                *price = (*price + costs.sum::<i32>()).min(1 << 28);
            }
        }
    }

    /// Fills in heads and tails, and returns the critical path.
    fn find_paths(&mut self) -> Time {
        let (
            problem,
            ModeTables {
                heads,
                tails,
                durations,
                rows,
                ..
            },
        ) = (self.problem.with_modes(self.modes), &mut *self.tables);
        for (index, activity) in problem.activities.iter().enumerate() {
            (heads[index], durations[index], rows[index]) = (
                activity.head,
                problem.duration_of(index),
                problem.row_of(index) as u16,
            );
        }
        let clamp = |time: i64| time.clamp(0, Time::MAX.into()) as Time;
        let mut path = 0;
        for from in problem.order.iter().map(|&index| usize::from(index)) {
            let finish = heads[from].saturating_add(durations[from]);
            path = path.max(finish);
            for link in problem.successors(from) {
                let to = link.to().index();
                heads[to] = heads[to].max(clamp(
                    i64::from(finish) + link.gap(durations[from], durations[to]),
                ));
            }
        }
        for from in problem.order.iter().rev().map(|&index| usize::from(index)) {
            let after = problem.successors(from).iter().map(|link| {
                let to = link.to().index();
                link.gap(durations[from], durations[to])
                    + i64::from(durations[to])
                    + i64::from(tails[to])
            });
            // A deadline presses on an activity as much as the work after it does.
            let until_end = path.saturating_sub(problem.activities[from].binding_deadline());
            tails[from] = clamp(after.fold(until_end.into(), i64::max));
        }
        path
    }

    /// By how much the modes exceed the budgets, in all.
    fn excess(&self) -> i64 {
        self.tables.left.iter().map(|&left| (-left).max(0)).sum()
    }

    /// Gives a mode to its activity, and returns the one that it has replaced.
    fn change_to(&mut self, mode: usize) -> usize {
        let activity = self.activity_of(mode);
        let old = self.current(activity);
        let amounts = self
            .problem
            .consumption_of(mode)
            .iter()
            .zip(self.problem.consumption_of(old));
        for (left, (&new, &old)) in self.tables.left.iter_mut().zip(amounts) {
            *left -= i64::from(new) - i64::from(old);
        }
        self.modes[activity] = self.number_of(mode);
        old
    }

    fn price_change(&self, mode: usize) -> i64 {
        (self.tables.prices[mode] - self.tables.prices[self.current(self.activity_of(mode))]).into()
    }

    fn random_mode(&mut self, activity: usize) -> Option<usize> {
        let mut modes = self.problem.viable_modes(activity);
        modes.nth(self.random.index(modes.clone().count()))
    }

    fn current(&self, activity: usize) -> usize {
        self.problem.mode_span(activity).start + usize::from(self.modes[activity])
    }

    fn activity_of(&self, mode: usize) -> usize {
        self.problem.modes[mode].activity.into()
    }

    fn number_of(&self, mode: usize) -> u8 {
        (mode - self.problem.mode_span(self.activity_of(mode)).start) as u8
    }
}

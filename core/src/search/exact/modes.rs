//! Propagation for modes: one mode for each activity, its duration, the budgets, and the work that
//! each resource has to get done within the makespan.

use bytemuck::{Pod, Zeroable};

use super::choices::Choices;
use super::domains::{Conflict, Domains, Reason};
use super::literal::{Literal, Value};
use crate::pool::layout;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Total {
    /// What the activities add to the sum at the least.
    least: u64,
    /// No activity's modes differ by more than this. It is [`NOT_IN_FORCE`] for a dropped constraint.
    spread: u64,
}

const NOT_IN_FORCE: u64 = u64::MAX;

layout! {
    /// `activities` is zero for a problem without modes.
    pub(super) struct Modes(activities, words, sums) {
        /// For each activity, the least that its open modes need of each resource.
        pub demands: [u32; activities * words],
        /// For each activity, the least that its open modes add to each sum.
        least: [u32; activities * sums],
        totals: [Total; if activities > 0 { sums } else { 0 }],
        /// The activities whose modes have been opened again by a backtrack.
        pub reopened: [u8; activities],
        /// This has one entry with modes, which is not zero if the sums have to be checked.
        is_stale: [u8; (activities > 0) as usize],
    }
}

impl Modes<'_> {
    pub fn is_empty(&self) -> bool {
        self.is_stale.is_empty()
    }

    pub fn has_work(&self) -> bool {
        self.is_stale.first().is_some_and(|&stale| stale != 0)
    }

    pub fn check_sums_later(&mut self) {
        self.is_stale.fill(1);
    }

    /// Fills the tables for the activities that have no choice. The others have to be
    /// [refreshed](Self::refresh). Fails if the former alone exceed a budget.
    pub fn reset(&mut self, choices: Choices<'_, '_>) -> Result<(), Conflict> {
        let (problem, sums) = (choices.translation.problem, self.totals.len());
        self.demands
            .copy_from_slice(&problem.demands[..self.demands.len()]);
        self.reopened.fill(0);
        let mut result = Ok(());
        for (number, total) in self.totals.iter_mut().enumerate() {
            let sum = choices.sum(number);
            *total = Total {
                least: 0,
                spread: NOT_IN_FORCE,
            };
            if !choices.is_in_force(sum) {
                continue;
            }
            let (mut spread, mut most) = (0, 0);
            for activity in 0..problem.activities.len() {
                let weights = problem
                    .viable_modes(activity)
                    .map(|mode| choices.weight(sum, mode));
                let (lightest, heaviest) = weights.fold((u32::MAX, 0), |(least, most), weight| {
                    (weight.min(least), weight.max(most))
                });
                let constant = if problem.has_choice(activity) {
                    0
                } else {
                    choices.constant(sum, activity)
                };
                self.least[activity * sums + number] = constant;
                total.least += u64::from(constant);
                (spread, most) = (
                    spread.max(heaviest.saturating_sub(lightest)),
                    most + u64::from(heaviest.max(constant)),
                );
            }
            // A sum that cannot pass its room even at the critical path is not worth keeping up.
            if most as i64
                > choices.room(
                    sum,
                    choices.translation.units(problem.critical_path().into()),
                )
            {
                total.spread = spread.into();
            }
            if sum.resource().is_none() && total.least as i64 > choices.room(sum, 0) {
                result = Err(Conflict::Empty);
            }
        }
        result
    }

    /// Works out the least that an activity's open modes need.
    pub fn refresh(
        &mut self,
        choices: Choices<'_, '_>,
        domains: &mut Domains<'_>,
        activity: usize,
        length: &mut Value,
    ) {
        let (problem, sums, open) = (
            choices.translation.problem,
            self.totals.len(),
            choices.open(domains, activity),
        );
        let (Some(first), count) = (open.clone().next(), open.clone().count()) else {
            return;
        };
        let row = &mut self.demands[activity * problem.words.len()..][..problem.words.len()];
        row.copy_from_slice(problem.demand_row(problem.mode_row(first)));
        *length = open
            .clone()
            .map(|mode| choices.duration(mode))
            .fold(Value::MAX, Value::min);
        for mode in open.clone().skip(1) {
            for lane in problem.lanes {
                let word = &mut row[lane.word()];
                *word = lane.with(
                    *word,
                    lane.units(*word)
                        .min(problem.units(problem.mode_row(mode), lane)),
                );
            }
        }
        let mut work = 8;
        for (number, (total, least)) in self
            .totals
            .iter_mut()
            .zip(&mut self.least[activity * sums..])
            .enumerate()
        {
            if total.spread != NOT_IN_FORCE {
                let now = open
                    .clone()
                    .map(|mode| choices.weight(choices.sum(number), mode))
                    .fold(u32::MAX, u32::min);
                total.least =
                    total.least - u64::from(core::mem::replace(least, now)) + u64::from(now);
                work += 2 * count;
            }
        }
        drop(open);
        domains.state.work += work as u32;
        self.check_sums_later();
    }

    /// Closes each mode that would take a sum past its room, and raises the makespan to what the work
    /// on each resource needs.
    #[inline(never)]
    pub fn propagate_sums(
        &mut self,
        choices: Choices<'_, '_>,
        domains: &mut Domains<'_>,
    ) -> Result<(), Conflict> {
        self.is_stale.fill(0);
        let (problem, sums) = (choices.translation.problem, self.totals.len());
        let makespan = problem.activities.len();
        for (number, total) in self
            .totals
            .iter()
            .enumerate()
            .filter(|(_, total)| total.spread != NOT_IN_FORCE)
        {
            let (sum, reason) = (choices.sum(number), Reason::Sum(number));
            domains.state.work += 3;
            if sum.resource().is_some()
                && total.least as i64 > choices.room(sum, domains.min(makespan))
            {
                let needed =
                    choices.origin() as u64 + total.least.div_ceil(sum.capacity(problem).into());
                let earliest = needed.min(domains.max(makespan) as u64 + 1) as Value;
                domains.imply(Literal::at_least(makespan, earliest), reason)?;
            }
            let slack = choices.room(sum, domains.max(makespan)) - total.least as i64;
            if slack >= total.spread as i64 {
                continue;
            }
            domains.state.work += problem.modes.len() as u32 / 2;
            for mode in 0..problem.modes.len() {
                // A chosen mode can be too much only if the sum is already, and then any of them will do.
                if domains.holds(choices.closed(mode))
                    || slack >= 0 && domains.holds(choices.chosen(mode))
                {
                    continue;
                }
                let least = self.least[choices.activity_of(mode) * sums + number];
                if i64::from(choices.weight(sum, mode)) - i64::from(least) > slack {
                    domains.imply(choices.closed(mode), reason)?;
                }
            }
        }
        Ok(())
    }
}

/// Lets an activity have exactly one mode.
pub(super) fn keep_one_mode(
    choices: Choices<'_, '_>,
    domains: &mut Domains<'_>,
    activity: usize,
) -> Result<(), Conflict> {
    let modes = choices.translation.problem.mode_span(activity);
    domains.state.work += modes.len() as u32;
    if let Some(chosen) = modes
        .clone()
        .find(|&mode| domains.holds(choices.chosen(mode)))
    {
        return modes
            .filter(|&mode| mode != chosen)
            .try_for_each(|mode| domains.imply(choices.closed(mode), Reason::Mode(chosen)));
    }
    let mut open = choices.open(domains, activity);
    let (first, second) = (open.next(), open.next());
    drop(open);
    match second {
        // With none open, choosing any of them is the conflict.
        None => domains.imply(
            choices.chosen(first.unwrap_or(modes.start)),
            Reason::Mode(0),
        ),
        Some(_) => Ok(()),
    }
}

/// Keeps an activity's start and finish as far apart as one of its open modes has them, and closes the
/// modes that do not fit between the two.
pub(super) fn keep_duration(
    choices: Choices<'_, '_>,
    domains: &mut Domains<'_>,
    start: usize,
) -> Result<(), Conflict> {
    let finish = choices.translation.finish_of(start);
    let durations = choices
        .open(domains, start)
        .map(|mode| choices.duration(mode));
    let (least, most) = durations.fold((Value::MAX, 0), |(least, most), duration| {
        (duration.min(least), duration.max(most))
    });
    if least > most {
        return Ok(());
    }
    domains.state.work += 12;
    let reason = Reason::Duration(start);
    domains.imply(
        Literal::at_least(finish, domains.min(start) + least),
        reason,
    )?;
    domains.imply(Literal::at_most(start, domains.max(finish) - least), reason)?;
    domains.imply(Literal::at_least(start, domains.min(finish) - most), reason)?;
    domains.imply(Literal::at_most(finish, domains.max(start) + most), reason)?;
    let fitting =
        domains.min(finish) - domains.max(start)..=domains.max(finish) - domains.min(start);
    if fitting.contains(&least) && fitting.contains(&most) {
        return Ok(());
    }
    let modes = choices.translation.problem.mode_span(start);
    modes
        .filter(|&mode| !fitting.contains(&choices.duration(mode)))
        .try_for_each(|mode| domains.imply(choices.closed(mode), reason))
}

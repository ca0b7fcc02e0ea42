//! Explains what the [propagation for modes](super::modes) has found.

use super::choices::Choices;
use super::domains::{Domains, ROOT};
use super::literal::{Literal, Value, View, is_lower, lower, upper, variable_of};

/// A change on the trail that is to be explained.
#[derive(Clone, Copy)]
pub(super) struct ModeReason<'t, 'a> {
    pub choices: Choices<'t, 'a>,
    pub domains: &'t Domains<'a>,
    pub place: usize,
    pub view: View,
}

impl ModeReason<'_, '_> {
    /// A mode is closed because another is `chosen`, or chosen because all others are closed.
    pub fn one_mode(self, chosen: usize, visit: &mut impl FnMut(Literal) -> bool) -> bool {
        let own = variable_of(self.view) - self.choices.first;
        match is_lower(self.view) {
            true => self
                .choices
                .rule_out(self.choices.activity_of(own), |mode| mode != own, visit),
            false => visit(self.choices.chosen(chosen)),
        }
    }

    /// One end of an activity follows from the other, or a mode does not fit between the two.
    #[inline(never)]
    pub fn duration(
        self,
        start: usize,
        needed: Value,
        visit: &mut impl FnMut(Literal) -> bool,
    ) -> bool {
        let Self {
            choices,
            domains,
            place,
            view,
        } = self;
        let (finish, before) = (choices.translation.finish_of(start), |view| {
            domains.bound_before(view, place)
        });
        if let Some(mode) = choices.mode_of(variable_of(view)) {
            let duration = choices.duration(mode);
            let (earliest, latest) = (before(lower(start)), -before(upper(start)));
            let literals = match earliest + duration > -before(upper(finish)) {
                true => [
                    Literal::at_least(start, earliest),
                    Literal::at_most(finish, earliest + duration - 1),
                ],
                false => [
                    Literal::at_most(start, latest),
                    Literal::at_least(finish, latest + duration + 1),
                ],
            };
            return literals.into_iter().all(visit);
        }
        let source = lower(start + finish - variable_of(view)) + (view & 1);
        let weight = domains.bound_before(view, place + 1) - before(source);
        // The least duration pushes the finish on and the start back. The greatest pulls them along.
        let sign = if (variable_of(view) == finish) == is_lower(view) {
            1
        } else {
            -1
        };
        visit(Literal::new(source, needed - weight))
            && choices.rule_out(start, |mode| sign * choices.duration(mode) < weight, visit)
    }

    /// A mode would take a sum past its room, or the work on a resource needs a longer makespan.
    #[inline(never)]
    pub fn sum(
        self,
        number: usize,
        needed: Value,
        visit: &mut impl FnMut(Literal) -> bool,
    ) -> bool {
        let Self {
            choices,
            domains,
            place,
            view,
        } = self;
        let (problem, sum) = (choices.translation.problem, choices.sum(number));
        let (makespan, own) = (problem.activities.len(), choices.mode_of(variable_of(view)));
        let latest = if own.is_some() {
            -domains.bound_before(upper(makespan), place)
        } else {
            needed - 1
        };
        if own.is_some() && sum.resource().is_some() && !visit(Literal::at_most(makespan, latest)) {
            return false;
        }
        let least = |activity: usize, place: usize| {
            let weights = choices
                .open_before(domains, activity, place)
                .map(|mode| choices.weight(sum, mode));
            i64::from(weights.min().unwrap_or(u32::MAX))
        };
        let others = (0..makespan)
            .filter(|&activity| own.is_none_or(|own| activity != choices.activity_of(own)));
        let share = |activity| {
            if problem.has_choice(activity) {
                least(activity, place)
            } else {
                choices.constant(sum, activity).into()
            }
        };
        let total = others.clone().map(share).sum::<i64>()
            + own.map_or(0, |own| choices.weight(sum, own).into());
        // So much of the total can go unexplained.
        let mut spare = total - choices.room(sum, latest) - 1;
        debug_assert!(spare >= 0, "the reason must exceed the sum's room");
        others
            .filter(|&activity| problem.has_choice(activity))
            .all(|activity| {
                let now = least(activity, place);
                let rise = now - least(activity, ROOT + 1);
                let is_spared = rise <= spare;
                spare -= if is_spared { rise } else { 0 };
                is_spared
                    || choices.rule_out(
                        activity,
                        |mode| i64::from(choices.weight(sum, mode)) < now,
                        visit,
                    )
            })
    }
}

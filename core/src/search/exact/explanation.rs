//! Turns the reason for a change of a bound into literals that were true before it and imply it.

use super::choices::Choices;
use super::clauses::Clauses;
use super::domains::{Domains, ROOT, Reason};
use super::graph::Graph;
use super::literal::{Literal, Value, is_lower, lower, opposite, upper, variable_of};
use super::mode_reasons::ModeReason;
use super::objective::Sum;
use super::translation::Translation;
use crate::model::Lane;

/// So many of the activities that fill a resource are weighed against each other. Any others are
/// named whether they are needed or not.
const MOST_WEIGHED: usize = 24;

pub(super) struct Explainer<'t, 'a> {
    pub domains: &'t Domains<'a>,
    pub clauses: &'t Clauses<'a>,
    pub graph: &'t Graph<'a>,
    pub translation: &'t Translation<'a>,
    pub sum: Sum<'a>,
}

impl<'t, 'a> Explainer<'t, 'a> {
    /// Visits literals that together imply `needed`, which the change at `place` has made true. It
    /// stops as soon as `visit` says no, and says whether it got through them all.
    #[inline]
    pub fn explain(
        &self,
        place: usize,
        needed: Value,
        visit: &mut impl FnMut(Literal) -> bool,
    ) -> bool {
        let (domains, change) = (self.domains, &self.domains.trail[place]);
        let view = change.view();
        match change.reason() {
            Reason::Decision(_) => false,
            Reason::Clause(clause) => self
                .clauses
                .literals(clause)
                .all(|literal| literal.view == opposite(view) || visit(literal)),
            reason @ (Reason::Edge(_) | Reason::Order(_)) => {
                let Some((source, order)) = self.graph.source_of(view, reason) else {
                    return false;
                };
                // Where less is needed than the edge gave, less is needed of its source too.
                let surplus = domains.bound_before(view, place + 1) - needed;
                let is_ordered = order.is_none_or(|order| {
                    let before = variable_of(if is_lower(view) { source } else { view });
                    visit(order) && self.explain_length(before, place, visit)
                });
                is_ordered
                    && visit(Literal::new(
                        source,
                        domains.bound_before(source, place) - surplus,
                    ))
            }
            Reason::Overlap(pair) => {
                let Some((first, second)) = self.graph.order_of(pair, !is_lower(view)) else {
                    return false;
                };
                // The first cannot finish by the latest start of the second.
                let earliest = domains.bound_before(lower(first), place);
                let latest = -domains.bound_before(upper(second), place);
                let surplus = earliest + self.length_before(first, place) - 1 - latest;
                let share = surplus / 2;
                self.explain_length(first, place, visit)
                    && visit(Literal::at_least(first, earliest - share))
                    && visit(Literal::at_most(second, latest + surplus - share))
            }
            Reason::Timetable(guard) => {
                let (activity, value) = (variable_of(view), domains.bound_before(view, place + 1));
                let length = self.length_before(activity, place);
                let tick = if is_lower(view) {
                    value - 1
                } else {
                    length - value
                };
                // One step further back, the activity would not have reached the tick.
                visit(Literal::new(view, value - length))
                    && self.explain_load(place, activity, tick, guard, visit)
            }
            Reason::Mode(chosen) => self.mode_reason(place).one_mode(chosen, visit),
            Reason::Duration(activity) => self.mode_reason(place).duration(activity, needed, visit),
            Reason::Sum(sum) => self.mode_reason(place).sum(sum, needed, visit),
            Reason::Objective => self.sum.terms().all(|(end, _)| {
                end == variable_of(view)
                    || visit(Literal::at_least(
                        end,
                        domains.bound_before(lower(end), place),
                    ))
            }),
        }
    }

    fn choices(&self) -> Choices<'t, 'a> {
        Choices {
            translation: self.translation,
            first: self.graph.times() + self.graph.pairs.len(),
        }
    }

    fn mode_reason(&self, place: usize) -> ModeReason<'t, 'a> {
        ModeReason {
            choices: self.choices(),
            domains: self.domains,
            place,
            view: self.domains.trail[place].view(),
        }
    }

    /// For how long an activity was sure to hold its resources just before the change at `place`.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn length_before(&self, activity: usize, place: usize) -> Value {
        if !self.translation.problem.has_choice(activity) {
            return self.graph.lengths[activity];
        }
        let open = self.choices().open_before(self.domains, activity, place);
        open.map(|mode| self.choices().duration(mode))
            .min()
            .unwrap_or(0)
    }

    /// How much of a resource it was sure to need then.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn units_before(&self, activity: usize, lane: &Lane, place: usize) -> u32 {
        let problem = self.translation.problem;
        if !problem.has_choice(activity) {
            return problem.units(activity, lane);
        }
        let open = self.choices().open_before(self.domains, activity, place);
        open.map(|mode| problem.units(problem.mode_row(mode), lane))
            .min()
            .unwrap_or(0)
    }

    /// Visits the reasons for its length.
    #[inline(always)]
    pub fn explain_length(
        &self,
        activity: usize,
        place: usize,
        visit: &mut impl FnMut(Literal) -> bool,
    ) -> bool {
        !self.translation.problem.has_choice(activity) || {
            let length = self.length_before(activity, place);
            self.choices().rule_out(
                activity,
                |mode| self.choices().duration(mode) < length,
                visit,
            )
        }
    }

    /// Visits the reasons for its length and its units.
    #[inline(always)]
    fn explain_need(
        &self,
        activity: usize,
        lane: &Lane,
        place: usize,
        visit: &mut impl FnMut(Literal) -> bool,
    ) -> bool {
        let (problem, choices) = (self.translation.problem, self.choices());
        !problem.has_choice(activity) || {
            let (length, units) = (
                self.length_before(activity, place),
                self.units_before(activity, lane, place),
            );
            choices.rule_out(
                activity,
                |mode| {
                    choices.duration(mode) < length
                        || problem.units(problem.mode_row(mode), lane) < units
                },
                visit,
            )
        }
    }

    /// Names enough of the activities that were sure to run at `tick` to leave `activity` no room.
    #[inline(never)]
    fn explain_load(
        &self,
        place: usize,
        activity: usize,
        tick: Value,
        guard: usize,
        visit: &mut impl FnMut(Literal) -> bool,
    ) -> bool {
        let (domains, problem) = (self.domains, self.translation.problem);
        let resource = problem
            .lanes
            .iter()
            .position(|lane| lane.guard() == guard)
            .unwrap_or(0);
        let lane = &problem.lanes[resource];
        let covers = |other: usize| {
            [
                Literal::at_most(other, tick),
                Literal::at_least(other, tick + 1 - self.length_before(other, place)),
            ]
        };
        if !self.explain_need(activity, lane, place, visit) {
            return false;
        }
        let mut name = |other: usize| {
            covers(other).into_iter().all(&mut *visit)
                && self.explain_need(other, lane, place, visit)
        };
        let mut excess = i64::from(self.units_before(activity, lane, place))
            - i64::from(self.translation.available(resource, tick));
        // An entry has a place in the trail above an activity. The latest are left out first, so that
        // the clause reaches as far back as it can.
        let (mut weighed, mut count) = ([0u32; MOST_WEIGHED], 0);
        let bounds = domains
            .bounds
            .as_chunks::<2>()
            .0
            .iter()
            .zip(&*self.graph.lengths);
        for (other, (&[earliest, negated], &length)) in bounds.enumerate() {
            if !((-negated <= tick) & (earliest + length > tick)) || other == activity {
                continue;
            }
            let (units, [has_started, has_not_finished]) =
                (self.units_before(other, lane, place), covers(other));
            if units == 0 || !domains.holds(has_not_finished) {
                continue;
            }
            let since = domains
                .place_of(has_started)
                .max(domains.place_of(has_not_finished));
            if since >= place {
                continue;
            }
            excess += i64::from(units);
            if since == ROOT && !problem.has_choice(other) {
                continue;
            } else if count == MOST_WEIGHED {
                if !name(other) {
                    return false;
                }
                continue;
            }
            let (entry, mut at) = ((since << 16 | other) as u32, count);
            while at > 0 && weighed[at - 1] < entry {
                weighed[at] = weighed[at - 1];
                at -= 1;
            }
            weighed[at] = entry;
            count += 1;
        }
        debug_assert!(
            excess > 0,
            "the timetable's reason must overload its resource"
        );
        weighed[..count]
            .iter()
            .map(|&entry| usize::from(entry as u16))
            .all(|other| {
                let units = i64::from(self.units_before(other, lane, place));
                let is_spare = units < excess;
                excess -= if is_spare { units } else { 0 };
                is_spare || name(other)
            })
    }
}

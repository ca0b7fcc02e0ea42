//! The variables of the activities that have a choice of modes, and what they say about each other.
//!
//! Such an activity has a variable for its finish, and one for each mode that is true if that mode is
//! chosen. A mode is *open* until its variable is false. Everything else goes by the least that the
//! open modes need, so the reason for that is always that the other modes are closed.

use super::domains::Domains;
use super::literal::{Literal, Value, upper};
use super::sums::{ModeSum, blend};
use super::translation::Translation;

#[derive(Clone, Copy)]
pub(super) struct Choices<'t, 'a> {
    pub translation: &'t Translation<'a>,
    /// The variable of the first of all modes.
    pub first: usize,
}

impl Choices<'_, '_> {
    /// The place among all modes of the one that a variable stands for.
    #[inline(always)]
    pub fn mode_of(&self, variable: usize) -> Option<usize> {
        variable.checked_sub(self.first)
    }

    pub fn activity_of(&self, mode: usize) -> usize {
        self.translation.problem.modes[mode].activity.into()
    }

    #[inline(always)]
    pub fn chosen(&self, mode: usize) -> Literal {
        Literal::boolean(self.first + mode, true)
    }

    #[inline(always)]
    pub fn closed(&self, mode: usize) -> Literal {
        Literal::boolean(self.first + mode, false)
    }

    #[inline(always)]
    pub fn duration(&self, mode: usize) -> Value {
        self.translation
            .units(self.translation.problem.modes[mode].duration.into())
    }

    #[inline(always)]
    pub fn open<'d>(
        &self,
        domains: &'d Domains<'_>,
        activity: usize,
    ) -> impl Iterator<Item = usize> + Clone + 'd {
        let (first, bounds) = (self.first, &*domains.bounds);
        self.translation
            .problem
            .mode_span(activity)
            .filter(move |&mode| bounds[upper(first + mode)] < 0)
    }

    /// The modes of an activity that were open just before the change at `place`.
    #[inline(always)]
    pub fn open_before<'d>(
        &self,
        domains: &'d Domains<'_>,
        activity: usize,
        place: usize,
    ) -> impl Iterator<Item = usize> + Clone + 'd {
        let (first, bounds, latest) = (self.first, &*domains.bounds, domains.latest_places());
        self.translation
            .problem
            .mode_span(activity)
            .filter(move |&mode| {
                let view = upper(first + mode);
                bounds[view] < 0 || usize::from(latest[view]) >= place
            })
    }

    /// Visits the literals that say that an activity has none of the modes that `is_ruled_out` picks.
    #[inline(always)]
    pub fn rule_out(
        &self,
        activity: usize,
        is_ruled_out: impl Fn(usize) -> bool,
        visit: &mut impl FnMut(Literal) -> bool,
    ) -> bool {
        let modes = self.translation.problem.mode_span(activity);
        modes
            .filter(|&mode| is_ruled_out(mode))
            .all(|mode| visit(self.closed(mode)))
    }

    pub fn sums(&self) -> usize {
        ModeSum::count(
            self.translation.problem.lanes.len(),
            self.translation.problem.budgets.len(),
        )
    }

    #[inline(always)]
    pub fn sum(&self, number: usize) -> ModeSum {
        ModeSum::nth(self.translation.problem, number)
    }

    /// What a mode adds to a sum. Where that is more than the type holds, less is safe.
    #[inline]
    pub fn weight(&self, sum: ModeSum, mode: usize) -> u32 {
        let problem = self.translation.problem;
        match sum {
            ModeSum::Budget(budget) => problem.consumption_of(mode)[budget],
            ModeSum::Blend => blend(&self.translation.factors, problem.consumption_of(mode)),
            _ => sum
                .rate(problem, problem.mode_row(mode))
                .saturating_mul(self.duration(mode) as u32),
        }
    }

    /// What an activity without a choice adds to a sum.
    pub fn constant(&self, sum: ModeSum, activity: usize) -> u32 {
        let (problem, entry) = (
            self.translation.problem,
            &self.translation.problem.activities[activity],
        );
        match sum.resource() {
            None => problem
                .viable_modes(activity)
                .next()
                .map_or(0, |mode| self.weight(sum, mode)),
            // Work that may lie before the time of the re-plan is left out.
            Some(_) if entry.fixed_start().is_some() => 0,
            Some(_) => sum
                .rate(problem, activity)
                .saturating_mul(self.translation.units(entry.duration.into()) as u32),
        }
    }

    /// The most that a sum may be if the makespan is at most `latest`.
    pub fn room(&self, sum: ModeSum, latest: Value) -> i64 {
        let problem = self.translation.problem;
        match sum {
            ModeSum::Budget(budget) => problem.budgets[budget].into(),
            ModeSum::Blend => blend(&self.translation.factors, problem.budgets).into(),
            _ => i64::from(sum.capacity(problem)) * i64::from((latest - self.origin()).max(0)),
        }
    }

    /// Whether the constraints that a sum follows from are in force, and it says anything of its own.
    pub fn is_in_force(&self, sum: ModeSum) -> bool {
        let Translation {
            problem,
            selection,
            factors,
            ..
        } = self.translation;
        match sum {
            ModeSum::Budget(budget) => selection.has_budget(problem, budget),
            ModeSum::Blend => {
                factors[0] > 0
                    && (0..problem.budgets.len().min(factors.len()))
                        .all(|budget| selection.has_budget(problem, budget))
            }
            ModeSum::Work(resource) => {
                selection.has_capacity(problem, resource) && problem.lanes[resource].capacity > 0
            }
            ModeSum::Parts(resource, parts) => {
                selection.has_capacity(problem, resource)
                    && problem.lanes[resource].capacity > 2 * parts
            }
        }
    }

    /// No work that counts in a sum starts before this.
    pub fn origin(&self) -> Value {
        let problem = self.translation.problem;
        // A fixed start whose mode is open can lie before the time of the re-plan.
        if problem.has_due_times() {
            0
        } else {
            self.translation.units(problem.now().into())
        }
    }
}

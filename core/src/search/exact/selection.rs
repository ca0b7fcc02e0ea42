//! A subset of a problem's constraints.

use core::ops::Range;

use crate::model::{ActivityId, BudgetId, Constraint, End, NO_DEADLINE, Problem, ResourceId};

/// The constraints that are in force. Each has a number: first come the links, then the releases, the
/// fixed starts and the deadlines, then the outages, the capacities and the budgets.
#[derive(Clone)]
pub(crate) struct Selection<'a> {
    /// A bit for each number, set if that constraint has been dropped.
    pub dropped: &'a [u64],
    /// These numbers are left out as well.
    pub on_trial: Range<usize>,
}

impl Selection<'_> {
    /// How many numbers there are. The `resources` include the budgets.
    pub const fn numbers(
        activities: usize,
        links: usize,
        resources: usize,
        outages: usize,
    ) -> usize {
        links + 3 * activities + outages + resources
    }

    pub fn numbers_of(problem: &Problem<'_>) -> usize {
        Self::numbers(
            problem.activities.len(),
            problem.links.len(),
            problem.lanes.len() + problem.budgets.len(),
            problem.outages.len(),
        )
    }

    /// The constraint with this number, if the problem has one. History is not among the constraints.
    pub fn constraint(problem: &Problem<'_>, number: usize) -> Option<Constraint> {
        let activities = problem.activities.len();
        let Some(number) = number.checked_sub(problem.links.len()) else {
            let link = &problem.links[number];
            return problem.inequality(link).map(|_| Constraint::of_link(link));
        };
        let Some(number) = number.checked_sub(3 * activities) else {
            let (id, activity) = (
                ActivityId::at(number % activities),
                &problem.activities[number % activities],
            );
            let is_ahead = !activity.has_passed(End::Start);
            return match number / activities {
                0 => (is_ahead && activity.release > 0).then_some(Constraint::Release(id)),
                1 => (is_ahead && activity.fixed_start().is_some())
                    .then_some(Constraint::FixedStart(id)),
                _ => {
                    (activity.binding_deadline() != NO_DEADLINE).then_some(Constraint::Deadline(id))
                }
            };
        };
        Some(match number.checked_sub(problem.outages.len()) {
            None => Constraint::Outage(number),
            Some(resource) => match resource.checked_sub(problem.lanes.len()) {
                None => Constraint::Capacity(ResourceId::at(resource)),
                Some(budget) => Constraint::Budget(BudgetId::at(budget)),
            },
        })
    }

    pub fn has(&self, number: usize) -> bool {
        let dropped = self
            .dropped
            .get(number / 64)
            .is_some_and(|bits| bits >> (number % 64) & 1 != 0);
        !dropped && !self.on_trial.contains(&number)
    }

    pub(super) fn has_release(&self, problem: &Problem<'_>, activity: usize) -> bool {
        self.has(problem.links.len() + activity)
    }

    pub(super) fn has_fixed_start(&self, problem: &Problem<'_>, activity: usize) -> bool {
        self.has(problem.links.len() + problem.activities.len() + activity)
    }

    pub(super) fn has_deadline(&self, problem: &Problem<'_>, activity: usize) -> bool {
        self.has(problem.links.len() + 2 * problem.activities.len() + activity)
    }

    pub(super) fn has_outage(&self, problem: &Problem<'_>, outage: usize) -> bool {
        self.has(problem.links.len() + 3 * problem.activities.len() + outage)
    }

    pub(super) fn has_budget(&self, problem: &Problem<'_>, budget: usize) -> bool {
        self.has_capacity(problem, problem.lanes.len() + budget)
    }

    pub(super) fn has_capacity(&self, problem: &Problem<'_>, resource: usize) -> bool {
        self.has_outage(problem, problem.outages.len() + resource)
    }
}

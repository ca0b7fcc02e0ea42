//! Keeps the weighted sum of the ends within a limit.

use super::domains::{Conflict, Domains, Reason};
use super::literal::{Literal, Value};
use crate::model::{Objective, Problem};

/// The objective as a sum over the end variables, in units of time.
#[derive(Clone, Copy)]
pub(super) struct Sum<'a> {
    pub problem: &'a Problem<'a>,
    /// If the makespan is the only end, this is its weight. Otherwise it is zero.
    pub per_tick: u64,
}

impl Sum<'_> {
    /// Each end that counts, with its weight.
    pub fn terms(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        let (makespan, projects) = match self.problem.objective() {
            Objective::Weighted { makespan_weight } if self.per_tick == 0 => {
                (makespan_weight.into(), self.problem.weights)
            }
            _ => (self.per_tick, &[][..]),
        };
        let weights = [makespan]
            .into_iter()
            .chain(projects.iter().map(|&weight| weight.into()));
        (self.problem.activities.len()..)
            .zip(weights)
            .filter(|&(_, weight)| weight > 0)
    }

    /// The least sum that the bounds allow.
    pub fn least(&self, domains: &Domains<'_>) -> u64 {
        self.terms()
            .map(|(end, weight)| weight * domains.min(end) as u64)
            .sum()
    }

    /// Lets each end be only as late as the others leave room for.
    pub fn propagate(&self, domains: &mut Domains<'_>, limit: u64) -> Result<(), Conflict> {
        let slack = limit as i64 - self.least(domains) as i64;
        for (end, weight) in self.terms() {
            let room = i64::from(domains.max(end) - domains.min(end));
            domains.state.work += 2;
            if slack < room * weight as i64 {
                let latest = domains.min(end) + slack.div_euclid(weight as i64).max(-1) as Value;
                domains.imply(Literal::at_most(end, latest), Reason::Objective)?;
            }
        }
        Ok(())
    }
}

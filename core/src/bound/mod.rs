//! Lower bounds on the objective.
//!
//! The cheap ones are worked out when a search starts. The [`Prover`] then raises the bound on the
//! makespan a little at a time, while the default search runs.

mod clique;
mod energy;
mod prover;
mod weighted;

pub(crate) use prover::{Prover, ProverTables};

use crate::{Objective, Problem, Time};

/// Memory that the first bound may overwrite.
pub(crate) struct Scratch<'a> {
    /// One entry for each activity.
    pub order: &'a mut [u16],
    /// One entry for each activity.
    pub marks: &'a mut [u32],
    /// One entry for each project.
    pub projects: &'a mut [Time],
}

/// A `best` objective that meets the critical path spares all the work.
pub(crate) fn lower_bound(
    problem: &Problem<'_>,
    best: Option<u64>,
    mut scratch: Scratch<'_>,
) -> u64 {
    let path = u64::from(problem.facts.critical_path);
    if problem.facts.objective == Objective::Makespan && best == Some(path) {
        return path;
    }
    let makespan = (problem.facts.critical_path)
        .max(energy::bound(problem, scratch.order, scratch.marks))
        .max(clique::bound(problem, scratch.order, scratch.marks));
    let makespan = u64::from(makespan).next_multiple_of(grain(problem).into());
    match problem.facts.objective {
        Objective::Makespan => makespan,
        Objective::Weighted { makespan_weight } => {
            u64::from(makespan_weight) * makespan + weighted::bound(problem, &mut scratch)
        }
    }
}

/// The greatest common divisor of all times in a problem. Some optimal schedule has only
/// multiples of it, so a plan in half days that is counted in tenths loses nothing.
fn grain(problem: &Problem<'_>) -> Time {
    let activities = problem.activities.iter();
    let own = activities.flat_map(|a| [a.duration, a.release, a.fixed_start().unwrap_or(0)]);
    let lags = problem.links.iter().map(|link| link.lag().unsigned_abs());
    let outages = problem
        .outages
        .iter()
        .flat_map(|outage| [outage.from, outage.until]);
    let mut divisor = problem.facts.now;
    for mut time in own.chain(lags).chain(outages) {
        while time != 0 {
            (divisor, time) = (time, divisor % time);
        }
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

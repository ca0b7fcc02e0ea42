//! The best of the bounds that take little work.

use super::{clique, common_divisor, energy, weighted};
use crate::model::{Objective, Problem, Time};

/// Memory that the first bound may overwrite.
pub(crate) struct Scratch<'a> {
    /// One entry for each activity.
    pub order: &'a mut [u16],
    /// One entry for each activity.
    pub marks: &'a mut [u32],
    /// One entry for each project.
    pub projects: &'a mut [Time],
}

/// `per_tick` is [`Problem::objective_per_tick`]. A `best` objective that meets the critical path
/// spares all the work.
pub(crate) fn lower_bound(
    problem: &Problem<'_>,
    best: Option<u64>,
    per_tick: Option<u64>,
    scratch: Scratch<'_>,
) -> u64 {
    let path = u64::from(problem.facts.critical_path);
    if let Some(best) = best.filter(|&best| per_tick.is_some_and(|factor| best == factor * path)) {
        return best;
    }
    let makespan = (problem.facts.critical_path)
        .max(if problem.has_modes() {
            problem.ticks_of_scarcest()
        } else {
            0
        })
        .max(energy::bound(problem, scratch.order, scratch.marks))
        .max(clique::bound(problem, scratch.order, scratch.marks));
    let makespan = u64::from(makespan).next_multiple_of(common_divisor(problem).into());
    if let Some(factor) = per_tick {
        return factor * makespan;
    }
    match problem.facts.objective {
        Objective::Makespan => makespan,
        Objective::Weighted { makespan_weight } => {
            u64::from(makespan_weight) * makespan
                + weighted::bound(problem, scratch.order, scratch.projects)
        }
    }
}

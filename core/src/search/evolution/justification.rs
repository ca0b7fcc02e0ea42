//! Justification by passes of its own, for problems that have only one population.

use super::memory::Memory;
use crate::model::{Direction, Objective, Time};
use crate::search::Evaluator;
use crate::search::priority::raise_along_links;

/// Readies the schedule in hand, which ends at `anchor`, for a backward pass.
///
/// Against the makespan, every project would slide to the very end and a weighted objective would
/// be ruined. So each project is justified against its own finish.
pub(super) fn prepare_right(evaluator: &mut Evaluator<'_>, memory: &mut Memory<'_>, anchor: Time) {
    let problem = evaluator.problem;
    turn_around(evaluator, memory, Direction::Forward, anchor);
    if problem.facts.objective != Objective::Makespan {
        for (earliest, activity) in evaluator.times.iter_mut().zip(problem.activities) {
            let project = activity.project.index();
            if problem.weights[project] > 0 {
                *earliest = (anchor - evaluator.project_times[project]).max(*earliest);
            }
        }
    }
}

/// Readies the result of a backward pass, whose time began at `end`, for a forward pass.
pub(super) fn prepare_left(evaluator: &mut Evaluator<'_>, memory: &mut Memory<'_>, end: Time) {
    turn_around(evaluator, memory, Direction::Backward, end);
    for (earliest, activity) in evaluator.times.iter_mut().zip(evaluator.problem.activities) {
        *earliest = activity.head.max(*earliest);
    }
}

/// Sorts the order in hand for a pass against `decoded_in`, whose time begins at `end`, and turns
/// the finishes into that pass's earliest starts.
///
/// A lead can put a successor ahead of its predecessor in time, but not in the order. The
/// predecessor then moves up in the order and is held at its time, so that it takes nobody's place.
fn turn_around(
    evaluator: &mut Evaluator<'_>,
    memory: &mut Memory<'_>,
    decoded_in: Direction,
    end: Time,
) {
    let (problem, keys) = (evaluator.problem, &mut *memory.keys);
    keys.copy_from_slice(evaluator.times);
    if problem.facts.has_lags || problem.facts.has_fixed_starts {
        raise_along_links(problem, keys, decoded_in);
    }
    for (key, time) in keys.iter_mut().zip(evaluator.times.iter_mut()) {
        let held = *key > *time;
        (*key, *time) = (end - *key, if held { end - *time } else { 0 });
    }
    memory.child.reverse();
    memory.sorter.sort(memory.child, keys, end);
}

//! The tasks that justify a child with passes of their own, where there is only one side.

use super::tables::Tables;
use super::{Evolution, Task};
use crate::decode::Direction;
use crate::search::priority::raise_along_links;
use crate::search::{Decoded, Evaluator};
use crate::{Objective, Time};

impl Evolution {
    /// Against the makespan, every project would slide to the very end and a weighted objective
    /// would be ruined. So each project is justified against its own finish.
    pub(super) fn push_right(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        decoded: Decoded,
    ) -> Task {
        let (problem, anchor) = (evaluator.problem, decoded.makespan);
        turn_around(evaluator, tables, Direction::Forward, anchor);
        if problem.facts.objective != Objective::Makespan {
            for (earliest, activity) in evaluator.times.iter_mut().zip(problem.activities) {
                let project = activity.project.index();
                if problem.weights[project] > 0 {
                    *earliest = (anchor - evaluator.project_times[project]).max(*earliest);
                }
            }
        }
        match self.whole_pass(evaluator, tables, Direction::Backward, anchor) {
            // Only outages and fixed starts tie the mirrored schedule to the anchor.
            Some(pushed) if problem.has_reservations() => {
                Task::PushLeft(pushed.makespan.max(anchor))
            }
            Some(pushed) => Task::PushLeft(pushed.makespan),
            None => Task::Breed,
        }
    }

    pub(super) fn push_left(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        end: Time,
    ) -> Task {
        turn_around(evaluator, tables, Direction::Backward, end);
        for (earliest, activity) in evaluator.times.iter_mut().zip(evaluator.problem.activities) {
            *earliest = activity.head.max(*earliest);
        }
        if let Some(decoded) = self.whole_pass(evaluator, tables, Direction::Forward, 0) {
            self.enrol(evaluator, tables, Direction::Forward, decoded);
        }
        Task::Breed
    }
}

/// Sorts the order in hand for a pass against `decoded_in`, whose time begins at `end`, and turns
/// the finishes into that pass's earliest starts.
///
/// A lead can put a successor ahead of its predecessor in time, but not in the order. The
/// predecessor then moves up in the order and is held at its time, so that it takes nobody's place.
fn turn_around(
    evaluator: &mut Evaluator<'_>,
    tables: &mut Tables<'_>,
    decoded_in: Direction,
    end: Time,
) {
    let (problem, keys) = (evaluator.problem, &mut *tables.keys);
    keys.copy_from_slice(evaluator.times);
    if problem.facts.has_lags || problem.facts.has_fixed_starts {
        raise_along_links(problem, keys, decoded_in);
    }
    for (key, time) in keys.iter_mut().zip(evaluator.times.iter_mut()) {
        let held = *key > *time;
        (*key, *time) = (end - *key, if held { end - *time } else { 0 });
    }
    tables.child.reverse();
    tables.sorter.sort(tables.child, keys, end);
}

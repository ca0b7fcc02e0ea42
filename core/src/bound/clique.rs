//! Bounds from activities of which no two can overlap.

use super::energy::{sort_by_tail, sweep};
use crate::model::Direction;
use crate::sort::sort_by_key;
use crate::{Problem, Time};

/// Only so many activities are candidates, since each is compared with all that were chosen.
const CANDIDATES: usize = 1024;

/// Gathers such sets greedily: the longest activities first, and then those with most conflicts.
pub(super) fn bound(problem: &Problem<'_>, order: &mut [u16], marks: &mut [u32]) -> Time {
    let mut bound = 0;
    for by_conflicts in [false, true] {
        for (index, (mark, activity)) in marks.iter_mut().zip(problem.activities).enumerate() {
            *mark = if by_conflicts {
                conflicts(problem, index)
            } else {
                activity.duration
            };
        }
        order.copy_from_slice(problem.order);
        sort_by_key(order, |&activity| (!marks[usize::from(activity)], activity));

        let mut chosen = 0;
        for position in 0..order.len().min(CANDIDATES) {
            let candidate = order[position];
            if order[..chosen]
                .iter()
                .all(|&member| exclude(problem, member, candidate))
            {
                order[chosen] = candidate;
                chosen += 1;
            }
        }
        let clique = &mut order[..chosen];
        for direction in Direction::BOTH {
            sort_by_tail(problem, direction, clique);
            bound = bound.max(sweep(problem, direction, clique, 1, |_| 1));
        }
    }
    bound
}

/// How many of a sample of the activities cannot share the resources with this one.
#[inline(never)]
fn conflicts(problem: &Problem<'_>, activity: usize) -> u32 {
    const SAMPLE: usize = 32;
    let others = (0..SAMPLE).map(|sample| sample * problem.activities.len() / SAMPLE);
    others
        .filter(|&other| problem.clash(activity, other))
        .count() as u32
}

/// With lags, a chain of links need not keep two activities apart.
fn exclude(problem: &Problem<'_>, first: u16, second: u16) -> bool {
    let matrix = problem.matrix();
    problem.clash(first.into(), second.into())
        || !problem.facts.has_lags
            && (matrix.reaches(first, second) || matrix.reaches(second, first))
}

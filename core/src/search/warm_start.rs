//! The first schedule of a re-plan.

use super::Evaluator;
use crate::sort::sort_by_key;
use crate::{Problem, Time};

/// Decodes the earlier schedule with nothing starting earlier than it did. If that schedule is
/// still feasible this reproduces it; if not, activities move only as far as they are pushed.
pub(super) fn repair(evaluator: &mut Evaluator<'_>, order: &mut [u16]) {
    let (problem, keys) = (evaluator.problem, &mut *evaluator.times);
    previous_starts(problem, keys);
    order_by_times(problem, keys, order);
    previous_starts(problem, keys);
    evaluator.decode_from_times(order);
}

/// Writes the topological order of all activities that follows their `keys` as far as links allow.
/// That overwrites the keys.
pub(super) fn order_by_times(problem: &Problem<'_>, keys: &mut [Time], order: &mut [u16]) {
    for &from in problem.order {
        for link in problem.successors(from.into()) {
            keys[link.to().index()] = keys[link.to().index()].max(keys[usize::from(from)]);
        }
    }
    // Sorting positions in a topological order lets that order break ties. The radix sort would
    // do that by itself, but the paper's algorithm has no memory for it.
    for (position, entry) in order.iter_mut().enumerate() {
        *entry = position as u16;
    }
    let activity = |position: u16| problem.order[usize::from(position)];
    sort_by_key(order, |&position| {
        (keys[usize::from(activity(position))], position)
    });
    for entry in order.iter_mut() {
        *entry = activity(*entry);
    }
}

/// New activities get their earliest start.
pub(super) fn previous_starts(problem: &Problem<'_>, starts: &mut [Time]) {
    for (start, activity) in starts.iter_mut().zip(problem.activities) {
        *start = activity.head.max(activity.previous_start().unwrap_or(0));
    }
}

//! Turns the starts of an earlier schedule into an order, and repairs that schedule.

use super::Evaluator;
use crate::model::Pin;
use crate::sort::sort_by_key;
use crate::{Problem, Time};

/// Decodes the earlier schedule with nothing starting earlier than it did. If that schedule is
/// still feasible this reproduces it; if not, activities move only as far as they are pushed.
pub(super) fn repair(evaluator: &mut Evaluator<'_>, order: &mut [u16]) {
    previous_starts(evaluator.problem, evaluator.times);
    order_by(evaluator.problem, evaluator.times, order);
    previous_starts(evaluator.problem, evaluator.times);
    evaluator.forward(order, evaluator.problem.facts.horizon);
}

/// New activities get their earliest start.
pub(super) fn previous_starts(problem: &Problem<'_>, starts: &mut [Time]) {
    for (start, activity) in starts.iter_mut().zip(problem.activities) {
        *start = match activity.pin {
            Pin::Previous => activity.pinned.max(activity.head),
            _ => activity.head,
        };
    }
}

/// Writes the topological order that follows `keys` as closely as the links allow.
pub(super) fn order_by(problem: &Problem<'_>, keys: &mut [Time], order: &mut [u16]) {
    for &from in problem.order {
        for link in problem.activities[usize::from(from)].links(problem.links) {
            keys[link.to().index()] = keys[link.to().index()].max(keys[usize::from(from)]);
        }
    }
    // Sorting positions in a topological order lets that order break ties.
    for (position, entry) in order.iter_mut().enumerate() {
        *entry = position as u16;
    }
    let activity = |position: u16| problem.order[usize::from(position)];
    sort_by_key(order, |&position| {
        (keys[usize::from(activity(position))], position)
    });
    for entry in order {
        *entry = activity(*entry);
    }
}

//! Why a problem has no schedule.

use super::exact::Selection;
use crate::model::{Constraint, Problem};

/// Constraints of a problem that cannot all hold.
///
/// The durations, the demands, the time of the re-plan and what has happened before it are taken as
/// given, and are not among them.
#[derive(Clone, Copy, Debug)]
pub struct Conflict<'a> {
    problem: Problem<'a>,
    dropped: &'a [u64],
    is_minimal: bool,
}

impl<'a> Conflict<'a> {
    /// The pool begins with a bit for each constraint that has been dropped from the conflict.
    pub(super) fn new(problem: Problem<'a>, pool: &'a [u64], is_minimal: bool) -> Self {
        let dropped = &pool[..Selection::numbers_of(&problem).div_ceil(64)];
        Self {
            problem,
            dropped,
            is_minimal,
        }
    }

    /// The links come first, then the releases, fixed starts and deadlines, then the outages, the
    /// capacities and the budgets.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> + Clone + use<'a> {
        let (problem, selection) = (
            self.problem,
            Selection {
                dropped: self.dropped,
                on_trial: 0..0,
            },
        );
        let numbers =
            (0..Selection::numbers_of(&problem)).filter(move |&number| selection.has(number));
        numbers.filter_map(move |number| Selection::constraint(&problem, number))
    }

    /// Whether the others could all hold without any one of the constraints. If not, the search has
    /// not got that far yet, and more steps may shorten the list.
    pub const fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

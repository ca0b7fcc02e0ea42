//! What an activity asks of a timeline.

use crate::model::{Problem, Time};

/// What a timeline needs to know of an activity.
#[derive(Clone, Copy)]
pub(super) struct Need {
    /// Its row in the table of demands.
    pub row: usize,
    pub duration: Time,
    /// The first word of its demands, which is usually the only one.
    pub first_word: u32,
}

impl Need {
    #[inline(always)]
    pub fn new(problem: &Problem<'_>, activity: usize) -> Self {
        let row = problem.row_of(activity);
        Self {
            row,
            duration: problem.duration_of(activity),
            first_word: problem.demands[row * problem.words.len()],
        }
    }
}

//! The settings of a problem, and what its builder has found out about it.

use super::{IfInterrupted, Objective, Time};

/// What holds for a problem as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub objective: Objective,
    pub now: Time,
    pub if_interrupted: IfInterrupted,
    /// Whether a builder has accepted the problem. All that follows is valid only then.
    pub finished: bool,
    /// Whether the rows of demands lie end to end. While resources may still be added, each row has
    /// room for all words of the size class.
    pub rows_closed: bool,
    /// If there is a schedule, then an optimal one ends by this time.
    pub horizon: Time,
    pub critical_path: Time,
    pub longest_duration: Time,
    /// How many of the links are in the precedence network. They come first.
    pub precedences: u32,
    /// How many of the links are not maximal lags. Those come last.
    pub minimal_lags: u32,
    /// How many activities have no fixed start.
    pub movable: u16,
    /// Some precedence does not amount to finish-to-start without lag.
    pub has_lags: bool,
    /// Some precedence lets its successor start or finish before its predecessor does.
    pub has_leads: bool,
    pub has_fixed_starts: bool,
    pub has_previous_starts: bool,
    pub has_deadlines: bool,
    /// Some activity has really begun.
    pub has_history: bool,
    /// Some activity that can move has a deadline, or a link to a time that cannot.
    pub has_due_times: bool,
    /// The activities that hold resources at the same times in every schedule are among those from
    /// the first of these numbers up to the second.
    pub reserved_work: [u16; 2],
}

impl Facts {
    /// All zeros.
    pub const EMPTY: Self = Self {
        objective: Objective::Makespan,
        now: 0,
        if_interrupted: IfInterrupted::Resume,
        finished: false,
        rows_closed: false,
        horizon: 0,
        critical_path: 0,
        longest_duration: 0,
        precedences: 0,
        minimal_lags: 0,
        movable: 0,
        has_lags: false,
        has_leads: false,
        has_fixed_starts: false,
        has_previous_starts: false,
        has_deadlines: false,
        has_history: false,
        has_due_times: false,
        reserved_work: [0; 2],
    };

    /// The same settings, with all findings forgotten.
    pub fn reopened(&self) -> Self {
        Self {
            objective: self.objective,
            now: self.now,
            if_interrupted: self.if_interrupted,
            ..Self::EMPTY
        }
    }
}

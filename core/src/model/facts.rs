//! The settings of a problem, and what its builder has found out about it.

use super::{Objective, Time};

/// What holds for a problem as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub objective: Objective,
    pub now: Time,
    /// No forward pass of the decoder ends later.
    pub horizon: Time,
    pub critical_path: Time,
    pub longest_duration: Time,
    /// Some link is not finish-to-start without lag.
    pub has_lags: bool,
    pub has_fixed_starts: bool,
    pub has_previous_starts: bool,
}

impl Facts {
    pub const EMPTY: Self = Self {
        objective: Objective::Makespan,
        now: 0,
        horizon: 0,
        critical_path: 0,
        longest_duration: 0,
        has_lags: false,
        has_fixed_starts: false,
        has_previous_starts: false,
    };
}

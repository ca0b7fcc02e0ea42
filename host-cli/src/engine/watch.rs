//! Callbacks that follow a run and can stop it.

use picoplan_core::Progress;

/// How a caller follows a run. None of it changes the search's course.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    /// Asked several times a second whether to stop with the best so far.
    pub interrupted: &'a dyn Fn() -> bool,
    /// Told as often where the search stands.
    pub observe: &'a dyn Fn(&Progress),
    /// Whether to fill [`RunOutcome::trace`](super::RunOutcome::trace).
    pub trace: bool,
}

impl Default for Watch<'_> {
    fn default() -> Self {
        Self {
            interrupted: &|| false,
            observe: &|_| (),
            trace: false,
        }
    }
}

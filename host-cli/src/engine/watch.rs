//! Callbacks that follow a run and can stop it.

use picoplan_core::Progress;

/// How a caller follows a run. None of it changes the search's course.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    /// The run calls this several times a second, and stops with its best schedule if it returns
    /// true.
    pub interrupted: &'a dyn Fn() -> bool,
    /// The run calls this several times a second with its progress.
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

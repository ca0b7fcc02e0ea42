//! How a command ends when it does not end well.

use super::Diagnostic;

/// The exit codes that scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done = 0,
    /// A check said no: a schedule is infeasible, or host and device differ.
    Rejected = 1,
    /// Bad usage, bad input, or input past a limit.
    BadInput = 2,
    /// The device did not answer, or the connection failed.
    ConnectionFailed = 3,
}

/// What to tell the user, and the code to exit with. A bare [`Diagnostic`] means bad input.
#[derive(Clone, Debug)]
pub struct Failure {
    pub exit: Exit,
    pub diagnostic: Diagnostic,
}

impl Failure {
    pub fn rejected(diagnostic: Diagnostic) -> Self {
        let exit = Exit::Rejected;
        Self { exit, diagnostic }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        let exit = Exit::BadInput;
        Self { exit, diagnostic }
    }
}

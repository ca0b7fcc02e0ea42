//! What a run gives.

use picoplan_core::{Problem, Progress, Schedule, Time, verify};

use super::{Precedences, RunRequest};
use crate::diagnostic::{Diagnostic, Failure};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The budget is used up, or the bound is met.
    Finished,
    TimeLimit,
    Interrupted,
}

/// A schedule that the verifier has accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub starts: Vec<Time>,
    pub makespan: Time,
    pub objective: u64,
    /// The problem's shortest makespan with unlimited resources.
    pub critical_path: Time,
    pub precedences: Precedences,
}

impl Solution {
    pub fn new(problem: &Problem<'_>, verified: Schedule<'_>) -> Self {
        Self {
            starts: verified.starts().to_vec(),
            makespan: verified.makespan(),
            objective: verified.objective(),
            critical_path: problem.critical_path(),
            precedences: Precedences::of(problem),
        }
    }

    /// Has the verifier check a search's schedule, and the figures that come with it.
    pub(super) fn verified(problem: &Problem<'_>, found: Schedule<'_>) -> Result<Self, Failure> {
        let fault = match verify(problem, found.starts()) {
            Ok(measured) if measured == found => return Ok(Self::new(problem, measured)),
            Ok(_) => "its makespan or objective is misstated".to_owned(),
            Err(violation) => violation.to_string(),
        };
        let error = Diagnostic::error(format!("the search's schedule fails verification: {fault}"));
        Err(Failure::rejected(error.help(
            "this is a fault in picoplan; please report it with the file and the flags",
        )))
    }
}

#[derive(Clone, Debug)]
pub struct RunOutcome {
    /// See [`RunOutcome::solution`].
    pub(super) solution: Option<Solution>,
    /// Where the islands together stood at the end.
    pub progress: Progress,
    pub stop: Stop,
    /// A request with no time limit that gives the same solution and progress.
    pub replay: RunRequest,
    /// The number of all schedules generated, including those of the probe that measured the pace.
    pub generated: u64,
    /// The course of the search, if [`Watch::trace`](super::Watch::trace) asked for it.
    pub trace: Vec<Progress>,
}

impl RunOutcome {
    /// The best schedule. There may be none if fixed starts act as deadlines.
    pub fn solution(&self) -> Result<&Solution, Failure> {
        self.solution.as_ref().ok_or_else(|| {
            let error = Diagnostic::error(format!(
                "no feasible schedule was found: in each of the {} tried, the predecessors of a \
                 fixed start get their resources too late",
                self.progress.schedules
            ));
            Failure::rejected(
                error.help("move the fixed starts, add capacity or search for longer"),
            )
        })
    }
}

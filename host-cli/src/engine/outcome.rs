//! What a run gives.

use picoplan_core::{Algorithm, Problem, Progress, Schedule, Time, verify};

use super::{Precedences, RunRequest};
use crate::diagnostic::{Diagnostic, Failure};
use crate::plan::{Conflict, Plan, Standing};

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
    /// The start of each activity, which for paused work is when it resumes.
    pub starts: Vec<Time>,
    pub standings: Vec<Standing>,
    pub makespan: Time,
    pub objective: u64,
    /// The problem's shortest makespan with unlimited resources.
    pub critical_path: Time,
    pub precedences: Precedences,
}

impl Solution {
    pub fn new(plan: &Plan, problem: &Problem<'_>, verified: Schedule<'_>) -> Self {
        let standings = plan.standings(problem);
        Self {
            starts: verified.starts().to_vec(),
            makespan: verified.makespan(),
            objective: verified.objective(),
            critical_path: problem.critical_path(),
            precedences: Precedences::of(problem, &standings),
            standings,
        }
    }

    /// Has the verifier check a search's schedule, and the figures that come with it.
    pub(super) fn verified(
        plan: &Plan,
        problem: &Problem<'_>,
        found: Schedule<'_>,
    ) -> Result<Self, Failure> {
        let fault = match verify(problem, found.starts()) {
            Ok(measured) if measured == found => return Ok(Self::new(plan, problem, measured)),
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
    /// The best schedule, if one was found.
    pub solution: Option<Solution>,
    /// Why there is none, if that is proven.
    pub conflict: Option<Conflict>,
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
    /// The best schedule, or else the failure that says why there is none.
    pub fn solution(&self, plan: &Plan) -> Result<&Solution, Failure> {
        self.solution.as_ref().ok_or_else(|| {
            Failure::rejected(match &self.conflict {
                Some(conflict) => plan.explain_conflict(conflict),
                None => Diagnostic::error(format!(
                    "no feasible schedule was found within a budget of {}, and none was ruled out",
                    self.progress.schedules
                ))
                .help(match self.replay.parameters.algorithm {
                    Algorithm::Paper(_) => "the default search can tell whether one exists",
                    _ => "search for longer with --time-limit, or relax fixed starts, deadlines or maximal lags",
                }),
            })
        })
    }
}

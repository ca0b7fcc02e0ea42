//! Runs the core's searches on the host: size classes, islands, threads and the clock.

pub mod batch;
mod classes;
mod islands;
mod outcome;
mod precedences;
mod request;
mod run;
#[cfg(test)]
mod tests;
mod timed;
mod trace;
mod watch;
mod workers;

use std::time::Instant;

use picoplan_core::{AnySolver, Parameters, Problem};

pub use classes::{MOST_EXACT_BYTES, MOST_INDIVIDUALS};
pub use outcome::{RunOutcome, Solution, Stop};
pub use precedences::Precedences;
pub use request::RunRequest;
pub use watch::Watch;

use crate::diagnostic::{Diagnostic, Failure};
use crate::plan::Plan;
use classes::Solvers;
use run::Run;
use workers::Workers;

/// Solvers and threads that serve one run after another.
pub struct Engine {
    solvers: Solvers,
    workers: Workers,
}

impl Engine {
    /// Creates an engine that runs islands on this many threads. With one thread, they run on the
    /// caller's own.
    pub fn new(threads: usize) -> Self {
        Self {
            solvers: Solvers::default(),
            workers: Workers::new(threads),
        }
    }

    /// The plan as the core sees it, once the builder has accepted it.
    pub fn problem(&mut self, plan: &Plan) -> Result<Problem<'_>, Diagnostic> {
        define(plan, self.solver(plan, &Parameters::new())?)
    }

    /// A solver with room for the plan and for a search with these parameters. See [`define`].
    pub fn solver(
        &mut self,
        plan: &Plan,
        parameters: &Parameters,
    ) -> Result<&mut AnySolver, Diagnostic> {
        Ok(&mut *self.solvers.fitting(plan, parameters, 1)?[0])
    }

    /// Searches for a schedule of the plan, and verifies it.
    pub fn run(
        &mut self,
        plan: &Plan,
        request: &RunRequest,
        watch: Watch<'_>,
    ) -> Result<RunOutcome, Failure> {
        let began = Instant::now();
        let (request, workers) = (&request.sized_for(plan), &self.workers);
        let solvers = (self.solvers).fitting(plan, &request.parameters, request.islands)?;
        let settled = workers.map(solvers, |_, solver| {
            define(plan, solver).map(|problem| request.settled(&problem))
        });
        let parameters = settled.into_iter().collect::<Result<Vec<_>, _>>()?[0];
        // Each island generates a schedule as it starts, so a budget below the number of islands
        // leaves some islands unused.
        let budget = parameters.schedules.unwrap_or(u64::MAX);
        let solvers = &mut solvers[..budget.clamp(1, request.islands as u64) as usize];

        let deadline = request.time_limit.and_then(|time| began.checked_add(time));
        if let Some(deadline) = deadline
            && parameters.pace != request.parameters.pace
        {
            return timed::run(
                plan,
                solvers,
                workers,
                (request, parameters),
                (began, deadline),
                watch,
            );
        }
        let mut run = Run::start(plan, solvers, workers, parameters, watch)?;
        let stop = run.until(deadline);
        run.finish(request, stop)
    }
}

/// Gives the plan to a solver. If the builder refuses it, the error uses the names from the user's
/// file.
pub fn define<'a>(plan: &Plan, solver: &'a mut AnySolver) -> Result<Problem<'a>, Diagnostic> {
    (plan.define(solver.define())).map_err(|error| plan.explain_refusal(error))?;
    Ok(solver.problem().expect("the builder has finished"))
}

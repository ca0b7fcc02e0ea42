//! Runs the core's searches on the host: size classes, islands, threads and the clock.

mod batch;
mod classes;
mod islands;
mod outcome;
mod run;
#[cfg(test)]
mod tests;
mod timed;
mod trace;
mod workers;

use std::time::{Duration, Instant};

use picoplan_core::{Algorithm, AnySolver, Parameters, Problem, Progress};

pub use batch::batch;
pub use classes::MOST_INDIVIDUALS;
pub use outcome::{Outcome, Solution, Stop};

use crate::failure::Failure;
use crate::project::{Diagnostic, Plan};
use classes::Solvers;
use run::Run;
use workers::Workers;

/// All that a result depends on, beside the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// The budget and the pace are those of all islands together.
    pub parameters: Parameters,
    pub islands: usize,
    pub time_limit: Option<Duration>,
}

impl From<Parameters> for Request {
    /// The core's own search: one island, and no clock.
    fn from(parameters: Parameters) -> Self {
        Self {
            parameters,
            islands: 1,
            time_limit: None,
        }
    }
}

impl Request {
    /// The parameters with the budget and the pace that hold for this problem.
    fn settled(&self, problem: &Problem<'_>) -> Parameters {
        let mut parameters = self.parameters;
        let endless = self.time_limit.map(|_| u64::MAX);
        if let Algorithm::Paper(settings) = parameters.algorithm {
            let endless = endless.filter(|_| settings.generations.is_none());
            parameters.schedules = parameters.schedules.or(endless);
        } else {
            let planned = (parameters.schedules).unwrap_or(Parameters::default_schedules(problem));
            parameters.pace.get_or_insert(planned);
            (parameters.schedules).get_or_insert(endless.unwrap_or(planned));
        }
        parameters
    }
}

/// How a caller follows a run. None of it changes the search's course.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    /// Asked several times a second whether to stop with the best so far.
    pub interrupted: &'a dyn Fn() -> bool,
    /// Told as often where the search stands.
    pub observe: &'a dyn Fn(&Progress),
    /// Whether to fill [`Outcome::trace`].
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

/// Solvers and threads that serve one run after another.
pub struct Engine {
    solvers: Solvers,
    workers: Workers,
}

impl Engine {
    /// An engine that runs islands on so many threads. With one, that is the caller's.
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
        request: &Request,
        watch: Watch<'_>,
    ) -> Result<Outcome, Failure> {
        let began = Instant::now();
        let workers = &self.workers;
        let solvers = (self.solvers).fitting(plan, &request.parameters, request.islands)?;
        let settled = workers.map(solvers, |_, solver| {
            define(plan, solver).map(|problem| request.settled(&problem))
        });
        let parameters = settled.into_iter().collect::<Result<Vec<_>, _>>()?[0];
        // An island generates a schedule as it starts, so a tiny budget leaves some unused.
        let budget = parameters.schedules.unwrap_or(u64::MAX);
        let solvers = &mut solvers[..budget.clamp(1, request.islands as u64) as usize];

        let deadline = request.time_limit.and_then(|time| began.checked_add(time));
        if let Some(deadline) = deadline
            && parameters.pace != request.parameters.pace
        {
            return timed::run(
                solvers,
                workers,
                (request, parameters),
                (began, deadline),
                watch,
            );
        }
        let mut run = Run::start(solvers, workers, parameters, watch)?;
        let stop = run.until(deadline);
        run.finish(request, stop)
    }
}

/// Gives the plan to a solver. A refusal is in the user's own names.
pub fn define<'a>(plan: &Plan, solver: &'a mut AnySolver) -> Result<Problem<'a>, Diagnostic> {
    (plan.define(solver.define())).map_err(|error| plan.explain_refusal(error))?;
    Ok(solver.problem().expect("the builder has finished"))
}

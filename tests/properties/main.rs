//! The core through its public interface, against plain reference implementations.

mod builder;
mod decoders;
mod determinism;
mod extremes;
mod optimality;
mod pinned;
mod replanning;
mod verifier;

use picoplan_core::{
    Algorithm, AnySolver, PaperParameters, Parameters, Progress, Solver, Status, Time, size_class,
    verify,
};
use picoplan_test_support::Case;

size_class! {
    /// Room for every decoder on all the problems here.
    Roomy { activities: 130, resources: 40, projects: 8, outages: 8, slots: 60_000 }
}

fn solver_for(case: &Case) -> Box<AnySolver> {
    let mut solver: Box<AnySolver> = Box::new(Solver::<Roomy>::new());
    case.define(&mut solver).unwrap();
    solver
}

fn default_search(seed: u64, schedules: u64) -> Parameters {
    let mut parameters = Parameters::new();
    (parameters.seed, parameters.schedules) = (seed, Some(schedules));
    parameters
}

fn both_searches(seed: u64, schedules: u64) -> [Parameters; 2] {
    let mut paper = default_search(seed, schedules);
    paper.algorithm = Algorithm::Paper(PaperParameters::default());
    [default_search(seed, schedules), paper]
}

#[derive(Debug, PartialEq)]
struct Run {
    starts: Option<Vec<Time>>,
    progress: Progress,
}

/// Searches to the end in steps of `step`, and verifies the result.
fn run_in_steps(solver: &mut AnySolver, parameters: &Parameters, step: u64) -> Run {
    solver.start(parameters).unwrap();
    while solver.step(step) == Status::Running {}
    let progress = solver.progress();
    assert!(progress.schedules <= parameters.schedules.unwrap_or(u64::MAX));
    if let Some(best) = solver.best() {
        assert_eq!(verify(&solver.problem().unwrap(), best.starts()), Ok(best));
        assert!(progress.lower_bound <= best.objective());
    }
    let starts = solver.best().map(|best| best.starts().to_vec());
    Run { starts, progress }
}

fn run(solver: &mut AnySolver, parameters: &Parameters) -> Run {
    run_in_steps(solver, parameters, u64::MAX)
}

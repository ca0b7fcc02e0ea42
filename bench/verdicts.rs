//! Prints generated problems with the default search's verdicts on them, one line of JSON for each.
//! `python bench/peers --only verdicts` holds them against CP-SAT.

use std::io::{self, Write};
use std::process::ExitCode;

use picoplan_core::{AnySolver, Parameters, Solver, Status, size_class, verify_with_modes};
use picoplan_test_support::{Moment, Reference, Scenario, disturb};
use serde_json::{Value, json};

const LARGE_MEMORY: u32 = 1 << 17;

size_class! {
    Roomy { activities: 130, resources: 40, projects: 8, outages: 8, modes: 200, budgets: 4, slots: 60_000, exact_bytes: 1 << 17 }
}

fn main() -> ExitCode {
    let numbers: Result<Vec<usize>, _> =
        std::env::args().skip(1).map(|word| word.parse()).collect();
    let Ok(&[first, count]) = numbers.as_deref() else {
        eprintln!("usage: verdicts FIRST_SEED COUNT");
        return ExitCode::from(2);
    };
    let mut solver: Box<AnySolver> = Box::<Solver<Roomy>>::default();
    for seed in (first as u64..).take(count) {
        let line = match define(&mut solver, seed) {
            Some(has_history) => json!({
                "seed": seed,
                "has_history": has_history,
                "problem": describe(&Reference::of(&solver.problem().expect("it is defined"))),
                "runs": memories(seed).map(|(memory, parameters)| run(&mut solver, memory, &parameters)),
            }),
            None => json!({ "seed": seed, "problem": null }),
        };
        if writeln!(io::stdout(), "{line}").is_err() {
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

/// Gives the solver the seed's problem and says whether it has history, unless the builder refuses it.
fn define(solver: &mut AnySolver, seed: u64) -> Option<bool> {
    let activities = 6 + (seed / 3 % 9) as usize;
    Scenario::generate(activities, seed).define(solver).ok()?;
    if !seed.is_multiple_of(3) {
        return Some(false);
    }
    search(solver, &budget(seed, 50));
    let has_schedule = solver.best().is_some();
    if has_schedule {
        disturb(solver, seed).ok()?;
    }
    Some(has_schedule)
}

fn budget(seed: u64, schedules: u64) -> Parameters {
    let mut parameters = Parameters::new();
    (parameters.seed, parameters.schedules) = (seed, Some(schedules));
    parameters
}

/// The smallest memory that the exact search can have, the default one, and a large one.
fn memories(seed: u64) -> [(&'static str, Parameters); 3] {
    let [mut smallest, usual, mut large] = [budget(seed, 30_000); 3];
    (smallest.pace, smallest.schedules) = (Some(100), Some(3_000));
    large.exact_bytes = LARGE_MEMORY;
    [("smallest", smallest), ("default", usual), ("large", large)]
}

fn search(solver: &mut AnySolver, parameters: &Parameters) {
    solver.start(parameters).expect("the class has room");
    while solver.step(u64::MAX) == Status::Running {}
}

fn run(solver: &mut AnySolver, memory: &str, parameters: &Parameters) -> Value {
    search(solver, parameters);
    if let (Some(problem), Some(best)) = (solver.problem(), solver.best()) {
        let verified = verify_with_modes(&problem, best.starts(), best.modes());
        assert_eq!(verified, Ok(best), "{parameters:?}");
    }
    let progress = solver.progress();
    json!({
        "memory": memory,
        "status": format!("{:?}", progress.verdict()).to_lowercase(),
        "objective": progress.objective,
        "lower_bound": progress.lower_bound,
    })
}

fn describe(problem: &Reference) -> Value {
    let moment = |moment| match moment {
        Moment::Start(index) => json!(["start", index]),
        Moment::Finish(index) => json!(["finish", index]),
        Moment::At(time) => json!(["at", time]),
    };
    let modes = problem.ways.iter().map(|ways| {
        ways.iter()
            .map(|way| json!([way.duration, way.demands, way.consumption]))
            .collect::<Value>()
    });
    let distances = problem
        .distances
        .iter()
        .map(|&(first, second, least)| json!([moment(first), moment(second), least]));
    json!({
        "modes": modes.collect::<Value>(),
        "distances": distances.collect::<Value>(),
        "capacities": problem.capacities,
        "budgets": problem.budgets,
        "taken": problem.taken,
        "projects": problem.projects,
        "weights": problem.weights,
        "makespan_weight": problem.makespan_weight,
    })
}

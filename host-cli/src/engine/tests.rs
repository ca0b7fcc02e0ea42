use std::cell::Cell;

use picoplan_core::{Algorithm, PaperParameters, Solver, Status};

use super::*;
use crate::plan::{Activity, Overrides};
use crate::readers;

/// Resources so scarce that no bound proves an optimum, and a search goes on until it is stopped.
pub(super) fn crowded() -> Plan {
    let mut table = "id,duration,predecessors,w,x,y,z\ncapacity,,,20,20,20,20\n".to_owned();
    for id in 1..=60_u32 {
        let predecessor = (id > 12).then(|| (1 + id * 31 % 97 % (id - 1)).to_string());
        let [duration, w, x, y, z] = [17, 23, 37, 41, 59].map(|by| 1 + id * id * by % 101 % 10);
        let predecessor = predecessor.unwrap_or_default();
        table += &format!("{id},{duration},{predecessor},{w},{x},{y},{z}\n");
    }
    let loaded = readers::load_bytes("crowded.csv", table.as_bytes(), &Overrides::default());
    loaded.unwrap().0
}

fn request(schedules: u64, islands: usize) -> RunRequest {
    let mut parameters = Parameters::new();
    parameters.schedules = Some(schedules);
    RunRequest {
        islands,
        ..parameters.into()
    }
}

fn run(plan: &Plan, request: &RunRequest) -> RunOutcome {
    Engine::new(1).run(plan, request, Watch::default()).unwrap()
}

#[test]
fn one_island_is_the_search_that_a_device_runs() {
    let (plan, request) = (crowded(), request(700, 1));
    let mut solver: Box<Solver> = Box::default();
    define(&plan, &mut *solver).unwrap();
    solver.start(&request.parameters).unwrap();
    assert_eq!(solver.step(u64::MAX), Status::Finished);

    let outcome = run(&plan, &request);
    assert_eq!(outcome.progress, solver.progress());
    let starts = &outcome.solution(&plan).unwrap().starts;
    assert_eq!(starts, solver.best().unwrap().starts());
}

#[test]
fn a_run_is_replayed_from_wherever_it_was_stopped() {
    let plan = crowded();
    for (islands, slices) in [1, 2, 5]
        .into_iter()
        .flat_map(|i| (0..7).map(move |s| (i, s)))
    {
        let mut request = request(u64::MAX, islands);
        request.parameters.pace = Some(1_000);
        let left = Cell::new(slices);
        let watch = Watch {
            interrupted: &|| left.replace(left.get() - 1) == 0,
            ..Watch::default()
        };
        let stopped = Engine::new(2).run(&plan, &request, watch).unwrap();
        assert_eq!(stopped.stop, Stop::Interrupted);
        let replayed = run(&plan, &stopped.replay);
        let mut expected = stopped.progress;
        expected.limit = expected.schedules;
        assert_eq!(replayed.progress, expected);
        assert_eq!(replayed.solution, stopped.solution);
    }
}

#[test]
fn islands_search_differently() {
    let plan = crowded();
    let mut request = request(1, 1);
    request.parameters.algorithm = Algorithm::Paper(PaperParameters::default());
    let alone = run(&plan, &request).progress;
    (request.islands, request.parameters.schedules) = (4, Some(4));
    let together = run(&plan, &request).progress;
    assert_eq!(together.population_size, 4 * alone.population_size);
    assert_ne!(together.population_total, 4 * alone.population_total);
}

#[test]
fn the_smallest_class_that_fits_is_taken_and_a_larger_one_is_kept() {
    let mut engine = Engine::new(1);
    let mut class_for = |activities| {
        let plan = Plan {
            activities: vec![Activity::default(); activities],
            ..Plan::default()
        };
        let solver = engine.solver(&plan, &Parameters::new()).unwrap();
        solver.limits().activities
    };
    let classes = [0, 128, 129, 513, 2_049, 8_192, 1].map(&mut class_for);
    assert_eq!(classes, [128, 128, 512, 2_048, 8_192, 8_192, 8_192]);

    let (plan, request) = (crowded(), request(300, 1));
    let in_the_largest = engine.run(&plan, &request, Watch::default()).unwrap();
    assert_eq!(in_the_largest.progress, run(&plan, &request).progress);
}

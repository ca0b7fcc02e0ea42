//! Verdicts, bounds and conflicts against brute force, with every mix of features.

use picoplan_core::{AnySolver, Constraint, Parameters, Status, Verdict};
use picoplan_test_support::{Reference, Scenario, disturb, seeded};
use proptest::prelude::*;

use crate::{default_search, run, solver_of};

/// The smallest memory that the exact search can have, the default one, and a large one.
fn memories(seed: u64) -> [Parameters; 3] {
    let [mut smallest, usual, mut large] = [default_search(seed, 30_000); 3];
    (smallest.pace, smallest.schedules, large.exact_bytes) = (Some(100), Some(3_000), 1 << 17);
    [smallest, usual, large]
}

/// No claim is ever false. With more than the smallest memory, the optimum is found too, and it is
/// proven unless the durations run to hundreds of ticks.
fn assert_verdicts(solver: &mut AnySolver, seed: u64) {
    let optimum = Reference::of(&solver.problem().unwrap()).optimum();
    for parameters in memories(seed) {
        solver.start(&parameters).unwrap();
        while solver.step(20) == Status::Running {
            assert!(optimum.is_none_or(|optimum| solver.progress().lower_bound <= optimum));
        }
        let progress = run(solver, &parameters).progress;
        match progress.verdict() {
            Verdict::Optimal => assert_eq!(progress.objective, optimum),
            Verdict::Infeasible => assert_conflict(solver, parameters.pace.is_none()),
            _ if parameters.pace.is_some() => {}
            open => {
                assert_eq!(progress.objective, optimum);
                let critical_path = solver.problem().unwrap().critical_path();
                assert!(critical_path > 100, "{open:?} with {progress:?}");
            }
        }
    }
}

fn assert_conflict(solver: &AnySolver, must_be_minimal: bool) {
    let (problem, conflict) = (solver.problem().unwrap(), solver.conflict().unwrap());
    let named: Vec<Constraint> = conflict.constraints().collect();
    assert_eq!(
        Reference::with(&problem, |constraint| named.contains(&constraint)).optimum(),
        None,
        "{named:?}"
    );
    assert!(conflict.is_minimal() || !must_be_minimal);
    for spared in named.iter().filter(|_| conflict.is_minimal()) {
        let others = Reference::with(&problem, |constraint| {
            constraint != *spared && named.contains(&constraint)
        });
        assert!(
            others.optimum().is_some(),
            "{spared:?} is not needed in {named:?}"
        );
    }
}

#[test]
fn the_generator_makes_feasible_and_infeasible_problems() {
    let solvers = (0..300).filter_map(|seed| solver_of(&Scenario::generate(6, seed)));
    let feasible: Vec<_> = solvers
        .map(|solver| {
            Reference::of(&solver.problem().unwrap())
                .optimum()
                .is_some()
        })
        .collect();
    let count = |wanted| feasible.iter().filter(|&&is| is == wanted).count();
    assert!(
        count(true) > 150 && count(false) > 30,
        "{} and {}",
        count(true),
        count(false)
    );
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn verdicts_are_those_of_brute_force(seed: u64, activities in 1..=7usize) {
        if let Some(mut solver) = solver_of(&Scenario::generate(activities, seed)) {
            assert_verdicts(&mut solver, seed);
        }
    }

    #[test]
    fn and_they_stay_so_through_three_replans(seed: u64, activities in 2..=7usize) {
        let Some(mut solver) = solver_of(&Scenario::generate(activities, seed)) else {
            return Ok(());
        };
        run(&mut solver, &default_search(seed, 50));
        for round in 0..3 {
            if solver.best().is_none() || disturb(&mut solver, seed ^ round).is_err() {
                break;
            }
            assert_verdicts(&mut solver, seed);
        }
    }
}

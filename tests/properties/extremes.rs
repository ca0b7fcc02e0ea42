//! No input or parameter makes the core panic.

use picoplan_core::{
    Algorithm, AnySolver, J90, J90Paper, LinkKind, MAX_CAPACITY, MAX_HORIZON, Objective,
    PaperParameters, Parameters, Solver, StartError, Status,
};
use picoplan_test_support::{Case, Shape, Task, seeded};
use proptest::prelude::*;

use crate::{both_searches, default_search, run, solver_for};

fn paper(change: impl FnOnce(&mut PaperParameters)) -> Parameters {
    let (mut parameters, mut settings) = (Parameters::new(), PaperParameters::default());
    change(&mut settings);
    parameters.algorithm = Algorithm::Paper(settings);
    parameters
}

#[test]
fn a_solver_without_a_problem_does_nothing() {
    let mut solver = Solver::<J90>::new();
    assert_eq!(solver.start(&Parameters::new()), Err(StartError::NoProblem));
    solver.offer(&[]);
    assert_eq!(
        (solver.step(5), solver.best(), solver.progress().schedules),
        (Status::Idle, None, 0)
    );
}

#[test]
fn problems_with_nothing_to_decide_are_optimal_at_once() {
    let shapes = [
        Shape::plain(0),
        Shape::plain(1),
        Shape {
            resources: 0,
            ..Shape::plain(20)
        },
        Shape {
            max_duration: 0,
            ..Shape::plain(20)
        },
        Shape {
            max_capacity: 0,
            ..Shape::plain(20)
        },
    ];
    for shape in shapes {
        let mut solver = solver_for(&shape.generate(1));
        let [default, paper] =
            both_searches(1, 30).map(|parameters| run(&mut solver, &parameters).progress);
        assert!(default.is_optimal() && paper.is_optimal(), "{shape:?}");
        assert_eq!((default.schedules, paper.schedules), (1, 30));
    }
}

#[test]
fn a_budget_of_one_gives_a_schedule_and_a_step_of_zero_nothing_more() {
    let mut solver = solver_for(&Shape::plain(40).generate(1));
    for (one, many) in both_searches(1, 1).iter().zip(&both_searches(1, u64::MAX)) {
        assert!(run(&mut solver, one).starts.is_some());
        solver.start(many).unwrap();
        assert_eq!(
            (solver.step(0), solver.progress().schedules),
            (Status::Running, 1)
        );
    }
}

#[test]
fn impossible_parameters_are_refused() {
    let mut solver = solver_for(&Shape::plain(10).generate(1));
    let (activities, max) = (10, u32::MAX);
    let refusals = [
        (default_search(1, 0), StartError::NoBudget),
        (paper(|p| p.population = Some(0)), StartError::NoPopulation),
        (
            paper(|p| p.elite = Some(8)),
            StartError::EliteTooLarge {
                elite: 8,
                population: 8,
            },
        ),
        (
            paper(|p| p.jumps = Some(11)),
            StartError::TooManyJumps {
                jumps: 11,
                activities,
            },
        ),
        (
            paper(|p| p.micro_moves = Some(max)),
            StartError::TooManyMicroMoves {
                micro_moves: max,
                activities,
            },
        ),
        (
            paper(|p| (p.population, p.generations) = (Some(max), Some(max))),
            StartError::TooManyOrders {
                needed: max as usize,
                limit: solver.limits().orders,
            },
        ),
    ];
    for (parameters, error) in refusals {
        assert_eq!(solver.start(&parameters), Err(error));
    }
    let small: &mut AnySolver = &mut Solver::<J90Paper>::new();
    Shape::plain(10).generate(1).define(small).unwrap();
    let error = StartError::TooManyOrders {
        needed: 10,
        limit: 8,
    };
    assert_eq!(small.start(&default_search(1, 1)), Err(error));
}

#[test]
fn the_papers_parameters_work_at_their_edges() {
    let mut solver = solver_for(&Shape::plain(10).generate(1));
    let edges = [
        (paper(|p| p.population = Some(1)), 51),
        (paper(|p| p.elite = Some(0)), 8 + 50 * 8),
        (paper(|p| p.elite = Some(7)), 8 + 50),
        (paper(|p| p.generations = Some(0)), 8),
        (
            paper(|p| (p.jumps, p.micro_moves) = (Some(10), Some(0))),
            258,
        ),
        (
            paper(|p| (p.jumps, p.micro_moves) = (Some(0), Some(10))),
            258,
        ),
    ];
    for (parameters, schedules) in edges {
        assert_eq!(run(&mut solver, &parameters).progress.schedules, schedules);
    }
}

fn large() -> impl Strategy<Value = u32> {
    prop_oneof![
        0..4u32,
        0..4u32,
        Just(MAX_HORIZON / 2),
        Just(MAX_HORIZON / 40),
        0..MAX_HORIZON / 4
    ]
}

prop_compose! {
    fn large_task()(
        duration in large(), release in large(), project in 0..2usize,
        fixed_start in prop::option::weighted(0.1, large()),
        demand in prop_oneof![Just(MAX_CAPACITY), 0..MAX_CAPACITY],
    ) -> Task {
        Task { duration, demands: vec![demand], release, project, fixed_start }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_largest_integers_are_refused_or_solved(
        tasks in prop::collection::vec(large_task(), 4),
        links in prop::collection::vec((0..3usize, 0..3usize, prop_oneof![Just(0), Just(i32::MIN), any::<i32>()]), 0..4),
        outage in prop::option::weighted(0.3, (large(), large())),
        weight in prop::option::of(prop_oneof![0..3u32, 0..1_000_000u32, Just(u32::MAX)]),
        seed: u64,
    ) {
        let kinds = [LinkKind::FinishToStart, LinkKind::StartToFinish, LinkKind::FinishToFinish];
        let case = Case {
            capacities: vec![MAX_CAPACITY],
            tasks,
            links: links.iter().map(|&(from, kind, lag)| (from, 3, kinds[kind], lag)).collect(),
            outages: outage.iter().map(|&(from, length)| (0, MAX_CAPACITY, from, from + length + 1)).collect(),
            weights: vec![weight.unwrap_or(1), 1],
            objective: weight.map_or(Objective::Makespan, |makespan_weight| Objective::Weighted { makespan_weight }),
            ..Case::default()
        };
        let solver: &mut AnySolver = &mut Solver::<J90>::new();
        if case.define(solver).is_ok() {
            for parameters in both_searches(seed, 100) {
                let fixed = case.tasks[3].fixed_start.is_some();
                prop_assert!(run(solver, &parameters).starts.is_some() || fixed);
            }
            solver.start(&default_search(seed, 100)).unwrap();
            solver.offer(&[u32::MAX, 0, u32::MAX, 1]);
            solver.step(10);
        } else {
            prop_assert!(solver.problem().is_none());
        }
    }
}

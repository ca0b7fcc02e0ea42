//! No input or parameter makes the core panic.

use picoplan_core::protocol::Statement;
use picoplan_core::{
    ActivityId, Algorithm, AnySolver, BudgetId, IfInterrupted, J90, J90Paper, LinkKind,
    MAX_CAPACITY, MAX_HORIZON, Objective, PaperParameters, Parameters, ProjectId, ResourceId,
    Solver, StartError, Status, size_class,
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

size_class! {
    /// Small enough that a few statements reach each limit.
    Small { activities: 7, links: 8, resources: 3, words: 3, projects: 3, outages: 3, modes: 12, budgets: 2 }
}

/// Mostly small, so that many problems are valid, and otherwise close to where arithmetic breaks.
fn extreme() -> impl Strategy<Value = u32> + Clone {
    let limits = [
        MAX_CAPACITY,
        MAX_HORIZON / 4,
        MAX_HORIZON / 2,
        MAX_HORIZON,
        u32::MAX,
    ];
    prop_oneof![
        12 => 0..8u32,
        1 => (0..32u32, -2..=2).prop_map(|(power, by)| (1u32 << power).wrapping_add_signed(by)),
        1 => (0..limits.len(), -9..=1).prop_map(move |(which, by)| limits[which].wrapping_add_signed(by)),
    ]
}

prop_compose! {
    /// Any statement. Most name things that [`opening`] has made.
    fn statement()(
        which in 0..34,
        ids in prop::array::uniform3(prop_oneof![60 => 0..4u16, 1 => 4..9u16, 1 => Just(u16::MAX)]),
        [time, second, third] in prop::array::uniform3(extreme()),
        flag: bool,
    ) -> Statement {
        use LinkKind::*;
        let (activity, to) = (ActivityId::new(ids[0]), ActivityId::new(ids[1]));
        let (resource, project) = (ResourceId::new(ids[1] / 2), ProjectId::new(ids[1] / 2));
        let (budget, mode) = (BudgetId::new(ids[1] / 4), (ids[2] / 3) as u8);
        let kind = [FinishToStart, StartToStart, FinishToFinish, StartToFinish][usize::from(ids[2] % 4)];
        let lag = (time as i32).wrapping_mul(if flag { -1 } else { 1 });
        let later = time.saturating_add(second);
        let choice = if flag { IfInterrupted::Resume } else { IfInterrupted::Restart };
        match which {
            0 => Statement::Resource { capacity: time },
            1 => Statement::Project { weight: time },
            2 => Statement::Activity { duration: time },
            3 => Statement::Assign { activity, project },
            4 => Statement::Release { activity, time },
            5 => Statement::Fix { activity, start: time },
            6 => Statement::Previous { activity, start: time },
            7 => Statement::Outage { resource, units: third, from: time, until: later },
            8 => Statement::Now { time },
            9 => Statement::Weighted { makespan_weight: time },
            10 => Statement::Deadline { activity, time },
            11 => Statement::MaxLag { from: activity, to, kind, lag },
            12 => Statement::Started { activity, start: time },
            13 => Statement::Finished { activity, start: time, finish: later },
            14 => Statement::Paused { activity, started: time, since: later, remaining: third },
            15 => Statement::Remaining { activity, ticks: time },
            16 => Statement::IfInterrupted { choice },
            17 => Statement::Demand { activity, resource, units: time },
            18 => Statement::Advance { now: time },
            19 => Statement::Retire,
            20 => Statement::Remove { activity },
            21 => Statement::ShiftOrigin,
            22 => Statement::SetCapacity { resource, capacity: time },
            23 => Statement::SetWeight { project, weight: time },
            24 => Statement::Restore { resource, time },
            25 => Statement::Relax { activity },
            26 => Statement::Budget { amount: time },
            27 => Statement::SetBudget { budget, amount: time },
            28 => Statement::Mode { activity, duration: time },
            29 => Statement::ModeDemand { activity, mode, resource, units: time },
            30 => Statement::Consume { activity, mode, budget, amount: time },
            31 => Statement::PreviousMode { activity, mode },
            _ => Statement::Link { from: activity, to, kind, lag },
        }
    }
}

/// Two resources, two projects, a budget, and four activities that compete.
fn opening(durations: [u32; 4], has_modes: bool) -> Vec<Statement> {
    let resources = [7, MAX_CAPACITY].map(|capacity| Statement::Resource { capacity });
    let projects = [1, 2].map(|weight| Statement::Project { weight });
    let mut statements = [resources, projects].concat();
    statements.extend(has_modes.then_some(Statement::Budget { amount: 7 }));
    for (activity, duration) in (0..).map(ActivityId::new).zip(durations) {
        let (resource, units) = (ResourceId::new(0), 2 + activity.index() as u32);
        statements.extend([
            Statement::Activity { duration },
            Statement::Demand {
                activity,
                resource,
                units,
            },
        ]);
        statements.extend(has_modes.then_some(Statement::Mode {
            activity,
            duration: 5,
        }));
    }
    statements
}

/// Each run verifies its schedule. Returns the starts from the last revision, if it has any.
fn search_each_revision(revisions: &[Vec<Statement>], seed: u64) -> Option<Vec<u32>> {
    let solver: &mut AnySolver = &mut Solver::<Small>::new();
    for statements in revisions {
        // This goes on after an error, as a careless caller would.
        let mut builder = solver.revise();
        let results = statements
            .iter()
            .map(|statement| statement.apply(&mut builder));
        let first_error = results.fold(Ok(()), Result::and);
        let finished = builder.finish();
        assert!(first_error.is_ok() || finished.is_err());
        let [default, paper] = both_searches(seed, 60);
        if solver.start(&paper).is_ok() {
            run(solver, &paper);
        }
        if finished.is_ok() {
            run(solver, &default);
        }
    }
    solver.best().map(|best| best.starts().to_vec())
}

#[test]
fn a_start_from_before_a_pause_does_not_resume_the_work() {
    let activity = ActivityId::new(0);
    let pause = Statement::Paused {
        activity,
        started: 1,
        since: 2,
        remaining: 3,
    };
    let revisions = [
        vec![Statement::Activity { duration: 4 }],
        vec![pause, Statement::Advance { now: 5 }],
    ];
    assert_eq!(search_each_revision(&revisions, 1), Some(vec![5]));
}

#[test]
fn work_that_is_given_a_later_start_has_not_begun() {
    let activity = ActivityId::new(0);
    let revisions = [
        vec![Statement::Activity { duration: 4 }],
        vec![
            Statement::Advance { now: 1 },
            Statement::Previous { activity, start: 4 },
        ],
        vec![Statement::Remaining { activity, ticks: 0 }],
    ];
    assert_eq!(search_each_revision(&revisions, 1), Some(vec![1]));
}

#[test]
fn a_fixed_start_holds_beside_modes_and_a_previous_start() {
    let [fixed, activity] = [2, 3].map(ActivityId::new);
    let mut statements = opening([3, 5, 4_194_306, 1], false);
    statements.extend([
        Statement::Mode {
            activity,
            duration: 6,
        },
        Statement::Fix {
            activity: fixed,
            start: 4,
        },
        Statement::Link {
            from: activity,
            to: fixed,
            kind: LinkKind::FinishToStart,
            lag: 2,
        },
        Statement::Previous { activity, start: 7 },
    ]);
    let starts = search_each_revision(&[statements], 755_573_662_498_270_350);
    assert_eq!(starts.unwrap()[2], 4);
}

#[test]
fn a_warm_start_that_is_given_up_leaves_paused_work_in_order() {
    use Statement::*;
    let a = ActivityId::new;
    let r = ResourceId::new;
    let mut s = opening([6, 1, 6, 3], true);
    s.extend([
        Remove { activity: a(2) },
        Restore {
            resource: r(0),
            time: 5,
        },
        PreviousMode {
            activity: a(1),
            mode: 1,
        },
        Paused {
            activity: a(2),
            started: 2147483646,
            since: 2147483649,
            remaining: 6,
        },
        Resource { capacity: 4 },
    ]);
    let revisions = [
        s,
        vec![
            ModeDemand {
                activity: a(3),
                mode: 0,
                resource: r(0),
                units: 0,
            },
            Activity { duration: 0 },
            Remaining {
                activity: a(1),
                ticks: 0,
            },
            Restore {
                resource: r(1),
                time: 0,
            },
            Mode {
                activity: a(0),
                duration: 3,
            },
            ShiftOrigin,
        ],
        vec![SetBudget {
            budget: picoplan_core::BudgetId::new(0),
            amount: 1,
        }],
        vec![],
        vec![
            Link {
                from: a(3),
                to: a(2),
                kind: LinkKind::FinishToFinish,
                lag: -4,
            },
            Restore {
                resource: r(1),
                time: 6,
            },
            PreviousMode {
                activity: a(1),
                mode: 0,
            },
            Link {
                from: a(1),
                to: a(2),
                kind: LinkKind::FinishToStart,
                lag: -2,
            },
            ModeDemand {
                activity: a(1),
                mode: 1,
                resource: r(1),
                units: 4,
            },
        ],
    ];
    assert!(search_each_revision(&revisions, 12103925380429207848).is_some());
}

proptest! {
    #![proptest_config(seeded(4_000))]

    #[test]
    fn any_statements_are_refused_or_searched_through_several_revisions(
        durations in prop::array::uniform4(extreme()),
        has_modes: bool,
        mut revisions in prop::collection::vec(prop::collection::vec(statement(), 0..7), 1..6),
        seed: u64,
    ) {
        revisions[0].splice(..0, opening(durations, has_modes));
        search_each_revision(&revisions, seed);
    }
}

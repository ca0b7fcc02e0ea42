//! Any series of calls to the builder is refused, or gives a problem whose schedules verify.

use picoplan_core::protocol::Statement;
use picoplan_core::{
    ActivityId, AnySolver, BudgetId, IfInterrupted, LinkKind, MAX_CAPACITY, MAX_HORIZON, ProjectId,
    ResourceId, Solver, size_class,
};
use picoplan_test_support::seeded;
use proptest::prelude::*;

use crate::{both_searches, run};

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
            budget: BudgetId::new(0),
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

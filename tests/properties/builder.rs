//! What the builder accepts and refuses, and what it derives.

use picoplan_core::{
    ActivityId, BuildError, Builder, LinkKind, MAX_CAPACITY, MAX_HORIZON, Objective, Parameters,
    ProjectId, ResourceId, Solver, StartError, size_class,
};
use picoplan_test_support::{Shape, seeded};
use proptest::prelude::*;

use crate::solver_for;

size_class! {
    Tiny { activities: 4, links: 4, resources: 3, words: 2, projects: 2, outages: 1 }
}

const A: ActivityId = ActivityId::new(0);
const B: ActivityId = ActivityId::new(1);
const C: ActivityId = ActivityId::new(2);
const CREW: ResourceId = ResourceId::new(0);

/// A, B and C take 5 ticks and 2 of a crew of 3. Errors along the way go unread on purpose.
fn build<T>(more: impl FnOnce(&mut Builder<'_>) -> T) -> Result<(), BuildError> {
    let mut solver = Solver::<Tiny>::new();
    let mut builder = solver.define();
    builder.resource(3).unwrap();
    for _ in 0..3 {
        let activity = builder.activity(5).unwrap();
        builder.demand(activity, CREW, 2).unwrap();
    }
    more(&mut builder);
    let result = builder.finish();
    let expected = result.map_err(|_| StartError::NoProblem);
    assert_eq!(solver.start(&Parameters::new()), expected);
    result
}

#[test]
fn each_limit_holds_and_one_more_is_refused() {
    type Add = fn(&mut Builder<'_>) -> bool;
    let limits: [(Add, usize, BuildError); 6] = [
        (
            |b| b.activity(1).is_ok(),
            1,
            BuildError::TooManyActivities { limit: 4 },
        ),
        (
            |b| b.precedence(A, B).is_ok(),
            4,
            BuildError::TooManyLinks { limit: 4 },
        ),
        (
            |b| b.resource(1).is_ok(),
            2,
            BuildError::TooManyResources { limit: 3 },
        ),
        (
            |b| b.resource(MAX_CAPACITY).is_ok(),
            1,
            BuildError::TooManyWords { limit: 2 },
        ),
        (
            |b| b.project(1).is_ok(),
            2,
            BuildError::TooManyProjects { limit: 2 },
        ),
        (
            |b| b.outage(CREW, 1, 0, 1).is_ok(),
            1,
            BuildError::TooManyOutages { limit: 1 },
        ),
    ];
    for (add, room, error) in limits {
        assert_eq!(build(|b| (0..room).all(|_| add(b))), Ok(()));
        assert_eq!(build(|b| (0..=room).all(|_| add(b))), Err(error));
    }
}

#[test]
fn unknown_ids_are_refused() {
    let (activity, resource, project) = (ActivityId::new(3), ResourceId::new(1), ProjectId::new(0));
    let unknown = Err(BuildError::UnknownActivity { activity });
    assert_eq!(build(|b| b.precedence(A, activity)), unknown);
    assert_eq!(build(|b| b.precedence(activity, A)), unknown);
    assert_eq!(build(|b| b.release(activity, 1)), unknown);
    assert_eq!(build(|b| b.replan(0, [(activity, 1)])), unknown);
    assert_eq!(
        build(|b| b.demand(A, resource, 1)),
        Err(BuildError::UnknownResource { resource })
    );
    assert_eq!(
        build(|b| b.assign(A, project)),
        Err(BuildError::UnknownProject { project })
    );
}

#[test]
fn more_than_the_capacity_is_refused_unless_it_takes_no_time() {
    let (resource, capacity) = (CREW, 3);
    let error = BuildError::DemandAboveCapacity {
        activity: A,
        resource,
        demand: 4,
        capacity,
    };
    assert_eq!(build(|b| b.demand(A, CREW, 4)), Err(error));
    assert_eq!(
        build(|b| b
            .activity(0)
            .and_then(|milestone| b.demand(milestone, CREW, 99))),
        Ok(())
    );
    let error = BuildError::OutageAboveCapacity {
        resource,
        units: 4,
        capacity,
    };
    assert_eq!(build(|b| b.outage(CREW, 4, 0, 1)), Err(error));
    let error = BuildError::EmptyOutage {
        resource,
        from: 2,
        until: 2,
    };
    assert_eq!(build(|b| b.outage(CREW, 1, 2, 2)), Err(error));
    let capacity = MAX_CAPACITY + 1;
    assert_eq!(
        build(|b| b.resource(capacity)),
        Err(BuildError::CapacityTooLarge { capacity })
    );
}

#[test]
fn a_cycle_is_named_by_an_activity_on_it_and_not_one_after_it() {
    let result = build(|b| [(B, C), (C, B), (C, A)].map(|(from, to)| b.precedence(from, to)));
    assert!(matches!(result, Err(BuildError::Cycle { activity: B | C })));
    assert_eq!(
        build(|b| b.precedence(C, C)),
        Err(BuildError::Cycle { activity: C })
    );
}

#[test]
fn overflow_is_refused_beforehand() {
    assert_eq!(build(|b| b.activity(MAX_HORIZON - 15)), Ok(()));
    let needed = u64::from(MAX_HORIZON) + 1;
    assert_eq!(
        build(|b| b.activity(MAX_HORIZON - 14)),
        Err(BuildError::HorizonTooLong { needed })
    );
    let result = build(|b| {
        b.objective(Objective::Weighted {
            makespan_weight: u32::MAX,
        });
        b.activity(3_000_000 - 15)
    });
    assert_eq!(
        result,
        Err(BuildError::ObjectiveOverflow {
            weights: 1 << 32,
            horizon: 3_000_000
        })
    );
}

#[test]
fn fixed_work_that_contradicts_a_constraint_is_named() {
    assert_eq!(
        build(|b| (b.fix(A, 1), b.replan(5, [(A, 2)]))),
        Err(BuildError::FixedTwice {
            activity: A,
            first: 1,
            second: 2
        })
    );
    assert_eq!(
        build(|b| (b.fix(A, 1), b.release(A, 2))),
        Err(BuildError::FixedBeforeRelease {
            activity: A,
            start: 1,
            release: 2
        })
    );
    assert_eq!(
        build(|b| (b.fix(B, 6), b.link(A, B, LinkKind::FinishToStart, 2))),
        Err(BuildError::FixedBeforePredecessor {
            activity: B,
            predecessor: A,
            start: 6,
            earliest: 7
        })
    );
    let overload = |activity, time, load, available| {
        Err(BuildError::FixedAboveCapacity {
            activity,
            resource: CREW,
            time,
            load,
            available,
        })
    };
    assert_eq!(build(|b| (b.fix(A, 0), b.fix(B, 4))), overload(B, 4, 4, 3));
    assert_eq!(
        build(|b| (b.fix(A, 0), b.outage(CREW, 2, 3, 9))),
        overload(A, 3, 2, 1)
    );
    assert_eq!(build(|b| (b.fix(A, 0), b.fix(B, 5))), Ok(()));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_matrix_equals_a_plain_search(seed: u64, activities in 0..100usize) {
        let case = Shape::plain(activities).generate(seed);
        let solver = solver_for(&case);
        let problem = solver.problem().unwrap();
        for from in 0..activities {
            let (mut reached, mut stack) = (vec![false; activities], vec![from]);
            while let Some(at) = stack.pop() {
                for &(_, to, ..) in case.links.iter().filter(|link| link.0 == at) {
                    if !std::mem::replace(&mut reached[to], true) {
                        stack.push(to);
                    }
                }
            }
            let from = ActivityId::new(from as u16);
            let row: Vec<_> = (0..activities as u16).map(|to| problem.reaches(from, ActivityId::new(to))).collect();
            prop_assert_eq!(row, reached);
        }
    }

    /// The verifier reads demands from the packed table too, so they must come out as they went in.
    #[test]
    fn packed_demands_read_back(seed: u64, resources in 0..=40usize) {
        let case = Shape { resources, ..Shape::mixed(10, seed) }.generate(seed);
        let solver = solver_for(&case);
        let problem = solver.problem().unwrap();
        prop_assert_eq!(&problem.capacities().collect::<Vec<_>>(), &case.capacities);
        for (activity, task) in (0..).zip(&case.tasks) {
            for (resource, &units) in (0..).zip(&task.demands) {
                let read = problem.demand(ActivityId::new(activity), ResourceId::new(resource));
                prop_assert_eq!(read, if task.duration == 0 { 0 } else { units });
            }
        }
    }
}

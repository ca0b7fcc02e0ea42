//! A controller that rolls on for ever in fixed memory.

use picoplan_core::protocol::Statement;
use picoplan_core::{
    ActivityId, AnySolver, BuildError, History, LinkKind, ResourceId, Solver, Time, size_class,
};
use picoplan_test_support::{CELL_ACTIVITIES, CELL_OUTAGES, Cell};

use crate::{default_search, run};

size_class! {
    Small { activities: CELL_ACTIVITIES, resources: 3, words: 1, projects: 2, outages: CELL_OUTAGES, orders: 12 }
}

/// Milliseconds are the ticks, so the run lasts longer than a time could count without new origins.
#[test]
fn thirty_thousand_events_fit_one_small_class() {
    let solver: &mut AnySolver = &mut Solver::<Small>::new();
    let (mut cell, mut statements) = (Cell::new(1), Cell::opening());
    let (mut origin, mut added, mut retired, mut interrupted) = (0u64, 0, 0, 0);
    for event in 0..30_000 {
        let mut builder = solver.revise();
        for statement in &statements {
            match statement {
                Statement::Retire => builder
                    .retire(|_, new| retired += usize::from(new.is_none()))
                    .unwrap(),
                Statement::ShiftOrigin => origin += u64::from(builder.shift_origin()),
                other => other.apply(&mut builder).unwrap(),
            }
            added += usize::from(matches!(statement, Statement::Activity { .. }));
        }
        builder.finish().unwrap();
        // The run verifies its plan.
        assert!(run(solver, &default_search(event, 60)).starts.is_some());
        let activities = solver.problem().unwrap().activities();
        assert_eq!(activities.len(), added - retired);
        interrupted += activities
            .iter()
            .filter(|it| {
                matches!(
                    it.history(),
                    History::Paused { .. } | History::Abandoned { .. }
                )
            })
            .count();
        statements = cell.event(solver);
    }
    assert!(
        origin > Time::MAX.into() && retired > 20_000 && interrupted > 1_000,
        "{origin} {retired} {interrupted}"
    );
}

#[test]
fn retiring_keeps_the_plan_and_whatever_a_link_still_needs() {
    let solver: &mut AnySolver = &mut Solver::<Small>::new();
    let mut builder = solver.define();
    let [short, cured, long, coat] =
        [2, 3, 30, 4].map(|duration| builder.activity(duration).unwrap());
    builder.precedence(short, long).unwrap();
    builder
        .link(cured, coat, LinkKind::FinishToStart, 20)
        .unwrap();
    builder.finish().unwrap();
    assert_eq!(
        run(solver, &default_search(1, 60)).starts,
        Some(vec![0, 0, 2, 23])
    );

    let mut roll = |now: Time| {
        let (mut builder, mut ids) = (solver.revise(), Vec::new());
        builder.advance(now);
        builder
            .retire(|_, new| ids.push(new.map(ActivityId::index)))
            .unwrap();
        let shift = builder.shift_origin();
        builder.finish().unwrap();
        (
            ids,
            shift,
            run(solver, &default_search(1, 60)).starts.unwrap(),
        )
    };
    assert_eq!(
        roll(10),
        (vec![None, Some(0), Some(1), Some(2)], 0, vec![0, 2, 23])
    );
    assert_eq!(roll(25), (vec![None, Some(0), Some(1)], 2, vec![0, 21]));
}

#[test]
fn a_refused_revision_loses_nothing() {
    let (solver, crew): (&mut AnySolver, _) = (&mut Solver::<Small>::new(), ResourceId::new(0));
    let mut builder = solver.define();
    builder.resource(3).unwrap();
    let [first, second] = [5, 7].map(|duration| builder.activity(duration).unwrap());
    builder.demand(first, crew, 2).unwrap();
    builder.demand(second, crew, 3).unwrap();
    builder.finish().unwrap();

    let mut builder = solver.revise();
    let error = BuildError::DemandAboveCapacity {
        activity: second,
        resource: crew,
        demand: 3,
        capacity: 2,
    };
    assert_eq!(
        (builder.set_capacity(crew, 2), builder.finish()),
        (Err(error), Err(error))
    );
    let mut builder = solver.revise();
    builder.precedence(second, second).unwrap();
    assert_eq!(
        builder.finish(),
        Err(BuildError::Cycle { activity: second })
    );

    let mut builder = solver.revise();
    builder.remove(second).unwrap();
    builder.set_capacity(crew, 900).unwrap();
    builder.finish().unwrap();
    let problem = solver.problem().unwrap();
    assert_eq!(
        (
            problem.activities().len(),
            problem.demand(first, crew),
            problem.capacities().next()
        ),
        (1, 2, Some(900))
    );
}

//! Modes and budgets, by example. `verdicts.rs` holds them against brute force.

use picoplan_core::{
    ActivityId, Algorithm, AnySolver, BudgetId, BuildError, Builder, Constraint, J90, ResourceId,
    Solver, StartError, Violation, size_class, verify, verify_with_modes,
};

use crate::{default_search, run};

size_class! {
    Site { activities: 3, outages: 1, modes: 5, budgets: 1 }
}

const DIG: ActivityId = ActivityId::new(0);
const POUR: ActivityId = ActivityId::new(1);
const CREW: ResourceId = ResourceId::new(0);
const MONEY: BudgetId = BudgetId::new(0);

/// Two activities in a row, each with a slow and cheap mode and a fast and dear one.
fn site(
    crew: u32,
    money: u32,
    more: impl FnOnce(&mut Builder<'_>) -> Result<(), BuildError>,
) -> Result<Box<AnySolver>, BuildError> {
    let mut solver: Box<AnySolver> = Box::<Solver<Site>>::default();
    let mut builder = solver.define();
    builder.resource(crew)?;
    builder.budget(money)?;
    builder.activity(6)?;
    builder.activity(4)?;
    builder.precedence(DIG, POUR)?;
    // The modes come in no order.
    builder.mode(POUR, 1)?;
    builder.mode(DIG, 2)?;
    for (activity, mode, units, amount) in [
        (POUR, 0, 3, 2),
        (DIG, 1, 1, 6),
        (POUR, 1, 1, 5),
        (DIG, 0, 2, 1),
    ] {
        builder.mode_demand(activity, mode, CREW, units)?;
        builder.consume(activity, mode, MONEY, amount)?;
    }
    more(&mut builder)?;
    builder.finish().map(|()| solver)
}

fn solved(solver: &mut AnySolver) -> (Option<u64>, Vec<u8>) {
    let result = run(solver, &default_search(1, 5_000));
    (result.progress.objective, result.modes)
}

#[test]
fn the_budget_and_the_capacity_decide_the_modes() {
    for (crew, money, makespan, modes) in [
        (3, 11, 3, [1, 1]),
        (3, 9, 6, [1, 0]),
        (3, 7, 7, [0, 1]),
        (2, 9, 7, [0, 1]),
        (3, 3, 10, [0, 0]),
    ] {
        assert_eq!(
            solved(&mut *site(crew, money, |_| Ok(())).unwrap()),
            (Some(makespan), modes.to_vec())
        );
    }
}

#[test]
fn a_budget_that_no_modes_meet_is_the_conflict() {
    let mut solver = site(3, 2, |_| Ok(())).unwrap();
    assert_eq!(solved(&mut *solver).0, None);
    assert_eq!(
        solver.conflict().unwrap().constraints().collect::<Vec<_>>(),
        [Constraint::Budget(MONEY)]
    );
}

#[test]
fn begun_work_keeps_its_mode_and_retired_work_has_spent_its_share() {
    let mut solver = site(3, 7, |_| Ok(())).unwrap();
    solved(&mut *solver);
    let mut builder = solver.revise();
    builder.advance(1);
    builder.set_budget(MONEY, 100).unwrap();
    builder.finish().unwrap();
    assert_eq!(solved(&mut *solver), (Some(7), vec![0, 1]));
    let violation = verify_with_modes(&solver.problem().unwrap(), &[0, 6], &[1, 1]);
    assert_eq!(
        violation,
        Err(Violation::Mode {
            activity: DIG,
            mode: 1
        })
    );

    let mut builder = solver.revise();
    builder.advance(6);
    builder.retire(|_, _| {}).unwrap();
    builder.finish().unwrap();
    assert_eq!(
        (solved(&mut *solver), solver.problem().unwrap().budgets()),
        ((Some(7), vec![1]), &[99][..])
    );
}

#[test]
fn the_verifier_goes_by_the_modes_that_it_is_given() {
    let solver = site(2, 9, |_| Ok(())).unwrap();
    let problem = solver.problem().unwrap();
    let verdict = |starts, modes| {
        verify_with_modes(&problem, starts, modes).map(|schedule| schedule.makespan())
    };
    assert_eq!(verdict(&[0, 6], &[0, 1]), Ok(7));
    assert!(matches!(
        verdict(&[0, 2], &[0, 1]),
        Err(Violation::Link { earliest: 6, .. })
    ));
    assert_eq!(
        verdict(&[0, 2], &[1, 1]),
        Err(Violation::Budget {
            budget: MONEY,
            consumed: 11,
            amount: 9
        })
    );
    assert_eq!(
        verdict(&[0, 6], &[0, 0]),
        Err(Violation::Mode {
            activity: POUR,
            mode: 0
        })
    );
    assert_eq!(
        verdict(&[0, 6], &[2, 1]),
        Err(Violation::Mode {
            activity: DIG,
            mode: 2
        })
    );
    assert_eq!(
        verify(&problem, &[0, 6]),
        Err(Violation::WrongModeCount {
            expected: 2,
            found: 0
        })
    );
}

#[test]
fn limits_and_unknown_ids_are_refused() {
    let refusal = |more: fn(&mut Builder<'_>) -> Result<(), BuildError>| site(3, 9, more).err();
    assert_eq!(refusal(|builder| builder.mode(DIG, 1).map(drop)), None);
    assert_eq!(
        refusal(|builder| builder.mode(DIG, 1).and(builder.mode(DIG, 1)).map(drop)),
        Some(BuildError::TooManyModes { limit: 5 })
    );
    assert_eq!(
        refusal(|builder| builder.budget(1).map(drop)),
        Some(BuildError::TooManyBudgets { limit: 1 })
    );
    assert_eq!(
        refusal(|builder| builder.consume(DIG, 2, MONEY, 1)),
        Some(BuildError::UnknownMode {
            activity: DIG,
            mode: 2
        })
    );
    let budget = BudgetId::new(1);
    assert_eq!(
        refusal(|builder| builder.consume(DIG, 0, BudgetId::new(1), 1)),
        Some(BuildError::UnknownBudget { budget })
    );
    assert_eq!(
        site(0, 9, |_| Ok(())).err(),
        Some(BuildError::NoUsableMode { activity: DIG })
    );

    let mut solver = Solver::<J90>::new();
    let mut builder = solver.define();
    assert_eq!(
        builder
            .activity(1)
            .and_then(|activity| builder.mode(activity, 2)),
        Err(BuildError::TooManyModes { limit: 0 })
    );
}

#[test]
fn the_papers_algorithm_refuses_modes() {
    let mut parameters = default_search(1, 10);
    parameters.algorithm = Algorithm::Paper(Default::default());
    assert_eq!(
        site(3, 9, |_| Ok(())).unwrap().start(&parameters),
        Err(StartError::PaperHasNoModes)
    );
}

//! Runs the code of docs/embedding.md, which `run` makes into a crate.

use cell_controller::{SOLVER, define, search, shelf_failed};
use picoplan_core::{BuildError, Parameters};

#[test]
fn the_guide_plans_and_replans() {
    let solver = SOLVER.take();
    define(solver).unwrap();
    assert_eq!(search(solver, || ()), Ok(Some(760)));

    let problem = solver.problem().unwrap();
    let orders = [100, 1_000, 5_000, 50_000, u64::MAX].map(|schedules| {
        let mut parameters = Parameters::new();
        parameters.schedules = Some(schedules);
        parameters.orders(&problem)
    });
    assert_eq!(orders, [10, 28, 66, 214, 256]);

    let old = solver.best().unwrap().starts().to_vec();
    shelf_failed(solver, 100, &old).unwrap();
    assert!(search(solver, || ()).unwrap() > Some(760));
    let new = solver.best().unwrap().starts();
    assert!(
        old.iter()
            .zip(new)
            .all(|(old, new)| old == new || *old.min(new) >= 100)
    );

    let both_in_use = shelf_failed(solver, 200, &old);
    assert!(matches!(
        both_in_use,
        Err(BuildError::FixedAboveCapacity { .. })
    ));
}

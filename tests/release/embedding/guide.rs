//! Runs the code of the release's guide, which tests/embedding/run makes into a crate.

use cell_controller::{SOLVER, define, search, shelf_failed};
use picoplan_core::BuildError;

#[test]
fn the_releases_guide_plans_and_replans() {
    let solver = SOLVER.take();
    define(solver).unwrap();
    assert_eq!(search(solver, || ()), Ok(Some(760)));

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

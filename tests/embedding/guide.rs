//! Runs the code of docs/embedding.md, which `run` makes into a crate.

use cell_controller::{SOLVER, define, part_arrived, search, shelf_failed};
use picoplan_core::Parameters;

#[test]
fn the_guide_plans_replans_and_rolls_on() {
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
    shelf_failed(solver, 100).unwrap();
    assert!(search(solver, || ()).unwrap() > Some(760));
    let new = solver.best().unwrap().starts();
    assert!(
        old.iter()
            .zip(new)
            .all(|(old, new)| old == new || *old.min(new) >= 100)
    );

    // Far more parts pass than the class has room for, and the clock stays small.
    let mut now = 100;
    for _ in 0..100 {
        now += 1_000;
        now -= part_arrived(solver, now).unwrap();
        let makespan = search(solver, || ()).unwrap().unwrap();
        assert!(now < 2_000 && makespan >= now + 310, "{now} {makespan}");
    }
    let best = solver.best().unwrap();
    assert_eq!((best.makespan(), best.modes()), (310, &[0, 1][..]));
}

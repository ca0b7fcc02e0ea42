//! What must hold for a solver, whichever target drove it.

use picoplan_core::{AnySolver, Status, verify};

/// A search that has begun has a verified schedule that respects its bound, unless fixed starts
/// act as deadlines.
pub fn check_best(solver: &AnySolver) {
    if solver.status() == Status::Idle {
        return;
    }
    let problem = solver.problem().expect("a search has a problem");
    let Some(best) = solver.best() else {
        let mut activities = problem.activities().iter();
        return assert!(activities.any(|activity| activity.fixed_start().is_some()));
    };
    assert_eq!(verify(&problem, best.starts()), Ok(best));
    assert!(solver.progress().lower_bound <= best.objective());
}

//! What must hold for a solver, whichever target drove it.

use picoplan_core::{AnySolver, Status, verify_with_modes};

/// A search that has begun has a verified schedule that respects its bound, unless fixed starts
/// act as deadlines or there are budgets.
pub fn check_best(solver: &AnySolver) {
    if solver.status() == Status::Idle {
        return;
    }
    let problem = solver.problem().expect("a search has a problem");
    let Some(best) = solver.best() else {
        let mut activities = problem.activities().iter();
        return assert!(
            !problem.budgets().is_empty()
                || activities.any(|activity| activity.fixed_start().is_some())
        );
    };
    assert_eq!(
        verify_with_modes(&problem, best.starts(), best.modes()),
        Ok(best)
    );
    assert!(solver.progress().lower_bound <= best.objective());
}

//! What must hold for a solver, whichever target drove it.

use picoplan_core::{Activity, AnySolver, Status, verify_with_modes};

/// A search that has begun has a verified schedule that respects its bound, unless the problem
/// has time limits or budgets.
pub fn check_best(solver: &AnySolver) {
    if solver.status() == Status::Idle {
        return;
    }
    let problem = solver.problem().expect("a search has a problem");
    let Some(best) = solver.best() else {
        let has_limit =
            |activity: &Activity| activity.fixed_start().is_some() || activity.deadline().is_some();
        return assert!(
            !problem.budgets().is_empty()
                || !problem.max_lags().is_empty()
                || problem.activities().iter().any(has_limit)
        );
    };
    assert_eq!(
        verify_with_modes(&problem, best.starts(), best.modes()),
        Ok(best)
    );
    assert!(solver.progress().lower_bound <= best.objective());
}

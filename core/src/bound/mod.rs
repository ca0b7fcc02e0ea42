//! Lower bounds on the objective.

use crate::Objective;
use crate::search::Evaluator;

pub(crate) fn lower_bound(evaluator: &mut Evaluator<'_>) -> u64 {
    match evaluator.problem.objective() {
        Objective::Makespan => evaluator.problem.critical_path().into(),
        Objective::Weighted { .. } => 0,
    }
}

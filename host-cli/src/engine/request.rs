//! What a caller asks of a run.

use std::time::Duration;

use picoplan_core::{Algorithm, Parameters, Problem};

/// All that a result depends on, beside the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunRequest {
    /// The budget and the pace are those of all islands together.
    pub parameters: Parameters,
    pub islands: usize,
    pub time_limit: Option<Duration>,
}

impl From<Parameters> for RunRequest {
    /// The core's own search: one island, and no clock.
    fn from(parameters: Parameters) -> Self {
        Self {
            parameters,
            islands: 1,
            time_limit: None,
        }
    }
}

impl RunRequest {
    /// The parameters with the budget and the pace that hold for this problem.
    pub(super) fn settled(&self, problem: &Problem<'_>) -> Parameters {
        let mut parameters = self.parameters;
        let endless = self.time_limit.map(|_| u64::MAX);
        if let Algorithm::Paper(settings) = parameters.algorithm {
            let endless = endless.filter(|_| settings.generations.is_none());
            parameters.schedules = parameters.schedules.or(endless);
        } else {
            let planned = (parameters.schedules).unwrap_or(Parameters::default_schedules(problem));
            parameters.pace.get_or_insert(planned);
            (parameters.schedules).get_or_insert(endless.unwrap_or(planned));
        }
        parameters
    }
}

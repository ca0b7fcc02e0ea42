//! What a caller asks of a run.

use std::time::Duration;

use picoplan_core::{Algorithm, Parameters, Problem};

/// Everything that a result depends on, apart from the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunRequest {
    /// The parameters of the search. Their budget and pace count the schedules of all islands
    /// together.
    pub parameters: Parameters,
    pub islands: usize,
    pub time_limit: Option<Duration>,
}

impl From<Parameters> for RunRequest {
    /// Asks for the core's search as it is, with one island and no time limit.
    fn from(parameters: Parameters) -> Self {
        Self {
            parameters,
            islands: 1,
            time_limit: None,
        }
    }
}

impl RunRequest {
    /// Returns the parameters with the default budget and pace filled in for this problem.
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

//! Fits the default search to a time limit.
//!
//! The search plans its course by a count of schedules, its pace. A short probe measures how many
//! the time will allow; then the search starts again with that pace.

use std::time::{Duration, Instant};

use picoplan_core::{AnySolver, Parameters};

use super::run::Run;
use super::workers::Workers;
use super::{Outcome, Request, Stop, Watch};
use crate::failure::Failure;

const PROBE_SHARE: f64 = 0.03;
const LONGEST_PROBE: Duration = Duration::from_secs(1);
/// To be cut off while still exploring costs more than to be done a little early.
const PLANNED_SHARE: f64 = 0.95;

/// `parameters` are those of the probe, which are those of a run with no time limit but for the
/// budget. So if the probe ends or simply goes on, the time limit has changed nothing.
pub(super) fn run(
    solvers: &mut [Box<AnySolver>],
    workers: &Workers,
    (request, mut parameters): (&Request, Parameters),
    (began, deadline): (Instant, Instant),
    watch: Watch<'_>,
) -> Result<Outcome, Failure> {
    let islands = solvers.len() as u64;
    let mut probe = Run::start(solvers, workers, parameters, watch)?;
    let start_up = began.elapsed();
    let length = LONGEST_PROBE.min((deadline - began).mul_f64(PROBE_SHARE));
    let stop = probe.until(Some(deadline.min(Instant::now() + length)));

    let left = deadline.saturating_duration_since(Instant::now());
    let worth_a_restart = stop == Stop::TimeLimit && left > 2 * began.elapsed();
    let budget = parameters.schedules.unwrap_or(u64::MAX);
    let unspent = budget - probe.schedules();
    // A budget that may be within reach keeps its own pace; forecasts can be far off.
    let pace = probe.forecast(left.saturating_sub(start_up).mul_f64(PLANNED_SHARE));
    let pace = pace.filter(|&pace| worth_a_restart && (islands..unspent / 2).contains(&pace));
    if pace.is_none() {
        let stop = probe.until(Some(deadline));
        return probe.finish(request, stop);
    }

    let probed = probe.finish(request, stop)?;
    (parameters.pace, parameters.schedules) = (pace, Some(unspent));
    let mut main = Run::start(solvers, workers, parameters, watch)?;
    let stop = main.until(Some(deadline));
    Ok(better(probed, main.finish(request, stop)?))
}

/// After an early Ctrl-C, the probe may well be ahead.
fn better(probe: Outcome, main: Outcome) -> Outcome {
    let (stop, generated) = (main.stop, probe.generated + main.generated);
    let value = |outcome: &Outcome| outcome.progress.objective.unwrap_or(u64::MAX);
    Outcome {
        stop,
        generated,
        ..std::cmp::min_by_key(main, probe, value)
    }
}

//! Fits the default search to a time limit.
//!
//! The search plans its course by a count of schedules, its pace. A short probe measures how many
//! the time will allow; then the search starts again with that pace.

use std::time::{Duration, Instant};

use picoplan_core::{AnySolver, Parameters};

use super::run::Run;
use super::workers::Workers;
use super::{RunOutcome, RunRequest, Stop, Watch};
use crate::diagnostic::Failure;

/// The probe goes in stretches of this share of the time, and the last one gives the rate.
const STRETCH_SHARE: f64 = 0.015;
const LONGEST_STRETCH: Duration = Duration::from_millis(500);
const MOST_STRETCHES: usize = 10;
/// A search's first schedules are several times slower than the rest. By this count they are over.
const WARM: u64 = 500;
/// To be cut off while still exploring costs more than to be done a little early.
const PLANNED_SHARE: f64 = 0.95;

/// `parameters` are those of the probe, which are those of a run with no time limit but for the
/// budget. So if the probe ends or simply goes on, the time limit has changed nothing.
pub(super) fn run(
    solvers: &mut [Box<AnySolver>],
    workers: &Workers,
    (request, mut parameters): (&RunRequest, Parameters),
    (began, deadline): (Instant, Instant),
    watch: Watch<'_>,
) -> Result<RunOutcome, Failure> {
    let islands = solvers.len() as u64;
    let mut probe = Run::start(solvers, workers, parameters, watch)?;
    let start_up = began.elapsed();
    let stop = warm_up(&mut probe, islands, deadline - began, deadline);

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

/// Runs the probe until a whole stretch has shown its steady rate.
fn warm_up(probe: &mut Run<'_>, islands: u64, limit: Duration, deadline: Instant) -> Stop {
    let length = LONGEST_STRETCH.min(limit.mul_f64(STRETCH_SHARE));
    for _ in 0..MOST_STRETCHES {
        let warm = probe.schedules() >= WARM * islands;
        let stop = probe.until(Some(deadline.min(Instant::now() + length)));
        if warm || stop != Stop::TimeLimit {
            return stop;
        }
    }
    Stop::TimeLimit
}

/// After an early Ctrl-C, the probe may well be ahead.
fn better(probe: RunOutcome, main: RunOutcome) -> RunOutcome {
    let (stop, generated) = (main.stop, probe.generated + main.generated);
    let value = |outcome: &RunOutcome| outcome.progress.objective.unwrap_or(u64::MAX);
    RunOutcome {
        stop,
        generated,
        ..std::cmp::min_by_key(main, probe, value)
    }
}

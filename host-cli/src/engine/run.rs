//! One search against the clock. The clock decides where it stops, never its course.

use std::time::{Duration, Instant};

use picoplan_core::{AnySolver, Parameters};

use super::islands::Islands;
use super::outcome::{RunOutcome, Solution, Stop};
use super::trace::Trace;
use super::workers::Workers;
use super::{RunRequest, Watch};
use crate::diagnostic::{Diagnostic, Failure};

/// The longest that a search goes without a look at the clock and at Ctrl-C.
const LONGEST_SLICE: Duration = Duration::from_millis(100);
/// A slice is at most this many times its forerunner, whose rate may have been a fluke.
const GROWTH: u64 = 4;

pub(super) struct Run<'a> {
    islands: Islands<'a>,
    parameters: Parameters,
    watch: Watch<'a>,
    trace: Option<Trace>,
    /// The schedules and the time of the last call of `until`.
    stretch: (u64, Duration),
    /// The size and the duration of the last slice.
    slice: (u64, Duration),
}

impl<'a> Run<'a> {
    pub fn start(
        solvers: &'a mut [Box<AnySolver>],
        workers: &'a Workers,
        parameters: Parameters,
        watch: Watch<'a>,
    ) -> Result<Self, Diagnostic> {
        let islands = Islands::start(solvers, workers, &parameters)
            .map_err(|cause| Diagnostic::error(cause.to_string()))?;
        let first = islands.mark();
        Ok(Self {
            trace: watch.trace.then(|| Trace::new(first, islands.progress())),
            islands,
            parameters,
            watch,
            stretch: (0, Duration::ZERO),
            slice: (first, Duration::ZERO),
        })
    }

    /// Searches until it is over, interrupted, or past `deadline`. It can be called again.
    pub fn until(&mut self, deadline: Option<Instant>) -> Stop {
        let before = self.schedules();
        self.stretch = (0, Duration::ZERO);
        while self.islands.is_running() {
            let began = Instant::now();
            let left = deadline.map(|deadline| deadline.saturating_duration_since(began));
            if (self.watch.interrupted)() {
                return Stop::Interrupted;
            } else if left == Some(Duration::ZERO) {
                return Stop::TimeLimit;
            }
            let size = self.slice_size(left);
            self.advance(self.islands.mark().saturating_add(size));
            self.slice = (size, began.elapsed());
            self.stretch = (self.schedules() - before, self.stretch.1 + self.slice.1);
            (self.watch.observe)(&self.islands.progress());
        }
        Stop::Finished
    }

    /// Slices shrink toward the deadline, so that even one at half the speed ends in time.
    fn slice_size(&self, left: Option<Duration>) -> u64 {
        let wanted = left.map_or(LONGEST_SLICE, |left| LONGEST_SLICE.min(left / 2));
        let (size, took) = self.slice;
        let fitting = size as f64 * wanted.div_duration_f64(took);
        (fitting as u64).clamp(1, size.saturating_mul(GROWTH))
    }

    fn advance(&mut self, target: u64) {
        while let Some(trace) = &mut self.trace
            && trace.due() <= target
            && self.islands.is_running()
        {
            self.islands.advance(trace.due());
            trace.record(self.islands.progress());
        }
        self.islands.advance(target);
    }

    pub fn schedules(&self) -> u64 {
        self.islands.progress().schedules
    }

    /// The schedules that `time` would be enough for, at the rate of the last stretch.
    pub fn forecast(&self, time: Duration) -> Option<u64> {
        let (schedules, took) = self.stretch;
        (!took.is_zero()).then(|| (schedules as f64 * time.div_duration_f64(took)) as u64)
    }

    /// Ends the run, and verifies its best schedule.
    pub fn finish(self, request: &RunRequest, stop: Stop) -> Result<RunOutcome, Failure> {
        let progress = self.islands.progress();
        let solution = match (self.islands.best(), self.islands.first().problem()) {
            (Some(best), Some(problem)) => Some(Solution::verified(&problem, best)?),
            _ => None,
        };
        let mut replay = *request;
        replay.time_limit = None;
        replay.parameters = self.parameters;
        // The last slice may have aimed past the limit.
        replay.parameters.schedules = Some(self.islands.mark().min(progress.limit));
        Ok(RunOutcome {
            solution,
            progress,
            stop,
            replay,
            generated: progress.schedules,
            trace: self.trace.map(|t| t.close(progress)).unwrap_or_default(),
        })
    }
}

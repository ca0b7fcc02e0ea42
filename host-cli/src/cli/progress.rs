//! A progress bar on standard error, if that is a terminal and the work takes a while.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::{console, interrupt};
use crate::diagnostic::Failure;
use crate::engine::{Engine, RunOutcome, RunRequest, Stop, Watch};
use crate::plan::Plan;

/// Work that is done sooner shows no bar.
const QUIET: Duration = Duration::from_millis(500);
const STEPS: u64 = 1_000;
const TEMPLATE: &str = "{elapsed:>4} {bar:24} {percent:>3}%  {wide_msg}";

/// A progress bar, which leaves nothing on the screen when it is dropped.
#[derive(Debug)]
pub struct Bar {
    bar: ProgressBar,
    began: Instant,
}

impl Bar {
    pub fn begin() -> Self {
        let style = ProgressStyle::with_template(TEMPLATE).expect("the template is well formed");
        Self {
            bar: ProgressBar::new(STEPS).with_style(style),
            began: Instant::now(),
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    /// Updates the bar. `done` is the share of the work that is finished, from 0 to 1.
    pub fn show(&self, done: f64, message: impl FnOnce() -> String) {
        if !self.bar.is_hidden() && self.elapsed() > QUIET {
            self.bar.set_message(message());
            self.bar.set_position((done.min(1.0) * STEPS as f64) as u64);
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.elapsed() > QUIET {
            self.bar.finish_and_clear();
        } else {
            self.bar.set_draw_target(ProgressDrawTarget::hidden());
        }
    }
}

/// A bar that counts runs as any thread finishes them.
#[derive(Debug)]
pub struct RunCounter {
    bar: Bar,
    done: AtomicUsize,
    total: usize,
}

impl RunCounter {
    pub fn begin(total: usize) -> Self {
        Self {
            bar: Bar::begin(),
            done: AtomicUsize::new(0),
            total,
        }
    }

    pub fn add(&self, runs: usize) {
        let (done, total) = (
            self.done.fetch_add(runs, Ordering::Relaxed) + runs,
            self.total,
        );
        (self.bar).show(done as f64 / total as f64, || {
            format!("{done} of {total} runs")
        });
    }

    /// Runs one search and keeps the bar's clock moving meanwhile. Returns `None` if Ctrl-C cut the
    /// search short, since it then cannot be compared with the other runs.
    pub fn run(
        &self,
        engine: &mut Engine,
        plan: &Plan,
        request: &RunRequest,
    ) -> Result<Option<RunOutcome>, Failure> {
        let watch = Watch {
            observe: &|_| self.add(0),
            ..interrupt::watch()
        };
        let outcome = engine.run(plan, request, watch)?;
        Ok(Some(outcome).filter(|outcome| outcome.stop != Stop::Interrupted))
    }

    /// Removes the bar and returns whether every run finished. If not, it warns the user.
    pub fn finish(self) -> bool {
        let (done, total) = (self.done.into_inner(), self.total);
        drop(self.bar);
        if done < total {
            console::warn(format!(
                "the report has only the {done} of {total} runs that finished"
            ));
        }
        done == total
    }
}

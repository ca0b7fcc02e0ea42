//! The course of a search, in a bounded number of samples.

use picoplan_core::Progress;

const MOST_SAMPLES: usize = 1_000;

/// Samples at evenly spaced marks. When they get too many, every other one goes.
#[derive(Clone, Debug)]
pub(super) struct Trace {
    samples: Vec<Progress>,
    first: u64,
    stride: u64,
}

impl Trace {
    pub fn new(first_mark: u64, first: Progress) -> Self {
        Self {
            samples: vec![first],
            first: first_mark,
            stride: 1,
        }
    }

    /// The mark of the next sample.
    pub fn due(&self) -> u64 {
        self.first + self.stride * self.samples.len() as u64
    }

    pub fn record(&mut self, progress: Progress) {
        self.samples.push(progress);
        if self.samples.len() == MOST_SAMPLES {
            self.samples = self.samples.iter().copied().step_by(2).collect();
            self.stride *= 2;
        }
    }

    /// The samples by rising count of schedules, with the end of the search as the last.
    pub fn close(mut self, last: Progress) -> Vec<Progress> {
        (self.samples).retain(|sample| sample.schedules < last.schedules);
        self.samples.dedup_by_key(|sample| sample.schedules);
        self.samples.push(last);
        self.samples
    }
}

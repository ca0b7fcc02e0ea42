//! The course of a search, in a bounded number of samples.

use picoplan_core::Progress;

const MOST_SAMPLES: usize = 1_000;

/// Samples of the progress at evenly spaced counts of schedules. When there are too many, every
/// second one is dropped and the spacing doubles.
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

    /// Returns the count of schedules at which the next sample is due.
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

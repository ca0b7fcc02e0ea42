//! A timeline that stores only the times at which the load changes.
//!
//! Its cost follows the number of activities and not the length of the horizon.

use super::{Timeline, book};
use crate::model::{Word, rows_clash};
use crate::{Problem, Time};

/// Each activity and each outage adds at most two breakpoints to the one at time zero.
const fn breakpoints(activities: usize, outages: usize) -> usize {
    2 * (activities + outages) + 1
}

pub(crate) const fn words_needed(activities: usize, outages: usize, words: usize) -> usize {
    breakpoints(activities, outages) * (1 + words)
}

/// Row `i` of `loads` holds from `times[i]` until `times[i + 1]`. The last row is empty.
pub(super) struct Breakpoints<'a> {
    words: &'a [Word],
    times: &'a mut [Time],
    loads: &'a mut [u32],
    len: usize,
}

impl<'a> Breakpoints<'a> {
    pub fn new(problem: &Problem<'a>, memory: &'a mut [u32]) -> Self {
        let most = breakpoints(problem.activities.len(), problem.outages.len());
        let (times, loads) = memory.split_at_mut(most);
        times[0] = 0;
        loads[..problem.words.len()].fill(0);
        Self {
            words: problem.words,
            times,
            loads,
            len: 1,
        }
    }

    /// The segment that holds `time`.
    fn segment(&self, time: Time) -> usize {
        self.times[..self.len].partition_point(|&begin| begin <= time) - 1
    }

    /// Makes a segment begin at `time`, which lies in `segment`, and returns it.
    fn split(&mut self, segment: usize, time: Time) -> usize {
        if self.times[segment] == time {
            return segment;
        }
        let width = self.words.len();
        self.times.copy_within(segment..self.len, segment + 1);
        let rows = segment * width..self.len * width;
        self.loads.copy_within(rows, (segment + 1) * width);
        self.times[segment + 1] = time;
        self.len += 1;
        segment + 1
    }

    /// The rows for `from..until`, where `from` lies in `segment`.
    fn rows_from(&mut self, segment: usize, from: Time, until: Time) -> &mut [u32] {
        let first = self.split(segment, from);
        let later = self.times[first + 1..self.len].iter();
        let inside = later.take_while(|&&begin| begin <= until).count();
        let end = self.split(first + inside, until);
        &mut self.loads[first * self.words.len()..end * self.words.len()]
    }
}

impl Timeline for Breakpoints<'_> {
    fn place(
        &mut self,
        problem: &Problem<'_>,
        activity: usize,
        earliest: Time,
        duration: Time,
    ) -> Time {
        let demand = problem.demand_row(activity);
        if demand.iter().all(|&word| word == 0) {
            return earliest;
        }
        // A pass that gets as far as saturating is abandoned straight after.
        let (mut start, mut finish) = (earliest, earliest.saturating_add(duration));
        let mut first = self.segment(earliest);
        for segment in first..self.len - 1 {
            if self.times[segment] >= finish {
                break;
            }
            let load = &self.loads[segment * self.words.len()..];
            if rows_clash(self.words, load, demand) {
                first = segment + 1;
                start = self.times[first];
                finish = start.saturating_add(duration);
            }
        }
        book(self.rows_from(first, start, finish), demand);
        start
    }

    fn rows(&mut self, from: Time, until: Time) -> &mut [u32] {
        self.rows_from(self.segment(from), from, until)
    }

    /// Each pass makes a new one.
    fn clear(&mut self, _until: Time) {}
}

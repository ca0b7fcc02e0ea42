//! The timeline that stores only the times at which the load changes.
//!
//! Its cost follows the number of activities and not the length of the horizon.

use super::reservations::reserve;
use super::{Scheme, Timeline};
use crate::decode::need::Need;
use crate::decode::{Pass, Reached};
use crate::model::{add_row, rows_clash};
use crate::target::SMALL_CORE;
use crate::{Problem, Time};

/// The words of a row that are tested before the others.
const FEW_WORDS: usize = 16;

/// Each activity and each outage adds at most two breakpoints to those at time zero and at `now`.
const fn breakpoints(activities: usize, outages: usize) -> usize {
    2 * (activities + outages) + 2
}

pub(crate) const fn words_needed(activities: usize, outages: usize, words: usize) -> usize {
    breakpoints(activities, outages) * (1 + words)
}

/// Row `i` of `loads` holds from `times[i]` until `times[i + 1]`. The last row is empty.
pub(in crate::decode) struct Breakpoints<'a> {
    problem: &'a Problem<'a>,
    times: &'a mut [Time],
    loads: &'a mut [u32],
    len: usize,
}

impl<'a> Breakpoints<'a> {
    pub fn new(problem: &'a Problem<'a>, memory: &'a mut [u32]) -> Self {
        let most = breakpoints(problem.activities.len(), problem.outages.len());
        let (times, loads) = memory.split_at_mut(most);
        times[0] = 0;
        loads[..problem.words.len()].fill(0);
        Self {
            problem,
            times,
            loads,
            len: 1,
        }
    }

    pub fn run(mut self, pass: &mut Pass<'_, '_>, scheme: impl Scheme) -> Reached {
        if pass.problem.has_reservations() {
            self.book_reservations(pass);
        }
        scheme.run(&mut self, pass)
    }

    #[inline(never)]
    fn book_reservations(&mut self, pass: &Pass<'_, '_>) {
        let width = self.problem.words.len();
        reserve(pass, |span, change| {
            let rows = self.rows(self.segment(span.start), span.start, span.end);
            change.apply(rows.iter_mut().skip(change.word()).step_by(width));
        });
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
        let width = self.problem.words.len();
        self.times.copy_within(segment..self.len, segment + 1);
        let rows = segment * width..self.len * width;
        self.loads.copy_within(rows, (segment + 1) * width);
        self.times[segment + 1] = time;
        self.len += 1;
        segment + 1
    }

    /// The rows that cover exactly `from..until`, end to end. `from` lies in `segment`.
    fn rows(&mut self, segment: usize, from: Time, until: Time) -> &mut [u32] {
        let first = self.split(segment, from);
        let later = self.times[first + 1..self.len].iter();
        let inside = later.take_while(|&&begin| begin <= until).count();
        let end = self.split(first + inside, until);
        let width = self.problem.words.len();
        &mut self.loads[first * width..end * width]
    }

    /// The first start from `earliest` on that fits, and its segment.
    fn first_fit(&self, need: Need, earliest: Time) -> (Time, usize) {
        match (self.problem.words, self.problem.demand_row(need.row)) {
            ([word], &[demand]) => self.first_gap(earliest, need.duration, |segment| {
                word.clashes(self.loads[segment], demand)
            }),
            (words, demands) => self.first_gap(earliest, need.duration, |segment| {
                let loads = &self.loads[segment * words.len()..];
                // The first few words mostly show a clash, and then the others need not be fetched.
                let few = words.first_chunk::<FEW_WORDS>().filter(|_| !SMALL_CORE);
                few.is_some_and(|few| rows_clash(few, &loads[..FEW_WORDS], &demands[..FEW_WORDS]))
                    || rows_clash(words, loads, demands)
            }),
        }
    }

    /// `clashes` tests the load of a segment. The last one that the activity would cover is tested first, since a
    /// clash there rules out all starts before it.
    #[inline(always)]
    fn first_gap(
        &self,
        earliest: Time,
        duration: Time,
        clashes: impl Fn(usize) -> bool,
    ) -> (Time, usize) {
        let times = &self.times[..self.len];
        let (mut start, mut first) = (earliest, self.segment(earliest));
        // The segments from `first` up to `untested` have room.
        let mut untested = first;
        loop {
            let mut end = untested.max(first + 1);
            while times
                .get(end)
                .is_some_and(|&begin| begin - start < duration)
            {
                end += 1;
            }
            let Some(full) = (untested..end).rfind(|&segment| clashes(segment)) else {
                return (start, first);
            };
            (start, first, untested) = (times[full + 1], full + 1, end);
        }
    }

    /// `start` lies in `segment`.
    fn book_in(&mut self, segment: usize, need: Need, start: Time) {
        let demands = self.problem.demand_row(need.row);
        if demands.iter().any(|&demand| demand != 0) {
            // A pass that gets as far as saturating is abandoned straight after.
            let rows = self.rows(segment, start, start.saturating_add(need.duration));
            for row in rows.chunks_mut(demands.len()) {
                add_row(row, demands);
            }
        }
    }
}

impl Timeline for Breakpoints<'_> {
    fn find(&self, need: Need, earliest: Time) -> Time {
        self.first_fit(need, earliest).0
    }

    fn book(&mut self, need: Need, start: Time) {
        self.book_in(self.segment(start), need, start);
    }

    fn place(&mut self, need: Need, earliest: Time) -> Time {
        let (start, segment) = self.first_fit(need, earliest);
        self.book_in(segment, need, start);
        start
    }
}

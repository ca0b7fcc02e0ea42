//! The breakpoint timeline for resources in one word, read and written many breakpoints at a time.
//!
//! A pass places most activities near the end of what it has placed so far. So the last 64 breakpoints
//! usually hold all that a search has to see, and no binary search is needed.

use super::span::{Instructions, SPAN, admit, blocks};
use crate::decode::Pass;
use crate::decode::need::Need;
use crate::decode::timeline::reservations::reserve;
use crate::decode::timeline::{Timeline, breakpoint_words};
use crate::decode::window::{Admitted, Window};
use crate::model::{Problem, Time, Word};

/// The breakpoints that are moved up together when one is inserted.
const CHUNK: usize = 32;
/// The time of the entries after the last breakpoint. Times are compared as signed numbers.
const NEVER: Time = i32::MAX as Time;
/// The time of the entries before the first.
const LONG_AGO: Time = -1i32 as Time;

/// The length of each of the two tables, with a span of padding at either end.
fn entries(problem: &Problem<'_>) -> usize {
    breakpoint_words(problem.activities.len(), problem.outages.len(), 0) + 2 * SPAN + 1
}

/// Even in a pass that is about to be abandoned, no time may reach [`NEVER`].
pub(super) fn suits(problem: &Problem<'_>, timeline_words: usize) -> bool {
    problem.words.len() == 1
        && problem.facts.horizon < NEVER / 4
        && 2 * entries(problem) <= timeline_words
}

/// `loads[i]` holds from `times[i]` until `times[i + 1]`. Two breakpoints may have the same time.
pub(super) struct Steps<'a, I> {
    instructions: I,
    word: Word,
    times: &'a mut [Time],
    loads: &'a mut [u32],
    /// The place after the last breakpoint.
    end: usize,
}

impl<'a, I: Instructions> Steps<'a, I> {
    /// A timeline with the reservations of a pass.
    #[inline(always)]
    pub fn new(instructions: I, pass: &Pass<'_, '_>, memory: &'a mut [u32]) -> Self {
        let entries = entries(pass.problem);
        let (times, loads) = memory[..2 * entries].split_at_mut(entries);
        times[..SPAN].fill(LONG_AGO);
        times[SPAN] = 0;
        times[SPAN + 1..].fill(NEVER);
        loads.fill(0);
        let mut steps = Self {
            instructions,
            word: pass.problem.words[0],
            times,
            loads,
            end: SPAN + 1,
        };
        reserve(pass, |span, change| {
            steps.add(span.start, span.start, 0);
            steps.add(span.end, span.end, 0);
            let place = |limit| SPAN + steps.times[SPAN..].partition_point(|&time| time < limit);
            change.apply(steps.loads[place(span.start)..place(span.end)].iter_mut());
        });
        steps
    }

    /// Inserts a breakpoint at `until`, and adds `demand` to those from `from` up to it.
    #[inline(always)]
    fn add(&mut self, from: Time, until: Time, demand: u32) {
        let (from, until) = (from as i32, until as i32);
        self.end += 1;
        let mut top = self.end;
        loop {
            let chunk = top - CHUNK..top;
            let read = |table: &[u32], back: usize| -> [u32; CHUNK] {
                table[chunk.start - back..][..CHUNK].as_chunks().0[0]
            };
            let (mut times, earlier_times) = (read(self.times, 0), read(self.times, 1));
            let (mut loads, earlier_loads) = (read(self.loads, 0), read(self.loads, 1));
            // The compiler turns this loop into a few vector instructions.
            for lane in 0..CHUNK {
                let time = times[lane] as i32;
                let added = if (from..until).contains(&time) {
                    demand
                } else {
                    0
                };
                let moved = (earlier_times[lane] as i32).max(until);
                times[lane] = if time <= until { time } else { moved } as Time;
                loads[lane] = if time <= until {
                    loads[lane].wrapping_add(added)
                } else {
                    earlier_loads[lane]
                };
            }
            self.times[chunk.clone()].copy_from_slice(&times);
            self.loads[chunk.clone()].copy_from_slice(&loads);
            if (earlier_times[0] as i32) < from {
                return;
            }
            top = chunk.start;
        }
    }

    /// The first start that fits, and whether it is known to be a breakpoint.
    #[inline(always)]
    fn first_fit(&self, need: Need, earliest: Time) -> (Time, bool) {
        let is_reached = |&time: &Time| time as i32 <= earliest as i32;
        let mut base = self.end - SPAN;
        if !is_reached(&self.times[base]) {
            base = self.times[..base].partition_point(is_reached) - 1;
        }
        // The sign of `time - earliest - 1` serves as a guard bit.
        let later = (self.instructions).free_ticks(blocks(self.times, base), !earliest, 1 << 31);
        let own = later >> 1 | 1 << (SPAN - 1);
        let (mut start, mut seen) = (earliest, own);
        let is_on_breakpoint = self.times[base + own.trailing_zeros() as usize] == earliest;
        let probe = need.first_word.wrapping_add(self.word.bias);
        loop {
            let free =
                (self.instructions).free_ticks(blocks(self.loads, base), probe, self.word.guards);
            let (mut clashes, times) = (!free & seen, &self.times[base..=base + SPAN]);
            loop {
                if times[clashes.trailing_zeros() as usize] >= start + need.duration {
                    return (start, is_on_breakpoint | (start != earliest));
                } else if clashes == 0 {
                    break;
                }
                // The carry runs through the lowest run of clashes, and stops at the first free place.
                let carried = clashes.wrapping_add(clashes & clashes.wrapping_neg());
                start = start.max(times[carried.trailing_zeros() as usize]);
                clashes &= carried;
            }
            (base, seen) = (base + SPAN, u64::MAX);
        }
    }
}

impl<I: Instructions> Timeline for Steps<'_, I> {
    const IS_FAST: bool = true;

    #[inline(always)]
    fn find(&self, need: Need, earliest: Time) -> Time {
        self.first_fit(need, earliest).0
    }

    #[inline(always)]
    fn book(&mut self, need: Need, start: Time) {
        self.add(start, start, 0);
        self.add(start, start + need.duration, need.first_word);
    }

    #[inline(always)]
    fn place(&mut self, need: Need, earliest: Time) -> Time {
        let (start, is_breakpoint) = self.first_fit(need, earliest);
        if !is_breakpoint {
            self.add(start, start, 0);
        }
        self.add(start, start + need.duration, need.first_word);
        start
    }

    #[inline(always)]
    fn admit(
        &mut self,
        window: Window<'_>,
        load: u32,
        claim: Option<impl FnMut(&mut Self, usize) -> bool>,
    ) -> Admitted {
        admit(self.instructions, self, window, load, claim)
    }

    #[inline(always)]
    fn enter<T>(&mut self, scheme: impl FnOnce(&mut Self) -> T) -> T {
        self.instructions.enable(
            #[inline(always)]
            || scheme(self),
        )
    }
}

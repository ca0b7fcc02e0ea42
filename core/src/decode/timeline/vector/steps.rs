//! The breakpoint timeline for resources in one word, read and written many breakpoints at a time.
//!
//! A pass places most activities near the end of what it has placed so far. So the last 64 breakpoints
//! usually hold all that a search has to see, and no binary search is needed.

use core::hint::select_unpredictable;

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

/// There is no answer if the problem does not suit this timeline. Even in a pass that is about to be
/// abandoned, no time may reach [`NEVER`].
pub fn words_needed(problem: &Problem<'_>) -> Option<usize> {
    (problem.words.len() == 1 && problem.facts.horizon < NEVER / 4).then(|| 2 * entries(problem))
}

/// `loads[i]` holds from `times[i]` until `times[i + 1]`. Two breakpoints may have the same time.
pub(in crate::decode) struct Steps<'a, I> {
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

    /// Returns the first start from `earliest` on that fits, and makes sure that it is a breakpoint.
    #[inline(always)]
    pub fn find_breakpoint(&mut self, demand: u32, duration: Time, earliest: Time) -> Time {
        let (start, is_breakpoint) = self.first_fit(demand, duration, earliest);
        if !is_breakpoint {
            self.add(start, start, 0);
        }
        start
    }

    /// Inserts a breakpoint at `until`, and adds `demand` to those from `from` up to it.
    #[inline(always)]
    pub fn add(&mut self, from: Time, until: Time, demand: u32) {
        let (from, until) = (from as i32, until as i32);
        self.end += 1;
        let mut top = self.end;
        loop {
            // The chunk has one more entry below it, which moves into it if the new one lies further down.
            let chunk = top - CHUNK - 1..top;
            let times: &mut [Time; CHUNK + 1] = &mut self.times[chunk.clone()].as_chunks_mut().0[0];
            let loads: &mut [u32; CHUNK + 1] = &mut self.loads[chunk].as_chunks_mut().0[0];
            let (mut new_times, mut new_loads) = ([0; CHUNK], [0; CHUNK]);
            // The compiler turns this loop into a few vector instructions.
            for lane in 0..CHUNK {
                let time = times[lane + 1] as i32;
                let added = select_unpredictable(time >= from && time < until, demand, 0);
                new_times[lane] = time.min((times[lane] as i32).max(until)) as Time;
                new_loads[lane] = select_unpredictable(
                    time <= until,
                    loads[lane + 1].wrapping_add(added),
                    loads[lane],
                );
            }
            times[1..].copy_from_slice(&new_times);
            loads[1..].copy_from_slice(&new_loads);
            if (times[0] as i32) < from {
                return;
            }
            top -= CHUNK;
        }
    }

    /// The first start that fits, and whether it is known to be a breakpoint.
    #[inline(always)]
    fn first_fit(&self, demand: u32, duration: Time, earliest: Time) -> (Time, bool) {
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
        let probe = demand.wrapping_add(self.word.bias);
        loop {
            let free =
                (self.instructions).free_ticks(blocks(self.loads, base), probe, self.word.guards);
            let times: &[Time; SPAN + 1] = &self.times[base..=base + SPAN].as_chunks().0[0];
            let mut clashes = !free & seen;
            // Most activities fit after at most two runs of clashes, which are passed without a branch to guess.
            // If an activity ends before one run, it ends before the next too.
            for _ in 0..2 {
                let next_clash = times[clashes.trailing_zeros() as usize];
                let must_move = (clashes != 0) & (next_clash < start + duration);
                let (later, rest) = past_run(times, start, clashes);
                (start, clashes) = (select_unpredictable(must_move, later, start), rest);
            }
            loop {
                if times[clashes.trailing_zeros() as usize] >= start + duration {
                    return (start, is_on_breakpoint | (start != earliest));
                } else if clashes == 0 {
                    break;
                }
                (start, clashes) = past_run(times, start, clashes);
            }
            (base, seen) = (base + SPAN, u64::MAX);
        }
    }
}

/// The start after the lowest run of clashes, and the clashes that are left.
#[inline(always)]
fn past_run(times: &[Time; SPAN + 1], start: Time, clashes: u64) -> (Time, u64) {
    // The carry goes through the run, and stops at the first free place.
    let carried = clashes.wrapping_add(clashes & clashes.wrapping_neg());
    (
        start.max(times[carried.trailing_zeros() as usize]),
        clashes & carried,
    )
}

impl<I: Instructions> Timeline for Steps<'_, I> {
    const IS_FAST: bool = true;

    #[inline(always)]
    fn find(&self, need: Need, earliest: Time) -> Time {
        self.first_fit(need.first_word, need.duration, earliest).0
    }

    #[inline(always)]
    fn book(&mut self, need: Need, start: Time) {
        self.add(start, start, 0);
        self.add(start, start + need.duration, need.first_word);
    }

    #[inline(always)]
    fn place(&mut self, need: Need, earliest: Time) -> Time {
        let start = self.find_breakpoint(need.first_word, need.duration, earliest);
        self.add(start, start + need.duration, need.first_word);
        start
    }

    #[inline(always)]
    fn admit(
        &mut self,
        window: Window<'_>,
        load: u32,
        claim: impl FnMut(&mut Self, usize) -> bool,
    ) -> Admitted {
        admit(self.instructions, self, window, load, claim)
    }

    #[inline(always)]
    fn enter<T>(&mut self, scheme: impl FnOnce(&mut Self) -> T) -> T {
        self.instructions.enable(
            #[inline(always)]
            || {
                // A copy that nothing else points to can live in registers.
                let mut own = Self {
                    times: core::mem::take(&mut self.times),
                    loads: core::mem::take(&mut self.loads),
                    ..*self
                };
                let result = scheme(&mut own);
                *self = own;
                result
            },
        )
    }
}

//! [`Slots`] read 64 ticks at a time.
//!
//! The test of all 64 gives one bit for each tick. Shifting and ANDing leaves the bits that begin
//! a long enough run, and the lowest is the start. Loads and stores keep to aligned blocks, so the
//! processor can forward each booking to the next search.

mod narrow;
mod wide;
mod x86;

use super::Slots;
use crate::decode::{Outcome, Pass, scheme};
use crate::{Decoder, Problem, Time};
use narrow::Narrow;
use wide::Wide;
use x86::{Avx2, Avx512};

/// Ticks in an aligned block, and the longest duration that the vector path takes.
const BLOCK: usize = 16;
/// Ticks in one test.
const SPAN: usize = 64;

/// For each duration, four shifts that reduce a run of that many bits to its lowest.
const RUN_SHIFTS: [[u8; 4]; BLOCK + 1] = {
    let mut table = [[0; 4]; BLOCK + 1];
    let mut duration = 2;
    while duration <= BLOCK {
        let (mut covered, mut step) = (1, 0);
        while covered < duration {
            let missing = duration - covered;
            let shift = if missing < covered { missing } else { covered };
            table[duration][step] = shift as u8;
            (covered, step) = (covered + shift, step + 1);
        }
        duration += 1;
    }
    table
};

/// A set of vector instructions. Holding a value proves that the processor has them.
trait Instructions: Copy {
    /// Sets the bit of each load to which `probe` can be added without touching `guards`.
    fn free_ticks(self, loads: &[u32; SPAN], probe: u32, guards: u32) -> u64;

    /// Adds `demand` to the loads `offset..offset + duration`.
    fn add(self, loads: &mut [u32; 2 * BLOCK], demand: u32, offset: u32, duration: u32);

    /// Adds `demand` from `start` on, for at most [`BLOCK`] ticks.
    #[inline(always)]
    fn book(self, loads: &mut [u32], demand: u32, start: Time, duration: Time) {
        let base = start as usize & !(BLOCK - 1);
        let loads = &mut loads[base..base + 2 * BLOCK].as_chunks_mut().0[0];
        self.add(loads, demand, start % BLOCK as Time, duration);
    }

    /// Runs `work` in a function that is compiled for these instructions.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;
}

pub fn suits(decoder: Decoder, problem: &Problem<'_>, timeline_words: usize) -> bool {
    let available = match decoder {
        Decoder::Avx512 => Avx512::detect().is_some(),
        _ => Avx2::detect().is_some(),
    };
    available && words_needed(problem) <= timeline_words as u64
}

/// One block more than the slots, so that they can be aligned.
pub fn words_needed(problem: &Problem<'_>) -> u64 {
    Slots::words_needed(problem, SPAN as u64) + BLOCK as u64
}

pub fn run(
    decoder: Decoder,
    pass: &mut Pass<'_, '_>,
    timeline: &mut [u32],
    times: &mut [Time],
) -> Outcome {
    // The solver may have moved since the last pass, but the timeline is all zero wherever it is.
    let misalignment = timeline.as_ptr().addr().wrapping_neg() / size_of::<u32>() % BLOCK;
    let slots = Slots::new(pass.problem, &mut timeline[misalignment..], SPAN as u64);
    match (decoder, Avx512::detect(), Avx2::detect()) {
        (Decoder::Avx512, Some(avx512), _) => run_with(avx512, slots, pass, times),
        (_, _, Some(avx2)) => run_with(avx2, slots, pass, times),
        _ => slots.run(pass, times),
    }
}

fn run_with<I: Instructions>(
    instructions: I,
    slots: Slots<'_>,
    pass: &mut Pass<'_, '_>,
    times: &mut [Time],
) -> Outcome {
    slots.lend(pass, |slots, pass| match *slots.words {
        [word] => scheme::run(
            &mut Narrow::new(instructions, word, slots.loads),
            pass,
            times,
        ),
        _ => scheme::run(
            &mut Wide {
                instructions,
                slots,
            },
            pass,
            times,
        ),
    })
}

/// The first start from `earliest` on of `duration` free ticks, which is at most [`BLOCK`].
///
/// `free_ticks` tests the span that begins at a multiple of that. `maybe_free` may err toward
/// free, and serves to get past long stretches without room.
#[inline(always)]
fn first_run(
    earliest: Time,
    duration: Time,
    free_ticks: impl Fn(usize) -> u64,
    maybe_free: impl Fn(usize) -> u64,
) -> Time {
    let shifts = &RUN_SHIFTS[duration as usize];
    let runs = |free: u64| {
        shifts
            .iter()
            .fold(free, |free, &shift| free & free.wrapping_shr(shift.into()))
    };
    let mut base = earliest as usize & !(BLOCK - 1);
    let mut starts = runs(free_ticks(base)) & u64::MAX << (earliest as usize % BLOCK);
    while starts == 0 {
        // A run that begins in the last block may go on past the span.
        base += SPAN - BLOCK;
        if runs(maybe_free(base)) != 0 {
            starts = runs(free_ticks(base));
        }
    }
    base as Time + starts.trailing_zeros()
}

#[inline(always)]
fn blocks(loads: &[u32], base: usize) -> &[u32; SPAN] {
    &loads[base..base + SPAN].as_chunks().0[0]
}

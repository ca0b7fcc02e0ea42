//! [`Slots`] read 64 ticks at a time.
//!
//! The test of all 64 gives one bit for each tick. Shifting and ANDing leaves the bits that begin
//! a long enough run, and the lowest is the start. Loads and stores keep to aligned blocks, so the
//! processor can forward each booking to the next search.

mod x86;

use super::{Job, Slots, Timeline};
use crate::decode::{Outcome, Pass, scheme};
use crate::{Decoder, Problem, Time};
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

    /// Runs `work` in a function that is compiled for these instructions.
    fn enable(self, work: impl FnOnce() -> Outcome) -> Outcome;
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
    slots.lend(pass, |slots, pass| match slots.words.len() {
        1 => scheme::run(
            &mut Vectors::<I, true>::new(instructions, slots),
            pass,
            times,
        ),
        _ => scheme::run(
            &mut Vectors::<I, false>::new(instructions, slots),
            pass,
            times,
        ),
    })
}

struct Vectors<'a, I, const ONE_WORD: bool> {
    instructions: I,
    slots: Slots<'a>,
}

impl<'a, I: Instructions, const ONE_WORD: bool> Vectors<'a, I, ONE_WORD> {
    #[inline(always)]
    fn new(instructions: I, slots: &'a mut Slots<'_>) -> Self {
        let slots = Slots {
            words: if ONE_WORD {
                &slots.words[..1]
            } else {
                slots.words
            },
            demands: slots.demands,
            loads: slots.loads,
            stride: slots.stride,
        };
        Self {
            instructions,
            slots,
        }
    }

    #[inline(always)]
    fn demand_row<'j>(&self, job: &'j Job) -> &'j [u32]
    where
        'a: 'j,
    {
        match ONE_WORD {
            true => core::slice::from_ref(&job.first_word),
            false => self.slots.demand_row(job.activity),
        }
    }
}

impl<I: Instructions, const ONE_WORD: bool> Timeline for Vectors<'_, I, ONE_WORD> {
    #[inline(always)]
    fn find(&self, job: Job, earliest: Time) -> Time {
        let Some(shifts) = RUN_SHIFTS.get(job.duration as usize) else {
            return self.slots.find(job, earliest);
        };
        let demands = self.demand_row(&job);
        let words = &self.slots.words[..demands.len()];
        let mut base = earliest as usize & !(BLOCK - 1);
        let mut free = u64::MAX << (earliest as usize % BLOCK);
        loop {
            for (plane, (word, demand)) in words.iter().zip(demands).enumerate() {
                let loads = &self.slots.loads[plane * self.slots.stride + base..][..SPAN];
                if let Some(loads) = loads.first_chunk() {
                    free &= self
                        .instructions
                        .free_ticks(loads, demand + word.bias, word.guards);
                }
            }
            for shift in shifts {
                free &= free.wrapping_shr((*shift).into());
            }
            if free != 0 {
                return base as Time + free.trailing_zeros();
            }
            // A run that begins in the last block may go on past the span.
            (base, free) = (base + SPAN - BLOCK, u64::MAX);
        }
    }

    #[inline(always)]
    fn book(&mut self, job: Job, start: Time) {
        if job.duration as usize > BLOCK {
            return self.slots.book(job, start);
        }
        let base = start as usize & !(BLOCK - 1);
        for (plane, &demand) in self.demand_row(&job).iter().enumerate() {
            let loads = &mut self.slots.loads[plane * self.slots.stride + base..][..2 * BLOCK];
            if let Some(loads) = loads.first_chunk_mut() {
                self.instructions
                    .add(loads, demand, start % BLOCK as Time, job.duration);
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, scheme: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.instructions.enable(
            #[inline(always)]
            || scheme(self),
        )
    }
}

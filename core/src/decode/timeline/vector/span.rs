//! The test of 64 ticks at once, and the instructions that it needs.

use crate::model::Time;

/// Ticks in an aligned block, and the longest duration that the vector path takes.
pub(super) const BLOCK: usize = 16;
/// Ticks in one test.
pub(super) const SPAN: usize = 64;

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
pub(super) trait Instructions: Copy {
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

/// The first start from `earliest` on of `duration` free ticks, which is at most [`BLOCK`].
///
/// `free_ticks` tests the span that begins at a multiple of that. `maybe_free` may err toward
/// free, and serves to get past long stretches without room.
#[inline(always)]
pub(super) fn first_run(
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
pub(super) fn blocks(loads: &[u32], base: usize) -> &[u32; SPAN] {
    &loads[base..base + SPAN].as_chunks().0[0]
}

//! The test of 64 ticks at once, and the instructions that it needs.

use super::runs::{LONGEST_RUN, RunShifts};
use crate::decode::timeline::Slots;
use crate::decode::window::{Admitted, Window};
use crate::model::{Problem, Time};

/// Ticks in an aligned block, and the longest duration that the vector path takes.
pub(in crate::decode) const BLOCK: usize = LONGEST_RUN;
/// Ticks in one test.
pub(in crate::decode) const SPAN: usize = 64;

/// A set of vector instructions. Holding a value proves that the processor has them.
pub(in crate::decode) trait Instructions: Copy {
    /// Sets the bit of each load to which `probe` can be added without touching `guards`.
    fn fitting(self, loads: &[u32; 2 * BLOCK], probe: u32, guards: u32) -> u32;

    /// The same for a whole span.
    #[inline(always)]
    fn free_ticks(self, loads: &[u32; SPAN], probe: u32, guards: u32) -> u64 {
        let halves = loads.as_chunks().0;
        u64::from(self.fitting(&halves[0], probe, guards))
            | u64::from(self.fitting(&halves[1], probe, guards)) << 32
    }

    /// Adds `demand` to the loads `offset..offset + duration`, of at most two blocks.
    fn add<const TICKS: usize>(
        self,
        loads: &mut [u32; TICKS],
        demand: u32,
        offset: u32,
        duration: u32,
    );

    /// Adds `demand` to the first `duration` loads of a block.
    #[inline(always)]
    fn add_to_first(self, loads: &mut [u32; BLOCK], demand: u32, duration: Time) {
        self.add(loads, demand, 0, duration);
    }

    /// Adds `demand` from `start` on, for at most [`BLOCK`] ticks. It keeps to aligned blocks.
    #[inline(always)]
    fn book(self, loads: &mut [u32], demand: u32, start: Time, duration: Time) {
        let base = start as usize & !(BLOCK - 1);
        let loads = &mut loads[base..base + 2 * BLOCK].as_chunks_mut().0[0];
        self.add::<{ 2 * BLOCK }>(loads, demand, start % BLOCK as Time, duration);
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
    let runs = |free| RunShifts::of(duration).runs(free);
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

/// [`Timeline::admit`](crate::decode::timeline::Timeline::admit), with a whole window in each test.
#[inline(always)]
pub(super) fn admit<T>(
    instructions: impl Instructions,
    timeline: &mut T,
    window: Window<'_>,
    load: u32,
    mut claim: impl FnMut(&mut T, usize) -> bool,
) -> Admitted {
    let mut closed = *window.gates;
    for gate in &mut closed {
        *gate = gate.saturating_sub(window.now);
    }
    let open = instructions.fitting(&closed, 0, u32::MAX);
    let mut left = open;
    let mut admitted = Admitted {
        places: 0,
        load,
        has_refused: false,
    };
    // The load that each activity would make stays in vector registers.
    let mut loads = *window.demands;
    loads
        .iter_mut()
        .for_each(|own| *own = own.wrapping_add(load).wrapping_add(window.word.bias));
    loop {
        left &= instructions.fitting(&loads, 0, window.word.guards);
        let place = left.trailing_zeros() as usize;
        let Some(demand) = window.demands.get(place) else {
            return Admitted {
                has_refused: admitted.places != open,
                ..admitted
            };
        };
        left &= left - 1;
        if claim(timeline, place) {
            admitted.places |= 1 << place;
            admitted.load += demand;
            loads
                .iter_mut()
                .for_each(|load| *load = load.wrapping_add(*demand));
        }
    }
}

#[inline(always)]
pub(in crate::decode) fn blocks(loads: &[u32], base: usize) -> &[u32; SPAN] {
    &loads[base..base + SPAN].as_chunks().0[0]
}

/// One block more than the slots, so that they can be aligned.
pub(in crate::decode) fn words_needed(problem: &Problem<'_>) -> u64 {
    Slots::words_needed(problem, SPAN as u64) + BLOCK as u64
}

/// The solver may have moved since the last pass, but the timeline is all zero wherever it is.
pub(super) fn aligned<'a>(problem: &Problem<'a>, timeline: &'a mut [u32]) -> Slots<'a> {
    let misalignment = timeline.as_ptr().addr().wrapping_neg() / size_of::<u32>() % BLOCK;
    Slots::new(problem, &mut timeline[misalignment..], SPAN as u64)
}

//! The vector search for resources in one word.
//!
//! The way from a booking through memory and the vector unit to the next start is long, and a
//! pass would spend most of its time waiting on it. So `place` leaves each booking pending for one
//! turn. The next search tests its ticks twice, with and without the pending demand, neither of
//! which has to wait for the pending start; that start then only picks between the two by bits.

use core::hint::select_unpredictable;

use super::span::{BLOCK, Instructions, SPAN, admit, blocks, first_run};
use crate::Time;
use crate::decode::need::Need;
use crate::decode::timeline::{Timeline, plane};
use crate::decode::window::{Admitted, Window};
use crate::model::Word;

#[derive(Clone, Copy, Default)]
struct Booking {
    start: Time,
    duration: Time,
    demand: u32,
}

impl Booking {
    /// Its ticks, as bits of the span that begins at `base`.
    #[inline(always)]
    fn ticks(&self, base: usize) -> u64 {
        let (ones, offset) = (
            (1u64 << self.duration) - 1,
            self.start.wrapping_sub(base as Time),
        );
        let hanging_in = ones >> offset.wrapping_neg().min(SPAN as Time - 1);
        select_unpredictable(offset < SPAN as Time, ones.wrapping_shl(offset), hanging_in)
    }
}

/// Within one [`enter`](Timeline::enter), a scheme uses either `place` or `find` and `book`.
pub(super) struct Narrow<'a, I> {
    instructions: I,
    word: Word,
    loads: &'a mut [u32],
    pending: Booking,
}

impl<'a, I: Instructions> Narrow<'a, I> {
    #[inline(always)]
    pub fn new(instructions: I, word: Word, loads: &'a mut [u32]) -> Self {
        Self {
            instructions,
            word,
            loads,
            pending: Booking::default(),
        }
    }

    #[inline(always)]
    fn free_ticks(&self, base: usize, demand: u32) -> u64 {
        let probe = demand.wrapping_add(self.word.bias);
        self.instructions
            .free_ticks(blocks(self.loads, base), probe, self.word.guards)
    }

    /// Writes the pending booking, and leaves `next` pending.
    #[inline(always)]
    fn defer(&mut self, next: Booking) {
        let Booking {
            start,
            duration,
            demand,
        } = core::mem::replace(&mut self.pending, next);
        self.instructions.book(self.loads, demand, start, duration);
    }
}

impl<I: Instructions> Timeline for Narrow<'_, I> {
    const IS_FAST: bool = true;

    #[inline(always)]
    fn find(&self, need: Need, earliest: Time) -> Time {
        if need.duration as usize > BLOCK {
            core::hint::cold_path();
            return plane::find_long(
                self.loads,
                self.word,
                need.first_word,
                earliest,
                need.duration,
            );
        }
        first_run(
            earliest,
            need.duration,
            #[inline(always)]
            |base| self.free_ticks(base, need.first_word),
            #[inline(always)]
            |_| u64::MAX,
        )
    }

    #[inline(always)]
    fn book(&mut self, need: Need, start: Time) {
        if need.duration as usize > BLOCK {
            core::hint::cold_path();
            return plane::book_long(
                &mut self.loads[start as usize..],
                need.first_word,
                need.duration,
            );
        }
        self.instructions
            .book(self.loads, need.first_word, start, need.duration);
    }

    #[inline(always)]
    fn place(&mut self, need: Need, earliest: Time) -> Time {
        let (duration, demand) = (need.duration, need.first_word);
        if duration as usize > BLOCK {
            core::hint::cold_path();
            self.defer(Booking::default());
            return plane::place_long(self.loads, self.word, demand, earliest, duration);
        }
        let start = first_run(
            earliest,
            duration,
            #[inline(always)]
            |base| {
                // Outside its own ticks the pending demand may spill over a lane, to no effect.
                let beside_pending =
                    self.free_ticks(base, demand.wrapping_add(self.pending.demand));
                self.free_ticks(base, demand) & (beside_pending | !self.pending.ticks(base))
            },
            #[inline(always)]
            |base| self.free_ticks(base, demand),
        );
        self.defer(Booking {
            start,
            duration,
            demand,
        });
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
                let mut own = Self::new(
                    self.instructions,
                    self.word,
                    core::mem::take(&mut self.loads),
                );
                let result = scheme(&mut own);
                own.defer(Booking::default());
                self.loads = own.loads;
                result
            },
        )
    }
}

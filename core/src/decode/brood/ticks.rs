//! The timeline of one sibling, with one word for each tick.
//!
//! The other passes fill its waits. So it makes its bookings at once and minds no alignment, which takes
//! the fewest instructions.

use core::hint::select_unpredictable;

use super::card::Card;
use super::track::Track;
use crate::decode::timeline::plane;
use crate::decode::timeline::vector::{BLOCK, Instructions, SPAN, blocks};
use crate::model::{Time, Word};

/// How far past the recent starts a crowded timeline is searched at first.
const LEAD: usize = 16;

/// See [`Kind`](super::kind::Kind) for `SIMPLE` and `CROWDED`.
pub(super) struct Ticks<'a, I, const SIMPLE: bool, const CROWDED: bool> {
    instructions: I,
    word: Word,
    loads: &'a mut [u32],
    /// The starts of the last bookings, the newest first.
    recent: [Time; 3],
}

impl<'a, I: Instructions, const SIMPLE: bool, const CROWDED: bool> Ticks<'a, I, SIMPLE, CROWDED> {
    #[inline(always)]
    pub fn new(instructions: I, word: Word, loads: &'a mut [u32]) -> Self {
        Self {
            instructions,
            word,
            loads,
            recent: [0; 3],
        }
    }

    /// Tests all spans from the recent starts back to `earliest`. Returns the first that has room, or else the
    /// last, with its [`starts`](Self::starts).
    ///
    /// An order is nearly sorted by start, so few activities find room sooner. And the processor need not wait
    /// for any test, or for the newest start, to know where this loop ends.
    #[inline(always)]
    fn look_back(&self, card: &Card, earliest: usize) -> (usize, u64) {
        let front = select_unpredictable(card.duration == 0, 0, self.recent[1].max(self.recent[2]));
        let mut base = (front as usize + LEAD).saturating_sub(SPAN).max(earliest);
        let mut first = (base, 0);
        loop {
            let starts = self.starts(card, base);
            first = select_unpredictable(starts != 0, (base, starts), first);
            if base == earliest {
                return first;
            }
            base = (base + card.duration as usize)
                .saturating_sub(SPAN)
                .max(earliest);
        }
    }

    /// A bit for each tick of the span from `base` on at which the activity can start and end within it.
    #[inline(always)]
    fn starts(&self, card: &Card, base: usize) -> u64 {
        let loads = blocks(self.loads, base);
        card.shifts.runs(
            self.instructions
                .free_ticks(loads, card.probe, self.word.guards),
        )
    }
}

impl<I: Instructions, const SIMPLE: bool, const CROWDED: bool> Track
    for Ticks<'_, I, SIMPLE, CROWDED>
{
    #[inline(always)]
    fn find(&mut self, card: &Card, earliest: Time) -> Time {
        if !SIMPLE && card.duration as usize > BLOCK {
            return plane::find_long(self.loads, self.word, card.demand, earliest, card.duration);
        }
        let (mut base, mut starts) = match CROWDED {
            true => self.look_back(card, earliest as usize),
            false => (earliest as usize, self.starts(card, earliest as usize)),
        };
        if starts == 0 {
            core::hint::cold_path();
            // Hiding that this is the same card keeps the loop's preparations out of the usual way.
            let card = core::hint::black_box(card);
            while starts == 0 {
                // A run that begins in the last ticks may go on past the span.
                base += SPAN - BLOCK;
                starts = self.starts(card, base);
            }
        }
        base as Time + starts.trailing_zeros()
    }

    #[inline(always)]
    fn book(&mut self, card: &Card, start: Time) {
        self.recent = [start, self.recent[0], self.recent[1]];
        let start = start as usize;
        if !SIMPLE && card.duration as usize > BLOCK {
            return plane::book_long(&mut self.loads[start..], card.demand, card.duration);
        }
        let loads = &mut self.loads[start..start + BLOCK].as_chunks_mut().0[0];
        self.instructions
            .add_to_first(loads, card.demand, card.duration);
    }
}

//! How a brood divides the timeline's memory.

use super::card::Card;
use super::kind::Kind;
use crate::decode::timeline::vector::{words_for_steps, words_needed};
use crate::decode::{BROOD, Decoder};
use crate::model::{Problem, Time};

/// The words in a card.
const CARD: usize = size_of::<Card>() / size_of::<u32>();

pub(super) struct Memory<'a> {
    /// Timelines of ticks are all zero between two broods. A pass that runs by itself uses the first.
    pub timelines: [&'a mut [u32]; BROOD],
    /// It is zero until the kind and the cards are written. The exact search borrows a front part of the timeline
    /// and leaves zeros there, so it cannot wipe out a card without this word.
    pub is_prepared: &'a mut u32,
    pub kind: &'a mut Kind,
    /// The cards of the forward direction, and then those of the backward one.
    pub cards: &'a mut [Card],
    pub results: Results<'a>,
}

pub(super) struct Results<'a> {
    pub finishes: [&'a mut [Time]; BROOD],
    /// For each position, the least makespan that each pass can have after that placement.
    pub makespans: &'a mut [[Time; BROOD]],
}

impl<'a> Memory<'a> {
    /// There is none if the problem does not suit a brood, or the words are too few.
    #[inline(always)]
    pub fn new(decoder: Decoder, problem: &Problem<'_>, mut words: &'a mut [u32]) -> Option<Self> {
        let (spacing, len) = (
            spacing(decoder, problem, words.len())?,
            problem.activities.len(),
        );
        let mut take = |count: usize| words.split_off_mut(..count).unwrap_or_default();
        Some(Self {
            timelines: [take(spacing), take(spacing), take(spacing), take(spacing)],
            is_prepared: &mut take(1)[0],
            kind: bytemuck::cast_mut(&mut take(1)[0]),
            cards: bytemuck::cast_slice_mut(take(2 * CARD * len)),
            results: Results {
                finishes: [take(len), take(len), take(len), take(len)],
                makespans: take(BROOD * len).as_chunks_mut().0,
            },
        })
    }
}

/// The words from one timeline to the next, if there is room for a brood.
///
/// A processor takes addresses that differ by a multiple of 4 KiB for the same at first sight, and waits.
/// So the timelines lie an odd number of KiB apart.
#[inline(always)]
fn spacing(decoder: Decoder, problem: &Problem<'_>, timeline_words: usize) -> Option<usize> {
    const KIB: u64 = 1024 / size_of::<u32>() as u64;
    let words = match decoder {
        Decoder::Avx2 | Decoder::Avx512 => words_needed(problem),
        Decoder::Breakpoints => words_for_steps(problem)? as u64,
        Decoder::Packed | Decoder::Fastest => return None,
    };
    let spacing = (words.div_ceil(KIB) | 1) * KIB;
    let tables = 2 + 2 * (CARD + BROOD) * problem.activities.len();
    let needed = BROOD as u64 * spacing + tables as u64;
    (problem.words.len() == 1 && needed <= timeline_words as u64).then_some(spacing as usize)
}

/// The words that have to be zero before a problem's first brood. There are none if it has no broods.
pub fn words_to_clear(decoder: Decoder, problem: &Problem<'_>, timeline_words: usize) -> usize {
    spacing(decoder, problem, timeline_words).map_or(0, |spacing| BROOD * spacing + 1)
}

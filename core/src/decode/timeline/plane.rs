//! One packed word of loads for each tick, and the scalar search through it.
//!
//! A window is tested from its end backward, because a clash moves the start past the clashing
//! tick. Each short duration has functions of its own. Unrolled, and with few enough values for
//! the seven registers of a Cortex-M0+, they take five cycles a tick where a loop takes twelve.

use super::Timeline;
use crate::Time;
use crate::decode::need::Need;
use crate::decode::window::{Admitted, Window};
use crate::model::Word;

/// The usual case of [`Slots`](super::Slots), with all resources in one word.
pub(super) struct Plane<'a> {
    pub word: &'a Word,
    pub loads: &'a mut [u32],
}

impl Timeline for Plane<'_> {
    const IS_FAST: bool = true;

    #[inline(always)]
    fn find(&self, need: Need, earliest: Time) -> Time {
        find(
            self.loads,
            self.word,
            need.first_word,
            earliest,
            need.duration,
        )
    }

    #[inline(always)]
    fn book(&mut self, need: Need, start: Time) {
        book(self.loads, need.first_word, start, need.duration);
    }

    #[inline(always)]
    fn place(&mut self, need: Need, earliest: Time) -> Time {
        let (demand, duration, len) = (need.first_word, need.duration, self.loads.len());
        match UNROLLED.get(duration as usize) {
            Some(unrolled) => {
                (len - (unrolled.place)(&mut self.loads[earliest as usize..], demand, self.word))
                    as Time
            }
            None => place_long(self.loads, *self.word, demand, earliest, duration),
        }
    }

    #[inline(always)]
    fn admit_all(&mut self, window: Window<'_>, load: u32) -> Admitted {
        window.admit_all_that_fit(load)
    }
}

#[inline(always)]
pub(super) fn find(
    loads: &[u32],
    word: &Word,
    demand: u32,
    earliest: Time,
    duration: Time,
) -> Time {
    match UNROLLED.get(duration as usize) {
        Some(unrolled) => {
            (loads.len() - (unrolled.find)(&loads[earliest as usize..], demand, word)) as Time
        }
        None => find_long(loads, *word, demand, earliest, duration),
    }
}

#[inline(always)]
pub(super) fn book(loads: &mut [u32], demand: u32, start: Time, duration: Time) {
    let loads = &mut loads[start as usize..];
    match UNROLLED.get(duration as usize) {
        Some(unrolled) => (unrolled.book)(loads, demand),
        None => book_long(loads, demand, duration),
    }
}

/// The functions for one duration. They get the loads from the earliest start on, and return how
/// many are left from the start that fits.
/// The alignment makes its size a power of two, so that a shift finds one in the table.
#[repr(align(16))]
struct Unrolled {
    find: fn(&[u32], u32, &Word) -> usize,
    book: fn(&mut [u32], u32),
    place: fn(&mut [u32], u32, &Word) -> usize,
}

macro_rules! unrolled {
    ($($duration:literal)*) => {
        [$(Unrolled {
            find: find_short::<$duration>,
            book: book_short::<$duration>,
            place: place_short::<$duration>,
        }),*]
    };
}

/// Longer ones would gain little, and all of this should stay in a 16 KiB flash cache.
static UNROLLED: [Unrolled; 13] = unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12);

#[inline(always)]
fn last_clash<const DURATION: usize>(
    window: &[u32; DURATION],
    demand: u32,
    word: Word,
) -> Option<usize> {
    (0..DURATION)
        .rev()
        .find(|&tick| word.clashes(window[tick], demand))
}

fn find_short<const DURATION: usize>(mut loads: &[u32], demand: u32, &word: &Word) -> usize {
    while let Some(tick) = loads
        .first_chunk::<DURATION>()
        .and_then(|window| last_clash(window, demand, word))
    {
        loads = &loads[tick + 1..];
    }
    loads.len()
}

#[inline(always)]
fn book_short<const DURATION: usize>(loads: &mut [u32], demand: u32) {
    if let Some(window) = loads.first_chunk_mut::<DURATION>() {
        window.iter_mut().for_each(|load| *load += demand);
    }
}

fn place_short<const DURATION: usize>(mut loads: &mut [u32], demand: u32, &word: &Word) -> usize {
    while let Some(tick) = loads
        .first_chunk::<DURATION>()
        .and_then(|window| last_clash(window, demand, word))
    {
        loads = &mut loads[tick + 1..];
    }
    if let Some(window) = loads.first_chunk_mut::<DURATION>() {
        // Otherwise the compiler saves each load that it tests on the stack, in case the window fits.
        let window = if DURATION > 3 {
            core::hint::black_box(window)
        } else {
            window
        };
        window.iter_mut().for_each(|load| *load += demand);
    }
    loads.len()
}

/// After a clash, the ticks between it and the old end are known to be free.
#[inline(never)]
pub fn find_long(loads: &[u32], word: Word, demand: u32, earliest: Time, duration: Time) -> Time {
    let (mut start, mut untested) = (earliest as usize, earliest as usize);
    loop {
        let end = start + duration as usize;
        match loads[untested..end]
            .iter()
            .rposition(|&load| word.clashes(load, demand))
        {
            Some(clash) => (start, untested) = (untested + clash + 1, end),
            None => return start as Time,
        }
    }
}

#[inline(never)]
pub fn book_long(loads: &mut [u32], demand: u32, duration: Time) {
    for load in &mut loads[..duration as usize] {
        *load += demand;
    }
}

#[inline(never)]
pub(super) fn place_long(
    loads: &mut [u32],
    word: Word,
    demand: u32,
    earliest: Time,
    duration: Time,
) -> Time {
    let start = find_long(loads, word, demand, earliest, duration);
    book_long(&mut loads[start as usize..], demand, duration);
    start
}

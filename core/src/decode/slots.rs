//! Timelines with one row of packed loads for each tick.
//!
//! A window is tested from its end backward, because a clash moves the start past the clashing
//! tick. The ticks between the clash and the old end are then known to be free.

use super::{Timeline, book};
use crate::model::{Word, rows_clash};
use crate::{Problem, Time};

/// No activity starts after the horizon, even in a pass that is about to be abandoned.
pub(super) fn words_needed(problem: &Problem<'_>) -> u64 {
    let ticks = u64::from(problem.facts.horizon) + u64::from(problem.facts.longest_duration);
    ticks * problem.words.len() as u64
}

/// All resources in one word.
pub(super) struct NarrowSlots<'a> {
    word: Word,
    loads: &'a mut [u32],
}

impl<'a> NarrowSlots<'a> {
    pub fn new(word: Word, loads: &'a mut [u32]) -> Self {
        Self { word, loads }
    }
}

impl Timeline for NarrowSlots<'_> {
    #[inline(always)]
    fn place(
        &mut self,
        problem: &Problem<'_>,
        activity: usize,
        earliest: Time,
        duration: Time,
    ) -> Time {
        let demand = problem.demands[activity];
        let (mut start, duration) = (earliest as usize, duration as usize);
        let mut untested = start;
        loop {
            let end = start + duration;
            let mut window = self.loads[untested..end].iter();
            match window.rposition(|&load| self.word.clashes(load, demand)) {
                Some(clash) => (start, untested) = (untested + clash + 1, end),
                None => break,
            }
        }
        for load in &mut self.loads[start..start + duration] {
            *load += demand;
        }
        start as Time
    }

    fn rows(&mut self, from: Time, until: Time) -> &mut [u32] {
        &mut self.loads[from as usize..until as usize]
    }

    fn clear(&mut self, until: Time) {
        self.rows(0, until).fill(0);
    }
}

/// Resources in several words.
pub(super) struct WideSlots<'a> {
    words: &'a [Word],
    loads: &'a mut [u32],
}

impl<'a> WideSlots<'a> {
    pub fn new(words: &'a [Word], loads: &'a mut [u32]) -> Self {
        Self { words, loads }
    }
}

impl Timeline for WideSlots<'_> {
    fn place(
        &mut self,
        problem: &Problem<'_>,
        activity: usize,
        earliest: Time,
        duration: Time,
    ) -> Time {
        let demand = problem.demand_row(activity);
        let (mut start, mut untested) = (earliest, earliest);
        let clashes = |&tick: &Time| {
            let load = &self.loads[tick as usize * self.words.len()..];
            rows_clash(self.words, load, demand)
        };
        while let Some(clash) = (untested..start + duration).rfind(clashes) {
            (start, untested) = (clash + 1, start + duration);
        }
        book(self.rows(start, start + duration), demand);
        start
    }

    fn rows(&mut self, from: Time, until: Time) -> &mut [u32] {
        &mut self.loads[from as usize * self.words.len()..until as usize * self.words.len()]
    }

    fn clear(&mut self, until: Time) {
        self.rows(0, until).fill(0);
    }
}

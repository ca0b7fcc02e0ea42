//! The timeline with a slot for each tick: one plane of loads for each packed word.

use super::{Timeline, reserve};
use crate::decode::{Outcome, Pass, scheme};
use crate::model::Word;
use crate::{Problem, Time};

pub(in crate::decode) struct Slots<'a> {
    pub(super) words: &'a [Word],
    pub(super) demands: &'a [u32],
    pub(super) loads: &'a mut [u32],
    /// The length of a plane.
    pub(super) stride: usize,
}

impl<'a> Slots<'a> {
    /// No activity starts after the horizon, even in a pass that is about to be abandoned. With a
    /// `margin`, a plane goes on for at least that many slots, to a multiple of that power of two.
    fn stride(problem: &Problem<'_>, margin: u64) -> u64 {
        let ticks = u64::from(problem.facts.horizon) + u64::from(problem.facts.longest_duration);
        (ticks + 2 * margin) & !margin.saturating_sub(1)
    }

    pub fn words_needed(problem: &Problem<'_>, margin: u64) -> u64 {
        Self::stride(problem, margin) * problem.words.len() as u64
    }

    /// `loads` must be all zero.
    pub fn new(problem: &Problem<'a>, loads: &'a mut [u32], margin: u64) -> Self {
        Self {
            words: problem.words,
            demands: problem.demands,
            loads,
            stride: Self::stride(problem, margin) as usize,
        }
    }

    pub fn run(self, pass: &mut Pass<'_, '_>, times: &mut [Time]) -> Outcome {
        self.lend(pass, |slots, pass| match *slots.words {
            [word] => {
                let (demands, loads) = (slots.demands, &mut *slots.loads);
                scheme::run(
                    &mut Plane {
                        word,
                        demands,
                        loads,
                    },
                    pass,
                    times,
                )
            }
            _ => scheme::run(slots, pass, times),
        })
    }

    /// Books the reservations, lets `decode` run the pass, and clears just what was used.
    #[inline(always)]
    pub(super) fn lend<'p, 'b>(
        mut self,
        pass: &mut Pass<'p, 'b>,
        decode: impl FnOnce(&mut Self, &mut Pass<'p, 'b>) -> Outcome,
    ) -> Outcome {
        let reserved = reserve(pass, &mut |word, from, until, change| {
            for load in &mut self.loads[word * self.stride..][from as usize..until as usize] {
                *load = change(*load);
            }
        });
        let outcome = decode(&mut self, pass);
        let used = self.stride.min(outcome.makespan.max(reserved) as usize);
        for word in 0..self.words.len() {
            self.loads[word * self.stride..][..used].fill(0);
        }
        outcome
    }

    #[inline(always)]
    pub(super) fn demand_row(&self, activity: usize) -> &'a [u32] {
        &self.demands[activity * self.words.len()..][..self.words.len()]
    }
}

impl Timeline for Slots<'_> {
    /// The planes take turns at pushing the start, until all have let it stand.
    fn find(&self, activity: usize, earliest: Time, duration: Time) -> Time {
        let demands = self.demand_row(activity);
        let (mut start, mut agreed) = (earliest, 0);
        let mut turns = self.words.iter().zip(demands).enumerate().cycle();
        while let Some((index, (word, &demand))) = turns.next().filter(|_| agreed < demands.len()) {
            let fit = match demand {
                0 => start,
                _ => first_fit(
                    &self.loads[index * self.stride..],
                    word,
                    demand,
                    start,
                    duration,
                ),
            };
            agreed = if fit == start { agreed + 1 } else { 1 };
            start = fit;
        }
        start
    }

    fn book(&mut self, activity: usize, start: Time, duration: Time) {
        for (index, &demand) in self.demand_row(activity).iter().enumerate() {
            add(
                &mut self.loads[index * self.stride..],
                demand,
                start,
                duration,
            );
        }
    }
}

/// The usual case of [`Slots`], with all resources in one word.
struct Plane<'a> {
    word: Word,
    demands: &'a [u32],
    loads: &'a mut [u32],
}

impl Timeline for Plane<'_> {
    #[inline(always)]
    fn find(&self, activity: usize, earliest: Time, duration: Time) -> Time {
        first_fit(
            self.loads,
            &self.word,
            self.demands[activity],
            earliest,
            duration,
        )
    }

    #[inline(always)]
    fn book(&mut self, activity: usize, start: Time, duration: Time) {
        add(self.loads, self.demands[activity], start, duration);
    }
}

/// Tests a window from its end backward, because a clash moves the start past the clashing tick.
/// The ticks between the clash and the old end are then known to be free.
#[inline(always)]
fn first_fit(loads: &[u32], word: &Word, demand: u32, earliest: Time, duration: Time) -> Time {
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

#[inline(always)]
fn add(loads: &mut [u32], demand: u32, start: Time, duration: Time) {
    for load in &mut loads[start as usize..][..duration as usize] {
        *load += demand;
    }
}

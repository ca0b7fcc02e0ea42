//! The timeline with a slot for each tick: one plane of loads for each packed word.

use super::plane::{self, Plane};
use super::reservations::reserve;
use super::{Scheme, Timeline};
use crate::decode::need::Need;
use crate::decode::{Pass, Reached};
use crate::model::Word;
use crate::{Problem, Time};

pub(in crate::decode) struct Slots<'a> {
    pub(super) words: &'a [Word],
    pub(super) demands: &'a [u32],
    pub loads: &'a mut [u32],
    /// The length of a plane.
    pub stride: usize,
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

    pub fn run(self, pass: &mut Pass<'_, '_>, scheme: impl Scheme) -> Reached {
        self.lend(pass, |slots, pass| match slots.words {
            [word] => scheme.run(
                &mut Plane {
                    word,
                    loads: slots.loads,
                },
                pass,
            ),
            _ => scheme.run(slots, pass),
        })
    }

    /// Books the reservations, lets `decode` run the pass, and clears just what was used.
    #[inline(always)]
    pub(super) fn lend<'p, 'b>(
        mut self,
        pass: &mut Pass<'p, 'b>,
        decode: impl FnOnce(&mut Self, &mut Pass<'p, 'b>) -> Reached,
    ) -> Reached {
        let reserved = self.reserve(pass);
        let reached = decode(&mut self, pass);
        self.clear(reached.makespan.max(reserved));
        reached
    }

    /// Books the reservations, and returns the time at which the last one ends.
    #[inline(always)]
    pub fn reserve(&mut self, pass: &Pass<'_, '_>) -> Time {
        match pass.problem.has_reservations() {
            true => self.book_reservations(pass),
            false => 0,
        }
    }

    #[inline(always)]
    pub fn clear(&mut self, until: Time) {
        for word in 0..self.words.len() {
            self.loads[word * self.stride..][..self.stride.min(until as usize)].fill(0);
        }
    }

    #[inline(never)]
    fn book_reservations(&mut self, pass: &Pass<'_, '_>) -> Time {
        reserve(pass, |span, change| {
            let plane = &mut self.loads[change.word() * self.stride..];
            change.apply(plane[span.start as usize..span.end as usize].iter_mut());
        })
    }

    #[inline(always)]
    pub(super) fn demand_row(&self, activity: usize) -> &'a [u32] {
        &self.demands[activity * self.words.len()..][..self.words.len()]
    }
}

impl Timeline for Slots<'_> {
    /// The planes take turns at pushing the start, until all have let it stand.
    fn find(&self, need: Need, earliest: Time) -> Time {
        let demands = self.demand_row(need.row);
        let (mut start, mut agreed) = (earliest, 0);
        let mut turns = self.words.iter().zip(demands).enumerate().cycle();
        while let Some((index, (word, &demand))) = turns.next().filter(|_| agreed < demands.len()) {
            let fit = match demand {
                0 => start,
                _ => plane::find(
                    &self.loads[index * self.stride..],
                    word,
                    demand,
                    start,
                    need.duration,
                ),
            };
            agreed = if fit == start { agreed + 1 } else { 1 };
            start = fit;
        }
        start
    }

    fn book(&mut self, need: Need, start: Time) {
        for (index, &demand) in self.demand_row(need.row).iter().enumerate() {
            plane::book(
                &mut self.loads[index * self.stride..],
                demand,
                start,
                need.duration,
            );
        }
    }
}

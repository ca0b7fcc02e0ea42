//! Timelines: the load on the resources over time, in packed words.

mod breakpoints;
mod plane;
mod slots;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub(super) mod vector;

pub(super) use breakpoints::Breakpoints;
pub(crate) use breakpoints::words_needed as breakpoint_words;
pub(super) use slots::Slots;

use super::Pass;
use crate::{Activity, Time};

/// Without vector instructions, no problem is ever given to them.
#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
pub(super) mod vector {
    use crate::decode::{Outcome, Pass};
    use crate::{Decoder, Problem, Time};

    pub fn suits(_: Decoder, _: &Problem<'_>, _: usize) -> bool {
        false
    }

    pub fn words_needed(_: &Problem<'_>) -> u64 {
        0
    }

    pub fn run(_: Decoder, _: &mut Pass<'_, '_>, _: &mut [u32], _: &mut [Time]) -> Outcome {
        Outcome::default()
    }
}

/// What a timeline needs to know of an activity.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub activity: usize,
    pub duration: Time,
    /// The first word of its demands, which is usually the only one.
    pub first_word: u32,
}

impl Job {
    #[inline(always)]
    pub fn new(index: usize, activity: &Activity) -> Self {
        Self {
            activity: index,
            duration: activity.duration,
            first_word: activity.first_word,
        }
    }
}

pub(super) trait Timeline {
    /// The first start from `earliest` on at which the job fits.
    fn find(&self, job: Job, earliest: Time) -> Time;

    /// Adds the job's demands from `start` on, where it must fit.
    fn book(&mut self, job: Job, start: Time);

    #[inline(always)]
    fn place(&mut self, job: Job, earliest: Time) -> Time {
        let start = self.find(job, earliest);
        self.book(job, start);
        start
    }

    /// Gives a scheme's loop a function of its own, compiled for this timeline's instructions.
    #[inline(never)]
    fn enter<T>(&mut self, scheme: impl FnOnce(&mut Self) -> T) -> T {
        scheme(self)
    }
}

/// Changes one packed word of each load in a span: `(word, from, until, change)`.
type Update<'a> = &'a mut dyn FnMut(usize, Time, Time, &dyn Fn(u32) -> u32);

/// Books outages and fixed activities, and returns the time at which the last one ends.
fn reserve(pass: &Pass<'_, '_>, update: Update<'_>) -> Time {
    let (problem, mut end) = (pass.problem, 0);
    for outage in problem.outages {
        let (from, until) = pass.span(outage.from, outage.until);
        let lane = problem.lanes[outage.resource.index()];
        update(lane.word(), from, until, &|load| {
            lane.with_outage(load, outage.units)
        });
        end = end.max(until);
    }
    if problem.facts.has_fixed_starts {
        for (index, activity) in problem.activities.iter().enumerate() {
            if let Some(start) = activity.fixed_start() {
                let (from, until) = pass.span(start, start + activity.duration);
                for (word, demand) in problem.demand_row(index).iter().enumerate() {
                    update(word, from, until, &|load| load + demand);
                }
                end = end.max(until);
            }
        }
    }
    end
}

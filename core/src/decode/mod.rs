//! The serial schedule generation scheme: an order in, times out.
//!
//! A pass places each activity in turn at the earliest time that its links and its resources
//! allow. A backward pass does the same in mirrored time. All timelines give the same times.

mod breakpoints;
mod serial;
mod slots;

use breakpoints::Breakpoints;
pub(crate) use breakpoints::words_needed as breakpoint_words;
use slots::{NarrowSlots, WideSlots};

use crate::{Problem, Time};

/// A way to find where an activity fits. All give the same results; they differ in speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Decoder {
    /// The fastest that suits the problem and the processor.
    #[default]
    Fastest,
    /// One row of packed words for each tick.
    Packed,
    /// One row of packed words for each change in load. It suits every problem.
    Breakpoints,
}

/// Above this many ticks for each activity, breakpoints beat slots.
const TICKS_PER_ACTIVITY: u32 = 24;

impl Decoder {
    /// This decoder if it can take the problem, or else the fastest that can.
    pub(crate) fn resolve(self, problem: &Problem<'_>, timeline_words: usize) -> Self {
        let short = problem.facts.horizon <= TICKS_PER_ACTIVITY * problem.activities.len() as u32;
        let slots_fit = slots::words_needed(problem) <= timeline_words as u64;
        match self {
            Self::Breakpoints => self,
            Self::Packed if slots_fit => self,
            _ if slots_fit && short => Self::Packed,
            _ => Self::Breakpoints,
        }
    }

    /// Readies the timeline for a problem's first pass. Each pass leaves it ready for the next.
    pub(crate) fn prepare(self, problem: &Problem<'_>, timeline: &mut [u32]) {
        if self == Self::Packed {
            timeline[..slots::words_needed(problem) as usize].fill(0);
        }
    }

    /// Runs one pass on a resolved decoder and its prepared timeline.
    ///
    /// `times` comes in with each activity's earliest allowed start, and goes out with the
    /// finishes of those that were placed, both in the pass's own direction of time.
    pub(crate) fn run(self, pass: &Pass<'_>, timeline: &mut [u32], times: &mut [Time]) -> Outcome {
        let problem = pass.problem;
        match (self, problem.words) {
            (Self::Packed, [word]) => on(NarrowSlots::new(*word, timeline), pass, times),
            (Self::Packed, words) => on(WideSlots::new(words, timeline), pass, times),
            _ => on(Breakpoints::new(problem, timeline), pass, times),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    /// Time runs back from `anchor`, which no fixed activity finishes after. The anchor matters
    /// only to outages and fixed starts.
    Backward {
        anchor: Time,
    },
}

impl Direction {
    /// The span `from..until` as a pass in this direction sees it.
    fn span(self, from: Time, until: Time) -> (Time, Time) {
        match self {
            Self::Forward => (from, until),
            Self::Backward { anchor } => {
                (anchor.saturating_sub(until), anchor.saturating_sub(from))
            }
        }
    }
}

/// What to decode.
pub(crate) struct Pass<'a> {
    pub problem: &'a Problem<'a>,
    /// Topological for a forward pass, and the reverse of that for a backward one.
    pub order: &'a [u16],
    pub direction: Direction,
    /// The pass is abandoned once the makespan must exceed this. It is at most the horizon, and
    /// there a forward pass always completes.
    pub cutoff: Time,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub placed: usize,
    /// Past the cutoff if the pass was abandoned.
    pub makespan: Time,
    /// By how much, in all, predecessors come too late for fixed starts.
    pub overrun: u64,
}

/// The load on the resources over time.
trait Timeline {
    /// Books the activity at the first start from `earliest` at which it fits, and returns that.
    fn place(
        &mut self,
        problem: &Problem<'_>,
        activity: usize,
        earliest: Time,
        duration: Time,
    ) -> Time;

    /// The rows of packed loads that cover exactly `from..until`, end to end.
    fn rows(&mut self, from: Time, until: Time) -> &mut [u32];

    /// Undoes all bookings, none of which ends after `until`.
    fn clear(&mut self, until: Time);
}

#[inline(always)]
fn on(mut timeline: impl Timeline, pass: &Pass<'_>, times: &mut [Time]) -> Outcome {
    let reserved = reserve(&mut timeline, pass);
    let outcome = serial::run(pass, times, |activity, earliest, duration| {
        timeline.place(pass.problem, activity, earliest, duration)
    });
    let facts = pass.problem.facts;
    let last = facts.horizon.saturating_add(facts.longest_duration);
    timeline.clear(outcome.makespan.max(reserved).min(last));
    outcome
}

/// Books outages and fixed activities, and returns the time at which the last one ends.
fn reserve(timeline: &mut dyn Timeline, pass: &Pass<'_>) -> Time {
    let (problem, mut end) = (pass.problem, 0);
    for outage in problem.outages {
        let (from, until) = pass.direction.span(outage.from, outage.until);
        let lane = problem.lanes[outage.resource.index()];
        for row in timeline
            .rows(from, until)
            .chunks_exact_mut(problem.words.len())
        {
            lane.set(row, lane.capacity.min(lane.get(row) + outage.units));
        }
        end = end.max(until);
    }
    if problem.facts.has_fixed_starts {
        for (index, activity) in problem.activities.iter().enumerate() {
            if let Some(start) = activity.fixed_start() {
                let (from, until) = pass.direction.span(start, start + activity.duration);
                book(timeline.rows(from, until), problem.demand_row(index));
                end = end.max(until);
            }
        }
    }
    end
}

#[inline(always)]
fn book(rows: &mut [u32], demand: &[u32]) {
    for (load, demand) in rows.iter_mut().zip(demand.iter().cycle()) {
        *load += demand;
    }
}

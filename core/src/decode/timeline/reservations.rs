//! What is on a timeline before a pass places anything: outages, fixed work and running work.

use core::ops::Range;

use crate::decode::Pass;
use crate::model::{Lane, Time};

/// A change to one packed word of each load in a span of time.
#[derive(Clone, Copy)]
pub(in crate::decode) enum Change {
    Outage(Lane, u32),
    Work { word: usize, demand: u32 },
}

impl Change {
    pub fn word(&self) -> usize {
        match *self {
            Self::Outage(lane, _) => lane.word(),
            Self::Work { word, .. } => word,
        }
    }

    #[inline(always)]
    pub fn apply<'a>(self, loads: impl Iterator<Item = &'a mut u32>) {
        match self {
            Self::Outage(lane, units) => {
                loads.for_each(|load| *load = lane.with_outage(*load, units))
            }
            Self::Work { demand, .. } => loads.for_each(|load| *load += demand),
        }
    }
}

/// Has `book` make each change, and returns the time at which the last one ends.
#[inline(always)]
pub(super) fn reserve(pass: &Pass<'_, '_>, mut book: impl FnMut(Range<Time>, Change)) -> Time {
    let (problem, mut end) = (pass.problem, 0);
    for outage in problem.outages {
        let span = pass.span(outage.from..outage.until);
        end = end.max(span.end);
        book(
            span,
            Change::Outage(problem.lanes[outage.resource.index()], outage.units),
        );
    }
    for (index, span) in problem.reserved_work() {
        let span = pass.span(span);
        end = end.max(span.end);
        for (word, &demand) in problem.demand_row(index).iter().enumerate() {
            book(span.clone(), Change::Work { word, demand });
        }
    }
    end
}

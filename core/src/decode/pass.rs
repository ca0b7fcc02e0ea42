//! One run of the decoder: what goes in, and what comes out.

use core::ops::Range;

use super::Network;
use crate::model::{Direction, Problem, Time};

/// What to decode, and how.
pub(crate) struct Pass<'p, 'a> {
    pub problem: &'p Problem<'p>,
    /// Topological for a forward pass, and the reverse of that for a backward one.
    pub order: Order<'p, 'a>,
    pub direction: Direction,
    /// Where the time of a backward pass begins. It matters only to outages and fixed starts,
    /// and no fixed activity finishes after it.
    pub anchor: Time,
    /// The pass is abandoned once the makespan must exceed this. It is at most the horizon, and
    /// there a forward pass always completes.
    pub cutoff: Time,
}

/// An order, and the scheme that turns it into times.
pub(crate) enum Order<'p, 'a> {
    /// Each activity in turn goes to the earliest time that links and resources allow.
    Serial(&'p [u16]),
    /// The same, from tables that are faster to follow. With a lookahead, an activity may
    /// overtake the few before it if it can start sooner, and the order is changed to match.
    Tabled(&'p mut [u16], &'p mut Network<'a>, Lookahead),
    /// Time moves on, and all that fits starts at once. The order is changed to match.
    Parallel(&'p mut [u16], &'p mut Network<'a>),
}

/// Where in an order activities compete, and on what terms.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lookahead {
    /// With fewer than three positions, this is the plain serial scheme.
    pub positions: Range<usize>,
    /// The ticks that the second and the third place add to a start. None exceeds the horizon.
    pub handicaps: [Time; 2],
}

impl Pass<'_, '_> {
    /// The span `from..until` as this pass sees it.
    pub(super) fn span(&self, from: Time, until: Time) -> (Time, Time) {
        match self.direction {
            Direction::Forward => (from, until),
            Direction::Backward => (
                self.anchor.saturating_sub(until),
                self.anchor.saturating_sub(from),
            ),
        }
    }
}

/// How far a pass got.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reached {
    pub placed: usize,
    /// Past the cutoff if the pass was abandoned.
    pub makespan: Time,
    /// By how much, in all, predecessors come too late for fixed starts.
    pub overrun: u64,
}

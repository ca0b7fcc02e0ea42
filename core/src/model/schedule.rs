//! A feasible schedule and its value.

use super::{ActivityId, Time};

/// A feasible schedule, from [`Solver::best`](crate::Solver::best) or [`verify`](crate::verify).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Schedule<'a> {
    pub(crate) starts: &'a [Time],
    pub(crate) modes: &'a [u8],
    pub(crate) makespan: Time,
    pub(crate) objective: u64,
}

impl<'a> Schedule<'a> {
    /// The start of each activity, indexed by [`ActivityId::index`].
    pub const fn starts(&self) -> &'a [Time] {
        self.starts
    }

    /// The start of one activity, if the id is known.
    pub fn start(&self, activity: ActivityId) -> Option<Time> {
        self.starts.get(activity.index()).copied()
    }

    /// The number of each activity's mode, from 0. It is empty if the problem has no modes.
    pub const fn modes(&self) -> &'a [u8] {
        self.modes
    }

    /// The finish of the last activity.
    pub const fn makespan(&self) -> Time {
        self.makespan
    }

    /// The value of the problem's [`Objective`](crate::Objective).
    pub const fn objective(&self) -> u64 {
        self.objective
    }
}

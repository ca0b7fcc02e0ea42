//! The ways in which an activity can be done.

use super::Time;

/// The most modes that one activity can have.
pub const MAX_MODES: usize = 255;

/// One way to do an activity. An activity's modes count from 0 in the order they were added.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Mode {
    pub(crate) duration: Time,
    pub(crate) activity: u16,
    pub(crate) fitness: Fitness,
    /// Whether an earlier schedule, or the work itself, has chosen it.
    pub(crate) is_previous: bool,
}

/// Whether a search has to consider a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Fitness {
    /// It has to.
    Viable,
    /// Another mode is at least as good in every way, or the work has begun in another.
    Needless,
    /// It needs more of a resource than there is.
    Oversized,
}

impl Mode {
    pub(crate) const fn new(activity: usize, duration: Time) -> Self {
        Self {
            duration,
            activity: activity as u16,
            fitness: Fitness::Viable,
            is_previous: false,
        }
    }

    /// How long the activity runs in this mode.
    pub const fn duration(&self) -> Time {
        self.duration
    }

    /// Whether the resources are large enough for it.
    pub fn is_usable(&self) -> bool {
        self.fitness != Fitness::Oversized
    }

    /// Whether the earlier schedule has this mode. Work that has begun keeps it.
    pub const fn is_previous(&self) -> bool {
        self.is_previous
    }

    pub(crate) fn is_viable(&self) -> bool {
        self.fitness == Fitness::Viable
    }
}

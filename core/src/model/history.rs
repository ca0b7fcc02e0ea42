//! What has happened to an activity before the time of a re-plan.

use super::Time;

/// What has happened to an activity by [`Problem::now`](super::Problem::now).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum History {
    /// Nothing has happened, as far as the problem says.
    NotBegun,
    /// It began at its fixed start, and goes on to its finish without a break.
    Running,
    /// It is over.
    Finished,
    /// It has stopped, or is going to stop when it loses a resource. A schedule says when it resumes.
    Paused {
        /// When it began.
        started: Time,
        /// When it stops.
        since: Time,
    },
    /// It is given up now, because it loses a resource. A schedule says when it starts again.
    Abandoned {
        /// When the attempt began that is given up.
        started: Time,
    },
}

/// What running work does when it loses a resource.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "protocol", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum IfInterrupted {
    /// It pauses, and does the rest of its work later.
    #[default]
    Resume,
    /// It is given up, and does all of its work again later.
    Restart,
}

/// [`History`], with what only the builder needs to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Past {
    Nothing,
    /// An earlier schedule shows it as begun. The builder has yet to decide whether it can be.
    Presumed,
    /// Its duration is what it turns out to take. A restart would take the `planned` one.
    Running {
        planned: Time,
    },
    Finished,
    /// Its release is the time at which it stops, and its duration is the work that is left.
    Paused {
        started: Time,
    },
    Abandoned {
        started: Time,
    },
}

impl Past {
    pub(super) fn pack(self) -> (u8, Time) {
        match self {
            Self::Nothing => (0, 0),
            Self::Presumed => (1, 0),
            Self::Running { planned } => (2, planned),
            Self::Finished => (3, 0),
            Self::Paused { started } => (4, started),
            Self::Abandoned { started } => (5, started),
        }
    }

    #[inline(always)]
    pub(super) fn unpack(tag: u8, time: Time) -> Self {
        match tag {
            1 => Self::Presumed,
            2 => Self::Running { planned: time },
            3 => Self::Finished,
            4 => Self::Paused { started: time },
            5 => Self::Abandoned { started: time },
            _ => Self::Nothing,
        }
    }
}

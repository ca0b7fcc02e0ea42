//! Time, and the two directions in which it can be read.

/// A point in time or a duration, in whole ticks of the caller's choosing.
pub type Time = u32;

/// The latest time that a problem may need if its activities run one after another.
pub const MAX_HORIZON: Time = 4_000_000_000;

/// Backward is mirrored time: it runs from the end of a schedule toward its beginning, and every
/// link points the other way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

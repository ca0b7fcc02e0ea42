//! Precedences, with a kind and a lag.

use super::{ActivityId, Time};

/// Which ends of two activities a link ties together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LinkKind {
    /// The successor starts after the predecessor finishes.
    #[default]
    FinishToStart,
    /// The successor starts after the predecessor starts.
    StartToStart,
    /// The successor finishes after the predecessor finishes.
    FinishToFinish,
    /// The successor finishes after the predecessor starts.
    StartToFinish,
}

/// One end of the successor comes at least `lag` ticks after one end of the predecessor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Link {
    /// The kind shares the predecessor's field, which keeps a link to eight bytes.
    from_and_kind: u16,
    to: u16,
    lag: i32,
}

impl Link {
    const KIND_SHIFT: u32 = 14;
    /// How many activities a link can tell apart.
    pub(crate) const MAX_ACTIVITIES: usize = 1 << Self::KIND_SHIFT;

    pub(crate) fn new(from: ActivityId, to: ActivityId, kind: LinkKind, lag: i32) -> Self {
        Self {
            from_and_kind: u16::from(from) | (kind as u16) << Self::KIND_SHIFT,
            to: to.into(),
            lag,
        }
    }

    /// The predecessor.
    pub const fn from(&self) -> ActivityId {
        ActivityId::at(self.from_and_kind as usize % Self::MAX_ACTIVITIES)
    }

    /// The successor.
    pub const fn to(&self) -> ActivityId {
        ActivityId::new(self.to)
    }

    /// Which ends are tied.
    pub const fn kind(&self) -> LinkKind {
        match self.from_and_kind >> Self::KIND_SHIFT {
            0 => LinkKind::FinishToStart,
            1 => LinkKind::StartToStart,
            2 => LinkKind::FinishToFinish,
            _ => LinkKind::StartToFinish,
        }
    }

    /// The least time between the two ends. A negative lag is a lead.
    pub const fn lag(&self) -> i32 {
        self.lag
    }

    /// The least time from the predecessor's finish to the successor's start, given their
    /// durations. In this form a link reads the same in both directions of time.
    pub(crate) fn gap(&self, from: Time, to: Time) -> i64 {
        let (from, to) = (i64::from(from), i64::from(to));
        i64::from(self.lag)
            - match self.kind() {
                LinkKind::FinishToStart => 0,
                LinkKind::StartToStart => from,
                LinkKind::FinishToFinish => to,
                LinkKind::StartToFinish => from + to,
            }
    }
}

impl core::fmt::Debug for Link {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let (from, to) = (self.from(), self.to());
        write!(f, "{from} -> {to} {:?} {:+}", self.kind(), self.lag)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Link {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (from, to) = (self.from(), self.to());
        defmt::write!(f, "{} -> {} {} {}", from, to, self.kind(), self.lag);
    }
}

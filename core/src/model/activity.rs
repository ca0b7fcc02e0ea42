//! One piece of work, and the times that it is tied to.

use super::{Direction, Link, ProjectId, Time};

/// What [`Activity::pinned`] means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Pin {
    Free,
    Previous,
    Fixed,
}

/// One activity of a [`Problem`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Activity {
    pub(crate) duration: Time,
    /// The first word of its demands again, where the decoder has it at hand.
    pub(crate) first_word: u32,
    /// The outgoing links are `first_link..end_link` of the problem's links.
    pub(crate) first_link: u32,
    pub(crate) end_link: u32,
    /// The earliest start that links, releases and fixed starts allow.
    pub(crate) head: Time,
    /// The least time from its finish to the end of any schedule.
    pub(crate) tail: Time,
    pub(crate) release: Time,
    pub(crate) pinned: Time,
    pub(crate) project: ProjectId,
    pub(crate) pin: Pin,
}

impl Activity {
    pub(crate) const fn new(duration: Time) -> Self {
        Self {
            duration,
            first_word: 0,
            first_link: 0,
            end_link: 0,
            head: 0,
            tail: 0,
            release: 0,
            pinned: 0,
            project: ProjectId::new(0),
            pin: Pin::Free,
        }
    }

    /// How long it runs.
    pub const fn duration(&self) -> Time {
        self.duration
    }

    /// The time before which it may not start.
    pub const fn release(&self) -> Time {
        self.release
    }

    /// The project that it belongs to.
    pub const fn project(&self) -> ProjectId {
        self.project
    }

    /// The start that it must have, if any. This includes work begun before [`Problem::now`].
    pub fn fixed_start(&self) -> Option<Time> {
        (self.pin == Pin::Fixed).then_some(self.pinned)
    }

    /// Its start in the schedule that is being re-planned, unless its start is fixed.
    pub fn previous_start(&self) -> Option<Time> {
        (self.pin == Pin::Previous).then_some(self.pinned)
    }

    /// Its tail as a pass sees it. In mirrored time, the head and the tail change places.
    #[inline(always)]
    pub(crate) fn tail_in(&self, direction: Direction) -> Time {
        match direction {
            Direction::Forward => self.tail,
            Direction::Backward => self.head,
        }
    }

    #[inline(always)]
    pub(crate) fn links<'a>(&self, all: &'a [Link]) -> &'a [Link] {
        &all[self.first_link as usize..self.end_link as usize]
    }
}

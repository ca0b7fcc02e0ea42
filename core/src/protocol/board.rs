//! The clock and the log of a device.

use super::reply::{Ending, Refusal, Report, Usage};
use crate::Problem;

/// What a [`Server`](super::Server) needs of its device, beside the ports.
pub trait Board {
    /// The time in microseconds since any fixed moment.
    fn micros(&mut self) -> u64;

    /// The most stack that has been in use, or 0 if the device cannot tell.
    fn stack_bytes(&mut self) -> u32 {
        0
    }

    /// Hears what the server does, for a log.
    fn observe(&mut self, _event: Event<'_>) {}
}

/// Something worth a line in a device's log.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<'a> {
    /// A search has begun.
    Started(Problem<'a>),
    /// A search has sent its outcome.
    Ended(Ending, Report, Usage),
    /// A frame or a request was refused.
    Refused(Refusal<'a>),
}

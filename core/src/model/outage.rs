//! Times at which a resource is short.

use super::{ResourceId, Time};

/// So many units of a resource are away for a while.
///
/// Outages that overlap add up, until nothing of the resource is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Outage {
    /// The resource that is short.
    pub resource: ResourceId,
    /// How much of it is away.
    pub units: u32,
    /// The first tick without these units.
    pub from: Time,
    /// The tick at which they are back.
    pub until: Time,
}

//! What is to be scheduled: activities, links and resources, and the builder that checks them.

mod builder;
mod error;
mod ids;
mod lanes;
mod link;
mod network;
mod problem;
mod reachability;

pub use builder::Builder;
pub use error::BuildError;
pub use ids::{ActivityId, ProjectId, ResourceId};
pub(crate) use lanes::{Lane, Word, add_row, rows_clash};
pub use link::{Link, LinkKind};
pub(crate) use network::draw_order;
pub use problem::{Activity, Objective, Outage, Problem};
pub(crate) use problem::{Facts, Pin, Tables};
pub(crate) use reachability::Reachability;

/// A point in time or a duration, in whole ticks of the caller's choosing.
pub type Time = u32;

/// The latest time that a problem may need if its activities run one after another.
pub const MAX_HORIZON: Time = 4_000_000_000;

/// The largest capacity of a resource: one bit of its word is the guard bit.
pub const MAX_CAPACITY: u32 = u32::MAX >> 1;

/// The largest value that an objective may reach. Up to here, JSON readers keep it exact.
pub const MAX_OBJECTIVE: u64 = (1 << 53) - 1;

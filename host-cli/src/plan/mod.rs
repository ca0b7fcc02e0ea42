//! A plan as people write it: the core's model, with names.
//!
//! Activities, resources and projects refer to each other by position, and keep
//! those positions in the core. All times are ticks; see [`Plan::ticks_per_unit`].

mod decimal;
mod define;
mod draft;
mod explain;
pub mod limits;
mod model;
mod overrides;
mod portfolio;
mod schedule;
mod ticks;
mod unit;

pub use decimal::{Decimal, DecimalError};
#[cfg(test)]
pub use draft::DraftProject;
pub use draft::{Draft, DraftResource, folded};
pub use model::{
    Activity, Changes, LINK_KINDS, Link, Objective, Outage, Plan, Project, Resource, letters,
};
pub use overrides::{CapacityFlag, OutageFlag, Overrides, WeightFlag, non_negative};
pub use schedule::{MatchedSchedule, ScheduleEntry, StatedSchedule};
pub use unit::Unit;

//! What can be wrong with a schedule.

use crate::model::{ActivityId, BudgetId, Link, ResourceId, Time};

/// A constraint that a schedule breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Violation {
    /// There is not one start for each activity.
    #[error("{found} starts for {expected} activities")]
    WrongLength { expected: usize, found: usize },
    /// A finish does not fit a [`Time`], or takes the objective past 64 bits.
    #[error("activity {activity} starts at {start}, too late to count its finish")]
    Overflow { activity: ActivityId, start: Time },
    /// An activity starts before its release.
    #[error("activity {activity} starts at {start}, before its release at {release}")]
    Release {
        activity: ActivityId,
        start: Time,
        release: Time,
    },
    /// An activity without a fixed start starts before [`Problem::now`](crate::Problem::now).
    #[error("activity {activity} starts at {start}, but it is {now} already")]
    InThePast {
        activity: ActivityId,
        start: Time,
        now: Time,
    },
    /// An activity is not at its fixed start.
    #[error("activity {activity} starts at {start}, but is fixed at {fixed}")]
    FixedStart {
        activity: ActivityId,
        start: Time,
        fixed: Time,
    },
    /// The successor of a link starts too early.
    #[error(
        "activity {} starts at {start}, but activity {} holds it until {earliest}",
        .link.to(), .link.from()
    )]
    Link {
        link: Link,
        start: Time,
        earliest: u64,
    },
    /// A resource is overloaded for a stretch that begins at `time`.
    #[error("at {time}, activities use {load} of resource {resource}, which has {available}")]
    Resource {
        resource: ResourceId,
        time: Time,
        load: u64,
        available: u32,
    },
    /// An activity finishes after its deadline.
    #[error("activity {activity} finishes at {finish}, after its deadline at {deadline}")]
    Deadline {
        activity: ActivityId,
        finish: Time,
        deadline: Time,
    },
    /// The two ends that a maximal lag ties are `distance` ticks apart, which is too far.
    #[error(
        "activity {} follows activity {} after {distance}, but at most {} is allowed",
        .link.to(), .link.from(), .link.lag()
    )]
    MaxLag { link: Link, distance: i64 },
    /// The problem has modes, and there is not one for each activity.
    #[error("{found} modes for {expected} activities")]
    WrongModeCount { expected: usize, found: usize },
    /// The activity has no such mode, cannot run in it, or has begun in another.
    #[error("activity {activity} cannot be done in mode {mode}")]
    Mode { activity: ActivityId, mode: u8 },
    /// The modes consume more than a budget has.
    #[error("the modes consume {consumed} of budget {budget}, which has {amount}")]
    Budget {
        budget: BudgetId,
        consumed: u64,
        amount: u32,
    },
}

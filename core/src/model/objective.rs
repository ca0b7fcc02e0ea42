//! What makes one schedule better than another.

/// The largest value that an objective may reach. Up to here, JSON readers keep it exact.
pub const MAX_OBJECTIVE: u64 = (1 << 53) - 1;

/// What a search minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u32)] // The tag of `Makespan` is zero, so an empty solver needs no image in flash.
#[non_exhaustive]
pub enum Objective {
    /// The finish of the last activity.
    #[default]
    Makespan,
    /// `makespan_weight × makespan + Σ weight × project finish`.
    Weighted {
        /// The weight of the makespan, beside those of the projects.
        makespan_weight: u32,
    },
}

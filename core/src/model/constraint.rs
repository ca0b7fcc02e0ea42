//! The constraints of a problem, one by one, as its user stated them.

use core::fmt;

use super::{ActivityId, BudgetId, Link, ResourceId, Role};

/// One constraint of a problem. A [conflict](crate::Solver::conflict) is a set of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Constraint {
    /// The time before which this activity may not start.
    Release(ActivityId),
    /// The time by which this activity has to finish.
    Deadline(ActivityId),
    /// The start that this activity must have.
    FixedStart(ActivityId),
    /// One of the [links](super::Problem::links).
    Link(Link),
    /// One of the [maximal lags](super::Problem::max_lags).
    MaxLag(Link),
    /// The capacity of this resource.
    Capacity(ResourceId),
    /// The outage at this position among [the outages](super::Problem::outages).
    Outage(usize),
    /// The amount of this budget.
    Budget(BudgetId),
}

impl Constraint {
    pub(crate) fn of_link(link: &Link) -> Self {
        match link.role() {
            Role::Maximal => Self::MaxLag(*link),
            _ => Self::Link(*link),
        }
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Release(id) => write!(f, "the release of activity {id}"),
            Self::Deadline(id) => write!(f, "the deadline of activity {id}"),
            Self::FixedStart(id) => write!(f, "the fixed start of activity {id}"),
            Self::Link(link) => {
                write!(f, "the link from activity {} to {}", link.from(), link.to())
            }
            Self::MaxLag(link) => write!(
                f,
                "the maximal lag from activity {} to {}",
                link.from(),
                link.to()
            ),
            Self::Capacity(id) => write!(f, "the capacity of resource {id}"),
            Self::Outage(index) => write!(f, "outage {index}"),
            Self::Budget(id) => write!(f, "budget {id}"),
        }
    }
}

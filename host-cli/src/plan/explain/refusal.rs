//! Why a plan has no schedule, or is past a limit.

use picoplan_core::{ActivityId, BuildError, ResourceId, Time};

use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Plan, limits};

impl Plan {
    /// The message for an error of [`Plan::define`].
    pub fn explain_refusal(&self, error: BuildError) -> Diagnostic {
        match error {
            BuildError::Cycle { activity } => self.explain_cycle(activity.index()),
            BuildError::DemandAboveCapacity {
                activity,
                resource,
                demand,
                ..
            } => self.excess_demand(activity, resource, demand),
            BuildError::OutageAboveCapacity {
                resource,
                units,
                capacity,
            } => {
                let resource = &self.resources[resource.index()];
                Diagnostic::error(format!(
                    "an outage takes {} of resource {}, but its capacity is {}",
                    resource.amount(units),
                    quoted(&resource.name),
                    resource.amount(capacity)
                ))
            }
            BuildError::HorizonTooLong { needed } => self.long_horizon(needed),
            BuildError::ObjectiveOverflow { weights, horizon } => Diagnostic::error(format!(
                "the objective could overflow: weights that add up to {} are too large for a \
                 horizon of {}",
                self.weight(weights),
                self.time(horizon)
            ))
            .help("use smaller weights, or fewer decimal places"),
            BuildError::FixedBeforeRelease {
                activity, release, ..
            } => {
                let cause = format!("before its release time of {}", self.time(release));
                self.fixed_too_early(activity, &cause)
            }
            BuildError::FixedBeforePredecessor {
                activity,
                predecessor,
                earliest,
                ..
            } => self.held_by(activity, predecessor, earliest),
            BuildError::FixedAboveCapacity {
                resource,
                time,
                load,
                available,
                ..
            } => {
                let fixed_start = |position: usize| self.activities[position].fixed_start;
                self.overload((resource, time), (load, available), fixed_start)
                    .help("this work has a fixed start or began before --now, so it cannot move")
            }
            // The other errors cannot occur, because the readers and the choice of a size class
            // rule them out.
            other => Diagnostic::error(other.to_string()),
        }
    }

    fn excess_demand(&self, activity: ActivityId, resource: ResourceId, demand: u32) -> Diagnostic {
        let resource = &self.resources[resource.index()];
        let (name, demand) = (quoted(&resource.name), resource.amount(demand));
        let capacity = resource.amount(resource.capacity);
        self.about(
            activity,
            format!("needs {demand} of resource {name}, but its capacity is {capacity}"),
        )
        .help("lower the demand, or raise the capacity in the file or with --capacity")
    }

    fn long_horizon(&self, needed: u64) -> Diagnostic {
        let error = Diagnostic::error(format!(
            "the horizon is too long: one after another, the activities take until {}, and the \
             limit is {}",
            self.time(needed),
            self.time(limits::HORIZON)
        ));
        match self.ticks_per_unit {
            1 => error.help("use a larger unit of time"),
            _ => error.help("each decimal place in a time divides the limit by ten"),
        }
    }

    fn held_by(&self, activity: ActivityId, predecessor: ActivityId, until: Time) -> Diagnostic {
        let predecessor = self.activity(predecessor);
        let (name, until) = (predecessor.mention(), self.time(until));
        self.fixed_too_early(
            activity,
            &format!("but its predecessor {name} holds it until {until}"),
        )
        .labelled(&predecessor.place, "the predecessor")
    }

    fn fixed_too_early(&self, id: ActivityId, cause: &str) -> Diagnostic {
        let activity = self.activity(id);
        let start = self.time(activity.fixed_start.unwrap_or_default());
        match activity
            .previous_start
            .is_some_and(|start| start < self.now)
        {
            true => self.about(
                id,
                format!("is fixed because it started at {start}, {cause}"),
            ),
            false => self.about(id, format!("has a fixed start of {start}, {cause}")),
        }
    }
}

//! Why a plan has no schedule, or is past a limit.

use picoplan_core::{ActivityId, BuildError, Constraint, StartError, Time};

use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Edge, Plan, limits};

impl Plan {
    /// The message for an error of [`Plan::define`].
    pub fn explain_refusal(&self, error: BuildError) -> Diagnostic {
        match error {
            BuildError::Cycle { activity } => self.explain_cycle(activity),
            BuildError::DemandAboveCapacity {
                activity,
                resource,
                demand,
                ..
            } => self.excess_demand(activity, resource.index(), demand, ""),
            BuildError::UnfinishedAboveCapacity { activity } => {
                let demands = &self.activity(activity).demands;
                let resource = self.short_resource(demands);
                self.excess_demand(
                    activity,
                    resource,
                    demands[resource],
                    "is not finished and ",
                )
            }
            BuildError::NoUsableMode { activity } => self.no_usable_mode(activity),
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
                let cause = format!(
                    "before its release time of {}",
                    self.when(release, Edge::Start)
                );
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
                let is_running = |position: usize| {
                    let activity = &self.activities[position];
                    let start = activity
                        .fixed_start
                        .filter(|&start| (self.now..=time).contains(&start));
                    start.is_some_and(|start| time - start < activity.duration)
                };
                self.overload((resource, time), (load, available), is_running)
                    .help("this work has a fixed start, so it cannot move")
            }
            // The other errors cannot occur, because the readers and the choice of a size class
            // rule them out.
            other => Diagnostic::error(other.to_string()),
        }
    }

    /// The message for a search that does not start.
    pub fn explain_start(&self, error: StartError) -> Diagnostic {
        if error == StartError::PaperHasNoModes {
            return Diagnostic::error(error.to_string()).help("use the default search");
        }
        let StartError::PaperCannot { constraint } = error else {
            return Diagnostic::error(error.to_string());
        };
        let entry = self.describe_constraint(constraint);
        let feature = match constraint {
            Constraint::Deadline(_) => "deadlines",
            Constraint::MaxLag(_) => "maximal lags",
            _ => "cycles of links",
        };
        Diagnostic::error(format!(
            "the paper's algorithm cannot handle {feature}: {}",
            entry.text
        ))
        .at(&entry.place)
        .help("use the default search")
    }

    /// The first resource that is too small for these demands.
    pub(super) fn short_resource(&self, demands: &[u32]) -> usize {
        let mut pairs = self.resources.iter().zip(demands);
        pairs
            .position(|(resource, &demand)| demand > resource.capacity)
            .unwrap_or_default()
    }

    fn no_usable_mode(&self, id: ActivityId) -> Diagnostic {
        let activity = self.activity(id);
        let state = match activity.modes.is_empty() {
            true => String::new(),
            false => format!(
                "can run in none of its modes: {} ",
                activity.mention_mode(activity.mode)
            ),
        };
        let resource = self.short_resource(&activity.demands);
        self.excess_demand(id, resource, activity.demands[resource], &state)
    }

    pub(super) fn excess_demand(
        &self,
        activity: ActivityId,
        resource: usize,
        demand: u32,
        state: &str,
    ) -> Diagnostic {
        let resource = &self.resources[resource];
        let (name, demand) = (quoted(&resource.name), resource.amount(demand));
        let capacity = resource.amount(resource.capacity);
        self.about(
            activity,
            format!("{state}needs {demand} of resource {name}, but its capacity is {capacity}"),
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
        let (name, until) = (predecessor.mention(), self.when(until, Edge::Start));
        self.fixed_too_early(
            activity,
            &format!("but its predecessor {name} holds it until {until}"),
        )
        .labelled(&predecessor.place, "the predecessor")
    }

    fn fixed_too_early(&self, id: ActivityId, cause: &str) -> Diagnostic {
        let activity = self.activity(id);
        let start = self.when(activity.fixed_start.unwrap_or_default(), Edge::Start);
        self.about(id, format!("has a fixed start of {start}, {cause}"))
    }
}

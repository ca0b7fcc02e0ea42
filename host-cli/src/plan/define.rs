//! Describes a plan to the core's builder.

use picoplan_core::{ActivityId, BuildError, Builder, ProjectId, ResourceId};

use super::{Objective, Plan};

impl Plan {
    /// Describes this plan to `builder`, and finishes it. See [`Plan::explain_refusal`].
    pub fn define(&self, mut builder: Builder<'_>) -> Result<(), BuildError> {
        let resources: Vec<ResourceId> = (self.resources.iter())
            .map(|resource| builder.resource(resource.capacity))
            .collect::<Result<_, _>>()?;
        let projects: Vec<ProjectId> = (self.projects.iter())
            .map(|project| builder.project(project.weight))
            .collect::<Result<_, _>>()?;
        let ids: Vec<ActivityId> = (self.activities.iter())
            .map(|activity| builder.activity(activity.duration))
            .collect::<Result<_, _>>()?;

        for (activity, &id) in self.activities.iter().zip(&ids) {
            builder.assign(id, projects[activity.project])?;
            builder.release(id, activity.release)?;
            for (&resource, &units) in resources.iter().zip(&activity.demands) {
                builder.demand(id, resource, units)?;
            }
            if let Some(start) = activity.fixed_start {
                builder.fix(id, start)?;
            }
        }
        for link in &self.links {
            builder.link(ids[link.from], ids[link.to], link.kind, link.lag)?;
        }
        for outage in &self.outages {
            builder.outage(
                resources[outage.resource],
                outage.units,
                outage.from,
                outage.until,
            )?;
        }
        let previous = (self.activities.iter().zip(&ids))
            .filter_map(|(activity, &id)| Some((id, activity.previous_start?)));
        builder.replan(self.now, previous)?;
        if self.objective == Objective::Weighted {
            let makespan_weight = self.makespan_weight;
            builder.objective(picoplan_core::Objective::Weighted { makespan_weight });
        }
        builder.finish()
    }
}

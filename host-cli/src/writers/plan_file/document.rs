//! A plan as a project file, with every default left out.

use crate::formats::PROJECT_FILE_FORMAT;
use crate::formats::schema::{self, Demands, Kind, Name, Predecessor, ProjectFile};
use crate::plan::{Activity, Decimal, Link, Objective, Outage, Plan};

pub fn of(plan: &Plan) -> ProjectFile {
    let states_objective = plan.objective == Objective::Weighted || plan.has_weights();
    let resources = plan.resources.iter().map(|resource| schema::Resource {
        name: Name(resource.name.clone()),
        capacity: resource.amount(resource.capacity),
    });
    let projects = plan.projects.iter().map(|project| schema::Project {
        name: Name(project.name.clone()),
        weight: Some(plan.weight(project.weight)).filter(|&weight| weight != Decimal::ONE),
    });
    let activities = plan.activities.iter().zip(plan.links_by(|link| link.to));
    ProjectFile {
        format: PROJECT_FILE_FORMAT.into(),
        title: Some(plan.title.clone()).filter(|title| !title.is_empty()),
        time_unit: plan.time_unit.clone(),
        objective: states_objective.then_some(plan.objective),
        makespan_weight: nonzero(plan.weight(plan.makespan_weight)),
        now: nonzero(plan.time(plan.now)),
        resources: resources.collect(),
        outages: plan.outages.iter().map(|o| outage(plan, o)).collect(),
        projects: projects
            .filter(|_| plan.names_projects() || plan.has_weights())
            .collect(),
        activities: activities
            .map(|(a, links)| activity(plan, a, &links))
            .collect(),
    }
}

fn nonzero(number: Decimal) -> Option<Decimal> {
    (!number.is_zero()).then_some(number)
}

fn outage(plan: &Plan, outage: &Outage) -> schema::Outage {
    let resource = &plan.resources[outage.resource];
    schema::Outage {
        resource: Name(resource.name.clone()),
        units: resource.amount(outage.units),
        from: plan.time(outage.from),
        until: plan.time(outage.until),
    }
}

fn activity(plan: &Plan, activity: &Activity, incoming: &[Link]) -> schema::Activity {
    let demands = (plan.resources.iter().zip(&activity.demands))
        .filter(|(_, units)| **units > 0)
        .map(|(resource, &units)| (resource.name.clone(), resource.amount(units)));
    let project = &plan.projects[activity.project].name;
    schema::Activity {
        id: Name(activity.id.clone()),
        name: activity.name.clone(),
        project: (plan.projects.len() > 1).then(|| Name(project.clone())),
        duration: plan.time(activity.duration),
        release: nonzero(plan.time(activity.release)),
        fixed_start: activity.fixed_start.map(|start| plan.time(start)),
        previous_start: activity.previous_start.map(|start| plan.time(start)),
        demands: Demands(demands.collect()),
        predecessors: incoming
            .iter()
            .map(|link| predecessor(plan, link))
            .collect(),
    }
}

fn predecessor(plan: &Plan, link: &Link) -> Predecessor {
    let id = Name(plan.activities[link.from].id.clone());
    match link.is_plain() {
        true => Predecessor::Id(id),
        false => Predecessor::Link(schema::Link {
            id,
            kind: Kind(link.kind),
            lag: plan.time(link.lag),
        }),
    }
}

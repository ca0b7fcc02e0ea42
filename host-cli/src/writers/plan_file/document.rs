//! A plan as a project file, with every default left out.

use crate::formats::calendar_table::CalendarTable;
use crate::formats::schema::{self, Demands, Kind, Name, Predecessor, ProjectFile};
use crate::plan::{
    Activity, Decimal, Edge, IfInterrupted, LinkRange, Node, Objective, Outage, Plan, Span,
};

pub fn of(plan: &Plan) -> ProjectFile {
    let states_objective = plan.objective == Objective::Weighted || plan.has_weights();
    let resources = plan
        .resources_and_budgets()
        .enumerate()
        .map(|(at, resource)| schema::Resource {
            renewable: (at >= plan.resources.len()).then_some(false),
            name: Name(resource.name.clone()),
            capacity: resource.amount(resource.capacity),
        });
    let projects = plan.projects.iter().map(|project| schema::Project {
        name: Name(project.name.clone()),
        weight: Some(plan.weight(project.weight)).filter(|&weight| weight != Decimal::ONE),
    });
    let incoming = plan.incoming_ranges();
    let links = |node| incoming.get(&node).map_or(&[][..], Vec::as_slice);
    let activities = plan
        .activities
        .iter()
        .zip((0..).map(|at| links(Node::Activity(at))));
    let summaries = plan
        .summaries
        .iter()
        .enumerate()
        .map(|(at, row)| schema::Summary {
            id: Name(row.id.clone()),
            name: row.name.clone(),
            parent: parent(plan, row.parent),
            release: None,
            deadline: None,
            predecessors: links(Node::Summary(at))
                .iter()
                .map(|link| predecessor(plan, link))
                .collect(),
        });
    let mut document = ProjectFile {
        format: Decimal::ONE,
        title: Some(plan.title.clone()).filter(|title| !title.is_empty()),
        time_unit: plan.time_unit.clone(),
        objective: states_objective.then_some(plan.objective),
        makespan_weight: nonzero(plan.weight(plan.makespan_weight)),
        now: plan.states_now().then(|| plan.when(plan.now, Edge::Start)),
        calendar: plan.calendar.as_ref().map(CalendarTable::of),
        summaries: summaries.collect(),
        if_interrupted: Some(plan.if_interrupted)
            .filter(|&choice| choice != IfInterrupted::default()),
        resources: resources.collect(),
        outages: plan.outages.iter().map(|o| outage(plan, o)).collect(),
        projects: projects
            .filter(|_| plan.names_projects() || plan.has_weights())
            .collect(),
        activities: activities
            .map(|(a, links)| activity(plan, a, links))
            .collect(),
    };
    if document.key_of_format_2().is_some() {
        document.format = 2.into();
    }
    document
}

fn parent(plan: &Plan, summary: Option<usize>) -> Option<Name> {
    summary.map(|at| Name(plan.summaries[at].id.clone()))
}

fn nonzero(number: Decimal) -> Option<Decimal> {
    (!number.is_zero()).then_some(number)
}

fn outage(plan: &Plan, outage: &Outage) -> schema::Outage {
    let resource = &plan.resources[outage.resource];
    schema::Outage {
        resource: Name(resource.name.clone()),
        units: resource.amount(outage.units),
        from: plan.when(outage.from, Edge::Start),
        until: plan.when(outage.until, Edge::Finish),
    }
}

fn activity(plan: &Plan, activity: &Activity, incoming: &[LinkRange]) -> schema::Activity {
    let demands = |demands: &[u32]| {
        let stated = (plan.resources_and_budgets().zip(demands))
            .filter(|(_, units)| **units > 0)
            .map(|(resource, &units)| (resource.name.clone(), resource.amount(units)));
        Demands(stated.collect())
    };
    let has_modes = !activity.modes.is_empty();
    let modes = activity.modes.iter().map(|mode| schema::Mode {
        name: mode.name.clone(),
        duration: plan.time(mode.duration),
        demands: demands(&mode.demands),
    });
    let number = |mode: Option<usize>| mode.map(|mode| Decimal::from(mode as u32 + 1));
    let project = &plan.projects[activity.project].name;
    let time = |ticks: Option<u32>| ticks.map(|ticks| plan.time(ticks));
    let when = |ticks: Option<u32>, edge| ticks.map(|ticks| plan.when(ticks, edge));
    let spans = |spans: &[Span]| (!spans.is_empty()).then(|| plan.spans(spans));
    // The earlier finish matters only to show an overrun, and format 1 has no key for it.
    let has_overrun = plan.now > 0 && activity.has_outgrown(plan);
    schema::Activity {
        id: Name(activity.id.clone()),
        name: activity.name.clone(),
        project: (plan.projects.len() > 1).then(|| Name(project.clone())),
        duration: (!has_modes).then(|| plan.time(activity.duration)),
        previous_mode: number(activity.previous_mode),
        actual_mode: number(activity.actuals.mode),
        modes: has_modes.then(|| modes.collect()),
        parent: parent(plan, activity.parent),
        dated_as: activity.dated_as,
        release: when(
            Some(activity.release).filter(|&release| release > 0),
            Edge::Start,
        ),
        fixed_start: when(activity.fixed_start, Edge::Start),
        previous_start: time(activity.previous_start),
        previous_finish: activity.previous_finish.filter(|_| has_overrun),
        previous_pauses: spans(&activity.previous_pauses),
        abandoned: spans(&activity.abandoned),
        deadline: when(activity.deadline, Edge::Finish),
        actual_start: when(activity.actuals.start, Edge::Start),
        actual_finish: when(activity.actuals.finish, Edge::Finish),
        remaining: time(activity.actuals.remaining),
        demands: demands(if has_modes { &[] } else { &activity.demands }),
        predecessors: incoming
            .iter()
            .map(|link| predecessor(plan, link))
            .collect(),
    }
}

fn predecessor(plan: &Plan, LinkRange { link, max_lag }: &LinkRange) -> Predecessor {
    let id = Name(plan.label(link.from).0.to_owned());
    match link.is_plain() && max_lag.is_none() {
        true => Predecessor::Id(id),
        false => Predecessor::Link(schema::Link {
            id,
            kind: Kind(link.kind),
            lag: plan.time(link.lag),
            max_lag: max_lag.map(|lag| plan.time(lag)),
        }),
    }
}

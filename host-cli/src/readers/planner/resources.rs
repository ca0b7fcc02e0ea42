//! A planner's resources, their assignments and their days off.

use std::collections::HashMap;

use super::file::{Assignment, PlannerFile, Resource};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{
    Calendar, Decimal, Draft, DraftResource, Edge, Outage, Overrides, folded, limits,
};

/// An absence with no end is over this long after the plan's start.
const LONGEST_ABSENCE_DAYS: i64 = 10 * 365;

/// A resource that tasks need, with the row of each such task and its load.
pub struct Staffing<'a> {
    pub resource: &'a Resource,
    pub loads: Vec<(usize, i64)>,
}

fn units(hundredths: i64) -> Decimal {
    Decimal::from_steps(hundredths, 100_u32)
}

/// Groups the assignments by resource, in the order of the file's resources.
pub fn staffing<'a>(
    file: &'a PlannerFile,
    rows: &HashMap<String, usize>,
    draft: &mut Draft,
) -> Result<Vec<Staffing<'a>>, Diagnostic> {
    let positions: HashMap<_, _> = file
        .resources
        .iter()
        .map(|resource| &resource.id)
        .zip(0..)
        .collect();
    let mut all: Vec<_> = file
        .resources
        .iter()
        .map(|resource| Staffing {
            resource,
            loads: Vec::new(),
        })
        .collect();
    let mut idle = Vec::new();
    for Assignment {
        task,
        resource,
        load,
        place,
    } in &file.assignments
    {
        let unknown = |what, id| {
            Diagnostic::error(format!(
                "an assignment names an unknown {what} {}",
                quoted(id)
            ))
            .at(place)
        };
        let &row = rows.get(task).ok_or_else(|| unknown("task", task))?;
        let position: usize = *positions
            .get(resource)
            .ok_or_else(|| unknown("resource", resource))?;
        match load {
            0 => idle.push(file.tasks[row].label()),
            _ => all[position].loads.push((row, *load)),
        }
    }
    idle.dedup();
    draft.warn_of(
        &idle,
        "an assignment of 0% keeps nobody busy",
        "give it a load in the planner if it should",
    );
    all.retain(|staffing| !staffing.loads.is_empty());
    let consumed = all.extract_if(.., |staffing| staffing.resource.is_consumed);
    let consumed: Vec<_> = consumed
        .map(|staffing| staffing.resource.name.clone())
        .collect();
    draft.warn_of(
        &consumed,
        "materials and costs are left out",
        "they are never busy, so they hold up no task",
    );
    Ok(all)
}

/// Adds the resources and demands to a draft that has its activities.
pub fn add(
    draft: &mut Draft,
    all: &[Staffing<'_>],
    is_summary: &[bool],
    flags: &Overrides,
) -> Result<(), Diagnostic> {
    let mut raised = Vec::new();
    for Staffing { resource, loads } in all {
        let is_taken = draft
            .resources
            .iter()
            .any(|known| known.name == resource.name);
        let name = if is_taken {
            format!("{} ({})", resource.name, resource.id)
        } else {
            resource.name.clone()
        };
        let mut sums = HashMap::new();
        loads
            .iter()
            .for_each(|&(row, load)| *sums.entry(row).or_insert(0) += load);
        let most = sums
            .iter()
            .filter(|(row, _)| !is_summary[**row])
            .map(|(_, load)| *load)
            .max();
        let capacity = resource.capacity.max(most.unwrap_or(0));
        let flagged = flags
            .capacities
            .iter()
            .find(|flag| folded(&flag.resource) == folded(&name));
        raised.extend((capacity > resource.capacity && flagged.is_none()).then(|| name.clone()));
        let added = draft.add_resource(DraftResource {
            name,
            capacity: flagged.map_or(units(capacity), |flag| flag.capacity),
            is_budget: false,
            place: resource.place.clone(),
        });
        let position =
            added.map_err(|error| error.help("--ignore-resources plans without them"))?;
        for (row, load) in sums {
            let demands = &mut draft.activities[row].demands;
            demands.resize(position + 1, Decimal::ZERO);
            demands[position] = units(load);
        }
    }
    draft.warn_of(
        &raised,
        "one task needs more of a resource than there is, so the capacity is raised to that load",
        "set another with --capacity",
    );
    Ok(())
}

/// The absences as outages, with their times in working seconds. Where absences overlap, the one
/// that leaves the least counts.
pub fn outages(
    all: &[Staffing<'_>],
    calendar: &Calendar,
    draft: &Draft,
) -> Result<Vec<Outage<i64>>, Diagnostic> {
    let end = LONGEST_ABSENCE_DAYS * i64::from(calendar.working_time().day);
    let mut outages: Vec<Outage<i64>> = Vec::new();
    for (resource, staffing) in all.iter().enumerate() {
        let capacity = draft.resources[resource]
            .capacity
            .to_steps(100)
            .unwrap_or(0);
        let time =
            |date: crate::plan::Date, edge| calendar.seconds(date.into(), edge).clamp(0, end);
        let absences = staffing
            .resource
            .absences
            .iter()
            .filter(|(.., left)| *left < staffing.resource.capacity.min(capacity));
        let absences = absences.map(|&(first, last, left)| {
            (
                time(first, Edge::Start),
                time(last, Edge::Finish),
                capacity - left,
            )
        });
        let absences: Vec<_> = absences.filter(|(from, until, _)| from < until).collect();
        limits::OUTAGES
            .check(outages.len() + absences.len())
            .map_err(|error| error.at(&staffing.resource.place))?;
        let mut times: Vec<_> = absences
            .iter()
            .flat_map(|&(from, until, _)| [from, until])
            .collect();
        times.sort_unstable();
        times.dedup();
        for pair in times.windows(2) {
            let covering = absences
                .iter()
                .filter(|(from, until, _)| *from <= pair[0] && pair[1] <= *until);
            let most = covering.map(|(.., units)| *units).max();
            outages.extend(most.map(|units| Outage {
                resource,
                units,
                from: pair[0],
                until: pair[1],
                place: staffing.resource.place.clone(),
            }));
        }
    }
    Ok(outages)
}

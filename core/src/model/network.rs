//! The checks and tables that need the whole network: order, horizon, heads and tails.

use super::{
    ActivityId, BuildError, MAX_HORIZON, MAX_OBJECTIVE, Objective, Pin, Problem, Tables, Time,
    reachability,
};
use crate::sort::sort_by_key;
use crate::verify::overloads;

pub(super) fn analyse(tables: &mut Tables<'_>, scratch: &mut [u32]) -> Result<(), BuildError> {
    index_links(tables);
    sort_topologically(tables, scratch)?;
    gather_facts(tables)?;
    compute_heads(tables)?;
    compute_tails(tables);
    check_fixed_load(&tables.problem())?;
    let order = &tables.order[..tables.activities.len()];
    reachability::compute(tables.reachability, order, tables.activities, tables.links);
    Ok(())
}

/// The key is total, so nothing depends on the order in which links were added.
fn index_links(tables: &mut Tables<'_>) {
    sort_by_key(tables.links, |link| {
        (link.from(), link.to(), link.kind(), link.lag())
    });
    let mut next = 0;
    for (index, activity) in tables.activities.iter_mut().enumerate() {
        activity.first_link = next as u32;
        let rest = tables.links[next..].iter();
        next += rest.take_while(|link| link.from().index() == index).count();
        activity.end_link = next as u32;
    }
}

fn sort_topologically(tables: &mut Tables<'_>, scratch: &mut [u32]) -> Result<(), BuildError> {
    let count = tables.activities.len();
    let order = &mut tables.order[..count];
    let sorted = draw_order(tables.activities, tables.links, order, scratch, |_| 0);
    if sorted == count {
        return Ok(());
    }
    // Each activity left over has a left-over predecessor, so walking back ends up on a cycle.
    let mut activity = 0;
    for link in tables.links.iter().rev() {
        if scratch[link.from().index()] > 0 {
            activity = link.to().index();
            order[activity] = link.from().into();
        }
    }
    for _ in 0..count {
        activity = order[activity].into();
    }
    let activity = ActivityId::at(activity);
    Err(BuildError::Cycle { activity })
}

/// Writes a topological order, in which `choose(n)` picks the next of `n` eligible activities.
///
/// Returns how many activities it could place. For the others, which are on or after a cycle,
/// `waiting` is left above zero.
pub(crate) fn draw_order(
    activities: &[super::Activity],
    links: &[super::Link],
    order: &mut [u16],
    waiting: &mut [u32],
    mut choose: impl FnMut(usize) -> usize,
) -> usize {
    let waiting = &mut waiting[..activities.len()];
    waiting.fill(0);
    for link in links {
        waiting[link.to().index()] += 1;
    }
    // The eligible activities are `order[placed..known]`.
    let (mut placed, mut known) = (0, 0);
    for activity in (0..activities.len()).filter(|&activity| waiting[activity] == 0) {
        order[known] = activity as u16;
        known += 1;
    }
    while placed < known {
        order.swap(placed, placed + choose(known - placed));
        for link in activities[usize::from(order[placed])].links(links) {
            waiting[link.to().index()] -= 1;
            if waiting[link.to().index()] == 0 {
                order[known] = link.to().into();
                known += 1;
            }
        }
        placed += 1;
    }
    placed
}

fn gather_facts(tables: &mut Tables<'_>) -> Result<(), BuildError> {
    let problem = tables.problem();
    let mut facts = *problem.facts;
    let needed = horizon(&problem);
    if needed > u64::from(MAX_HORIZON) {
        return Err(BuildError::HorizonTooLong { needed });
    }
    facts.horizon = needed as Time;
    if let Objective::Weighted { makespan_weight } = facts.objective {
        let all = problem.weights.iter().chain([&makespan_weight]);
        let weights: u64 = all.map(|&weight| u64::from(weight)).sum();
        if weights.saturating_mul(needed) > MAX_OBJECTIVE {
            let horizon = facts.horizon;
            return Err(BuildError::ObjectiveOverflow { weights, horizon });
        }
    }
    facts.has_lags = problem.links.iter().any(|link| problem.gap(link) != 0);
    for activity in problem.activities {
        facts.longest_duration = facts.longest_duration.max(activity.duration);
        facts.has_fixed_starts |= activity.pin == Pin::Fixed;
        facts.has_previous_starts |= activity.pin == Pin::Previous;
    }
    *tables.facts = facts;
    Ok(())
}

/// At worst, the activities run one after another once the last given time has passed.
fn horizon(problem: &Problem<'_>) -> u64 {
    let outages = problem.outages.iter().map(|outage| outage.until);
    let mut last_given = u64::from(outages.fold(problem.facts.now, Time::max));
    let mut in_series = 0;
    for activity in problem.activities {
        let gaps = activity.links(problem.links).iter();
        let gap = gaps.map(|link| problem.gap(link)).fold(0, i64::max);
        in_series += u64::from(activity.duration) + gap as u64;
        last_given = last_given.max(activity.release.max(activity.pinned).into());
    }
    last_given + in_series
}

fn compute_heads(tables: &mut Tables<'_>) -> Result<(), BuildError> {
    for (index, activity) in tables.activities.iter_mut().enumerate() {
        let (release, start) = (activity.release, activity.pinned);
        activity.head = match activity.pin {
            Pin::Fixed if start < release => {
                return Err(BuildError::FixedBeforeRelease {
                    activity: ActivityId::at(index),
                    start,
                    release,
                });
            }
            Pin::Fixed => start,
            _ => release.max(tables.facts.now),
        };
    }
    for position in 0..tables.activities.len() {
        let from = tables.activities[usize::from(tables.order[position])];
        let finish = from.head + from.duration;
        tables.facts.critical_path = tables.facts.critical_path.max(finish);
        for link in from.links(tables.links) {
            let to = &mut tables.activities[link.to().index()];
            let earliest = i64::from(finish) + link.gap(from.duration, to.duration);
            let earliest = earliest.max(0) as Time;
            if to.pin == Pin::Fixed && earliest > to.head {
                return Err(BuildError::FixedBeforePredecessor {
                    activity: link.to(),
                    predecessor: link.from(),
                    start: to.head,
                    earliest,
                });
            }
            to.head = to.head.max(earliest);
        }
    }
    Ok(())
}

fn compute_tails(tables: &mut Tables<'_>) {
    for position in (0..tables.activities.len()).rev() {
        let index = usize::from(tables.order[position]);
        let from = &tables.activities[index];
        let tails = from.links(tables.links).iter().map(|link| {
            let to = &tables.activities[link.to().index()];
            link.gap(from.duration, to.duration) + i64::from(to.duration) + i64::from(to.tail)
        });
        tables.activities[index].tail = tails.fold(0, i64::max) as Time;
    }
}

fn check_fixed_load(problem: &Problem<'_>) -> Result<(), BuildError> {
    let start_of = |activity: usize| problem.activities[activity].fixed_start();
    let mut first = None;
    overloads(problem, &start_of, &mut |overload| {
        first.get_or_insert(BuildError::FixedAboveCapacity {
            activity: overload.activity,
            resource: overload.resource,
            time: overload.time,
            load: overload.load,
            available: overload.available,
        });
    });
    first.map_or(Ok(()), Err)
}

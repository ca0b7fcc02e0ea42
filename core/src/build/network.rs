//! The checks and tables that need the whole network: order, horizon, heads and tails.

use super::BuildError;
use crate::model::{
    ActivityId, Draft, MAX_HORIZON, MAX_OBJECTIVE, Objective, Pin, Problem, Time,
    compute_reachability, draw_order,
};
use crate::sort::sort_by_key;
use crate::verify::overloads;

pub(super) fn analyse(draft: &mut Draft<'_>, scratch: &mut [u32]) -> Result<(), BuildError> {
    index_links(draft);
    sort_topologically(draft, scratch)?;
    gather_facts(draft)?;
    compute_heads(draft)?;
    compute_tails(draft);
    check_fixed_load(&draft.problem())?;
    let order = &draft.order[..draft.activities.len()];
    compute_reachability(draft.reachability, order, draft.activities, draft.links);
    Ok(())
}

/// The key is total, so nothing depends on the order in which links were added.
fn index_links(draft: &mut Draft<'_>) {
    sort_by_key(draft.links, |link| {
        (link.from(), link.to(), link.kind(), link.lag())
    });
    let mut next = 0;
    for (index, activity) in draft.activities.iter_mut().enumerate() {
        activity.first_link = next as u32;
        let rest = draft.links[next..].iter();
        next += rest.take_while(|link| link.from().index() == index).count();
        activity.end_link = next as u32;
    }
}

fn sort_topologically(draft: &mut Draft<'_>, scratch: &mut [u32]) -> Result<(), BuildError> {
    let count = draft.activities.len();
    let order = &mut draft.order[..count];
    let sorted = draw_order(draft.activities, draft.links, order, scratch, |_| 0);
    if sorted == count {
        return Ok(());
    }
    // Each activity left over has a left-over predecessor, so walking back ends up on a cycle.
    let mut activity = 0;
    for link in draft.links.iter().rev() {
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

fn gather_facts(draft: &mut Draft<'_>) -> Result<(), BuildError> {
    let problem = draft.problem();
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
    *draft.facts = facts;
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

fn compute_heads(draft: &mut Draft<'_>) -> Result<(), BuildError> {
    for (index, activity) in draft.activities.iter_mut().enumerate() {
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
            _ => release.max(draft.facts.now),
        };
    }
    for position in 0..draft.activities.len() {
        let from = draft.activities[usize::from(draft.order[position])];
        let finish = from.head + from.duration;
        draft.facts.critical_path = draft.facts.critical_path.max(finish);
        for link in from.links(draft.links) {
            let to = &mut draft.activities[link.to().index()];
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

fn compute_tails(draft: &mut Draft<'_>) {
    for position in (0..draft.activities.len()).rev() {
        let index = usize::from(draft.order[position]);
        let from = &draft.activities[index];
        let tails = from.links(draft.links).iter().map(|link| {
            let to = &draft.activities[link.to().index()];
            link.gap(from.duration, to.duration) + i64::from(to.duration) + i64::from(to.tail)
        });
        draft.activities[index].tail = tails.fold(0, i64::max) as Time;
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

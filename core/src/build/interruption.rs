//! Decides which running work has to stop because it loses a resource.

use crate::model::{Activity, Draft, IfInterrupted, Lane, Past, Pin, Problem, Time};

/// Goes through the times at which a resource gets scarcer. Wherever one is overloaded, the running
/// work that began last stops, until the rest fits.
pub(super) fn interrupt(draft: &mut Draft<'_>) {
    let now = draft.facts.now;
    // A pause that still lies ahead is decided anew. Until then, the work runs to its end.
    let pauses_later = |activity: &Activity| {
        matches!(activity.past(), Past::Paused { .. }) && activity.release > now
    };
    for activity in draft
        .activities
        .iter_mut()
        .filter(|activity| pauses_later(activity))
    {
        activity.release = activity
            .release
            .saturating_add(core::mem::take(&mut activity.duration));
    }
    let mut next = Some(now);
    while let Some(time) = next {
        for resource in 0..draft.lanes.len() {
            while let Some(loser) = loser(&draft.problem(), resource, time) {
                stop(
                    &mut draft.activities[loser],
                    time,
                    draft.facts.if_interrupted,
                );
            }
        }
        next = next_squeeze(&draft.problem(), time);
    }
    for activity in draft.activities.iter_mut() {
        if let (Past::Paused { started }, true, 0) =
            (activity.past(), pauses_later(activity), activity.duration)
        {
            activity.set_running(started, activity.release);
        }
    }
}

/// Makes work that is under way stop at `time`.
pub(super) fn stop(activity: &mut Activity, time: Time, choice: IfInterrupted) {
    let (started, finish, planned) = match activity.past() {
        Past::Running { planned } => (
            activity.pinned,
            activity.pinned + activity.duration,
            planned,
        ),
        Past::Paused { started } => (started, activity.release, activity.release - started),
        _ => return,
    };
    if activity.is_fixed() {
        (activity.pin, activity.pinned) = (Pin::Previous, time);
    }
    match choice {
        IfInterrupted::Resume => {
            (activity.release, activity.duration) = (time, finish - time);
            activity.set_past(Past::Paused { started });
        }
        IfInterrupted::Restart => {
            (activity.release, activity.duration) = (0, planned.max(finish - time));
            activity.set_past(Past::Abandoned { started });
        }
    }
}

/// When it began, if it is under way.
fn under_way(activity: &Activity) -> Option<Time> {
    match activity.past() {
        Past::Running { .. } => Some(activity.pinned),
        Past::Paused { started } => Some(started),
        _ => None,
    }
}

/// The activity that has to stop next, if the resource is overloaded at `time`.
fn loser(problem: &Problem<'_>, resource: usize, time: Time) -> Option<usize> {
    let lane: &Lane = &problem.lanes[resource];
    let outages = problem.outages.iter().filter(|outage| {
        outage.resource.index() == resource && (outage.from..outage.until).contains(&time)
    });
    let available = outages.fold(lane.capacity, |left, outage| {
        left.saturating_sub(outage.units)
    });
    let (mut load, mut last) = (0, None);
    for (index, activity) in problem.activities.iter().enumerate() {
        if activity.reservation(problem.now()).contains(&time) && problem.units(index, lane) > 0 {
            load += u64::from(problem.units(index, lane));
            last = last.max(under_way(activity).map(|start| (start, index)));
        }
    }
    last.filter(|_| load > available.into())
        .map(|(_, index)| index)
}

/// The next time after `time` at which an outage or fixed work begins while work is under way.
fn next_squeeze(problem: &Problem<'_>, time: Time) -> Option<Time> {
    let (activities, now) = (problem.activities.iter(), problem.now());
    let running = activities
        .clone()
        .filter(|activity| under_way(activity).is_some());
    let last_finish = running
        .map(|activity| activity.reservation(now).end)
        .max()?;
    let fixed = activities.map(|activity| activity.reservation(now).start);
    let begins = problem
        .outages
        .iter()
        .map(|outage| outage.from)
        .chain(fixed);
    begins
        .filter(|&begin| begin > time && begin < last_finish)
        .min()
}

//! Follows the load on each resource from event to event, with no memory for a timeline.

use core::ops::Range;

use crate::model::{ActivityId, History, Problem, ResourceId, Time};

/// The beginning of a stretch in which a resource carries more than it can.
pub(crate) struct Overload {
    pub resource: ResourceId,
    pub time: Time,
    pub load: u64,
    pub available: u32,
    /// Of the activities that use the resource then, the one that started last.
    pub activity: ActivityId,
}

/// Resources followed in one sweep. More would save time and cost stack.
const SWEEP_WIDTH: usize = 16;

#[derive(Clone, Copy, Default)]
struct Level {
    load: u64,
    away: u64,
    overloaded: bool,
}

/// The start of each activity. With none given, only fixed work counts.
type Starts<'a> = Option<&'a [Time]>;

/// The stretches of time in which an activity uses its resources, as far as they are checked.
fn stretches(
    problem: &Problem<'_>,
    starts: Starts,
    index: usize,
) -> impl Iterator<Item = Range<Time>> {
    let (activity, now) = (&problem.activities()[index], problem.now());
    let start = starts.map_or(activity.fixed_start(), |starts| Some(starts[index]));
    let planned = start.map_or(0..0, |start| {
        start..start + problem.duration(ActivityId::at(index))
    });
    let both = match activity.history() {
        History::Finished => [0..0, 0..0],
        History::Running => [now..planned.end, 0..0],
        History::Paused { since, .. } => [now..since, planned],
        _ => [planned, 0..0],
    };
    both.into_iter().filter(|stretch| !stretch.is_empty())
}

/// Reports each overload among the activities that have a start. Finishes must fit a [`Time`].
pub(crate) fn overloads(problem: &Problem<'_>, starts: Starts, report: &mut dyn FnMut(Overload)) {
    let resources = problem.capacities().len();
    for first in (0..resources).step_by(SWEEP_WIDTH) {
        let mut levels = [Level::default(); SWEEP_WIDTH];
        let levels = &mut levels[..SWEEP_WIDTH.min(resources - first)];
        let mut next = Some(0);
        while let Some(time) = next {
            next = apply_events(problem, starts, time, first, levels);
            let capacities = problem.capacities().enumerate().skip(first);
            for (level, (index, capacity)) in levels.iter_mut().zip(capacities) {
                let available = u64::from(capacity).saturating_sub(level.away);
                let was_overloaded =
                    core::mem::replace(&mut level.overloaded, level.load > available);
                if level.overloaded && !was_overloaded {
                    let resource = ResourceId::at(index);
                    report(Overload {
                        resource,
                        time,
                        load: level.load,
                        available: available as u32,
                        activity: latest_user(problem, starts, resource, time),
                    });
                }
            }
        }
    }
}

/// Applies all that begins or ends at `time` to the levels of the resources from `first` on.
/// Returns the time of the next event.
fn apply_events(
    problem: &Problem<'_>,
    starts: Starts,
    time: Time,
    first: usize,
    levels: &mut [Level],
) -> Option<Time> {
    let mut next: Option<Time> = None;
    // 1 for a span that begins now, -1 for one that ends now.
    let mut change = |begin: Time, end: Time| {
        let event = if begin > time { begin } else { end };
        if event > time && next.is_none_or(|next| event < next) {
            next = Some(event);
        }
        i64::from(begin == time) - i64::from(end == time)
    };
    for index in 0..problem.activities().len() {
        let own = stretches(problem, starts, index);
        let sign: i64 = own.map(|stretch| change(stretch.start, stretch.end)).sum();
        if sign != 0 {
            for (resource, level) in (first..).zip(levels.iter_mut()) {
                let demand = problem.demand(ActivityId::at(index), ResourceId::at(resource));
                level.load = level.load.wrapping_add_signed(sign * i64::from(demand));
            }
        }
    }
    for outage in problem.outages() {
        let units = change(outage.from, outage.until) * i64::from(outage.units);
        if let Some(level) = levels.get_mut(outage.resource.index().wrapping_sub(first)) {
            level.away = level.away.wrapping_add_signed(units);
        }
    }
    next
}

fn latest_user(
    problem: &Problem<'_>,
    starts: Starts,
    resource: ResourceId,
    time: Time,
) -> ActivityId {
    let running = (0..problem.activities().len()).filter_map(|index| {
        let id = ActivityId::at(index);
        let stretch = stretches(problem, starts, index).find(|stretch| stretch.contains(&time))?;
        (problem.demand(id, resource) > 0).then_some((stretch.start, id))
    });
    running.max().map_or(ActivityId::new(0), |(_, id)| id)
}

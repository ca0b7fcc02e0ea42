//! The loop over the order, which follows the links and leaves resources to `place`.

use super::{Direction, Outcome, Pass};
use crate::Time;

/// `place(activity, earliest, duration)` books an activity and returns its start.
#[inline(always)]
pub(super) fn run(
    pass: &Pass<'_>,
    times: &mut [Time],
    place: impl FnMut(usize, Time, Time) -> Time,
) -> Outcome {
    let problem = pass.problem;
    if problem.facts.has_lags || problem.has_reservations() {
        general(pass, times, place)
    } else if pass.direction == Direction::Forward {
        plain::<true>(pass, times, place)
    } else {
        plain::<false>(pass, times, place)
    }
}

/// Finish-to-start links without lag. Links are stored by predecessor, so a forward pass pushes
/// finishes along them and a backward pass pulls them.
#[inline(always)]
fn plain<const FORWARD: bool>(
    pass: &Pass<'_>,
    times: &mut [Time],
    mut place: impl FnMut(usize, Time, Time) -> Time,
) -> Outcome {
    let (activities, links) = (pass.problem.activities, pass.problem.links);
    let times = &mut times[..activities.len()];
    let (mut placed, mut makespan) = (0, 0);
    for &index in pass.order {
        let index = usize::from(index);
        let activity = &activities[index];
        let mut earliest = times[index];
        if !FORWARD {
            for link in activity.links(links) {
                earliest = earliest.max(times[link.to().index()]);
            }
        }
        let finish = place(index, earliest, activity.duration) + activity.duration;
        times[index] = finish;
        if FORWARD {
            for link in activity.links(links) {
                let ready = &mut times[link.to().index()];
                *ready = finish.max(*ready);
            }
        }
        placed += 1;
        let rest = if FORWARD {
            activity.tail
        } else {
            activity.head
        };
        makespan = makespan.max(finish.saturating_add(rest));
        if makespan > pass.cutoff {
            break;
        }
    }
    Outcome {
        placed,
        makespan,
        overrun: 0,
    }
}

/// Any links, and fixed starts, which are on the timeline already.
#[inline(always)]
fn general(
    pass: &Pass<'_>,
    times: &mut [Time],
    mut place: impl FnMut(usize, Time, Time) -> Time,
) -> Outcome {
    let problem = pass.problem;
    let forward = pass.direction == Direction::Forward;
    let horizon = i64::from(problem.facts.horizon);
    let after =
        |finish: Time, link| (i64::from(finish) + problem.gap(link)).clamp(0, horizon) as Time;
    let mut outcome = Outcome {
        placed: 0,
        makespan: 0,
        overrun: 0,
    };
    for &index in pass.order {
        let index = usize::from(index);
        let activity = &problem.activities[index];
        let links = activity.links(problem.links);
        let mut earliest = times[index];
        if !forward {
            for link in links {
                earliest = earliest.max(after(times[link.to().index()], link));
            }
        }
        let start = match activity.fixed_start() {
            Some(start) => pass.direction.span(start, start + activity.duration).0,
            None => place(index, earliest, activity.duration),
        };
        let finish = start.saturating_add(activity.duration);
        times[index] = finish;
        if forward {
            for link in links {
                let ready = &mut times[link.to().index()];
                *ready = after(finish, link).max(*ready);
            }
        }
        outcome.placed += 1;
        outcome.overrun += u64::from(earliest.saturating_sub(start));
        let rest = if forward {
            activity.tail
        } else {
            activity.head
        };
        outcome.makespan = outcome.makespan.max(finish.saturating_add(rest));
        if outcome.makespan > pass.cutoff {
            break;
        }
    }
    outcome
}

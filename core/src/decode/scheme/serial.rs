//! The serial scheme, straight from the problem's own tables.

use crate::decode::timeline::{Need, Timeline};
use crate::decode::{Pass, Reached};
use crate::model::Direction;
use crate::target::SMALL_CORE;
use crate::{Link, Problem, Time};

/// A whole forward pass over finish-to-start links without lag.
#[inline(always)]
pub(super) fn plain(
    timeline: &mut impl Timeline,
    problem: &Problem<'_>,
    order: &[u16],
    times: &mut [Time],
) -> Reached {
    let (activities, links) = (problem.activities, problem.links);
    let times = &mut times[..activities.len()];
    let mut makespan = 0;
    for &index in order {
        let index = usize::from(index);
        let activity = &activities[index];
        let finish = timeline.place(Need::new(index, activity), times[index]) + activity.duration;
        times[index] = finish;
        let mut push = |link: &Link| {
            let ready = &mut times[link.to().index()];
            *ready = finish.max(*ready);
        };
        match activity.links(links) {
            [] => makespan = finish.max(makespan),
            // Pushing twice does no harm, and costs a desktop less than a wrong guess at a count.
            few if !SMALL_CORE && few.len() <= 3 => [0, few.len() / 2, few.len() - 1]
                .into_iter()
                .for_each(|link| push(&few[link])),
            // The compiler would unroll a loop, at more cost than the usual few links take.
            [first] => push(first),
            [first, second] => [first, second].into_iter().for_each(push),
            [first, second, third] => [first, second, third].into_iter().for_each(push),
            more => more.iter().for_each(push),
        }
    }
    Reached {
        placed: order.len(),
        makespan,
        overrun: 0,
    }
}

/// Any links, in either direction. Links are stored by predecessor, so a forward pass pushes
/// finishes along them and a backward pass pulls them.
#[inline(always)]
pub(super) fn general(
    timeline: &mut impl Timeline,
    pass: &Pass<'_, '_>,
    order: &[u16],
    times: &mut [Time],
) -> Reached {
    let problem = pass.problem;
    let forward = pass.direction == Direction::Forward;
    let horizon = i64::from(problem.facts.horizon);
    let after =
        |finish: Time, link| (i64::from(finish) + problem.gap(link)).clamp(0, horizon) as Time;
    let mut reached = Reached::default();
    for &index in order {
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
            Some(start) => pass.span(start, start + activity.duration).0,
            None => timeline.place(Need::new(index, activity), earliest),
        };
        let finish = start.saturating_add(activity.duration);
        times[index] = finish;
        if forward {
            for link in links {
                let ready = &mut times[link.to().index()];
                *ready = after(finish, link).max(*ready);
            }
        }
        reached.placed += 1;
        reached.overrun += u64::from(earliest.saturating_sub(start));
        let end = finish.saturating_add(activity.tail_in(pass.direction));
        reached.makespan = reached.makespan.max(end);
        if reached.makespan > pass.cutoff {
            break;
        }
    }
    reached
}

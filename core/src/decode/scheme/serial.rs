//! The serial scheme, forward and straight from the problem's own tables. It needs no memory
//! beside the timeline, which is why the paper's algorithm uses it.
//!
//! An entry of `times` is the activity's earliest start until it is placed, and its finish after.

use crate::decode::Reached;
use crate::decode::need::Need;
use crate::decode::timeline::Timeline;
use crate::model::{Link, Problem, Time};
use crate::target::SMALL_CORE;

/// A whole pass over finish-to-start links without lag.
#[inline(always)]
pub(super) fn plain(
    timeline: &mut impl Timeline,
    problem: &Problem<'_>,
    order: &[u16],
    times: &mut [Time],
) -> Reached {
    let problem = *problem;
    let times = &mut times[..problem.activities.len()];
    let mut makespan = 0;
    for &index in order {
        let index = usize::from(index);
        let need = Need::new(&problem, index);
        let finish = timeline.place(need, times[index]) + need.duration;
        times[index] = finish;
        let mut push = |link: &Link| {
            let ready = &mut times[link.to().index()];
            *ready = finish.max(*ready);
        };
        match problem.successors(index) {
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
        ..Reached::default()
    }
}

/// A whole pass with any precedences and with fixed starts.
#[inline(always)]
pub(super) fn general(
    timeline: &mut impl Timeline,
    problem: &Problem<'_>,
    order: &[u16],
    times: &mut [Time],
) -> Reached {
    let horizon = problem.facts.horizon;
    let mut reached = Reached::default();
    for &index in order {
        let index = usize::from(index);
        let (activity, earliest) = (&problem.activities[index], times[index]);
        let start = match activity.is_fixed() {
            true => activity.pinned,
            false => timeline.place(Need::new(problem, index), earliest),
        };
        let finish = start.saturating_add(problem.duration_of(index));
        times[index] = finish;
        for link in problem.successors(index) {
            let after = (i64::from(finish) + problem.gap(link)).clamp(0, horizon.into()) as Time;
            let ready = &mut times[link.to().index()];
            *ready = after.max(*ready);
        }
        reached.placed += 1;
        reached.overrun += u64::from(start.max(earliest) - activity.fixed_start().unwrap_or(start));
        reached.makespan = reached.makespan.max(finish.saturating_add(activity.tail));
        if reached.makespan > horizon {
            break;
        }
    }
    reached
}

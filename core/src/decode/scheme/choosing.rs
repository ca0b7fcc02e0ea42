//! The serial scheme with a choice of modes: an activity takes whichever finishes first.

use crate::decode::network::{Network, half};
use crate::decode::ready::Lists;
use crate::decode::timeline::Timeline;
use crate::decode::{ModeChoice, Reached};
use crate::model::{Direction, Problem, Time};

/// Runs a pass in which the activities at some positions try each mode that the budgets have room
/// for. Every search for a start counts as a placement.
#[inline(always)]
#[allow(
    clippy::too_many_arguments,
    reason = "a struct of them would be built only to be taken apart"
)]
pub(super) fn choosing(
    timeline: &mut impl Timeline,
    problem: &Problem<'_>,
    network: &mut Network<'_>,
    direction: Direction,
    order: &[u16],
    choice: &mut ModeChoice<'_>,
    finishes: &mut [Time],
    cutoff: Time,
) -> Reached {
    let mut reached = Reached {
        makespan: problem.facts.critical_path,
        ..Reached::default()
    };
    for (position, index) in order
        .iter()
        .map(|&activity| usize::from(activity))
        .enumerate()
    {
        let ready = |network: &Network<'_>, finishes: &[Time]| {
            let lists = Lists {
                problem,
                network,
                direction,
            };
            lists.ready(&half(network.nodes, direction)[index], finishes)
        };
        let need = |network: &Network<'_>| half(network.nodes, direction)[index].need();
        let mut start = timeline.find(need(network), ready(network, finishes));
        let mut finish = start.saturating_add(need(network).duration);
        if choice.positions.contains(&position) && problem.has_choice(index) {
            let first = problem.mode_span(index).start;
            let given = first + usize::from(choice.modes[index]);
            let mut best = given;
            for mode in problem.viable_modes(index).filter(|&mode| mode != given) {
                let more = problem
                    .consumption_of(mode)
                    .iter()
                    .zip(problem.consumption_of(given));
                if more
                    .zip(&*choice.left)
                    .any(|((&new, &old), &left)| new > old && i64::from(new - old) > left)
                {
                    continue;
                }
                network.set_mode(problem, index, mode);
                let (earliest, duration) = (ready(network, finishes), problem.modes[mode].duration);
                if earliest.saturating_add(duration) < finish {
                    let other = timeline.find(need(network), earliest);
                    reached.retried += 1;
                    if other.saturating_add(duration) < finish {
                        (best, start, finish) = (mode, other, other + duration);
                    }
                }
            }
            let more = problem
                .consumption_of(best)
                .iter()
                .zip(problem.consumption_of(given));
            for (left, (&new, &old)) in choice.left.iter_mut().zip(more) {
                *left -= i64::from(new) - i64::from(old);
            }
            choice.modes[index] = (best - first) as u8;
            network.set_mode(problem, index, best);
        }
        timeline.book(need(network), start);
        finishes[index] = finish;
        reached.placed += 1;
        reached.makespan = reached
            .makespan
            .max(finish.saturating_add(half(network.nodes, direction)[index].tail));
        if reached.makespan > cutoff {
            break;
        }
    }
    reached
}

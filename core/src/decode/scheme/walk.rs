//! The serial scheme on a [`Network`](crate::decode::Network).

use crate::decode::Reached;
use crate::decode::network::half;
use crate::decode::ready::Lists;
use crate::decode::timeline::Timeline;
use crate::model::Time;
use crate::target::SMALL_CORE;

/// Places the activities of an order one after another, until the makespan must pass the cutoff.
#[inline(always)]
pub(super) fn walk(
    timeline: &mut impl Timeline,
    lists: &Lists<'_>,
    order: &[u16],
    finishes: &mut [Time],
    cutoff: Time,
) -> Reached {
    let nodes = half(lists.network.nodes, lists.direction);
    // With one length for all three tables, the compiler checks an index only once.
    let (earliest, finishes) = (
        &lists.network.earliest[..nodes.len()],
        &mut finishes[..nodes.len()],
    );
    let (mut rest, mut makespan) = (order, lists.problem.facts.critical_path);
    while let [activity, after @ ..] = rest {
        let (index, node) = (usize::from(*activity), &nodes[usize::from(*activity)]);
        let ready = lists.ready_after(earliest[index], node, finishes);
        let start = timeline.place(node.need(), ready);
        let finish = start.wrapping_add(node.duration);
        (finishes[index], rest) = (finish, after);
        // The makespan seldom rises, so a small core saves the rest.
        if SMALL_CORE && (start..=makespan).contains(&finish.wrapping_add(node.tail)) {
            continue;
        }
        makespan = makespan.max(
            start
                .saturating_add(node.duration)
                .saturating_add(node.tail),
        );
        if makespan > cutoff {
            break;
        }
    }
    Reached {
        placed: order.len() - rest.len(),
        makespan,
        ..Reached::default()
    }
}

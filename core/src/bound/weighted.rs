//! A bound on the weighted sum of the project finishes.

use crate::model::Lane;
use crate::sort::sort_by_key;
use crate::{Problem, Time};

/// The better of two views: each project by itself, and all of them queueing for one resource.
pub(super) fn bound(problem: &Problem<'_>, order: &mut [u16], lengths: &mut [Time]) -> u64 {
    let activity = |index: u16| &problem.activities[usize::from(index)];
    order.copy_from_slice(problem.order);
    sort_by_key(order, |&index| (activity(index).project, index));
    let projects = || order.chunk_by(|&a, &b| activity(a).project == activity(b).project);
    let number = |members: &[u16]| activity(members[0]).project.index();

    let alone = projects().map(|members| {
        let finishes = members
            .iter()
            .map(|&index| activity(index).head + activity(index).duration);
        let release = members
            .iter()
            .map(|&index| activity(index).head)
            .min()
            .unwrap_or(0);
        let works = problem
            .usable_lanes()
            .map(|lane| work(problem, lane, members).div_ceil(lane.capacity.into()));
        let finish = works
            .map(|ticks| u64::from(release) + ticks)
            .chain(finishes.map(u64::from));
        u64::from(problem.weights[number(members)]) * finish.max().unwrap_or(0)
    });
    let mut bound = alone.sum();

    for lane in problem.usable_lanes() {
        lengths.fill(0);
        for members in projects() {
            lengths[number(members)] =
                (work(problem, lane, members) / u64::from(lane.capacity)) as Time;
        }
        bound = u64::max(bound, queue(problem.weights, lengths));
    }
    bound
}

fn work(problem: &Problem<'_>, lane: &Lane, members: &[u16]) -> u64 {
    problem.work(lane, members.iter().map(|&index| index.into()))
}

/// The least weighted sum of finishes on one machine. By Smith's rule, each pair of projects can
/// be in whichever order costs less.
fn queue(weights: &[u32], lengths: &[Time]) -> u64 {
    let projects =
        || (weights.iter().zip(lengths)).map(|(&w, &length)| (u64::from(w), u64::from(length)));
    let delays = projects()
        .enumerate()
        .flat_map(|(index, (weight, length))| {
            let pairs = projects().take(index + 1);
            pairs.map(move |(other_weight, other_length)| {
                (weight * other_length).min(other_weight * length)
            })
        });
    delays.sum()
}

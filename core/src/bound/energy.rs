//! Bounds from the work that a resource has to do between heads and tails.

use crate::decode::Direction;
use crate::sort::sort_by_key;
use crate::{Problem, Time};

/// Beside its true units, a resource is counted in up to this many large parts.
const MOST_PARTS: u32 = 3;

pub(super) fn bound(problem: &Problem<'_>, order: &mut [u16]) -> Time {
    let mut bound = 0;
    order.copy_from_slice(problem.order);
    for direction in [Direction::Forward, Direction::Backward] {
        sort_by_rest(problem, direction, order);
        for lane in problem.usable_lanes() {
            let units = |activity| problem.units(activity, lane);
            bound = bound.max(sweep(problem, direction, order, lane.capacity, &units));
            // At most `parts` demands of more than `capacity / (parts + 1)` fit at once.
            let largest = (0..order.len()).map(units).max().unwrap_or(0);
            for parts in 1..=MOST_PARTS {
                let marks = [1, 2, 3]
                    .map(|mark| (mark * u64::from(lane.capacity) / u64::from(parts + 1)) as u32);
                if largest <= marks[0] {
                    continue;
                }
                let passed = |activity| {
                    let units = units(activity);
                    marks.iter().filter(|&&mark| units > mark).count() as u32
                };
                bound = bound.max(sweep(problem, direction, order, parts, &passed));
            }
        }
    }
    bound
}

/// Longest rest first.
pub(super) fn sort_by_rest(problem: &Problem<'_>, direction: Direction, order: &mut [u16]) {
    sort_by_key(order, |&activity| {
        (
            !problem.activities[usize::from(activity)].rest(direction),
            activity,
        )
    });
}

/// For each prefix of an order from [`sort_by_rest`]: none of its work can begin before the least
/// head or end after the least tail, and in between at most `capacity` gets done in a tick.
pub(super) fn sweep(
    problem: &Problem<'_>,
    direction: Direction,
    order: &[u16],
    capacity: u32,
    demand: &dyn Fn(usize) -> u32,
) -> Time {
    let (mut work, mut least_before, mut most) = (0, Time::MAX, 0);
    for index in order.iter().map(|&index| usize::from(index)) {
        let (activity, demand) = (&problem.activities[index], demand(index));
        if demand > 0 {
            work += u64::from(demand) * u64::from(activity.duration);
            least_before = least_before.min(activity.rest(direction.opposite()));
            let idle = least_before + activity.rest(direction);
            most = most.max(work + u64::from(idle) * u64::from(capacity));
        }
    }
    most.div_ceil(capacity.into()) as Time
}

//! Schedule generation schemes: they follow the links, and choose the activity to place next.

mod lookahead;
mod parallel;
mod serial;

pub(crate) use lookahead::Lookahead;

use super::timeline::Timeline;
use super::{Direction, Order, Outcome, Pass};
use crate::Time;

/// Runs a pass on a timeline that holds the outages and the fixed activities.
#[inline(always)]
pub(super) fn run(
    timeline: &mut impl Timeline,
    pass: &mut Pass<'_, '_>,
    times: &mut [Time],
) -> Outcome {
    let (facts, direction, cutoff) = (pass.problem.facts, pass.direction, pass.cutoff);
    match &mut pass.order {
        Order::Tabled(order, network, lookahead) => {
            lookahead::Walk::new(network, direction, times, cutoff).run(timeline, order, lookahead)
        }
        Order::Serial(order)
            if direction == Direction::Forward && !facts.has_lags && !facts.has_fixed_starts =>
        {
            timeline.enter(
                #[inline(always)]
                |timeline| serial::plain(timeline, pass.problem, order, times),
            )
        }
        &mut Order::Serial(order) => timeline.enter(
            #[inline(always)]
            |timeline| serial::general(timeline, pass, order, times),
        ),
        Order::Parallel(order, network) => {
            parallel::parallel(pass.problem, network, direction, order, times)
        }
    }
}

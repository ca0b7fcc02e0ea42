//! Picks the scheme that a pass asks for.

use super::{lookahead, parallel, serial};
use crate::decode::timeline::{Scheme, Timeline};
use crate::decode::{Order, Pass, Reached};
use crate::model::{Direction, Time};

/// The scheme that [`Pass::order`] names, and where it writes the finishes.
pub(in crate::decode) struct Chosen<'a> {
    pub times: &'a mut [Time],
}

impl Scheme for Chosen<'_> {
    #[inline(always)]
    fn run(self, timeline: &mut impl Timeline, pass: &mut Pass<'_, '_>) -> Reached {
        let times = self.times;
        let (facts, direction, cutoff) = (pass.problem.facts, pass.direction, pass.cutoff);
        match &mut pass.order {
            Order::Tabled(order, network, lookahead) => {
                lookahead::Walk::new(network, direction, times, cutoff)
                    .run(timeline, order, lookahead)
            }
            Order::Serial(order)
                if direction == Direction::Forward
                    && !facts.has_lags
                    && !facts.has_fixed_starts =>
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
}

//! Picks the scheme that a pass asks for.

use super::lookahead::Walk;
use super::{choosing, parallel, serial};
use crate::decode::ready::Lists;
use crate::decode::timeline::{Scheme, Timeline};
use crate::decode::{Order, Pass, Reached};
use crate::model::{Direction, Time};

/// The scheme that [`Pass::order`] names, and where it writes the finishes.
pub(in crate::decode) struct Chosen<'a> {
    pub finishes: &'a mut [Time],
}

impl Scheme for Chosen<'_> {
    #[inline(always)]
    fn run(self, timeline: &mut impl Timeline, pass: &mut Pass<'_, '_>) -> Reached {
        let (problem, direction, finishes) = (pass.problem, pass.direction, self.finishes);
        let facts = problem.facts;
        let (mut reached, network) = match &mut pass.order {
            Order::Serial(order)
                if facts.has_lags
                    || facts.has_fixed_starts
                    || problem.has_side_links()
                    || problem.has_due_times() =>
            {
                return timeline.enter(
                    #[inline(always)]
                    |timeline| serial::general(timeline, problem, order, finishes),
                );
            }
            Order::Serial(order) => {
                return timeline.enter(
                    #[inline(always)]
                    |timeline| serial::plain(timeline, problem, order, finishes),
                );
            }
            Order::Tabled(order, network, lookahead) => {
                let lists = Lists {
                    problem,
                    network,
                    direction,
                };
                (
                    Walk::new(&lists, finishes, pass.cutoff).run(timeline, order, lookahead),
                    network,
                )
            }
            Order::Choosing(order, network, choice) => {
                let reached = timeline.enter(
                    #[inline(always)]
                    |timeline| {
                        choosing::choosing(
                            timeline,
                            problem,
                            network,
                            direction,
                            order,
                            choice,
                            finishes,
                            pass.cutoff,
                        )
                    },
                );
                if problem.has_due_times() {
                    network.find_due_times(&problem.with_modes(choice.modes));
                }
                (reached, network)
            }
            Order::Parallel(order, network) => (
                parallel::parallel(problem, network, direction, order, finishes),
                network,
            ),
        };
        if direction == Direction::Forward
            && reached.makespan <= pass.cutoff
            && problem.has_due_times()
        {
            reached.overrun = network.overrun(finishes);
        }
        reached
    }
}

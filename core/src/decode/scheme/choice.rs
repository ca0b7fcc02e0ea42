//! Picks the scheme that a pass asks for. There is a type for each group of schemes that a size class
//! can leave out.

use super::{choosing, parallel, serial, walk};
use crate::decode::ready::Lists;
use crate::decode::timeline::{Scheme, Timeline};
use crate::decode::{Network, Order, Pass, Reached};
use crate::model::{Direction, Problem, Time};

/// Runs an [`Order::Serial`].
#[derive(Default)]
pub(in crate::decode) struct Serial;

impl Scheme for Serial {
    #[inline(always)]
    fn run(self, timeline: &mut impl Timeline, pass: &mut Pass<'_, '_>) -> Reached {
        let (problem, finishes) = (pass.problem, &mut *pass.finishes);
        let Order::Serial(order) = pass.order else {
            unreachable!()
        };
        let facts = problem.facts;
        if facts.has_lags
            || facts.has_fixed_starts
            || problem.has_side_links()
            || problem.has_due_times()
        {
            timeline.enter(
                #[inline(always)]
                |timeline| serial::general(timeline, problem, order, finishes),
            )
        } else {
            timeline.enter(
                #[inline(always)]
                |timeline| serial::plain(timeline, problem, order, finishes),
            )
        }
    }
}

/// Runs an [`Order::Tabled`] or an [`Order::Parallel`].
#[derive(Default)]
pub(in crate::decode) struct Tabled;

impl Scheme for Tabled {
    #[inline(always)]
    fn run(self, timeline: &mut impl Timeline, pass: &mut Pass<'_, '_>) -> Reached {
        let (problem, direction, finishes) = (pass.problem, pass.direction, &mut *pass.finishes);
        let cutoff = pass.cutoff;
        let (reached, network) = match &mut pass.order {
            Order::Tabled(order, network) => {
                let lists = Lists {
                    problem,
                    network,
                    direction,
                };
                let reached = timeline.enter(
                    #[inline(always)]
                    |timeline| walk::walk(timeline, &lists, order, finishes, cutoff),
                );
                (reached, &**network)
            }
            Order::Parallel(order, network) => {
                let reached = parallel::parallel(
                    timeline, problem, network, direction, order, finishes, cutoff,
                );
                (reached, &**network)
            }
            Order::Serial(_) | Order::Choosing(..) => unreachable!(),
        };
        with_overrun(reached, problem, network, direction, cutoff, finishes)
    }
}

/// Runs an [`Order::Choosing`].
#[derive(Default)]
pub(in crate::decode) struct Choosing;

impl Scheme for Choosing {
    #[inline(always)]
    fn run(self, timeline: &mut impl Timeline, pass: &mut Pass<'_, '_>) -> Reached {
        let (problem, direction, cutoff) = (pass.problem, pass.direction, pass.cutoff);
        let finishes = &mut *pass.finishes;
        let Order::Choosing(order, network, choice) = &mut pass.order else {
            unreachable!()
        };
        let reached = timeline.enter(
            #[inline(always)]
            |timeline| {
                choosing::choosing(
                    timeline, problem, network, direction, order, choice, finishes, cutoff,
                )
            },
        );
        if problem.has_due_times() {
            network.find_due_times(&problem.with_modes(choice.modes));
        }
        with_overrun(reached, problem, network, direction, cutoff, finishes)
    }
}

/// Adds by how much a whole forward pass misses the due times.
#[inline(always)]
pub(in crate::decode) fn with_overrun(
    mut reached: Reached,
    problem: &Problem<'_>,
    network: &Network<'_>,
    direction: Direction,
    cutoff: Time,
    finishes: &[Time],
) -> Reached {
    if direction == Direction::Forward && reached.makespan <= cutoff && problem.has_due_times() {
        reached.overrun = network.overrun(finishes);
    }
    reached
}

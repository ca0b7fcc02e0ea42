//! The loop of the tabu search: make the most promising move that does not take a recent one back.

use bytemuck::{Pod, Zeroable};

use super::moves::{Change, Move, for_each_move};
use super::sequences::{Sequences, Shop};
use super::settings::{KICK, MODE_TENURE, PATIENCE, SHORTEST_TENURE, TENURE_SPREAD, TOLERANCE};
use crate::model::Direction::{self, Backward, Forward};
use crate::model::Time;
use crate::pool::layout;
use crate::search::Evaluator;
use crate::search::random::Random;
use crate::search::workbench::Workbench;

/// The moves between two looks at the other searches.
const MOVES_IN_A_ROW: u32 = 16;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    /// The makespan of the base, or zero before there is one.
    base: Time,
    /// The shortest makespan that the decoder has been shown, or has shown to this search.
    shown: Time,
    /// The moves so far, which serves as a clock.
    moves: u32,
    /// The moves since the base was found or gone back to.
    idle: u32,
    /// How many moves are still to be made at random.
    kicks: u32,
}

layout! {
    pub(crate) struct Memory(activities, movable, resources, mode_numbers) {
        /// The *base* is the schedule that the search goes back to.
        base_order: [u16; movable],
        base_modes: [u8; mode_numbers],
        /// A hash table of the times until which two activities may not be put in some order, or an
        /// activity in some mode. Only the low bits of the clock are kept.
        tabu_until: [u16; (4 * movable).next_power_of_two()],
    } with {
        state: State,
    } and {
        sequences: Sequences(activities, movable, resources, mode_numbers),
    }
}

/// What the search keeps outside its tables.
#[derive(Debug, Default)]
pub(in crate::search) struct TabuSearch {
    is_started: bool,
    /// Whether the network has the modes of the present sequences.
    pub holds_network: bool,
    /// Whether the decoder has made its last schedule longer, or found it infeasible.
    pub is_misled: bool,
}

impl TabuSearch {
    /// Makes a few moves from the incumbent or from where it was, and returns the work. If it has a new
    /// record, it runs one pass of the decoder instead.
    pub fn advance<'a>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        bench: &mut Workbench<'a>,
        memory: &mut Memory<'a>,
        random: &mut Random,
    ) -> u32 {
        let (problem, Some(incumbent)) = (evaluator.problem, evaluator.tally.best) else {
            return 1;
        };
        if !core::mem::replace(&mut self.is_started, true) {
            *memory.state = State {
                shown: Time::MAX,
                ..State::zeroed()
            };
            memory.tabu_until.fill(0);
        }
        let follows = incumbent.makespan < memory.state.shown;
        if follows {
            bench.keys.copy_from_slice(evaluator.best);
            bench.order_by_keys(problem, Forward);
            memory.sequences.order.copy_from_slice(bench.order);
            memory.sequences.modes.copy_from_slice(evaluator.best_modes);
            (memory.state.shown, memory.state.base) = (incumbent.makespan, Time::MAX);
        } else if memory.state.base < memory.state.shown && memory.state.idle >= MOVES_IN_A_ROW {
            self.show_base(evaluator, bench, memory);
            return 0;
        }
        let mut shop = Shop {
            problem,
            network: &mut bench.network,
            sequences: &mut memory.sequences,
            work: 16,
        };
        if !core::mem::replace(&mut self.holds_network, true) || follows {
            shop.load();
        }
        let (state, mut table) = (&mut *memory.state, Table(memory.tabu_until));
        for _ in 0..MOVES_IN_A_ROW {
            let makespan = shop.makespan();
            let tolerated = state.base.min(state.shown).saturating_add(
                state.shown / 1000 * TOLERANCE + state.shown % 1000 * TOLERANCE / 1000,
            );
            if makespan <= state.base || makespan <= tolerated && state.idle > 100 {
                state.idle = if makespan < state.base.min(state.shown) {
                    0
                } else {
                    state.idle
                };
                state.base = makespan;
                memory.base_order.copy_from_slice(shop.sequences.order);
                memory.base_modes.copy_from_slice(shop.sequences.modes);
            }
            state.idle += 1;
            if state.idle > PATIENCE * shop.sequences.order.len() as u32 {
                shop.sequences.order.copy_from_slice(memory.base_order);
                shop.sequences.modes.copy_from_slice(memory.base_modes);
                shop.load();
                (state.idle, state.kicks) = (MOVES_IN_A_ROW, 1 + random.below(KICK));
                continue;
            }
            make_move(&mut shop, state, &mut table, makespan, random);
        }
        shop.work
    }

    fn show_base(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        bench: &mut Workbench<'_>,
        memory: &mut Memory<'_>,
    ) {
        let problem = evaluator.problem;
        bench.order.copy_from_slice(memory.base_order);
        evaluator.modes.copy_from_slice(memory.base_modes);
        bench.network.set_modes(problem, evaluator.modes);
        bench.network.allow_earliest_starts(problem, Forward, 0);
        let decoded = bench.decode(evaluator, Forward, 0);
        let longest = memory.state.base.max(problem.facts.critical_path);
        self.is_misled =
            decoded.is_none_or(|decoded| decoded.overrun() > 0 || decoded.makespan > longest);
        (memory.state.shown, self.holds_network) = (memory.state.base, false);
    }
}

struct Table<'t>(&'t mut [u16]);

impl Table<'_> {
    #[inline(always)]
    fn slot(&self, first: usize, second: usize) -> usize {
        (((first as u32) << 16 | second as u32).wrapping_mul(0x9e37_79b1) >> 14) as usize
            & (self.0.len() - 1)
    }

    /// An entry that is long past looks recent once in a while, which does no harm.
    #[inline(always)]
    fn forbids(&self, first: usize, second: usize, now: u32) -> bool {
        self.0[self.slot(first, second)].wrapping_sub(now as u16) < 256
    }

    fn forbid(&mut self, first: usize, second: usize, until: u32) {
        self.0[self.slot(first, second)] = until as u16;
    }
}

/// The pairs that a move on one machine turns round, each in the order that it has before the move.
#[inline(always)]
fn reversed<'s>(
    shop: &'s Shop<'_, '_>,
    activity: usize,
    passed: usize,
    direction: Direction,
) -> impl Iterator<Item = (usize, usize)> + 's {
    let others = core::iter::successors(Some(activity), move |&node| {
        Some(shop.before(node, direction.opposite()))
    });
    others.skip(1).take(passed).map(move |other| {
        if direction == Forward {
            (activity, other)
        } else {
            (other, activity)
        }
    })
}

fn make_move(
    shop: &mut Shop<'_, '_>,
    state: &mut State,
    table: &mut Table<'_>,
    makespan: Time,
    random: &mut Random,
) {
    let (now, record, activities) = (
        state.moves,
        16 * u64::from(state.base),
        shop.problem.activities.len(),
    );
    let is_tabu = |candidate: &Move| match candidate.change {
        Change::Later(passed) => reversed(shop, candidate.activity, passed, Forward)
            .any(|(a, b)| table.forbids(b, a, now)),
        Change::Earlier(passed) => reversed(shop, candidate.activity, passed, Backward)
            .any(|(a, b)| table.forbids(b, a, now)),
        Change::Mode(mode) => table.forbids(candidate.activity, activities + mode, now),
    };
    // Ties, and the choice where every move is tabu, go by this cheap sequence of numbers.
    let mut lot = random.below(u32::MAX);
    let (mut best, mut any) = ((u64::MAX, 0, None), (0, None));
    let work = for_each_move(shop, makespan, random, &mut |candidate| {
        lot = lot.wrapping_mul(0x0019_660d).wrapping_add(0x3c6e_f35f);
        any = if lot >= any.0 {
            (lot, Some(candidate))
        } else {
            any
        };
        let is_record = candidate.promise < record && !matches!(candidate.change, Change::Mode(_));
        if (candidate.promise, lot) < (best.0, best.1) && (is_record || !is_tabu(&candidate)) {
            best = (candidate.promise, lot, Some(candidate));
        }
    });
    let chosen = best.2.filter(|_| state.kicks == 0).or(any.1);
    (shop.work, state.moves, state.kicks) = (
        shop.work + work,
        now.wrapping_add(1),
        state.kicks.saturating_sub(1),
    );
    let Some(Move {
        activity,
        after,
        change,
        ..
    }) = chosen
    else {
        return;
    };
    let until = now.wrapping_add(SHORTEST_TENURE + random.below(TENURE_SPREAD + 1));
    let (mut mode, later) = (None, matches!(change, Change::Later(_)));
    match change {
        Change::Later(passed) | Change::Earlier(passed) => {
            reversed(
                shop,
                activity,
                passed,
                if later { Forward } else { Backward },
            )
            .for_each(|(a, b)| table.forbid(a, b, until));
        }
        Change::Mode(new) => {
            let old = shop.problem.mode_span(activity).start
                + usize::from(shop.sequences.modes[activity]);
            table.forbid(
                activity,
                activities + old,
                until.wrapping_add(random.below(MODE_TENURE)),
            );
            mode = Some(new);
        }
    }
    if !shop.shift(activity, after, mode) {
        // It closes a cycle, so other moves go first for a while.
        state.kicks = state.kicks.max(1);
    }
}

//! Runs the passes of a brood ahead of their turns, and hands out their results.

use super::card::Card;
use super::kind::Kind;
use super::memory::Memory;
use super::walk::walk;
use crate::decode::network::half;
use crate::decode::ready::Lists;
use crate::decode::scheme::with_overrun;
use crate::decode::timeline::Slots;
use crate::decode::timeline::vector::{Avx2, Avx512, Instructions, SPAN};
use crate::decode::{Order, Pass, Reached};
use crate::model::Time;

/// See [`Schemes::run_ahead`](crate::decode::Schemes::run_ahead). Unless it is asked for `avx512`, AVX2 serves.
pub fn run_ahead(avx512: bool, pass: &Pass<'_, '_>, timeline: &mut [u32]) -> bool {
    let Some(memory) = Memory::new(pass.problem, timeline) else {
        return false;
    };
    match (avx512, Avx512::detect(), Avx2::detect()) {
        (true, Some(avx512), _) => run_with(avx512, pass, memory),
        (_, _, Some(avx2)) => run_with(avx2, pass, memory),
        _ => false,
    }
}

fn run_with(instructions: impl Instructions, pass: &Pass<'_, '_>, memory: Memory<'_>) -> bool {
    if core::mem::replace(memory.is_prepared, 1) == 0 {
        let lists = tabled(pass).0;
        *memory.kind = Kind::of(&lists);
        for (card, node) in memory.cards.iter_mut().zip(&*lists.network.nodes) {
            *card = Card::new(node, pass.problem.words[0]);
        }
    }
    match (memory.kind.is_simple, memory.kind.is_crowded) {
        (0, 0) => enter::<false, false>(instructions, pass, memory),
        (0, _) => enter::<false, true>(instructions, pass, memory),
        (_, 0) => enter::<true, false>(instructions, pass, memory),
        (_, _) => enter::<true, true>(instructions, pass, memory),
    }
}

/// Gives the loop a function of its own, compiled for these instructions.
fn enter<const SIMPLE: bool, const CROWDED: bool>(
    instructions: impl Instructions,
    pass: &Pass<'_, '_>,
    memory: Memory<'_>,
) -> bool {
    instructions.enable(
        #[inline(always)]
        || run::<SIMPLE, CROWDED>(instructions, pass, memory),
    )
}

#[inline(always)]
fn run<const SIMPLE: bool, const CROWDED: bool>(
    instructions: impl Instructions,
    pass: &Pass<'_, '_>,
    mut memory: Memory<'_>,
) -> bool {
    let (problem, (lists, orders)) = (pass.problem, tabled(pass));
    let mut all = for_each_sibling!(sibling => Slots::new(problem, core::mem::take(&mut memory.timelines[sibling]), SPAN as u64));
    let mut reserved = 0;
    for (slots, finishes) in all.iter_mut().zip(&mut memory.finishes) {
        reserved = slots.reserve(pass);
        finishes.copy_from_slice(lists.network.earliest);
    }
    let cards = half(memory.cards, pass.direction);
    let makespans = &mut memory.makespans[..problem.facts.movable.into()];
    let has_run = walk::<SIMPLE, CROWDED>(
        instructions,
        &mut all,
        &lists,
        cards,
        orders,
        &mut memory.finishes,
        makespans,
    )
    .is_some();
    let ends = makespans.last().filter(|_| has_run);
    for (sibling, slots) in all.iter_mut().enumerate() {
        slots.clear(ends.map_or(Time::MAX, |ends| ends[sibling].max(reserved)));
    }
    has_run
}

/// See [`Schemes::run_sibling`](crate::decode::Schemes::run_sibling).
pub fn run_sibling(
    number: usize,
    pass: &mut Pass<'_, '_>,
    timeline: &mut [u32],
) -> Option<Reached> {
    let (memory, (lists, order)) = (Memory::new(pass.problem, timeline)?, tabled(pass));
    let (finishes, makespans) = (&*memory.finishes[number], &memory.makespans[..order.len()]);
    let mut reached = Reached {
        placed: order.len(),
        makespan: makespans.last()?[number],
        ..Reached::default()
    };
    if reached.makespan > pass.cutoff {
        let within = makespans.partition_point(|row| row[number] <= pass.cutoff);
        (reached.placed, reached.makespan) = (within + 1, makespans[within][number]);
    } else if order.len() == finishes.len() {
        pass.finishes.copy_from_slice(finishes);
    } else {
        for index in order.iter().map(|&activity| usize::from(activity)) {
            pass.finishes[index] = finishes[index];
        }
    }
    Some(with_overrun(
        reached,
        pass.problem,
        lists.network,
        pass.direction,
        pass.cutoff,
        pass.finishes,
    ))
}

#[inline(always)]
fn tabled<'p>(pass: &Pass<'p, '_>) -> (Lists<'p>, &'p [u16]) {
    let (problem, direction) = (pass.problem, pass.direction);
    let Order::Tabled(order, network) = pass.order else {
        unreachable!()
    };
    (
        Lists {
            problem,
            network,
            direction,
        },
        order,
    )
}

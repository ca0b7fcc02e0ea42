//! Picks the timelines and the copy of the loop for a brood, and runs its passes ahead of their turns.

use core::mem::take;

use super::card::Card;
use super::kind::Kind;
use super::memory::Memory;
use super::ticks::Ticks;
use super::walk::{tabled, walk};
use crate::decode::ready::Lists;
use crate::decode::timeline::Slots;
use crate::decode::timeline::vector::{Avx2, Avx512, Instructions, SPAN, Steps};
use crate::decode::{Decoder, Pass};
use crate::model::{Direction, Time};

/// See [`Schemes::run_ahead`](crate::decode::Schemes::run_ahead).
pub fn run_ahead(decoder: Decoder, pass: &Pass<'_, '_>, timeline: &mut [u32]) -> bool {
    let Some(memory) = Memory::new(decoder, pass.problem, timeline) else {
        return false;
    };
    if core::mem::replace(memory.is_prepared, 1) == 0 {
        let lists = tabled(pass).0;
        *memory.kind = Kind::of(&lists);
        let count = pass.problem.activities.len();
        for (index, (card, node)) in memory
            .cards
            .iter_mut()
            .zip(&*lists.network.nodes)
            .enumerate()
        {
            let direction = Direction::BOTH[index / count];
            *card = Card::new(&Lists { direction, ..lists }, node);
        }
    }
    match (Avx512::detect(), Avx2::detect()) {
        (Some(avx512), _) if decoder != Decoder::Avx2 => run_with(avx512, decoder, pass, memory),
        (_, avx2) => avx2.is_some_and(|avx2| run_with(avx2, decoder, pass, memory)),
    }
}

fn run_with(
    instructions: impl Instructions,
    decoder: Decoder,
    pass: &Pass<'_, '_>,
    memory: Memory<'_>,
) -> bool {
    match (memory.kind.is_simple, memory.kind.is_crowded) {
        _ if decoder == Decoder::Breakpoints => on_breakpoints(instructions, pass, memory),
        (0, 0) => on_ticks::<false, false>(instructions, pass, memory),
        (0, _) => on_ticks::<false, true>(instructions, pass, memory),
        (_, 0) => on_ticks::<true, false>(instructions, pass, memory),
        (_, _) => on_ticks::<true, true>(instructions, pass, memory),
    }
}

fn on_breakpoints(
    instructions: impl Instructions,
    pass: &Pass<'_, '_>,
    mut memory: Memory<'_>,
) -> bool {
    instructions.enable(
        #[inline(always)]
        || {
            let tracks = for_each_sibling!(sibling => Steps::new(instructions, pass, take(&mut memory.timelines[sibling])));
            walk::<false>(tracks, pass, memory.cards, &mut memory.results).is_some()
        },
    )
}

fn on_ticks<const SIMPLE: bool, const CROWDED: bool>(
    instructions: impl Instructions,
    pass: &Pass<'_, '_>,
    mut memory: Memory<'_>,
) -> bool {
    let (problem, mut reserved) = (pass.problem, 0);
    let mut all = for_each_sibling!(sibling => Slots::new(problem, take(&mut memory.timelines[sibling]), SPAN as u64));
    for slots in &mut all {
        reserved = slots.reserve(pass);
    }
    let outcome = instructions.enable(
        #[inline(always)]
        || {
            let (word, len, mut all) = (problem.words[0], all[0].stride, all.iter_mut());
            let tracks = for_each_sibling!(_sibling => Ticks::<_, SIMPLE, CROWDED>::new(instructions, word, &mut all.next()?.loads[..len]));
            walk::<SIMPLE>(tracks, pass, memory.cards, &mut memory.results)
        },
    );
    let ends = outcome.and(memory.results.makespans[..problem.facts.movable.into()].last());
    for (sibling, slots) in all.iter_mut().enumerate() {
        slots.clear(ends.map_or(Time::MAX, |ends| ends[sibling].max(reserved)));
    }
    outcome.is_some()
}

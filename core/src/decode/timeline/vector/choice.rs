//! Picks the instructions and the search that suit a processor and a problem.
//!
//! `avx512` asks for those instructions. Otherwise AVX2 serves.

use super::narrow::Narrow;
use super::span::{Instructions, aligned, words_needed};
use super::steps::{self, Steps};
use super::wide::Wide;
use super::x86::{Avx2, Avx512};
use crate::decode::timeline::{Scheme, Slots};
use crate::decode::{Pass, Reached};
use crate::model::Problem;

pub fn suits(avx512: bool, problem: &Problem<'_>, timeline_words: usize) -> bool {
    let available = match avx512 {
        true => Avx512::detect().is_some(),
        false => Avx2::detect().is_some(),
    };
    available && words_needed(problem) <= timeline_words as u64
}

pub fn run(
    avx512: bool,
    pass: &mut Pass<'_, '_>,
    timeline: &mut [u32],
    scheme: impl Scheme,
) -> Reached {
    let slots = aligned(pass.problem, timeline);
    match (avx512, Avx512::detect(), Avx2::detect()) {
        (true, Some(avx512), _) => run_with(avx512, slots, pass, scheme),
        (_, _, Some(avx2)) => run_with(avx2, slots, pass, scheme),
        _ => slots.run(pass, scheme),
    }
}

fn run_with<I: Instructions>(
    instructions: I,
    slots: Slots<'_>,
    pass: &mut Pass<'_, '_>,
    scheme: impl Scheme,
) -> Reached {
    slots.lend(pass, |slots, pass| match *slots.words {
        [word] => scheme.run(&mut Narrow::new(instructions, word, slots.loads), pass),
        _ => scheme.run(
            &mut Wide {
                instructions,
                slots,
            },
            pass,
        ),
    })
}

/// There is no result if the problem or the processor does not allow it.
pub fn run_on_breakpoints(
    pass: &mut Pass<'_, '_>,
    timeline: &mut [u32],
    scheme: impl Scheme,
) -> Option<Reached> {
    if steps::words_needed(pass.problem)? > timeline.len() {
        return None;
    }
    Some(match (Avx512::detect(), Avx2::detect()) {
        (Some(avx512), _) => scheme.run(&mut Steps::new(avx512, pass, timeline), pass),
        (_, avx2) => scheme.run(&mut Steps::new(avx2?, pass, timeline), pass),
    })
}

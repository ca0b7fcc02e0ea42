//! Timelines: the load on the resources over time, in packed words.

mod breakpoints;
mod interface;
pub(super) mod plane;
mod reservations;
mod slots;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub(super) mod vector;

pub(super) use breakpoints::Breakpoints;
pub(crate) use breakpoints::words_needed as breakpoint_words;
pub(super) use interface::{Scheme, Timeline};
pub(super) use slots::Slots;

/// Without vector instructions, no problem is ever given to them.
#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
pub(super) mod vector {
    use super::Scheme;
    use crate::decode::{Pass, Reached};
    use crate::model::Problem;

    pub fn suits(_: bool, _: &Problem<'_>, _: usize) -> bool {
        false
    }

    pub fn words_needed(_: &Problem<'_>) -> u64 {
        0
    }

    pub fn run(_: bool, _: &mut Pass<'_, '_>, _: &mut [u32], _: impl Scheme) -> Reached {
        Reached::default()
    }

    pub fn run_on_breakpoints(
        _: &mut Pass<'_, '_>,
        _: &mut [u32],
        _: impl Scheme,
    ) -> Option<Reached> {
        None
    }
}

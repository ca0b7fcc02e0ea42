//! Schedule generation: an order in, times out.
//!
//! A [`scheme`] decides which activity goes next, and a [`timeline`] finds where it fits. A
//! backward pass does the same in mirrored time. All timelines give the same times.

mod agenda;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod brood;
mod decoder;
mod dispatch;
mod need;
mod network;
mod pass;
mod queues;
mod ready;
mod scheme;
mod timeline;
mod window;

pub use decoder::Decoder;
pub(crate) use decoder::has_long_durations;
pub(crate) use dispatch::Schemes;
pub(crate) use network::Network;
pub(crate) use pass::{BROOD, ModeChoice, Order, Pass, Reached};
pub(crate) use timeline::breakpoint_words;

/// Without vector instructions, the passes of a brood run one by one.
#[cfg(not(all(feature = "simd", target_arch = "x86_64")))]
mod brood {
    use super::decoder::Decoder;
    use super::pass::{Pass, Reached};
    use crate::model::Problem;

    pub fn words_to_clear(_: Decoder, _: &Problem<'_>, _: usize) -> usize {
        0
    }

    pub fn run_ahead(_: Decoder, _: &Pass<'_, '_>, _: &mut [u32]) -> bool {
        false
    }

    pub fn run_sibling(
        _: Decoder,
        _: usize,
        _: &mut Pass<'_, '_>,
        _: &mut [u32],
    ) -> Option<Reached> {
        None
    }
}

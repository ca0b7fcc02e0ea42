//! Timelines that are read 64 ticks, or 64 breakpoints, at a time.
//!
//! The test of all 64 gives one bit for each tick. Shifting and ANDing leaves the bits that begin
//! a long enough run, and the lowest is the start. Loads and stores keep to aligned blocks, so the
//! processor can forward each booking to the next search.

mod choice;
mod narrow;
mod runs;
mod span;
mod steps;
mod wide;
mod x86;

pub use choice::{run, run_on_breakpoints, suits};
pub use runs::RunShifts;
pub(in crate::decode) use span::{BLOCK, Instructions, SPAN, blocks, words_needed};
pub(in crate::decode) use steps::{Steps, words_needed as words_for_steps};
pub(in crate::decode) use x86::{Avx2, Avx512};

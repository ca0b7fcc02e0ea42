//! [`Slots`](super::Slots) read 64 ticks at a time.
//!
//! The test of all 64 gives one bit for each tick. Shifting and ANDing leaves the bits that begin
//! a long enough run, and the lowest is the start. Loads and stores keep to aligned blocks, so the
//! processor can forward each booking to the next search.

mod choice;
mod narrow;
mod span;
mod wide;
mod x86;

pub use choice::{run, suits, words_needed};

//! Schedule generation schemes: they follow the links, and choose the activity to place next.

mod choice;
mod choosing;
mod parallel;
mod serial;
mod walk;

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub(super) use choice::with_overrun;
pub(super) use choice::{Choosing, Serial, Tabled};

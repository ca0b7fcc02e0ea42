//! Checks a schedule against the problem as it was stated.
//!
//! Nothing here uses the decoder's timelines, its packed arithmetic or its form of the links, so
//! a fault there cannot hide itself.

mod check;
mod load;
mod violation;

pub use check::{verify, verify_with_modes, violations};
pub(crate) use load::overloads;
pub use violation::Violation;

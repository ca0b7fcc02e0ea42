//! The one way in: every problem is described to a builder, which checks it.

mod builder;
mod error;
mod network;

pub use builder::Builder;
pub use error::BuildError;

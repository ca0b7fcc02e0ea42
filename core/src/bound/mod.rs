//! Lower bounds on the objective.
//!
//! These take little work, and are found when a search starts. The exact search may raise the bound
//! from there.

mod clique;
mod combined;
mod divisor;
mod energy;
mod weighted;

pub(crate) use combined::{Scratch, lower_bound};
pub(crate) use divisor::common_divisor;

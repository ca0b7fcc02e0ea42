//! Lower bounds on the objective.
//!
//! The cheap ones are worked out when a search starts. The [`Prover`] then raises the bound on the
//! makespan a little at a time, while the default search runs.

mod clique;
mod combined;
mod divisor;
mod energy;
mod prover;
mod weighted;

pub(crate) use combined::{Scratch, lower_bound};
pub(crate) use divisor::common_divisor;
pub(crate) use prover::{Prover, ProverTables};

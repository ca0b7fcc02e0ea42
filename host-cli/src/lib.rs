//! The `picoplan` command line. To schedule from a program, use the crate `picoplan-core`.

mod analysis;
mod chart;
mod cli;
mod commands;
mod device;
mod engine;
mod export;
mod failure;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod input;
mod project;
mod report;
mod terminal;

pub use cli::run;

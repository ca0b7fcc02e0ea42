//! The `picoplan` command line. To schedule from a program, use the crate `picoplan-core`.
//!
//! Data flows one way, and no stage imports a later one:
//!
//! ```text
//! readers → plan → engine → analysis → writers
//! ```
//!
//! `cli` joins the stages into commands. `device` runs the engine's search on a microcontroller as
//! well. `text`, `diagnostic` and `formats` hold what several stages need.

mod analysis;
mod cli;
mod device;
mod diagnostic;
mod engine;
mod formats;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod plan;
mod readers;
mod text;
mod writers;

pub use cli::run;

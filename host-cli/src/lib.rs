//! The `picoplan` command line.

pub mod analysis;
pub mod chart;
pub mod export;
pub mod input;
pub mod project;
pub mod terminal;

//! The `picoplan` command line.

pub mod export;
pub mod input;
pub mod project;

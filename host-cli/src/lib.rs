//! The `picoplan` command line.

pub mod project;

//! The `picoplan` command line.

pub mod analysis;
pub mod chart;
pub mod cli;
pub mod commands;
pub mod device;
pub mod engine;
pub mod export;
pub mod failure;
pub mod input;
pub mod project;
pub mod report;
pub mod terminal;

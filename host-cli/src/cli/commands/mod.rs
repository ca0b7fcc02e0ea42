//! One module for each subcommand.

mod bench;
mod completions;
mod convert;
mod crosscheck;
mod solve;
mod sweep;
mod verify;

use clap::Subcommand;

use crate::diagnostic::{Exit, Failure};

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Find a schedule
    Solve(solve::Solve),
    /// Check a schedule against a plan, and name each broken constraint
    Verify(verify::Verify),
    /// Write a plan in another format
    Convert(convert::Convert),
    /// Run a search on many files and seeds, and summarise the results
    Bench(bench::Bench),
    /// Study the settings of the paper's algorithm over many seeds
    Sweep(sweep::Sweep),
    /// Run the same searches here and on a device, and compare them bit for bit
    Crosscheck(crosscheck::Crosscheck),
    /// Print a completion script for a shell
    Completions(completions::Completions),
}

impl Command {
    /// Runs the command. `definition` describes the whole command line, for the completion scripts.
    pub fn run(&self, definition: fn() -> clap::Command) -> Result<Exit, Failure> {
        match self {
            Self::Solve(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Bench(command) => command.run(),
            Self::Sweep(command) => command.run(),
            Self::Crosscheck(command) => command.run(),
            Self::Completions(command) => command.run(definition()),
        }
    }
}

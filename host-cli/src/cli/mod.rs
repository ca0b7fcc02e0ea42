//! The command line, which joins readers, engine and writers into commands.

mod commands;
mod console;
mod flags;
mod interrupt;
mod progress;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use commands::Command;

const EXAMPLES: &str = "\
Examples:
  picoplan solve plan.csv --gantt plan.svg
  picoplan solve j901_4.sm --time-limit 10 --output result.json
  picoplan verify j901_4.sm result.json

Exit codes:
  0  done
  1  a check said no: no schedule exists or was found, a schedule is infeasible, or host and device differ
  2  bad usage, bad input, or input past a limit
  3  the device did not answer, or the link failed";

/// Finds short schedules for projects whose activities share limited resources
#[derive(Debug, Parser)]
#[command(name = "picoplan", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// Runs the command that the process's arguments ask for.
pub fn run() -> ExitCode {
    let exit = Cli::parse()
        .command
        .run(Cli::command)
        .unwrap_or_else(|failure| {
            console::report([&failure.diagnostic]);
            failure.exit
        });
    ExitCode::from(exit as u8)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_flags_are_consistent() {
        super::Cli::command().debug_assert();
    }
}

//! `picoplan completions` prints a completion script for a shell.

use clap::Args;
use clap_complete::Shell;

use crate::cli::console;
use crate::diagnostic::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  source <(picoplan completions bash)
  picoplan completions fish > ~/.config/fish/completions/picoplan.fish";

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub fn run(&self, mut definition: clap::Command) -> Result<Exit, Failure> {
        // The generator panics if a write fails, so it does not get the pipe itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "picoplan", &mut script);
        console::print(&String::from_utf8_lossy(&script))?;
        Ok(Exit::Done)
    }
}

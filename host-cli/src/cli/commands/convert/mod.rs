//! `picoplan convert` writes a plan in another format.

mod read_back;
#[cfg(test)]
mod round_trips;

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::cli::console;
use crate::cli::flags::ProblemFlags;
use crate::diagnostic::{Diagnostic, Exit, Failure};
use crate::engine::Engine;
use crate::writers::plan_file::PlanFormat;
use crate::writers::{check_target, write_file};

const EXAMPLES: &str = "\
Examples:
  picoplan convert plan.xlsx --output plan.toml
  picoplan convert plan.csv --outage crane=1@3..9 --output plan.json
  picoplan convert j301_1.sm --to csv

The problem's flags become part of the new file. If its format would lose a constraint, nothing is
written.";

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// The plan, or - for standard input. Several files share one pool of resources
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// The format to write [default: by the extension of OUT]
    #[arg(long, visible_alias = "format", value_enum, value_name = "FORMAT")]
    to: Option<PlanFormat>,
    #[command(flatten)]
    problem: ProblemFlags,
}

impl Convert {
    pub fn run(&self) -> Result<Exit, Failure> {
        let inputs = self.problem.inputs(&self.files);
        check_target(&self.output, &inputs)?;
        let format = self.to.or(PlanFormat::of(&self.output)).ok_or_else(|| {
            Diagnostic::error("cannot tell which format to write")
                .help("end --output in .csv, .tsv, .toml, .json or .rcp, or give --to")
        })?;
        let plan = self.problem.load(&self.files)?;
        // The plan is checked before it is converted, because a fault is easier to mend in the file
        // that the user knows.
        Engine::new(1).problem(&plan)?;

        let mut plan = plan.as_stated();
        plan.pair_max_lags();
        let (text, warning) = read_back::convert(&plan, format)?;
        console::report(&warning);
        write_file(&self.output, text.as_bytes(), &inputs)?;
        Ok(Exit::Done)
    }
}

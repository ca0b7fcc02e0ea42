//! `picoplan verify` checks a schedule against a plan, and names each broken constraint.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use picoplan_core::verify_with_modes;
use serde::Serialize;

use crate::cli::console;
use crate::cli::flags::{OutputFlags, ProblemFlags};
use crate::diagnostic::{Diagnostic, Exit, Failure};
use crate::engine::Engine;
use crate::formats::REPORT_FORMAT;
use crate::plan::{Decimal, Objective, Plan, StatedSchedule};
use crate::readers;
use crate::writers::report::{self, counted};

const EXAMPLES: &str = "\
Examples:
  picoplan verify plan.csv result.json
  picoplan verify plan.csv by-hand.csv --outage crane=1@3..9

Give the problem's flags as they were given to solve. The exit code is 1 if a constraint is broken.";

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum VerifyFormat {
    #[default]
    Table,
    Json,
}

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
#[command(override_usage = "picoplan verify [OPTIONS] <FILE>... <SCHEDULE>")]
pub struct Verify {
    /// The plan's files, then the schedule: a result in JSON, or CSV with id, start and any mode
    // As two arguments, clap would allow no flag between them.
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    output: OutputFlags<VerifyFormat>,
}

#[derive(Serialize)]
struct Verification {
    format: u32,
    feasible: bool,
    makespan: Option<Decimal>,
    objective: Option<Decimal>,
    violations: Vec<String>,
}

impl Verify {
    pub fn run(&self) -> Result<Exit, Failure> {
        let Some((schedule, files @ [_, ..])) = self.paths.split_last() else {
            let error = Diagnostic::error("verify needs a plan and a schedule");
            return Err(error.help("picoplan verify FILE SCHEDULE").into());
        };
        let (format, output) = self.output.open(&self.problem.inputs(&self.paths))?;
        let (plan, stated, warnings) =
            readers::load_with_schedule(files, &self.problem.overrides(files.len()), schedule)?;
        console::report(&warnings);

        let verification = Verification::new(&plan, &stated)?;
        output.write(&match format {
            VerifyFormat::Table => verification.text(plan.objective),
            VerifyFormat::Json => report::json(&verification),
        })?;
        match verification.violations.first() {
            None => Ok(Exit::Done),
            Some(first) => Err(Failure::rejected(Diagnostic::error(format!(
                "the schedule is infeasible: {first}"
            )))),
        }
    }
}

impl Verification {
    fn new(plan: &Plan, stated: &StatedSchedule) -> Result<Self, Diagnostic> {
        let mut engine = Engine::new(1);
        let problem = engine.problem(plan)?;
        let matched = stated.match_with(plan, &problem);
        console::report(
            plan.broken_by_history(&problem)
                .iter()
                .chain(&matched.warning),
        );
        let message = |fault: &Diagnostic| fault.message().to_owned();
        let mut faults: Vec<_> = matched.faults.iter().map(message).collect();
        if let Some(starts) = &matched.starts {
            faults.extend(
                plan.explain_violations(&problem, starts, &matched.modes)
                    .iter()
                    .map(message),
            );
        }
        let starts = matched.starts.as_ref().filter(|_| faults.is_empty());
        let schedule =
            starts.and_then(|starts| verify_with_modes(&problem, starts, &matched.modes).ok());
        Ok(Self {
            format: REPORT_FORMAT,
            feasible: schedule.is_some(),
            makespan: schedule.map(|schedule| plan.time(schedule.makespan())),
            objective: schedule.map(|schedule| plan.objective_value(schedule.objective())),
            violations: faults,
        })
    }

    fn text(&self, kind: Objective) -> String {
        match (self.makespan.zip(self.objective), kind) {
            (Some((makespan, _)), Objective::Makespan) => {
                format!("feasible: makespan {makespan}\n")
            }
            (Some((makespan, objective)), Objective::Weighted) => {
                format!("feasible: makespan {makespan}, objective {objective}\n")
            }
            (None, _) => {
                let count = counted(self.violations.len() as u64, "violation");
                format!("infeasible: {count}\n  {}\n", self.violations.join("\n  "))
            }
        }
    }
}

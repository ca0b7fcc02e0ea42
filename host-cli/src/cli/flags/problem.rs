//! The flags that describe the problem.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::LayoutFlags;
use super::calendar::CalendarFlags;
use crate::cli::console;
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::plan::{
    CapacityFlag, Decimal, IfInterrupted, Objective, OutageFlag, Overrides, Plan, WeightFlag, When,
    non_negative,
};
use crate::readers;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Problem")]
pub struct ProblemFlags {
    /// What to make small [default: makespan, or weighted if there are weights]
    #[arg(long, value_enum)]
    objective: Option<Objective>,
    /// The weight of a project's finish, such as A=2.5 [default: 1]
    #[arg(long = "weight", value_name = "PROJECT=W")]
    weights: Vec<WeightFlag>,
    /// The weight of the makespan in the weighted objective [default: 0]
    #[arg(long, value_name = "W", value_parser = non_negative, allow_negative_numbers = true)]
    makespan_weight: Option<Decimal>,
    /// Set the capacity of a resource or the amount of a budget, such as crew=3
    #[arg(long = "capacity", value_name = "RESOURCE=N")]
    capacities: Vec<CapacityFlag>,
    /// Take units of a resource away for a time or between dates, such as crane=1@3..9
    #[arg(long = "outage", value_name = "RESOURCE=UNITS@FROM..TO")]
    outages: Vec<OutageFlag>,
    /// Plan again from an earlier schedule: a result in JSON or CSV
    #[arg(long, value_name = "RESULT", value_hint = ValueHint::FilePath)]
    from: Option<PathBuf>,
    /// The present: what has happened before it is a fact, and nothing else starts earlier
    #[arg(long, value_name = "T|DATE", allow_negative_numbers = true)]
    now: Option<When>,
    /// What running work does when it loses a resource [default: resume]
    #[arg(long, value_enum, value_name = "CHOICE")]
    if_interrupted: Option<IfInterrupted>,
    /// Plan with links, dates and the calendar alone, as a desktop planner does before levelling
    #[arg(long)]
    ignore_resources: bool,
    #[command(flatten)]
    layout: LayoutFlags,
    #[command(flatten)]
    calendar: CalendarFlags,
}

impl ProblemFlags {
    /// The flags' values, for a command that reads so many files.
    pub fn overrides(&self, files: usize) -> Overrides {
        Overrides {
            layout: self.layout.layout(files),
            capacities: self.capacities.clone(),
            outages: self.outages.clone(),
            objective: self.objective,
            weights: self.weights.clone(),
            makespan_weight: self.makespan_weight,
            from: self.from.clone(),
            now: self.now,
            calendar: self.calendar.settings(),
            kept_starts: self.calendar.kept_starts(),
            ignore_resources: self.ignore_resources,
            approximate: self.calendar.approximate,
            if_interrupted: self.if_interrupted,
        }
    }

    /// Reads the plan as the flags change it, and shows its warnings.
    pub fn load(&self, files: &[PathBuf]) -> Result<Plan, Diagnostic> {
        let (plan, warnings) = readers::load(files, &self.overrides(files.len()))?;
        console::report(&warnings);
        if plan.now > 0 {
            console::report(&plan.broken_by_history(&Engine::new(1).problem(&plan)?));
        }
        Ok(plan)
    }

    /// Lists the files that no output may overwrite, which are `files` and the earlier schedule.
    pub fn inputs(&self, files: &[PathBuf]) -> Vec<PathBuf> {
        files.iter().chain(&self.from).cloned().collect()
    }
}

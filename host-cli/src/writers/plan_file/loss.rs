//! Finds what a plan would lose in a format that cannot hold all of it.

use super::PlanFormat;
use crate::diagnostic::Diagnostic;
use crate::plan::{Activity, Actuals, IfInterrupted, Objective, Plan};

const USE_A_PROJECT_FILE: &str = "a project file (.toml or .json) holds everything";

pub fn refuse_lost_constraints(plan: &Plan, format: PlanFormat) -> Result<(), Diagnostic> {
    let any = |has: fn(&Activity) -> bool| plan.activities.iter().any(has);
    let beyond_tables = [
        ("the outages", !plan.outages.is_empty()),
        (
            "the weighted objective",
            plan.objective == Objective::Weighted,
        ),
        ("the weights", plan.has_weights()),
        ("the time `now`", plan.states_now()),
        (
            "the choice of --if-interrupted",
            plan.if_interrupted != IfInterrupted::default(),
        ),
        (
            "the earlier schedule",
            any(|a| {
                a.previous_start.is_some() || a.previous_mode.is_some() || !a.abandoned.is_empty()
            }),
        ),
    ];
    let beyond_patterson = [
        ("the calendar", plan.calendar.is_some()),
        ("the summary rows", !plan.summaries.is_empty()),
        ("the modes", any(|a| !a.modes.is_empty())),
        ("the budgets", !plan.budgets.is_empty()),
        (
            "the lags and kinds of links",
            !plan.links.iter().all(|link| link.is_plain()),
        ),
        ("the release times", any(|a| a.release > 0)),
        ("the fixed starts", any(|a| a.fixed_start.is_some())),
        ("the deadlines", any(|a| a.deadline.is_some())),
        ("the maximal lags", !plan.max_lags.is_empty()),
        (
            "the actual times and remaining durations",
            any(|a| a.actuals != Actuals::default()),
        ),
        ("the projects", plan.projects.len() > 1),
        ("the fractional times", plan.ticks_per_unit > 1),
        (
            "the fractional demands",
            plan.resources.iter().any(|r| r.steps_per_unit > 1),
        ),
    ];
    let features = match format {
        PlanFormat::Toml | PlanFormat::Json => Vec::new(),
        PlanFormat::Csv | PlanFormat::Tsv => beyond_tables.to_vec(),
        PlanFormat::Rcp => [&beyond_patterson[..], &beyond_tables].concat(),
    };
    let lost: Vec<_> = (features.into_iter())
        .filter_map(|(name, has)| has.then_some(name))
        .collect();
    if lost.is_empty() {
        return Ok(());
    }
    let message = format!("{} would lose {}", format.name(), lost.join(", "));
    Err(Diagnostic::error(message).help(USE_A_PROJECT_FILE))
}

pub fn lost_names(plan: &Plan, format: PlanFormat) -> Option<Diagnostic> {
    let is_numbered =
        |(a, number): (&Activity, u32)| a.name.is_none() && a.id == number.to_string();
    let has_names = !plan.activities.iter().zip(1..).all(is_numbered)
        || !(plan.resources.iter().zip(1..)).all(|(r, number)| r.name == format!("R{number}"));
    (format == PlanFormat::Rcp && has_names).then(|| {
        Diagnostic::warning(".rcp has no names: activities and resources are numbered in order")
    })
}

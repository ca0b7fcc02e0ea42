//! What a format cannot say.

use super::PlanFormat;
use crate::{
    input,
    project::{Activity, Diagnostic, Objective, Overrides, Plan},
};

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
        ("the time `now`", plan.now > 0),
        ("the earlier schedule", any(|a| a.previous_start.is_some())),
    ];
    let beyond_patterson = [
        (
            "the lags and kinds of links",
            !plan.links.iter().all(|link| link.is_plain()),
        ),
        ("the release times", any(|a| a.release > 0)),
        ("the fixed starts", any(|a| a.fixed_start.is_some())),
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

/// Some names mean something else in a table, as a task with the id `capacity` does. Rather than
/// list them all, this reads the text back and compares.
pub fn check_by_reading(plan: &Plan, format: PlanFormat, text: &str) -> Result<(), Diagnostic> {
    let cause = match input::load_bytes("the result", text.as_bytes(), &Overrides::default()) {
        Ok((copy, _)) if is_same_problem(plan, &copy, format) => return Ok(()),
        Ok(_) => "an id or a name would be misread".to_owned(),
        Err(error) => format!("it would not read back: {}", error.message()),
    };
    let error = Diagnostic::error(format!("{} cannot hold this plan: {cause}", format.name()));
    Err(match format {
        PlanFormat::Json => error,
        _ => error.help("try a project file in JSON"),
    })
}

fn is_same_problem(plan: &Plan, copy: &Plan, format: PlanFormat) -> bool {
    let keeps_names = format != PlanFormat::Rcp;
    let named = |name: &String| keeps_names.then(|| name.clone());
    let essence = |plan: &Plan| {
        let resources =
            (plan.resources.iter()).map(|r| (named(&r.name), r.capacity, r.steps_per_unit));
        let activities = plan.activities.iter().map(|a| {
            let names = (named(&a.id), named(&plan.projects[a.project].name));
            (
                names,
                a.duration,
                a.release,
                a.fixed_start,
                a.demands.clone(),
            )
        });
        (
            Vec::from_iter(resources),
            Vec::from_iter(activities),
            plan.ticks_per_unit,
        )
    };
    essence(plan) == essence(copy) && plan.links == copy.links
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

//! Writes a plan, and reads the text back to check that it still means the same.

use crate::diagnostic::Diagnostic;
use crate::plan::{Node, Overrides, Plan};
use crate::readers;
use crate::writers::plan_file::{self, PlanFormat};

/// Returns the text of `plan` in `format`, with a warning if names are lost.
pub fn convert(
    plan: &Plan,
    format: PlanFormat,
) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let (text, warning) = plan_file::write(plan, format)?;
    check_by_reading(plan, format, &text)?;
    Ok((text, warning))
}

/// Reads `text` back, and refuses it if it no longer describes `plan`.
///
/// Some names have a special meaning in a table, such as the id `capacity`. Reading the text back
/// catches all of them without a list.
fn check_by_reading(plan: &Plan, format: PlanFormat, text: &str) -> Result<(), Diagnostic> {
    let cause = match readers::load_bytes("the result", text.as_bytes(), &Overrides::default()) {
        Ok((copy, _)) if is_same_problem(plan, &copy.as_stated(), format) => return Ok(()),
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
            (plan.resources_and_budgets()).map(|r| (named(&r.name), r.capacity, r.steps_per_unit));
        let activities = plan.activities.iter().map(|a| {
            let names = (named(&a.id), named(&plan.projects[a.project].name));
            (
                names,
                a.duration,
                a.release,
                (a.fixed_start, a.deadline, a.actuals),
                a.demands.clone(),
                a.modes.clone(),
            )
        });
        (
            Vec::from_iter(resources),
            Vec::from_iter(activities),
            plan.ticks_per_unit,
            plan.budgets.len(),
        )
    };
    (&plan.calendar, outline(plan)) == (&copy.calendar, outline(copy))
        && essence(plan) == essence(copy)
        && (&plan.links, &plan.max_lags, plan.now) == (&copy.links, &copy.max_lags, copy.now)
}

/// Describes the summary rows by their ids, since a file may list them in another order.
fn outline(plan: &Plan) -> Vec<String> {
    let id = |node| plan.label(node).0;
    let parents = (0..plan.activities.len()).map(|at| {
        let above = plan
            .summaries_above(at)
            .map(|summary| id(Node::Summary(summary)));
        format!("{at} {:?}", Vec::from_iter(above))
    });
    let links = plan
        .summary_links
        .iter()
        .map(|link| format!("{:?}", link.with_ends(id)));
    let mut lines = Vec::from_iter(parents.chain(links));
    lines.sort_unstable();
    lines
}

//! Writes a plan as a task table, a project file or a benchmark file.

mod document;
mod format;
mod loss;
mod patterson;
mod table;
mod toml;

pub use format::PlanFormat;

use crate::diagnostic::Diagnostic;
use crate::plan::Plan;

/// Returns the text of `plan` in `format`, with a warning if names are lost. It is an error if a
/// constraint would be lost.
pub fn write(plan: &Plan, format: PlanFormat) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    loss::refuse_lost_constraints(plan, format)?;
    let unwritable = |cause: &dyn std::error::Error| Diagnostic::error(cause.to_string());
    let text = match format {
        PlanFormat::Csv => table::write(plan, b',').map_err(|cause| unwritable(&*cause))?,
        PlanFormat::Tsv => table::write(plan, b'\t').map_err(|cause| unwritable(&*cause))?,
        PlanFormat::Toml => toml::write(&document::of(plan)),
        PlanFormat::Json => {
            serde_json::to_string_pretty(&document::of(plan)).map_err(|cause| unwritable(&cause))?
                + "\n"
        }
        PlanFormat::Rcp => patterson::write(plan),
    };
    Ok((text, loss::lost_names(plan, format)))
}

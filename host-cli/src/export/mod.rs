//! Writing files: plans in other formats, and the safeguards that all output shares.

mod cell;
mod document;
mod file;
mod loss;
mod patterson;
#[cfg(test)]
mod round_trips;
mod table;
mod toml;

use std::path::Path;

use clap::ValueEnum;

pub use cell::{formula_safe, without_formula_guard};
pub use file::{check_target, write_file};

use crate::project::{Diagnostic, Link, Plan};

/// A format that a plan can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum PlanFormat {
    /// A task table with commas
    Csv,
    /// A task table with tabs
    Tsv,
    /// A project file in TOML
    Toml,
    /// A project file in JSON
    Json,
    /// Patterson's benchmark format
    Rcp,
}

impl PlanFormat {
    /// The format that a file's extension asks for.
    pub fn of(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    fn name(self) -> &'static str {
        match self {
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Toml => "TOML",
            Self::Json => "JSON",
            Self::Rcp => "Patterson's .rcp",
        }
    }
}

/// The text of `plan` in `format`, with a warning if names are lost. A constraint never is.
pub fn convert(
    plan: &Plan,
    format: PlanFormat,
) -> Result<(String, Option<Diagnostic>), Diagnostic> {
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
    loss::check_by_reading(plan, format, &text)?;
    Ok((text, loss::lost_names(plan, format)))
}

/// The plan's links, grouped by the activity at one of their ends.
fn links_by(plan: &Plan, end: impl Fn(&Link) -> usize) -> Vec<Vec<Link>> {
    let mut groups = vec![Vec::new(); plan.activities.len()];
    for link in &plan.links {
        groups[end(link)].push(*link);
    }
    groups
}

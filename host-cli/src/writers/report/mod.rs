//! Results as tables for people, and as JSON and CSV for programs.

mod convergence;
mod figures;
mod result;
mod sample;
mod sheet;

use serde::Serialize;

pub use convergence::Convergence;
pub use figures::{approximate, counted, objective_label, percent_above, reference};
pub use result::Report;
pub use sample::Sample;
pub use sheet::{Cell, Field, Sheet};

/// An indented document with a final line end.
pub fn json(document: &impl Serialize) -> String {
    serde_json::to_string_pretty(document).expect("reports have only strings as keys") + "\n"
}

//! Results as tables for people, and as JSON and CSV for programs.

mod convergence;
mod figures;
mod listing;
mod result;
mod sample;

use serde::Serialize;

pub use convergence::Convergence;
pub use figures::{approximate, counted, objective_label, percent_above, reference};
pub use listing::{Field, Listing, Value};
pub use result::ResultReport;
pub use sample::Sample;

/// Serialises a document as indented JSON with a final line end.
pub fn json(document: &impl Serialize) -> String {
    serde_json::to_string_pretty(document).expect("reports have only strings as keys") + "\n"
}

//! Results as tables for people, and as JSON and CSV for programs.

mod convergence;
mod figures;
mod listing;
mod no_schedule;
mod result;
mod sample;
mod search;
mod summary;

use serde::Serialize;

pub use convergence::Convergence;
pub use figures::{approximate, counted, objective_label, percent_above, reference};
pub use listing::{Field, Listing, Value};
pub use no_schedule::NoScheduleReport;
pub use result::ResultReport;
pub use sample::Sample;
pub use search::status_name;

/// Serialises a document as indented JSON with a final line end.
pub fn json(document: &impl Serialize) -> String {
    serde_json::to_string_pretty(document).expect("reports have only strings as keys") + "\n"
}

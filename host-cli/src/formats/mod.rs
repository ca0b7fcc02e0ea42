//! The parts of a file format that its reader and its writer must agree on.

pub mod calendar_table;
mod formula_guard;
pub mod schema;

pub use formula_guard::{formula_safe, without_formula_guard};

/// The newest version of project files. A plan is written in the oldest version that holds it.
pub const PROJECT_FILE_FORMAT: u32 = 2;

/// The version of every JSON report. Fields may be added without raising it.
pub const REPORT_FORMAT: u32 = 1;

//! The parts of a file format that its reader and its writer must agree on.

mod formula_guard;
pub mod schema;

pub use formula_guard::{formula_safe, without_formula_guard};

/// The version of project files that this program writes and reads.
pub const PROJECT_FILE_FORMAT: u32 = 1;

/// The version of every JSON report. Fields may be added without raising it.
pub const REPORT_FORMAT: u32 = 1;

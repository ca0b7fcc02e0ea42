//! The last stage: plans, schedules and their analyses become text and files.

pub mod chart;
mod date_marks;
mod file;
pub mod plan_file;
pub mod project_xml;
pub mod report;
pub mod terminal;

pub use file::{check_target, write_file};

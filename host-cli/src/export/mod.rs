//! Writing files: plans in other formats, and the safeguards that all output shares.

mod cell;
mod file;

pub use cell::{formula_safe, without_formula_guard};
pub use file::{check_target, write_file};

//! Results as tables for people, and as JSON and CSV for programs.

mod best_known;
mod convergence;
mod result;
mod sample;
mod sheet;

use serde::Serialize;

pub use best_known::best_known;
pub use convergence::Convergence;
pub use result::Report;
pub use sample::Sample;
pub use sheet::{Cell, Field, Sheet};

use crate::chart::Reference;
use crate::project::{Decimal, Objective, Plan};

/// The version of every JSON report. Fields may be added without raising it.
pub const FORMAT: u32 = 1;

/// An indented document with a final line end.
pub fn json(document: &impl Serialize) -> String {
    serde_json::to_string_pretty(document).expect("reports have only strings as keys") + "\n"
}

/// For plots, means and percentages, which need not be exact.
pub fn approximate(number: Decimal) -> f64 {
    number.to_string().parse().unwrap_or(f64::NAN)
}

/// By how many per cent `value` is above `base`. Nothing is a percentage above zero.
pub fn percent_above(value: f64, base: f64) -> Option<f64> {
    match base > 0.0 {
        true => Some(100.0 * (value - base) / base),
        false => (value == base).then_some(0.0),
    }
}

/// `3 files`, or `1 file`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The objective's name and unit, for the axis of a plot.
pub fn objective_label(plan: &Plan) -> String {
    match (plan.objective, &plan.time_unit) {
        (Objective::Weighted, _) => "weighted objective".to_owned(),
        (Objective::Makespan, Some(unit)) => format!("makespan in {unit}"),
        (Objective::Makespan, None) => "makespan".to_owned(),
    }
}

/// A dashed line in a plot.
pub fn reference(name: &str, value: Decimal) -> Reference {
    Reference {
        name: name.to_owned(),
        value: approximate(value),
    }
}

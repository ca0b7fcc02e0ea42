//! Numbers and labels as the reports show them.

use crate::plan::{Decimal, Objective, Plan};
use crate::writers::chart::Reference;

/// Converts a number to a float for plots, means and percentages, which need not be exact.
pub fn approximate(number: Decimal) -> f64 {
    number.to_string().parse().unwrap_or(f64::NAN)
}

/// Returns by how many per cent `value` is above `base`. If `base` is zero, there is an answer only
/// when `value` is zero too.
pub fn percent_above(value: f64, base: f64) -> Option<f64> {
    match base > 0.0 {
        true => Some(100.0 * (value - base) / base),
        false => (value == base).then_some(0.0),
    }
}

/// Writes a count with its noun, as in `3 files` or `1 file`.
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

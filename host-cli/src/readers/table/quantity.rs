//! Times with a unit, and amounts of a resource.

use crate::diagnostic::Diagnostic;
use crate::plan::{Decimal, Unit};
use crate::readers::number::{self, DecimalMark, NumberError, narrow};
use crate::readers::sheet::{Cell, Sheet};

/// A duration, a lag or a point in time, as it is written.
#[derive(Clone, Copy, Debug)]
pub struct WrittenTime<'a> {
    pub value: Decimal,
    pub unit: Option<Unit>,
    /// A slice of the source, for messages.
    pub at: &'a str,
}

impl WrittenTime<'_> {
    /// Whether it is a lag that is given as a percentage of the predecessor's duration.
    pub fn is_percentage(&self) -> bool {
        !self.value.is_zero() && self.at.trim_end_matches(['?', '.']).ends_with(['%', '％'])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TimeError {
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error("is elapsed time, which is not supported in a table: give working time")]
    Elapsed,
    #[error("is a percentage, which is not supported: give it as a time")]
    Percentage,
    #[error(
        "looks like a date or a time of day: give a number, or for a point in time a date with its year"
    )]
    Date,
    #[error("has an unknown unit: use seconds, minutes, hours, days, weeks or months")]
    UnknownUnit,
}

/// Splits `2.5 days?` into its number and its unit. Planners mark an estimate with `?` or `*`.
pub fn split_unit(text: &str) -> (&str, &str) {
    let text = text.trim_end_matches(['?', '？', '*', ' ']);
    let number = text.trim_end_matches(|c: char| !c.is_numeric());
    (number, text[number.len()..].trim_start_matches('.').trim())
}

/// Returns the unit that `word` names, or `None` if the word is empty.
pub fn unit(word: &str) -> Result<Option<Unit>, TimeError> {
    let is_elapsed = || {
        let lower = word.to_lowercase();
        let after = |prefix| lower.strip_prefix(prefix).map(str::trim);
        let mut rests = ["e", "elapsed", "calendar"].into_iter().filter_map(after);
        lower.starts_with("elapsed") || rests.any(|rest| rest == "%" || Unit::named(rest).is_some())
    };
    match word {
        "" => Ok(None),
        "%" | "％" => Err(TimeError::Percentage),
        _ => match Unit::named(word) {
            None if is_elapsed() => Err(TimeError::Elapsed),
            None => Err(TimeError::UnknownUnit),
            unit => Ok(unit),
        },
    }
}

pub fn parse_time(text: &str, mark: DecimalMark) -> Result<(Decimal, Option<Unit>), TimeError> {
    let (digits, word) = split_unit(text);
    let value = number::parse(digits, mark).map_err(|cause| {
        let marks = || digits.chars().map(narrow).skip(1);
        let is_date = marks().any(|c| matches!(c, ':' | '年' | '月'))
            || ['-', '/', '.']
                .iter()
                .any(|mark| marks().filter(|c| c == mark).count() == 2);
        if is_date {
            TimeError::Date
        } else {
            cause.into()
        }
    })?;
    Ok((value, unit(word)?))
}

/// The time in a cell, or none if it is blank.
pub fn time<'a>(
    sheet: &Sheet<'_>,
    cell: Cell<'a>,
    column_unit: Option<Unit>,
    what: impl Fn() -> String,
) -> Result<Option<WrittenTime<'a>>, Diagnostic> {
    let time = sheet.parse(cell, what, parse_time)?;
    Ok(time.map(|(value, unit)| WrittenTime {
        value,
        unit: unit.or(column_unit),
        at: cell.raw,
    }))
}

/// Parses an amount such as `2`, `0.5` or `50%`.
pub fn parse_amount(text: &str, mark: DecimalMark) -> Result<Decimal, NumberError> {
    match text.strip_suffix(['%', '％']) {
        Some(percent) => number::parse(percent.trim_end(), mark).map(Decimal::percent),
        None => number::parse(text, mark),
    }
}

/// The amount in a cell, or none if it is blank.
pub fn amount(
    sheet: &Sheet<'_>,
    cell: Cell<'_>,
    what: impl Fn() -> String,
) -> Result<Option<Decimal>, Diagnostic> {
    sheet.parse(cell, what, parse_amount)
}

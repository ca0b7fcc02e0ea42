//! A row's duration: from its own column or from three estimates, in the unit that the row gives.

use super::columns::Columns;
use super::quantity::{self, WrittenTime};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Decimal, Role};
use crate::readers::sheet::{Row, Sheet};

/// A mean of estimates is rounded to this fraction of its unit, since a sixth has no decimal form.
const MEAN_STEPS: u32 = 10_000;

/// Reads the duration, or none if it is blank.
pub fn read<'a>(
    sheet: &Sheet<'_>,
    columns: &Columns,
    row: &Row<'a>,
    what: impl Fn() -> String,
) -> Result<Option<WrittenTime<'a>>, Diagnostic> {
    let stated = row.cell(columns.of(Role::Unit));
    let unit = sheet
        .parse(stated, &what, |word, _| quantity::unit(word))?
        .flatten();
    let time = |role| {
        quantity::time(
            sheet,
            row.cell(columns.of(role)),
            unit.or(columns.unit(role)),
            &what,
        )
    };
    if columns.of(Role::Duration).is_some() {
        return time(Role::Duration);
    }
    let estimates = (
        time(Role::Optimistic)?,
        time(Role::Likely)?,
        time(Role::Pessimistic)?,
    );
    let (Some(least), Some(likely), Some(most)) = estimates else {
        return Ok(None);
    };
    let steps = |time: WrittenTime<'_>| {
        let steps = time.value.to_steps::<u64>(MEAN_STEPS).map(i128::from);
        steps.filter(|_| time.unit == likely.unit)
    };
    let (Some(a), Some(m), Some(b)) = (steps(least), steps(likely), steps(most)) else {
        let message = format!("the estimates beside {} have no mean", quoted(likely.at));
        return Err(Diagnostic::error(message)
            .at(&sheet.source.place(likely.at))
            .help(
                "they must share a unit, not be negative, and have at most four decimal places",
            ));
    };
    let value = Decimal::from_steps((a + 4 * m + b + 3) / 6, MEAN_STEPS);
    Ok(Some(WrittenTime { value, ..likely }))
}

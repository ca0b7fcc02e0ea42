//! A table's column of progress, in percent or as fractions.

use super::columns::Columns;
use super::quantity;
use crate::diagnostic::Diagnostic;
use crate::plan::{Decimal, Draft, Role, Stored};
use crate::readers::sheet::{Row, Sheet};

/// Works out what remains of each task with progress, unless the table states its history. What
/// remains is rounded up to the last place of the duration.
pub fn read(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
    draft: &Draft,
    stored: &mut [Stored],
) -> Result<(), Diagnostic> {
    let cells = || rows.iter().map(|row| row.cell(columns.of(Role::Progress)));
    let shares = cells().map(|cell| quantity::amount(sheet, cell, || "the progress".to_owned()));
    let shares = shares.collect::<Result<Vec<_>, _>>()?;
    let are_fractions = shares.iter().flatten().all(|share| *share <= Decimal::ONE);
    for (((share, cell), activity), stored) in shares
        .into_iter()
        .zip(cells())
        .zip(&draft.activities)
        .zip(stored)
    {
        let share = share.map(|share| {
            if are_fractions || cell.raw.contains('%') {
                share
            } else {
                share.percent()
            }
        });
        let Some(share) =
            share.filter(|share| *share > Decimal::ZERO && activity.actuals == Default::default())
        else {
            continue;
        };
        let per_unit = 10_u32.pow(activity.duration.places().min(6));
        let steps = activity.duration.to_steps::<u32>(per_unit).unwrap_or(0);
        let done = (0..=100_u32)
            .rfind(|&percent| Decimal::from(percent).percent() <= share)
            .unwrap_or(0);
        let left = (u64::from(steps) * u64::from(100 - done)).div_ceil(100);
        stored.remaining = Some(Decimal::from_steps(left, per_unit));
    }
    Ok(())
}

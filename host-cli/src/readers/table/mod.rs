//! The task table: a row for each activity, from CSV, TSV or xlsx.

mod activities;
mod assignments;
mod columns;
mod headings;
mod links;
mod quantity;
mod time_base;
mod unsupported;

pub use columns::header_fit;

use super::sheet::{Row, Sheet, workbook};
use crate::diagnostic::{Diagnostic, Source, listed};
use crate::plan::{Draft, Overrides, limits};
use activities::ActivityReader;
use columns::Columns;
use headings::Role;

/// Reads the first sheet that holds a task table.
pub fn read_workbook(name: &str, bytes: &[u8], overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let sources = workbook::sheets(name, bytes, header_fit)?;
    let mut draft = read(workbook::first(name, &sources, header_fit)?, overrides)?;
    if let [first, others @ ..] = &sources[..]
        && !others.is_empty()
    {
        let (first, others) = (first.name(), listed(others.iter().map(Source::name)));
        let message = format!("reading only {first}, and skipping the task tables in {others}");
        draft.warnings.push(Diagnostic::warning(message));
    }
    Ok(draft)
}

pub fn read(mut sheet: Sheet<'_>, overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let mut columns = Columns::new(&sheet)?;
    let rows = sheet.rows(limits::ACTIVITIES, 1)?;
    let (capacities, rows): (Vec<_>, Vec<_>) = rows
        .into_iter()
        .partition(|row| columns.is_capacity_row(row));
    if let [first, again, ..] = &capacities[..] {
        return Err(Diagnostic::error("the table has two capacity rows").twice(
            &sheet.source.place(first.raw),
            &sheet.source.place(again.raw),
        ));
    }
    if rows.is_empty() {
        return Err(Diagnostic::error("the table has no activities").at(&sheet.source.end()));
    }
    learn_mark(&mut sheet, &columns, capacities.first(), &rows);

    let mut draft = Draft {
        title: sheet.title().unwrap_or_default(),
        ..Draft::default()
    };
    columns.claim_resources(&sheet, capacities.first(), &rows, overrides, &mut draft)?;
    unsupported::refuse(&sheet, &columns, &rows)?;
    draft.warnings = columns.skipped(&sheet, &rows);
    draft
        .warnings
        .extend(unsupported::suspected_summary_row(&sheet, &columns, &rows));
    ActivityReader::new(&sheet, &columns, draft).read(&rows)
}

/// Learns the decimal mark from the columns that hold numbers. The others are left out, because
/// `1,2` among the predecessors says nothing about decimals.
fn learn_mark(
    sheet: &mut Sheet<'_>,
    columns: &Columns,
    capacities: Option<&Row<'_>>,
    rows: &[Row<'_>],
) {
    let times = [Role::Duration, Role::Release, Role::FixedStart].map(|role| columns.of(role));
    let amounts = capacities
        .into_iter()
        .flat_map(Row::filled)
        .map(|(column, _)| column);
    let id = columns.of(Role::Id).or(columns.of(Role::Name));
    let numeric: Vec<_> = (times.into_iter().flatten())
        .chain(
            amounts
                .filter(|&column| Some(column) != id)
                .take(limits::RESOURCES.most),
        )
        .collect();
    let cells =
        (rows.iter().chain(capacities)).flat_map(|row| numeric.iter().map(|&at| row.cell(at)));
    sheet.learn_mark(cells.map(|cell| quantity::split_unit(cell.raw).0));
}

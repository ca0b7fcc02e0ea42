//! Refuses features that planners export and the model lacks. Skipping them would drop a constraint
//! or count work twice.

use std::collections::HashSet;

use super::columns::Columns;
use super::constraints;
use super::values::is_stem;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::Role;
use crate::readers::sheet::{Cell, Row, Sheet};

const YES: &str = "yes y true 1 x 是 ja oui sí";
const NO: &str = "no n false 0 否 nein non";

const SUMMARY_TYPES: &str = "summary summarytask wbssummary";
const SUMMARY_HELP: &str =
    "show which tasks it sums up with a column `parent`, `outline level` or `wbs`, or delete it";
const TOTALS: &str = "total totals grandtotal subtotal 合计 总计 小计 summe gesamt";

/// `parents` has the summary row above each row, as far as the table shows its outline.
pub fn refuse(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
    parents: &[Option<usize>],
) -> Result<(), Diagnostic> {
    let is_kind =
        |&at: &usize| ["activitytype", "tasktype", "type"].contains(&&*columns.heading(at).key);
    let kind = columns.unused().find(is_kind);
    let summaries: HashSet<_> = parents.iter().flatten().collect();
    for (position, row) in rows.iter().enumerate() {
        let flagged = [(kind, SUMMARY_TYPES), (columns.of(Role::Summary), YES)]
            .into_iter()
            .find_map(|(column, words)| column.filter(|&at| row.cell(at).is_one_of(words)));
        let total = total(columns, row).filter(|_| position + 1 == rows.len());
        if let Some(sign) = flagged.map(|at| row.cell(at)).or(total)
            && !summaries.contains(&position)
        {
            let name = Some(row.cell(columns.of(Role::Name))).filter(|name| !name.raw.is_empty());
            let name = quoted(name.unwrap_or(columns.id(row)).raw);
            let error = sheet
                .error(
                    sign,
                    format!("{name} is a summary row, but nothing shows its tasks"),
                )
                .help(SUMMARY_HELP);
            return Err(match flagged {
                Some(at) => error.or_else(format!(
                    "if it is a task, add {}",
                    sheet.flag(at, Role::Ignore)
                )),
                None => error,
            });
        }
        refuse_cells(sheet, columns, row)?;
    }
    Ok(())
}

/// Warns of an id such as `3` just above `3.1`. It is not refused, because `3.1` may be a task that
/// was inserted later and not a part of `3`.
pub fn suspected_summary_row(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
    parents: &[Option<usize>],
) -> Option<Diagnostic> {
    if parents.iter().any(Option::is_some) {
        return None;
    }
    let mut ids = rows
        .windows(2)
        .map(|pair| (columns.id(&pair[0]), columns.id(&pair[1])));
    let (id, _) = ids.find(|(id, next)| is_stem(id.raw, next.raw))?;
    let message = format!(
        "{} looks like a summary row, but is planned as a task",
        quoted(id.raw)
    );
    Some(
        Diagnostic::warning(message)
            .at(&sheet.place(id))
            .help(SUMMARY_HELP),
    )
}

fn refuse_cells(sheet: &Sheet<'_>, columns: &Columns, row: &Row<'_>) -> Result<(), Diagnostic> {
    for role in [Role::Constraint, Role::Active] {
        for column in columns.all_of(role) {
            let cell = row.cell(column);
            if let Some((cause, help)) = objection(role, cell).filter(|_| {
                role != Role::Constraint || constraints::read(columns, row).err() == Some(column)
            }) {
                let [id, value] = [columns.id(row), cell].map(|cell| quoted(cell.raw));
                let (heading, ignore) = (sheet.mention(column), sheet.flag(column, Role::Ignore));
                let message = format!("{cause}: {id} has {value} in the column {heading}");
                let error = sheet.error(cell, message).help(help);
                return Err(error.or_else(format!("to plan without the column, add {ignore}")));
            }
        }
    }
    Ok(())
}

/// The cause and the remedy, if the cell asks for something.
fn objection(role: Role, cell: Cell<'_>) -> Option<(&'static str, &'static str)> {
    match role {
        _ if cell.is_blank() => None,
        Role::Constraint => Some((
            "a constraint needs a known type and a date",
            "use a `release` column for an earliest start, `fixed start` for an exact one, or \
             `deadline` for a latest finish",
        )),
        Role::Active if cell.is_one_of(NO) => Some((
            "inactive tasks are not supported",
            "delete the row, and the links that name it",
        )),
        _ => None,
    }
}

/// Returns the label of a last row such as `Total`. It is a task with that name if it has another id,
/// or both a predecessor and a name.
fn total<'a>(columns: &Columns, row: &Row<'a>) -> Option<Cell<'a>> {
    let cell = |role| row.cell(columns.of(role));
    let label = [cell(Role::Id), cell(Role::Name)]
        .into_iter()
        .find(|cell| !cell.is_blank());
    label.filter(|&label| {
        let is_unnamed = columns.of(Role::Name).is_some() && cell(Role::Name).is_blank();
        label.is_one_of(TOTALS) && (is_unnamed || cell(Role::Predecessors).is_blank())
    })
}

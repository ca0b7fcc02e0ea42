//! Refuses features that planners export and the model lacks. Skipping them would drop a constraint
//! or count work twice.

use std::collections::HashSet;

use super::columns::Columns;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::Role;
use crate::readers::sheet::{Cell, Row, Sheet};

const YES: &str = "yes y true 1 x 是 ja oui sí";
const NO: &str = "no n false 0 否 nein non";
const UNCONSTRAINED: &str = "assoonaspossible asap 越早越好";
const SUMMARY_TYPES: &str = "summary summarytask wbssummary";
const SUMMARY_HELP: &str = "delete a summary row, and give its links to the tasks that it sums up";
const TOTALS: &str = "total totals grandtotal subtotal 合计 总计 小计 summe gesamt";

pub fn refuse(sheet: &Sheet<'_>, columns: &Columns, rows: &[Row<'_>]) -> Result<(), Diagnostic> {
    let is_kind =
        |&at: &usize| ["activitytype", "tasktype", "type"].contains(&&*columns.heading(at).key);
    let kind = columns.unused().find(is_kind);
    let parents: HashSet<_> = rows
        .iter()
        .map(|row| row.cell(columns.of(Role::Parent)).raw)
        .flat_map(|id| [id, id.strip_suffix(".0").unwrap_or(id)])
        .collect();
    for (position, row) in rows.iter().enumerate() {
        let stated = Some(row.cell(kind)).filter(|cell| cell.is_one_of(SUMMARY_TYPES));
        let next = rows.get(position + 1);
        let mut labels = [Role::Id, Role::Name, Role::OutlineNumber]
            .map(|role| row.cell(columns.of(role)))
            .into_iter();
        let as_parent = labels.find(|cell| !cell.is_blank() && parents.contains(cell.raw));
        let indented = next.and_then(|next| indent_sign(sheet, columns, row, next));
        if let Some(sign) = stated
            .or(summary_sign(columns, row, next))
            .or(as_parent)
            .or(indented)
        {
            let name = Some(row.cell(columns.of(Role::Name))).filter(|name| !name.raw.is_empty());
            let name = quoted(name.unwrap_or(columns.id(row)).raw);
            let message = format!("{name} is a summary row, which is not supported");
            let error = sheet.error(sign, message).help(SUMMARY_HELP);
            let own = row
                .filled()
                .find(|(_, cell)| std::ptr::eq(cell.raw, sign.raw));
            let column = as_parent
                .and(columns.of(Role::Parent))
                .or(own.map(|(at, _)| at));
            return Err(match column {
                Some(at) if Some(at) == columns.of(Role::Name) && indented.is_some() => error
                    .or_else(format!(
                        "if the indent means nothing, add {}",
                        sheet.flag(at, Role::Name)
                    )),
                Some(at)
                    if columns
                        .roles_of(at)
                        .all(|role| ![Role::Id, Role::Name].contains(&role)) =>
                {
                    error.or_else(format!(
                        "if it is a task, add {}",
                        sheet.flag(at, Role::Ignore)
                    ))
                }
                _ => error,
            });
        }
        refuse_cells(sheet, columns, row)?;
    }
    Ok(())
}

/// Returns the row's name if the next one is indented further, by more than a stray space.
fn indent_sign<'a>(
    sheet: &Sheet<'_>,
    columns: &Columns,
    row: &Row<'a>,
    next: &Row<'a>,
) -> Option<Cell<'a>> {
    let column = columns.of(Role::Name).or(columns.of(Role::Id))?;
    let indent = |row: &Row<'_>| {
        let before = &sheet.source.text()[..sheet.source.offset(row.cell(column).raw)];
        let widths = before.chars().rev().map_while(|space| match space {
            ' ' | '\u{a0}' => Some(1),
            '\u{3000}' => Some(2),
            _ => None,
        });
        widths.sum::<usize>()
    };
    let (name, below) = (row.cell(column), next.cell(column));
    let width = |row: &Row<'_>| indent(row) + row.cell(column).raw.chars().count();
    // Cells that are padded to one width are aligned to the right, and not indented.
    let is_aligned = indent(row) > 0 && width(row) == width(next);
    let is_named = [name, below]
        .iter()
        .all(|cell| cell.raw.contains(char::is_alphabetic));
    let is_settled = columns.is_flagged(Role::Name) || is_aligned;
    (is_named && !is_settled && indent(next) >= indent(row) + 2).then_some(name)
}

/// Warns of an id such as `3` just above `3.1`. It is not refused, because `3.1` may be a task that
/// was inserted later and not a part of `3`.
pub fn suspected_summary_row(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
) -> Option<Diagnostic> {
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

pub fn is_stem(number: &str, next: &str) -> bool {
    !number.is_empty()
        && next
            .strip_prefix(number)
            .is_some_and(|rest| rest.starts_with('.'))
}

fn refuse_cells(sheet: &Sheet<'_>, columns: &Columns, row: &Row<'_>) -> Result<(), Diagnostic> {
    for role in [Role::Constraint, Role::Lag, Role::LinkType, Role::Active] {
        for column in columns.all_of(role) {
            let cell = row.cell(column);
            if let Some((cause, help)) = objection(role, cell) {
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
    const IN_THE_LIST: &str = "write the kind and the lag with the predecessor, as in `2SS+3`";
    let is_zero = || cell.raw.contains('0') && !cell.raw.contains(|c| matches!(c, '1'..='9'));
    match role {
        _ if cell.is_blank() => None,
        Role::Constraint if !cell.is_one_of(UNCONSTRAINED) => Some((
            "constraint types and dates are not supported",
            "use a `release` column for an earliest start, `fixed start` for an exact one, or \
             `deadline` for a latest finish",
        )),
        Role::Lag if !is_zero() => Some(("a column of lags is not supported", IN_THE_LIST)),
        Role::LinkType if !cell.is_one_of("fs prfs finishtostart") => {
            Some(("a column of link types is not supported", IN_THE_LIST))
        }
        Role::Active if cell.is_one_of(NO) => Some((
            "inactive tasks are not supported",
            "delete the row, and the links that name it",
        )),
        _ => None,
    }
}

/// Returns the cell that marks a row as a summary row, if there is one.
fn summary_sign<'a>(columns: &Columns, row: &Row<'a>, next: Option<&Row<'a>>) -> Option<Cell<'a>> {
    let cell = |role| row.cell(columns.of(role));
    let below = |role| next.map_or("", |next| next.cell(columns.of(role)).raw);
    let level = |text: &str| text.parse::<u32>().ok();
    let (depth, number) = (cell(Role::OutlineLevel), cell(Role::OutlineNumber));
    let is_parent =
        level(depth.raw).is_some_and(|own| Some(own) < level(below(Role::OutlineLevel)));
    // A row labelled `Total` is a summary row only if it is last and has no other id and lacks a
    // predecessor or a name. Otherwise it is a task with that name.
    let label = [cell(Role::Id), cell(Role::Name)]
        .into_iter()
        .find(|cell| !cell.is_blank());
    let total = label.filter(|&label| {
        let is_unnamed = columns.of(Role::Name).is_some() && cell(Role::Name).is_blank();
        label.is_one_of(TOTALS)
            && next.is_none()
            && (is_unnamed || cell(Role::Predecessors).is_blank())
    });
    let signs = [
        (cell(Role::Summary).is_one_of(YES), cell(Role::Summary)),
        (is_parent, depth),
        (is_stem(number.raw, below(Role::OutlineNumber)), number),
    ];
    signs
        .iter()
        .find(|(holds, _)| *holds)
        .map(|(_, sign)| *sign)
        .or(total)
}

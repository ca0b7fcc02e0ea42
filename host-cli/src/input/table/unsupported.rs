//! What planners export and the model lacks. To skip it would drop a constraint, or count work twice.

use super::{columns::Columns, headings::Role};
use crate::{
    input::sheet::{Cell, Row, Sheet, key},
    project::{Diagnostic, quoted},
};

const YES: &str = "yes y true 1 x 是 ja oui sí";
const NO: &str = "no n false 0 否 nein non";
const UNCONSTRAINED: &str = "assoonaspossible asap 越早越好";
const TOTALS: &str = "total totals grandtotal subtotal 合计 总计 小计 summe gesamt";

fn is_one_of(cell: Cell<'_>, words: &str) -> bool {
    let key = key(cell.raw);
    words.split(' ').any(|word| word == key)
}

pub fn refuse(sheet: &Sheet<'_>, columns: &Columns, rows: &[Row<'_>]) -> Result<(), Diagnostic> {
    for (position, row) in rows.iter().enumerate() {
        let id = || quoted(columns.id(row).raw);
        if let Some(sign) = summary_sign(columns, row, rows.get(position + 1)) {
            let name = Some(row.cell(columns.of(Role::Name))).filter(|name| !name.raw.is_empty());
            let name = name.map_or_else(id, |name| quoted(name.raw));
            return Err(sheet
                .error(
                    sign,
                    format!("{name} is a summary row, which is not supported"),
                )
                .help("delete the row, and give its links to the tasks that it sums up"));
        }
        for role in [
            Role::Deadline,
            Role::Constraint,
            Role::Lag,
            Role::LinkType,
            Role::Active,
        ] {
            for column in columns.all_of(role) {
                let cell = row.cell(column);
                if let Some((cause, help)) = objection(role, cell) {
                    let (heading, value) =
                        (quoted(sheet.header.cell(column).raw), quoted(cell.raw));
                    let message = format!("{cause}: {} has {value} in the column {heading}", id());
                    return Err(sheet.error(cell, message).help(help));
                }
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
        Role::Deadline => Some((
            "deadlines are not supported",
            "delete or rename the column to plan without them; project weights can favour urgent work",
        )),
        Role::Constraint if !is_one_of(cell, UNCONSTRAINED) => Some((
            "constraint types are not supported",
            "use a `release` column for an earliest start, or `fixed start` for an exact one",
        )),
        Role::Lag if !is_zero() => Some(("a column of lags is not supported", IN_THE_LIST)),
        Role::LinkType if !is_one_of(cell, "fs finishtostart") => {
            Some(("a column of link types is not supported", IN_THE_LIST))
        }
        Role::Active if is_one_of(cell, NO) => Some((
            "inactive tasks are not supported",
            "delete the row, and the links that name it",
        )),
        _ => None,
    }
}

/// The cell that shows a row to sum up others.
fn summary_sign<'a>(columns: &Columns, row: &Row<'a>, next: Option<&Row<'a>>) -> Option<Cell<'a>> {
    let cell = |role| row.cell(columns.of(role));
    let below = |role| next.map_or("", |next| next.cell(columns.of(role)).raw);
    let level = |text: &str| text.parse::<u32>().ok();
    let (depth, number) = (cell(Role::OutlineLevel), cell(Role::OutlineNumber));
    let is_parent =
        level(depth.raw).is_some_and(|own| Some(own) < level(below(Role::OutlineLevel)));
    let is_stem = !number.raw.is_empty()
        && (below(Role::OutlineNumber).strip_prefix(number.raw))
            .is_some_and(|rest| rest.starts_with('.'));
    // A task may be named `Total`, but it has an id besides, or is linked, or is not last.
    let label = [cell(Role::Id), cell(Role::Name)]
        .into_iter()
        .find(|cell| !cell.is_blank());
    let total = label.filter(|&label| {
        is_one_of(label, TOTALS) && next.is_none() && cell(Role::Predecessors).is_blank()
    });
    let signs = [
        (is_one_of(cell(Role::Summary), YES), cell(Role::Summary)),
        (is_parent, depth),
        (is_stem, number),
    ];
    signs
        .iter()
        .find(|(holds, _)| *holds)
        .map(|(_, sign)| *sign)
        .or(total)
}

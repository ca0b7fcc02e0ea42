//! Tables with one row for each link, whose kind and lag have columns of their own.

use std::collections::HashMap;

use picoplan_core::LinkKind;

use super::columns::Columns;
use super::quantity::{self, WrittenTime};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::Role;
use crate::readers::sheet::{Row, Sheet};

const KINDS: [(LinkKind, &str); 4] = [
    (LinkKind::FinishToStart, "fs prfs finishtostart"),
    (LinkKind::StartToStart, "ss prss starttostart"),
    (LinkKind::FinishToFinish, "ff prff finishtofinish"),
    (LinkKind::StartToFinish, "sf prsf starttofinish"),
];

/// Takes out each row that repeats an earlier task only to give it another link, and returns it with
/// the position of that task.
pub fn take<'a>(columns: &Columns, rows: &mut Vec<Row<'a>>) -> Vec<(usize, Row<'a>)> {
    let describes_links = columns
        .of(Role::Lag)
        .or(columns.of(Role::LinkType))
        .is_some();
    if !describes_links || columns.of(Role::Id).is_none() || columns.of(Role::Mode).is_some() {
        return Vec::new();
    }
    let is_of_link = |at| {
        let mut roles = columns.roles_of(at).chain(columns.hint(at));
        roles.any(|role| {
            matches!(
                role,
                Role::Predecessors | Role::Successors | Role::Lag | Role::LinkType
            )
        })
    };
    let (mut positions, mut further) = (HashMap::new(), Vec::new());
    for row in std::mem::take(rows) {
        let position = *positions.entry(columns.id(&row).raw).or_insert(rows.len());
        let repeats = |first: &Row<'_>| {
            row.filled()
                .all(|(at, cell)| is_of_link(at) || cell.raw == first.cell(at).raw)
        };
        match rows.get(position).is_some_and(repeats) {
            true => further.push((position, row)),
            false => rows.push(row),
        }
    }
    further
}

/// The kind and the lag that a row's own columns give its link, unless they are the usual ones.
/// `links` is the number of its links that could take them, which must then be one.
pub fn terms<'a>(
    sheet: &Sheet<'_>,
    columns: &Columns,
    row: &Row<'a>,
    links: usize,
) -> Result<(Option<LinkKind>, Option<WrittenTime<'a>>), Diagnostic> {
    let fault = |role, cause: &str| {
        let column = columns.of(role).unwrap_or_default();
        let (cell, ignore) = (row.cell(column), sheet.flag(column, Role::Ignore));
        let error = sheet.error(
            cell,
            format!(
                "{} in the column {} {cause}",
                quoted(cell.raw),
                sheet.mention(column)
            ),
        );
        error.help(format!("write the kind and the lag with the predecessor, as in `2SS+3`; to plan without the column, add {ignore}"))
    };
    let cell = row.cell(columns.of(Role::LinkType));
    let kind = match KINDS.iter().find(|(_, words)| cell.is_one_of(words)) {
        None if !cell.is_blank() => return Err(fault(Role::LinkType, "is no kind of link")),
        known => known
            .map(|(kind, _)| *kind)
            .filter(|&kind| kind != LinkKind::FinishToStart),
    };
    let lag = quantity::time(
        sheet,
        row.cell(columns.of(Role::Lag)),
        columns.unit(Role::Lag),
        || "the lag".to_owned(),
    )?;
    let lag = lag.filter(|lag| !lag.value.is_zero());
    match (kind.map(|_| Role::LinkType)).or(lag.map(|_| Role::Lag)) {
        Some(role) if links != 1 => Err(fault(
            role,
            "needs a row with exactly one link, which has no kind or lag of its own",
        )),
        _ => Ok((kind, lag)),
    }
}

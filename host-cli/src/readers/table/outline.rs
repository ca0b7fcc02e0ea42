//! Which row of a table lies under which: by a parent column, outline levels, WBS numbers or indents.

use std::collections::HashMap;

use super::columns::Columns;
use super::durations;
use super::values::is_stem;
use crate::diagnostic::{Diagnostic, listed, quoted};
use crate::plan::{Role, Unit, parents_by_level};
use crate::readers::sheet::{Row, Sheet};

/// The position of each row's summary row. The first sign that shows any outline decides.
pub fn parents(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Option<usize>>, Diagnostic> {
    let shows_outline = |parents: &Vec<Option<usize>>| parents.iter().any(Option::is_some);
    let stated = [
        by_parent(sheet, columns, rows, warnings),
        by_level(sheet, columns, rows)?,
        by_number(columns.of(Role::OutlineNumber), rows),
    ];
    if let Some(parents) = stated.into_iter().find(shows_outline) {
        return Ok(parents);
    }
    let mut indented = by_indent(sheet, columns, rows);
    if let Some(head) = outlasted(sheet, columns, rows, &indented) {
        let name = rows[head].cell(columns.of(Role::Name).or(columns.of(Role::Id)));
        let message = format!(
            "the indents are passed over, since {} is shorter than a task that is indented below it",
            quoted(name.raw)
        );
        warnings.push(
            Diagnostic::warning(message)
                .at(&sheet.place(name))
                .help("if it is a summary row, empty its duration"),
        );
        indented.fill(None);
    }
    if let (Some(first), Some(column)) = (
        indented.iter().flatten().next(),
        columns.of(Role::Name).or(columns.of(Role::Id)),
    ) {
        let name = rows[*first].cell(column);
        let note = Diagnostic::note(format!(
            "the indents show summary rows, such as {}",
            quoted(name.raw)
        ));
        warnings.push(note.help(format!(
            "if they mean nothing, add {}",
            sheet.flag(column, Role::Name)
        )));
        return Ok(indented);
    }
    let numbered = by_number(columns.of(Role::Id), rows);
    if let Some(column) = columns.of(Role::Id)
        && !columns.is_flagged(Role::Id)
        && are_summed(&numbered)
        && outlasted(sheet, columns, rows, &numbered).is_none()
    {
        let note = Diagnostic::note("ids such as 1 above 1.1 and 1.2 show summary rows");
        warnings.push(note.help(format!(
            "if all rows are tasks, add {}",
            sheet.flag(column, Role::Id)
        )));
        return Ok(numbered);
    }
    Ok(Some(by_id(columns, rows))
        .filter(shows_outline)
        .unwrap_or_else(|| by_headings(columns, rows, warnings)))
}

fn by_parent(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Option<usize>> {
    let Some(column) = columns.of(Role::Parent) else {
        return Vec::new();
    };
    // Each label has the rows that bear it, in order. Ids count before numbers and names.
    let labels = [Role::Id, Role::OutlineNumber, Role::Name].map(|role| {
        let mut labels: HashMap<_, Vec<_>> = HashMap::new();
        for (at, row) in rows.iter().enumerate() {
            labels
                .entry(row.cell(columns.of(role)).text())
                .or_default()
                .push(at);
        }
        labels
    });
    let mut unknown = None;
    let parents = rows.iter().enumerate().map(|(own, row)| {
        let cell = Some(row.cell(column)).filter(|cell| !cell.is_blank())?;
        let text = cell.text();
        let spellings = [&*text, text.strip_suffix(".0").unwrap_or(&text)];
        let found = labels
            .iter()
            .find_map(|labels| spellings.iter().find_map(|label| labels.get(*label)));
        unknown = unknown.or((found.is_none() && text != "0").then_some(cell));
        let bearers = found?;
        // Of several rows with one label, the nearest above is meant.
        Some(bearers[bearers.partition_point(|&at| at < own).saturating_sub(1)])
            .filter(|&at| at != own)
    });
    let parents = parents.collect();
    warnings.extend(unknown.map(|cell| {
        let message = format!(
            "the parent {} is no row of the table, so it groups nothing",
            quoted(cell.raw)
        );
        Diagnostic::warning(message).at(&sheet.place(cell))
    }));
    parents
}

fn by_level(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
) -> Result<Vec<Option<usize>>, Diagnostic> {
    let mut levels = Vec::new();
    for row in rows {
        levels.push(sheet.number(
            row.cell(columns.of(Role::OutlineLevel)),
            "the outline level",
        )?);
    }
    let top = levels.iter().flatten().min().copied();
    Ok(parents_by_level(&Vec::from_iter(
        levels.iter().map(|level| level.or(top)),
    )))
}

/// The parent of `1.2.3` is the row `1.2`, or failing that `1` or `1.0`.
fn by_number(column: Option<usize>, rows: &[Row<'_>]) -> Vec<Option<usize>> {
    let numbers = rows.iter().map(|row| {
        row.cell(column)
            .raw
            .trim_end_matches('.')
            .trim_end_matches(".0")
    });
    let mut known: HashMap<_, _> = numbers.clone().zip(0..).collect();
    let parents = numbers.enumerate().map(|(own, number)| {
        known.insert(number, own);
        let mut stems = number
            .rmatch_indices('.')
            .take(64)
            .map(|(end, _)| &number[..end]);
        stems.find_map(|stem| known.get(stem).copied().filter(|_| !stem.is_empty()))
    });
    parents.collect()
}

/// Names that are indented by more than a stray space lie under the name above them.
fn by_indent(sheet: &Sheet<'_>, columns: &Columns, rows: &[Row<'_>]) -> Vec<Option<usize>> {
    let column = columns.of(Role::Name).or(columns.of(Role::Id));
    let indent = |row: &Row<'_>| {
        let before = &sheet.source.text()[..sheet.source.offset(row.cell(column).raw)];
        let widths = before.chars().rev().map_while(|space| match space {
            ' ' | '\u{a0}' => Some(1),
            '\u{3000}' => Some(2),
            '\t' if !sheet.header.raw.contains('\t') => Some(2),
            _ => None,
        });
        widths.sum::<usize>()
    };
    let indents: Vec<_> = rows.iter().map(indent).collect();
    let width = |at: usize| indents[at] + rows[at].cell(column).raw.chars().count();
    // Cells that are padded to one width are aligned to the right, and not indented.
    let is_aligned =
        indents.iter().all(|&indent| indent > 0) && (1..rows.len()).all(|at| width(at) == width(0));
    let is_named = rows
        .iter()
        .all(|row| row.cell(column).raw.contains(char::is_alphabetic));
    if !is_named || is_aligned || columns.is_flagged(Role::Name) {
        return vec![None; rows.len()];
    }
    let least = indents.iter().min().copied().unwrap_or(0);
    parents_by_level(&Vec::from_iter(
        indents.iter().map(|indent| (indent - least) / 2),
    ))
}

/// Whether there are summary rows, and each has several rows under it. A single `3.1` may as well be
/// a task that was inserted after `3`.
fn are_summed(parents: &[Option<usize>]) -> bool {
    let mut counts: HashMap<usize, usize> = HashMap::new();
    parents
        .iter()
        .flatten()
        .for_each(|&parent| *counts.entry(parent).or_default() += 1);
    counts.values().min().is_some_and(|&least| least > 1)
}

/// Finds a row that cannot sum up those under it, because its duration is shorter than one of theirs.
fn outlasted(
    sheet: &Sheet<'_>,
    columns: &Columns,
    rows: &[Row<'_>],
    parents: &[Option<usize>],
) -> Option<usize> {
    let length = |at: usize| {
        let time = durations::read(sheet, columns, &rows[at], String::new).ok()??;
        time.value
            .times_ratio(time.unit.unwrap_or(Unit::Days).seconds().into(), 1)
            .filter(|length| !length.is_zero())
    };
    let is_outlasted = |parent, own| length(parent).is_some() && length(parent) < length(own);
    (0..rows.len()).find_map(|own| parents[own].filter(|&parent| is_outlasted(parent, own)))
}

/// An id such as `A` or `3` heads the ids below that begin with it, if its row has no duration of
/// its own.
fn by_id(columns: &Columns, rows: &[Row<'_>]) -> Vec<Option<usize>> {
    let mut open: Vec<usize> = Vec::new();
    let heads = |above: usize, own: usize| {
        let (head, id) = (columns.id(&rows[above]).raw, columns.id(&rows[own]).raw);
        let is_lettered = head.ends_with(char::is_alphabetic)
            && id
                .strip_prefix(head)
                .is_some_and(|rest| rest.starts_with(char::is_numeric));
        is_stem(head.trim_end_matches(".0"), id) || is_lettered
    };
    let parents = (0..rows.len()).map(|own| {
        while open.pop_if(|above| !heads(*above, own)).is_some() {}
        let parent = open.last().copied();
        let is_untimed = [Role::Duration, Role::Likely]
            .iter()
            .all(|&role| rows[own].cell(columns.of(role)).is_blank());
        open.extend((is_untimed && columns.of(Role::Id).is_some()).then_some(own));
        parent
    });
    parents.collect()
}

/// A row with a label and no time or link heads the rows down to the next such row. To tell headings
/// from forgotten durations, the table must begin with one and have several, each with a task below.
fn by_headings(
    columns: &Columns,
    rows: &[Row<'_>],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Option<usize>> {
    use Role::*;
    let is_blank = |row: &Row<'_>, role| row.cell(columns.of(role)).is_blank();
    let is_heading = |row: &Row<'_>| {
        is_blank(row, Id) != is_blank(row, Name)
            && [Duration, Likely, Start, Finish, Predecessors, Successors]
                .iter()
                .all(|&role| is_blank(row, role))
    };
    let headings: Vec<_> = (0..rows.len())
        .filter(|&at| is_heading(&rows[at]))
        .collect();
    let has_task = |&at: &usize| rows.get(at + 1).is_some_and(|next| !is_heading(next));
    if !matches!(headings[..], [0, _, ..]) || !headings.iter().all(has_task) {
        return vec![None; rows.len()];
    }
    let labels = headings
        .iter()
        .flat_map(|&at| [Id, Name].map(|role| rows[at].cell(columns.of(role)).raw));
    let message = format!(
        "rows with no time are read as summary rows of the tasks below them: {}",
        listed(labels.filter(|label| !label.is_empty()))
    );
    warnings
        .push(Diagnostic::warning(message).help("if one is a task, give it a duration or dates"));
    parents_by_level(&Vec::from_iter(rows.iter().map(|row| !is_heading(row))))
}

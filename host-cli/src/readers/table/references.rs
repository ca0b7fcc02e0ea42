//! Finds the columns of links and the column of ids from each other: links are cells that name
//! other rows, and ids are what they name.

use std::collections::HashSet;

use super::columns::Columns;
use super::ids::Ids;
use super::links::LinkReader;
use super::values::{Values, is_bare_number};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Role, limits};
use crate::readers::sheet::{Row, Sheet};

const LINKS: [Role; 2] = [Role::Predecessors, Role::Successors];
/// How many columns are tried as ids, and how many as links against each of them.
const CANDIDATES: usize = 24;
/// A column is given up once this many of its cells, and most of those read, name no row.
const MISSES: usize = 16;

/// What comes of reading a column as links.
#[derive(Default)]
struct Reading {
    /// Each row, with a row that it names.
    pairs: Vec<(usize, usize)>,
    hits: usize,
    misses: usize,
    has_gaps: bool,
    /// Whether some cell is a 0 that names no row. It may mean no link, or no demand.
    has_zero: bool,
    /// Whether some cell that names rows could not be an amount.
    has_text: bool,
}

impl Reading {
    fn new(reader: &LinkReader<'_>, rows: &[Row<'_>], column: usize) -> Self {
        Self::up_to(usize::MAX, reader, rows, column)
    }

    /// Stops once so many cells have named rows.
    fn up_to(hits: usize, reader: &LinkReader<'_>, rows: &[Row<'_>], column: usize) -> Self {
        let mut reading = Self::default();
        for (own, row) in rows.iter().enumerate() {
            let cell = row.cell(column);
            let room = limits::LINKS.most.saturating_sub(reading.pairs.len());
            let entries = reader.entries(own, cell, |_| String::new()).take(room);
            match entries
                .map(|entry| Some((own, entry.ok()?.activity)))
                .collect::<Option<Vec<_>>>()
            {
                Some(pairs) if pairs.is_empty() => reading.has_gaps = true,
                Some(pairs) => {
                    reading.hits += 1;
                    reading.has_text |= pairs.len() > 1 || !is_bare_number(cell.raw);
                    reading.pairs.extend(pairs);
                }
                None if cell.raw == "0" => (reading.has_gaps, reading.has_zero) = (true, true),
                None => {
                    reading.has_gaps |= !is_bare_number(cell.raw);
                    reading.misses += 1;
                }
            }
            if reading.hits == hits || reading.misses > MISSES.max(reading.hits) {
                break;
            }
        }
        reading
    }

    /// Links leave some row free, and never lead from a row to itself.
    fn is_plausible(&self) -> bool {
        let misses_allowed = if self.has_text {
            self.hits
        } else {
            self.hits / 4
        };
        self.hits > 0
            && self.misses <= misses_allowed
            && self.has_gaps
            && self.pairs.iter().all(|(own, named)| own != named)
    }

    fn is_whole(&self) -> bool {
        self.misses == 0 && self.is_plausible()
    }

    /// The role of a column whose cells leave no doubt. Small numbers that repeat could be demands,
    /// and only links that all point up or all point down show their direction.
    fn evident_role(&self) -> Option<Role> {
        let named: HashSet<_> = self.pairs.iter().map(|(_, named)| named).collect();
        let is_varied = !self.has_zero && named.len() > 1 && 3 * named.len() > 2 * self.pairs.len();
        let upward = self.pairs.iter().filter(|(own, named)| named < own).count();
        match upward {
            _ if !self.is_whole() || !(self.has_text || is_varied) => None,
            0 => Some(Role::Successors),
            _ => (upward == self.pairs.len()).then_some(Role::Predecessors),
        }
    }

    /// Whether each row that is named is named by the row just below it, as a parent is.
    fn is_nested(&self) -> bool {
        let pairs: HashSet<_> = self.pairs.iter().copied().collect();
        (self.pairs.iter()).all(|&(_, named)| pairs.contains(&(named + 1, named)))
    }

    /// The pairs as links from a predecessor to a successor.
    fn links(&self, role: Role) -> impl Iterator<Item = (usize, usize)> {
        (self.pairs.iter()).map(move |&(own, named)| match role {
            Role::Successors => (own, named),
            _ => (named, own),
        })
    }
}

/// Settles the ids and the links, or refuses a column that may be links.
pub fn infer(
    sheet: &Sheet<'_>,
    columns: &mut Columns,
    rows: &[Row<'_>],
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let is_filled = |at: &usize| !Values::of(rows, *at).0.is_empty();
    let named: Vec<_> = LINKS
        .iter()
        .flat_map(|&role| columns.all_of(role))
        .filter(is_filled)
        .collect();
    use Role::*;
    let (hinted, others): (Vec<_>, Vec<_>) = (columns.unused().filter(is_filled))
        .partition(|&at| columns.hint(at).is_some_and(|role| LINKS.contains(&role)));
    if !columns.is_flagged(Id) {
        let is_known = !named.is_empty() || !hinted.is_empty();
        if let Some(probes) = [&named, &hinted, &others]
            .into_iter()
            .find(|list| !list.is_empty())
        {
            warnings.extend(choose_ids(sheet, columns, rows, probes, is_known));
        }
    }
    columns.label_by_hint(rows);
    if hinted.iter().chain(&others).all(|&at| columns.is_used(at)) {
        return Ok(());
    }

    let reader = LinkReader::new(sheet, &Ids::new(columns, rows), false);
    let read = |at| Reading::new(&reader, rows, at);
    let mut rest: Vec<_> = (hinted.iter().chain(&others))
        .filter(|&&at| !columns.is_used(at))
        .map(|&at| (at, read(at)))
        .filter(|(at, reading)| {
            // Numbers under a heading such as `Cost` equal ids only by chance.
            let is_open = matches!(
                columns.hint(*at),
                None | Some(Id | Name | Start | Finish | Progress | ActualStart)
            );
            hinted.contains(at) || (reading.is_plausible() && (is_open || reading.has_text))
        })
        .collect();
    let mut known = HashSet::new();
    for role in LINKS.into_iter().filter(|_| !rest.is_empty()) {
        for column in columns.all_of(role) {
            known.extend(read(column).links(role));
        }
    }
    rest.sort_by_key(|(at, reading)| (!hinted.contains(at), !reading.is_whole()));
    for (column, reading) in rest {
        let hint = columns.hint(column).filter(|role| LINKS.contains(role));
        let repeats =
            |role| reading.is_whole() && reading.links(role).all(|link| known.contains(&link));
        // Planners export the same links again by another kind of id, in the same rows.
        let is_twin = |role| {
            let blanks = |at: usize| rows.iter().map(move |row| row.cell(at).is_blank());
            !reading.is_whole() && columns.all_of(role).any(|at| blanks(at).eq(blanks(column)))
        };
        let has_links = !known.is_empty();
        let may_be_amounts =
            !reading.has_text && reading.evident_role().is_none() && !reading.is_nested();
        let role = match hint {
            _ if LINKS.into_iter().any(repeats) => continue,
            Some(role) if is_twin(role) => continue,
            Some(role) if named.is_empty() || (reading.is_whole() && reading.has_text) => {
                Some(role)
            }
            Some(_) => None,
            None if has_links && may_be_amounts => continue,
            None => reading.evident_role().filter(|_| !has_links),
        };
        let Some(role) = role else {
            let roles = [Predecessors, Successors, Parent];
            return Err(columns.doubt(sheet, column, "looks like links", &roles));
        };
        known.extend(reading.links(role));
        columns.assign(role, column);
    }
    Ok(())
}

/// Changes what serves as the id if the links in `probes` name something else: another column, or
/// the numbers of the rows. `is_known` says that their headings mark them as links.
fn choose_ids(
    sheet: &Sheet<'_>,
    columns: &mut Columns,
    rows: &[Row<'_>],
    probes: &[usize],
    is_known: bool,
) -> Option<Diagnostic> {
    let readings = |columns: &Columns, hits| -> Vec<_> {
        let reader = LinkReader::new(sheet, &Ids::new(columns, rows), false);
        let probes = probes.iter().take(CANDIDATES);
        probes
            .map(|&at| Reading::up_to(hits, &reader, rows, at))
            .collect()
    };
    let fits = |columns: &Columns| {
        let fits = |r: &Reading| r.is_whole() && (is_known || r.evident_role().is_some());
        readings(columns, usize::MAX).iter().any(fits)
    };
    let mut by_row = columns.clone();
    by_row.links_count_rows = true;
    let id = columns.of(Role::Id);
    let id_key = id.map_or("", |at| &columns.heading(at).key);

    // Microsoft Project's `Predecessors` count rows, even in an export that has `Unique ID` alone.
    if let Some(id) = id.filter(|_| id_key == "uniqueid" && is_known) {
        let is_in_order = (rows.iter().zip(1..)).all(|(row, n)| row.cell(id).raw.parse() == Ok(n));
        if !is_in_order && !columns.heading(probes[0]).key.contains("unique") && fits(&by_row) {
            *columns = by_row;
            let heading = quoted(sheet.heading(id));
            let message =
                format!("links are read as numbers of rows, and not as values of {heading}");
            let help = format!("if they are its values, add {}", sheet.flag(id, Role::Id));
            return Some(Diagnostic::warning(message).help(help));
        }
    }
    // If some links name the ids, the rest are typing errors and no sign of other ids.
    let has_hits = |r: &Reading| {
        if is_known {
            r.hits > 0
        } else {
            r.is_plausible()
        }
    };
    if readings(columns, if is_known { 1 } else { usize::MAX })
        .iter()
        .any(has_hits)
    {
        return None;
    }
    let is_key = |&at: &usize| !probes[..1].contains(&at) || !is_known;
    let candidates = (columns
        .unused()
        .chain(columns.of(Role::OutlineNumber))
        .filter(is_key))
    .filter(|&at| {
        matches!(
            columns.hint(at),
            None | Some(Role::Id | Role::Name | Role::OutlineNumber)
        )
    })
    .filter(|&at| Values::of(rows, at).distinct() == rows.len())
    .take(CANDIDATES)
    .map(|at| {
        let mut candidate = columns.clone();
        candidate.withdraw(Role::Id);
        candidate.assign(Role::Id, at);
        candidate
    });
    let may_count_rows = id.is_none() || ["wbs", "task", "activity", "job"].contains(&id_key);
    let chosen = candidates
        .chain(may_count_rows.then_some(by_row))
        .find(fits);
    *columns = chosen?;
    None
}

//! Rows with one id, which are the modes of one activity.

use std::collections::HashMap;

use super::columns::Columns;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Role, folded, limits};
use crate::readers::sheet::{Row, Sheet};

/// The roles that speak of the activity, whichever mode it takes.
const SHARED: [Role; 14] = [
    Role::Start,
    Role::Predecessors,
    Role::Successors,
    Role::Release,
    Role::FixedStart,
    Role::Deadline,
    Role::ActualStart,
    Role::ActualFinish,
    Role::Remaining,
    Role::Constraint,
    Role::Lag,
    Role::LinkType,
    Role::Active,
    Role::Parent,
];

/// The rows of a table, by activity.
pub struct Groups<'r, 'a> {
    /// One row for each activity: its first, with the blank cells filled from the others.
    pub merged: Vec<Row<'a>>,
    /// The rows of each activity that has several, by its position.
    several: HashMap<usize, Vec<&'r Row<'a>>>,
}

impl<'r, 'a> Groups<'r, 'a> {
    /// A row that names a mode joins an earlier one with its id and project. If it has no id, it
    /// joins the row above it.
    pub fn new(
        sheet: &Sheet<'_>,
        columns: &Columns,
        rows: &'r [Row<'a>],
    ) -> Result<Self, Diagnostic> {
        let mut groups = Self {
            merged: Vec::new(),
            several: HashMap::new(),
        };
        let (mode, project) = (columns.of(Role::Mode), columns.of(Role::Project));
        let (mut positions, mut above) = (HashMap::new(), None);
        for row in rows {
            if row.cell(mode).is_blank() {
                groups.merged.push(row.clone());
                above = None;
                continue;
            }
            let own = (columns.id(row).raw, row.cell(project).raw);
            let repeats = |&(id, project): &(&str, &str)| {
                ["", id].contains(&own.0) && ["", project].contains(&own.1)
            };
            let key = *above.insert(above.filter(repeats).unwrap_or(own));
            let (position, first) = *positions.entry(key).or_insert((groups.merged.len(), row));
            let Some(merged) = groups.merged.get_mut(position) else {
                groups.merged.push(row.clone());
                continue;
            };
            let group = (groups.several.entry(position)).or_insert_with(|| vec![first]);
            let label = row.cell(mode);
            if let Some(first) = group.iter().find(|other| other.cell(mode).raw == label.raw) {
                let message = format!(
                    "duplicate id {}: two of its rows have the mode {}",
                    quoted(key.0),
                    quoted(label.raw)
                );
                return Err(Diagnostic::error(message)
                    .twice(&sheet.place(first.cell(mode)), &sheet.place(label)));
            }
            group.push(row);
            (limits::MODES_OF_ACTIVITY.check(group.len()))
                .map_err(|error| error.at(&sheet.place(label)))?;
            merged.complete_from(row);
        }
        Ok(groups)
    }

    /// The rows of one activity.
    pub fn rows(&self, position: usize) -> Vec<&Row<'a>> {
        (self.several.get(&position)).map_or_else(|| vec![&self.merged[position]], Vec::clone)
    }

    /// Warns of two activities with modes whose ids differ only in their spelling, as `Dig` and `dig` do.
    pub fn suspected_misspelling(
        &self,
        sheet: &Sheet<'_>,
        columns: &Columns,
    ) -> Option<Diagnostic> {
        let (mode, project) = (columns.of(Role::Mode), columns.of(Role::Project));
        let mut seen = HashMap::new();
        let mut rows = self.merged.iter().filter(|row| !row.cell(mode).is_blank());
        let (first, again) = rows.find_map(|row| {
            let id = columns.id(row);
            Some((
                seen.insert((folded(id.raw), row.cell(project).raw), id)?,
                id,
            ))
        })?;
        let message = format!(
            "{} and {} are read as two activities",
            quoted(first.raw),
            quoted(again.raw)
        );
        let warning = Diagnostic::warning(message).at(&sheet.place(again));
        Some(warning.help("if they are modes of one activity, spell the id alike"))
    }

    /// Refuses modes that disagree about what holds for their activity.
    pub fn check(&self, sheet: &Sheet<'_>, columns: &Columns) -> Result<(), Diagnostic> {
        if columns.links_count_rows && !self.several.is_empty() {
            return Err(
                Diagnostic::error("links cannot count rows where an activity has several")
                    .help("add a column `id`, and name its values in the links"),
            );
        }
        let shared: Vec<_> = SHARED
            .into_iter()
            .flat_map(|role| columns.all_of(role))
            .collect();
        for (position, merged) in self.merged.iter().enumerate() {
            for (row, &column) in (self.rows(position).into_iter())
                .flat_map(|row| shared.iter().map(move |at| (row, at)))
            {
                let (first, cell) = (merged.cell(column), row.cell(column));
                if cell.raw != first.raw && !cell.is_blank() {
                    let (id, heading) = (quoted(columns.id(merged).raw), sheet.mention(column));
                    let message = format!("the modes of {id} differ in the column {heading}");
                    return Err(Diagnostic::error(message)
                        .at(&sheet.place(first))
                        .at(&sheet.place(cell))
                        .help("modes differ only in duration and demands: write the rest once, or alike"));
                }
            }
        }
        Ok(())
    }
}

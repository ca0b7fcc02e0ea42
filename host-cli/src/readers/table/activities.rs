//! From the rows of a task table to activities and links.

use std::collections::HashSet;

use super::assignments::{Assignments, Staffing};
use super::columns::Columns;
use super::dating::Dating;
use super::ids::Ids;
use super::link_rows;
use super::links::LinkReader;
use super::modes::Groups;
use super::quantity;
use super::times::{TimeField, Times};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Activity, Decimal, Draft, Link, Mode, Overrides, Role, limits};
use crate::readers::sheet::{Cell, Row, Sheet};

/// The project of rows that name none, in a table where others do.
const NO_PROJECT: &str = "(none)";

pub struct ActivityReader<'s> {
    sheet: &'s Sheet<'s>,
    columns: &'s Columns,
    /// For each column, the resource whose demands it holds.
    resource_in: Vec<Option<usize>>,
    ids: Ids,
    assignments: Assignments,
    draft: Draft,
    times: Times<'s>,
}

impl<'s> ActivityReader<'s> {
    /// `merged` has one row for each activity; see [`Groups`].
    pub fn new(
        sheet: &'s Sheet<'s>,
        columns: &'s Columns,
        dating: &'s Dating,
        [rows, merged]: [&[Row<'s>]; 2],
        draft: Draft,
        overrides: &Overrides,
    ) -> Self {
        Self {
            sheet,
            columns,
            resource_in: (0..sheet.width())
                .map(|column| columns.resources.iter().position(|&at| at == column))
                .collect(),
            ids: Ids::new(columns, merged),
            assignments: Assignments::new(columns, rows, &draft, overrides),
            draft,
            times: Times::new(sheet, columns, dating),
        }
    }

    /// `parents` has the summary row above each activity.
    pub fn read(
        mut self,
        groups: &Groups<'_, 's>,
        link_rows: &[(usize, Row<'s>)],
        parents: &[Option<usize>],
        overrides: &Overrides,
    ) -> Result<Draft, Diagnostic> {
        let rows = &groups.merged;
        let summaries: HashSet<_> = parents.iter().flatten().collect();
        for (position, row) in rows.iter().enumerate() {
            self.add_activity(row, &groups.rows(position), summaries.contains(&position))?;
            self.draft.activities[position].parent = parents[position];
        }
        self.draft.positions()?;
        self.assign_projects(rows, &summaries)?;
        self.add_links(rows, link_rows)?;
        let stored = self.times.count(rows, &mut self.draft)?;
        self.draft.keep_stored(&stored, None, overrides)?;
        self.draft.fold_outline()?;
        Ok(self.draft)
    }

    fn cell(&self, row: &Row<'s>, role: Role) -> Cell<'s> {
        row.cell(self.columns.of(role))
    }

    fn add_activity(
        &mut self,
        row: &Row<'s>,
        mode_rows: &[&Row<'s>],
        is_summary: bool,
    ) -> Result<(), Diagnostic> {
        let id = self.columns.id(row);
        let position = self.draft.activities.len();
        let labels = [Role::OutlineNumber, Role::Name].map(|role| self.cell(row, role).text());
        let label = labels.iter().find(|label| is_summary && !label.is_empty());
        let Some(own_id) = Some(&*self.ids.ids[position])
            .filter(|id| !id.is_empty())
            .or(label.map(|label| &**label))
        else {
            return Err(Diagnostic::error("this row has no id")
                .at(&self.sheet.source.place(row.raw))
                .help("delete a note; put the tasks of a heading under it, by an indent or a column `parent`"));
        };
        let mut activity = Activity {
            id: own_id.to_owned(),
            name: self.ids.names[position].clone(),
            place: self.sheet.place(id),
            ..Activity::default()
        };
        self.times
            .note_limits(row, position, &mut activity, is_summary)?;
        if is_summary {
            activity.demands = self.staffings(row, &activity)?.swap_remove(0).demands;
            return self.draft.add_activity(activity);
        }
        let mut modes = Vec::new();
        let mut begun = Vec::new();
        for mode_row in mode_rows {
            let first = modes.len();
            self.add_modes(mode_row, mode_rows.len() > 1, &activity, &mut modes)?;
            let has = |role| !self.cell(mode_row, role).is_blank();
            if has(Role::ActualStart) || has(Role::ActualFinish) {
                begun.extend(first..modes.len());
            }
        }
        if let ([mode], 2..) = (&begun[..], modes.len()) {
            activity.actuals.mode = Some(*mode);
        }

        activity.set_modes(modes);
        self.draft.add_activity(activity)
    }

    /// Adds the modes of one row: one for each way to make the choices in its list of resources.
    fn add_modes(
        &mut self,
        row: &Row<'s>,
        is_one_of_several: bool,
        activity: &Activity<Decimal>,
        modes: &mut Vec<Mode<Decimal>>,
    ) -> Result<(), Diagnostic> {
        let label = self.cell(row, Role::Mode);
        let place = match is_one_of_several {
            true => self.sheet.place(label),
            false => activity.place.clone(),
        };
        let duration = self.times.duration(row, activity)?.ok_or_else(|| {
            Diagnostic::error(format!("{} has no duration", activity.mention()))
                .at(&place)
                .help("write 0 for a milestone; delete a note; put the tasks of a heading under it, by an indent or a column `parent`")
        })?;
        for Staffing {
            mut chosen,
            demands,
        } in self.staffings(row, activity)?
        {
            let is_own_number = chosen.is_empty() && label.text() == (modes.len() + 1).to_string();
            if is_one_of_several && !is_own_number {
                chosen.insert(0, label.text().into_owned());
            }
            let field = TimeField::Duration(self.draft.activities.len(), modes.len());
            self.times.written.push((field, duration));
            modes.push(Mode {
                name: (!chosen.is_empty()).then(|| chosen.join(", ")),
                duration: Decimal::ZERO,
                demands,
            });
        }
        (limits::MODES_OF_ACTIVITY.check(modes.len())).map_err(|error| error.at(&place))
    }

    fn staffings(
        &mut self,
        row: &Row<'s>,
        activity: &Activity<Decimal>,
    ) -> Result<Vec<Staffing>, Diagnostic> {
        let mut demands = vec![Decimal::ZERO; self.columns.resources.len()];
        for (column, cell) in row.filled() {
            let Some(&Some(resource)) = self.resource_in.get(column) else {
                continue;
            };
            let what = || {
                let name = quoted(&self.draft.resources[resource].name);
                format!("the demand of {} for {name}", activity.mention())
            };
            demands[resource] = quantity::amount(self.sheet, cell, what)?.unwrap_or_default();
        }
        self.assignments
            .read(self.sheet, self.columns, row, demands, &mut self.draft)
    }

    fn assign_projects(
        &mut self,
        rows: &[Row<'s>],
        summaries: &HashSet<&usize>,
    ) -> Result<(), Diagnostic> {
        // A task that names no project is in that of its summary row.
        let cell = |position: usize| {
            let upward =
                std::iter::successors(Some(position), |&at| self.draft.activities[at].parent);
            let mut cells = upward
                .take(limits::OUTLINE_LEVELS.most)
                .map(|at| self.cell(&rows[at], Role::Project));
            cells
                .find(|cell| !cell.raw.is_empty())
                .unwrap_or(self.cell(&rows[position], Role::Project))
        };
        let tasks = (0..rows.len()).filter(|position| !summaries.contains(position));
        let cells: Vec<_> = tasks.map(|position| (position, cell(position))).collect();
        if cells.iter().all(|(_, cell)| cell.raw.is_empty()) {
            return Ok(());
        }
        for &(position, cell) in &cells {
            let name = if cell.raw.is_empty() {
                NO_PROJECT.into()
            } else {
                cell.text()
            };
            let project = self.draft.project_named(&name, &self.sheet.place(cell))?;
            self.draft.activities[position].project = project;
        }
        if let Some(&(first, _)) = cells.iter().find(|(_, cell)| cell.raw.is_empty()) {
            let message =
                format!("rows that name no project form one of their own, `{NO_PROJECT}`");
            let place = &self.draft.activities[first].place;
            self.draft
                .warnings
                .push(Diagnostic::warning(message).labelled(place, "the first of them"));
        }
        Ok(())
    }

    fn add_links(
        &mut self,
        rows: &[Row<'s>],
        link_rows: &[(usize, Row<'s>)],
    ) -> Result<(), Diagnostic> {
        let (sheet, columns) = (self.sheet, self.columns);
        let has_units = self
            .times
            .written
            .iter()
            .any(|(_, time)| time.unit.is_some());
        let reader = LinkReader::new(sheet, &self.ids, has_units);
        let has_id_zero = self.ids.scoped.iter().any(|(_, id)| id == "0");
        // In columns with no blank cell, 0 stands for no link, unless it is an id.
        let lists = [
            (Role::Predecessors, "predecessor"),
            (Role::Successors, "successor"),
        ]
        .into_iter()
        .flat_map(|(role, noun)| {
            let is_full = |at| rows.iter().all(|row| !row.cell(at).is_blank());
            let zero_is_blank = !has_id_zero && columns.all_of(role).all(is_full);
            columns
                .all_of(role)
                .map(move |column| (role, noun, column, zero_is_blank))
        });
        let lists: Vec<_> = lists.collect();
        let mut doubt = None;
        for (own, row) in rows
            .iter()
            .enumerate()
            .chain(link_rows.iter().map(|(own, row)| (*own, row)))
        {
            let (place, name) = (
                self.draft.activities[own].place.clone(),
                self.draft.activities[own].mention(),
            );
            let mut entries = Vec::new();
            for &(role, noun, column, zero_is_blank) in &lists {
                let unknown = |entry: &str| format!("{name} has an unknown {noun} {entry}");
                let cell = Some(row.cell(column)).filter(|cell| !zero_is_blank || cell.raw != "0");
                for entry in cell
                    .into_iter()
                    .flat_map(|cell| reader.entries(own, cell, unknown))
                {
                    let entry = entry.map_err(|error| {
                        let ignore = sheet.flag(column, Role::Ignore);
                        error.or_else(format!("if the column holds no links, add {ignore}"))
                    })?;
                    entries.push((role, entry));
                    limits::LINKS
                        .check(entries.len())
                        .map_err(|error| error.at(&place))?;
                }
            }
            let are_plain = entries
                .iter()
                .all(|(_, entry)| entry.kind == Default::default() && entry.lag.value.is_zero());
            let (kind, lag) = link_rows::terms(
                sheet,
                columns,
                row,
                if are_plain { entries.len() } else { 0 },
            )?;
            for (role, entry) in entries {
                doubt = doubt.or(entry.may_be_list);
                let (from, to) = match role {
                    Role::Predecessors => (entry.activity, own),
                    _ => (own, entry.activity),
                };
                self.times.written.push((
                    TimeField::Lag(self.draft.links.len()),
                    lag.unwrap_or(entry.lag),
                ));
                let link = Link {
                    from,
                    to,
                    kind: kind.unwrap_or(entry.kind),
                    lag: Decimal::ZERO,
                };
                self.draft.add_link(link, &place)?;
                if let Some(max_lag) = entry.max_lag {
                    self.times
                        .written
                        .push((TimeField::MaxLag(self.draft.max_lags.len()), max_lag));
                    self.draft.add_max_lag(link, &place)?;
                }
            }
        }
        self.draft.warnings.extend(doubt.map(|entry| {
            Diagnostic::warning(format!(
                "{} is read as one link with a lag, and not as two links",
                quoted(entry)
            ))
            .at(&self.sheet.source.place(entry))
            .help("put a comma between two ids, or a kind before a lag, as in `1FS+2`")
        }));
        Ok(())
    }
}

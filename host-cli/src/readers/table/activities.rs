//! From the rows of a task table to activities and links.

use super::assignments::{Assignments, Staffing};
use super::columns::Columns;
use super::durations;
use super::ids::Ids;
use super::links::LinkReader;
use super::modes::Groups;
use super::quantity::{self, WrittenTime};
use super::time_base::TimeBase;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Activity, Decimal, Draft, Link, Mode, Overrides, Role, limits};
use crate::readers::sheet::{Cell, Row, Sheet};

/// The project of rows that name none, in a table where others do.
const NO_PROJECT: &str = "(none)";

/// The field of the draft that a time belongs in, by the position of its activity or link.
#[derive(Clone, Copy)]
enum TimeField {
    /// An activity, and one of its modes.
    Duration(usize, usize),
    Release(usize),
    FixedStart(usize),
    Deadline(usize),
    ActualStart(usize),
    ActualFinish(usize),
    Remaining(usize),
    Lag(usize),
    MaxLag(usize),
}

pub struct ActivityReader<'s> {
    sheet: &'s Sheet<'s>,
    columns: &'s Columns,
    ids: Ids,
    assignments: Assignments,
    draft: Draft,
    /// The times as they are written. They are converted once all are read, because any of them may
    /// affect the table's unit.
    times: Vec<(TimeField, WrittenTime<'s>)>,
}

impl<'s> ActivityReader<'s> {
    /// `merged` has one row for each activity; see [`Groups`].
    pub fn new(
        sheet: &'s Sheet<'s>,
        columns: &'s Columns,
        rows: &[Row<'s>],
        merged: &[Row<'s>],
        draft: Draft,
        overrides: &Overrides,
    ) -> Self {
        Self {
            sheet,
            columns,
            ids: Ids::new(columns, merged),
            assignments: Assignments::new(columns, rows, &draft, overrides),
            draft,
            times: Vec::new(),
        }
    }

    pub fn read(mut self, groups: &Groups<'s>) -> Result<Draft, Diagnostic> {
        let rows = &groups.merged;
        for (position, row) in rows.iter().enumerate() {
            self.add_activity(row, groups.rows(position))?;
        }
        self.draft.positions()?;
        self.assign_projects(rows)?;
        self.add_links(rows)?;
        self.count_times()?;
        Ok(self.draft)
    }

    fn cell(&self, row: &Row<'s>, role: Role) -> Cell<'s> {
        row.cell(self.columns.of(role))
    }

    fn add_activity(&mut self, row: &Row<'s>, mode_rows: &[Row<'s>]) -> Result<(), Diagnostic> {
        let id = self.columns.id(row);
        let position = self.draft.activities.len();
        if self.ids.ids[position].is_empty() {
            return Err(Diagnostic::error("this row has no id")
                .at(&self.sheet.source.place(row.raw))
                .help("if it is a heading, a note or a summary row, delete it"));
        }
        let mut activity = Activity {
            id: self.ids.ids[position].clone(),
            name: self.ids.names[position].clone(),
            place: self.sheet.place(id),
            ..Activity::default()
        };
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
        self.note_times(row, &activity)?;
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
        let what = || format!("the duration of {}", activity.mention());
        let label = self.cell(row, Role::Mode);
        let place = match is_one_of_several {
            true => self.sheet.place(label),
            false => activity.place.clone(),
        };
        let duration = durations::read(self.sheet, self.columns, row, what)?.ok_or_else(|| {
            Diagnostic::error(format!("{} has no duration", activity.mention()))
                .at(&place)
                .help("write 0 for a milestone; delete a heading, a note or a summary row")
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
            self.times.push((field, duration));
            modes.push(Mode {
                name: (!chosen.is_empty()).then(|| chosen.join(", ")),
                duration: Decimal::ZERO,
                demands,
            });
        }
        (limits::MODES_OF_ACTIVITY.check(modes.len())).map_err(|error| error.at(&place))
    }

    fn note_times(
        &mut self,
        row: &Row<'s>,
        activity: &Activity<Decimal>,
    ) -> Result<(), Diagnostic> {
        let position = self.draft.activities.len();
        let (sheet, columns) = (self.sheet, self.columns);
        let of_activity = |what: &str| format!("the {what} of {}", activity.mention());
        for (role, field, what) in [
            (Role::Release, TimeField::Release(position), "release time"),
            (
                Role::FixedStart,
                TimeField::FixedStart(position),
                "fixed start",
            ),
            (Role::Deadline, TimeField::Deadline(position), "deadline"),
            (
                Role::ActualStart,
                TimeField::ActualStart(position),
                "actual start",
            ),
            (
                Role::ActualFinish,
                TimeField::ActualFinish(position),
                "actual finish",
            ),
            (
                Role::Remaining,
                TimeField::Remaining(position),
                "remaining duration",
            ),
        ] {
            // A column of units speaks of the remaining duration as it does of the whole one.
            let row_unit = quantity::unit(self.cell(row, Role::Unit).raw)
                .ok()
                .flatten();
            let row_unit = row_unit.filter(|_| role == Role::Remaining);
            for at in columns.all_of(role) {
                let unit = columns.heading(at).unit.or(row_unit);
                let time = quantity::time(sheet, row.cell(at), unit, || of_activity(what))
                    .map_err(|error| {
                        error.or_else(format!(
                            "to plan without the column, add {}",
                            sheet.flag(at, Role::Ignore)
                        ))
                    })?;
                self.times.extend(time.map(|time| (field, time)));
            }
        }
        Ok(())
    }

    fn staffings(
        &mut self,
        row: &Row<'s>,
        activity: &Activity<Decimal>,
    ) -> Result<Vec<Staffing>, Diagnostic> {
        let mut demands = Vec::with_capacity(self.columns.resources.len());
        for (&column, resource) in self.columns.resources.iter().zip(&self.draft.resources) {
            let what = || {
                format!(
                    "the demand of {} for {}",
                    activity.mention(),
                    quoted(&resource.name)
                )
            };
            demands.push(quantity::amount(self.sheet, row.cell(column), what)?.unwrap_or_default());
        }
        self.assignments
            .read(self.sheet, self.columns, row, demands, &mut self.draft)
    }

    fn assign_projects(&mut self, rows: &[Row<'s>]) -> Result<(), Diagnostic> {
        let cells: Vec<_> = rows
            .iter()
            .map(|row| self.cell(row, Role::Project))
            .collect();
        if cells.iter().all(|cell| cell.raw.is_empty()) {
            return Ok(());
        }
        for (position, cell) in cells.iter().enumerate() {
            let name = if cell.raw.is_empty() {
                NO_PROJECT.into()
            } else {
                cell.text()
            };
            let project = self.draft.project_named(&name, &self.sheet.place(*cell))?;
            self.draft.activities[position].project = project;
        }
        if let Some(first) = cells.iter().position(|cell| cell.raw.is_empty()) {
            let message =
                format!("rows that name no project form one of their own, `{NO_PROJECT}`");
            let place = &self.draft.activities[first].place;
            self.draft
                .warnings
                .push(Diagnostic::warning(message).labelled(place, "the first of them"));
        }
        Ok(())
    }

    fn add_links(&mut self, rows: &[Row<'s>]) -> Result<(), Diagnostic> {
        let has_units = self.times.iter().any(|(_, time)| time.unit.is_some());
        let reader = LinkReader::new(self.sheet, &self.ids, has_units);
        let mut doubt = None;
        for (role, noun) in [
            (Role::Predecessors, "predecessor"),
            (Role::Successors, "successor"),
        ] {
            let columns: Vec<_> = self.columns.all_of(role).collect();
            // In a column with no blank cell, 0 stands for no link, unless it is an id.
            let has_id_zero = self.ids.scoped.iter().any(|(_, id)| id == "0");
            let zero_is_blank = !has_id_zero
                && (columns.iter()).all(|&at| rows.iter().all(|row| !row.cell(at).is_blank()));
            for (own, row) in rows.iter().enumerate() {
                let is_read = |at: &&usize| !zero_is_blank || row.cell(**at).raw != "0";
                let Activity { place, .. } = &self.draft.activities[own];
                let (place, name) = (place.clone(), self.draft.activities[own].mention());
                let unknown = |entry: &str| format!("{name} has an unknown {noun} {entry}");
                for (column, entry) in columns.iter().filter(is_read).flat_map(|&at| {
                    reader
                        .entries(own, row.cell(at), unknown)
                        .map(move |entry| (at, entry))
                }) {
                    let entry = entry.map_err(|error| {
                        let ignore = self.sheet.flag(column, Role::Ignore);
                        error.or_else(format!("if the column holds no links, add {ignore}"))
                    })?;
                    doubt = doubt.or(entry.may_be_list);
                    let (from, to) = match role {
                        Role::Predecessors => (entry.activity, own),
                        _ => (own, entry.activity),
                    };
                    self.times
                        .push((TimeField::Lag(self.draft.links.len()), entry.lag));
                    let link = Link {
                        from,
                        to,
                        kind: entry.kind,
                        lag: Decimal::ZERO,
                    };
                    self.draft.add_link(link, &place)?;
                    if let Some(max_lag) = entry.max_lag {
                        self.times
                            .push((TimeField::MaxLag(self.draft.max_lags.len()), max_lag));
                        self.draft.add_max_lag(link, &place)?;
                    }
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

    fn count_times(&mut self) -> Result<(), Diagnostic> {
        let source = self.sheet.source;
        let durations = self
            .times
            .iter()
            .filter(|(field, _)| matches!(field, TimeField::Duration(..)));
        let durations: Vec<_> = durations.map(|(_, time)| *time).collect();
        let times: Vec<_> = self.times.iter().map(|(_, time)| *time).collect();
        let time_base = TimeBase::choose(
            source,
            self.columns
                .unit(Role::Duration)
                .or(self.columns.unit(Role::Likely)),
            &durations,
            &times,
        )?;
        self.draft.time_unit = time_base.map(|time_base| time_base.unit.name().to_owned());
        self.draft
            .warnings
            .extend(time_base.and_then(|time_base| time_base.assumption(&times)));

        let Draft {
            activities,
            links,
            max_lags,
            ..
        } = &mut self.draft;
        for (field, time) in &self.times {
            let count = time_base
                .map_or(Some(time.value), |time_base| time_base.count(time))
                .ok_or_else(|| {
                    Diagnostic::error(format!("{} is too long", quoted(time.at)))
                        .at(&source.place(time.at))
                })?;
            match *field {
                TimeField::Duration(at, mode) => match activities[at].modes.get_mut(mode) {
                    Some(mode) => mode.duration = count,
                    None => activities[at].duration = count,
                },
                TimeField::Release(at) => activities[at].release = count,
                TimeField::FixedStart(at) => activities[at].fixed_start = Some(count),
                TimeField::Deadline(at) => {
                    let deadline = &mut activities[at].deadline;
                    *deadline = Some(deadline.map_or(count, |other| other.min(count)));
                }
                TimeField::ActualStart(at) => activities[at].actuals.start = Some(count),
                TimeField::ActualFinish(at) => activities[at].actuals.finish = Some(count),
                TimeField::Remaining(at) => activities[at].actuals.remaining = Some(count),
                TimeField::Lag(at) => links[at].lag = count,
                TimeField::MaxLag(at) => max_lags[at].lag = count,
            }
        }
        Ok(())
    }
}

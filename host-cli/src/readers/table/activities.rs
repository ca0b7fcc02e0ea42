//! From the rows of a task table to activities and links.

use super::assignments::Assignments;
use super::columns::Columns;
use super::headings::Role;
use super::links::LinkReader;
use super::quantity::{self, WrittenTime};
use super::time_base::TimeBase;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Activity, Decimal, Draft, Link};
use crate::readers::sheet::{Cell, Row, Sheet};

/// The project of rows that name none, in a table where others do.
const NO_PROJECT: &str = "(none)";

/// The field of the draft that a time belongs in, by the position of its activity or link.
#[derive(Clone, Copy)]
enum TimeField {
    Duration(usize),
    Release(usize),
    FixedStart(usize),
    Lag(usize),
}

pub struct ActivityReader<'s> {
    sheet: &'s Sheet<'s>,
    columns: &'s Columns,
    assignments: Assignments,
    draft: Draft,
    /// The times as they are written. They are converted once all are read, because any of them may
    /// affect the table's unit.
    times: Vec<(TimeField, WrittenTime<'s>)>,
}

impl<'s> ActivityReader<'s> {
    pub fn new(sheet: &'s Sheet<'s>, columns: &'s Columns, draft: Draft) -> Self {
        Self {
            sheet,
            columns,
            assignments: Assignments::new(&draft),
            draft,
            times: Vec::new(),
        }
    }

    pub fn read(mut self, rows: &[Row<'s>]) -> Result<Draft, Diagnostic> {
        for row in rows {
            self.add_activity(row)?;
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

    fn add_activity(&mut self, row: &Row<'s>) -> Result<(), Diagnostic> {
        let id = self.columns.id(row);
        if id.text().is_empty() {
            return Err(Diagnostic::error("this row has no id")
                .at(&self.sheet.source.place(row.raw))
                .help("if it is a heading, a note or a summary row, delete it"));
        }
        let name = self
            .columns
            .of(Role::Id)
            .map(|_| self.cell(row, Role::Name).text());
        let mut activity = Activity {
            id: id.text().into_owned(),
            name: name.filter(|name| !name.is_empty()).map(Into::into),
            place: self.sheet.place(id),
            ..Activity::default()
        };
        self.note_times(row, &activity)?;
        activity.demands = self.demands(row, &activity)?;
        self.draft.add_activity(activity)
    }

    fn note_times(
        &mut self,
        row: &Row<'s>,
        activity: &Activity<Decimal>,
    ) -> Result<(), Diagnostic> {
        let position = self.draft.activities.len();
        for (role, field, what) in [
            (Role::Duration, TimeField::Duration(position), "duration"),
            (Role::Release, TimeField::Release(position), "release time"),
            (
                Role::FixedStart,
                TimeField::FixedStart(position),
                "fixed start",
            ),
        ] {
            let what = || format!("the {what} of {}", activity.mention());
            match quantity::time(
                self.sheet,
                self.cell(row, role),
                self.columns.unit(role),
                what,
            )? {
                Some(time) => self.times.push((field, time)),
                None if role == Role::Duration => {
                    return Err(Diagnostic::error(format!(
                        "{} has no duration",
                        activity.mention()
                    ))
                    .at(&activity.place)
                    .help("write 0 for a milestone; delete a heading, a note or a summary row"));
                }
                None => {}
            }
        }
        Ok(())
    }

    fn demands(
        &mut self,
        row: &Row<'s>,
        activity: &Activity<Decimal>,
    ) -> Result<Vec<Decimal>, Diagnostic> {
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
        let names = self.cell(row, Role::ResourceNames);
        self.assignments
            .read(self.sheet, names, &mut demands, &mut self.draft)?;
        Ok(demands)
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
        let reader = LinkReader::new(self.sheet, &self.draft.activities, has_units);
        for (role, noun) in [
            (Role::Predecessors, "predecessor"),
            (Role::Successors, "successor"),
        ] {
            let columns: Vec<_> = self.columns.all_of(role).collect();
            for (own, row) in rows.iter().enumerate() {
                let Activity { place, .. } = &self.draft.activities[own];
                let (place, name) = (place.clone(), self.draft.activities[own].mention());
                let unknown = |entry: &str| format!("{name} has an unknown {noun} {entry}");
                for entry in columns
                    .iter()
                    .flat_map(|&at| reader.entries(row.cell(at), unknown))
                {
                    let entry = entry?;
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
                }
            }
        }
        Ok(())
    }

    fn count_times(&mut self) -> Result<(), Diagnostic> {
        let source = self.sheet.source;
        let durations = self
            .times
            .iter()
            .filter(|(field, _)| matches!(field, TimeField::Duration(_)));
        let durations: Vec<_> = durations.map(|(_, time)| *time).collect();
        let times: Vec<_> = self.times.iter().map(|(_, time)| *time).collect();
        let time_base = TimeBase::choose(
            source,
            self.columns.unit(Role::Duration),
            &durations,
            &times,
        )?;
        self.draft.time_unit = time_base.map(|time_base| time_base.unit.name().to_owned());
        self.draft
            .warnings
            .extend(time_base.and_then(|time_base| time_base.assumption(&times)));

        let Draft {
            activities, links, ..
        } = &mut self.draft;
        for (field, time) in &self.times {
            let count = time_base
                .map_or(Some(time.value), |time_base| time_base.count(time))
                .ok_or_else(|| {
                    Diagnostic::error(format!("{} is too long", quoted(time.at)))
                        .at(&source.place(time.at))
                })?;
            match *field {
                TimeField::Duration(at) => activities[at].duration = count,
                TimeField::Release(at) => activities[at].release = count,
                TimeField::FixedStart(at) => activities[at].fixed_start = Some(count),
                TimeField::Lag(at) => links[at].lag = count,
            }
        }
        Ok(())
    }
}

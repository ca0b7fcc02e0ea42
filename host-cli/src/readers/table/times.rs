//! The times in the rows of a task table, whether they are numbers or dates.

use super::columns::Columns;
use super::dating::Dating;
use super::quantity::{self, WrittenTime};
use super::time_base::TimeBase;
use super::{constraints, durations, progress};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Activity, Decimal, Draft, Edge, Role, Stored, Unit, before_start};
use crate::readers::sheet::{Cell, Row, Sheet};

/// The field of the draft that a time belongs in, by the position of its activity or link.
#[derive(Clone, Copy)]
pub enum TimeField {
    /// An activity, and one of its modes.
    Duration(usize, usize),
    /// An activity, and the role of the column that the time stands in.
    Of(usize, Role),
    /// An activity's constraint, with the end that it dates and the role that it has there.
    Constraint(usize, Edge, Role),
    Lag(usize),
    MaxLag(usize),
}

/// The roles of the other times in a row, each with the end of the day that a date means there.
const LIMITS: [(Role, Edge, &str); 6] = [
    (Role::Release, Edge::Start, "release time"),
    (Role::FixedStart, Edge::Start, "fixed start"),
    (Role::Deadline, Edge::Finish, "deadline"),
    (Role::ActualStart, Edge::Start, "actual start"),
    (Role::ActualFinish, Edge::Finish, "actual finish"),
    (Role::Remaining, Edge::Finish, "remaining duration"),
];

pub struct Times<'s> {
    sheet: &'s Sheet<'s>,
    columns: &'s Columns,
    dating: &'s Dating,
    /// The times as they are written. They are converted once all are read, because any of them may
    /// affect the table's unit.
    pub written: Vec<(TimeField, WrittenTime<'s>)>,
    /// The tasks whose dates are not their duration apart, and those that have only one date.
    disagreeing: Vec<String>,
    half_dated: Vec<String>,
}

impl<'s> Times<'s> {
    pub fn new(sheet: &'s Sheet<'s>, columns: &'s Columns, dating: &'s Dating) -> Self {
        Self {
            sheet,
            columns,
            dating,
            written: Vec::new(),
            disagreeing: Vec::new(),
            half_dated: Vec::new(),
        }
    }

    /// The stored start or finish of a row in working seconds, with its cell.
    fn stored(
        &self,
        row: &Row<'s>,
        role: Role,
        edge: Edge,
    ) -> Result<Option<(i64, Cell<'s>)>, Diagnostic> {
        let Some(column) = self.columns.of(role).filter(|&at| !row.cell(at).is_blank()) else {
            return Ok(None);
        };
        let cell = row.cell(column);
        let seconds = self.dating.seconds(self.sheet, cell, edge)?;
        // A start that only a link decides, or a finish that the duration does, may be any remark.
        let is_linked = self
            .columns
            .all_of(Role::Predecessors)
            .any(|at| !row.cell(at).is_blank());
        if seconds.is_none() && self.columns.has_durations() && (is_linked || role == Role::Finish)
        {
            return Ok(None);
        }
        let seconds = seconds.ok_or_else(|| {
            let error = self.sheet.error(
                cell,
                format!(
                    "{} is no date with a day, a month and a year",
                    quoted(cell.raw)
                ),
            );
            error.help(format!(
                "to plan without the column, add {}",
                self.sheet.flag(column, Role::Ignore)
            ))
        })?;
        Ok(Some((seconds, cell)))
    }

    /// A row's duration, or else the time between its dates. A row with one date is a milestone.
    pub fn duration(
        &mut self,
        row: &Row<'s>,
        activity: &Activity<Decimal>,
    ) -> Result<Option<WrittenTime<'s>>, Diagnostic> {
        let label = || activity.name.clone().unwrap_or(activity.id.clone());
        let stated = durations::read(self.sheet, self.columns, row, || {
            format!("the duration of {}", activity.mention())
        })?;
        let start = self.stored(row, Role::Start, Edge::Start)?;
        let finish = self.stored(row, Role::Finish, self.dating.finish_edge)?;
        match (stated, start, finish) {
            (Some(stated), Some((start, _)), Some((finish, _))) if !stated.value.is_zero() => {
                let unit = self
                    .dating
                    .working_time
                    .seconds(stated.unit.unwrap_or(Unit::Days));
                self.disagreeing
                    .extend((stated.value.to_steps(unit) != Some(finish - start)).then(label));
                Ok(Some(stated))
            }
            (Some(stated), ..) => Ok(Some(stated)),
            (None, Some((start, first)), Some((finish, last))) => {
                match self.dating.runs_backward(first, last) {
                    true => Err(self.sheet.error(
                        last,
                        format!("{} finishes before it starts", activity.mention()),
                    )),
                    false => Ok(Some(self.dating.time((finish - start).max(0), last.raw))),
                }
            }
            (None, Some((_, cell)), None) | (None, None, Some((_, cell)))
                if !self.columns.has_durations() =>
            {
                self.half_dated.push(label());
                Ok(Some(self.dating.time(0, cell.raw)))
            }
            _ => Ok(None),
        }
    }

    /// Reads all times of a row but its duration. Of a summary row, only its limits count.
    pub fn note_limits(
        &mut self,
        row: &Row<'s>,
        position: usize,
        activity: &mut Activity<Decimal>,
        is_summary: bool,
    ) -> Result<(), Diagnostic> {
        let (sheet, columns, dating) = (self.sheet, self.columns, self.dating);
        let date = |cell: Cell<'s>, edge, role| match dating.seconds(sheet, cell, edge)? {
            Some(..0) if role != Role::Release => {
                Err(before_start(cell.raw).at(&sheet.place(cell)))
            }
            seconds => Ok(seconds.map(|seconds| dating.time(seconds.max(0), cell.raw))),
        };
        // A column of units speaks of the remaining duration as it does of the whole one.
        let row_unit = quantity::unit(row.cell(columns.of(Role::Unit)).raw)
            .ok()
            .flatten();
        for &(role, edge, what) in &LIMITS[..if is_summary { 3 } else { LIMITS.len() }] {
            for at in columns.all_of(role) {
                let unit = columns
                    .heading(at)
                    .unit
                    .or(row_unit.filter(|_| role == Role::Remaining));
                let dated = if role == Role::Remaining {
                    Ok(None)
                } else {
                    date(row.cell(at), edge, role)
                };
                let time = dated.and_then(|dated| match dated {
                    None => quantity::time(sheet, row.cell(at), unit, || {
                        format!("the {what} of {}", activity.mention())
                    }),
                    dated => Ok(dated),
                });
                let time = time.map_err(|error| {
                    error.or_else(format!(
                        "to plan without the column, add {}",
                        sheet.flag(at, Role::Ignore)
                    ))
                })?;
                self.written
                    .extend(time.map(|time| (TimeField::Of(position, role), time)));
            }
        }
        if let Ok(Some(constraint)) = constraints::read(columns, row) {
            let field = TimeField::Constraint(position, constraint.edge, constraint.role);
            self.written.extend(
                date(constraint.date, constraint.edge, constraint.role)?.map(|time| (field, time)),
            );
        }
        if is_summary {
            return Ok(());
        }
        let stored = match self.stored(row, Role::Start, Edge::Start)? {
            None if !columns.has_durations() => self.stored(row, Role::Finish, Edge::Start)?,
            start => start,
        };
        if let Some((seconds, cell)) = stored {
            self.written.push((
                TimeField::Of(position, Role::Start),
                dating.time(seconds, cell.raw),
            ));
            activity.dated_as = dating.edge_of(cell);
        }
        Ok(())
    }

    /// Puts all times into the draft in one unit, and returns what is stored for each of `rows`.
    pub fn count(self, rows: &[Row<'s>], draft: &mut Draft) -> Result<Vec<Stored>, Diagnostic> {
        let source = self.sheet.source;
        let of_durations = self
            .written
            .iter()
            .filter(|(field, _)| matches!(field, TimeField::Duration(..)));
        let durations: Vec<_> = of_durations.clone().map(|(_, time)| *time).collect();
        // A bare 0, which most links have for a lag, is the same in every unit.
        let times: Vec<_> = self
            .written
            .iter()
            .map(|(_, time)| *time)
            .filter(|time| !time.is_percentage() && (time.unit.is_some() || !time.value.is_zero()))
            .collect();
        let heading = self
            .columns
            .unit(Role::Duration)
            .or(self.columns.unit(Role::Likely));
        let time_base = TimeBase::choose(
            source,
            &self.dating.working_time,
            heading,
            &durations,
            &times,
        )?;
        draft.time_unit = time_base.map(|time_base| time_base.unit.name().to_owned());
        draft.calendar = self.dating.calendar.clone();
        draft
            .warnings
            .extend(time_base.and_then(|time_base| time_base.assumption(&times)));
        draft.warn_of(
            &self.disagreeing,
            "the stored dates of some tasks are not their duration apart, and the duration is used",
            "give any days off with --holiday and --week, and the durations' unit in their heading",
        );
        draft.warn_of(
            &self.half_dated,
            "rows with only one date are read as milestones",
            "give each task a start and a finish",
        );

        let mut stored = vec![Stored::default(); rows.len()];
        // The durations come first, since constraints and percentage lags need them.
        let others =
            (self.written.iter()).filter(|(field, _)| !matches!(field, TimeField::Duration(..)));
        for &(field, time) in of_durations.chain(others) {
            let count = match field {
                TimeField::Lag(at) if time.is_percentage() => {
                    Some(self.share(draft, draft.links[at].from, &time)?)
                }
                TimeField::MaxLag(at) if time.is_percentage() => {
                    Some(self.share(draft, draft.max_lags[at].from, &time)?)
                }
                _ => time_base.map_or(Some(time.value), |time_base| time_base.count(&time)),
            };
            let too_long = || {
                Diagnostic::error(format!("{} is too long", quoted(time.at)))
                    .at(&source.place(time.at))
            };
            let count = count.ok_or_else(too_long)?;
            match field {
                TimeField::Duration(at, mode) => match draft.activities[at].modes.get_mut(mode) {
                    Some(mode) => mode.duration = count,
                    None => draft.activities[at].duration = count,
                },
                TimeField::Of(at, Role::Start) => stored[at].start = Some(count),
                TimeField::Of(at, role) => set(&mut draft.activities[at], role, count),
                TimeField::Constraint(at, edge, role) => {
                    let duration = longest(&draft.activities[at]);
                    let time = match (edge, role) {
                        (Edge::Start, Role::Deadline) => count.checked_add(duration),
                        (Edge::Finish, Role::Release | Role::FixedStart) => {
                            count.checked_sub(duration)
                        }
                        _ => Some(count),
                    };
                    let time = time.ok_or_else(too_long)?;
                    set(
                        &mut draft.activities[at],
                        role,
                        if role == Role::Release {
                            time.max(Decimal::ZERO)
                        } else {
                            time
                        },
                    );
                }
                TimeField::Lag(at) => draft.links[at].lag = count,
                TimeField::MaxLag(at) => draft.max_lags[at].lag = count,
            }
        }
        for activity in &mut draft.activities {
            activity.duration = longest(activity);
            activity.dated_as.take_if(|_| !activity.duration.is_zero());
        }
        for (row, stored) in rows.iter().zip(&mut stored) {
            // GanttProject writes a rubber link as `3-FS>P0D`.
            let links = row.cell(self.columns.of(Role::Predecessors)).raw;
            stored.is_held = links.split(';').all(|link| link.contains(">P"));
        }
        progress::read(self.sheet, self.columns, rows, draft, &mut stored)?;
        Ok(stored)
    }

    /// A percentage lag as a time. It needs a predecessor with one duration of its own.
    fn share(
        &self,
        draft: &Draft,
        predecessor: usize,
        lag: &WrittenTime<'_>,
    ) -> Result<Decimal, Diagnostic> {
        let before = &draft.activities[predecessor];
        let is_summary = || {
            draft
                .activities
                .iter()
                .any(|row| row.parent == Some(predecessor))
        };
        let is_fixed = before
            .ways()
            .all(|(duration, _)| *duration == longest(before))
            && !(longest(before).is_zero() && is_summary());
        let share = lag
            .value
            .to_steps(100)
            .filter(|_| is_fixed)
            .and_then(|hundredths| longest(before).times_ratio(hundredths, 10_000));
        share.ok_or_else(|| {
let message = format!("the lag {} is a percentage that cannot be taken of {}", quoted(lag.at), before.mention());
Diagnostic::error(message).at(&self.sheet.source.place(lag.at)).help("a summary row, or a task with modes, has no one duration: give the lag as a time")
})
    }
}

fn longest(activity: &Activity<Decimal>) -> Decimal {
    activity
        .ways()
        .map(|(duration, _)| *duration)
        .max()
        .unwrap_or_default()
}

/// Of several release times or deadlines, the strictest holds.
fn set(activity: &mut Activity<Decimal>, role: Role, time: Decimal) {
    match role {
        Role::Release if activity.release.is_zero() => activity.release = time,
        Role::Release => activity.release = activity.release.max(time),
        Role::FixedStart => activity.fixed_start = Some(time),
        Role::Deadline => {
            activity.deadline = Some(activity.deadline.map_or(time, |other| other.min(time)))
        }
        Role::ActualStart => activity.actuals.start = Some(time),
        Role::ActualFinish => activity.actuals.finish = Some(time),
        _ => activity.actuals.remaining = Some(time),
    }
}

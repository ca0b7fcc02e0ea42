//! The calendar of a table, and its dates as working time.

use super::columns::Columns;
use super::constraints;
use super::durations;
use super::quantity::WrittenTime;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{
    Calendar, CalendarSettings, DateOrder, Decimal, Draft, Edge, Hours, Moment, Overrides, Role,
    Unit, Week, WorkingTime, WrittenDate, needs_start, weekday,
};
use crate::readers::date_order;
use crate::readers::sheet::{Cell, Row, Sheet};

/// The roles whose cells may be dates.
const DATED: [Role; 8] = [
    Role::Start,
    Role::Finish,
    Role::ActualStart,
    Role::ActualFinish,
    Role::Release,
    Role::FixedStart,
    Role::Deadline,
    Role::Constraint,
];

/// Times of day up to the first are the beginning of the day, and from the second on its end, if the
/// table has no time between them.
const MORNING: u32 = 9 * 3_600 + 1_800;
const EVENING: u32 = 16 * 3_600;

/// How the dates of a table are read.
pub struct Dating {
    order: DateOrder,
    has_whole_days: bool,
    /// Whether a number such as 46447 is a spreadsheet's date, and not a time from 0.
    reads_serials: bool,
    /// Which end of its day a stored finish is. Some tables give the first day after the work.
    pub finish_edge: Edge,
    pub working_time: WorkingTime,
    pub calendar: Option<Calendar>,
}

/// A row's stored start and finish, with its duration if it has one.
type StoredRow<'a> = (WrittenDate, WrittenDate, Option<WrittenTime<'a>>);

fn written(cell: Cell<'_>, reads_serials: bool) -> Option<WrittenDate> {
    WrittenDate::parse(cell.raw)
        .or_else(|| WrittenDate::of_serial(cell.raw).filter(|_| reads_serials))
}

/// The calendar that the comments of a table state, in lines such as `# calendar week: mon-sat`.
fn stated_calendar(sheet: &Sheet<'_>) -> Result<CalendarSettings, Diagnostic> {
    let mut settings = CalendarSettings::default();
    for line in sheet.source.text().lines() {
        let bare = line.trim_matches([',', ';', '\t', '"', ' ']);
        if let Some((key, value)) = bare
            .strip_prefix("# calendar ")
            .and_then(|rest| rest.split_once(": "))
        {
            let set = settings.set(key, value.trim());
            set.map_err(|cause| Diagnostic::error(cause).at(&sheet.source.place(line)))?;
        }
    }
    Ok(settings)
}

impl Dating {
    /// Works out the order of the dates and the working week. Stored dates that change nothing lose
    /// their roles if their order is open.
    pub fn new(
        sheet: &Sheet<'_>,
        columns: &mut Columns,
        rows: &[Row<'_>],
        flags: &Overrides,
        draft: &mut Draft,
    ) -> Result<Self, Diagnostic> {
        let stated = stated_calendar(sheet)?;
        let time = stated
            .applied_to(WorkingTime::default())
            .and_then(|time| flags.calendar.applied_to(time));
        // As a count of days, such a number would be more than a century.
        let duration = |row| {
            durations::read(sheet, columns, row, String::new)
                .ok()
                .flatten()
        };
        let counts_days = rows
            .iter()
            .filter_map(duration)
            .any(|time| time.unit.is_none_or(|unit| unit >= Unit::Days));
        let reads_serials = columns.of(Role::Start).is_some()
            || (counts_days && stated.start.or(flags.calendar.start).is_some());
        let written = |cell: Cell<'_>| written(cell, reads_serials);
        let cells = DATED
            .iter()
            .flat_map(|&role| columns.all_of(role).map(move |at| (role, at)));
        let cells = cells.flat_map(|(role, at)| rows.iter().map(move |row| (role, row.cell(at))));
        let cells: Vec<_> = cells
            .filter_map(|(role, cell)| Some((role, cell, written(cell)?)))
            .collect();
        let dates: Vec<_> = cells.iter().map(|(.., date)| *date).collect();
        let times = || dates.iter().filter_map(|date| date.time);
        let has_own_hours = [&stated, &flags.calendar]
            .iter()
            .any(|s| s.hours.is_some() || s.day.is_some());
        let mut dating = Self {
            order: DateOrder::Dmy,
            reads_serials,
            has_whole_days: !has_own_hours
                && times().all(|time| time <= MORNING || time >= EVENING),
            finish_edge: Edge::Finish,
            working_time: time.map_err(Diagnostic::error)?,
            calendar: None,
        };
        let stored = rows.iter().filter_map(|row| {
            let [start, finish] =
                [Role::Start, Role::Finish].map(|role| written(row.cell(columns.of(role))));
            Some((start?, finish?, duration(row)))
        });
        let stored: Vec<StoredRow<'_>> = stored.collect();
        // Work that begins and ends within one evening, or one early morning, is no whole day.
        let is_brief = |(start, finish, _): &StoredRow<'_>| {
            start.numbers == finish.numbers
                && start.time != finish.time
                && start
                    .time
                    .zip(finish.time)
                    .is_some_and(|(start, finish)| start >= EVENING || finish <= MORNING)
        };
        dating.has_whole_days &= !stored.iter().any(is_brief);
        let weeks = match flags.calendar.week.or(stated.week) {
            Some(week) => vec![week],
            None => [5, 6, 7].map(Week::of).to_vec(),
        };
        let score = |order| {
            let runs_forward = stored
                .iter()
                .all(|(start, finish, _)| start.date(order) <= finish.date(order));
            (runs_forward, dating.best_fit(&stored, order, &weeks).0)
        };
        let orders = flags.layout.date_order.map_or_else(
            || date_order::candidates(&dates, score),
            |order| vec![order],
        );
        dating.order = orders
            .first()
            .copied()
            .unwrap_or_else(|| date_order::likeliest(&dates));
        if let [one, other, ..] = orders[..]
            && let Some((_, cell, date)) = cells
                .iter()
                .find(|(.., date)| date.date(one) != date.date(other))
        {
            let [one, other] = [one, other].map(|order| {
                let date = date
                    .date(order)
                    .map(|date| date.to_string())
                    .unwrap_or_default();
                format!(
                    "--date-order {} for {date}",
                    format!("{order:?}").to_lowercase()
                )
            });
            let cause = format!(
                "the date {} is ambiguous, and nothing in the table settles day against month",
                quoted(cell.raw)
            );
            let help = format!("add {one}, or {other}");
            let has_others = cells
                .iter()
                .any(|(role, ..)| ![Role::Start, Role::Finish].contains(role));
            if has_others || !starts_together(columns, rows) {
                return Err(sheet.error(*cell, cause).help(help));
            }
            let warning =
                Diagnostic::warning(format!("{cause}, so the plan is made without its dates"));
            draft
                .warnings
                .push(warning.at(&sheet.place(*cell)).help(help));
            [Role::Start, Role::Finish, Role::Progress]
                .into_iter()
                .for_each(|role| columns.withdraw(role));
            dating.calendar = flags
                .calendar
                .calendar(dating.working_time.clone(), stated.start)?;
            return Ok(dating);
        }
        let days = |roles: &'static [Role]| {
            let cells = cells.iter().filter(move |(role, ..)| roles.contains(role));
            cells.filter_map(move |(.., date)| date.date(dating.order))
        };
        // If every row without predecessors has a date of its own to start on, nothing comes before those.
        let limits = &[Role::Release, Role::FixedStart, Role::Constraint];
        let is_dated = |row: &Row<'_>| {
            limits
                .iter()
                .flat_map(|&role| columns.all_of(role))
                .any(|at| written(row.cell(at)).is_some())
                && constraints::read(columns, row).is_ok_and(|own| {
                    own.is_none_or(|own| own.edge == Edge::Start && own.role != Role::Deadline)
                })
        };
        let by_limits = days(limits)
            .min()
            .filter(|_| unlinked(columns, rows).all(is_dated));
        let first_day = days(&[Role::Start, Role::ActualStart]).min().or(by_limits);
        let (matches, mut week, edge) = dating.best_fit(&stored, dating.order, &weeks);
        if 2 * matches
            <= stored
                .iter()
                .filter(|(.., duration)| duration.is_some())
                .count()
        {
            let last = days(&[Role::Start, Role::Finish])
                .map(weekday)
                .max()
                .unwrap_or(0);
            week = weeks
                .iter()
                .copied()
                .find(|week| week.0[last])
                .unwrap_or(weeks[0]);
        } else {
            dating.finish_edge = edge;
        }
        if week != weeks[0] {
            let note = Diagnostic::note(format!(
                "the working week is taken as {week}, as the table's dates show"
            ));
            draft.warnings.push(note.help("set another with --week"));
        }
        dating.working_time = dating.with_week(week);
        let usual = dating.working_time.usual_hours();
        let is_outside = |time| {
            !usual
                .shifts()
                .iter()
                .any(|&(from, until)| (from..=until).contains(&time))
        };
        if !dating.has_whole_days
            && !has_own_hours
            && !columns.has_durations()
            && times().any(is_outside)
        {
            let all_day = Hours::lasting(24 * 3_600);
            dating.working_time.day = all_day.length();
            dating
                .working_time
                .week
                .iter_mut()
                .filter(|hours| !hours.is_off())
                .for_each(|hours| *hours = all_day.clone());
            let note = Diagnostic::note(
                "work goes on round the clock, since the table has times outside office hours",
            );
            draft
                .warnings
                .push(note.help("set other hours with --hours"));
        }
        dating.calendar = flags
            .calendar
            .calendar(dating.working_time.clone(), stated.start.or(first_day))?;
        Ok(dating)
    }

    fn with_week(&self, week: Week) -> WorkingTime {
        let (mut time, usual) = (self.working_time.clone(), self.working_time.usual_hours());
        for (hours, _) in time
            .week
            .iter_mut()
            .zip(week.0)
            .filter(|(hours, works)| *works && hours.is_off())
        {
            *hours = usual.clone();
        }
        time
    }

    /// The week, and the meaning of a finish, with which the most durations equal the time between
    /// their dates. It returns their number too. A tie goes to the earlier of `weeks`.
    fn best_fit(
        &self,
        stored: &[StoredRow<'_>],
        order: DateOrder,
        weeks: &[Week],
    ) -> (usize, Week, Edge) {
        let mut best = (0, weeks[0], Edge::Finish);
        let Some(first) = stored.first().and_then(|(start, ..)| start.date(order)) else {
            return best;
        };
        for edge in [Edge::Finish, Edge::Start] {
            for &week in weeks {
                let calendar = Calendar::new(first, self.with_week(week));
                let agrees = |(start, finish, duration): &StoredRow<'_>| {
                    let at = |date, edge| Some(calendar.seconds(self.moment(date, order)?, edge));
                    let duration = duration.filter(|duration| !duration.value.is_zero())?;
                    let unit = calendar
                        .working_time()
                        .seconds(duration.unit.unwrap_or(Unit::Days));
                    Some(
                        duration.value.to_steps::<i64>(unit)?
                            == at(finish, edge)? - at(start, Edge::Start)?,
                    )
                };
                let count = stored
                    .iter()
                    .filter(|row| agrees(row) == Some(true))
                    .count();
                if count > best.0 {
                    best = (count, week, edge);
                }
            }
        }
        best
    }

    fn moment(&self, written: &WrittenDate, order: DateOrder) -> Option<Moment> {
        let time = written.time.map(|time| match self.has_whole_days {
            true if time <= MORNING => 0,
            true => 24 * 3_600,
            false => time,
        });
        Some(Moment {
            date: written.date(order)?,
            time,
        })
    }

    /// The working seconds from the plan's start to the date in a cell, if the cell holds a date.
    pub fn seconds(
        &self,
        sheet: &Sheet<'_>,
        cell: Cell<'_>,
        edge: Edge,
    ) -> Result<Option<i64>, Diagnostic> {
        let Some(written) = written(cell, self.reads_serials) else {
            return Ok(None);
        };
        let moment = self.moment(&written, self.order).ok_or_else(|| {
            let error = sheet.error(
                cell,
                format!("the date {} does not exist", quoted(cell.raw)),
            );
            error.help("all dates of a table must have day, month and year in one order")
        })?;
        let calendar = (self.calendar.as_ref()).ok_or_else(|| {
            needs_start(&format!("the date {}", quoted(cell.raw))).at(&sheet.place(cell))
        })?;
        Ok(Some(calendar.seconds(moment, edge)))
    }

    /// Whether the date in `finish` comes before that in `start`.
    pub fn runs_backward(&self, start: Cell<'_>, finish: Cell<'_>) -> bool {
        let read = |cell| {
            written(cell, self.reads_serials)
                .map(|written| (written.date(self.order), written.time))
        };
        read(start)
            .zip(read(finish))
            .is_some_and(|(start, finish)| (finish.0, finish.1.or(start.1)) < start)
    }

    /// Which end of its day the milestone with the date in this cell is shown at.
    pub fn edge_of(&self, cell: Cell<'_>) -> Option<Edge> {
        let is_evening = written(cell, self.reads_serials)?
            .time
            .is_some_and(|time| time >= EVENING);
        Some(if is_evening {
            Edge::Finish
        } else {
            Edge::Start
        })
    }

    /// Working seconds as a time that is written at `at`, in days if that is exact.
    pub fn time<'a>(&self, seconds: i64, at: &'a str) -> WrittenTime<'a> {
        let seconds = Decimal::from_steps(seconds, 1_u32);
        let counts = [Unit::Days, Unit::Hours, Unit::Minutes]
            .into_iter()
            .filter_map(|unit| {
                Some((
                    seconds.times_ratio(1, self.working_time.seconds(unit))?,
                    unit,
                ))
            });
        let (value, unit) = { counts }
            .find(|(count, _)| count.places() <= 3)
            .unwrap_or((seconds, Unit::Seconds));
        WrittenTime {
            value,
            unit: Some(unit),
            at,
        }
    }
}

/// Whether all rows without predecessors have durations and one start, so that no result depends on
/// what that start means.
fn starts_together(columns: &Columns, rows: &[Row<'_>]) -> bool {
    let mut starts = unlinked(columns, rows)
        .map(|row| row.cell(columns.of(Role::Start)).raw)
        .filter(|start| !start.is_empty());
    let first = starts.next();
    columns.has_durations() && starts.all(|start| Some(start) == first)
}

fn unlinked<'r, 'a>(columns: &Columns, rows: &'r [Row<'a>]) -> impl Iterator<Item = &'r Row<'a>> {
    rows.iter().filter(|row| {
        columns
            .all_of(Role::Predecessors)
            .all(|at| row.cell(at).is_blank())
    })
}

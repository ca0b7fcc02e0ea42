//! A plan's times as dates, and its dates as times.

use picoplan_core::Time;

use super::calendar::{Calendar, CalendarSettings, Edge, Moment, When, WorkingTime};
use super::{Activity, Decimal, Draft, Plan, Unit};
use crate::diagnostic::{Diagnostic, quoted};

/// The working seconds in a plan's unit. A plan that names no unit counts days.
fn unit_seconds(calendar: &Calendar, unit: Option<&str>) -> Option<u32> {
    let unit = unit.map_or(Some(Unit::Days), Unit::named)?;
    Some(calendar.working_time().seconds(unit))
}

impl CalendarSettings {
    /// The calendar of a file that has `working_time` and perhaps a `start`, under these settings.
    /// There is none without a start.
    pub fn calendar(
        &self,
        working_time: WorkingTime,
        start: Option<super::Date>,
    ) -> Result<Option<Calendar>, Diagnostic> {
        let working_time = self.applied_to(working_time).map_err(Diagnostic::error)?;
        if working_time.lengths() == [0; 7] {
            let error = Diagnostic::error("the calendar has no working day in its week");
            return Err(error.help("give one with --week, as in --week mon-fri"));
        }
        Ok(self
            .start
            .or(start)
            .map(|start| Calendar::new(start, working_time)))
    }
}

impl Draft {
    /// Gives a plan that has no calendar of its own the one of the flags.
    pub fn settle_calendar(&mut self, flags: &CalendarSettings) -> Result<(), Diagnostic> {
        if self.calendar.is_none() {
            self.calendar = flags.calendar(WorkingTime::default(), None)?;
        }
        let Some(calendar) = &self.calendar else {
            return match flags.holidays.is_empty() {
                true => Ok(()),
                false => Err(needs_start("--holiday")),
            };
        };
        let unit = self.time_unit.get_or_insert(Unit::Days.name().to_owned());
        if unit_seconds(calendar, Some(unit)).is_none() {
            let message = format!("a calendar cannot count in the time unit {}", quoted(unit));
            return Err(Diagnostic::error(message)
                .help("use seconds, minutes, hours, days, weeks or months"));
        }
        Ok(())
    }

    /// The working time from 0 that `when` means as a start or as a finish.
    pub fn time_of(&self, when: When, edge: Edge) -> Result<Decimal, Diagnostic> {
        let time = self.offset(when, edge)?;
        match when {
            When::Date(moment) if time.is_negative() => Err(before_start(&moment.to_string())),
            _ => Ok(time),
        }
    }

    fn offset(&self, when: When, edge: Edge) -> Result<Decimal, Diagnostic> {
        let moment = match when {
            When::Time(time) => return Ok(time),
            When::Date(moment) => moment,
        };
        let calendar = self.calendar.as_ref();
        let calendar = calendar.ok_or_else(|| needs_start(&format!("the date {moment}")))?;
        let seconds = Decimal::from_steps(calendar.seconds(moment, edge), 1_u32);
        let unit = self.time_unit.as_deref();
        let time = unit_seconds(calendar, unit).and_then(|unit| seconds.times_ratio(1, unit));
        time.ok_or_else(|| {
            let unit = unit.unwrap_or(Unit::Days.name());
            Diagnostic::error(format!(
                "the date {moment} is no decimal number of {unit} from the start"
            ))
            .help("count the plan in a smaller unit, or give the time as a number")
        })
    }

    /// Like [`Draft::time_of`], where every date before the plan's start is as good as the start.
    pub fn time_from_start(&self, when: When, edge: Edge) -> Result<Decimal, Diagnostic> {
        let time = self.offset(when, edge)?;
        Ok(if matches!(when, When::Date(_)) {
            time.max(Decimal::ZERO)
        } else {
            time
        })
    }
}

pub fn before_start(date: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "the date {} lies before the plan's start",
        quoted(date)
    ))
    .help("give an earlier first day with --start")
}

pub fn needs_start(what: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "{what} needs a calendar, but the plan has no start date"
    ))
    .help("give the first day with --start, as in --start 2027-03-01")
}

impl Plan {
    /// A time or a lag in working seconds, if the plan has a calendar.
    pub fn seconds(&self, ticks: impl Into<i64>) -> Option<i64> {
        let unit = unit_seconds(self.calendar.as_ref()?, self.time_unit.as_deref())?;
        Some(ticks.into() * i64::from(unit) / i64::from(self.ticks_per_unit))
    }

    /// A time as a date with its time of day.
    pub fn moment(&self, ticks: Time, edge: Edge) -> Option<Moment> {
        self.calendar.as_ref()?.moment(self.seconds(ticks)?, edge)
    }

    /// Whether a time falls within a working day, so that a date alone cannot tell it.
    pub fn is_within_day(&self, ticks: Time) -> bool {
        let dated = self.calendar.as_ref().zip(self.seconds(ticks));
        dated.is_some_and(|(calendar, seconds)| !calendar.is_between_days(seconds))
    }

    /// A time as a date, with the time of day only if it is needed.
    pub fn date(&self, ticks: Time, edge: Edge) -> Option<Moment> {
        let moment = self.moment(ticks, edge)?;
        let is_needed = self.is_within_day(ticks) || (ticks == 0 && edge == Edge::Finish);
        Some(if is_needed {
            moment
        } else {
            moment.date.into()
        })
    }

    /// A time as the user would write it: a date if the plan has a calendar, and else a number.
    pub fn when(&self, ticks: Time, edge: Edge) -> When {
        let is_exact = |_: &Moment| {
            self.seconds(ticks)
                .zip(self.seconds(self.ticks_per_unit))
                .is_some_and(|(seconds, unit)| {
                    seconds * i64::from(self.ticks_per_unit) == i64::from(ticks) * unit
                })
        };
        let date = self.date(ticks, edge).filter(is_exact);
        date.map_or(When::Time(self.time(ticks)), When::Date)
    }
}

impl Activity {
    /// How its start and its finish are dated. A milestone has one date: that of the work before
    /// it, unless a date of its own holds it or its planner shows it in the morning.
    pub fn edges(&self, start: Time, finish: Time) -> [Edge; 2] {
        let is_held = self.release == start || self.fixed_start == Some(start);
        match self.dated_as {
            _ if start < finish => [Edge::Start, Edge::Finish],
            Some(edge) => [edge; 2],
            None if is_held => [Edge::Start; 2],
            None => [Edge::Finish; 2],
        }
    }
}

//! The calendars of Microsoft Project XML.

use std::collections::HashMap;

use super::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::plan::{
    Date, Hours, WorkingTime, days_after, days_between, days_from, limits, time_of_day, weekday,
};

/// How many calendars may lie under one another.
const DEEPEST_BASE: usize = 8;

/// Reads calendars as they are asked for.
pub struct Calendars<'a> {
    elements: HashMap<&'a str, Element<'a>>,
    /// The seconds in a duration of one day.
    day: u32,
    /// Whether each exception is stored from the day before it, as some planners do east or west of
    /// the time zone that they were written for.
    pub begin_early: bool,
    /// The days that have been gone through, which a limit bounds.
    spent: usize,
}

impl<'a> Calendars<'a> {
    pub fn new(root: Element<'a>, day: u32) -> Self {
        let calendars = root
            .children("Calendars")
            .flat_map(|list| list.entries("Calendar", "UID"));
        let elements = calendars
            .filter_map(|calendar| Some((calendar.text("UID")?, calendar)))
            .collect();
        Self {
            elements,
            day,
            begin_early: false,
            spent: 0,
        }
    }

    /// The calendar with this UID on top of its base calendars, or `None` if the file has none such.
    pub fn get(&mut self, uid: Option<&str>) -> Result<Option<WorkingTime>, Diagnostic> {
        let find = |uid: Option<&str>| self.elements.get(uid?).copied();
        let chain =
            std::iter::successors(find(uid), |calendar| find(calendar.text("BaseCalendarUID")));
        let chain: Vec<_> = chain.take(DEEPEST_BASE).collect();
        let mut time = WorkingTime::uniform(self.day);
        for &calendar in chain.iter().rev() {
            self.apply(calendar, &mut time)
                .map_err(|error| error.at(&calendar.place()))?;
        }
        Ok((!chain.is_empty()).then_some(time))
    }

    fn apply(&mut self, calendar: Element<'_>, time: &mut WorkingTime) -> Result<(), Diagnostic> {
        let days = || {
            calendar
                .children("WeekDays")
                .flat_map(|list| list.entries("WeekDay", "DayType"))
        };
        self.spend(calendar.size())?;
        for day in days() {
            if let Some(weekday) = weekday_of(day)? {
                time.week[weekday] = hours(day, time)?;
            }
        }
        for week in calendar.entries("WorkWeek", "TimePeriod") {
            let dates = self.period(week)?;
            for day in week.entries("WeekDay", "DayType") {
                self.spend(dates.len())?;
                let (own, hours) = (weekday_of(day)?, hours(day, time)?);
                let dates = dates.iter().filter(|date| Some(weekday(**date)) == own);
                time.exceptions
                    .extend(dates.map(|date| (*date, hours.clone())));
            }
        }
        let old_style = days().filter(|day| day.text("DayType") == Some("0"));
        for exception in old_style.chain(calendar.entries("Exception", "TimePeriod")) {
            let (dates, hours) = (self.period(exception)?, hours(exception, time)?);
            let recurrence = Recurrence::new(exception)?;
            let falls_on = dates
                .iter()
                .filter(|date| recurrence.falls_on(dates[0], **date));
            time.exceptions
                .extend(falls_on.map(|date| (*date, hours.clone())));
        }
        Ok(())
    }

    fn spend(&mut self, days: usize) -> Result<(), Diagnostic> {
        self.spent += days;
        limits::CALENDAR_ENTRIES.check(self.spent)
    }

    /// The days of an element's period. One that a time zone has shifted, such as from noon to noon,
    /// has as many days as it is long, and begins with the day that holds most of its first one.
    fn period(&mut self, element: Element<'_>) -> Result<Vec<Date>, Diagnostic> {
        const DAY: i64 = 24 * 3_600;
        let Some(period) = element.child("TimePeriod") else {
            return Ok(Vec::new());
        };
        let (Some(from), Some(to)) = (period.moment("FromDate")?, period.moment("ToDate")?) else {
            return Ok(Vec::new());
        };
        let (begins, ends) = (
            i64::from(from.time.unwrap_or(0)),
            i64::from(to.time.unwrap_or(0)),
        );
        let between = days_between(from.date, to.date);
        let is_shifted = between > 0 && begins > 0 && (0..=60).contains(&(begins - ends));
        let (skipped, count) = match is_shifted {
            true => (i64::from(begins > DAY / 2), between),
            false if self.begin_early && between > 0 => (1, between),
            false => (0, between + 1),
        };
        self.spend(count.max(0) as usize)?;
        let ends = days_after(from.date, skipped).zip(days_after(from.date, skipped + count - 1));
        Ok(ends
            .into_iter()
            .flat_map(|(first, last)| days_from(first, last))
            .collect())
    }
}

/// The weekday from 0 for Monday. The file counts from 1 for Sunday, and has 0 for an exception.
fn weekday_of(day: Element<'_>) -> Result<Option<usize>, Diagnostic> {
    Ok(day
        .whole("DayType")?
        .filter(|day| (1..=7).contains(day))
        .map(|day| (day as usize + 5) % 7))
}

fn hours(day: Element<'_>, time: &WorkingTime) -> Result<Hours, Diagnostic> {
    let mut shifts = Vec::new();
    for shift in day.entries("WorkingTime", "FromTime").take(24) {
        let clock = |key| {
            shift.value(key, "a time of day", |text| {
                time_of_day(text.get(..8).unwrap_or(text))
            })
        };
        shifts.extend(clock("FromTime")?.zip(clock("ToTime")?));
    }
    Ok(match day.flag("DayWorking").unwrap_or(!shifts.is_empty()) {
        false => Hours::default(),
        true if shifts.is_empty() => time.usual_hours(),
        true => Hours::new(shifts),
    })
}

/// The days of its period on which an exception falls. The fields are those of the file.
struct Recurrence {
    kind: i64,
    period: i64,
    days_of_week: i64,
    month: i64,
    month_day: i64,
    month_item: i64,
    month_position: i64,
}

impl Recurrence {
    fn new(exception: Element<'_>) -> Result<Self, Diagnostic> {
        let field = |key| exception.whole(key).map(Option::unwrap_or_default);
        Ok(Self {
            kind: field("Type")?,
            period: field("Period")?.max(1),
            days_of_week: field("DaysOfWeek")?,
            month: field("Month")? + 1,
            month_day: field("MonthDay")?,
            month_item: field("MonthItem")?,
            month_position: field("MonthPosition")?,
        })
    }

    fn falls_on(&self, first: Date, date: Date) -> bool {
        let from_sunday = |date| (weekday(date) as i64 + 1) % 7;
        let months = |date: Date| 12 * i64::from(date.year()) + i64::from(date.month());
        let is_day = self.month_day.min(date.days_in_month().into()) == i64::from(date.day());
        let is_month = self.month == i64::from(date.month());
        let is_nth_month = (months(date) - months(first)) % self.period == 0;
        let weeks = (days_between(first, date) + from_sunday(first)) / 7;
        match self.kind {
            2 => is_month && is_day,
            3 => is_month && self.is_at_position(date),
            4 => is_nth_month && is_day,
            5 => is_nth_month && self.is_at_position(date),
            6 => weeks % self.period == 0 && self.days_of_week >> from_sunday(date) & 1 == 1,
            7 => days_between(first, date) % self.period == 0,
            _ => true,
        }
    }

    /// Whether the date is, for example, the last Monday or the first weekday of its month.
    fn is_at_position(&self, date: Date) -> bool {
        let counts = |day: &Date| match self.month_item {
            0 => true,
            1 => weekday(*day) < 5,
            2 => weekday(*day) >= 5,
            item => (weekday(*day) as i64 + 1) % 7 == item - 3,
        };
        let mut days = days_from(date.first_of_month(), date.last_of_month()).filter(counts);
        counts(&date)
            && Some(date)
                == match self.month_position {
                    position @ 0..4 => days.nth(position as usize),
                    _ => days.last(),
                }
    }
}

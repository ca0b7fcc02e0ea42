//! A calendar as flags and files spell it.

use std::{fmt, str::FromStr};

use jiff::civil::Date;

use super::hours::Hours;
use super::mapping::Calendar;
use super::moment::{Moment, days_between, days_from};
use super::working_time::WorkingTime;
use crate::diagnostic::quoted;
use crate::plan::{Decimal, Unit, limits};

const DAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// The weekdays that are worked, from Monday. As text it is `mon-fri` or `mon,tue,thu-sat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Week(pub [bool; 7]);

/// Days off. As text it is `2027-03-03`, `2027-12-24..2027-12-31`, or `12-25` for every year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holiday {
    Days(Date, Date),
    Yearly(i8, i8),
}

/// A weekday or a date with hours of its own. As text it is `fri=08:00-12:00`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SpecialDay {
    Weekday(usize, Hours),
    Date(Date, Hours),
}

/// What is stated about a calendar. The rest stays as the file or the default has it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CalendarSettings {
    pub start: Option<Date>,
    pub week: Option<Week>,
    /// The seconds in a duration of one day.
    pub day: Option<u32>,
    pub hours: Option<Hours>,
    pub holidays: Vec<Holiday>,
    pub special_days: Vec<SpecialDay>,
}

fn weekday_named(name: &str) -> Option<usize> {
    let name = name.trim().to_lowercase();
    DAYS.iter()
        .position(|day| name.len() >= 2 && day.starts_with(&name))
}

impl Week {
    /// The first `count` days from Monday.
    pub fn of(count: usize) -> Self {
        Self(std::array::from_fn(|day| day < count))
    }
}

impl FromStr for Week {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut week = [false; 7];
        for part in text.split([',', '+']) {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let (first, last) = (weekday_named(first).zip(weekday_named(last)))
                .ok_or("expected weekdays, such as mon-fri, sun-thu or mon,wed,fri")?;
            (0..=(last + 7 - first) % 7).for_each(|day| week[(first + day) % 7] = true);
        }
        Ok(Self(week))
    }
}

impl fmt::Display for Week {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let days: Vec<_> = (0..7).filter(|&day| self.0[day]).collect();
        let runs = days.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{:.3}-{:.3}", DAYS[*first], DAYS[*last]),
            _ => format!("{:.3}", DAYS[run[0]]),
        });
        f.write_str(&Vec::from_iter(runs).join("+"))
    }
}

impl FromStr for Holiday {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // The year 2000 has every day that any year has.
        if let Ok(date) = format!("2000-{text}").parse::<Date>()
            && text.len() == 5
        {
            return Ok(Self::Yearly(date.month(), date.day()));
        }
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let (first, last) = (
            CalendarSettings::date(first)?,
            CalendarSettings::date(last)?,
        );
        let days = usize::try_from(days_between(first, last))
            .map_err(|_| format!("it ends before it begins: {first}..{last}"))?;
        limits::CALENDAR_DAYS
            .check(days)
            .map_err(|error| error.message().to_owned())?;
        Ok(Self::Days(first, last))
    }
}

impl fmt::Display for Holiday {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Days(first, last) if first == last => write!(f, "{first}"),
            Self::Days(first, last) => write!(f, "{first}..{last}"),
            Self::Yearly(month, day) => write!(f, "{month:02}-{day:02}"),
        }
    }
}

impl CalendarSettings {
    /// Parses a date that has no time of day.
    pub fn date(text: &str) -> Result<Date, String> {
        match text.parse()? {
            Moment { date, time: None } => Ok(date),
            _ => Err(format!(
                "{} must be a whole day, with no time",
                quoted(text)
            )),
        }
    }

    /// Parses the hours in a day, and returns them as seconds.
    pub fn day_length(text: &str) -> Result<u32, String> {
        let seconds = text
            .trim()
            .parse::<Decimal>()
            .ok()
            .and_then(|hours| hours.to_steps(3_600));
        (seconds.filter(|seconds| (60..=24 * 3_600).contains(seconds)))
            .ok_or_else(|| format!("{} is no number of hours up to 24", quoted(text)))
    }

    /// Takes one value of a setting, by the setting's key in a project file.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        match key {
            "start" => self.start = Some(Self::date(value)?),
            "week" => self.week = Some(value.parse()?),
            "hours_per_day" => self.day = Some(Self::day_length(value)?),
            "hours" => self.hours = Some(value.parse()?),
            "holidays" => self.holidays.push(value.parse()?),
            "special_days" => {
                let (day, hours) =
                    (value.split_once('=')).ok_or("expected DAY=HOURS, such as fri=08:00-12:00")?;
                self.special_days.push(match weekday_named(day) {
                    Some(weekday) => SpecialDay::Weekday(weekday, hours.parse()?),
                    None => SpecialDay::Date(Self::date(day)?, hours.parse()?),
                });
            }
            _ => {
                let keys = "start, week, hours_per_day, hours, holidays and special_days";
                return Err(format!(
                    "unknown key {}: a calendar has {keys}",
                    quoted(key)
                ));
            }
        }
        Ok(())
    }

    /// Changes `working_time` as these settings say.
    pub fn applied_to(&self, mut working_time: WorkingTime) -> Result<WorkingTime, String> {
        let stated = self.hours.clone().or(self.day.map(Hours::lasting));
        let usual = stated.clone().unwrap_or(working_time.usual_hours());
        let day = self.day.or(stated.as_ref().map(Hours::length));
        working_time.day = day.unwrap_or(working_time.day);
        for (weekday, hours) in working_time.week.iter_mut().enumerate() {
            match self.week.map_or(!hours.is_off(), |week| week.0[weekday]) {
                false => *hours = Hours::default(),
                true if stated.is_some() || hours.is_off() => *hours = usual.clone(),
                true => {}
            }
        }
        for special in self.special_days.iter().cloned() {
            match special {
                SpecialDay::Weekday(weekday, hours) => working_time.week[weekday] = hours,
                SpecialDay::Date(date, hours) => _ = working_time.exceptions.insert(date, hours),
            }
        }
        let mut count = 0;
        for &holiday in &self.holidays {
            match holiday {
                Holiday::Yearly(month, day) => _ = working_time.yearly.insert((month, day)),
                Holiday::Days(first, last) => {
                    count += days_between(first, last) as usize + 1;
                    limits::CALENDAR_DAYS
                        .check(count)
                        .map_err(|error| error.message().to_owned())?;
                    let days = days_from(first, last);
                    working_time
                        .exceptions
                        .extend(days.map(|day| (day, Hours::default())));
                }
            }
        }
        Ok(working_time)
    }
}

impl Calendar {
    pub fn week(&self) -> Week {
        Week(self.working_time().lengths().map(|length| length > 0))
    }

    /// The keys and values that [`CalendarSettings::set`] needs to make this calendar again. A key
    /// with several values comes once for each.
    pub fn settings(&self) -> Vec<(&'static str, String)> {
        let WorkingTime {
            week,
            day,
            exceptions,
            yearly,
        } = self.working_time();
        let usual = self.working_time().usual_hours();
        let mut settings = vec![
            ("start", self.start().to_string()),
            ("week", self.week().to_string()),
        ];
        // A day such as 7:20 has no decimal number of hours, so its shifts give its length.
        let hours = Decimal::from(*day).times_ratio(1, 3_600);
        let has_own_hours = usual != Hours::lasting(*day) || hours.is_none();
        let hours = hours.filter(|_| *day != Unit::Days.seconds() || has_own_hours);
        settings.extend(hours.map(|hours| ("hours_per_day", hours.to_string())));
        settings.extend(has_own_hours.then(|| ("hours", usual.to_string())));
        let days_off = exceptions.iter().filter(|(_, hours)| hours.is_off());
        let days_off: Vec<_> = days_off.map(|(date, _)| *date).collect();
        let runs = days_off.chunk_by(|a, b| days_between(*a, *b) == 1);
        let holidays = (runs.map(|run| Holiday::Days(run[0], run[run.len() - 1]))).chain(
            yearly
                .iter()
                .map(|&(month, day)| Holiday::Yearly(month, day)),
        );
        settings.extend(holidays.map(|holiday| ("holidays", holiday.to_string())));
        let weekdays = DAYS.iter().zip(week).filter(|(_, hours)| **hours != usual);
        let special = (weekdays.map(|(day, hours)| (format!("{day:.3}"), hours)))
            .chain(
                exceptions
                    .iter()
                    .map(|(date, hours)| (date.to_string(), hours)),
            )
            .filter(|(_, hours)| !hours.is_off());
        settings.extend(special.map(|(day, hours)| ("special_days", format!("{day}={hours}"))));
        settings
    }
}

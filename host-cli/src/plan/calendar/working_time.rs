//! Which hours of which days are worked.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::hours::Hours;
use crate::plan::Unit;

/// The day of the week, from 0 for Monday.
pub fn weekday(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}

/// A working week with its exceptions. It becomes a calendar once it has a start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WorkingTime {
    /// The hours of each weekday, from Monday.
    pub week: [Hours; 7],
    /// The seconds in a duration of one day.
    pub day: u32,
    /// Holidays, and days with hours of their own.
    pub exceptions: BTreeMap<Date, Hours>,
    /// The month and day of each holiday that comes every year.
    pub yearly: BTreeSet<(i8, i8)>,
}

impl Default for WorkingTime {
    /// Monday to Friday, with eight hours to a day.
    fn default() -> Self {
        Self::uniform(Unit::Days.seconds())
    }
}

impl WorkingTime {
    /// Monday to Friday, with `day` seconds to a day.
    pub fn uniform(day: u32) -> Self {
        let hours = |weekday| {
            if weekday < 5 {
                Hours::lasting(day)
            } else {
                Hours::default()
            }
        };
        Self {
            week: std::array::from_fn(hours),
            day,
            exceptions: BTreeMap::new(),
            yearly: BTreeSet::new(),
        }
    }

    pub fn hours_on(&self, date: Date) -> Hours {
        match self.exceptions.get(&date) {
            Some(hours) => hours.clone(),
            None if self.yearly.contains(&(date.month(), date.day())) => Hours::default(),
            None => self.week[weekday(date)].clone(),
        }
    }

    /// The hours of the week's first working day.
    pub fn usual_hours(&self) -> Hours {
        let first = self.week.iter().find(|hours| !hours.is_off());
        first.cloned().unwrap_or_else(|| Hours::lasting(self.day))
    }

    /// The seconds worked on each weekday.
    pub fn lengths(&self) -> [u32; 7] {
        self.week.each_ref().map(Hours::length)
    }

    /// The working seconds in a unit. A week is the working week, and a month is four of those.
    pub fn seconds(&self, unit: Unit) -> u32 {
        let days = self
            .week
            .iter()
            .filter(|hours| !hours.is_off())
            .count()
            .max(1) as u32;
        match unit {
            Unit::Days => self.day,
            Unit::Weeks => days * self.day,
            Unit::Months => 4 * days * self.day,
            _ => unit.seconds(),
        }
    }
}

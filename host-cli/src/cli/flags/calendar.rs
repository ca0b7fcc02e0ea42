//! The flags of the calendar, and those that say what becomes of a planner's stored dates.

use clap::Args;

use crate::plan::{CalendarSettings, Date, Holiday, Hours, KeptStarts, Week};

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Calendar")]
pub struct CalendarFlags {
    /// The plan's first day, such as 2027-03-01 [default: the file's own]
    #[arg(long, value_name = "DATE", value_parser = CalendarSettings::date)]
    start: Option<Date>,
    /// The working days, such as sun-thu or mon,wed,fri [default: mon-fri]
    #[arg(long, value_name = "DAYS")]
    week: Option<Week>,
    /// The length of a working day [default: 8]
    #[arg(long, value_name = "N", value_parser = CalendarSettings::day_length)]
    hours_per_day: Option<u32>,
    /// When a day is worked [default: 08:00-12:00+13:00-17:00]
    #[arg(long, value_name = "SHIFTS")]
    hours: Option<Hours>,
    /// Days off, such as 2027-03-26..2027-03-29, or 12-25 for every year
    #[arg(long = "holiday", value_name = "DATE[..DATE]")]
    holidays: Vec<Holiday>,
    /// Let tasks without predecessors start before their stored dates
    #[arg(long, conflicts_with = "keep_starts")]
    free_starts: bool,
    /// Start no task before its stored date, even if its links allow it
    #[arg(long)]
    keep_starts: bool,
    /// Approximate other working weeks and elapsed time, which are otherwise refused
    #[arg(long)]
    pub approximate: bool,
}

impl CalendarFlags {
    pub fn settings(&self) -> CalendarSettings {
        CalendarSettings {
            start: self.start,
            week: self.week,
            day: self.hours_per_day,
            hours: self.hours.clone(),
            holidays: self.holidays.clone(),
            special_days: Vec::new(),
        }
    }

    pub fn kept_starts(&self) -> KeptStarts {
        match (self.free_starts, self.keep_starts) {
            (true, _) => KeptStarts::None,
            (_, true) => KeptStarts::All,
            _ => KeptStarts::Unlinked,
        }
    }
}

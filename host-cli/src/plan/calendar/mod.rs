//! The calendar, which maps dates to working time from 0 and back.
//!
//! Dates are civil dates. Nothing here asks for today's date, the locale or the time zone.

mod hours;
mod mapping;
mod moment;
mod settings;
mod spelling;
mod working_time;

pub use hours::{Hours, time_of_day};
pub use jiff::civil::Date;
pub use mapping::Calendar;
pub use moment::{Edge, Moment, When, days_after, days_between, days_from};
pub use settings::{CalendarSettings, Holiday, Week};
pub use spelling::{DateOrder, WrittenDate};
pub use working_time::{WorkingTime, weekday};

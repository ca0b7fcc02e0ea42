//! The plan: the core's model with the user's names and units. It holds one or more projects.
//!
//! The readers fill a [`Draft`], whose numbers are decimals in the user's units. Flags change the
//! draft, and it then becomes a [`Plan`], whose numbers are whole. A plan counts time in *ticks*
//! and amounts and weights in *steps*. Each is the user's unit divided by a power of ten, chosen so
//! that nothing is rounded.
//!
//! Activities, resources and projects refer to each other by position, and keep those positions in
//! the core.

mod actuals;
mod calendar;
mod dates;
mod decimal;
mod define;
mod draft;
mod explain;
mod history;
mod layout;
pub mod limits;
mod links;
mod model;
mod modes;
mod names;
mod outline;
mod overrides;
mod portfolio;
mod schedule;
mod span;
mod stored;
mod ticks;
mod unit;

pub use decimal::{Decimal, DecimalError};
#[cfg(test)]
pub use draft::DraftProject;
pub use draft::{Draft, DraftResource};
pub use explain::{Conflict, ConflictEntry};
pub use history::{Course, Standing};
pub use layout::{ColumnFlag, Layout, NumberFormat, Role};
pub use links::{LinkRange, ties_finishes};
pub use model::{
    Activity, Actuals, Changes, IfInterrupted, LINK_KINDS, Link, Mode, Node, Objective, Outage,
    Plan, Project, Resource, Summary, letters,
};
pub use names::folded;

pub use calendar::{
    Calendar, CalendarSettings, Date, DateOrder, Edge, Holiday, Hours, Moment, Week, When,
    WorkingTime, WrittenDate, days_after, days_between, days_from, time_of_day, weekday,
};
pub use dates::{before_start, needs_start};
pub use outline::{OutlineRow, parents_by_level};
pub use overrides::{CapacityFlag, KeptStarts, OutageFlag, Overrides, WeightFlag, non_negative};
pub use schedule::{ScheduleEntry, StatedSchedule};
pub use span::Span;
pub use stored::Stored;
pub use unit::Unit;

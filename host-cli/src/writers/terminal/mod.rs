//! Text for people to read: aligned tables, and the schedule with its Gantt chart.

mod bars;
mod schedule;
mod screen;
mod table;
#[cfg(test)]
mod tests;

pub use self::schedule::schedule;
pub use self::screen::Screen;
pub use self::table::{Column, Table};

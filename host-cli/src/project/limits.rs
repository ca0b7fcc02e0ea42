//! The most that the command line takes.

use super::Diagnostic;

/// A count that input must not exceed.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    what: &'static str,
}

pub const ACTIVITIES: Limit = Limit::new(8_192, "activities");
pub const RESOURCES: Limit = Limit::new(64, "resources");
pub const LINKS: Limit = Limit::new(262_144, "links");
pub const PROJECTS: Limit = Limit::new(1_024, "projects");
pub const OUTAGES: Limit = Limit::new(1_024, "outages");
pub const COLUMNS: Limit = Limit::new(1_024, "columns");
pub const FILE_BYTES: Limit = Limit::new(32 << 20, "bytes");
pub const UNPACKED_BYTES: Limit = Limit::new(64 << 20, "bytes in the unpacked workbook");

/// The latest time, in ticks.
pub const HORIZON: u32 = 4_000_000_000;
/// The largest capacity or demand, in steps.
pub const CAPACITY: u32 = i32::MAX as u32;
/// Digits after the point in a time, an amount or a weight.
pub const PLACES: u32 = 6;

impl Limit {
    pub const fn new(most: usize, what: &'static str) -> Self {
        Self { most, what }
    }

    pub fn check(self, count: usize) -> Result<(), Diagnostic> {
        let Self { most, what } = self;
        if count > most {
            return Err(Diagnostic::error(format!(
                "too many {what}: the limit is {most}"
            )));
        }
        Ok(())
    }
}

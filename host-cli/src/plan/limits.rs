//! The most that the command line takes.

use crate::diagnostic::Diagnostic;

/// A count that input must not exceed.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    what: &'static str,
}

pub const ACTIVITIES: Limit = Limit::new(8_192, "activities");
pub const RESOURCES: Limit = Limit::new(64, "resources");
pub const BUDGETS: Limit = Limit::new(16, "budgets");
/// An activity with one mode counts only if it consumes a budget.
pub const MODES: Limit = Limit::new(57_000, "modes");
pub const MODES_OF_ACTIVITY: Limit = Limit::new(picoplan_core::MAX_MODES, "modes of one activity");
pub const ROWS_WITH_MODES: Limit = Limit::new(ACTIVITIES.most + MODES.most, "rows");
pub const LINKS: Limit = Limit::new(262_144, "links");
pub const PROJECTS: Limit = Limit::new(1_024, "projects");
pub const OUTAGES: Limit = Limit::new(1_024, "outages");
pub const COLUMNS: Limit = Limit::new(1_024, "columns");
/// An earlier schedule may list activities that have been removed since.
pub const SCHEDULE_ENTRIES: Limit = Limit::new(2 * ACTIVITIES.most, "activities in the schedule");
pub const FILE_BYTES: Limit = Limit::new(32 << 20, "bytes");
pub const UNPACKED_BYTES: Limit = Limit::new(64 << 20, "bytes in the unpacked workbook");
pub const STYLE_BYTES: Limit = Limit::new(8 << 20, "bytes of cell styles");
pub const SHEETS: Limit = Limit::new(64, "sheets");
pub const CELLS: Limit = Limit::new(1_000_000, "cells");
pub const JSON_VALUES: Limit = Limit::new(2_000_000, "values for a JSON file");
pub const TOML_BYTES: Limit = Limit::new(8 << 20, "bytes for a TOML file");
pub const TOML_VALUES: Limit = Limit::new(1_000_000, "values for a TOML file");
pub const TOML_TABLES: Limit = Limit::new(300_000, "tables, arrays and points for a TOML file");

pub const XML_TAGS: Limit = Limit::new(2_000_000, "tags for an XML file");
pub const XML_DEPTH: Limit = Limit::new(100, "levels of XML elements");
pub const XML_ATTRIBUTES: Limit = Limit::new(256, "attributes or namespaces in XML");

pub const OUTLINE_LEVELS: Limit = Limit::new(64, "levels of summary rows");
pub const CALENDAR_DAYS: Limit = Limit::new(40_000, "days off");
/// The days and elements that all calendars of a planner's file are made from.
pub const CALENDAR_ENTRIES: Limit = Limit::new(4_000_000, "days in the calendars' exceptions");

/// The latest time, in ticks.
pub const HORIZON: u32 = picoplan_core::MAX_HORIZON;
/// The largest capacity or demand, in steps.
pub const CAPACITY: u32 = picoplan_core::MAX_CAPACITY;
/// The most digits after the point in a time, an amount or a weight.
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

//! One unit of time for a table whose cells name several.

use super::quantity::WrittenTime;
use crate::diagnostic::{Diagnostic, Source, quoted};
use crate::plan::{Decimal, Unit, WorkingTime};

/// How many decimal places a conversion may add to a time. If it would add more, a smaller unit is
/// chosen.
const ADDED_PLACES: u32 = 3;

/// The unit that a table is counted in, and the unit of its bare numbers.
#[derive(Clone, Copy, Debug)]
pub struct TimeBase<'w> {
    pub unit: Unit,
    bare: Unit,
    working_time: &'w WorkingTime,
}

impl<'w> TimeBase<'w> {
    /// Chooses the unit for a table, or returns `None` if the table names no unit. `times` holds
    /// all of its times, including the `durations`.
    pub fn choose(
        source: &Source,
        working_time: &'w WorkingTime,
        heading: Option<Unit>,
        durations: &[WrittenTime<'_>],
        times: &[WrittenTime<'_>],
    ) -> Result<Option<Self>, Diagnostic> {
        let Some(named) = times
            .iter()
            .filter(|time| time.unit.is_some())
            .max_by_key(|t| t.unit)
        else {
            return Ok(None);
        };
        let is_bare = |time: &&WrittenTime<'_>| time.unit.is_none() && !time.value.is_zero();
        let largest = match durations.iter().find(is_bare) {
            Some(bare) if named.unit < Some(Unit::Days) => {
                return Err(ambiguity(source, bare, named));
            }
            Some(_) => None,
            None => durations.iter().filter_map(|time| time.unit).max(),
        };
        let bare = heading.unwrap_or(largest.unwrap_or(Unit::Days).min(Unit::Days));
        let units = [bare, Unit::Days, Unit::Hours, Unit::Minutes].into_iter();
        let mut candidates = units.filter(|&unit| unit <= bare).map(|unit| Self {
            unit,
            bare,
            working_time,
        });
        let plain = candidates.find(|time_base| times.iter().all(|time| time_base.is_plain(time)));
        Ok(plain.or(Some(Self {
            unit: Unit::Seconds,
            bare,
            working_time,
        })))
    }

    pub fn count(self, time: &WrittenTime<'_>) -> Option<Decimal> {
        let seconds = self.working_time.seconds(time.unit.unwrap_or(self.bare));
        time.value
            .times_ratio(seconds.into(), self.working_time.seconds(self.unit))
    }

    fn is_plain(self, time: &WrittenTime<'_>) -> bool {
        let most = time.value.places() + ADDED_PLACES;
        self.count(time).is_some_and(|count| count.places() <= most)
    }

    /// Warns if the conversion assumed the hours in a day or the days in a month, since calendars
    /// differ in those, or if it chose a smaller unit.
    pub fn assumption(self, times: &[WrittenTime<'_>]) -> Option<Diagnostic> {
        let nonzero = times.iter().filter(|time| !time.value.is_zero());
        let units = nonzero
            .map(|time| time.unit.unwrap_or(self.bare))
            .chain([self.unit]);
        let (least, most) = (units.clone().min()?, units.max()?);
        let (day, month) = (
            self.working_time.day,
            self.working_time.seconds(Unit::Months),
        );
        let hours = format!(", with {} hours to a day", f64::from(day / 36) / 100.0);
        let days = format!(", with {} days to a month", month / day);
        let facts = [
            (least < Unit::Days && most >= Unit::Days, &*hours),
            (least < most && most == Unit::Months, &*days),
            (self.unit != self.bare, ", so that none is rounded"),
        ];
        let facts: String = facts
            .iter()
            .filter(|(holds, _)| *holds)
            .map(|(_, fact)| *fact)
            .collect();
        let unit = self.unit.name();
        (!facts.is_empty())
            .then(|| Diagnostic::warning(format!("times are counted in {unit}{facts}")))
    }
}

fn ambiguity(source: &Source, bare: &WrittenTime<'_>, named: &WrittenTime<'_>) -> Diagnostic {
    let (bare_text, named_text) = (quoted(bare.at), quoted(named.at));
    Diagnostic::error(format!(
        "the unit of the duration {bare_text} is ambiguous beside {named_text}"
    ))
    .at(&source.place(bare.at))
    .at(&source.place(named.at))
    .help("give the unit in each cell, or in the header, as in `Duration (days)`")
}

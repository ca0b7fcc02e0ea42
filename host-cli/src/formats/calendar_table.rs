//! The table `calendar` of a project file.

use serde::{Deserialize, Serialize};

use crate::plan::{Calendar, CalendarSettings, Decimal, When};

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a calendar with `start`")]
pub struct CalendarTable {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Day>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub week: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours_per_day: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub holidays: Vec<Day>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub special_days: Vec<String>,
}

/// Days as text, or one day in TOML's own notation for dates.
#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a date")]
pub enum Day {
    Text(String),
    Date(When),
}

impl Day {
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Date(date) => date.to_string(),
        }
    }
}

impl CalendarTable {
    pub fn of(calendar: &Calendar) -> Self {
        let settings = calendar.settings();
        let values = |wanted| {
            settings
                .iter()
                .filter(move |(key, _)| *key == wanted)
                .map(|(_, value)| value.clone())
        };
        Self {
            start: values("start").next().map(Day::Text),
            week: values("week").next(),
            hours_per_day: values("hours_per_day").find_map(|hours| hours.parse().ok()),
            hours: values("hours").next(),
            holidays: values("holidays").map(Day::Text).collect(),
            special_days: values("special_days").collect(),
        }
    }

    /// Reads the values. An error comes with the key that it is about.
    pub fn settings(&self) -> Result<CalendarSettings, (&'static str, String)> {
        let mut settings = CalendarSettings::default();
        for (key, values) in [
            ("start", Vec::from_iter(self.start.iter().map(Day::text))),
            ("week", Vec::from_iter(self.week.clone())),
            (
                "hours_per_day",
                Vec::from_iter(self.hours_per_day.map(|hours| hours.to_string())),
            ),
            ("hours", Vec::from_iter(self.hours.clone())),
            ("holidays", self.holidays.iter().map(Day::text).collect()),
            ("special_days", self.special_days.clone()),
        ] {
            values
                .iter()
                .try_for_each(|value| settings.set(key, value))
                .map_err(|cause| (key, cause))?;
        }
        Ok(settings)
    }
}

//! Points in time as the user gives them.

use std::{fmt, iter, str::FromStr};

use jiff::{SignedDuration, civil::Date};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::hours::{WHOLE_DAY, clock};
use super::spelling::{DateOrder, WrittenDate};
use crate::diagnostic::quoted;
use crate::plan::Decimal;

/// Which end of some work a time is. A date means its morning as a start, and its evening as a
/// finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Edge {
    Start,
    Finish,
}

/// A date, perhaps with a time of day. It prints in ISO 8601.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub date: Date,
    /// Seconds from midnight.
    pub time: Option<u32>,
}

/// A point in a plan: working time from 0, or a date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Time(Decimal),
    Date(Moment),
}

pub fn days_between(from: Date, to: Date) -> i64 {
    to.duration_since(from).as_hours() / 24
}

pub fn days_after(date: Date, days: i64) -> Option<Date> {
    date.checked_add(SignedDuration::from_secs(
        days.checked_mul(WHOLE_DAY.into())?,
    ))
    .ok()
}

/// Every day from `first` to `last`, both included.
pub fn days_from(first: Date, last: Date) -> impl Iterator<Item = Date> {
    iter::successors(Some(first), |day| day.tomorrow().ok()).take_while(move |day| *day <= last)
}

impl Moment {
    /// The time of day, where a bare date stands for the beginning or the end of its day.
    pub fn time_at(self, edge: Edge) -> u32 {
        self.time.unwrap_or(match edge {
            Edge::Start => 0,
            Edge::Finish => WHOLE_DAY,
        })
    }
}

impl From<Date> for Moment {
    fn from(date: Date) -> Self {
        Self { date, time: None }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.time {
            Some(time) => write!(f, "{}T{}", self.date, clock(time)),
            None => write!(f, "{}", self.date),
        }
    }
}

impl FromStr for Moment {
    type Err = String;

    /// Reads a date that stands alone, so that its own spelling must settle day against month.
    fn from_str(text: &str) -> Result<Self, String> {
        let fault = |cause: &str| format!("{} {cause}", quoted(text));
        let written =
            WrittenDate::parse(text).ok_or_else(|| fault("is no date such as 2027-03-01"))?;
        let time = written.time;
        match [DateOrder::Dmy, DateOrder::Mdy].map(|order| written.date(order)) {
            [Some(one), Some(other)] if one != other => {
                Err(fault(&format!("is ambiguous: write {one} or {other}")))
            }
            [Some(date), _] | [_, Some(date)] => Ok(Self { date, time }),
            _ => Err(fault("is a day that does not exist")),
        }
    }
}

impl Serialize for Moment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl When {
    /// Whether `until` comes after `from`, as far as that can be told without a calendar.
    pub fn is_stretch(from: Self, until: Self) -> bool {
        match (from, until) {
            (Self::Time(from), Self::Time(until)) => from < until,
            (Self::Date(from), Self::Date(until)) => {
                (from.date, from.time_at(Edge::Start)) < (until.date, until.time_at(Edge::Finish))
            }
            _ => true,
        }
    }
}

impl FromStr for When {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse::<Decimal>() {
            Ok(time) if time.is_negative() => Err(format!("{} is negative", quoted(text))),
            Ok(time) => Ok(Self::Time(time)),
            Err(_) if WrittenDate::parse(text).is_some() => text.parse().map(Self::Date),
            Err(cause) => Err(format!("{} {cause}", quoted(text))),
        }
    }
}

impl fmt::Display for When {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time(time) => time.fmt(f),
            Self::Date(moment) => moment.fmt(f),
        }
    }
}

impl Serialize for When {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Time(time) => time.serialize(serializer),
            Self::Date(moment) => moment.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for When {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WhenVisitor)
    }
}

struct WhenVisitor;

impl<'de> de::Visitor<'de> for WhenVisitor {
    type Value = When;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number or a date")
    }

    fn visit_i64<E>(self, whole: i64) -> Result<When, E> {
        Ok(When::Time(Decimal::from_steps(whole, 1_u32)))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<When, E> {
        Ok(When::Time(Decimal::from_steps(whole, 1_u32)))
    }

    fn visit_f64<E: de::Error>(self, float: f64) -> Result<When, E> {
        Decimal::deserialize(de::value::F64Deserializer::new(float)).map(When::Time)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<When, E> {
        match WrittenDate::parse(text) {
            Some(_) => text.parse().map(When::Date).map_err(E::custom),
            None => Err(E::invalid_type(de::Unexpected::Str(text), &self)),
        }
    }

    /// A date in TOML and a fraction in JSON both arrive as their text, in a map with a private key.
    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<When, A::Error> {
        if !map
            .next_key::<String>()?
            .is_some_and(|key| key.starts_with('$'))
        {
            return Err(de::Error::invalid_type(de::Unexpected::Map, &self));
        }
        let text: String = map.next_value()?;
        match text.parse() {
            Ok(time) => Ok(When::Time(time)),
            Err(_) => text.parse().map_err(de::Error::custom),
        }
    }
}

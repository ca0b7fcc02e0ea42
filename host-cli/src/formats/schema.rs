//! The project file. It is the same in TOML and in JSON.

use std::fmt;

use picoplan_core::LinkKind;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, MapAccess, Visitor, value::MapAccessDeserializer},
};

use super::calendar_table::CalendarTable;
use crate::diagnostic::quoted;
use crate::plan::{Decimal, Edge, IfInterrupted, LINK_KINDS, Objective, Span, When, letters};

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a project file")]
pub struct ProjectFile {
    pub format: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calendar: Option<CalendarTable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub makespan_weight: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub now: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub if_interrupted: Option<IfInterrupted>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub resources: Vec<Resource>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub outages: Vec<Outage>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub projects: Vec<Project>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub summaries: Vec<Summary>,
    pub activities: Vec<Activity>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a summary row with `id`")]
pub struct Summary {
    pub id: Name,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub release: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<When>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub predecessors: Vec<Predecessor>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a resource with `name` and `capacity`"
)]
pub struct Resource {
    pub name: Name,
    pub capacity: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub renewable: Option<bool>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an outage with `resource`, `units`, `from` and `until`"
)]
pub struct Outage {
    pub resource: Name,
    pub units: Decimal,
    pub from: When,
    pub until: When,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a project with `name`")]
pub struct Project {
    pub name: Name,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<Decimal>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an activity with `id` and `duration`"
)]
pub struct Activity {
    pub id: Name,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub project: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dated_as: Option<Edge>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub release: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed_start: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub previous_start: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub previous_finish: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub previous_mode: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub previous_pauses: Option<Vec<Span<Decimal>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub abandoned: Option<Vec<Span<Decimal>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actual_start: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actual_finish: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actual_mode: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remaining: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Demands::is_empty")]
    pub demands: Demands,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modes: Option<Vec<Mode>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub predecessors: Vec<Predecessor>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a mode with `duration`")]
pub struct Mode {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub duration: Decimal,
    #[serde(default, skip_serializing_if = "Demands::is_empty")]
    pub demands: Demands,
}

/// A predecessor is written as its id if the link is finish-to-start with no lag, and otherwise as
/// a whole link.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Predecessor {
    Id(Name),
    Link(Link),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Link {
    pub id: Name,
    #[serde(default)]
    pub kind: Kind,
    #[serde(default)]
    pub lag: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_lag: Option<Decimal>,
}

impl ProjectFile {
    /// The first key that format 1 lacks, with the position of its activity if it belongs to one.
    pub fn key_of_format_2(&self) -> Option<(&'static str, Option<usize>)> {
        let mut activities = self.activities.iter().enumerate();
        let of_activity =
            activities.find_map(|(at, activity)| Some((activity.key_of_format_2()?, Some(at))));
        let budget = self.resources.iter().any(|r| r.renewable.is_some());
        self.if_interrupted
            .map(|_| ("if_interrupted", None))
            .or(budget.then_some(("renewable", None)))
            .or(self.calendar.as_ref().map(|_| ("calendar", None)))
            .or(self.summaries.first().map(|_| ("summaries", None)))
            .or(of_activity)
    }
}

impl Activity {
    fn key_of_format_2(&self) -> Option<&'static str> {
        let has_max_lag = |entry: &Predecessor| matches!(entry, Predecessor::Link(link) if link.max_lag.is_some());
        let keys = [
            ("deadline", self.deadline.is_some()),
            ("parent", self.parent.is_some()),
            ("dated_as", self.dated_as.is_some()),
            ("modes", self.modes.is_some()),
            ("previous_mode", self.previous_mode.is_some()),
            ("actual_mode", self.actual_mode.is_some()),
            ("actual_start", self.actual_start.is_some()),
            ("actual_finish", self.actual_finish.is_some()),
            ("remaining", self.remaining.is_some()),
            ("previous_finish", self.previous_finish.is_some()),
            ("previous_pauses", self.previous_pauses.is_some()),
            ("abandoned", self.abandoned.is_some()),
            ("max_lag", self.predecessors.iter().any(has_max_lag)),
        ];
        keys.into_iter()
            .find_map(|(key, is_used)| is_used.then_some(key))
    }
}

/// A kind of link by its letters.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(try_from = "String")]
pub struct Kind(pub LinkKind);

impl TryFrom<String> for Kind {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let known = LINK_KINDS
            .iter()
            .find(|(_, letters)| text.eq_ignore_ascii_case(letters));
        let unknown = || format!("unknown kind {}, expected FS, SS, FF or SF", quoted(&text));
        known.map(|(kind, _)| Self(*kind)).ok_or_else(unknown)
    }
}

impl Serialize for Kind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(letters(self.0))
    }
}

/// An id or a name. The file may also give it as a whole number, which is read as text.
#[derive(Debug, Serialize)]
pub struct Name(pub String);

/// The amount of each resource, by name. It is a list because a map would lose the order and would
/// hide a key that is given twice.
#[derive(Debug, Default)]
pub struct Demands(pub Vec<(String, Decimal)>);

impl Demands {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Serialize for Demands {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(resource, units)| (resource, units)))
    }
}

impl<'de> Deserialize<'de> for Demands {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Demands {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an amount for each resource, by name")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(demand) = map.next_entry()? {
            self.0.push(demand);
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Predecessor::deserialize(deserializer)? {
            Predecessor::Id(name) => Ok(name),
            Predecessor::Link(_) => Err(de::Error::custom("expected an id or a name")),
        }
    }
}

/// This is not derived, because a derived untagged enum would not say which key is misspelt.
impl<'de> Deserialize<'de> for Predecessor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PredecessorVisitor)
    }
}

struct PredecessorVisitor;

impl<'de> Visitor<'de> for PredecessorVisitor {
    type Value = Predecessor;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an id or a name")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Predecessor, E> {
        match text.trim() {
            "" => Err(E::custom("an id or a name is empty")),
            _ => Ok(Predecessor::Id(Name(text.to_owned()))),
        }
    }

    fn visit_i64<E: de::Error>(self, whole: i64) -> Result<Predecessor, E> {
        self.visit_str(&whole.to_string())
    }

    fn visit_u64<E: de::Error>(self, whole: u64) -> Result<Predecessor, E> {
        self.visit_str(&whole.to_string())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Predecessor, A::Error> {
        Link::deserialize(MapAccessDeserializer::new(map)).map(Predecessor::Link)
    }
}

//! Constraints that cannot all hold, in the user's words.

use picoplan_core::{ActivityId, Constraint, Link};
use serde::Serialize;

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::plan::{Edge, Plan, ties_finishes};

/// The most constraints that the sentence lists.
const SPELLED: usize = 16;

/// Why a plan has no schedule. It owns its data, so it outlives the solver that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub constraints: Vec<Constraint>,
    /// Whether it is proven that none of the constraints can be left out.
    pub is_minimal: bool,
}

impl From<picoplan_core::Conflict<'_>> for Conflict {
    fn from(conflict: picoplan_core::Conflict<'_>) -> Self {
        Self {
            constraints: conflict.constraints().collect(),
            is_minimal: conflict.is_minimal(),
        }
    }
}

/// One constraint, as the result JSON lists it.
#[derive(Clone, Debug, Default, Serialize)]
pub struct ConflictEntry<'a> {
    pub kind: &'static str,
    /// The activity, which for a link is the successor.
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    predecessor: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    resource: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    pub text: String,
    #[serde(skip)]
    pub place: Place,
}

impl Plan {
    pub fn describe_constraint(&self, constraint: Constraint) -> ConflictEntry<'_> {
        let time = |ticks: Option<u32>, edge| self.when(ticks.unwrap_or_default(), edge);
        let mut entry = match constraint {
            Constraint::Release(id) => {
                let rule = format!(
                    "may not start before {}",
                    self.when(self.activity(id).release, Edge::Start)
                );
                self.of_activity("release", id, rule)
            }
            Constraint::Deadline(id) => {
                let rule = format!(
                    "must finish by its deadline of {}",
                    time(self.activity(id).deadline, Edge::Finish)
                );
                self.of_activity("deadline", id, rule)
            }
            Constraint::FixedStart(id) => {
                let rule = format!(
                    "must start at {}",
                    time(self.activity(id).fixed_start, Edge::Start)
                );
                self.of_activity("fixed_start", id, rule)
            }
            Constraint::Link(link) => self.of_link("link", link, "at least"),
            Constraint::MaxLag(link) => self.of_link("max_lag", link, "at most"),
            Constraint::Capacity(id) => {
                let resource = &self.resources[id.index()];
                let (name, capacity) = (quoted(&resource.name), resource.amount(resource.capacity));
                ConflictEntry {
                    kind: "capacity",
                    resource: Some(&resource.name),
                    text: format!("{name} has a capacity of {capacity}"),
                    place: resource.place.clone(),
                    ..ConflictEntry::default()
                }
            }
            Constraint::Budget(id) => {
                let budget = &self.budgets[id.index()];
                let mut text = format!(
                    "{} has a budget of {}",
                    quoted(&budget.name),
                    budget.amount(budget.capacity)
                );
                let least = self.least_consumed(id.index());
                if least > budget.capacity.into() {
                    text += &format!(", and the work needs at least {}", budget.amount(least));
                }
                ConflictEntry {
                    kind: "budget",
                    resource: Some(&budget.name),
                    text,
                    place: budget.place.clone(),
                    ..ConflictEntry::default()
                }
            }
            Constraint::Outage(index) => ConflictEntry {
                kind: "outage",
                resource: Some(&self.resources[self.outages[index].resource].name),
                text: format!("there is an {}", self.describe_outage(index)),
                place: self.outages[index].place.clone(),
                ..ConflictEntry::default()
            },
            other => ConflictEntry {
                kind: "other",
                text: other.to_string(),
                ..ConflictEntry::default()
            },
        };
        entry.line = entry.place.line_and_column().map(|(line, _)| line);
        entry
    }

    pub fn describe_outage(&self, index: usize) -> String {
        let outage = &self.outages[index];
        let resource = &self.resources[outage.resource];
        let (units, name) = (resource.amount(outage.units), quoted(&resource.name));
        format!(
            "outage of {units} {name} from {} to {}",
            self.when(outage.from, Edge::Start),
            self.when(outage.until, Edge::Finish)
        )
    }

    fn of_activity(&self, kind: &'static str, id: ActivityId, rule: String) -> ConflictEntry<'_> {
        let activity = self.activity(id);
        ConflictEntry {
            kind,
            id: Some(&activity.id),
            name: activity.name.as_deref(),
            text: format!("{} {rule}", activity.mention()),
            place: activity.place.clone(),
            ..ConflictEntry::default()
        }
    }

    fn of_link(&self, kind: &'static str, link: Link, bound: &str) -> ConflictEntry<'_> {
        let (from_finish, to_finish) = ties_finishes(link.kind());
        let predecessor = self.activity(link.from());
        let own_end = if to_finish { "finish" } else { "start" };
        let other_end = if from_finish { "finishes" } else { "starts" };
        let lag = self.time(link.lag().unsigned_abs());
        let relation = match (link.lag(), kind) {
            (0, "link") => "no earlier than".to_owned(),
            (0, _) => "no later than".to_owned(),
            (1.., _) => format!("{bound} {lag} after"),
            (_, "link") => format!("at most {lag} before"),
            _ => format!("at least {lag} before"),
        };
        let rule = format!(
            "must {own_end} {relation} {} {other_end}",
            predecessor.mention()
        );
        ConflictEntry {
            predecessor: Some(&predecessor.id),
            ..self.of_activity(kind, link.to(), rule)
        }
    }

    /// One sentence with the constraints, then their lines, and what to do.
    pub fn explain_conflict(&self, conflict: &Conflict) -> Diagnostic {
        let shown = conflict.constraints.iter().take(SPELLED);
        let entries: Vec<_> = shown
            .map(|&constraint| self.describe_constraint(constraint))
            .collect();
        let mut parts: Vec<_> = (entries.iter())
            .map(|entry| match entry.line {
                Some(line) => format!("{} (line {line})", entry.text),
                None => entry.text.clone(),
            })
            .collect();
        if conflict.constraints.len() > SPELLED {
            parts.push(format!(
                "and {} more, which the JSON lists",
                conflict.constraints.len() - SPELLED
            ));
        }
        let work = if self.has_modes() {
            "modes"
        } else {
            "durations"
        };
        let given = match self.now {
            0 => format!("with these {work}"),
            now => format!(
                "with these {work} and what has happened by {}",
                self.when(now, Edge::Start)
            ),
        };
        let verb = if parts.len() == 1 {
            "this cannot hold"
        } else {
            "these cannot all hold"
        };
        let mut error = Diagnostic::error(format!(
            "no schedule exists, because {given} {verb}: {}",
            parts.join("; ")
        ));
        for (position, entry) in entries.iter().enumerate() {
            let is_same_line = |other: &ConflictEntry<'_>| {
                (other.id, other.resource, other.line) == (entry.id, entry.resource, entry.line)
            };
            if !entries[..position].iter().any(is_same_line) {
                error = error.at(&entry.place);
            }
        }
        error.help(match conflict.is_minimal {
            true => "relax or remove one of these, or shorten the work; each one is needed for the conflict",
            false => "relax or remove one of these, or shorten the work; the list is not known to be minimal, \
                      and a longer search may shorten it",
        })
    }
}

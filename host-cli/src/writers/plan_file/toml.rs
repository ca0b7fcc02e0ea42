//! A project file in TOML.
//!
//! The `toml` crate would take the decimals through floats, and spread each activity's demands
//! and links over tables of their own.

use std::fmt::Display;

use toml_writer::{ToTomlKey, ToTomlValue};

use crate::formats::calendar_table::{CalendarTable, Day};
use crate::formats::schema::{Activity, Demands, Mode, Predecessor, ProjectFile};
use crate::plan::{Decimal, Edge, IfInterrupted, Objective, Span, When, letters};

#[derive(Default)]
struct Text(String);

impl Text {
    fn table(&mut self, list: &str) -> &mut Self {
        self.0 += &format!("\n[[{list}]]\n");
        self
    }

    fn value(&mut self, key: &str, value: Option<impl Display>) -> &mut Self {
        self.0
            .extend(value.map(|value| format!("{key} = {value}\n")));
        self
    }

    /// Writes a number, or a date in quotes.
    fn when(&mut self, key: &str, when: Option<When>) -> &mut Self {
        match when {
            Some(When::Date(date)) => self.string(key, Some(&date.to_string())),
            _ => self.value(key, when),
        }
    }

    fn list(&mut self, key: &str, items: impl Iterator<Item = String>) -> &mut Self {
        self.value(key, joined(items).map(|list| format!("[{list}]")))
    }

    fn string(&mut self, key: &str, text: Option<&String>) -> &mut Self {
        self.value(key, text.map(ToTomlValue::to_toml_value))
    }
}

pub fn write(document: &ProjectFile) -> String {
    let objective = document.objective.map(|objective| match objective {
        Objective::Makespan => "\"makespan\"",
        Objective::Weighted => "\"weighted\"",
    });
    let if_interrupted = document.if_interrupted.map(|choice| match choice {
        IfInterrupted::Resume => "\"resume\"",
        IfInterrupted::Restart => "\"restart\"",
    });
    let mut text = Text::default();
    text.value("format", Some(document.format))
        .string("title", document.title.as_ref())
        .string("time_unit", document.time_unit.as_ref())
        .value("objective", objective)
        .value("makespan_weight", document.makespan_weight)
        .when("now", document.now)
        .value("if_interrupted", if_interrupted)
        .value("activities", document.activities.is_empty().then_some("[]"));
    if let Some(calendar) = &document.calendar {
        write_calendar(&mut text, calendar);
    }
    for resource in &document.resources {
        text.table("resources")
            .string("name", Some(&resource.name.0))
            .value("capacity", Some(resource.capacity))
            .value("renewable", resource.renewable);
    }
    for outage in &document.outages {
        text.table("outages")
            .string("resource", Some(&outage.resource.0))
            .value("units", Some(outage.units))
            .when("from", Some(outage.from))
            .when("until", Some(outage.until));
    }
    for project in &document.projects {
        text.table("projects")
            .string("name", Some(&project.name.0))
            .value("weight", project.weight);
    }
    for row in &document.summaries {
        text.table("summaries")
            .string("id", Some(&row.id.0))
            .string("name", row.name.as_ref())
            .string("parent", row.parent.as_ref().map(|id| &id.0))
            .list("predecessors", row.predecessors.iter().map(predecessor));
    }
    for activity in &document.activities {
        write_activity(&mut text, activity);
    }
    text.0
}

fn write_calendar(text: &mut Text, calendar: &CalendarTable) {
    text.0 += "\n[calendar]\n";
    text.string("start", calendar.start.as_ref().map(Day::text).as_ref())
        .string("week", calendar.week.as_ref())
        .value("hours_per_day", calendar.hours_per_day)
        .string("hours", calendar.hours.as_ref())
        .list(
            "holidays",
            calendar
                .holidays
                .iter()
                .map(|day| day.text().to_toml_value()),
        )
        .list(
            "special_days",
            calendar.special_days.iter().map(ToTomlValue::to_toml_value),
        );
}

fn write_activity(text: &mut Text, activity: &Activity) {
    let modes = (activity.modes.as_ref())
        .map(|modes| format!("[\n{}]", String::from_iter(modes.iter().map(mode))));
    let dated_as = activity.dated_as.map(|edge| match edge {
        Edge::Start => "\"start\"",
        Edge::Finish => "\"finish\"",
    });
    text.table("activities")
        .string("id", Some(&activity.id.0))
        .string("name", activity.name.as_ref())
        .string("project", activity.project.as_ref().map(|name| &name.0))
        .string("parent", activity.parent.as_ref().map(|id| &id.0))
        .value("duration", activity.duration)
        .value("dated_as", dated_as)
        .when("release", activity.release)
        .when("fixed_start", activity.fixed_start)
        .value("previous_start", activity.previous_start)
        .value("previous_finish", activity.previous_finish)
        .value("previous_mode", activity.previous_mode)
        .value(
            "previous_pauses",
            activity.previous_pauses.as_deref().and_then(spans),
        )
        .value("abandoned", activity.abandoned.as_deref().and_then(spans))
        .when("deadline", activity.deadline)
        .when("actual_start", activity.actual_start)
        .when("actual_finish", activity.actual_finish)
        .value("actual_mode", activity.actual_mode)
        .value("remaining", activity.remaining)
        .value("demands", demands(&activity.demands))
        .value("modes", modes)
        .list(
            "predecessors",
            activity.predecessors.iter().map(predecessor),
        );
}

fn demands(demands: &Demands) -> Option<String> {
    let pairs = (demands.0.iter()).map(|(name, units)| format!("{} = {units}", name.to_toml_key()));
    joined(pairs).map(|list| format!("{{ {list} }}"))
}

/// One line of a list of modes.
fn mode(mode: &Mode) -> String {
    let keys = [
        (mode.name.as_ref()).map(|name| format!("name = {}", name.to_toml_value())),
        Some(format!("duration = {}", mode.duration)),
        demands(&mode.demands).map(|table| format!("demands = {table}")),
    ];
    format!(
        "  {{ {} }},\n",
        joined(keys.into_iter().flatten()).unwrap_or_default()
    )
}

fn predecessor(predecessor: &Predecessor) -> String {
    match predecessor {
        Predecessor::Id(id) => id.0.to_toml_value(),
        Predecessor::Link(link) => {
            let (id, kind, lag) = (link.id.0.to_toml_value(), letters(link.kind.0), link.lag);
            let max_lag = link
                .max_lag
                .map_or(String::new(), |most| format!(", max_lag = {most}"));
            format!("{{ id = {id}, kind = \"{kind}\", lag = {lag}{max_lag} }}")
        }
    }
}

fn spans(spans: &[Span<Decimal>]) -> Option<String> {
    let tables =
        (spans.iter()).map(|span| format!("{{ from = {}, until = {} }}", span.from, span.until));
    joined(tables).map(|list| format!("[{list}]"))
}

fn joined(items: impl Iterator<Item = String>) -> Option<String> {
    items.reduce(|list, item| list + ", " + &item)
}

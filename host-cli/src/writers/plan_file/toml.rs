//! A project file in TOML.
//!
//! The `toml` crate would take the decimals through floats, and spread each activity's demands
//! and links over tables of their own.

use std::fmt::Display;

use toml_writer::{ToTomlKey, ToTomlValue};

use crate::formats::schema::{Activity, Demands, Mode, Predecessor, ProjectFile};
use crate::plan::{Decimal, IfInterrupted, Objective, Span, letters};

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
        .value("now", document.now)
        .value("if_interrupted", if_interrupted)
        .value("activities", document.activities.is_empty().then_some("[]"));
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
            .value("from", Some(outage.from))
            .value("until", Some(outage.until));
    }
    for project in &document.projects {
        text.table("projects")
            .string("name", Some(&project.name.0))
            .value("weight", project.weight);
    }
    for activity in &document.activities {
        write_activity(&mut text, activity);
    }
    text.0
}

fn write_activity(text: &mut Text, activity: &Activity) {
    let modes = (activity.modes.as_ref())
        .map(|modes| format!("[\n{}]", String::from_iter(modes.iter().map(mode))));
    let predecessors = joined(activity.predecessors.iter().map(predecessor));
    text.table("activities")
        .string("id", Some(&activity.id.0))
        .string("name", activity.name.as_ref())
        .string("project", activity.project.as_ref().map(|name| &name.0))
        .value("duration", activity.duration)
        .value("release", activity.release)
        .value("fixed_start", activity.fixed_start)
        .value("previous_start", activity.previous_start)
        .value("previous_finish", activity.previous_finish)
        .value("previous_mode", activity.previous_mode)
        .value(
            "previous_pauses",
            activity.previous_pauses.as_deref().and_then(spans),
        )
        .value("abandoned", activity.abandoned.as_deref().and_then(spans))
        .value("deadline", activity.deadline)
        .value("actual_start", activity.actual_start)
        .value("actual_finish", activity.actual_finish)
        .value("actual_mode", activity.actual_mode)
        .value("remaining", activity.remaining)
        .value("demands", demands(&activity.demands))
        .value("modes", modes)
        .value("predecessors", predecessors.map(|list| format!("[{list}]")));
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

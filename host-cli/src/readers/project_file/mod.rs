//! The project file, in TOML or JSON: it can say all that the model can.

mod outline;
mod syntax;

use std::collections::HashMap;

use serde::Deserialize;

pub(super) use syntax::{Syntax, first_key};

use crate::diagnostic::{Diagnostic, Place, Source, listed, quoted};
use crate::formats::PROJECT_FILE_FORMAT;
use crate::formats::schema::{self, Demands, Name, Predecessor, ProjectFile};
use crate::plan::{
    Activity, Actuals, Calendar, CalendarSettings, Decimal, Draft, DraftResource, Edge, Link, Mode,
    Outage, When, WorkingTime, limits, needs_start,
};

/// The format version, which is read first because it decides how the rest is read.
#[derive(Deserialize)]
struct Header {
    format: Option<Decimal>,
}

/// Project files and results both state their version. `known` is the newest that can be read.
pub(super) fn check_header(source: &Source, syntax: Syntax, known: u32) -> Result<(), Diagnostic> {
    syntax.check_size(source)?;
    let Header { format } = syntax.parse(source)?;
    let Some(format) = format.filter(|&format| (1..=known).all(|version| format != version.into()))
    else {
        return Ok(());
    };
    let at = source.text().find("format").unwrap_or(0);
    let error = match format > known.into() {
        true => Diagnostic::error(format!(
            "the file has format version {format}, which is newer than this program's {known}"
        ))
        .help("update picoplan"),
        false => Diagnostic::error(format!(
            "unknown format version {format}: the newest is {known}"
        )),
    };
    Err(error.at(&source.span(at..at + "format".len())))
}

pub(super) fn read(
    source: &Source,
    syntax: Syntax,
    flags: &CalendarSettings,
) -> Result<Draft, Diagnostic> {
    check_header(source, syntax, PROJECT_FILE_FORMAT)?;
    let document: ProjectFile = syntax.parse(source)?;
    let places = syntax.places(source)?;
    if let (Some((key, activity)), Decimal::ONE) = (document.key_of_format_2(), document.format) {
        let at = source.text().find(key).unwrap_or(0);
        let place = activity.map_or(source.span(at..at), |at| places.activities[at].clone());
        let error = Diagnostic::error(format!(
            "the key `{key}` needs format 2, but the file has format 1"
        ));
        return Err(error.at(&place).help("set `format` to 2"));
    }
    let calendar = calendar(&document, source, flags)?;
    let mut draft = Draft {
        calendar,
        if_interrupted: document.if_interrupted,
        title: document.title.unwrap_or_default(),
        time_unit: document.time_unit,
        objective: document.objective,
        makespan_weight: document.makespan_weight,
        ..Draft::default()
    };
    if draft.calendar.is_some() {
        draft.settle_calendar(flags)?;
    }
    if let Some(now) = document.now {
        draft.now = draft.time_from_start(now, Edge::Start)?;
    }
    for (resource, place) in document.resources.into_iter().zip(places.resources) {
        let (name, capacity) = (resource.name.0, resource.capacity);
        draft.add_resource(DraftResource {
            name,
            capacity,
            is_budget: resource.renewable == Some(false),
            place,
        })?;
    }
    for (outage, place) in document.outages.iter().zip(&places.outages) {
        add_outage(&mut draft, outage, place).map_err(|error| error.at(place))?;
    }
    for (project, place) in document.projects.iter().zip(&places.projects) {
        add_project(&mut draft, project, place)?;
    }
    for (activity, place) in document.activities.iter().zip(places.activities) {
        add_activity(&mut draft, activity, place)?;
    }
    outline::add_summaries(&mut draft, &document.summaries, places.summaries)?;
    let positions = draft.positions()?;
    let of_activities = document
        .activities
        .iter()
        .map(|row| (&row.predecessors, &row.parent));
    let rows = of_activities.chain(
        document
            .summaries
            .iter()
            .map(|row| (&row.predecessors, &row.parent)),
    );
    let (predecessors, parents): (Vec<_>, Vec<_>) = rows.unzip();
    for (to, predecessors) in predecessors.into_iter().enumerate() {
        add_links(&mut draft, to, predecessors, &positions)?;
    }
    outline::fold(&mut draft, &parents, document.activities.len(), &positions)?;
    Ok(draft)
}

fn calendar(
    document: &ProjectFile,
    source: &Source,
    flags: &CalendarSettings,
) -> Result<Option<Calendar>, Diagnostic> {
    let Some(table) = &document.calendar else {
        return flags.calendar(WorkingTime::default(), None);
    };
    let place = |key: &str| {
        source
            .text()
            .find(key)
            .map_or(Place::default(), |at| source.span(at..at + key.len()))
    };
    let stated = table.settings().map_err(|(key, cause)| {
        Diagnostic::error(format!("cannot read the calendar's `{key}`: {cause}")).at(&place(key))
    })?;
    let working_time = stated
        .applied_to(WorkingTime::default())
        .map_err(Diagnostic::error)?;
    let calendar = flags.calendar(working_time, stated.start)?;
    calendar
        .map(Some)
        .ok_or_else(|| needs_start("a working week").at(&place("calendar")))
}

/// The position of `name` among the names that the file declares for this kind of thing.
fn declared<'a>(
    kind: &str,
    name: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, Diagnostic> {
    names
        .clone()
        .position(|known| known == name)
        .ok_or_else(|| {
            Diagnostic::error(format!("unknown {kind} {}", quoted(name)))
                .help(format!("the {kind}s are: {}", listed(names)))
        })
}

fn resource(draft: &Draft, name: &str) -> Result<usize, Diagnostic> {
    declared(
        "resource",
        name,
        draft.resources.iter().map(|known| known.name.as_str()),
    )
}

fn add_outage(draft: &mut Draft, outage: &schema::Outage, place: &Place) -> Result<(), Diagnostic> {
    let &schema::Outage {
        units, from, until, ..
    } = outage;

    if !When::is_stretch(from, until) {
        let message = format!("an outage must end after it starts: from {from} until {until}");
        return Err(Diagnostic::error(message));
    }
    let resource = resource(draft, &outage.resource.0)?;
    draft.add_outage(Outage {
        resource,
        units,
        from: draft.time_from_start(from, Edge::Start)?,
        until: draft.time_from_start(until, Edge::Finish)?,
        place: place.clone(),
    })
}

fn add_project(
    draft: &mut Draft,
    project: &schema::Project,
    place: &Place,
) -> Result<(), Diagnostic> {
    let (Name(name), count) = (&project.name, draft.projects.len());
    if draft.project_named(name, place)? < count {
        let message = format!("there are two projects named {}", quoted(name));
        return Err(Diagnostic::error(message).at(place));
    }
    draft.projects[count].weight = project.weight;
    Ok(())
}

fn add_activity(
    draft: &mut Draft,
    entry: &schema::Activity,
    place: Place,
) -> Result<(), Diagnostic> {
    let modes = modes_of(draft, entry).map_err(|error| error.at(&place))?;
    let mode = |key, number| {
        stated_mode(entry, modes.len(), key, number).map_err(|error| error.at(&place))
    };
    let time = |when: Option<When>, edge| {
        when.map(|when| draft.time_of(when, edge))
            .transpose()
            .map_err(|error| error.at(&place))
    };
    let release = entry
        .release
        .map(|when| draft.time_from_start(when, Edge::Start))
        .transpose();
    let mut activity = Activity {
        dated_as: entry.dated_as,
        id: entry.id.0.clone(),
        name: entry.name.clone(),
        previous_mode: mode("previous_mode", entry.previous_mode)?,
        project: project_of(draft, entry).map_err(|error| error.at(&place))?,
        release: release
            .map_err(|error| error.at(&place))?
            .unwrap_or_default(),
        fixed_start: time(entry.fixed_start, Edge::Start)?,
        previous_start: entry.previous_start,
        previous_finish: entry.previous_finish,
        previous_pauses: entry.previous_pauses.clone().unwrap_or_default(),
        abandoned: entry.abandoned.clone().unwrap_or_default(),
        deadline: time(entry.deadline, Edge::Finish)?,
        actuals: Actuals {
            start: time(entry.actual_start, Edge::Start)?,
            finish: time(entry.actual_finish, Edge::Finish)?,
            remaining: entry.remaining,
            mode: mode("actual_mode", entry.actual_mode)?,
        },
        place,
        ..Activity::default()
    };
    activity.set_modes(modes);
    draft.add_activity(activity)
}

fn project_of(draft: &Draft, entry: &schema::Activity) -> Result<usize, Diagnostic> {
    let names = draft.projects.iter().map(|known| known.name.as_str());
    match &entry.project {
        Some(Name(name)) => declared("project", name, names),
        None if draft.projects.len() <= 1 => Ok(0),
        None => Err(
            Diagnostic::error(format!("{} names no project", quoted(&entry.id.0)))
                .help(format!("the projects are: {}", listed(names))),
        ),
    }
}

/// The activity's `modes`, or the one that its `duration` and `demands` make.
fn modes_of(draft: &Draft, entry: &schema::Activity) -> Result<Vec<Mode<Decimal>>, Diagnostic> {
    let mode = |name: Option<&String>, duration, demands| {
        Ok(Mode {
            name: name.cloned(),
            duration,
            demands: demands_of(draft, entry, demands)?,
        })
    };
    let cause = match (&entry.modes, entry.duration) {
        (None, Some(duration)) => return Ok(vec![mode(None, duration, &entry.demands)?]),
        (None, None) => "has a missing key `duration`",
        (Some(modes), _) if modes.is_empty() => "has an empty list of `modes`",
        (Some(modes), None) if entry.demands.is_empty() => {
            limits::MODES_OF_ACTIVITY.check(modes.len())?;
            return modes
                .iter()
                .map(|m| mode(m.name.as_ref(), m.duration, &m.demands))
                .collect();
        }
        (Some(_), _) => "has `modes` beside a `duration` or `demands` of its own",
    };
    Err(
        Diagnostic::error(format!("{} {cause}", quoted(&entry.id.0)))
            .help("give either `duration` and `demands`, or `modes` that each have those"),
    )
}

/// Turns a mode's number from 1 into its position, if the activity has several modes.
fn stated_mode(
    entry: &schema::Activity,
    count: usize,
    key: &str,
    number: Option<Decimal>,
) -> Result<Option<usize>, Diagnostic> {
    let Some(number) = number else {
        return Ok(None);
    };
    match number
        .to_steps::<usize>(1)
        .filter(|number| (1..=count).contains(number))
    {
        Some(number) => Ok((count > 1).then_some(number - 1)),
        None => Err(Diagnostic::error(format!(
            "the `{key}` of {} is {number}, but its modes are 1 to {count}",
            quoted(&entry.id.0)
        ))),
    }
}

fn demands_of(
    draft: &Draft,
    entry: &schema::Activity,
    stated: &Demands,
) -> Result<Vec<Decimal>, Diagnostic> {
    let mut demands = vec![None; draft.resources.len()];
    for (name, units) in &stated.0 {
        if demands[resource(draft, name)?].replace(*units).is_some() {
            let (id, name) = (quoted(&entry.id.0), quoted(name));
            return Err(Diagnostic::error(format!(
                "{id} asks for resource {name} twice"
            )));
        }
    }
    Ok(demands.into_iter().map(Option::unwrap_or_default).collect())
}

fn add_links(
    draft: &mut Draft,
    to: usize,
    predecessors: &[Predecessor],
    positions: &HashMap<String, usize>,
) -> Result<(), Diagnostic> {
    let place = draft.activities[to].place.clone();
    for predecessor in predecessors {
        let (Name(id), kind, lag, max_lag) = match predecessor {
            Predecessor::Id(id) => (id, Default::default(), Decimal::ZERO, None),
            Predecessor::Link(link) => (&link.id, link.kind.0, link.lag, link.max_lag),
        };
        let &from = positions.get(id).ok_or_else(|| {
            let name = draft.activities[to].mention();
            Diagnostic::error(format!("{name} has an unknown predecessor {}", quoted(id)))
                .at(&place)
                .help("a predecessor is an id, or a table with `id`, `kind` and `lag`")
        })?;
        let link = Link {
            from,
            to,
            kind,
            lag,
        };
        draft.add_link(link, &place)?;
        if let Some(lag) = max_lag {
            draft.add_max_lag(Link { lag, ..link }, &place)?;
        }
    }
    Ok(())
}

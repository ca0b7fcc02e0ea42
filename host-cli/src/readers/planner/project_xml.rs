//! Microsoft Project XML, which Project, ProjectLibre and Primavera export.
//!
//! A task's id is its `UID`, which stays the same when rows are inserted.

use std::collections::{HashMap, HashSet};

use picoplan_core::LinkKind;

use super::file::{
    Assignment, Constraint, Dependency, Length, OwnCalendar, Placement, PlannerFile, Resource, Task,
};
use super::project_calendars::Calendars;
use super::xml::Element;
use crate::diagnostic::{Diagnostic, listed};
use crate::plan::{Calendar, Date, Edge, WorkingTime, days_between, limits};

pub fn read(root: Element<'_>, tasks: Element<'_>) -> Result<PlannerFile, Diagnostic> {
    let minutes = root
        .whole("MinutesPerDay")?
        .filter(|minutes| (1..=1_440).contains(minutes));
    let day = minutes.unwrap_or(480) as u32 * 60;
    let mut file = PlannerFile {
        title: root
            .text("Title")
            .or(root.text("Name"))
            .unwrap_or_default()
            .to_owned(),
        start: root.moment("StartDate")?.map(|start| start.date),
        status_date: root.moment("StatusDate")?,
        ..PlannerFile::default()
    };
    let elements = read_tasks(tasks, &mut file)?;
    let mut calendars = Calendars::new(root, day);
    let uid = root.text("CalendarUID").or(Some("1"));
    file.working_time = calendars.get(uid)?.unwrap_or(WorkingTime::uniform(day));
    calendars.begin_early = true;
    match calendars.get(uid)? {
        Some(other)
            if other != file.working_time
                && fit(&file, &other) > fit(&file, &file.working_time) =>
        {
            file.working_time = other;
            file.warnings.push(Diagnostic::note(
                "the calendar's exceptions are stored from the day before them, as the tasks' dates show",
            ));
        }
        _ => calendars.begin_early = false,
    }
    let mut known = HashMap::new();
    for (task, element) in file.tasks.iter_mut().zip(elements) {
        let uid = element.text("CalendarUID");
        task.own_calendar = match known.get(&uid) {
            Some(own) => *own,
            None => match calendars.get(uid)? {
                Some(own) if own.lengths() != file.working_time.lengths() => OwnCalendar::OtherWeek,
                Some(own) if own != file.working_time => OwnCalendar::OtherExceptions,
                _ => OwnCalendar::None,
            },
        };
        known.insert(uid, task.own_calendar);
    }
    read_resources(root, &mut calendars, &mut file)?;
    Ok(file)
}

/// Counts the durations and the links that the stored dates meet exactly in this working time.
fn fit(file: &PlannerFile, time: &WorkingTime) -> usize {
    let Some(start) = file.tasks.iter().filter_map(|task| task.start).min() else {
        return 0;
    };
    let calendar = Calendar::new(start.date, time.clone());
    let span = |task: &Task| {
        Some((
            calendar.seconds(task.start?, Edge::Start),
            calendar.seconds(task.finish?, Edge::Finish),
        ))
    };
    let spans: HashMap<_, _> = file
        .tasks
        .iter()
        .filter_map(|task| Some((&task.id, span(task)?)))
        .collect();
    let lasts = |task: &&Task| matches!((task.duration, span(task)), (Some(Length::Working(length)), Some((start, finish))) if finish - start == length);
    let is_tight = |link: &&Dependency| {
        spans
            .get(&link.from)
            .zip(spans.get(&link.to))
            .is_some_and(|(before, after)| before.1 == after.0)
    };
    file.tasks.iter().filter(lasts).count() + file.links.iter().filter(is_tight).count()
}

/// Reads the tasks and their links, and returns the element of each task.
fn read_tasks<'a>(
    list: Element<'a>,
    file: &mut PlannerFile,
) -> Result<Vec<Element<'a>>, Diagnostic> {
    let (mut elements, mut left_out) = (Vec::new(), HashSet::new());
    let (mut inactive, mut external) = (Vec::new(), Vec::new());
    for element in list.all("Task").filter(|task| task.child("Task").is_none()) {
        let is_blank = element.flag("IsNull") == Some(true)
            || ["Name", "Duration", "Start"]
                .iter()
                .all(|key| element.text(key).is_none());
        if is_blank || element.flag("Active") == Some(false) {
            left_out.extend(element.text("UID").map(str::to_owned));
            inactive.extend(element.text("Name").filter(|_| !is_blank));
            continue;
        }
        limits::ACTIVITIES
            .check(file.tasks.len() + 1)
            .map_err(|error| error.at(&element.place()))?;
        let task = task(element, file.start)?;
        let mut is_external = element.flag("IsSubproject") == Some(true)
            || element.flag("ExternalTask") == Some(true);
        for link in element.entries("PredecessorLink", "PredecessorUID") {
            let from = link.required("PredecessorUID")?;
            if link.flag("CrossProject") == Some(true) && from.starts_with('-') {
                is_external = true;
                continue;
            }
            file.links.push(dependency(link, from, &task.id)?);
        }
        external.extend(is_external.then(|| task.label()));
        let placement = if is_external {
            Placement::Loose
        } else {
            task.placement
        };
        file.tasks.push(Task { placement, ..task });
        elements.push(element);
    }
    file.links.retain(|link| !left_out.contains(&link.from));
    // The row for the whole project sums up nothing if the file has no outline levels.
    if let [first, second, ..] = &mut file.tasks[..]
        && first.id == "0"
        && first.level == second.level
        && elements[0].flag("Summary") == Some(true)
    {
        first.level = -1;
    }
    let external = Vec::from_iter(external.iter().map(String::as_str));
    for (names, remark) in [
        (inactive, "inactive tasks are left out, with their links"),
        (
            external,
            "tasks that belong to or wait for another file keep their stored dates, and that file is not read",
        ),
    ] {
        let warning = (!names.is_empty())
            .then(|| Diagnostic::warning(format!("{remark}: {}", listed(names))));
        file.warnings.extend(warning);
    }
    Ok(elements)
}

/// Reads a duration such as `PT7H30M0S` as seconds.
fn seconds(text: &str) -> Option<i64> {
    let (days, clock) = text
        .strip_prefix('P')?
        .split_once('T')
        .unwrap_or((&text[1..], ""));
    let mut total = 0.0;
    for (mut rest, units) in [
        (days, [('Y', 0.0), ('M', 0.0), ('D', 86_400.0)]),
        (clock, [('H', 3_600.0), ('M', 60.0), ('S', 1.0)]),
    ] {
        for (letter, size) in units {
            if let Some((number, after)) = rest.split_once(letter) {
                total += size
                    * number
                        .parse::<f64>()
                        .ok()
                        .filter(|&number| number == 0.0 || size > 0.0)?;
                rest = after;
            }
        }
        rest.is_empty().then_some(())?;
    }
    (0.0..1e11).contains(&total).then_some(total.round() as i64)
}

/// Whether a `DurationFormat` or a `LagFormat` is one of elapsed time. 32 marks an estimate.
fn is_elapsed(format: Option<i64>) -> bool {
    matches!(format.map(|format| format % 32), Some(4 | 6 | 8 | 10 | 12))
}

fn task(element: Element<'_>, first_day: Option<Date>) -> Result<Task, Diagnostic> {
    let length = |key| element.value(key, "a duration such as PT8H0M0S", seconds);
    let kind = element.value("ConstraintType", "a constraint from 0 to 7", |text| {
        text.parse::<u8>().ok().filter(|kind| *kind < 8)
    })?;
    let constraint = match kind {
        Some(2) => Some(Constraint::StartOn),
        Some(3) => Some(Constraint::FinishOn),
        Some(4) => Some(Constraint::StartNoEarlier),
        Some(5) => Some(Constraint::StartNoLater),
        Some(6) => Some(Constraint::FinishNoEarlier),
        Some(7) => Some(Constraint::FinishNoLater),
        _ => None,
    };
    // Some programs write a day long past, such as the first of 1970 or 2000, for no date. A real one is
    // not before both the project's start and the task's.
    let start = element.moment("Start")?;
    let earliest = first_day
        .into_iter()
        .chain(start.map(|start| start.date))
        .min();
    let real = |key| {
        element
            .moment(key)
            .map(|moment| moment.filter(|moment| Some(moment.date) >= earliest))
    };
    let (actual_start, actual_finish) = (real("ActualStart")?, real("ActualFinish")?);
    let percent_complete = match actual_finish {
        Some(_) => 100,
        None => element.hundredths("PercentComplete")?.unwrap_or(0) / 100,
    };
    let by_number = element
        .text("OutlineNumber")
        .map(|number| number.split('.').count() as i64);
    let is_elapsed = is_elapsed(element.whole("DurationFormat")?);
    Ok(Task {
        id: element
            .text("UID")
            .map_or(element.required("ID"), Ok)?
            .to_owned(),
        name: element.text("Name").map(str::to_owned),
        level: element.whole("OutlineLevel")?.or(by_number).unwrap_or(1),
        duration: (length("Duration")?.map(if is_elapsed {
            Length::Elapsed
        } else {
            Length::Working
        }))
        .or((element.flag("Milestone") == Some(true)).then_some(Length::Working(0))),
        start: actual_start.or(start),
        finish: actual_finish.or(element.moment("Finish")?),
        placement: match kind {
            _ if element.flag("Manual") == Some(true) => Placement::Manual,
            Some(1) => Placement::AsLateAsPossible,
            _ if element.whole("LevelingDelay")? > Some(0) => Placement::Levelled,
            _ => Placement::AsSoonAsPossible,
        },
        constraint: constraint.zip(element.moment("ConstraintDate")?),
        deadline: element
            .moment("Deadline")?
            .filter(|deadline| deadline.date.year() > 1_970),
        has_begun: actual_start.is_some() || percent_complete > 0,
        percent_complete,
        remaining: length("RemainingDuration")?.filter(|_| !is_elapsed),
        own_calendar: OwnCalendar::None,
        place: element.child("Name").unwrap_or(element).place(),
    })
}

fn dependency(link: Element<'_>, from: &str, to: &str) -> Result<Dependency, Diagnostic> {
    let kind = link.value("Type", "a kind of link from 0 to 3", |text| match text {
        "0" => Some(LinkKind::FinishToFinish),
        "1" => Some(LinkKind::FinishToStart),
        "2" => Some(LinkKind::StartToFinish),
        "3" => Some(LinkKind::StartToStart),
        _ => None,
    })?;
    // A lag is in tenths of a minute, unless it is a percentage.
    let (lag, format) = (
        link.whole("LinkLag")?.unwrap_or(0),
        link.whole("LagFormat")?,
    );
    let lag = match format.map(|format| format % 32) {
        Some(19 | 20) => Length::Percent(lag),
        _ if is_elapsed(format) && lag != 0 => Length::Elapsed(6 * lag),
        _ => Length::Working(6 * lag),
    };
    Ok(Dependency {
        from: from.to_owned(),
        to: to.to_owned(),
        kind: kind.unwrap_or_default(),
        lag,
        place: link.place(),
    })
}

fn read_resources(
    root: Element<'_>,
    calendars: &mut Calendars<'_>,
    file: &mut PlannerFile,
) -> Result<(), Diagnostic> {
    let tasks: HashSet<_> = file.tasks.iter().map(|task| &*task.id).collect();
    for assignment in root
        .children("Assignments")
        .flat_map(|list| list.entries("Assignment", "ResourceUID"))
    {
        let (task, resource) = (
            assignment.required("TaskUID")?,
            assignment.required("ResourceUID")?,
        );
        // A task that nobody does is assigned to a negative UID. Inactive tasks keep their assignments.
        if !resource.starts_with('-') && tasks.contains(task) {
            let load = assignment.hundredths("Units")?.unwrap_or(100);
            file.assignments.push(Assignment {
                task: task.to_owned(),
                resource: resource.to_owned(),
                load,
                place: assignment.place(),
            });
        }
    }
    let mut assigned: HashSet<_> = file
        .assignments
        .iter()
        .map(|a| a.resource.clone())
        .collect();
    for element in root
        .children("Resources")
        .flat_map(|list| list.entries("Resource", "UID"))
    {
        let id = element.required("UID")?;
        // The UID 0 stands for nobody too, unless it has a row of its own.
        if id == "0" && element.text("ID").is_none_or(|row| row == "0") {
            file.assignments
                .retain(|assignment| assignment.resource != id);
        } else if assigned.remove(id) {
            let own = calendars.get(element.text("CalendarUID"))?;
            file.resources
                .push(resource(element, own, &file.working_time)?);
        }
    }
    Ok(())
}

fn resource(
    element: Element<'_>,
    own: Option<WorkingTime>,
    plan: &WorkingTime,
) -> Result<Resource, Diagnostic> {
    let id = element.required("UID")?;
    let mut resource = Resource {
        id: id.to_owned(),
        name: element.text("Name").unwrap_or(id).to_owned(),
        capacity: element.hundredths("MaxUnits")?.unwrap_or(100),
        is_consumed: matches!(element.text("Type"), Some("0" | "2"))
            || element.flag("IsCostResource") == Some(true),
        has_other_week: own
            .as_ref()
            .is_some_and(|own| own.lengths() != plan.lengths()),
        absences: Vec::new(),
        place: element.child("Name").unwrap_or(element).place(),
    };
    let mut periods = Vec::new();
    for period in element.entries("AvailabilityPeriod", "AvailableUnits") {
        let (from, to) = (
            period.moment("AvailableFrom")?,
            period.moment("AvailableTo")?,
        );
        let units = period.hundredths("AvailableUnits")?.unwrap_or(0);
        periods.push((
            from.map_or(Date::MIN, |from| from.date),
            to.map_or(Date::MAX, |to| to.date),
            units,
        ));
    }
    periods.sort_unstable();
    // Before and between the periods that it is available in, there is none of it.
    let mut next = Date::MIN;
    for &(first, last, units) in &periods {
        resource.capacity = resource.capacity.max(units);
        resource.absences.extend(
            first
                .yesterday()
                .ok()
                .filter(|_| first > next)
                .map(|before| (next, before, 0)),
        );
        resource.absences.push((first, last, units));
        next = last.tomorrow().unwrap_or(last);
    }
    // Project writes the last day that it knows, in 2049 or 2149, for a period with no end.
    if !periods.is_empty() && next.year() < 2_049 {
        resource.absences.push((next, Date::MAX, 0));
    }
    let exceptions = own.iter().flat_map(|own| &own.exceptions);
    let days_off =
        exceptions.filter(|(date, hours)| hours.is_off() && !plan.hours_on(**date).is_off());
    let days_off: Vec<_> = days_off.map(|(date, _)| *date).collect();
    let runs = days_off.chunk_by(|a, b| days_between(*a, *b) == 1);
    resource
        .absences
        .extend(runs.map(|run| (run[0], run[run.len() - 1], 0)));
    Ok(resource)
}

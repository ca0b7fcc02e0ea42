//! GanttProject's `.gan`, which counts in whole working days.

use std::collections::{HashMap, HashSet};

use picoplan_core::LinkKind;

use super::file::{
    Assignment, Constraint, Dependency, Length, Placement, PlannerFile, Resource, Task,
};
use super::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::plan::{Date, Hours, WorkingTime, limits};

pub fn read(root: Element<'_>, tasks: Element<'_>) -> Result<PlannerFile, Diagnostic> {
    let mut file = PlannerFile {
        title: root.text("name").unwrap_or_default().to_owned(),
        working_time: root
            .child("calendars")
            .map(working_time)
            .transpose()?
            .unwrap_or_default(),
        ..PlannerFile::default()
    };
    let mut strongly_linked = HashSet::new();
    for element in tasks.all("task") {
        limits::ACTIVITIES
            .check(file.tasks.len() + 1)
            .map_err(|error| error.at(&element.place()))?;
        file.tasks.push(task(element)?);
        let from = element.required("id")?;
        // A task lists its successors.
        for depend in element.children("depend") {
            let kind = depend.value("type", "a kind of link from 1 to 4", |text| match text {
                "1" => Some(LinkKind::StartToStart),
                "2" => Some(LinkKind::FinishToStart),
                "3" => Some(LinkKind::FinishToFinish),
                "4" => Some(LinkKind::StartToFinish),
                _ => None,
            })?;
            let to = depend.required("id")?;
            strongly_linked.extend((depend.text("hardness") != Some("Rubber")).then_some(to));
            file.links.push(Dependency {
                from: from.to_owned(),
                to: to.to_owned(),
                kind: kind.unwrap_or_default(),
                lag: Length::Days(depend.whole("difference")?.unwrap_or(0)),
                place: depend.place(),
            });
        }
    }
    // A rubber link pushes its successor, but never pulls it back.
    for task in file
        .tasks
        .iter_mut()
        .filter(|task| !strongly_linked.contains(&*task.id))
    {
        task.placement = Placement::Loose;
    }
    read_resources(root, &mut file)?;
    Ok(file)
}

fn task(element: Element<'_>) -> Result<Task, Diagnostic> {
    let days = element.whole("duration")?;
    let days = if element.flag("meeting") == Some(true) {
        Some(0)
    } else {
        days
    };
    let earliest = match element.flag("thirdDate-constraint") {
        Some(true) => element.moment("thirdDate")?,
        _ => None,
    };
    let percent_complete = element.whole("complete")?.unwrap_or(0);
    Ok(Task {
        id: element.required("id")?.to_owned(),
        name: element.text("name").map(str::to_owned),
        level: element.depth("task") as i64,
        duration: days.map(Length::Days),
        start: element.moment("start")?,
        constraint: earliest.map(|date| (Constraint::StartNoEarlier, date)),
        has_begun: percent_complete > 0,
        percent_complete,
        place: element.place(),
        ..Task::default()
    })
}

fn working_time(calendars: Element<'_>) -> Result<WorkingTime, Diagnostic> {
    let mut time = WorkingTime::default();
    let usual = time.usual_hours();
    let only_shown = calendars
        .all("only-show-weekends")
        .any(|only| only.flag("value") == Some(true));
    if let Some(week) = calendars.all("default-week").next() {
        for (hours, day) in time
            .week
            .iter_mut()
            .zip(["mon", "tue", "wed", "thu", "fri", "sat", "sun"])
        {
            let is_off = week.flag(day) == Some(true) && !only_shown;
            *hours = if is_off {
                Hours::default()
            } else {
                usual.clone()
            };
        }
    }
    for entry in calendars.all("date") {
        let year = entry.whole("year")?;
        let (month, day) = (
            entry.whole("month")?.unwrap_or(0),
            entry.whole("date")?.unwrap_or(0),
        );
        // The year 2000 has every day that any year has.
        let date = format!("{:04}-{month:02}-{day:02}", year.unwrap_or(2_000)).parse::<Date>();
        let date =
            date.map_err(|_| Diagnostic::error("this day does not exist").at(&entry.place()))?;
        match (entry.text("type").unwrap_or("HOLIDAY"), year) {
            ("HOLIDAY", None) => _ = time.yearly.insert((date.month(), date.day())),
            ("HOLIDAY", Some(_)) => _ = time.exceptions.insert(date, Hours::default()),
            ("WORKING_DAY", Some(_)) => _ = time.exceptions.insert(date, usual.clone()),
            ("WORKING_DAY", None) => {
                let dates = (1_990..2_100)
                    .filter_map(|year| Date::new(year, date.month(), date.day()).ok());
                for date in dates {
                    time.exceptions.entry(date).or_insert(usual.clone());
                }
            }
            // A neutral day is only a label in the chart.
            _ => {}
        }
    }
    Ok(time)
}

fn read_resources(root: Element<'_>, file: &mut PlannerFile) -> Result<(), Diagnostic> {
    let mut absences: HashMap<_, Vec<_>> = HashMap::new();
    for vacation in root.all("vacation") {
        if let (Some(first), Some(end)) = (vacation.moment("start")?, vacation.moment("end")?) {
            // The stored end is the first day back at work.
            let last = end.date.yesterday().unwrap_or(end.date).max(first.date);
            absences
                .entry(vacation.required("resourceid")?)
                .or_default()
                .push((first.date, last, 0));
        }
    }
    for resource in root
        .children("resources")
        .flat_map(|list| list.children("resource"))
    {
        let id = resource.required("id")?;
        file.resources.push(Resource {
            id: id.to_owned(),
            name: resource.text("name").unwrap_or(id).to_owned(),
            capacity: 100,
            absences: absences.remove(id).unwrap_or_default(),
            place: resource.place(),
            ..Resource::default()
        });
    }
    for allocation in root.all("allocation") {
        file.assignments.push(Assignment {
            task: allocation.required("task-id")?.to_owned(),
            resource: allocation.required("resource-id")?.to_owned(),
            load: allocation
                .hundredths("load")?
                .map_or(100, |percent| percent / 100),
            place: allocation.place(),
        });
    }
    Ok(())
}

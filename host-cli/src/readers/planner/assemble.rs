//! From a planner's file to a draft.

use super::file::{Constraint, Length, Placement, PlannerFile, Task};
use super::resources;
use super::timing::{Misfit, Timing};
use crate::diagnostic::{Diagnostic, Source, quoted};
use crate::plan::{
    Activity, Calendar, Decimal, Draft, Edge, Link, Outage, Overrides, Stored, Unit, WorkingTime,
    parents_by_level,
};

/// A task's times in working seconds.
#[derive(Clone, Copy, Default)]
struct Times {
    duration: i64,
    start: Option<i64>,
    release: Option<i64>,
    fixed_start: Option<i64>,
    deadline: Option<i64>,
    remaining: Option<i64>,
}

pub fn draft(
    mut file: PlannerFile,
    source: &Source,
    flags: &Overrides,
) -> Result<Draft, Diagnostic> {
    let mut draft = rows(&mut file, source)?;
    let (positions, is_summary) = (draft.positions()?, draft.summary_flags()?);
    let tasks = file
        .tasks
        .iter()
        .zip(&is_summary)
        .filter(|(_, is_summary)| !**is_summary);
    let first_day = tasks
        .filter_map(|(task, _)| task.start)
        .min()
        .map(|start| start.date);
    let calendar = flags
        .calendar
        .calendar(file.working_time.clone(), first_day.or(file.start))?;
    let working_time = flags
        .calendar
        .applied_to(file.working_time.clone())
        .map_err(Diagnostic::error)?;
    let mut timing = Timing::new(calendar.as_ref(), &working_time);

    let mut staffing = resources::staffing(&file, &positions, &mut draft)?;
    let mut follows_dates = vec![flags.ignore_resources; is_summary.len()];
    staffing.retain(|_| !flags.ignore_resources);
    for other in staffing
        .iter()
        .filter(|staffing| staffing.resource.has_other_week)
    {
        timing.misfit(
            Misfit::ResourceWeek,
            other.resource.name.clone(),
            &other.resource.place,
        );
        other
            .loads
            .iter()
            .for_each(|&(row, _)| follows_dates[row] = true);
    }
    resources::add(&mut draft, &staffing, &is_summary, flags)?;
    let outages = calendar
        .as_ref()
        .map(|calendar| resources::outages(&staffing, calendar, &draft));
    let outages = outages.transpose()?.unwrap_or_default();

    let (mut times, mut missed) = (Vec::new(), Vec::new());
    for (row, task) in file.tasks.iter().enumerate() {
        let duration = match (is_summary[row], task.duration) {
            (true, Some(Length::Working(seconds))) => seconds,
            (true, _) => 0,
            (false, _) => timing.duration(task, follows_dates[row])?,
        };
        if calendar.is_none() && (task.constraint.is_some() || task.deadline.is_some()) {
            return Err(crate::plan::needs_start("a task's date").at(&task.place));
        }
        let mut own = task_times(task, duration, &timing, working_time.day.into());
        let finish = timing.at(task.finish, Edge::Finish);
        missed.extend(
            own.deadline
                .take_if(|deadline| Some(*deadline) < finish)
                .map(|_| task.label()),
        );
        draft.activities[row].dated_as = calendar
            .as_ref()
            .filter(|_| duration == 0)
            .and_then(|c| milestone_edge(task, c));
        times.push(own);
    }
    let mut links = Vec::new();
    for link in &file.links {
        let row = |id: &String| {
            let unknown = || {
                Diagnostic::error(format!("a link names an unknown task {}", quoted(id)))
                    .at(&link.place)
            };
            positions.get(id).copied().ok_or_else(unknown)
        };
        let (from, to) = (row(&link.from)?, row(&link.to)?);
        let lag = timing.lag(
            link,
            [&file.tasks[from], &file.tasks[to]],
            times[from].duration,
        );
        links.push((
            Link {
                from,
                to,
                kind: link.kind,
                lag,
            },
            &link.place,
        ));
    }
    let status = timing.at(file.status_date, Edge::Finish);
    timing.report(&mut draft, flags.approximate)?;
    draft.warn_of(
        &missed,
        "deadlines that the planner's own dates already miss are left out",
        "move them in the planner to have them kept",
    );

    let tasks = times.iter().zip(&is_summary).flat_map(|(t, &is_summary)| {
        let own = [Some(t.duration), t.start, t.remaining].map(|time| time.filter(|_| !is_summary));
        own.into_iter()
            .chain([t.release, t.fixed_start, t.deadline])
            .flatten()
    });
    let others = links
        .iter()
        .map(|(link, _)| link.lag)
        .chain(outages.iter().flat_map(|o| [o.from, o.until]));
    let unit = fitting_unit(
        &working_time,
        &Vec::from_iter(tasks.chain(others).chain(status)),
    );
    let count = |seconds: i64| in_unit(&working_time, seconds, unit).unwrap_or_default();
    (draft.time_unit, draft.calendar) = (Some(unit.name().to_owned()), calendar);
    for (
        Link {
            from,
            to,
            kind,
            lag,
        },
        place,
    ) in links
    {
        draft.add_link(
            Link {
                from,
                to,
                kind,
                lag: count(lag),
            },
            place,
        )?;
    }
    for Outage {
        resource,
        units,
        from,
        until,
        place,
    } in outages
    {
        let units = Decimal::from_steps(units, 100_u32);
        draft.outages.push(Outage {
            resource,
            units,
            from: count(from),
            until: count(until),
            place,
        });
    }
    let stored = fill(&mut draft, &file.tasks, &times, count, flags);
    draft.keep_stored(&stored, status.map(count), flags)?;
    draft.fold_outline()?;
    draft.warnings.push(Diagnostic::note(format!(
        "{} has {}",
        source.name(),
        draft.census()
    )));
    Ok(draft)
}

/// A draft with a bare activity for each task, summary rows included.
fn rows(file: &mut PlannerFile, source: &Source) -> Result<Draft, Diagnostic> {
    if file.tasks.is_empty() {
        return Err(Diagnostic::error(format!("{} has no tasks", source.name())));
    }
    let mut draft = Draft {
        title: file.title.clone(),
        warnings: std::mem::take(&mut file.warnings),
        ..Draft::default()
    };
    let levels: Vec<_> = file.tasks.iter().map(|task| task.level).collect();
    for (task, parent) in file.tasks.iter().zip(parents_by_level(&levels)) {
        let (id, name, place) = (task.id.clone(), task.name.clone(), task.place.clone());
        draft.add_activity(Activity {
            id,
            name,
            parent,
            place,
            ..Activity::default()
        })?;
    }
    Ok(draft)
}

fn task_times(task: &Task, duration: i64, timing: &Timing<'_>, day: i64) -> Times {
    let by_share = || {
        let left = duration * (100 - task.percent_complete.clamp(0, 100)) / 100;
        let step = if duration % day == 0 { day } else { 60 };
        ((left + step - 1) / step * step).min(duration)
    };
    let mut times = Times {
        duration,
        start: timing.at(task.start, Edge::Start),
        deadline: timing.at(task.deadline, Edge::Finish),
        remaining: task.has_begun.then(|| match task.remaining {
            Some(left) if task.percent_complete < 100 && left > 0 => left,
            _ => by_share(),
        }),
        ..Times::default()
    };
    // Once a task has begun, or was placed by hand, the planner no longer applies its constraint.
    let is_free = !task.has_begun && task.placement != Placement::Manual;
    let Some((kind, date)) = task.constraint.filter(|_| is_free) else {
        return times;
    };
    let start = match kind {
        Constraint::StartOn | Constraint::StartNoEarlier | Constraint::StartNoLater => {
            timing.at(Some(date), Edge::Start)
        }
        _ => timing
            .at(Some(date), Edge::Finish)
            .map(|finish| finish - duration),
    };
    match kind {
        Constraint::StartOn | Constraint::FinishOn => times.fixed_start = start,
        Constraint::StartNoEarlier | Constraint::FinishNoEarlier => {
            times.release = start.map(|start| start.max(0))
        }
        _ => {
            times.deadline = times
                .deadline
                .into_iter()
                .chain(start.map(|start| start + duration))
                .min()
        }
    }
    times
}

/// Whether the planner shows a milestone with the work after it or with the work before it.
fn milestone_edge(task: &Task, calendar: &Calendar) -> Option<Edge> {
    let stored = task.start?;
    let hours = calendar.working_time().hours_on(stored.date);
    let is_evening = stored.time.is_some_and(|time| {
        hours.worked_by(time) > 0 && !hours.shifts().iter().any(|shift| shift.0 == time)
    });
    Some(if is_evening {
        Edge::Finish
    } else {
        Edge::Start
    })
}

fn in_unit(working_time: &WorkingTime, seconds: i64, unit: Unit) -> Option<Decimal> {
    Decimal::from_steps(seconds, 1_u32).times_ratio(1, working_time.seconds(unit))
}

/// The largest unit in which no time, and no working day, has more than three decimal places.
fn fitting_unit(working_time: &WorkingTime, times: &[i64]) -> Unit {
    let days = working_time.lengths().map(i64::from);
    let fits = |&unit: &Unit| {
        let mut counts = times
            .iter()
            .chain(&days)
            .map(|&time| in_unit(working_time, time, unit));
        counts.all(|count| count.is_some_and(|count| count.places() <= 3))
    };
    [Unit::Days, Unit::Hours, Unit::Minutes]
        .into_iter()
        .find(fits)
        .unwrap_or(Unit::Seconds)
}

/// Gives the activities their times, and returns what the planner stored for each.
fn fill(
    draft: &mut Draft,
    tasks: &[Task],
    times: &[Times],
    count: impl Fn(i64) -> Decimal,
    flags: &Overrides,
) -> Vec<Stored> {
    let placed = |placement| {
        Vec::from_iter(
            tasks
                .iter()
                .filter(|task| task.placement == placement)
                .map(Task::label),
        )
    };
    draft.warn_of(
        &placed(Placement::AsLateAsPossible),
        "tasks that are to be as late as possible keep their stored date as their earliest start",
        "--free-starts plans them as soon as possible",
    );
    if !flags.ignore_resources {
        draft.warn_of(
            &placed(Placement::Levelled),
            "the planner's own levelling delays are dropped",
            "--keep-starts keeps them",
        );
    }
    let rows = draft.activities.iter_mut().zip(tasks).zip(times);
    let stored = rows.map(|((activity, task), times)| {
        activity.duration = count(times.duration);
        activity.release = count(times.release.unwrap_or(0));
        activity.fixed_start = times.fixed_start.map(&count);
        activity.deadline = times.deadline.map(&count);
        Stored {
            start: times.start.map(&count),
            is_held: match task.placement {
                Placement::AsSoonAsPossible => false,
                Placement::Levelled => flags.ignore_resources,
                _ => true,
            },
            is_pinned: task.placement == Placement::Manual
                || (times.fixed_start.is_some() && times.fixed_start == times.start),
            remaining: times.remaining.map(&count),
        }
    });
    stored.collect()
}

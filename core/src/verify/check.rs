//! Goes through the constraints of a problem one by one.

use super::{Violation, overloads};
use crate::model::{
    ActivityId, BudgetId, History, Link, LinkKind, Objective, Problem, Schedule, Time,
};

/// Checks one start for each activity, and works out the makespan and the objective.
///
/// The error is the first of the [`violations`].
///
/// A schedule with modes goes to [`verify_with_modes`].
pub fn verify<'a>(problem: &Problem<'_>, starts: &'a [Time]) -> Result<Schedule<'a>, Violation> {
    verify_with_modes(problem, starts, &[])
}

/// The same as [`verify`], with the number of each activity's mode. A problem without modes takes
/// none.
pub fn verify_with_modes<'a>(
    problem: &Problem<'_>,
    starts: &'a [Time],
    modes: &'a [u8],
) -> Result<Schedule<'a>, Violation> {
    let problem = &problem.with_modes(modes);
    let mut first = None;
    violations(problem, starts, |violation| {
        first.get_or_insert(violation);
    });
    first
        .map_or_else(|| measure(problem, starts), Err)
        .map(|schedule| Schedule { modes, ..schedule })
}

/// Calls `report` with each constraint that the starts break. Give a problem that has modes
/// [with those](Problem::with_modes) of the schedule.
pub fn violations(problem: &Problem<'_>, starts: &[Time], mut report: impl FnMut(Violation)) {
    let report: &mut dyn FnMut(Violation) = &mut report;
    if let Err(violation) = check_modes(problem).and_then(|()| measure(problem, starts)) {
        return report(violation);
    }
    check_budgets(problem, report);
    check_starts(problem, starts, report);
    check_links(problem, starts, report);
    overloads(problem, Some(starts), &mut |overload| {
        report(Violation::Resource {
            resource: overload.resource,
            time: overload.time,
            load: overload.load,
            available: overload.available,
        });
    });
}

fn measure<'a>(problem: &Problem<'_>, starts: &'a [Time]) -> Result<Schedule<'a>, Violation> {
    let (expected, found) = (problem.activities().len(), starts.len());
    if expected != found {
        return Err(Violation::WrongLength { expected, found });
    }
    let overflow = |index: usize| Violation::Overflow {
        activity: ActivityId::at(index),
        start: starts[index],
    };
    let (mut makespan, mut last) = (0, 0);
    for (index, start) in starts.iter().enumerate() {
        let finish = start.checked_add(problem.duration(ActivityId::at(index)));
        (makespan, last) = (makespan, last).max((finish.ok_or(overflow(index))?, index));
    }
    let objective = match problem.objective() {
        Objective::Makespan => makespan.into(),
        Objective::Weighted { makespan_weight } => {
            let mut sum = u64::from(makespan_weight) * u64::from(makespan);
            for (project, &weight) in problem.weights().iter().enumerate() {
                let finishes = (problem.activities().iter().enumerate())
                    .filter(|(_, activity)| activity.project().index() == project)
                    .map(|(index, _)| starts[index] + problem.duration(ActivityId::at(index)));
                let term = u64::from(weight) * u64::from(finishes.max().unwrap_or(0));
                sum = sum.checked_add(term).ok_or_else(|| overflow(last))?;
            }
            sum
        }
    };
    Ok(Schedule {
        starts,
        modes: &[],
        makespan,
        objective,
    })
}

fn check_modes(problem: &Problem<'_>) -> Result<(), Violation> {
    let (found, activities) = (problem.chosen.len(), problem.activities());
    if found != activities.len() && (found > 0 || problem.mode_count() > 0) {
        return Err(Violation::WrongModeCount {
            expected: activities.len(),
            found,
        });
    }
    for (index, &mode) in problem.chosen.iter().enumerate() {
        let (activity, modes) = (ActivityId::at(index), problem.modes(ActivityId::at(index)));
        let has_begun = !matches!(
            activities[index].history(),
            History::NotBegun | History::Abandoned { .. }
        );
        let is_allowed = match modes.get(usize::from(mode)) {
            Some(entry) if has_begun => entry.is_previous(),
            Some(entry) => entry.is_usable(),
            None => mode == 0,
        };
        if !is_allowed {
            return Err(Violation::Mode { activity, mode });
        }
    }
    Ok(())
}

fn check_budgets(problem: &Problem<'_>, report: &mut dyn FnMut(Violation)) {
    for (budget, &amount) in (0..).map(BudgetId::new).zip(problem.budgets()) {
        let chosen = (0..).map(ActivityId::new).zip(problem.chosen);
        let consumed = chosen
            .map(|(activity, &mode)| u64::from(problem.consumption(activity, mode, budget)))
            .sum();
        if consumed > u64::from(amount) {
            report(Violation::Budget {
                budget,
                consumed,
                amount,
            });
        }
    }
}

fn check_starts(problem: &Problem<'_>, starts: &[Time], report: &mut dyn FnMut(Violation)) {
    for (index, (entry, &start)) in problem.activities().iter().zip(starts).enumerate() {
        let (activity, release, now) = (ActivityId::at(index), entry.release(), problem.now());
        let history = entry.history();
        let finish = start + problem.duration(activity);
        if let Some(deadline) = entry.deadline().filter(|&deadline| finish > deadline)
            && history != History::Finished
        {
            report(Violation::Deadline {
                activity,
                finish,
                deadline,
            });
        }
        if start < release && !matches!(history, History::Running | History::Finished) {
            report(Violation::Release {
                activity,
                start,
                release,
            });
        }
        match entry.fixed_start() {
            Some(fixed) if start != fixed => report(Violation::FixedStart {
                activity,
                start,
                fixed,
            }),
            None if start < now => report(Violation::InThePast {
                activity,
                start,
                now,
            }),
            _ => {}
        }
    }
}

fn check_links(problem: &Problem<'_>, starts: &[Time], report: &mut dyn FnMut(Violation)) {
    for &link in problem
        .links()
        .iter()
        .filter(|link| !link.is_broken_by_history())
    {
        let too_early_by =
            distance(problem, starts, link).map(|ticks| i64::from(link.lag()) - ticks);
        if let Some(too_early_by @ 1..) = too_early_by {
            let start = starts[link.to().index()];
            let earliest = (i64::from(start) + too_early_by) as u64;
            report(Violation::Link {
                link,
                start,
                earliest,
            });
        }
    }
    for &link in problem.max_lags() {
        let too_far = distance(problem, starts, link).filter(|&ticks| ticks > link.lag().into());
        if let Some(distance) = too_far {
            report(Violation::MaxLag { link, distance });
        }
    }
}

/// The time between the two ends that a link ties, unless both have passed.
fn distance(problem: &Problem<'_>, starts: &[Time], link: Link) -> Option<i64> {
    // Each of these gives a time, and whether it has passed.
    let start = |id: ActivityId| match problem.activities()[id.index()].history() {
        History::Paused { started, .. } => (i64::from(started), true),
        History::Running | History::Finished => (starts[id.index()].into(), true),
        _ => (starts[id.index()].into(), false),
    };
    let finish = |id: ActivityId| {
        let activity = &problem.activities()[id.index()];
        let time = i64::from(starts[id.index()]) + i64::from(problem.duration(id));
        (time, activity.history() == History::Finished)
    };
    let (from, to) = (link.from(), link.to());
    let (before, after) = match link.kind() {
        LinkKind::FinishToStart => (finish(from), start(to)),
        LinkKind::StartToStart => (start(from), start(to)),
        LinkKind::FinishToFinish => (finish(from), finish(to)),
        LinkKind::StartToFinish => (start(from), finish(to)),
    };
    (!(before.1 && after.1)).then_some(after.0 - before.0)
}

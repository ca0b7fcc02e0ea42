//! Checks a schedule against the problem as it was stated.
//!
//! Nothing here uses the decoder's timelines, its packed arithmetic or its form of the links, so
//! a fault there cannot hide itself.

mod load;

pub(crate) use load::overloads;

use crate::{ActivityId, Link, LinkKind, Objective, Problem, ResourceId, Schedule, Time};

/// A constraint that a schedule breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Violation {
    /// There is not one start for each activity.
    #[error("{found} starts for {expected} activities")]
    WrongLength { expected: usize, found: usize },
    /// A finish does not fit a [`Time`], or takes the objective past 64 bits.
    #[error("activity {activity} starts at {start}, too late to count its finish")]
    Overflow { activity: ActivityId, start: Time },
    /// An activity starts before its release.
    #[error("activity {activity} starts at {start}, before its release at {release}")]
    Release {
        activity: ActivityId,
        start: Time,
        release: Time,
    },
    /// An activity without a fixed start starts before [`Problem::now`].
    #[error("activity {activity} starts at {start}, but it is {now} already")]
    InThePast {
        activity: ActivityId,
        start: Time,
        now: Time,
    },
    /// An activity is not at its fixed start.
    #[error("activity {activity} starts at {start}, but is fixed at {fixed}")]
    FixedStart {
        activity: ActivityId,
        start: Time,
        fixed: Time,
    },
    /// The successor of a link starts too early.
    #[error(
        "activity {} starts at {start}, but activity {} holds it until {earliest}",
        .link.to(), .link.from()
    )]
    Link {
        link: Link,
        start: Time,
        earliest: u64,
    },
    /// A resource is overloaded for a stretch that begins at `time`.
    #[error("at {time}, activities use {load} of resource {resource}, which has {available}")]
    Resource {
        resource: ResourceId,
        time: Time,
        load: u64,
        available: u32,
    },
}

/// Checks one start for each activity, and works out the makespan and the objective.
///
/// The error is the first of the [`violations`].
pub fn verify<'a>(problem: &Problem<'_>, starts: &'a [Time]) -> Result<Schedule<'a>, Violation> {
    let mut first = None;
    violations(problem, starts, |violation| {
        first.get_or_insert(violation);
    });
    first.map_or_else(|| measure(problem, starts), Err)
}

/// Calls `report` with each constraint that the starts break.
pub fn violations(problem: &Problem<'_>, starts: &[Time], mut report: impl FnMut(Violation)) {
    let report: &mut dyn FnMut(Violation) = &mut report;
    if let Err(violation) = measure(problem, starts) {
        return report(violation);
    }
    check_starts(problem, starts, report);
    check_links(problem, starts, report);
    overloads(problem, &|index| Some(starts[index]), &mut |overload| {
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
    for (index, activity) in problem.activities().iter().enumerate() {
        let finish = starts[index].checked_add(activity.duration());
        (makespan, last) = (makespan, last).max((finish.ok_or(overflow(index))?, index));
    }
    let objective = match problem.objective() {
        Objective::Makespan => makespan.into(),
        Objective::Weighted { makespan_weight } => {
            let mut sum = u64::from(makespan_weight) * u64::from(makespan);
            for (project, &weight) in problem.weights().iter().enumerate() {
                let finishes = (problem.activities().iter().zip(starts))
                    .filter(|(activity, _)| activity.project().index() == project)
                    .map(|(activity, start)| start + activity.duration());
                let term = u64::from(weight) * u64::from(finishes.max().unwrap_or(0));
                sum = sum.checked_add(term).ok_or_else(|| overflow(last))?;
            }
            sum
        }
    };
    Ok(Schedule {
        starts,
        makespan,
        objective,
    })
}

fn check_starts(problem: &Problem<'_>, starts: &[Time], report: &mut dyn FnMut(Violation)) {
    for (index, (entry, &start)) in problem.activities().iter().zip(starts).enumerate() {
        let (activity, release, now) = (ActivityId::at(index), entry.release(), problem.now());
        if start < release {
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
    let start = |id: ActivityId| i64::from(starts[id.index()]);
    let finish =
        |id: ActivityId| start(id) + i64::from(problem.activities()[id.index()].duration());
    for &link in problem.links() {
        let (from, to) = (link.from(), link.to());
        let (before, after) = match link.kind() {
            LinkKind::FinishToStart => (finish(from), start(to)),
            LinkKind::StartToStart => (start(from), start(to)),
            LinkKind::FinishToFinish => (finish(from), finish(to)),
            LinkKind::StartToFinish => (start(from), finish(to)),
        };
        let too_early_by = before + i64::from(link.lag()) - after;
        if too_early_by > 0 {
            report(Violation::Link {
                link,
                start: starts[to.index()],
                earliest: (start(to) + too_early_by) as u64,
            });
        }
    }
}

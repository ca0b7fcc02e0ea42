//! A problem on the wire: one statement for each call of the builder.

use serde::{Deserialize, Serialize};

use super::frame::{Fields, FrameError, FrameWriter};
use crate::{
    Activity, ActivityId, BuildError, Builder, LinkKind, Objective, Problem, ProjectId, ResourceId,
    Time,
};

/// New variants go at the end. An older device refuses them, so it never drops a constraint.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Statement {
    Resource {
        capacity: u32,
    },
    Project {
        weight: u32,
    },
    /// One demand follows for each resource so far.
    Activity {
        duration: Time,
    },
    Assign {
        activity: u16,
        project: u16,
    },
    Release {
        activity: u16,
        time: Time,
    },
    Fix {
        activity: u16,
        start: Time,
    },
    Previous {
        activity: u16,
        start: Time,
    },
    Link {
        from: u16,
        to: u16,
        ends: Ends,
        lag: i32,
    },
    Outage {
        resource: u16,
        units: u32,
        from: Time,
        until: Time,
    },
    Now {
        time: Time,
    },
    Weighted {
        makespan_weight: u32,
    },
}

/// [`LinkKind`] on the wire.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Ends {
    FinishToStart,
    StartToStart,
    FinishToFinish,
    StartToFinish,
}

impl From<LinkKind> for Ends {
    fn from(kind: LinkKind) -> Self {
        match kind {
            LinkKind::FinishToStart => Self::FinishToStart,
            LinkKind::StartToStart => Self::StartToStart,
            LinkKind::FinishToFinish => Self::FinishToFinish,
            LinkKind::StartToFinish => Self::StartToFinish,
        }
    }
}

impl From<Ends> for LinkKind {
    fn from(ends: Ends) -> Self {
        match ends {
            Ends::FinishToStart => Self::FinishToStart,
            Ends::StartToStart => Self::StartToStart,
            Ends::FinishToFinish => Self::FinishToFinish,
            Ends::StartToFinish => Self::StartToFinish,
        }
    }
}

/// Writes the statements that build the same problem again.
pub(super) fn describe(
    problem: &Problem<'_>,
    writer: &mut FrameWriter<'_>,
) -> Result<(), FrameError> {
    for capacity in problem.capacities() {
        writer.put(&Statement::Resource { capacity })?;
    }
    for &weight in problem.weights() {
        writer.put(&Statement::Project { weight })?;
    }
    for (index, activity) in (0..).zip(problem.activities()) {
        let duration = activity.duration();
        writer.put(&Statement::Activity { duration })?;
        for resource in (0..problem.capacities().len()).map(ResourceId::at) {
            writer.put(&problem.demand(ActivityId::new(index), resource))?;
        }
        for statement in particulars(index, activity).iter().flatten() {
            writer.put(statement)?;
        }
    }
    for link in problem.links() {
        writer.put(&Statement::Link {
            from: link.from().into(),
            to: link.to().into(),
            ends: link.kind().into(),
            lag: link.lag(),
        })?;
    }
    for outage in problem.outages() {
        writer.put(&Statement::Outage {
            resource: outage.resource.into(),
            units: outage.units,
            from: outage.from,
            until: outage.until,
        })?;
    }
    if let time @ 1.. = problem.now() {
        writer.put(&Statement::Now { time })?;
    }
    match problem.objective() {
        Objective::Makespan => Ok(()),
        Objective::Weighted { makespan_weight } => {
            writer.put(&Statement::Weighted { makespan_weight })
        }
    }
}

/// What sets an activity apart from one that was merely added.
fn particulars(activity: u16, entry: &Activity) -> [Option<Statement>; 4] {
    let (project, time) = (entry.project().into(), entry.release());
    [
        (project > 0).then_some(Statement::Assign { activity, project }),
        (time > 0).then_some(Statement::Release { activity, time }),
        (entry.fixed_start()).map(|start| Statement::Fix { activity, start }),
        (entry.previous_start()).map(|start| Statement::Previous { activity, start }),
    ]
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(super) enum DefineError {
    #[error(transparent)]
    Unreadable(#[from] FrameError),
    #[error(transparent)]
    Invalid(#[from] BuildError),
}

/// Gives the statements to the builder, which checks them as it does any caller's.
pub(super) fn define(mut builder: Builder<'_>, mut fields: Fields<'_>) -> Result<(), DefineError> {
    let (id, mut resources) = (ActivityId::new, 0);
    while !fields.is_empty() {
        match fields.take()? {
            Statement::Resource { capacity } => resources = builder.resource(capacity)?.index() + 1,
            Statement::Project { weight } => _ = builder.project(weight)?,
            Statement::Activity { duration } => {
                let activity = builder.activity(duration)?;
                for resource in (0..resources).map(ResourceId::at) {
                    builder.demand(activity, resource, fields.take()?)?;
                }
            }
            Statement::Assign { activity, project } => {
                builder.assign(id(activity), ProjectId::new(project))?;
            }
            Statement::Release { activity, time } => builder.release(id(activity), time)?,
            Statement::Fix { activity, start } => builder.fix(id(activity), start)?,
            // Work that has begun comes as `Fix`, so nothing here is to be frozen.
            Statement::Previous { activity, start } => {
                builder.replan(0, [(id(activity), start)])?
            }
            Statement::Link {
                from,
                to,
                ends,
                lag,
            } => builder.link(id(from), id(to), ends.into(), lag)?,
            Statement::Outage {
                resource,
                units,
                from,
                until,
            } => builder.outage(ResourceId::new(resource), units, from, until)?,
            Statement::Now { time } => builder.replan(time, [])?,
            Statement::Weighted { makespan_weight } => {
                builder.objective(Objective::Weighted { makespan_weight });
            }
        }
    }
    Ok(builder.finish()?)
}

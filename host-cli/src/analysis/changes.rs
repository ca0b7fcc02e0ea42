//! What a re-plan has changed.

use picoplan_core::{History, Time};

use super::causes::Tracer;
use super::{Cause, Load};
use crate::plan::{Course, Decimal, Plan, Span, Standing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeKind {
    /// It has another start or another mode than in the earlier schedule.
    Moved { from: Time, cause: Cause },
    /// It works for another length of time than in the earlier schedule.
    Resized { from: Decimal },
    /// It stands still for this time.
    Paused { pause: Span, cause: Cause },
    /// The attempt that began at `started` is given up now.
    Abandoned { started: Time, cause: Cause },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub activity: usize,
    pub kind: ChangeKind,
}

/// Lists the interruptions, then the moves and then the new durations, each in the plan's order.
pub(super) fn find(
    plan: &Plan,
    standings: &[Standing],
    courses: &[Course],
    loads: &[Load],
) -> Vec<Change> {
    if plan.now == 0 && plan.activities.iter().all(|a| a.previous_start.is_none()) {
        return Vec::new();
    }
    let mut tracer = Tracer::new(plan, standings, courses, loads);
    let (mut interrupted, mut moved, mut resized) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (activity, course)) in plan.activities.iter().zip(courses).enumerate() {
        let has_new_mode = activity.replaced_mode().is_some();
        let change = |kind| Change {
            activity: index,
            kind,
        };
        match (
            standings[index].history,
            course.pauses.get(standings[index].pauses.len()),
        ) {
            (History::Abandoned { started }, _) => {
                let cause = tracer.cause_of_interruption(index);
                interrupted.push(change(ChangeKind::Abandoned { started, cause }));
            }
            (_, Some(&pause)) => {
                let cause = tracer.cause_of_interruption(index);
                interrupted.push(change(ChangeKind::Paused { pause, cause }));
            }
            _ => {}
        }
        if let Some(from) = activity
            .previous_start
            .filter(|&from| from != course.start || has_new_mode)
        {
            moved.push(change(ChangeKind::Moved {
                from,
                cause: tracer.cause_of_move(index),
            }));
        }
        let from = activity
            .previous_work(plan)
            .filter(|&from| from != plan.time(course.work()) && !has_new_mode);
        resized.extend(from.map(|from| change(ChangeKind::Resized { from })));
    }
    [interrupted, moved, resized].concat()
}

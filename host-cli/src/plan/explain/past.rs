//! Constraints that the past has broken. They are no errors, but a planner wants to know.

use picoplan_core::{Constraint, History, Problem};

use super::NAMED;
use crate::diagnostic::Diagnostic;
use crate::plan::{Link, Plan, Standing, ties_finishes};

impl Plan {
    /// Warns of each link, maximal lag and deadline that no longer binds because what has happened
    /// breaks it.
    pub fn broken_by_history(&self, problem: &Problem<'_>) -> Vec<Diagnostic> {
        let standings = self.standings(problem);
        let links = problem
            .links()
            .iter()
            .filter(|link| link.is_broken_by_history());
        let max_lags = problem.max_lags().iter().filter(|link| {
            let (from, to, kind, lag) = (
                link.from().index(),
                link.to().index(),
                link.kind(),
                link.lag(),
            );
            past_distance(
                &standings,
                Link {
                    from,
                    to,
                    kind,
                    lag,
                },
            )
            .is_some_and(|ticks| ticks > lag.into())
        });
        let deadlines = problem.topological_order().filter(|id| {
            let activity = &problem.activities()[id.index()];
            let finish = activity
                .fixed_start()
                .map(|start| start + activity.duration());
            activity.history() == History::Finished
                && activity.deadline().is_some_and(|due| finish > Some(due))
        });
        let mut broken = (links.copied().map(Constraint::Link))
            .chain(max_lags.copied().map(Constraint::MaxLag))
            .chain(deadlines.map(Constraint::Deadline));
        let warn = |constraint| {
            let entry = self.describe_constraint(constraint);
            let noun = entry.kind.replace("max_lag", "maximal lag");
            let message = format!(
                "what has happened breaks a {noun}, which no longer binds: {}",
                entry.text
            );
            Diagnostic::warning(message).at(&entry.place)
        };
        let mut warnings: Vec<_> = broken.by_ref().take(NAMED).map(warn).collect();
        if let more @ 1.. = broken.count() {
            warnings.push(Diagnostic::warning(format!(
                "what has happened breaks {more} more"
            )));
        }
        warnings
    }
}

/// The time between the two ends that a link ties, if both have passed.
fn past_distance(standings: &[Standing], link: Link) -> Option<i64> {
    let time = |standing: &Standing, at_finish: bool| {
        let course = standing.course(standing.fixed_start.unwrap_or(standing.release));
        let time = if at_finish {
            course.finish
        } else {
            course.start
        };
        standing.has_passed(at_finish).then_some(i64::from(time))
    };
    let (from_finish, to_finish) = ties_finishes(link.kind);
    Some(time(&standings[link.to], to_finish)? - time(&standings[link.from], from_finish)?)
}

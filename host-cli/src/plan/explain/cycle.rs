//! A cycle of links whose length is positive, spelled out.

use picoplan_core::ActivityId;

use super::NAMED;
use crate::diagnostic::Diagnostic;
use crate::plan::{Link, Plan, ties_finishes};

/// The most activities of a cycle that the message lists.
const SPELLED: usize = 40;

impl Plan {
    pub(super) fn explain_cycle(&self, member: ActivityId) -> Diagnostic {
        let Some(cycle) = self.positive_cycle() else {
            return self.about(member, "is on a cycle of links".to_owned());
        };
        let mention = |&position: &usize| self.activities[position].mention();
        let mut steps: Vec<_> = cycle.iter().take(SPELLED).map(mention).collect();
        if cycle.len() > SPELLED {
            steps.push(format!("{} more", cycle.len() - SPELLED));
        }
        steps.push(mention(&cycle[0]));
        let error = Diagnostic::error(format!("the links form a cycle: {}", steps.join(" -> ")))
            .help("each of these waits for the one before it: remove one of the links, or shorten its lag");
        (cycle.iter().take(NAMED)).fold(error, |error, &at| error.at(&self.activities[at].place))
    }

    /// The least time from the start of a link's predecessor to the start of its successor.
    fn distance(&self, link: &Link) -> i64 {
        let offset = |position: usize, at_finish: bool| {
            let activity = &self.activities[position];
            i64::from(at_finish)
                * i64::from(activity.actuals.remaining.unwrap_or(activity.duration))
        };
        let (from_finish, to_finish) = ties_finishes(link.kind);
        offset(link.from, from_finish) + i64::from(link.lag) - offset(link.to, to_finish)
    }

    /// Finds a cycle of positive length by the method of Bellman and Ford. It begins with whichever
    /// of its activities comes first in the file.
    fn positive_cycle(&self) -> Option<Vec<usize>> {
        let count = self.activities.len();
        let (mut starts, mut parents) = (vec![0_i64; count], vec![None; count]);
        let is_open = |link: &&Link| self.activities[link.to].actuals.start.is_none();
        let member = loop {
            let mut raised = None;
            for link in self.links.iter().filter(is_open) {
                let earliest = starts[link.from].saturating_add(self.distance(link));
                if earliest > starts[link.to] {
                    (starts[link.to], parents[link.to]) = (earliest, Some(link.from));
                    raised = Some(link.to);
                }
            }
            // A walk along the parents that is longer than any path has run into a cycle.
            if let Some(member) = (0..count).try_fold(raised?, |at, _| parents[at]) {
                break member;
            }
        };
        let step = |&at: &usize| parents[at].filter(|&before| before != member);
        let mut cycle: Vec<_> = std::iter::successors(Some(member), step).collect();
        cycle.reverse();
        let first = (0..cycle.len()).min_by_key(|&at| cycle[at]);
        cycle.rotate_left(first.unwrap_or(0));
        Some(cycle)
    }
}

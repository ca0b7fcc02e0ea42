//! A cycle of links, spelled out.

use std::collections::VecDeque;

use super::NAMED;
use crate::diagnostic::Diagnostic;
use crate::plan::Plan;

/// The most activities of a cycle that the message lists.
const SPELLED: usize = 40;

impl Plan {
    pub(super) fn explain_cycle(&self, member: usize) -> Diagnostic {
        let cycle = self.shortest_cycle(member);
        let mention = |&position: &usize| self.activities[position].mention();
        let mut steps: Vec<_> = cycle.iter().take(SPELLED).map(mention).collect();
        if cycle.len() > SPELLED {
            steps.push(format!("{} more", cycle.len() - SPELLED));
        }
        steps.push(mention(&cycle[0]));
        let error = Diagnostic::error(format!("the links form a cycle: {}", steps.join(" -> ")))
            .help("each of these waits for the one before it: remove one of the links");
        (cycle.iter().take(NAMED)).fold(error, |error, &at| error.at(&self.activities[at].place))
    }

    /// Finds the shortest cycle through `member`. It begins with whichever of its activities comes
    /// first in the file.
    fn shortest_cycle(&self, member: usize) -> Vec<usize> {
        let mut predecessors = vec![Vec::new(); self.activities.len()];
        for link in &self.links {
            predecessors[link.to].push(link.from);
        }
        // A breadth-first search backward from `member` records, for each activity, the next step
        // on a shortest path to `member`.
        let mut next = vec![None; self.activities.len()];
        let mut queue = VecDeque::from([member]);
        while let Some(activity) = queue.pop_front() {
            for &before in &predecessors[activity] {
                if next[before].is_none() {
                    next[before] = Some(activity);
                    queue.push_back(before);
                }
            }
        }
        let step = |&at: &usize| next[at].filter(|&after| after != member);
        let mut cycle: Vec<_> = std::iter::successors(Some(member), step).collect();
        let first = (0..cycle.len()).min_by_key(|&at| cycle[at]);
        cycle.rotate_left(first.unwrap_or(0));
        cycle
    }
}

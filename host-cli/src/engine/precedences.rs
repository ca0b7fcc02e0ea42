//! The core's reading of a plan's links, kept so that an analysis need not work it out again.

use picoplan_core::{History, Problem};

use crate::plan::{Link, Standing, ties_finishes};

/// A link of any kind, reduced to the least distance between two starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    pub from: usize,
    pub to: usize,
    /// The successor starts at least this long after the predecessor starts.
    pub distance: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub earliest: i64,
    pub latest: i64,
}

/// The precedences of a problem. It owns its data, so it outlives the solver that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Precedences {
    /// The links that bind, with each maximal lag as a link in the other direction. They may form
    /// cycles.
    pub links: Vec<Precedence>,
    /// For each activity, the starts that its release, its deadline and the links with the start of
    /// paused work allow.
    pub windows: Vec<Window>,
    /// Every activity once, each one after its predecessors but for those that close a cycle.
    pub topological_order: Vec<usize>,
}

impl Precedences {
    pub fn of(problem: &Problem<'_>, standings: &[Standing]) -> Self {
        let windows = problem
            .activities()
            .iter()
            .zip(standings)
            .map(|(activity, standing)| {
                let deadline = activity
                    .deadline()
                    .filter(|_| standing.history != History::Finished);
                Window {
                    earliest: standing.release.into(),
                    latest: deadline.map_or(i64::MAX, |time| {
                        i64::from(time) - i64::from(standing.duration)
                    }),
                }
            });
        let mut precedences = Self {
            links: Vec::new(),
            windows: windows.collect(),
            topological_order: problem.topological_order().map(|id| id.index()).collect(),
        };
        let by_position = |link: &picoplan_core::Link| Link {
            from: link.from().index(),
            to: link.to().index(),
            kind: link.kind(),
            lag: link.lag(),
        };
        let binding = problem
            .links()
            .iter()
            .filter(|link| !link.is_broken_by_history());
        let max_lags = problem
            .max_lags()
            .iter()
            .map(|link| by_position(link).reversed());
        for link in binding.map(by_position).chain(max_lags) {
            precedences.add(link, standings);
        }
        precedences
    }

    fn add(
        &mut self,
        Link {
            from,
            to,
            kind,
            lag,
        }: Link,
        standings: &[Standing],
    ) {
        let (from_finish, to_finish) = ties_finishes(kind);
        if standings[from].has_passed(from_finish) && standings[to].has_passed(to_finish) {
            return;
        }
        // Each end is a time after the activity's start in the schedule, or else after time 0.
        let end = |standing: &Standing, at_finish: bool| match (standing.history, at_finish) {
            (_, true) => (true, i64::from(standing.duration)),
            (History::Paused { started, .. }, false) => (false, started.into()),
            (_, false) => (true, 0),
        };
        let ((from_moves, before), (to_moves, after)) = (
            end(&standings[from], from_finish),
            end(&standings[to], to_finish),
        );
        let distance = before + i64::from(lag) - after;
        if !from_moves {
            self.windows[to].earliest = self.windows[to].earliest.max(distance);
        } else if !to_moves {
            self.windows[from].latest = self.windows[from].latest.min(-distance);
        } else if from != to {
            self.links.push(Precedence { from, to, distance });
        }
    }
}

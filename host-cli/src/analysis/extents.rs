//! When each row of an outline runs, in working time and as dates.

use picoplan_core::Time;

use crate::plan::{Course, Edge, Moment, Node, Plan};

/// The time from a row's start to its finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub start: Time,
    pub finish: Time,
    /// How the start and the finish are dated.
    pub edges: [Edge; 2],
}

/// The extents of a schedule's rows.
#[derive(Clone, Debug)]
pub struct Extents {
    activities: Vec<Extent>,
    summaries: Vec<Option<Extent>>,
    /// Whether some activity starts or finishes within a day, so that all dates show their time.
    has_times: bool,
}

impl Extent {
    /// A time that is dated as a start is the morning after the same time as a finish.
    fn union(self, other: Self) -> Self {
        let ends = |extent: Self, at: usize| {
            (
                [extent.start, extent.finish][at],
                extent.edges[at] == Edge::Start,
            )
        };
        let ((start, opens), (finish, closes)) = (
            ends(self, 0).min(ends(other, 0)),
            ends(self, 1).max(ends(other, 1)),
        );
        Self {
            start,
            finish,
            edges: [opens, closes]
                .map(|is_start| if is_start { Edge::Start } else { Edge::Finish }),
        }
    }
}

impl Extents {
    pub fn new(plan: &Plan, courses: &[Course]) -> Self {
        let activities = plan.activities[..plan.shown()].iter().zip(courses);
        let activities = activities.map(|(activity, &Course { start, finish, .. })| Extent {
            start,
            finish,
            edges: activity.edges(start, finish),
        });
        let activities: Vec<_> = activities.collect();
        let summaries = plan.members().into_iter().map(|members| {
            members
                .iter()
                .map(|&at| activities[at])
                .reduce(Extent::union)
        });
        let has_times = activities
            .iter()
            .any(|e| plan.is_within_day(e.start) || plan.is_within_day(e.finish));
        Self {
            summaries: summaries.collect(),
            activities,
            has_times,
        }
    }

    pub fn of(&self, node: Node) -> Extent {
        let extent = match node {
            Node::Activity(at) => self.activities.get(at).copied(),
            Node::Summary(at) => self.summaries[at],
        };
        extent.unwrap_or(Extent {
            start: 0,
            finish: 0,
            edges: [Edge::Start; 2],
        })
    }

    /// The extent of all activities that pass `test`.
    pub fn of_all(&self, test: impl Fn(usize) -> bool) -> Option<Extent> {
        let chosen = self
            .activities
            .iter()
            .enumerate()
            .filter(|(at, _)| test(*at));
        chosen.map(|(_, extent)| *extent).reduce(Extent::union)
    }

    /// The dates of an extent's start and finish, if the plan has a calendar.
    pub fn dates(&self, plan: &Plan, extent: Extent) -> [Option<Moment>; 2] {
        [
            (extent.start, extent.edges[0]),
            (extent.finish, extent.edges[1]),
        ]
        .map(|(time, edge)| {
            let moment = plan.moment(time, edge)?;
            Some(if self.has_times {
                moment
            } else {
                moment.date.into()
            })
        })
    }
}

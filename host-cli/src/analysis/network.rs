//! Links of every kind, reduced to least distances between starts.

use picoplan_core::{LinkKind, Time};

use crate::plan::{Link, Plan};

/// The activity at the far end of a link.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbour {
    pub activity: usize,
    /// The successor starts at least this long after the predecessor starts.
    pub distance: i64,
}

#[derive(Debug)]
pub(super) struct Network {
    pub predecessors: Vec<Vec<Neighbour>>,
    pub successors: Vec<Vec<Neighbour>>,
}

impl Network {
    pub fn new(plan: &Plan) -> Self {
        let mut predecessors = vec![Vec::new(); plan.activities.len()];
        let mut successors = predecessors.clone();
        for link in &plan.links {
            let distance = distance(plan, link);
            let neighbour = |activity| Neighbour { activity, distance };
            predecessors[link.to].push(neighbour(link.from));
            successors[link.from].push(neighbour(link.to));
        }
        Self {
            predecessors,
            successors,
        }
    }

    pub fn topological_order(&self) -> Vec<usize> {
        let mut waiting: Vec<_> = self.predecessors.iter().map(Vec::len).collect();
        let mut order: Vec<_> = (0..waiting.len()).filter(|&a| waiting[a] == 0).collect();
        let mut done = 0;
        while let Some(&activity) = order.get(done) {
            done += 1;
            for successor in &self.successors[activity] {
                waiting[successor.activity] -= 1;
                if waiting[successor.activity] == 0 {
                    order.push(successor.activity);
                }
            }
        }
        order
    }
}

impl Neighbour {
    /// The earliest start that this predecessor allows.
    pub fn earliest(&self, starts: &[Time]) -> Time {
        saturate(i64::from(starts[self.activity]) + self.distance)
    }

    /// The latest start that this successor allows.
    pub fn latest(&self, starts: &[Time]) -> Time {
        saturate(i64::from(starts[self.activity]) - self.distance)
    }
}

fn saturate(time: i64) -> Time {
    Time::try_from(time.max(0)).unwrap_or(Time::MAX)
}

fn distance(plan: &Plan, link: &Link) -> i64 {
    use LinkKind::{FinishToFinish, FinishToStart, StartToFinish};
    let duration = |activity: usize| i64::from(plan.activities[activity].duration);
    let mut distance = i64::from(link.lag);
    if matches!(link.kind, FinishToStart | FinishToFinish) {
        distance += duration(link.from);
    }
    if matches!(link.kind, StartToFinish | FinishToFinish) {
        distance -= duration(link.to);
    }
    distance
}

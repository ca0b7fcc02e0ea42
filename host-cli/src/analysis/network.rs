//! The predecessors and the successors of each activity.

use picoplan_core::Time;

use crate::engine::Precedences;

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
    pub fn new(precedences: &Precedences) -> Self {
        let mut predecessors = vec![Vec::new(); precedences.topological_order.len()];
        let mut successors = predecessors.clone();
        for link in &precedences.links {
            let distance = link.distance;
            let neighbour = |activity| Neighbour { activity, distance };
            predecessors[link.to].push(neighbour(link.from));
            successors[link.from].push(neighbour(link.to));
        }
        Self {
            predecessors,
            successors,
        }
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

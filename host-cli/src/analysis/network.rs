//! The predecessors and the successors of each activity.

use picoplan_core::Time;

use crate::engine::Precedences;
use crate::plan::Standing;

/// The activity at the far end of a link.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbour {
    pub activity: usize,
    /// The successor starts at least this long after the predecessor starts.
    pub distance: i64,
    /// Whether the link runs against the topological order, as one on each cycle does.
    pub is_backward: bool,
}

#[derive(Debug)]
pub(super) struct Network<'a> {
    pub standings: &'a [Standing],
    /// The earliest and the latest start of each activity, whatever the others do.
    pub windows: Vec<(Time, Time)>,
    pub predecessors: Vec<Vec<Neighbour>>,
    pub successors: Vec<Vec<Neighbour>>,
}

impl<'a> Network<'a> {
    pub fn new(precedences: &Precedences, standings: &'a [Standing]) -> Self {
        let mut predecessors = vec![Vec::new(); precedences.topological_order.len()];
        let mut successors = predecessors.clone();
        let mut ranks = vec![0; predecessors.len()];
        for (rank, &activity) in precedences.topological_order.iter().enumerate() {
            ranks[activity] = rank;
        }
        for link in &precedences.links {
            let (distance, is_backward) = (link.distance, ranks[link.from] > ranks[link.to]);
            let neighbour = |activity| Neighbour {
                activity,
                distance,
                is_backward,
            };
            predecessors[link.to].push(neighbour(link.from));
            successors[link.from].push(neighbour(link.to));
        }
        let windows = precedences.windows.iter();
        Self {
            standings,
            windows: windows
                .map(|window| (saturate(window.earliest), saturate(window.latest)))
                .collect(),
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

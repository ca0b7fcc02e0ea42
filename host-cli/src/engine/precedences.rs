//! The core's reading of a plan's links, kept so that an analysis need not work it out again.

use picoplan_core::Problem;

/// A link of any kind, reduced to the least distance between two starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    pub from: usize,
    pub to: usize,
    /// The successor starts at least this long after the predecessor starts.
    pub distance: i64,
}

/// The precedences of a problem. It owns its data, so it outlives the solver that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Precedences {
    pub links: Vec<Precedence>,
    /// Every activity once, each one after all of its predecessors.
    pub topological_order: Vec<usize>,
}

impl Precedences {
    pub fn of(problem: &Problem<'_>) -> Self {
        let links = problem.links().iter().map(|link| Precedence {
            from: link.from().index(),
            to: link.to().index(),
            distance: problem.distance(link),
        });
        Self {
            links: links.collect(),
            topological_order: problem.topological_order().map(|id| id.index()).collect(),
        }
    }
}

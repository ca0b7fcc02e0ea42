//! A problem while it can still be changed.

use heapless::VecView;

use super::{Activity, Facts, Lane, Link, Outage, Problem, Word};

/// The tables of a problem, borrowed from a size class. Their capacities are not in the type.
#[derive(Debug)]
pub(crate) struct Draft<'a> {
    pub facts: &'a mut Facts,
    pub activities: &'a mut VecView<Activity>,
    pub links: &'a mut VecView<Link>,
    pub lanes: &'a mut VecView<Lane>,
    pub words: &'a mut VecView<Word>,
    pub weights: &'a mut VecView<u32>,
    pub outages: &'a mut VecView<Outage>,
    pub demands: &'a mut [u32],
    pub order: &'a mut [u16],
    pub reachability: &'a mut [u32],
}

impl Draft<'_> {
    pub fn clear(&mut self) {
        *self.facts = Facts::EMPTY;
        self.activities.clear();
        self.links.clear();
        self.lanes.clear();
        self.words.clear();
        self.weights.clear();
        self.outages.clear();
    }

    pub fn problem(&self) -> Problem<'_> {
        Problem {
            facts: self.facts,
            activities: self.activities,
            links: self.links,
            lanes: self.lanes,
            words: self.words,
            weights: self.weights,
            outages: self.outages,
            demands: self.demands,
            order: &self.order[..self.activities.len()],
            reachability: self.reachability,
        }
    }
}

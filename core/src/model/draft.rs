//! A problem while it can still be changed.

use core::ops::Range;

use heapless::VecView;

use super::{Activity, Facts, Lane, Link, Mode, Outage, Problem, Word};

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
    pub modes: &'a mut VecView<Mode>,
    pub first_modes: &'a mut [u16],
    pub budgets: &'a mut VecView<u32>,
    pub consumption: &'a mut [u32],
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
        self.modes.clear();
        self.budgets.clear();
    }

    /// Where an activity's modes lie among all modes, or would lie if it had any.
    #[inline(never)]
    pub fn mode_span(&self, activity: usize) -> Range<usize> {
        let first = (self.modes).partition_point(|mode| usize::from(mode.activity) < activity);
        let own = self.modes[first..]
            .iter()
            .take_while(|mode| usize::from(mode.activity) == activity);
        first..first + own.count()
    }

    /// Lends the table of the topological order as working memory, beside the rest of the problem.
    pub fn lend_order<T>(&mut self, work: impl FnOnce(&Problem<'_>, &mut [u16]) -> T) -> T {
        let order = core::mem::take(&mut self.order);
        let result = work(&self.problem(), &mut order[..self.activities.len()]);
        self.order = order;
        result
    }

    #[inline(never)]
    pub fn problem(&self) -> Problem<'_> {
        Problem {
            facts: self.facts,
            activities: self.activities,
            links: self.links,
            lanes: self.lanes,
            words: self.words,
            weights: self.weights,
            outages: self.outages,
            modes: self.modes,
            first_modes: if self.modes.is_empty() {
                &[]
            } else {
                &self.first_modes[..=self.activities.len()]
            },
            budgets: self.budgets,
            consumption: self.consumption,
            budget_room: self.budgets.capacity(),
            chosen: &[],
            demands: self.demands,
            order: self.order.get(..self.activities.len()).unwrap_or_default(),
            reachability: self.reachability,
        }
    }
}

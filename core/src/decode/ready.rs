//! The earliest start that an activity's links allow in a pass through a [`Network`].

use crate::decode::network::{LAGGED, Network, Node, half};
use crate::model::{Direction, Problem, Time};
use crate::target::SMALL_CORE;

/// The lists of those that go before each activity, in one direction of time.
pub(super) struct Lists<'a> {
    pub problem: &'a Problem<'a>,
    pub network: &'a Network<'a>,
    pub direction: Direction,
}

impl Network<'_> {
    /// The earliest start from `own` on that an activity's links allow, given the finishes of the others.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn ready(
        &self,
        problem: &Problem<'_>,
        direction: Direction,
        activity: usize,
        own: Time,
        finishes: &[Time],
    ) -> Time {
        Lists {
            problem,
            network: self,
            direction,
        }
        .ready_after(own, &half(self.nodes, direction)[activity], finishes)
    }

    /// The movable activities that links put before this one.
    #[inline(always)]
    pub fn before(
        &self,
        direction: Direction,
        activity: usize,
    ) -> impl Iterator<Item = usize> + '_ {
        half(self.nodes, direction)[activity]
            .listed(self.before)
            .iter()
            .map(|&entry| usize::from(entry & !LAGGED))
    }

    /// An activity's duration in the mode that is set.
    #[inline(always)]
    pub fn duration(&self, activity: usize) -> Time {
        self.nodes[activity].duration
    }
}

impl Lists<'_> {
    /// The earliest start that a node's links allow.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn ready(&self, node: &Node, finishes: &[Time]) -> Time {
        self.ready_after(
            self.network.earliest[usize::from(node.activity)],
            node,
            finishes,
        )
    }

    /// The same, if the node may not start before `own` in any case.
    #[inline(always)]
    pub fn ready_after(&self, own: Time, node: &Node, finishes: &[Time]) -> Time {
        let finish = |other: u16| finishes[usize::from(other)];
        let [first, second, third] = node.before;
        // A processor that does not guess at branches is better off with less work.
        if SMALL_CORE && node.links == 1 {
            own.max(finish(first))
        } else if SMALL_CORE && node.links == 2 {
            own.max(finish(first)).max(finish(second))
        } else if (1..=3).contains(&node.links) {
            own.max(finish(first))
                .max(finish(second))
                .max(finish(third))
        } else if node.links >= LAGGED {
            self.latest_with_gaps(node, finishes).max(own)
        } else {
            self.latest(node, finishes).max(own)
        }
    }

    /// The last finish among those that go before a node.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn latest(&self, node: &Node, finishes: &[Time]) -> Time {
        let mut latest = 0;
        for &other in node.listed(self.network.before) {
            latest = latest.max(finishes[usize::from(other)]);
        }
        latest
    }

    /// The same, with the gap of each link added.
    #[inline(never)]
    fn latest_with_gaps(&self, node: &Node, finishes: &[Time]) -> Time {
        let (nodes, mut latest) = (half(self.network.nodes, self.direction), 0);
        for &entry in node.listed(self.network.before) {
            let other = usize::from(entry & !LAGGED);
            let (other, finish) = (&nodes[other], finishes[other]);
            if entry & LAGGED == 0 {
                latest = latest.max(finish.into());
                continue;
            }
            latest = latest.max(i64::from(finish) + self.gap(other, node));
        }
        latest.min(self.problem.facts.horizon.into()) as Time
    }

    /// The least time from the finish of a node to the start of one that it goes before.
    #[inline(always)]
    pub fn gap(&self, earlier: &Node, later: &Node) -> i64 {
        let (from, to) = match self.direction {
            Direction::Forward => (earlier, later),
            Direction::Backward => (later, earlier),
        };
        let links = self.problem.successors(from.activity.into());
        let first = links.partition_point(|link| u16::from(link.to()) < to.activity);
        let mut gap = i64::MIN;
        for link in links[first..]
            .iter()
            .take_while(|link| u16::from(link.to()) == to.activity)
        {
            gap = gap.max(link.gap(from.duration, to.duration));
        }
        gap
    }
}

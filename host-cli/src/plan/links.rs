//! What the links and the maximal lags of a plan amount to together.

use std::collections::{HashMap, HashSet};

use picoplan_core::LinkKind;

use super::{Link, Node, Plan};

/// A link as files state it, with its least distance and perhaps its most.
#[derive(Clone, Copy, Debug)]
pub struct LinkRange {
    pub link: Link<i32, Node>,
    pub max_lag: Option<i32>,
}

/// Whether a kind of link ties the finish of its predecessor, and whether that of its successor.
pub fn ties_finishes(kind: LinkKind) -> (bool, bool) {
    use LinkKind::{FinishToFinish, FinishToStart, StartToFinish};
    (
        matches!(kind, FinishToStart | FinishToFinish),
        matches!(kind, FinishToFinish | StartToFinish),
    )
}

impl Link {
    /// The link that says the same as this one does as a maximal lag.
    pub fn reversed(&self) -> Self {
        let kind = match self.kind {
            LinkKind::FinishToStart => LinkKind::StartToFinish,
            LinkKind::StartToFinish => LinkKind::FinishToStart,
            same => same,
        };
        Self {
            from: self.to,
            to: self.from,
            kind,
            lag: -self.lag,
        }
    }

    pub(super) fn ends(&self) -> (usize, usize, LinkKind) {
        (self.from, self.to, self.kind)
    }
}

/// Sorts links and drops repeats, so that the same plan gives the same result from every format.
pub(super) fn normalise(links: &mut Vec<Link>) {
    links.sort_unstable_by_key(|link| (link.ends(), link.lag));
    links.dedup();
}

impl Plan {
    /// Whether the plan has deadlines, maximal lags or cycles, with which a schedule can be hard to
    /// find at all.
    pub fn has_time_windows(&self) -> bool {
        let has_deadlines = self.activities.iter().any(|a| a.deadline.is_some());
        has_deadlines || !self.max_lags.is_empty() || self.has_cycle()
    }

    /// The core could tell too, but the answer is needed to choose the core's size class.
    fn has_cycle(&self) -> bool {
        self.link_order().len() < self.activities.len()
    }

    /// The activities, each after its predecessors. Those in or after a cycle are left out.
    pub(super) fn link_order(&self) -> Vec<usize> {
        let mut order = Vec::new();
        let successors = self.links_by(|link| link.from);
        let mut waiting = vec![0_usize; self.activities.len()];
        self.links.iter().for_each(|link| waiting[link.to] += 1);
        let mut free: Vec<_> = (0..waiting.len()).filter(|&at| waiting[at] == 0).collect();
        while let Some(activity) = free.pop() {
            order.push(activity);
            for link in &successors[activity] {
                waiting[link.to] -= 1;
                free.extend((waiting[link.to] == 0).then_some(link.to));
            }
        }
        order
    }

    /// Files state a maximal lag as a part of a link. This turns each one that has no link beside
    /// it into the link back that says the same.
    pub fn pair_max_lags(&mut self) {
        let linked: HashSet<_> = self.links.iter().map(Link::ends).collect();
        let lone = self
            .max_lags
            .extract_if(.., |lag| !linked.contains(&lag.ends()));
        self.links.extend(lone.map(|lag| lag.reversed()));
        normalise(&mut self.links);
    }

    /// The links as the file states them, between activities and summary rows.
    pub fn row_links(&self) -> impl Iterator<Item = Link<i32, Node>> {
        let links = self.stated_links.as_ref().unwrap_or(&self.links).iter();
        links
            .map(|link| link.with_ends(Node::Activity))
            .chain(self.summary_links.iter().copied())
    }

    /// The links into each row that has any, with their maximal lags. See [`Plan::pair_max_lags`].
    pub fn incoming_ranges(&self) -> HashMap<Node, Vec<LinkRange>> {
        let mut max_lags: HashMap<_, Vec<_>> = HashMap::new();
        for max_lag in &self.max_lags {
            max_lags
                .entry((
                    Node::Activity(max_lag.from),
                    Node::Activity(max_lag.to),
                    max_lag.kind,
                ))
                .or_default()
                .push(Some(max_lag.lag));
        }
        let mut groups: HashMap<_, Vec<_>> = HashMap::new();
        for link in self.row_links() {
            let limits = max_lags
                .remove(&(link.from, link.to, link.kind))
                .unwrap_or(vec![None]);
            groups.entry(link.to).or_default().extend(
                limits
                    .into_iter()
                    .map(|max_lag| LinkRange { link, max_lag }),
            );
        }
        groups
    }
}

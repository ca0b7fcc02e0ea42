//! Least distances between times, and the order of activities that cannot overlap.
//!
//! An *edge* says that one view is at least another plus a weight. A link gives two: one pushes
//! lower bounds forward, and its twin pushes upper bounds back. A *pair* is two activities that cannot
//! overlap, with a variable that is true if the first goes first. A *chain* is an edge from one
//! activity's finish to another's start that holds only while part of a schedule is kept.

use bytemuck::{Pod, Zeroable};

use super::domains::{Conflict, Domains, ROOT, Reason};
use super::literal::{Literal, Value, View, is_lower, lower, upper, variable_of};
use crate::pool::layout;

/// Ends a list of chains.
const END: u16 = u16::MAX;

/// A pair, as one of its two activities sees it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Rival {
    activity: u16,
    /// The view of the pair's variable that rises if this activity goes before its rival.
    goes_first: u16,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Chain {
    target: u16,
    next: u16,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    chains: u32,
    /// How many of the pairs are in use.
    pub pairs: u32,
    /// Not zero if the edges that always hold may form a cycle.
    pub is_cyclic: u32,
}

layout! {
    pub(super) struct Graph(activities, times, edges, pairs, chains) {
        /// The edges from view `v` are those from `first_edge[v]` up to `first_edge[v + 1]`.
        first_edge: [u32; 2 * times + 1],
        targets: [u16; 2 * edges],
        weights: [Value; 2 * edges],
        /// For how long each activity holds resources. It is zero for one that needs none.
        pub lengths: [Value; activities],
        pub pairs: [[u16; 2]; pairs],
        first_rival: [u32; if pairs > 0 { activities + 1 } else { 0 }],
        rivals: [Rival; 2 * pairs],
        first_chain: [u16; if chains > 0 { 2 * activities } else { 0 }],
        chains: [Chain; 2 * chains],
    } with {
        pub state: State,
    }
}

/// Says that variable `to` is at least variable `from` plus `weight`.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub weight: Value,
}

impl Graph<'_> {
    /// The number of the first variable that is not a time.
    #[inline(always)]
    pub fn times(&self) -> usize {
        self.first_edge.len() / 2
    }

    /// Lays out the edges that `each` visits.
    pub fn set_edges(&mut self, each: impl Fn(&mut dyn FnMut(Edge))) {
        self.first_edge.fill(0);
        each(&mut |edge| {
            self.first_edge[lower(edge.from)] += 1;
            self.first_edge[upper(edge.to)] += 1;
        });
        accumulate(self.first_edge);
        each(&mut |Edge { from, to, weight }| {
            for (source, target) in [(lower(from), lower(to)), (upper(to), upper(from))] {
                self.first_edge[source] -= 1;
                let place = self.first_edge[source] as usize;
                (self.targets[place], self.weights[place]) = (target as u16, weight);
            }
        });
        self.drop_chains();
    }

    /// Lists the rivals of each activity, once the first `count` pairs are filled in.
    pub fn index_pairs(&mut self, count: usize) {
        self.state.pairs = count as u32;
        self.first_rival.fill(0);
        for &activity in self.pairs[..count].as_flattened() {
            self.first_rival[usize::from(activity)] += 1;
        }
        accumulate(self.first_rival);
        for (variable, &[first, second]) in (self.times()..).zip(&self.pairs[..count]) {
            for (own, activity, view) in [
                (first, second, lower(variable)),
                (second, first, upper(variable)),
            ] {
                self.first_rival[usize::from(own)] -= 1;
                self.rivals[self.first_rival[usize::from(own)] as usize] = Rival {
                    activity,
                    goes_first: view as u16,
                };
            }
        }
    }

    pub fn drop_chains(&mut self) {
        self.first_chain.fill(END);
        self.state.chains = 0;
    }

    /// Lets `to` start only when `from` has finished, if there is room to note that.
    pub fn add_chain(&mut self, from: usize, to: usize) {
        if self.state.chains as usize == self.chains.len()
            || self.chained(lower(from)).any(|known| known == lower(to))
        {
            return;
        }
        for (source, target) in [(lower(from), lower(to)), (upper(to), upper(from))] {
            let next = core::mem::replace(&mut self.first_chain[source], self.state.chains as u16);
            self.chains[self.state.chains as usize] = Chain {
                target: target as u16,
                next,
            };
            self.state.chains += 1;
        }
    }

    #[inline(always)]
    pub fn chained(&self, view: View) -> impl Iterator<Item = View> + '_ {
        let at = |place: u16| self.chains.get(usize::from(place));
        let first = self.first_chain.get(view).and_then(|&place| at(place));
        core::iter::successors(first, move |chain| at(chain.next)).map(|chain| chain.target.into())
    }

    /// The variables that edges lead to from a view.
    pub fn neighbours(&self, view: View) -> impl ExactSizeIterator<Item = usize> + '_ {
        let edges = self.first_edge[view] as usize..self.first_edge[view + 1] as usize;
        self.targets[edges]
            .iter()
            .map(|&target| variable_of(target.into()))
    }

    /// Passes on the rise of a view.
    #[inline]
    pub fn propagate(&self, domains: &mut Domains<'_>, view: View) -> Result<(), Conflict> {
        let variable = variable_of(view);
        if let Some(pair) = variable.checked_sub(self.times()) {
            let Some((before, after)) = self.order_of(pair, is_lower(view)) else {
                return Ok(());
            };
            let length = self.lengths[before];
            self.push(
                domains,
                Literal::at_least(after, domains.min(before) + length),
                Reason::Order(pair),
            )?;
            return self.push(
                domains,
                Literal::at_most(before, domains.max(after) - length),
                Reason::Order(pair),
            );
        }
        let bound = domains.bounds[view];
        let edges = self.first_edge[view] as usize..self.first_edge[view + 1] as usize;
        domains.state.work += 4 + edges.len() as u32;
        for (&target, &weight) in self.targets[edges.clone()].iter().zip(&self.weights[edges]) {
            self.push(
                domains,
                Literal::new(target.into(), bound + weight),
                Reason::Edge(view),
            )?;
        }
        if self.state.chains > 0 {
            for target in self.chained(view) {
                let length = self.lengths[variable_of(if is_lower(view) { view } else { target })];
                domains.state.work += 2;
                self.push(
                    domains,
                    Literal::new(target, bound + length),
                    Reason::Edge(view),
                )?;
            }
        }
        match self.first_rival.get(variable..variable + 2) {
            Some(&[first, end]) => {
                self.propagate_rivals(domains, view, &self.rivals[first as usize..end as usize])
            }
            _ => Ok(()),
        }
    }

    /// Passes on that an activity has become longer. Only its pairs can depend on that.
    pub fn propagate_length(&self, domains: &mut Domains<'_>, activity: usize) {
        let Some(&[first, end]) = self.first_rival.get(activity..activity + 2) else {
            return;
        };
        domains.enqueue(lower(activity));
        let rivals = self.rivals[first as usize..end as usize].iter();
        rivals.for_each(|rival| domains.enqueue(upper(rival.activity.into())));
    }

    /// An upper bound is a lower bound in mirrored time, where each pair is in the other order.
    #[inline(always)]
    fn propagate_rivals(
        &self,
        domains: &mut Domains<'_>,
        view: View,
        rivals: &[Rival],
    ) -> Result<(), Conflict> {
        let (bound, side, own_length) = (
            domains.bounds[view],
            view & 1,
            self.lengths[variable_of(view)],
        );
        domains.state.work += rivals.len() as u32;
        for rival in rivals {
            let (other, ahead) = (
                usize::from(rival.activity),
                usize::from(rival.goes_first) ^ side,
            );
            let length = if side == 0 {
                own_length
            } else {
                self.lengths[other]
            };
            let pushed = Literal::new(lower(other) + side, bound + length);
            if domains.holds(pushed) {
                continue;
            }
            let is_ahead = Literal::new(ahead, is_lower(ahead).into());
            let pair = variable_of(ahead) - self.times();
            if domains.holds(is_ahead) {
                self.push(domains, pushed, Reason::Order(pair))?;
            } else if domains.holds(pushed.negated()) {
                domains.imply(is_ahead.negated(), Reason::Overlap(pair))?;
            }
        }
        Ok(())
    }

    /// The activities of a pair in the order that a value of its variable gives them.
    #[inline(always)]
    pub fn order_of(&self, pair: usize, truth: bool) -> Option<(usize, usize)> {
        let [first, second] = self.pairs.get(pair)?.map(usize::from);
        Some(if truth {
            (first, second)
        } else {
            (second, first)
        })
    }

    /// The view from which an edge has raised `view`, and the literal that put that edge in force.
    #[inline(always)]
    pub fn source_of(&self, view: View, reason: Reason) -> Option<(View, Option<Literal>)> {
        match reason {
            Reason::Edge(source) => Some((source, None)),
            Reason::Order(pair) => {
                let [first, second] = self.pairs[pair].map(usize::from);
                let other = first + second - variable_of(view);
                let order =
                    Literal::boolean(self.times() + pair, (other == first) == is_lower(view));
                Some((lower(other) + (view & 1), Some(order)))
            }
            _ => None,
        }
    }

    /// Raises a bound along an edge. Round a cycle of positive length, bounds would creep up until they
    /// cross, so one that keeps rising is checked for that.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn push(
        &self,
        domains: &mut Domains<'_>,
        literal: Literal,
        reason: Reason,
    ) -> Result<(), Conflict> {
        if domains.holds(literal) {
            return Ok(());
        }
        let before = domains.latest(literal.view);
        let keeps_rising =
            before > domains.decision() && domains.trail[before].previous() > domains.decision();
        domains.state.work += 4;
        domains.imply(literal, reason)?;
        // The root of a neighbourhood keeps orders from a feasible schedule, which form no such cycle.
        let has_pairs =
            self.state.pairs > 0 && (domains.decision() != ROOT || !domains.has_assumptions());
        match keeps_rising && (self.state.is_cyclic != 0 || has_pairs) {
            true => self.check_cycle(domains, literal.view, before),
            false => Ok(()),
        }
    }

    /// Follows the edges that last raised each bound back from a view, as far as the place `since`.
    #[inline(never)]
    fn check_cycle(
        &self,
        domains: &mut Domains<'_>,
        view: View,
        since: usize,
    ) -> Result<(), Conflict> {
        let mut at = view;
        for _ in 0..self.times() {
            let place = domains.latest(at);
            let reason = (place > since).then(|| domains.trail[place].reason());
            let Some((source, _)) = reason.and_then(|reason| self.source_of(at, reason)) else {
                break;
            };
            domains.state.work += 2;
            if source == view {
                return Err(Conflict::Cycle(view));
            }
            at = source;
        }
        Ok(())
    }
}

/// Turns counts into the places at which their runs end.
fn accumulate(counts: &mut [u32]) {
    let mut sum = 0;
    for count in counts {
        sum += *count;
        *count = sum;
    }
}

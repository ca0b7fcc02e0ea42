//! The serial scheme on a [`Network`](crate::decode::Network), with or without a look at the next few activities.
//!
//! The plain serial scheme lets an activity that must wait block one just behind it that could
//! start now. With a lookahead, the next three activities compete: the lowest start plus handicap
//! goes first, and ties go by the order.

use core::ops::Range;

use crate::decode::network::{Node, half};
use crate::decode::ready::{Lists, UNPLACED};
use crate::decode::timeline::Timeline;
use crate::decode::{Lookahead, Reached};
use crate::model::Time;

/// An activity in the lookahead.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    node: &'a Node,
    /// It cannot start before this. Loads only grow, so a start that was found once is where the
    /// next search begins.
    earliest: Time,
}

/// One pass through a network.
pub(super) struct Walk<'a> {
    nodes: &'a [Node],
    lists: &'a Lists<'a>,
    earliest: &'a [Time],
    finishes: &'a mut [Time],
    /// The least makespan that the pass can still reach.
    makespan: Time,
    placed: usize,
    cutoff: Time,
}

impl<'a> Walk<'a> {
    #[inline(always)]
    pub fn new(lists: &'a Lists<'a>, finishes: &'a mut [Time], cutoff: Time) -> Self {
        Self {
            nodes: half(lists.network.nodes, lists.direction),
            lists,
            earliest: lists.network.earliest,
            finishes,
            makespan: lists.problem.facts.critical_path,
            placed: 0,
            cutoff,
        }
    }

    #[inline(always)]
    pub fn run(
        mut self,
        timeline: &mut impl Timeline,
        order: &mut [u16],
        lookahead: &Lookahead,
    ) -> Reached {
        let Range { start, end } = lookahead.positions;
        if end >= start + 3 {
            self = self.enter_serial(timeline, &order[..start]);
            if self.makespan <= self.cutoff {
                let contested = &mut order[start..end];
                self = timeline.enter(
                    #[inline(always)]
                    |timeline| self.contest(timeline, contested, lookahead.handicaps),
                );
            }
        }
        if self.makespan <= self.cutoff {
            let rest = &order[self.placed..];
            self = self.enter_serial(timeline, rest);
        }
        Reached {
            placed: self.placed,
            makespan: self.makespan,
            ..Reached::default()
        }
    }

    /// Both calls share one copy of the loop this way.
    #[inline(always)]
    fn enter_serial(self, timeline: &mut impl Timeline, order: &[u16]) -> Self {
        timeline.enter(
            #[inline(always)]
            |timeline| self.serial(timeline, order),
        )
    }

    /// The walk goes in and out by value, so that it stays in registers.
    #[inline(always)]
    fn serial(mut self, timeline: &mut impl Timeline, order: &[u16]) -> Self {
        let mut rest = order.iter();
        for &activity in &mut rest {
            let Candidate { node, earliest } = self.candidate(activity);
            let start = timeline.place(node.need(), earliest);
            if self.record(node, start) {
                break;
            }
        }
        self.placed += order.len() - rest.len();
        self
    }

    /// Places all but the last two, which are left to go as they stand.
    #[inline(always)]
    fn contest(
        mut self,
        timeline: &mut impl Timeline,
        order: &mut [u16],
        handicaps: [Time; 2],
    ) -> Self {
        for &activity in &*order {
            self.finishes[usize::from(activity)] = UNPLACED;
        }
        let (mut first, mut second) = (self.candidate(order[0]), self.candidate(order[1]));
        let rounds = order.len() - 2;
        for position in 0..rounds {
            let mut third = self.candidate(order[position + 2]);
            let mut score = UNPLACED;
            self.compete(timeline, &mut first, 0, &mut score);
            let second_leads = self.compete(timeline, &mut second, handicaps[0], &mut score);
            let third_leads = self.compete(timeline, &mut third, handicaps[1], &mut score);
            let winner = if third_leads {
                third
            } else if second_leads {
                core::mem::replace(&mut second, third)
            } else {
                core::mem::replace(&mut first, core::mem::replace(&mut second, third))
            };
            timeline.book(winner.node.need(), winner.earliest);
            order[position] = winner.node.activity;
            if self.record(winner.node, winner.earliest) {
                self.placed += position + 1;
                return self;
            }
        }
        order[rounds..].copy_from_slice(&[first.node.activity, second.node.activity]);
        self.placed += rounds;
        self
    }

    /// Finds the candidate's start unless it is hopeless, and says whether it lowered the score.
    #[inline(always)]
    fn compete(
        &self,
        timeline: &impl Timeline,
        candidate: &mut Candidate<'a>,
        handicap: Time,
        score: &mut Time,
    ) -> bool {
        if candidate.earliest == UNPLACED {
            candidate.earliest = self.ready(candidate.node);
            if candidate.earliest == UNPLACED {
                return false;
            }
        }
        let handicap = handicap + candidate.node.handicap;
        if candidate.earliest + handicap >= *score {
            return false;
        }
        candidate.earliest = timeline.find(candidate.node.need(), candidate.earliest);
        let leads = candidate.earliest + handicap < *score;
        *score = (candidate.earliest + handicap).min(*score);
        leads
    }

    #[inline(always)]
    fn candidate(&self, activity: u16) -> Candidate<'a> {
        let node = &self.nodes[usize::from(activity)];
        let earliest = self.ready(node);
        Candidate { node, earliest }
    }

    /// The earliest start that its links allow.
    #[inline(always)]
    fn ready(&self, node: &Node) -> Time {
        self.lists.ready_after(
            self.earliest[usize::from(node.activity)],
            node,
            self.finishes,
        )
    }

    /// Says whether the pass has to be abandoned.
    #[inline(always)]
    fn record(&mut self, node: &Node, start: Time) -> bool {
        let finish = start.saturating_add(node.duration);
        self.finishes[usize::from(node.activity)] = finish;
        self.makespan = self.makespan.max(finish.saturating_add(node.tail));
        self.makespan > self.cutoff
    }
}

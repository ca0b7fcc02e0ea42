//! Slack under resource constraints.
//!
//! Working back from the end, each activity slides later until it meets a successor, its
//! deadline, a shortage of a resource, or the finish of its project. Its slack is how far it gets.
//! Activities that a cycle of links ties together slide as one block.
//! It never jumps over a shortage, so every position on the way belongs to a feasible
//! schedule: any slip up to the slack is safe. Like the total float of the critical path
//! method, which it equals when resources are ample, slack is shared along a chain.

use std::collections::{BTreeSet, BinaryHeap};
use std::ops::Range;

use picoplan_core::Time;

use super::free_capacity::FreeCapacity;
use super::network::Network;
use super::{Load, ProjectFinish};
use crate::plan::Plan;

/// One pass settles a plan whose links are all finish-to-start without leads. Other links
/// can make an activity slide before the work in its way has; a further pass catches up.
const PASSES: usize = 3;

pub(super) fn measure(
    plan: &Plan,
    starts: &[Time],
    network: &Network,
    projects: &[ProjectFinish],
    loads: &[Load],
) -> Vec<Option<Time>> {
    let mut late = LateSchedule {
        plan,
        network,
        projects,
        starts: starts.to_vec(),
        free: FreeCapacity::new(loads),
    };
    let mut latest = starts.to_vec();
    let batches = batches(starts, network);
    let has_cycles = network
        .successors
        .iter()
        .flatten()
        .any(|link| link.is_backward);
    for _ in 0..PASSES {
        for batch in &batches {
            // Activities that finish together compete for the same room. Each is measured
            // before any of them takes it, so that none is critical by its position alone.
            let reaches: Vec<_> = batch.iter().map(|&activity| late.reach(activity)).collect();
            for (position, (&activity, reach)) in batch.iter().zip(reaches).enumerate() {
                latest[activity] = latest[activity].max(reach);
                let still_free = if position == 0 {
                    reach
                } else {
                    late.reach(activity)
                };
                late.slide(activity, still_free);
            }
        }
        if has_cycles {
            late.slide_blocks(batches.iter().flatten().copied());
        }
    }
    let latest = latest
        .into_iter()
        .zip(late.starts)
        .map(|(alone, in_block)| alone.max(in_block));
    (network.standings.iter().zip(latest).zip(starts))
        .map(|((standing, latest), start)| standing.fixed_start.is_none().then(|| latest - start))
        .collect()
}

/// Groups the activities that finish at the same time. An activity's successors come in earlier
/// groups than it does, and otherwise the groups that finish latest come first.
fn batches(starts: &[Time], network: &Network) -> Vec<Vec<usize>> {
    // Milestones go ahead of the work that ends at them, which can then form one batch.
    let entry = |index: usize| {
        let duration = network.standings[index].duration;
        ((starts[index] + duration, duration == 0), index)
    };
    let mut waiting: Vec<_> = (network.successors.iter())
        .map(|links| links.iter().filter(|link| !link.is_backward).count())
        .collect();
    let mut ready: BinaryHeap<_> = (0..starts.len())
        .filter(|&a| waiting[a] == 0)
        .map(entry)
        .collect();
    let mut batches = Vec::new();
    while let Some(&(key, _)) = ready.peek() {
        let mut batch = Vec::new();
        while let Some(&(_, activity)) = ready.peek().filter(|(other, _)| *other == key) {
            batch.push(activity);
            ready.pop();
        }
        let predecessors = batch.iter().flat_map(|&a| &network.predecessors[a]);
        for predecessor in predecessors.filter(|link| !link.is_backward) {
            waiting[predecessor.activity] -= 1;
            if waiting[predecessor.activity] == 0 {
                ready.push(entry(predecessor.activity));
            }
        }
        batches.push(batch);
    }
    batches
}

/// A schedule that stays feasible while its activities slide later.
struct LateSchedule<'a> {
    plan: &'a Plan,
    network: &'a Network<'a>,
    projects: &'a [ProjectFinish],
    starts: Vec<Time>,
    free: FreeCapacity,
}

impl LateSchedule<'_> {
    /// The latest start to which the activity can slide while all others stand still.
    fn reach(&mut self, index: usize) -> Time {
        let (activity, start) = (&self.plan.activities[index], self.starts[index]);
        let duration = self.network.standings[index].duration;
        let limit = self.network.successors[index]
            .iter()
            .map(|successor| successor.latest(&self.starts))
            .fold(self.own_limit(index), Time::min);
        if limit <= start {
            start
        } else if duration == 0 {
            limit
        } else {
            self.free
                .room_until(start + duration..limit + duration, &activity.demands)
                - duration
        }
    }

    /// The latest start that the activity could have if there were no other.
    fn own_limit(&self, index: usize) -> Time {
        let standing = &self.network.standings[index];
        let in_project =
            self.projects[self.plan.activities[index].project].finish - standing.duration;
        standing
            .fixed_start
            .unwrap_or(in_project.min(self.network.windows[index].1))
    }

    /// Slides each activity in turn as far as it goes, along with all that its links then push.
    fn slide_blocks(&mut self, order: impl Iterator<Item = usize>) {
        let mut is_stuck = vec![false; self.starts.len()];
        for activity in order {
            while self
                .block(activity, &is_stuck)
                .is_some_and(|block| self.slide_block(&block))
            {}
            is_stuck[activity] = true;
        }
    }

    /// The activity and all that would have to move with it, unless one of them is stuck.
    fn block(&self, activity: usize, is_stuck: &[bool]) -> Option<BTreeSet<usize>> {
        let (mut block, mut open) = (BTreeSet::from([activity]), vec![activity]);
        while let Some(member) = open.pop() {
            if is_stuck[member] || self.own_limit(member) <= self.starts[member] {
                return None;
            }
            let successors = self.network.successors[member].iter();
            let pushed = successors.filter(|link| link.latest(&self.starts) <= self.starts[member]);
            open.extend(
                pushed
                    .map(|link| link.activity)
                    .filter(|&next| block.insert(next)),
            );
        }
        Some(block)
    }

    /// Slides the block until it meets something, and says whether it has moved.
    fn slide_block(&mut self, block: &BTreeSet<usize>) -> bool {
        let rooms = block.iter().map(|&member| {
            let outside = (self.network.successors[member].iter())
                .filter(|link| !block.contains(&link.activity));
            let limit = outside
                .map(|link| link.latest(&self.starts))
                .fold(self.own_limit(member), Time::min);
            limit.saturating_sub(self.starts[member])
        });
        let mut shift = rooms.min().unwrap_or(0);
        let profile = self.profile(block);
        for (span, demands) in &profile {
            self.free.give_back(span.clone(), demands);
        }
        // The parts of the profile never overlap, so each can look for room on its own.
        for (span, demands) in &profile {
            shift = self.free.room_until(span.end..span.end + shift, demands) - span.end;
        }
        for (span, demands) in &profile {
            self.free
                .take(span.start + shift..span.end + shift, demands);
        }
        block
            .iter()
            .for_each(|&member| self.starts[member] += shift);
        shift > 0
    }

    /// What the block needs in all, for each stretch of time in which that does not change.
    fn profile(&self, block: &BTreeSet<usize>) -> Vec<(Range<Time>, Vec<u32>)> {
        let ends = |&member: &usize| {
            let (start, duration) = (self.starts[member], self.network.standings[member].duration);
            [(start, false, member), (start + duration, true, member)]
        };
        let mut events: Vec<_> = block.iter().flat_map(ends).collect();
        events.sort_unstable();
        let (mut profile, mut totals) = (Vec::new(), vec![0_u32; self.plan.resources.len()]);
        for (&(time, is_finish, member), &(next, ..)) in events.iter().zip(&events[1..]) {
            // Within one tick a total may pass its range, but it is back in it before it is used.
            let apply = if is_finish {
                u32::wrapping_sub
            } else {
                u32::wrapping_add
            };
            for (total, &demand) in totals.iter_mut().zip(&self.plan.activities[member].demands) {
                *total = apply(*total, demand);
            }
            profile.extend((time < next).then(|| (time..next, totals.clone())));
        }
        profile
    }

    fn slide(&mut self, index: usize, to: Time) {
        let (activity, from) = (&self.plan.activities[index], self.starts[index]);
        if to > from {
            // Nothing changes where the old place and the new one overlap.
            let duration = self.network.standings[index].duration;
            let left = from..to.min(from + duration);
            let taken = to.max(from + duration)..to + duration;
            self.free.give_back(left, &activity.demands);
            self.free.take(taken, &activity.demands);
            self.starts[index] = to;
        }
    }
}

//! Slack under resource constraints.
//!
//! Working back from the end, each activity slides later until it meets a successor,
//! a shortage of a resource, or the finish of its project. Its slack is how far it gets.
//! It never jumps over a shortage, so every position on the way belongs to a feasible
//! schedule: any slip up to the slack is safe. Like the total float of the critical path
//! method, which it equals when resources are ample, slack is shared along a chain.

use std::collections::BinaryHeap;
use std::ops::Range;

use picoplan_core::Time;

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
    let batches = batches(plan, starts, network);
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
    }
    (plan.activities.iter().zip(latest).zip(starts))
        .map(|((activity, latest), start)| activity.fixed_start.is_none().then(|| latest - start))
        .collect()
}

/// Groups the activities that finish at the same time. An activity's successors come in earlier
/// groups than it does, and otherwise the groups that finish latest come first.
fn batches(plan: &Plan, starts: &[Time], network: &Network) -> Vec<Vec<usize>> {
    // Milestones go ahead of the work that ends at them, which can then form one batch.
    let entry = |index: usize| {
        let duration = plan.activities[index].duration;
        ((starts[index] + duration, duration == 0), index)
    };
    let mut waiting: Vec<_> = network.successors.iter().map(Vec::len).collect();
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
        for predecessor in batch.iter().flat_map(|&a| &network.predecessors[a]) {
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
    network: &'a Network,
    projects: &'a [ProjectFinish],
    starts: Vec<Time>,
    free: FreeCapacity,
}

impl LateSchedule<'_> {
    /// The latest start to which the activity can slide while all others stand still.
    fn reach(&self, index: usize) -> Time {
        let (activity, start) = (&self.plan.activities[index], self.starts[index]);
        let duration = activity.duration;
        let limit = self.network.successors[index]
            .iter()
            .map(|successor| successor.latest(&self.starts))
            .fold(self.projects[activity.project].finish - duration, Time::min);
        if activity.fixed_start.is_some() || limit <= start {
            start
        } else if duration == 0 {
            limit
        } else {
            self.free
                .room_until(start + duration..limit + duration, &activity.demands)
                - duration
        }
    }

    fn slide(&mut self, index: usize, to: Time) {
        let (activity, from) = (&self.plan.activities[index], self.starts[index]);
        if to > from {
            let span = |start| start..start + activity.duration;
            self.free
                .change(span(from), &activity.demands, u32::saturating_add);
            self.free
                .change(span(to), &activity.demands, u32::saturating_sub);
            self.starts[index] = to;
        }
    }
}

/// A step function of the free capacity. Each entry holds a time, and what is free of each resource
/// from then until the next entry. The first entry is at time 0.
struct FreeCapacity(Vec<(Time, Vec<u32>)>);

impl FreeCapacity {
    fn new(loads: &[Load]) -> Self {
        let periods = loads.iter().flat_map(|load| &load.periods);
        let mut times: Vec<_> = periods.map(|period| period.from).chain([0]).collect();
        times.sort_unstable();
        times.dedup();
        let free_at = |time| loads.iter().map(|load| load.free_at(time)).collect();
        Self(
            times
                .into_iter()
                .map(|time| (time, free_at(time)))
                .collect(),
        )
    }

    fn position(&self, time: Time) -> usize {
        self.0.partition_point(|&(from, _)| from <= time) - 1
    }

    /// The first time in `span` at which `demands` do not fit, or else its end.
    fn room_until(&self, span: Range<Time>, demands: &[u32]) -> Time {
        self.0[self.position(span.start)..]
            .iter()
            .take_while(|&&(from, _)| from < span.end)
            .find(|(_, free)| falls_short(free, demands))
            .map_or(span.end, |&(from, _)| from.max(span.start))
    }

    fn change(&mut self, span: Range<Time>, demands: &[u32], apply: impl Fn(u32, u32) -> u32) {
        let breakpoints = self.split(span.start)..self.split(span.end);
        for (_, free) in &mut self.0[breakpoints] {
            for (free, &demand) in free.iter_mut().zip(demands) {
                *free = apply(*free, demand);
            }
        }
    }

    /// Makes `time` a breakpoint and returns its position.
    fn split(&mut self, time: Time) -> usize {
        let position = self.position(time);
        if self.0[position].0 == time {
            return position;
        }
        self.0
            .insert(position + 1, (time, self.0[position].1.clone()));
        position + 1
    }
}

/// Whether some demand exceeds what is free. The loop has no early exit, so that it compiles to
/// vector instructions.
fn falls_short(free: &[u32], demands: &[u32]) -> bool {
    free.iter()
        .zip(demands)
        .fold(false, |short, (free, demand)| short | (free < demand))
}

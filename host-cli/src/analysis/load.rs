//! One resource's use against its availability.

use picoplan_core::Time;

use crate::plan::{Plan, Span};

/// A stretch of time in which neither use nor availability changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    pub from: Time,
    pub until: Time,
    pub used: u32,
    /// The capacity that the outages leave, which is never below zero.
    pub available: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Load {
    /// The periods cover the time from 0 to the makespan without gaps. Each differs from the next.
    pub periods: Vec<Period>,
}

impl Load {
    /// `work` holds the stretches of time in which each activity uses its resources.
    pub(super) fn new(plan: &Plan, work: &[Vec<Span>], resource: usize, makespan: Time) -> Self {
        let mut periods: Vec<Period> = Vec::new();
        let (mut from, mut used) = (0, 0);
        let mut available = i64::from(plan.resources[resource].capacity);
        let mut changes = changes(plan, work, resource);
        changes.push((makespan, 0, 0));
        changes.sort_unstable();
        for (time, use_change, availability_change) in changes {
            let until = time.min(makespan);
            if until > from {
                let [used, available] =
                    [used, available].map(|n| u32::try_from(n.max(0)).unwrap_or(u32::MAX));
                match periods.last_mut() {
                    Some(last) if (last.used, last.available) == (used, available) => {
                        last.until = until
                    }
                    _ => periods.push(Period {
                        from,
                        until,
                        used,
                        available,
                    }),
                }
                from = until;
            }
            used += use_change;
            available += availability_change;
        }
        Self { periods }
    }

    /// The share of the available capacity that is used up to the makespan, from 0 to 1. What the
    /// past has used counts as available, whatever today's capacity is.
    pub fn utilisation(&self) -> f64 {
        let total = |height: fn(&Period) -> u32| -> u64 {
            let area = |p: &Period| u64::from(height(p)) * u64::from(p.until - p.from);
            self.periods.iter().map(area).sum()
        };
        total(|p| p.used) as f64 / total(|p| p.available.max(p.used)).max(1) as f64
    }

    pub fn peak(&self) -> u32 {
        self.periods.iter().map(|p| p.used).max().unwrap_or(0)
    }

    /// What is available and unused during the tick that starts at `time`.
    pub(super) fn free_at(&self, time: Time) -> u32 {
        let index = self.periods.partition_point(|p| p.until <= time);
        self.periods
            .get(index)
            .map_or(0, |p| p.available.saturating_sub(p.used))
    }
}

/// Each time at which something changes, with the change in use and in availability.
fn changes(plan: &Plan, work: &[Vec<Span>], resource: usize) -> Vec<(Time, i64, i64)> {
    let mut changes = Vec::new();
    for (activity, pieces) in plan.activities.iter().zip(work) {
        for piece in pieces {
            let demand = i64::from(activity.demand_at(resource, piece.from, plan.now));
            if demand > 0 {
                changes.extend([(piece.from, demand, 0), (piece.until, -demand, 0)]);
            }
        }
    }
    for outage in plan.outages.iter().filter(|o| o.resource == resource) {
        let units = i64::from(outage.units);
        changes.extend([(outage.from, 0, -units), (outage.until, 0, units)]);
    }
    changes
}

//! What is free of every resource over time, while activities slide.

use std::ops::Range;

use picoplan_core::Time;

use super::Load;

/// A step function of the free capacity. Each entry holds a time, and what is free of each resource
/// from then until the next entry. The first entry is at time 0.
pub(super) struct FreeCapacity(Vec<(Time, Vec<u32>)>);

impl FreeCapacity {
    pub fn new(loads: &[Load]) -> Self {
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
    pub fn room_until(&self, span: Range<Time>, demands: &[u32]) -> Time {
        self.0[self.position(span.start)..]
            .iter()
            .take_while(|&&(from, _)| from < span.end)
            .find(|(_, free)| falls_short(free, demands))
            .map_or(span.end, |&(from, _)| from.max(span.start))
    }

    pub fn change(&mut self, span: Range<Time>, demands: &[u32], apply: impl Fn(u32, u32) -> u32) {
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

//! What is free of every resource over time, while activities slide.

use std::mem;
use std::ops::Range;

use picoplan_core::Time;

use super::Load;

/// A block with more steps than this is cut in two.
const MOST_STEPS: usize = 64;

/// A step function of the free capacity.
///
/// Where thousands of activities run at once, each covers thousands of steps. So the steps are kept in
/// blocks, and a block that is covered whole is read or changed in one go.
pub(super) struct FreeCapacity {
    /// The first begins at time 0.
    blocks: Vec<Block>,
}

struct Block {
    /// Each step holds from its time until the next.
    times: Vec<Time>,
    /// For each step, a row with an amount for each resource.
    rows: Vec<u32>,
    /// What is free of a resource is its amount in a row plus its offset. The sum wraps around.
    offsets: Vec<u32>,
    /// No step has less of a resource free than its floor.
    floors: Vec<u32>,
}

impl FreeCapacity {
    pub fn new(loads: &[Load]) -> Self {
        let mut rests: Vec<_> = loads.iter().map(|load| &load.periods[..]).collect();
        let (mut blocks, mut next) = (Vec::new(), Some(0));
        let (mut times, mut rows) = (Vec::new(), Vec::new());
        while let Some(time) = next.take() {
            times.push(time);
            for rest in &mut rests {
                if rest.first().is_some_and(|period| period.until <= time) {
                    *rest = &rest[1..];
                }
                let period = rest.first();
                rows.push(period.map_or(0, |period| period.available.saturating_sub(period.used)));
                if let Some(following) = rest.get(1) {
                    next = Some(following.from.min(next.unwrap_or(Time::MAX)));
                }
            }
            if times.len() == MOST_STEPS / 2 || next.is_none() {
                blocks.push(Block::new(
                    mem::take(&mut times),
                    mem::take(&mut rows),
                    vec![0; loads.len()],
                ));
            }
        }
        Self { blocks }
    }

    /// The first time in `span` at which `demands` do not fit, or else its end.
    pub fn room_until(&mut self, span: Range<Time>, demands: &[u32]) -> Time {
        let shortage = self
            .blocks_in(&span)
            .find_map(|block| block.shortage(&span, demands));
        shortage.map_or(span.end, |time| time.max(span.start))
    }

    /// Takes the demands away from what is free during `span`, where they must fit.
    pub fn take(&mut self, span: Range<Time>, demands: &[u32]) {
        self.change(span, demands, u32::wrapping_sub, u32::saturating_sub);
    }

    /// Makes them free again.
    pub fn give_back(&mut self, span: Range<Time>, demands: &[u32]) {
        self.change(span, demands, u32::wrapping_add, u32::saturating_add);
    }

    fn change(
        &mut self,
        span: Range<Time>,
        demands: &[u32],
        wrapping: impl Fn(u32, u32) -> u32,
        saturating: impl Fn(u32, u32) -> u32,
    ) {
        self.split(span.start);
        self.split(span.end);
        for block in self.blocks_in(&span) {
            let steps = block.steps_in(&span);
            if steps.len() == block.times.len() {
                combine(&mut block.offsets, demands, &wrapping);
                combine(&mut block.floors, demands, &saturating);
            } else {
                let width = block.offsets.len();
                for step in steps.clone() {
                    combine(&mut block.rows[step * width..][..width], demands, &wrapping);
                }
                block.lower_floors(steps);
            }
        }
    }

    fn block_at(&self, time: Time) -> usize {
        self.blocks.partition_point(|block| block.times[0] <= time) - 1
    }

    fn blocks_in(&mut self, span: &Range<Time>) -> impl Iterator<Item = &mut Block> {
        let first = self.block_at(span.start);
        (self.blocks[first..].iter_mut()).take_while(|block| block.times[0] < span.end)
    }

    /// Makes `time` the time of a step.
    fn split(&mut self, time: Time) {
        let number = self.block_at(time);
        let block = &mut self.blocks[number];
        let Err(step) = block.times.binary_search(&time) else {
            return;
        };
        let (width, end) = (block.offsets.len(), block.rows.len());
        block.times.insert(step, time);
        block.rows.resize(end + width, 0);
        block
            .rows
            .copy_within((step - 1) * width..end, step * width);
        if block.times.len() > MOST_STEPS {
            let half = MOST_STEPS / 2;
            let (times, rows) = (
                block.times.split_off(half),
                block.rows.split_off(half * width),
            );
            let later = Block::new(times, rows, block.offsets.clone());
            self.blocks.insert(number + 1, later);
        }
    }
}

impl Block {
    fn new(times: Vec<Time>, rows: Vec<u32>, offsets: Vec<u32>) -> Self {
        let floors = vec![0; offsets.len()];
        Self {
            times,
            rows,
            offsets,
            floors,
        }
    }

    /// The steps that hold at some time of a span.
    fn steps_in(&self, span: &Range<Time>) -> Range<usize> {
        let begun = self.times.partition_point(|&time| time <= span.start);
        begun.saturating_sub(1)..self.times.partition_point(|&time| time < span.end)
    }

    /// The time of the first of those steps at which the demands do not fit.
    fn shortage(&mut self, span: &Range<Time>, demands: &[u32]) -> Option<Time> {
        if !falls_short(self.floors.iter().copied(), demands) {
            return None;
        }
        let steps = self.steps_in(span);
        let short = steps
            .clone()
            .find(|&step| falls_short(free(&self.rows, &self.offsets, step), demands));
        if short.is_none() && steps.len() == self.times.len() {
            // The floors were too low to be of use.
            self.floors.fill(u32::MAX);
            self.lower_floors(steps);
        }
        short.map(|step| self.times[step])
    }

    /// Makes the floors hold for these steps too.
    fn lower_floors(&mut self, steps: Range<usize>) {
        for step in steps {
            for (floor, free) in self
                .floors
                .iter_mut()
                .zip(free(&self.rows, &self.offsets, step))
            {
                *floor = free.min(*floor);
            }
        }
    }
}

/// What is free of each resource in one step of a block.
fn free(rows: &[u32], offsets: &[u32], step: usize) -> impl Iterator<Item = u32> {
    let amounts = rows[step * offsets.len()..].iter().zip(offsets);
    amounts.map(|(amount, &offset)| amount.wrapping_add(offset))
}

fn combine(amounts: &mut [u32], demands: &[u32], apply: impl Fn(u32, u32) -> u32) {
    for (amount, &demand) in amounts.iter_mut().zip(demands) {
        *amount = apply(*amount, demand);
    }
}

/// Whether some demand exceeds what is free. The loop has no early exit, so that it compiles to
/// vector instructions.
fn falls_short(free: impl Iterator<Item = u32>, demands: &[u32]) -> bool {
    free.zip(demands)
        .fold(false, |short, (free, &demand)| short | (free < demand))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::analysis::load::Period;

    const TICKS: Time = 400;

    proptest! {
        #![proptest_config(picoplan_test_support::seeded(64))]
        /// The spans make many blocks, and cover several of them. The third demand is for a budget.
        #[test]
        fn it_agrees_with_a_table_of_ticks(
            requests in prop::collection::vec((0..TICKS, 0..TICKS, [0..9u32, 0..9u32, 0..999u32], any::<bool>()), 300),
        ) {
            let period = Period { from: 0, until: TICKS, used: 0, available: 90 };
            let mut free = FreeCapacity::new(&[0, 1].map(|_| Load { periods: vec![period] }));
            let (mut table, mut taken) = (vec![[90; 2]; TICKS as usize], Vec::new());
            for (one, other, demands, gives_back) in requests {
                let span = one.min(other)..one.max(other) + 1;
                let is_short = |&tick: &Time| (0..2).any(|at| table[tick as usize][at] < demands[at]);
                let until = span.clone().find(is_short).unwrap_or(span.end);
                prop_assert_eq!(free.room_until(span.clone(), &demands), until);
                free.take(span.start..until, &demands);
                for tick in span.start..until {
                    combine(&mut table[tick as usize], &demands, u32::strict_sub);
                }
                taken.push((span.start..until, demands));
                if gives_back {
                    let (span, demands) = taken.remove(0);
                    free.give_back(span.clone(), &demands);
                    span.for_each(|tick| combine(&mut table[tick as usize], &demands, u32::strict_add));
                }
            }
            prop_assert!(free.blocks.len() > 2);
        }
    }
}

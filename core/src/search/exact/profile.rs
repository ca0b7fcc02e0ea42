//! The load that is certain at each time, in packed words.
//!
//! It borrows the decoder's timeline. Like that, it keeps a row for each tick if there is room and the
//! horizon is short, and otherwise one for each change in load. Both forms give the same answers.

use core::ops::Range;

use super::literal::Value;
use crate::model::Word;

/// What an activity needs, with the resources left out whose capacity is not in force.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub demands: &'a [u32],
    pub masks: &'a [u32],
}

impl Row<'_> {
    #[inline(always)]
    fn words(&self) -> impl Iterator<Item = u32> + Clone {
        self.demands
            .iter()
            .zip(self.masks)
            .map(|(demand, mask)| demand & mask)
    }
}

pub(super) struct Profile<'a> {
    words: &'a [Word],
    /// Row `i` holds from `times[i]` until the next time. With a row for each tick, this is empty.
    times: &'a mut [Value],
    rows: &'a mut [u32],
    /// How many of `times` are in use.
    len: &'a mut u32,
    horizon: usize,
}

impl<'a> Profile<'a> {
    /// `memory` has room for two changes in load for each of the `spans`, and two more.
    pub fn new(
        words: &'a [Word],
        memory: &'a mut [u32],
        len: &'a mut u32,
        horizon: Value,
        spans: usize,
    ) -> Self {
        let horizon = horizon as usize;
        let by_ticks = horizon <= 32 * spans && horizon * words.len() <= memory.len();
        let changes = if by_ticks {
            0
        } else {
            (memory.len() / (1 + words.len())).min(3 * spans + 2)
        };
        let (times, rows) = memory.split_at_mut(changes);
        Self {
            words,
            times: bytemuck::cast_slice_mut(times),
            rows,
            len,
            horizon,
        }
    }

    pub fn clear(&mut self) {
        let rows = self.times.first_mut().map_or(self.horizon, |first| {
            *first = 0;
            1
        });
        self.rows[..rows * self.words.len()].fill(0);
        *self.len = 1;
    }

    /// Leaves all zeros from the front of the memory up to all that it has written, as the decoder expects of a timeline of ticks.
    pub fn erase(&mut self) {
        let rows = if self.times.is_empty() {
            self.horizon
        } else {
            self.times.len()
        };
        self.times.fill(0);
        self.rows[..rows * self.words.len()].fill(0);
    }

    /// Whether any two more spans can be changed before it has to be cleared.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.times.is_empty() || *self.len as usize + 4 <= self.times.len()
    }

    /// The row that holds at a time.
    #[inline(always)]
    fn row_at(&self, time: Value) -> usize {
        match self.times.is_empty() {
            true => time as usize,
            false => self.times[..*self.len as usize].partition_point(|&begin| begin <= time) - 1,
        }
    }

    /// Makes a row begin at a time, and returns it.
    #[inline(always)]
    fn split(&mut self, time: Value) -> usize {
        let row = self.row_at(time);
        if self.times.get(row).is_none_or(|&begin| begin == time) {
            return row;
        }
        let (len, width) = (*self.len as usize, self.words.len());
        self.times.copy_within(row..len, row + 1);
        self.rows
            .copy_within(row * width..len * width, (row + 1) * width);
        self.times[row + 1] = time;
        *self.len += 1;
        row + 1
    }

    /// The rows that cover exactly a span, end to end.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn rows_of(&mut self, span: Range<Value>) -> &mut [u32] {
        if span.is_empty() {
            return &mut [];
        }
        let (first, end) = (self.split(span.start), self.split(span.end));
        &mut self.rows[first * self.words.len()..end * self.words.len()]
    }

    /// Adds a row of demands over a span, or with a `sign` of -1 takes it off.
    #[inline]
    pub fn add(&mut self, span: Range<Value>, row: Row<'_>, sign: i32) {
        let signed = |demand: u32| demand.wrapping_mul(sign as u32);
        let loads = self.rows_of(span).iter_mut();
        match (row.demands, row.masks) {
            (&[demand], &[mask]) => {
                loads.for_each(|load| *load = load.wrapping_add(signed(demand & mask)))
            }
            _ => loads
                .zip(row.words().cycle())
                .for_each(|(load, demand)| *load = load.wrapping_add(signed(demand))),
        }
    }

    /// The last tick of a span, or else the first, at which a row of demands does not fit.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn clash<const LAST: bool>(&self, span: Range<Value>, row: Row<'_>) -> Option<Value> {
        if span.is_empty() {
            return None;
        }
        let (first, end) = (self.row_at(span.start), self.row_at(span.end - 1) + 1);
        let found = first
            + match (self.words, row.demands, row.masks) {
                (&[word], &[demand], &[mask]) => {
                    let (mut loads, clashes) = (self.rows[first..end].iter(), |&load| {
                        word.clashes(load, demand & mask)
                    });
                    if LAST {
                        loads.rposition(clashes)
                    } else {
                        loads.position(clashes)
                    }
                }
                _ => {
                    let (mut rows, clashes) =
                        (first..end, |index| self.overloaded(index, row).is_some());
                    if LAST {
                        rows.rposition(clashes)
                    } else {
                        rows.position(clashes)
                    }
                }
            }?;
        Some(match (self.times.is_empty(), LAST) {
            (true, _) => found as Value,
            (false, true) if found + 1 == end => span.end - 1,
            (false, true) => self.times[found + 1] - 1,
            (false, false) => self.times[found].max(span.start),
        })
    }

    /// The guard bit, counted through a whole row, of a resource that is too full for `row` at a time.
    pub fn guard_at(&self, time: Value, row: Row<'_>) -> usize {
        self.overloaded(self.row_at(time), row).unwrap_or(0)
    }

    #[inline]
    fn overloaded(&self, index: usize, row: Row<'_>) -> Option<usize> {
        let loads = &self.rows[index * self.words.len()..];
        let mut words = self.words.iter().zip(loads).zip(row.words()).enumerate();
        words.find_map(|(number, ((word, &load), demand))| {
            let guards = word.overloads(load, demand);
            (guards != 0).then(|| 32 * number + guards.trailing_zeros() as usize)
        })
    }
}

//! Which variable to branch on: the one that has been seen most in recent conflicts.

use bytemuck::{Pod, Zeroable};

use super::literal::{Literal, Value, is_lower, variable_of};
use super::settings::{COLD_BITS, DECAY_BITS, MODE_EMPHASIS};
use crate::pool::layout;

/// The position of a variable that could be in the heap but is not.
const OUTSIDE: u16 = u16::MAX;
/// The position of a variable that is never branched on.
const NEVER: u16 = u16::MAX - 1;
/// What the first conflict adds to a score.
const FIRST_INCREMENT: u32 = 1 << 15;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    /// What the next conflict adds to the score of each variable in it. It grows, so that old conflicts
    /// count for less and less.
    increment: u32,
    /// The variables from this one on stand for modes.
    first_mode: u32,
}

layout! {
    pub(super) struct Scores(variables, activities) {
        pub scores: [u32; variables],
        /// For each start, the value at which the last conflict cut it: below this, or not.
        pub splits: [Value; activities],
    } with {
        state: State,
    }
}

layout! {
    /// A binary heap of variables, with the highest score on top.
    pub(super) struct Heap(variables) {
        heap: [u16; variables],
        positions: [u16; variables],
    } with {
        len: Length,
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Length(u32);

impl Scores<'_> {
    pub fn reset(&mut self, first_mode: usize) {
        self.scores.fill(0);
        self.splits.fill(0);
        *self.state = State {
            increment: FIRST_INCREMENT,
            first_mode: first_mode as u32,
        };
    }

    /// Notes that a literal has had a part in a conflict.
    #[inline]
    pub fn bump(&mut self, heap: &mut Heap<'_>, literal: Literal) {
        let variable = variable_of(literal.view);
        if let Some(split) = self.splits.get_mut(variable) {
            *split = if is_lower(literal.view) {
                literal.value
            } else {
                1 - literal.value
            };
        }
        let emphasis = if variable < self.state.first_mode as usize {
            1
        } else {
            MODE_EMPHASIS
        };
        self.scores[variable] =
            self.scores[variable].saturating_add(self.state.increment * emphasis);
        if heap.positions[variable] < NEVER {
            heap.sift_up(
                self.scores,
                heap.positions[variable].into(),
                variable as u16,
            );
        }
    }

    /// Whether a variable has been in no conflict for a long time.
    pub fn is_cold(&self, variable: usize) -> bool {
        self.scores[variable] < self.state.increment >> COLD_BITS
    }

    /// Ends a conflict.
    pub fn decay(&mut self) {
        self.state.increment += self.state.increment >> DECAY_BITS;
        if self.state.increment > 1 << 23 {
            self.state.increment >>= 10;
            self.scores.iter_mut().for_each(|score| *score >>= 10);
        }
    }
}

impl Heap<'_> {
    /// Fills the heap with the variables that may be branched on.
    pub fn reset(&mut self, scores: &[u32], is_open: impl Fn(usize) -> bool) {
        self.len.0 = 0;
        for variable in 0..self.positions.len() {
            self.positions[variable] = if is_open(variable) { OUTSIDE } else { NEVER };
            self.insert(scores, variable);
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, scores: &[u32], variable: usize) {
        if self.positions[variable] == OUTSIDE {
            self.len.0 += 1;
            self.sift_up(scores, self.len.0 as usize - 1, variable as u16);
        }
    }

    pub fn top(&self) -> Option<usize> {
        self.heap[..self.len.0 as usize]
            .first()
            .map(|&top| top.into())
    }

    pub fn pop(&mut self, scores: &[u32]) {
        self.len.0 -= 1;
        let (len, score) = (self.len.0 as usize, |variable: u16| {
            scores[usize::from(variable)]
        });
        let (top, last, mut at) = (self.heap[0], self.heap[len], 0);
        while 2 * at + 1 < len {
            let left = 2 * at + 1;
            let child = left
                + usize::from(
                    score(self.heap[left + 1]) > score(self.heap[left]) && left + 1 < len,
                );
            if score(self.heap[child]) <= score(last) {
                break;
            }
            self.put(at, self.heap[child]);
            at = child;
        }
        self.put(at, last);
        self.positions[usize::from(top)] = OUTSIDE;
    }

    #[inline]
    fn sift_up(&mut self, scores: &[u32], mut at: usize, variable: u16) {
        while at > 0 && scores[usize::from(self.heap[(at - 1) / 2])] < scores[usize::from(variable)]
        {
            self.put(at, self.heap[(at - 1) / 2]);
            at = (at - 1) / 2;
        }
        self.put(at, variable);
    }

    #[inline(always)]
    fn put(&mut self, at: usize, variable: u16) {
        (self.heap[at], self.positions[usize::from(variable)]) = (variable, at as u16);
    }
}

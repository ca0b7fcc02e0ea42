//! All that a placement has to know of an activity, worked out once.

use bytemuck::{Pod, Zeroable};

use crate::decode::need::Need;
use crate::decode::network::Node;
use crate::decode::timeline::vector::{BLOCK, RunShifts};
use crate::model::{Time, Word};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Card {
    /// Those that go before it. If there are none, the activity itself stands in.
    pub before: [u16; 3],
    /// It is 1 if `before` leaves out an activity or a lag, and else 0.
    pub has_more_links: u16,
    pub duration: Time,
    pub demand: u32,
    /// Its demand, with the bias of the word added.
    pub probe: u32,
    /// The shifts that find room for its duration, or for a block if that is shorter.
    pub shifts: RunShifts,
    /// The least time from its finish to the end of the pass's schedule.
    pub tail: Time,
    /// Its row in the table of demands.
    row: u32,
}

impl Card {
    pub fn new(node: &Node, word: Word) -> Self {
        Self {
            before: if node.links == 0 {
                [node.activity; 3]
            } else {
                node.before
            },
            has_more_links: (node.links > 3).into(),
            duration: node.duration,
            demand: node.first_word,
            probe: node.first_word.wrapping_add(word.bias),
            shifts: *RunShifts::of(node.duration.min(BLOCK as Time)),
            tail: node.tail,
            row: node.row.into(),
        }
    }

    #[inline(always)]
    pub fn need(&self) -> Need {
        Need {
            row: self.row as usize,
            duration: self.duration,
            first_word: self.demand,
        }
    }
}

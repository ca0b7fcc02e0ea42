//! The search for a run of free ticks among the bits of a span.

use bytemuck::{Pod, Zeroable};

use crate::model::Time;

/// The longest run that four shifts can find.
pub const LONGEST_RUN: usize = 16;

/// Four shifts that reduce a run of set bits to its lowest.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct RunShifts([u8; 4]);

static BY_LENGTH: [RunShifts; LONGEST_RUN + 1] = {
    let mut table = [RunShifts([0; 4]); LONGEST_RUN + 1];
    let mut length = 2;
    while length <= LONGEST_RUN {
        let (mut covered, mut step) = (1, 0);
        while covered < length {
            let missing = length - covered;
            let shift = if missing < covered { missing } else { covered };
            table[length].0[step] = shift as u8;
            (covered, step) = (covered + shift, step + 1);
        }
        length += 1;
    }
    table
};

impl RunShifts {
    /// The shifts for a duration of at most [`LONGEST_RUN`].
    #[inline(always)]
    pub fn of(duration: Time) -> &'static Self {
        &BY_LENGTH[duration as usize]
    }

    /// The bits of `free` at which a run of that length begins.
    #[inline(always)]
    pub fn runs(&self, free: u64) -> u64 {
        (self.0.iter()).fold(free, |free, &shift| free & free.wrapping_shr(shift.into()))
    }
}

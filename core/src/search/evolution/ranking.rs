//! Fitness: the number by which members are compared.

use super::population::{Rank, VACANT};
use crate::model::{Direction, Time};
use crate::search::Cost;

/// With two populations, a rank is a makespan above this many bits of tie-break.
const TIE_BITS: u32 = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ranking {
    /// Whether a backward pass gives a schedule that can be ranked. There are two populations if so.
    pub mirrored: bool,
}

impl Ranking {
    /// The direction in which the children of a member are decoded, given its own.
    pub fn direction_after(self, direction: Direction) -> Direction {
        match self.mirrored {
            true => direction.opposite(),
            false => Direction::Forward,
        }
    }

    /// Of two schedules with the same makespan, the one that does its work earlier ranks better.
    /// The finishes lose `shift` bits for that, so that the sum cannot overflow.
    pub fn rank(self, cost: Cost, finishes: &[Time], shares: &[u16], shift: u32) -> Rank {
        if !self.mirrored {
            return cost;
        }
        let terms = finishes.iter().zip(shares);
        let terms = terms.map(|(finish, &share)| (finish >> shift).wrapping_mul(share.into()));
        cost << TIE_BITS | Rank::from(terms.fold(0, u32::wrapping_add))
    }

    pub fn cost_of(self, rank: Rank) -> Cost {
        match self.mirrored && rank != VACANT {
            true => rank >> TIE_BITS,
            false => rank,
        }
    }
}

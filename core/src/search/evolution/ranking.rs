//! Fitness: the number by which members are compared.

use super::population::{Rank, VACANT};
use crate::model::{Direction, MAX_OBJECTIVE, Problem, Time};
use crate::search::{Cost, Decoded};

/// With two populations, a rank is a makespan above this many bits of tie-break.
const TIE_BITS: u32 = 31;
/// Ranks from here on belong to schedules that miss a time limit, in the order of their overrun.
const INFEASIBLE: Rank = 1 << 63;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ranking {
    /// See [`Problem::objective_per_tick`].
    per_tick: Option<u64>,
    /// Nothing that can move starts before this.
    pub origin: Time,
}

impl Ranking {
    pub fn new(problem: &Problem<'_>) -> Self {
        let heads = problem
            .movable()
            .map(|index| problem.activities[usize::from(index)].head);
        Self {
            per_tick: problem.objective_per_tick(),
            origin: heads.min().unwrap_or(0),
        }
    }

    /// Whether a backward pass can be ranked by its makespan. There are two populations if so.
    /// Otherwise the finishes of several projects count, and only a forward pass knows them.
    pub fn is_mirrored(self) -> bool {
        self.per_tick.is_some()
    }

    /// The direction in which the children of a member are decoded, given its own.
    pub fn direction_after(self, direction: Direction) -> Direction {
        match self.is_mirrored() {
            true => direction.opposite(),
            false => Direction::Forward,
        }
    }

    /// Of two schedules with the same makespan, the one that does its work earlier ranks better.
    /// `centre` measures that, and is called only if it is needed.
    pub fn rank(self, decoded: Decoded, centre: impl FnOnce() -> u32) -> Rank {
        match decoded.overrun() {
            0 if self.is_mirrored() => {
                Rank::from(decoded.makespan) << TIE_BITS | Rank::from(centre() % (1 << TIE_BITS))
            }
            0 => decoded.cost,
            overrun => INFEASIBLE | overrun.min((1 << 30) - 1) << 32 | Rank::from(decoded.makespan),
        }
    }

    /// A pass whose makespan is above this cannot rank as well as `rank`.
    pub fn longest_makespan(self, rank: Rank) -> Time {
        match self.is_mirrored() && rank < INFEASIBLE {
            true => (rank >> TIE_BITS) as Time,
            false => Time::MAX,
        }
    }

    pub fn cost_of(self, rank: Rank) -> Cost {
        match self.per_tick {
            _ if rank >= INFEASIBLE => VACANT,
            Some(factor) => (factor * (rank >> TIE_BITS)).min(MAX_OBJECTIVE),
            None => rank,
        }
    }
}

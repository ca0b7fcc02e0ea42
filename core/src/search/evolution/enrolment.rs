//! What becomes of a child once it is decoded.

use super::population::{Rank, Signature, VACANT, waste};
use super::settings::JUSTIFY_MARGIN;
use super::tables::Tables;
use super::{Evolution, Task};
use crate::decode::Direction;
use crate::search::priority::raise_along_links;
use crate::search::{Cost, Decoded, Evaluator};
use crate::{MAX_OBJECTIVE, Time};

/// With two sides, a rank is a makespan above this many bits of tie-break.
const TIE_BITS: u32 = 32;

impl Evolution {
    /// Takes over a child that was decoded in `direction`, unless its pass was abandoned.
    pub(super) fn judge(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        direction: Direction,
        decoded: Option<Decoded>,
    ) -> Task {
        let Some(decoded) = decoded else {
            return Task::Breed;
        };
        if !self.two_sided && decoded.cost <= MAX_OBJECTIVE {
            let worst = self
                .worst_cost(tables, Direction::Forward)
                .min(MAX_OBJECTIVE);
            let promising = decoded.cost <= worst + ((worst * u64::from(JUSTIFY_MARGIN)) >> 10) + 1;
            return if promising {
                Task::PushRight(decoded)
            } else {
                Task::Breed
            };
        }
        let enrolled = self.enrol(evaluator, tables, direction, decoded);
        // A record from a backward pass counts only when a forward pass has matched it.
        let record = evaluator
            .tally
            .best
            .is_some_and(|(best, _)| decoded.cost < best);
        if enrolled && record {
            Task::Adopt
        } else {
            Task::Breed
        }
    }

    /// Offers the schedule in hand to the side that it belongs to. If it is taken, the order in
    /// hand is left sorted for that side.
    pub(super) fn enrol(
        &mut self,
        evaluator: &Evaluator<'_>,
        tables: &mut Tables<'_>,
        decoded_in: Direction,
        decoded: Decoded,
    ) -> bool {
        let (problem, finishes) = (evaluator.problem, &*evaluator.times);
        self.round.calibrate(problem, decoded.makespan);
        let rank = self.rank(decoded.cost, finishes, tables.shares);
        let joins = if self.two_sided {
            decoded_in.opposite()
        } else {
            decoded_in
        } as usize;
        let (side, census) = (&mut tables.sides[joins], &mut self.round.census[joins]);
        if rank > side.ranks[census.worst] {
            return false;
        }

        // The starts as the side's own passes see them.
        let starts = &mut *tables.keys;
        if self.two_sided {
            for (start, finish) in starts.iter_mut().zip(finishes) {
                *start = decoded.makespan - finish;
            }
        } else {
            for ((start, finish), activity) in
                starts.iter_mut().zip(finishes).zip(problem.activities)
            {
                *start = finish - activity.duration;
            }
        }
        let signature = Signature::new(starts, self.round.shift);
        let Some(member) = side.admit(census, rank, &signature, self.round.radius) else {
            return false;
        };

        if self.two_sided {
            tables.child.reverse();
        } else if problem.facts.has_lags || decoded.cost > MAX_OBJECTIVE {
            raise_along_links(problem, starts, Direction::Forward);
        }
        tables.sorter.sort(tables.child, starts, decoded.makespan);
        side.order_mut(member).copy_from_slice(tables.child);
        side.wastes[member] = waste(
            tables.child,
            starts,
            tables.shares,
            self.round.shift,
            self.round.span,
        );
        true
    }

    /// Of two schedules with the same makespan, the one that does its work earlier ranks better.
    fn rank(&self, cost: Cost, finishes: &[Time], shares: &[u16]) -> Rank {
        if !self.two_sided {
            return cost;
        }
        let terms = finishes.iter().zip(shares);
        let terms =
            terms.map(|(finish, &share)| (finish >> self.round.shift).wrapping_mul(share.into()));
        cost << TIE_BITS | Rank::from(terms.fold(0, u32::wrapping_add))
    }

    pub(super) fn cost_of(&self, rank: Rank) -> Cost {
        if self.two_sided && rank != VACANT {
            rank >> TIE_BITS
        } else {
            rank
        }
    }

    pub(super) fn worst_cost(&self, tables: &Tables<'_>, side: Direction) -> Cost {
        self.cost_of(tables.sides[side as usize].ranks[self.round.census[side as usize].worst])
    }
}

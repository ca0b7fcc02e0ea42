//! Replacement: whether a child joins a population, and whose place it takes.
//!
//! A child that is close to some members competes with those alone, which is known as crowding.
//! That keeps one good schedule from filling the population with its copies. Any other child takes
//! the place of the worst member.

use super::memory::Memory;
use super::population::{Census, Population, Rank, Signature, idle_profile};
use super::ranking::Ranking;
use super::round::Round;
use crate::model::{Direction, MAX_OBJECTIVE, Problem, Time};
use crate::search::Decoded;
use crate::search::priority::raise_along_links;

/// What a pass has made of the order in hand.
pub(super) struct Child<'a> {
    pub direction: Direction,
    pub decoded: Decoded,
    /// In the pass's own direction of time.
    pub finishes: &'a [Time],
}

/// Offers the child to the population that it belongs to. If it is taken, the order in hand is left
/// sorted for that population.
pub(super) fn replace(
    problem: &Problem<'_>,
    child: &Child<'_>,
    ranking: Ranking,
    round: &mut Round,
    memory: &mut Memory<'_>,
) -> bool {
    let Decoded { cost, makespan } = child.decoded;
    round.calibrate(problem, makespan);
    let rank = ranking.rank(cost, child.finishes, memory.shares, round.shift);
    let joins = ranking.direction_after(child.direction);
    let (population, census) = (
        memory.populations.get(joins),
        &mut round.census[joins as usize],
    );
    if rank > population.ranks[census.worst] {
        return false;
    }

    // These are the starts as the passes of that population's children see them.
    let starts = &mut *memory.keys;
    if ranking.mirrored {
        for (start, finish) in starts.iter_mut().zip(child.finishes) {
            *start = makespan - finish;
        }
    } else {
        for ((start, finish), activity) in starts
            .iter_mut()
            .zip(child.finishes)
            .zip(problem.activities)
        {
            *start = finish - activity.duration;
        }
    }
    let signature = Signature::new(starts, round.shift);
    let Some(place) = find_place(population, census, rank, &signature, round.radius) else {
        return false;
    };
    census.exchange(ranking.cost_of(population.ranks[place]), cost);
    population.seat(census, place, rank, signature);

    if ranking.mirrored {
        memory.child.reverse();
    } else if problem.facts.has_lags || cost > MAX_OBJECTIVE {
        raise_along_links(problem, starts, Direction::Forward);
    }
    memory.sorter.sort(memory.child, starts, makespan);
    population
        .order_mut(place, memory.child.len())
        .copy_from_slice(memory.child);
    population.idle[place] =
        idle_profile(memory.child, starts, memory.shares, round.shift, round.span);
    true
}

/// The place for a child that is no worse than the worst member. There is none if a better member
/// lies within `radius`, or if the child seems to be a member already.
#[inline(never)]
fn find_place(
    population: &Population<'_>,
    census: &Census,
    rank: Rank,
    signature: &Signature,
    radius: u32,
) -> Option<usize> {
    let (mut nearest, mut place) = (u32::MAX, census.worst);
    let members = population.signatures[..census.len]
        .iter()
        .zip(&*population.ranks);
    for (member, (other, &other_rank)) in members.enumerate() {
        if let Some(distance) = signature.distance_within(other, radius) {
            if other_rank < rank || other_rank == rank && distance == 0 {
                return None;
            }
            (nearest, place) = (nearest, place).min((distance, member));
        }
    }
    Some(place)
}

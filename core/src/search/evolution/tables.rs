//! The default search's tables, laid out in the pool.

use super::founders::Turn;
use super::population::{Rank, Side};
use super::settings::FEWEST_MEMBERS;
use crate::bound::ProverTables;
use crate::decode::Network;
use crate::pool::{Pool, words};
use crate::search::priority::Sorter;
use crate::{Limits, Problem, Time};

pub(super) struct Tables<'a> {
    /// Indexed by the direction in which a side's children are decoded.
    pub sides: [Side<'a>; 2],
    pub network: Network<'a>,
    pub prover: ProverTables<'a>,
    pub sorter: Sorter<'a>,
    /// The order in hand.
    pub child: &'a mut [u16],
    /// Each activity's share of all work.
    pub shares: &'a mut [u16],
    pub keys: &'a mut [Time],
    pub taken: &'a mut [u8],
    pub turns: &'a mut [Turn],
}

/// Nothing, for a size class that is too small for the default search anyway.
pub(in crate::search) const fn pool_words(limits: &Limits) -> usize {
    let (members, activities) = (limits.orders / 2, limits.activities);
    if members < FEWEST_MEMBERS {
        return 0;
    }
    words::<Rank>(2 * members)
        + 2 * Side::pool_words(members, activities)
        + Network::pool_words(activities, limits.links, limits.words)
        + ProverTables::pool_words(activities, limits.words)
        + words::<u16>(Sorter::buckets(activities))
        + 3 * words::<u16>(activities)
        + words::<Time>(activities)
        + words::<u8>(activities)
        + words::<Turn>(limits.projects)
}

impl<'a> Tables<'a> {
    /// The ranks come first, where they can be read without the rest.
    pub fn new(mut pool: Pool<'a>, problem: &Problem<'_>, members: usize) -> Self {
        let activities = problem.activities.len();
        let ranks = [pool.take(members), pool.take(members)];
        Self {
            sides: ranks.map(|ranks| Side::new(&mut pool, ranks, activities)),
            network: Network::new(&mut pool, problem),
            prover: ProverTables::new(&mut pool, problem),
            sorter: Sorter {
                counts: pool.take(Sorter::buckets(activities)),
                spare: pool.take(activities),
            },
            child: pool.take(activities),
            shares: pool.take(activities),
            keys: pool.take(activities),
            taken: pool.take(activities),
            turns: pool.take(problem.weights.len()),
        }
    }
}

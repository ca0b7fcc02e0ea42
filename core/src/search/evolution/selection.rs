//! Selection: which members become parents.

use core::hint::select_unpredictable;

use super::population::Population;
use crate::search::random::Random;

/// Two members of a population, by their places in it.
#[derive(Clone, Copy)]
pub(super) struct Parents {
    pub father: usize,
    pub mother: usize,
}

/// The father wins a binary tournament among the first `len` members, and the mother is any other.
pub(super) fn select(population: &Population<'_>, len: usize, random: &mut Random) -> Parents {
    let (first, second) = (random.index(len), random.index(len));
    let second_wins = population.ranks[second] < population.ranks[first];
    let father = select_unpredictable(second_wins, second, first);
    let other = random.index(len - 1);
    let mother = (other + usize::from(other >= father)).min(len - 1);
    Parents { father, mother }
}

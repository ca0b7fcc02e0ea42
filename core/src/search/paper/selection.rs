//! Elitism with roulette (section 3.4 of the paper).
//!
//! An individual's weight is `worst cost - its cost + 1`. Where the costs span more than 16 bits,
//! the differences are halved until they do not, so that the weights add up within 32 bits.

use super::Population;
use crate::search::Cost;
use crate::search::random::Random;
use crate::sort::sort_by_key;

/// Ranks the population, and replaces all but the elite by roulette draws from the whole of it.
pub(super) fn select(population: &mut Population<'_>, elite: usize, random: &mut Random) {
    for (individual, entry) in population.ranking.iter_mut().enumerate() {
        *entry = individual as u16;
    }
    let costs = &*population.costs;
    sort_by_key(population.ranking, |&individual| {
        (costs[usize::from(individual)], individual)
    });
    spin_roulette(costs, costs.len() - elite, population.draws, random);
    copy_drawn(population, elite);
}

fn spin_roulette(costs: &[Cost], spins: usize, draws: &mut [u16], random: &mut Random) {
    let worst = costs.iter().copied().max().unwrap_or(0);
    let span = worst - costs.iter().copied().min().unwrap_or(0);
    let halvings = (Cost::BITS - span.leading_zeros()).saturating_sub(16);
    let weights = || {
        costs
            .iter()
            .map(|cost| ((worst - cost) >> halvings) as u32 + 1)
    };
    let total = weights().sum();
    draws.fill(0);
    for _ in 0..spins {
        let mut ball = random.below(total);
        for (weight, drawn) in weights().zip(draws.iter_mut()) {
            if ball < weight {
                *drawn += 1;
                break;
            }
            ball -= weight;
        }
    }
}

/// Selection in place, which halves the memory: a drawn individual outside the elite stays where
/// it is, and every further draw is copied over one that was not drawn.
fn copy_drawn(population: &mut Population<'_>, elite: usize) {
    let size = population.ranking.len();
    let mut vacancy = elite;
    for rank in 0..size {
        let source = usize::from(population.ranking[rank]);
        for _ in u16::from(rank >= elite)..population.draws[source] {
            while population.draws[usize::from(population.ranking[vacancy])] > 0 {
                vacancy += 1;
            }
            let target = usize::from(population.ranking[vacancy]);
            let (from, to) = (population.span(source), population.span(target));
            population.orders.copy_within(from, to.start);
            population.costs[target] = population.costs[source];
            vacancy += 1;
        }
    }
}

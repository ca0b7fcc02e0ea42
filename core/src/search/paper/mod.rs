//! Zhang Kai's neighborhood search on topological orders (section 3 of the paper).
//!
//! The paper leaves three things open. Here the initial orders take each next activity uniformly
//! from the eligible ones, the roulette weights are those of [`selection`], and the elite goes
//! on unchanged. A seed's result is promised for good: no draw may be added, dropped or moved.

mod jump;
mod micro_move;
mod selection;

use super::random::Random;
use super::{Cost, Evaluator, PaperParameters, Parameters, StartError};
use crate::Problem;
use crate::model::draw_order;
use crate::pool::{Pool, words};
use jump::jump;
use micro_move::micro_move;

pub(super) const REVISION: u32 = 1;

pub(super) fn population(settings: &PaperParameters) -> u32 {
    settings.population.unwrap_or(8)
}

pub(super) const fn pool_words(activities: usize, population: usize) -> usize {
    words::<Cost>(population) + 2 * words::<u16>(population) + words::<u16>(population * activities)
}

struct Population<'a> {
    costs: &'a mut [Cost],
    /// The individuals by cost at the last selection. The elite comes first.
    ranking: &'a mut [u16],
    /// How often the roulette drew each individual.
    draws: &'a mut [u16],
    orders: &'a mut [u16],
    activities: usize,
}

impl<'a> Population<'a> {
    fn new(mut pool: Pool<'a>, size: usize, activities: usize) -> Self {
        Self {
            costs: pool.take(size),
            ranking: pool.take(size),
            draws: pool.take(size),
            orders: pool.take(size * activities),
            activities,
        }
    }

    fn span(&self, individual: usize) -> core::ops::Range<usize> {
        individual * self.activities..(individual + 1) * self.activities
    }
}

#[derive(Debug)]
pub(super) struct Paper {
    random: Random,
    population: usize,
    elite: usize,
    generations: Option<u32>,
    jumps: usize,
    micro_moves: usize,
    /// How many initial individuals there are so far.
    born: usize,
    /// The rank whose place gets the next new individual of this generation.
    next_rank: usize,
}

impl Paper {
    pub fn new(
        problem: &Problem<'_>,
        settings: &PaperParameters,
        parameters: &Parameters,
    ) -> Result<Self, StartError> {
        let activities = problem.activities.len();
        let population = population(settings);
        if population == 0 {
            return Err(StartError::NoPopulation);
        }
        let elite = settings.elite.unwrap_or(3.min(population - 1));
        if elite >= population {
            return Err(StartError::EliteTooLarge { elite, population });
        }
        let usual_moves = match activities {
            0..=46 => activities.min(2) as u32,
            47..=76 => 5,
            _ => 10,
        };
        let jumps = settings.jumps.unwrap_or(usual_moves);
        if jumps as usize > activities {
            return Err(StartError::TooManyJumps { jumps, activities });
        }
        let micro_moves = settings.micro_moves.unwrap_or(usual_moves);
        if micro_moves as usize > activities {
            return Err(StartError::TooManyMicroMoves {
                micro_moves,
                activities,
            });
        }
        let usual_generations = parameters.schedules.is_none().then_some(50);
        Ok(Self {
            random: Random::new(parameters.seed),
            population: population as usize,
            elite: elite as usize,
            generations: settings.generations.or(usual_generations),
            jumps: jumps as usize,
            micro_moves: micro_moves as usize,
            born: 0,
            next_rank: population as usize,
        })
    }

    /// The schedules that it takes to reach the generation limit.
    pub fn schedules(&self) -> u64 {
        self.generations.map_or(u64::MAX, |generations| {
            self.population as u64 + u64::from(generations) * (self.population - self.elite) as u64
        })
    }

    pub fn costs(&self, pool: &[u64], visit: impl FnMut(Cost)) {
        pool[..self.born].iter().copied().for_each(visit);
    }

    pub fn run(&mut self, evaluator: &mut Evaluator<'_>, pool: Pool<'_>, until: u64) {
        let problem = evaluator.problem;
        let mut population = Population::new(pool, self.population, problem.activities.len());
        while evaluator.tally.schedules < until {
            let initial = self.born < self.population;
            let individual = self.next_individual(&mut population);
            let span = population.span(individual);
            let order = &mut population.orders[span];
            if initial {
                let choose = |eligible| self.random.index(eligible);
                draw_order(
                    problem.activities,
                    problem.links,
                    order,
                    evaluator.times,
                    choose,
                );
            } else {
                self.perturb(problem, order, evaluator.times);
            }
            population.costs[individual] = evaluator.decode(order);
        }
    }

    fn next_individual(&mut self, population: &mut Population<'_>) -> usize {
        if self.born < self.population {
            self.born += 1;
            return self.born - 1;
        }
        if self.next_rank == self.population {
            selection::select(population, self.elite, &mut self.random);
            self.next_rank = self.elite;
        }
        self.next_rank += 1;
        population.ranking[self.next_rank - 1].into()
    }

    fn perturb(&mut self, problem: &Problem<'_>, order: &mut [u16], scratch: &mut [u32]) {
        let matrix = problem.matrix();
        for &position in distinct_positions(self.jumps, scratch, &mut self.random) {
            jump(order, position as usize, &matrix);
        }
        for &position in distinct_positions(self.micro_moves, scratch, &mut self.random) {
            micro_move(order, position as usize, &matrix);
        }
    }
}

/// The first `count` entries of a random permutation of the positions of `scratch`.
fn distinct_positions<'a>(count: usize, scratch: &'a mut [u32], random: &mut Random) -> &'a [u32] {
    for (position, entry) in (0..).zip(scratch.iter_mut()) {
        *entry = position;
    }
    for drawn in 0..count {
        scratch.swap(drawn, drawn + random.index(scratch.len() - drawn));
    }
    &scratch[..count]
}

#[cfg(test)]
mod tests;

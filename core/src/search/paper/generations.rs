//! The paper's loop: select, jump, micro-move, decode.

use super::jump::jump;
use super::micro_move::micro_move;
use super::{Population, selection};
use crate::bound::{Scratch, lower_bound};
use crate::model::{ActivityId, Constraint, Link, MAX_OBJECTIVE, NO_DEADLINE, Problem, draw_order};
use crate::pool::Pool;
use crate::search::random::Random;
use crate::search::{Evaluator, PaperParameters, Parameters, StartError, warm_start};

#[derive(Debug)]
pub(in crate::search) struct Paper {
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
        if problem.has_modes() {
            return Err(StartError::PaperHasNoModes);
        }
        if let Some(constraint) = unsupported(problem) {
            return Err(StartError::PaperCannot { constraint });
        }
        let population = settings.population_size();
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

    /// The sum of the feasible individuals' objectives, and how many they are.
    pub fn population_costs(&self, pool: &[u64]) -> (u64, u32) {
        let costs = Population::costs_in(pool)[..self.born].iter();
        let feasible = costs.filter(|&&cost| cost <= MAX_OBJECTIVE);
        feasible.fold((0, 0), |(sum, count), &cost| {
            (sum.saturating_add(cost), count + 1)
        })
    }

    /// Works out the bound while the population's memory is still free, and then generates the
    /// first schedule.
    pub fn begin(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) {
        let (problem, order) = (evaluator.problem, Pool(pool).take(evaluator.times.len()));
        let scratch = Scratch {
            order,
            marks: evaluator.times,
            projects: evaluator.project_times,
        };
        evaluator.tally.lower_bound = lower_bound(problem, None, None, scratch);
        if problem.facts.has_previous_starts {
            warm_start::repair(evaluator, order);
        }
        self.run(evaluator, Pool(pool), 1);
    }

    pub fn run(&mut self, evaluator: &mut Evaluator<'_>, mut pool: Pool<'_>, until: u64) {
        let problem = evaluator.problem;
        let mut population =
            Population::carve(&mut pool, problem.activities.len(), self.population);
        while evaluator.tally.schedules < until {
            let initial = self.born < self.population;
            let individual = self.next_individual(&mut population);
            let span = population.span(individual);
            let order = &mut population.orders[span];
            if initial {
                let choose = |eligible| self.random.index(eligible);
                draw_order(
                    problem.activities,
                    problem.precedences(),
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

/// A constraint that no order of the activities can make sure of.
fn unsupported(problem: &Problem<'_>) -> Option<Constraint> {
    let mut activities = problem.activities.iter();
    let deadline = activities.position(|activity| activity.binding_deadline() != NO_DEADLINE);
    // A link from something that has happened is only a release, and the heads have it.
    let binds = |link: &&Link| {
        let first = problem.inequality(link).map(|inequality| inequality.first);
        first.is_some_and(|first| !problem.activities[first.activity].has_passed(first.end))
    };
    let side = problem.links[problem.precedences().len()..]
        .iter()
        .find(binds);
    let deadline = deadline.map(|index| Constraint::Deadline(ActivityId::at(index)));
    deadline.or(side.map(Constraint::of_link))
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

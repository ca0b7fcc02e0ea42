//! The searches, and what they share: budget, bound and progress.

mod evaluator;
mod evolution;
mod paper;
mod parameters;
mod priority;
mod random;
mod warm_start;

pub(crate) use evaluator::{Cost, Decoded, Evaluator, Tally};
pub(crate) use evolution::FULL_POPULATION;
pub use parameters::{Algorithm, PaperParameters, Parameters, StartError};

use crate::pool::Pool;
use crate::{Limits, MAX_OBJECTIVE, Problem, Time, bound};
use evolution::Evolution;
use paper::Paper;

/// Whether a search has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Status {
    /// No search has been started.
    Idle,
    /// Another step would go on searching.
    Running,
    /// The budget is used up, or the default search has met its lower bound.
    Finished,
}

/// Where a search stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Progress {
    /// Schedules generated so far.
    pub schedules: u64,
    /// The count at which the search ends at the latest.
    pub limit: u64,
    /// The objective of the best schedule, if there is one.
    pub objective: Option<u64>,
    /// No schedule has a lower objective.
    pub lower_bound: u64,
    /// A hash of every pass so far. Two runs that differ anywhere almost surely differ in this.
    pub digest: u32,
    /// The objectives of the population's feasible members, added up.
    pub population_total: u64,
    /// How many members that is.
    pub population_size: u32,
}

impl Progress {
    /// Whether the best schedule is proven to be optimal.
    pub fn is_optimal(&self) -> bool {
        self.objective == Some(self.lower_bound)
    }
}

/// The memory that both searches and the bounds fit in.
pub(crate) const fn pool_words(limits: &Limits) -> usize {
    let paper = paper::pool_words(limits.activities, limits.orders);
    let evolution = evolution::pool_words(limits);
    if paper > evolution { paper } else { evolution }
}

#[derive(Debug)]
enum Strategy {
    Evolution(Evolution),
    Paper(Paper),
}

/// A search between two steps. Its tables are in the pool.
#[derive(Debug)]
pub(crate) struct Search {
    strategy: Strategy,
    limit: u64,
    lower_bound: u64,
}

impl Search {
    pub fn new(
        problem: &Problem<'_>,
        parameters: &Parameters,
        orders: usize,
    ) -> Result<Self, StartError> {
        let limit = parameters.limit_for(problem);
        let pace = parameters.pace.unwrap_or(limit);
        if limit == 0 || pace == 0 {
            return Err(StartError::NoBudget);
        }
        let (strategy, limit) = match &parameters.algorithm {
            Algorithm::Default => {
                let evolution = Evolution::new(problem, parameters.seed, pace);
                (Strategy::Evolution(evolution), limit)
            }
            Algorithm::Paper(settings) => {
                let paper = Paper::new(problem, settings, parameters)?;
                let warm_start = u64::from(problem.facts.has_previous_starts);
                let limit = limit.min(paper.schedules().saturating_add(warm_start));
                (Strategy::Paper(paper), limit)
            }
        };
        let needed = parameters.algorithm.orders(pace);
        if needed > orders {
            return Err(StartError::TooManyOrders {
                needed,
                limit: orders,
            });
        }
        Ok(Self {
            strategy,
            limit,
            lower_bound: 0,
        })
    }

    /// Generates the first schedule, and works out the bound.
    pub fn begin(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) {
        let (problem, order) = (evaluator.problem, Pool(pool).take(evaluator.times.len()));
        if let Strategy::Paper(_) = self.strategy {
            // Its population will leave no room for this later.
            let scratch = bound::Scratch {
                order,
                marks: evaluator.times,
                projects: evaluator.project_times,
            };
            self.lower_bound = bound::lower_bound(problem, None, scratch);
        }
        if problem.facts.has_previous_starts {
            warm_start::repair(evaluator, order);
        }
        match &mut self.strategy {
            Strategy::Evolution(evolution) => self.lower_bound = evolution.begin(evaluator, pool),
            Strategy::Paper(paper) => paper.run(evaluator, Pool(pool), 1),
        }
    }

    pub fn step(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64], budget: u64) {
        let until = self
            .limit
            .min(evaluator.tally.schedules.saturating_add(budget));
        match &mut self.strategy {
            Strategy::Evolution(evolution) => {
                evolution.run(evaluator, Pool(pool), until, &mut self.lower_bound);
            }
            Strategy::Paper(paper) => paper.run(evaluator, Pool(pool), until),
        }
    }

    /// Gives the default search another schedule's order to try next.
    pub fn offer(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64], starts: &[Time]) {
        if let Strategy::Evolution(evolution) = &mut self.strategy {
            evolution.offer(evaluator, Pool(pool), starts);
        }
    }

    pub fn status(&self, tally: &Tally) -> Status {
        // The paper's algorithm runs on past the bound, so that no later bound changes its course.
        let proven = matches!(self.strategy, Strategy::Evolution(_))
            && tally.best.is_some_and(|(best, _)| best <= self.lower_bound);
        if proven || tally.schedules >= self.limit {
            Status::Finished
        } else {
            Status::Running
        }
    }

    pub fn progress(&self, tally: &Tally, pool: &[u64]) -> Progress {
        let mut progress = Progress {
            schedules: tally.schedules,
            limit: self.limit,
            objective: tally.best.map(|(objective, _)| objective),
            lower_bound: self.lower_bound,
            digest: tally.digest,
            ..Progress::default()
        };
        let count = |cost: Cost| {
            if cost <= MAX_OBJECTIVE {
                progress.population_total = progress.population_total.saturating_add(cost);
                progress.population_size += 1;
            }
        };
        match &self.strategy {
            Strategy::Evolution(evolution) => evolution.costs(pool, count),
            Strategy::Paper(paper) => paper.costs(pool, count),
        }
        progress
    }
}

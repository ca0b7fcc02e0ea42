//! The default search.

use super::pool::{Pool, words};
use super::random::Random;
use super::warm_start::order_by;
use super::{Cost, Evaluator};
use crate::{Problem, Time};

pub(super) const REVISION: u32 = 1;
pub(crate) const FULL_POPULATION: usize = 260;

pub(super) fn default_schedules(_problem: &Problem<'_>) -> u64 {
    5_000
}

pub(super) fn orders(_problem: &Problem<'_>, _pace: u64) -> usize {
    1
}

pub(super) const fn pool_words(activities: usize, _orders: usize) -> usize {
    1 + words::<u16>(activities)
}

#[derive(Debug)]
pub(super) struct Evolution {
    random: Random,
}

impl Evolution {
    pub fn new(_problem: &Problem<'_>, seed: u64, _pace: u64) -> Self {
        Self {
            random: Random::new(seed),
        }
    }

    pub fn begin(&mut self, _evaluator: &mut Evaluator<'_>, _pool: Pool<'_>) {}

    pub fn offer(&mut self, _evaluator: &mut Evaluator<'_>, _pool: Pool<'_>, _starts: &[Time]) {}

    pub fn costs<'a>(&self, pool: &'a [u64]) -> &'a [Cost] {
        &pool[..1]
    }

    pub fn run(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        mut pool: Pool<'_>,
        until: u64,
        bound: &mut u64,
    ) {
        let problem = evaluator.problem;
        let cost = pool.take::<Cost>(1);
        let order = pool.take(problem.activities.len());
        while evaluator.tally.schedules < until
            && evaluator.tally.best.is_none_or(|best| best.0 > *bound)
        {
            let path = problem.facts.critical_path;
            for (key, activity) in evaluator.times.iter_mut().zip(problem.activities) {
                *key = (path - activity.tail) / 2 + self.random.below(path / 2 + 2);
            }
            order_by(problem, evaluator.times, order);
            cost[0] = evaluator.decode(order);
        }
    }
}

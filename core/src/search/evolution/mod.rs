//! The default search: an evolutionary search on justified schedules.
//!
//! Sorting a schedule by finish and decoding it in the other direction of time, *justification*,
//! never lengthens it and often shortens it. Where time can simply be mirrored, there are two
//! sides: the children of right-justified parents are decoded forward and join the left-justified
//! side, and the other way round. Justification then costs no pass of its own.
//!
//! Lags, outages, fixed starts and weighted objectives have no such mirror. There is one side,
//! and a promising child gets a backward pass against its own finishes and a forward one after.

mod breeding;
mod crossover;
mod enrolment;
mod founders;
mod justification;
mod measures;
mod mutation;
mod population;
mod round;
mod settings;
mod tables;

pub(crate) use settings::FULL_POPULATION;
pub(super) use settings::{REVISION, default_schedules};
pub(super) use tables::pool_words;

use super::random::Random;
use super::{Cost, Decoded, Evaluator, warm_start};
use crate::bound::{Prover, Scratch, lower_bound};
use crate::decode::{Direction, Network};
use crate::pool::Pool;
use crate::{Objective, Problem, Time};
use measures::Scale;
use population::VACANT;
use round::Round;
use settings::{FAR_PROVER_PAUSE, NEAR_GAP_SHIFT, NEAR_PROVER_PAUSE};
use tables::Tables;

pub(super) fn orders(pace: u64) -> usize {
    2 * settings::members(pace)
}

/// The pass that comes next.
#[derive(Clone, Copy, Debug)]
enum Task {
    /// Makes a new child.
    Breed,
    /// Decodes the order in hand forward, as it stands.
    Adopt,
    /// Justifies the schedule in hand to the right.
    PushRight(Decoded),
    /// Justifies the schedule in hand, which ends at this time, back to the left.
    PushLeft(Time),
}

#[derive(Debug)]
pub(super) struct Evolution {
    random: Random,
    pace: u64,
    /// On each side.
    members: usize,
    two_sided: bool,
    /// Whether passes can use the network's tables.
    tabled: bool,
    lookahead_percent: u32,
    scale: Scale,
    round: Round,
    task: Task,
    /// The direction of the last child.
    direction: Direction,
    prover: Prover,
    /// The count at which the prover has its next turn.
    prover_due: u64,
}

impl Evolution {
    pub fn new(problem: &Problem<'_>, seed: u64, pace: u64) -> Self {
        let facts = problem.facts;
        let members = settings::members(pace);
        Self {
            random: Random::new(seed),
            pace,
            members,
            two_sided: facts.objective == Objective::Makespan
                && !facts.has_lags
                && !problem.has_reservations(),
            tabled: Network::suits(problem),
            lookahead_percent: settings::lookahead_percent(pace),
            scale: Scale::default(),
            round: Round::new(0, pace, members),
            task: Task::Breed,
            direction: Direction::Backward,
            prover: Prover::default(),
            prover_due: 2,
        }
    }

    /// Sees to it that there is a first schedule, and returns the first bound.
    pub fn begin(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) -> u64 {
        let problem = evaluator.problem;
        let tables = &mut Tables::new(Pool(pool), problem, self.members);
        self.scale = measures::measure(problem, tables.shares, &mut tables.network, tables.keys);
        self.prover = Prover::new(problem, &mut tables.prover, tables.shares);
        self.new_round(tables, 0);
        if problem.facts.has_previous_starts {
            warm_start::previous_starts(problem, tables.keys);
            self.adopt_keys(problem, tables);
        } else {
            self.task = self.breed(evaluator, tables);
        }
        let scratch = Scratch {
            order: tables.sorter.spare,
            marks: tables.keys,
            projects: &mut bytemuck::cast_slice_mut(tables.turns)[..problem.weights.len()],
        };
        lower_bound(problem, evaluator.tally.best.map(|(best, _)| best), scratch)
    }

    pub fn offer(&mut self, evaluator: &mut Evaluator<'_>, pool: Pool<'_>, starts: &[Time]) {
        let tables = &mut Tables::new(pool, evaluator.problem, self.members);
        tables.keys.copy_from_slice(starts);
        self.adopt_keys(evaluator.problem, tables);
    }

    pub fn costs(&self, pool: &[u64], visit: impl FnMut(Cost)) {
        let ranks = pool[..2 * self.members]
            .iter()
            .filter(|&&rank| rank != VACANT);
        ranks.map(|&rank| self.cost_of(rank)).for_each(visit);
    }

    /// Searches until the count reaches `until` or the best schedule meets `bound`.
    pub fn run(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        pool: Pool<'_>,
        until: u64,
        bound: &mut u64,
    ) {
        let tables = &mut Tables::new(pool, evaluator.problem, self.members);
        while evaluator.tally.schedules < until
            && evaluator.tally.best.is_none_or(|(best, _)| best > *bound)
        {
            self.task = match self.task {
                Task::Breed if !self.round.advance(evaluator.tally.schedules) => {
                    self.new_round(tables, evaluator.tally.schedules);
                    Task::Breed
                }
                Task::Breed => self.breed(evaluator, tables),
                Task::Adopt => self.adopt(evaluator, tables),
                Task::PushRight(decoded) => self.push_right(evaluator, tables, decoded),
                Task::PushLeft(end) => self.push_left(evaluator, tables, end),
            };
            if evaluator.tally.schedules >= self.prover_due {
                *bound = self.prove(evaluator, tables, *bound);
            }
        }
    }

    /// Gives the prover one turn. It gets more of them while a proof looks within reach.
    fn prove(&mut self, evaluator: &Evaluator<'_>, tables: &mut Tables<'_>, bound: u64) -> u64 {
        let best = evaluator.tally.best.map_or(Cost::MAX, |(best, _)| best);
        let near = best - bound <= 8 + (best >> NEAR_GAP_SHIFT);
        let pause = if near {
            NEAR_PROVER_PAUSE
        } else {
            FAR_PROVER_PAUSE
        };
        // The longer it has tried in vain, the less it is worth.
        let schedules = evaluator.tally.schedules;
        self.prover_due = schedules + (u64::from(pause) + (schedules >> 12)).min(1024);
        self.prover
            .step(evaluator.problem, &mut tables.prover, bound, best)
    }

    fn new_round(&mut self, tables: &mut Tables<'_>, schedules: u64) {
        let sides = 1 + usize::from(self.two_sided);
        self.round = Round::new(schedules, self.pace, sides * self.members);
        for side in &mut tables.sides {
            side.ranks.fill(VACANT);
        }
    }

    fn adopt_keys(&mut self, problem: &Problem<'_>, tables: &mut Tables<'_>) {
        tables
            .sorter
            .order_by(problem, tables.keys, Direction::Forward, tables.child);
        self.task = Task::Adopt;
    }
}

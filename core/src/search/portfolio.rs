//! The default search: evolution, and the prover beside it. They share the incumbent and the bound.

use super::budget::{self, FEWEST_MEMBERS};
use super::evolution::{self, Evolution};
use super::{Cost, Evaluator, warm_start};
use crate::Limits;
use crate::bound::{Prover, ProverTables, Scratch, lower_bound};
use crate::model::{Problem, Time};
use crate::pool::{Pool, layout};

/// Schedules between two turns of the prover, when the gap is small and when it is not.
const NEAR_PROVER_PAUSE: u32 = 12;
const FAR_PROVER_PAUSE: u32 = 32;
/// A gap is small up to eight ticks more than the best objective, shifted right by this.
const NEAR_GAP_SHIFT: u32 = 6;

type EvolutionMemory<'a> = evolution::Memory<'a>;

layout! {
    struct Memory(activities, links, words, projects, members) {
    } and {
        evolution: EvolutionMemory(activities, links, words, projects, members),
        prover: ProverTables(activities, words),
    }
}

/// Nothing, for a size class that is too small for the default search anyway.
pub(super) const fn cells(limits: &Limits) -> usize {
    let Limits {
        activities,
        links,
        words,
        projects,
        orders,
        ..
    } = *limits;
    match orders / 2 < FEWEST_MEMBERS {
        true => 0,
        false => Memory::cells(activities, links, words, projects, orders / 2),
    }
}

#[derive(Debug)]
pub(super) struct Portfolio {
    members: usize,
    evolution: Evolution,
    prover: Prover,
    /// The count at which the prover has its next turn.
    prover_due: u64,
}

impl Portfolio {
    pub fn new(problem: &Problem<'_>, seed: u64, pace: u64) -> Self {
        let members = budget::members(pace);
        Self {
            members,
            evolution: Evolution::new(problem, seed, pace),
            prover: Prover::default(),
            prover_due: 2,
        }
    }

    fn memory<'a>(&self, problem: &Problem<'_>, pool: &'a mut [u64]) -> Memory<'a> {
        let (activities, links) = (problem.activities.len(), problem.links.len());
        let (words, projects) = (problem.words.len(), problem.weights.len());
        Memory::carve(
            &mut Pool(pool),
            activities,
            links,
            words,
            projects,
            self.members,
        )
    }

    /// Generates the first schedule, and works out the first bound.
    pub fn begin(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) {
        let problem = evaluator.problem;
        let Memory {
            evolution: memory,
            prover,
        } = &mut self.memory(problem, pool);
        self.evolution.prepare(problem, memory);
        self.prover = Prover::new(problem, prover, memory.shares);
        if problem.facts.has_previous_starts {
            warm_start::repair(evaluator, memory.child);
            warm_start::previous_starts(problem, memory.keys);
            self.evolution.adopt_keys(problem, memory);
        } else {
            self.evolution.advance(evaluator, memory);
        }
        let scratch = Scratch {
            order: memory.spare_order,
            marks: memory.keys,
            projects: memory.spare_project_times,
        };
        let best = evaluator.tally.best.map(|(best, _)| best);
        evaluator.tally.lower_bound = lower_bound(problem, best, scratch);
    }

    /// Searches until the count reaches `until` or the best schedule meets the bound.
    pub fn run(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64], until: u64) {
        let memory = &mut self.memory(evaluator.problem, pool);
        while evaluator.tally.schedules < until && !evaluator.tally.meets_bound() {
            self.evolution.advance(evaluator, &mut memory.evolution);
            if evaluator.tally.schedules >= self.prover_due {
                self.prove(evaluator, &mut memory.prover);
            }
        }
    }

    pub fn offer(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64], starts: &[Time]) {
        let memory = &mut self.memory(evaluator.problem, pool).evolution;
        memory.keys.copy_from_slice(starts);
        self.evolution.adopt_keys(evaluator.problem, memory);
    }

    pub fn population_costs(&self) -> (u64, u32) {
        self.evolution.population_costs()
    }

    /// Gives the prover one turn. It gets more of them while a proof looks within reach.
    fn prove(&mut self, evaluator: &mut Evaluator<'_>, tables: &mut ProverTables<'_>) {
        let tally = &mut *evaluator.tally;
        let best = tally.best.map_or(Cost::MAX, |(best, _)| best);
        let near = best - tally.lower_bound <= 8 + (best >> NEAR_GAP_SHIFT);
        let pause = if near {
            NEAR_PROVER_PAUSE
        } else {
            FAR_PROVER_PAUSE
        };
        // The longer it has tried in vain, the less it is worth.
        self.prover_due = tally.schedules + (u64::from(pause) + (tally.schedules >> 12)).min(1024);
        tally.lower_bound = self
            .prover
            .step(evaluator.problem, tables, tally.lower_bound, best);
    }
}

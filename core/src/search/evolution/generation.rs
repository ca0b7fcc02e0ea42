//! The loop of the genetic algorithm: select, cross, mutate, decode and replace.

use core::ops::Range;

use super::crossover::cross;
use super::initial::PriorityRule;
use super::justification;
use super::measures::{Averages, measure};
use super::memory::Memory;
use super::mutation::mutate;
use super::ranking::Ranking;
use super::replacement::{Child, replace};
use super::round::Round;
use super::selection::select;
use super::settings::{JUSTIFY_MARGIN, PLACE_HANDICAP, lookahead_percent};
use crate::decode::{Lookahead, Network, Order};
use crate::model::{Direction, MAX_OBJECTIVE, Objective, Problem, Time};
use crate::search::random::Random;
use crate::search::{Decoded, Evaluator, budget};

/// What the next pass of the decoder is for. The search can stop between any two passes.
#[derive(Clone, Copy, Debug)]
enum Next {
    /// A new child.
    Child,
    /// The order in hand, decoded forward as it stands.
    Adopt,
    /// The schedule in hand, justified to the right.
    JustifyRight(Decoded),
    /// The schedule in hand, which ends at this time, justified back to the left.
    JustifyLeft(Time),
}

#[derive(Debug)]
pub(in crate::search) struct Evolution {
    random: Random,
    pace: u64,
    ranking: Ranking,
    /// Whether passes can use the network's tables.
    tabled: bool,
    averages: Averages,
    round: Round,
    next: Next,
    /// The direction of the last child.
    direction: Direction,
}

impl Evolution {
    pub fn new(problem: &Problem<'_>, seed: u64, pace: u64) -> Self {
        let facts = problem.facts;
        let mirrored = facts.objective == Objective::Makespan
            && !facts.has_lags
            && !problem.has_reservations();
        Self {
            random: Random::new(seed),
            pace,
            ranking: Ranking { mirrored },
            tabled: Network::suits(problem),
            averages: Averages::default(),
            round: Round::new(0, pace, 0),
            next: Next::Child,
            direction: Direction::Backward,
        }
    }

    /// Fills the tables that stay the same throughout the search.
    pub fn prepare(&mut self, problem: &Problem<'_>, memory: &mut Memory<'_>) {
        self.averages = measure(problem, memory.shares, &mut memory.network, memory.keys);
        self.begin_round(memory, 0);
    }

    /// Runs one pass of the decoder.
    pub fn advance(&mut self, evaluator: &mut Evaluator<'_>, memory: &mut Memory<'_>) {
        self.next = match self.next {
            Next::Child => self.generate(evaluator, memory),
            Next::Adopt => {
                evaluator.allow_earliest_starts();
                let decoded = self.decode_whole(evaluator, memory, Direction::Forward, 0);
                self.assess(evaluator, memory, Direction::Forward, decoded)
            }
            Next::JustifyRight(decoded) => self.justify_right(evaluator, memory, decoded),
            Next::JustifyLeft(end) => self.justify_left(evaluator, memory, end),
        };
    }

    /// Makes the order of `memory.keys` the next one to be decoded.
    pub fn adopt_keys(&mut self, problem: &Problem<'_>, memory: &mut Memory<'_>) {
        (memory.sorter).order_by(problem, memory.keys, Direction::Forward, memory.child);
        self.next = Next::Adopt;
    }

    /// The sum of the feasible members' objectives, and how many they are.
    pub fn population_costs(&self) -> (u64, u32) {
        let [forward, backward] = self.round.census;
        (
            forward.total_cost + backward.total_cost,
            forward.feasible + backward.feasible,
        )
    }

    /// One turn of the loop.
    fn generate(&mut self, evaluator: &mut Evaluator<'_>, memory: &mut Memory<'_>) -> Next {
        if !self.round.advance(evaluator.tally.schedules) {
            self.begin_round(memory, evaluator.tally.schedules);
            return Next::Child;
        }
        let direction = self.ranking.direction_after(self.direction);
        self.direction = direction;
        match direction {
            Direction::Forward => evaluator.allow_earliest_starts(),
            Direction::Backward => evaluator.times.fill(0),
        }
        let census = self.round.census[direction as usize];
        let decoded = if self.round.initial_left > 0 || census.len == 0 {
            self.initial_schedule(evaluator, memory)
        } else {
            let (population, random) = (memory.populations.get(direction), &mut self.random);
            let parents = select(population, census.len, random);
            let window = cross(population, parents, memory.child, memory.taken, random);
            mutate(evaluator, direction, memory, random);
            self.decode(evaluator, memory, window)
        };
        self.assess(evaluator, memory, direction, decoded)
    }

    fn begin_round(&mut self, memory: &mut Memory<'_>, schedules: u64) {
        let populations = 1 + usize::from(self.ranking.mirrored);
        self.round = Round::new(
            schedules,
            self.pace,
            populations * budget::members(self.pace),
        );
        memory.populations.clear();
    }

    /// A member of the initial population, from a priority rule.
    fn initial_schedule(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        memory: &mut Memory<'_>,
    ) -> Option<Decoded> {
        let (problem, direction) = (evaluator.problem, self.direction);
        let noise = evaluator.tally.schedules > 1;
        self.round.initial_left = self.round.initial_left.saturating_sub(1);
        let mut rule = PriorityRule {
            problem,
            averages: self.averages,
            shares: memory.shares,
            queue: memory.queue,
        };
        rule.priorities(direction, noise, memory.keys, &mut self.random);
        (memory.sorter).order_by(problem, memory.keys, direction, memory.child);
        if self.tabled && problem.outages.is_empty() {
            let order = Order::Parallel(memory.child, &mut memory.network);
            evaluator.pass(order, direction, 0, problem.facts.horizon)
        } else {
            self.decode_whole(evaluator, memory, direction, 0)
        }
    }

    /// Decodes a child, whose father gave the positions in `window`.
    fn decode(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        memory: &mut Memory<'_>,
        window: Range<usize>,
    ) -> Option<Decoded> {
        let (horizon, direction) = (evaluator.problem.facts.horizon, self.direction);
        // A child that has to be longer than the worst member that it would meet is not finished.
        let cutoff = match self.ranking.mirrored {
            true => self
                .worst_cost(memory, direction.opposite())
                .min(horizon.into()) as Time,
            false => horizon,
        };
        let mut lookahead = Lookahead::default();
        if self.tabled && self.random.chance(lookahead_percent(self.pace)) {
            // The father's window has new neighbours, so that is where a second thought pays.
            let step = self.random.below(PLACE_HANDICAP << 8);
            lookahead.handicaps = [step, 2 * step].map(|fraction| self.averages.ticks(fraction));
            lookahead.positions = window;
        }
        evaluator.pass(self.order(memory, lookahead), direction, 0, cutoff)
    }

    fn order<'p, 'a>(&self, memory: &'p mut Memory<'a>, lookahead: Lookahead) -> Order<'p, 'a> {
        match self.tabled {
            true => Order::Tabled(memory.child, &mut memory.network, lookahead),
            false => Order::Serial(memory.child),
        }
    }

    fn decode_whole(
        &self,
        evaluator: &mut Evaluator<'_>,
        memory: &mut Memory<'_>,
        direction: Direction,
        anchor: Time,
    ) -> Option<Decoded> {
        let horizon = evaluator.problem.facts.horizon;
        evaluator.pass(
            self.order(memory, Lookahead::default()),
            direction,
            anchor,
            horizon,
        )
    }

    /// Decides what becomes of a child that was decoded in `direction`, unless its pass was
    /// abandoned.
    fn assess(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        memory: &mut Memory<'_>,
        direction: Direction,
        decoded: Option<Decoded>,
    ) -> Next {
        let Some(decoded) = decoded else {
            return Next::Child;
        };
        if !self.ranking.mirrored && decoded.cost <= MAX_OBJECTIVE {
            let worst = self
                .worst_cost(memory, Direction::Forward)
                .min(MAX_OBJECTIVE);
            let promising = decoded.cost <= worst + ((worst * u64::from(JUSTIFY_MARGIN)) >> 10) + 1;
            return if promising {
                Next::JustifyRight(decoded)
            } else {
                Next::Child
            };
        }
        let joined = self.replace(evaluator, memory, direction, decoded);
        // A record from a backward pass counts only when a forward pass has matched it.
        let record = evaluator
            .tally
            .best
            .is_some_and(|(best, _)| decoded.cost < best);
        if joined && record {
            Next::Adopt
        } else {
            Next::Child
        }
    }

    fn replace(
        &mut self,
        evaluator: &Evaluator<'_>,
        memory: &mut Memory<'_>,
        direction: Direction,
        decoded: Decoded,
    ) -> bool {
        let child = Child {
            direction,
            decoded,
            finishes: evaluator.times,
        };
        replace(
            evaluator.problem,
            &child,
            self.ranking,
            &mut self.round,
            memory,
        )
    }

    fn justify_right(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        memory: &mut Memory<'_>,
        decoded: Decoded,
    ) -> Next {
        let anchor = decoded.makespan;
        justification::prepare_right(evaluator, memory, anchor);
        match self.decode_whole(evaluator, memory, Direction::Backward, anchor) {
            // Only outages and fixed starts tie the mirrored schedule to the anchor.
            Some(pushed) if evaluator.problem.has_reservations() => {
                Next::JustifyLeft(pushed.makespan.max(anchor))
            }
            Some(pushed) => Next::JustifyLeft(pushed.makespan),
            None => Next::Child,
        }
    }

    fn justify_left(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        memory: &mut Memory<'_>,
        end: Time,
    ) -> Next {
        justification::prepare_left(evaluator, memory, end);
        if let Some(decoded) = self.decode_whole(evaluator, memory, Direction::Forward, 0) {
            self.replace(evaluator, memory, Direction::Forward, decoded);
        }
        Next::Child
    }

    fn worst_cost(&self, memory: &mut Memory<'_>, direction: Direction) -> u64 {
        let worst = self.round.census[direction as usize].worst;
        self.ranking
            .cost_of(memory.populations.get(direction).ranks[worst])
    }
}

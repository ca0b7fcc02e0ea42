//! The tasks that make a child. Like all tasks, each runs one pass and names the next task.

use super::crossover::crossover;
use super::founders::Founders;
use super::mutation::{hold_back, move_activity, move_project};
use super::settings::{HOLD_BACK_PERCENT, MOVE_PERCENT, PLACE_HANDICAP, PROJECT_MOVE_PERCENT};
use super::tables::Tables;
use super::{Evolution, Task};
use crate::decode::{Direction, Lookahead, Order};
use crate::search::{Decoded, Evaluator};
use crate::{Objective, Time};

impl Evolution {
    pub(super) fn breed(&mut self, evaluator: &mut Evaluator<'_>, tables: &mut Tables<'_>) -> Task {
        let direction = if self.two_sided {
            self.direction.opposite()
        } else {
            Direction::Forward
        };
        self.direction = direction;
        match direction {
            Direction::Forward => evaluator.allow_earliest_starts(),
            Direction::Backward => evaluator.times.fill(0),
        }
        let decoded = if self.round.founders > 0 || self.round.census[direction as usize].len == 0 {
            self.found(evaluator, tables)
        } else {
            self.mate(evaluator, tables)
        };
        self.judge(evaluator, tables, direction, decoded)
    }

    pub(super) fn adopt(&mut self, evaluator: &mut Evaluator<'_>, tables: &mut Tables<'_>) -> Task {
        evaluator.allow_earliest_starts();
        let decoded = self.whole_pass(evaluator, tables, Direction::Forward, 0);
        self.judge(evaluator, tables, Direction::Forward, decoded)
    }

    /// A first schedule.
    fn found(&mut self, evaluator: &mut Evaluator<'_>, tables: &mut Tables<'_>) -> Option<Decoded> {
        let (problem, direction) = (evaluator.problem, self.direction);
        let noise = evaluator.tally.schedules > 1;
        self.round.founders = self.round.founders.saturating_sub(1);
        let mut founders = Founders {
            problem,
            scale: self.scale,
            shares: tables.shares,
            turns: tables.turns,
        };
        founders.priorities(direction, noise, tables.keys, &mut self.random);
        tables
            .sorter
            .order_by(problem, tables.keys, direction, tables.child);
        if self.tabled && problem.outages.is_empty() {
            let order = Order::Parallel(tables.child, &mut tables.network);
            evaluator.pass(order, direction, 0, problem.facts.horizon)
        } else {
            self.whole_pass(evaluator, tables, direction, 0)
        }
    }

    fn mate(&mut self, evaluator: &mut Evaluator<'_>, tables: &mut Tables<'_>) -> Option<Decoded> {
        let (problem, direction) = (evaluator.problem, self.direction);
        let (side, random) = (&tables.sides[direction as usize], &mut self.random);
        let parents = side.parents(&self.round.census[direction as usize], random);
        let window = crossover(side, parents, tables.child, tables.taken, random);
        let weighted = problem.facts.objective != Objective::Makespan;
        if weighted && problem.weights.len() > 1 && random.chance(PROJECT_MOVE_PERCENT) {
            move_project(
                problem,
                direction,
                tables.child,
                tables.keys,
                &mut tables.sorter,
                random,
            );
        }
        while random.chance(MOVE_PERCENT) {
            move_activity(problem, direction, tables.child, random);
        }
        while problem.facts.has_lags && random.chance(HOLD_BACK_PERCENT) {
            let makespan = evaluator
                .tally
                .best
                .map_or(problem.facts.horizon, |(_, makespan)| makespan);
            hold_back(problem, evaluator.times, makespan, random);
        }
        // A child that has to be longer than the worst of the side it would join is not finished.
        let cutoff = match self.two_sided {
            true => self
                .worst_cost(tables, direction.opposite())
                .min(problem.facts.horizon.into()) as Time,
            false => problem.facts.horizon,
        };
        let mut lookahead = Lookahead::default();
        if self.tabled && self.random.chance(self.lookahead_percent) {
            // The father's window has new neighbours, so that is where a second thought pays.
            let step = self.random.below(PLACE_HANDICAP << 8);
            lookahead.handicaps = [step, 2 * step].map(|fraction| self.scale.ticks(fraction));
            lookahead.positions = window;
        }
        evaluator.pass(self.order(tables, lookahead), direction, 0, cutoff)
    }

    fn order<'p, 'a>(&self, tables: &'p mut Tables<'a>, lookahead: Lookahead) -> Order<'p, 'a> {
        match self.tabled {
            true => Order::Tabled(tables.child, &mut tables.network, lookahead),
            false => Order::Serial(tables.child),
        }
    }

    pub(super) fn whole_pass(
        &self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        direction: Direction,
        anchor: Time,
    ) -> Option<Decoded> {
        let horizon = evaluator.problem.facts.horizon;
        evaluator.pass(
            self.order(tables, Lookahead::default()),
            direction,
            anchor,
            horizon,
        )
    }
}

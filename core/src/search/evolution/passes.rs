//! The tasks of the default search. Each runs one pass and names the next task.

use super::crossover::crossover;
use super::founders::Founders;
use super::mutation::{hold_back, move_activity, move_project};
use super::population::{PARTS, Rank, Signature, VACANT, Waste};
use super::settings::{JUSTIFY_MARGIN, MOVE_PERCENT, PLACE_HANDICAP, PROJECT_MOVE_PERCENT};
use super::tables::Tables;
use super::{Evolution, Task};
use crate::decode::{Direction, Lookahead, Order};
use crate::search::priority::raise_along_links;
use crate::search::{Cost, Decoded, Evaluator};
use crate::{MAX_OBJECTIVE, Objective, Time};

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

    /// Against the makespan, every project would slide to the very end and a weighted objective
    /// would be ruined. So each project is justified against its own finish.
    pub(super) fn push_right(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        decoded: Decoded,
    ) -> Task {
        let (problem, anchor) = (evaluator.problem, decoded.makespan);
        turn_around(evaluator, tables, Direction::Forward, anchor);
        if problem.facts.objective != Objective::Makespan {
            for (earliest, activity) in evaluator.times.iter_mut().zip(problem.activities) {
                let project = activity.project.index();
                if problem.weights[project] > 0 {
                    *earliest = (anchor - evaluator.project_times[project]).max(*earliest);
                }
            }
        }
        match self.whole_pass(evaluator, tables, Direction::Backward, anchor) {
            // Only outages and fixed starts tie the mirrored schedule to the anchor.
            Some(pushed) if problem.has_reservations() => {
                Task::PushLeft(pushed.makespan.max(anchor))
            }
            Some(pushed) => Task::PushLeft(pushed.makespan),
            None => Task::Breed,
        }
    }

    pub(super) fn push_left(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        end: Time,
    ) -> Task {
        turn_around(evaluator, tables, Direction::Backward, end);
        for (earliest, activity) in evaluator.times.iter_mut().zip(evaluator.problem.activities) {
            *earliest = activity.head.max(*earliest);
        }
        if let Some(decoded) = self.whole_pass(evaluator, tables, Direction::Forward, 0) {
            self.enrol(evaluator, tables, Direction::Forward, decoded);
        }
        Task::Breed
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
        // The parallel scheme never waits for a better use of a resource, which some optima need.
        if self.tabled && problem.outages.is_empty() && self.random.chance(75) {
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
        if problem.weights.len() > 1 && random.chance(PROJECT_MOVE_PERCENT) {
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
        while problem.facts.has_lags && random.chance(50) {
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

    fn whole_pass(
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

    /// Decides what becomes of a child that was decoded in `direction`.
    fn judge(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        direction: Direction,
        decoded: Option<Decoded>,
    ) -> Task {
        let Some(decoded) = decoded else {
            return Task::Breed;
        };
        if !self.two_sided && decoded.cost <= MAX_OBJECTIVE {
            let worst = self
                .worst_cost(tables, Direction::Forward)
                .min(MAX_OBJECTIVE);
            let promising = decoded.cost <= worst + ((worst * u64::from(JUSTIFY_MARGIN)) >> 10) + 1;
            return if promising {
                Task::PushRight(decoded)
            } else {
                Task::Breed
            };
        }
        let enrolled = self.enrol(evaluator, tables, direction, decoded);
        // A record from a backward pass counts only when a forward pass has matched it.
        let record = evaluator
            .tally
            .best
            .is_some_and(|(best, _)| decoded.cost < best);
        if enrolled && record {
            Task::Adopt
        } else {
            Task::Breed
        }
    }

    /// Offers the schedule in hand to the side that it belongs to. If it is taken, the order in
    /// hand is left sorted for that side.
    fn enrol(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        tables: &mut Tables<'_>,
        decoded_in: Direction,
        decoded: Decoded,
    ) -> bool {
        self.round.calibrate(decoded.makespan);
        let (finishes, starts, shift) = (&*evaluator.times, &mut *tables.keys, self.round.shift);
        let (direction, rank) = if self.two_sided {
            let lateness =
                (finishes.iter().zip(&*tables.shares)).fold(0u32, |sum, (finish, &share)| {
                    sum.wrapping_add((finish >> shift).wrapping_mul(share.into()))
                });
            (
                decoded_in.opposite(),
                decoded.cost << 32 | Rank::from(lateness),
            )
        } else {
            (Direction::Forward, decoded.cost)
        };
        let (side, census) = (
            &mut tables.sides[direction as usize],
            &mut self.round.census[direction as usize],
        );
        if rank > side.ranks[census.worst] {
            return false;
        }
        if self.two_sided {
            starts
                .iter_mut()
                .zip(finishes)
                .for_each(|(start, finish)| *start = decoded.makespan - finish);
        } else {
            let pairs = finishes.iter().zip(evaluator.problem.activities);
            starts
                .iter_mut()
                .zip(pairs)
                .for_each(|(start, (finish, activity))| *start = finish - activity.duration);
        }
        let Some(member) = side.admit(
            census,
            rank,
            &Signature::new(starts, shift),
            self.round.radius,
        ) else {
            return false;
        };
        if self.two_sided {
            tables.child.reverse();
        } else if evaluator.problem.facts.has_lags || decoded.cost > MAX_OBJECTIVE {
            raise_along_links(evaluator.problem, starts, Direction::Forward);
        }
        tables.sorter.sort(tables.child, starts, decoded.makespan);
        side.order_mut(member).copy_from_slice(tables.child);
        side.wastes[member] = self.waste(tables.child, starts, tables.shares);
        true
    }

    fn waste(&self, order: &[u16], starts: &[Time], shares: &[u16]) -> Waste {
        let (mut waste, mut work) = ([0; PARTS], 0);
        for (part, entry) in waste.iter_mut().enumerate().skip(1) {
            let (from, until) = ((part - 1) * order.len() / PARTS, part * order.len() / PARTS);
            work += order[from..until]
                .iter()
                .map(|&activity| u32::from(shares[usize::from(activity)]))
                .sum::<u32>();
            let time = order.get(until).map_or(0, |&activity| {
                starts[usize::from(activity)] >> self.round.shift
            });
            // Both in sixteenths of a shifted tick.
            *entry = (time.min(1023) << 4) as i16 - ((work * self.round.span) >> 12) as i16;
        }
        waste
    }

    pub(super) fn cost_of(&self, rank: Rank) -> Cost {
        if self.two_sided && rank != VACANT {
            rank >> 32
        } else {
            rank
        }
    }

    fn worst_cost(&self, tables: &Tables<'_>, side: Direction) -> Cost {
        self.cost_of(tables.sides[side as usize].ranks[self.round.census[side as usize].worst])
    }
}

/// Sorts the order in hand for a pass against `decoded_in`, whose time begins at `end`, and turns
/// the finishes into that pass's earliest starts.
///
/// A lead can put a successor ahead of its predecessor in time, but not in the order. The
/// predecessor then moves up in the order and is held at its time, so that it takes nobody's place.
fn turn_around(
    evaluator: &mut Evaluator<'_>,
    tables: &mut Tables<'_>,
    decoded_in: Direction,
    end: Time,
) {
    let (problem, keys) = (evaluator.problem, &mut *tables.keys);
    keys.copy_from_slice(evaluator.times);
    if problem.facts.has_lags || problem.facts.has_fixed_starts {
        raise_along_links(problem, keys, decoded_in);
    }
    for (key, time) in keys.iter_mut().zip(evaluator.times.iter_mut()) {
        let held = *key > *time;
        (*key, *time) = (end - *key, if held { end - *time } else { 0 });
    }
    tables.child.reverse();
    tables.sorter.sort(tables.child, keys, end);
}

//! The default search: evolution, and the exact search beside it.
//!
//! The two take turns, and share the incumbent and the bound. [`Effort`] says whose turn it is.

use core::ops::Range;

use super::budget::{self, FEWEST_MEMBERS};
use super::effort::{Effort, Signs, Turn};
use super::evolution::{self, Evolution, Tools};
use super::exact::{Aim, Exact, Means, Selection};
use super::random::Random;
use super::sequencing::{self, TabuSearch};
use super::stability::Stabiliser;
use super::workbench::Workbench;
use super::{Evaluator, Parameters, Tally, warm_start};
use crate::Limits;
use crate::bound::{Scratch, lower_bound};
use crate::model::{Mode, Problem, Time};
use crate::pool::Pool;

/// The numbers that the sizes of all tables follow from.
#[derive(Clone, Copy)]
struct Sizes {
    activities: usize,
    movable: usize,
    links: usize,
    words: usize,
    projects: usize,
    modes: usize,
    resources: usize,
    budgets: usize,
    constraints: usize,
}

/// The pool holds the dropped constraints, and then the tables of the evolution, the tabu search and the
/// exact search. The workbench lies over the end of the last, and the two use it in turns.
impl Sizes {
    #[inline(never)]
    fn of(problem: &Problem<'_>) -> Self {
        Self {
            activities: problem.activities.len(),
            movable: problem.facts.movable.into(),
            links: problem.links.len(),
            words: problem.words.len(),
            projects: problem.weights.len(),
            modes: problem.modes.len(),
            resources: problem.lanes.len(),
            budgets: problem.budgets.len(),
            constraints: Selection::numbers_of(problem),
        }
    }

    const fn dropped(&self) -> usize {
        self.constraints.div_ceil(64)
    }

    const fn evolution(&self, members: usize) -> usize {
        evolution::Memory::cells(
            self.activities,
            self.movable,
            self.projects,
            members,
            self.modes,
            self.budgets,
        )
    }

    const fn tabu(&self) -> usize {
        sequencing::Memory::cells(
            self.activities,
            self.movable,
            self.resources,
            self.mode_numbers(),
        )
    }

    const fn mode_numbers(&self) -> usize {
        if self.modes > 0 { self.activities } else { 0 }
    }

    const fn workbench(&self) -> usize {
        Workbench::cells(self.activities, self.movable, self.links, self.words)
    }

    /// The cells that a search may use, if its size class holds so many `members` in each population.
    const fn total(&self, members: usize, exact_bytes: usize) -> usize {
        let all_movable = Self {
            movable: self.activities,
            ..*self
        };
        let exact = budget::exact_cells(self.activities, self.links, self.words, members)
            + budget::exact_cells_for_modes(
                self.activities,
                self.modes,
                self.words,
                self.resources + self.budgets,
            )
            + exact_bytes / size_of::<u64>();
        self.dropped() + all_movable.evolution(members) + all_movable.workbench() + exact
    }
}

/// The size of the pool. It is nothing for a size class that is too small for the default search.
pub(super) const fn pool_cells(limits: &Limits) -> usize {
    let Limits {
        activities,
        links,
        words,
        projects,
        orders,
        ..
    } = *limits;
    let constraints = Selection::numbers(
        activities,
        links,
        limits.resources + limits.budgets,
        limits.outages,
    );
    let sizes = Sizes {
        activities,
        movable: activities,
        links,
        words,
        projects,
        modes: limits.modes,
        resources: limits.resources,
        budgets: limits.budgets,
        constraints,
    };
    if orders / 2 < FEWEST_MEMBERS {
        0
    } else {
        sizes.total(orders / 2, limits.exact_bytes)
    }
}

#[derive(Debug)]
enum ExactHalf {
    /// It has had no turn yet.
    Unborn,
    /// The problem is too large for its memory.
    Absent,
    Present(Exact),
}

#[derive(Debug)]
pub(super) struct Portfolio {
    random: Random,
    evolution: Evolution,
    stabiliser: Stabiliser,
    /// It is there if it suits the problem, and if the populations can spare the memory.
    tabu: Option<TabuSearch>,
    exact: ExactHalf,
    effort: Effort,
    /// The cells of the pool that are in use.
    cells: u32,
    /// The members of each population.
    members: u16,
    /// Whether the exact search has the timeline and the workbench's memory.
    exact_holds_memory: bool,
    /// Whether the exact search has found an incumbent that the evolution has not been shown yet.
    has_news: bool,
    /// Work of the exact search that has not been counted as schedules yet.
    owed: u32,
}

impl Portfolio {
    pub fn new(problem: &Problem<'_>, parameters: &Parameters, pace: u64) -> Self {
        let room = budget::members(pace);
        let (sizes, fewer) = (Sizes::of(problem), budget::fewer_members(room));
        let has_tabu = sizes.evolution(fewer) + sizes.tabu() <= sizes.evolution(room)
            && sequencing::suits(problem);
        let has_limits = problem.facts.has_deadlines || problem.side_constraints().next().is_some();
        Self {
            tabu: has_tabu.then(TabuSearch::default),
            random: Random::new(parameters.seed),
            evolution: Evolution::new(problem, pace),
            stabiliser: Stabiliser::default(),
            exact: ExactHalf::Unborn,
            effort: Effort::new(pace),
            cells: sizes.total(room, parameters.exact_bytes as usize) as u32,
            members: if has_tabu || has_limits { fewer } else { room } as u16,
            exact_holds_memory: false,
            has_news: false,
            owed: 0,
        }
    }

    /// Generates the first schedule, and works out the first bound.
    pub fn begin(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) {
        let problem = evaluator.problem;
        evaluator.tally.counts_moves = problem.facts.has_previous_starts;
        let (mut memory, mut bench) = self.evolution_memory(problem, pool);
        self.evolution.prepare(problem, &mut bench, &mut memory);
        evaluator.choose_default_modes();
        // Passes leave the finishes of fixed work alone, so they are set once.
        for (finish, activity) in evaluator.times.iter_mut().zip(problem.activities) {
            *finish = activity.head + activity.duration;
        }
        if problem.facts.has_previous_starts {
            warm_start::repair(evaluator, bench.sorter.spare);
            warm_start::previous_starts(problem, bench.keys);
            self.evolution.adopt_keys(evaluator, &mut bench);
        } else {
            let random = &mut self.random;
            self.evolution.advance(&mut Tools {
                evaluator,
                bench: &mut bench,
                memory: &mut memory,
                random,
            });
        }
        let scratch = Scratch {
            order: bench.sorter.spare,
            marks: bench.keys,
            projects: evaluator.project_times,
        };
        evaluator.tally.lower_bound = lower_bound(
            problem,
            evaluator.tally.objective(),
            problem.objective_per_tick(),
            scratch,
        );
        evaluator.measure_projects();
        pool[..Sizes::of(problem).dropped()].fill(0);
    }

    /// Whether there is nothing left to find out.
    pub fn is_done(&self, tally: &Tally) -> bool {
        let (is_busy, is_explained) = match &self.exact {
            ExactHalf::Present(exact) => (
                exact.wants_compaction() || exact.episode() == Some(Aim::Compact),
                exact.is_explained(),
            ),
            _ => (false, false),
        };
        let is_settled = tally.meets_bound() && !is_busy && !self.stabiliser.has_work(tally, true);
        (is_settled || is_explained) && self.owed == 0
    }

    pub fn is_conflict_minimal(&self) -> bool {
        matches!(&self.exact, ExactHalf::Present(exact) if exact.is_explained())
    }

    /// Searches until the count reaches `until`, or nothing is left to find out.
    pub fn run(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64], until: u64) {
        let per_schedule = budget::work_per_schedule(evaluator.problem);
        while evaluator.tally.schedules < until && !self.is_done(evaluator.tally) {
            let left = until - evaluator.tally.schedules;
            if self.owed >= per_schedule {
                let paid = u64::from(self.owed / per_schedule).min(left);
                evaluator.tally.schedules += paid;
                self.owed -= paid as u32 * per_schedule;
            } else if matches!(&self.exact, ExactHalf::Present(exact) if exact.episode().is_some())
            {
                let allowance =
                    left.saturating_mul(per_schedule.into()).min(1 << 30) as u32 - self.owed;
                self.go_on_with_episode(evaluator, pool, allowance);
            } else {
                self.take_turn(evaluator, pool, until);
            }
        }
    }

    #[inline(never)]
    fn go_on_with_episode(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        pool: &mut [u64],
        allowance: u32,
    ) {
        let (exact_span, before) = (
            self.exact_span(evaluator.problem),
            evaluator.tally.objective(),
        );
        if let ExactHalf::Present(exact) = &mut self.exact {
            self.owed += exact.run(
                &mut Self::means(exact_span, evaluator, &mut self.random, pool),
                allowance,
            );
        }
        self.has_news |= evaluator.tally.objective() != before;
    }

    fn take_turn(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64], until: u64) {
        let tally = &*evaluator.tally;
        let is_over = tally.meets_bound() || self.is_conflict_minimal();
        let turn = match &mut self.exact {
            ExactHalf::Present(exact) if exact.wants_compaction() => {
                exact.take_compaction();
                Turn::Exact(Aim::Compact)
            }
            _ if is_over && self.owed > 0 => {
                // The last of the work is rounded up to a whole schedule.
                self.owed = budget::work_per_schedule(evaluator.problem);
                return;
            }
            _ if tally.infeasible => Turn::Exact(Aim::Explain),
            _ if is_over || !self.evolution.is_between_children() => Turn::Evolution,
            exact => {
                let depth = if let ExactHalf::Present(exact) = exact {
                    exact.depth()
                } else {
                    None
                };
                let (feasible_percent, can_raise) = (
                    self.evolution.feasible_percent(),
                    self.evolution.is_mirrored(),
                );
                self.effort.next(
                    tally,
                    Signs {
                        depth,
                        feasible_percent,
                        can_raise,
                        tabu_is_right: self.tabu.as_ref().map(|tabu| !tabu.is_misled),
                        movable: evaluator.problem.facts.movable,
                    },
                )
            }
        };
        match turn {
            Turn::Evolution => self.evolve(evaluator, pool, until),
            Turn::Tabu => self.resequence(evaluator, pool),
            Turn::Exact(_) if matches!(self.exact, ExactHalf::Absent) => {
                self.evolve(evaluator, pool, until)
            }
            Turn::Exact(aim) => self.begin_episode(aim, evaluator, pool),
        }
    }

    #[inline(never)]
    fn begin_episode(&mut self, aim: Aim, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) {
        let (problem, exact_span) = (evaluator.problem, self.exact_span(evaluator.problem));
        // A search for a first schedule must get to the bottom, and is not cut short.
        let is_cut = matches!(aim, Aim::Raise | Aim::Prove) && evaluator.tally.best.is_some();
        let left = self
            .effort
            .left(evaluator.tally)
            .saturating_mul(budget::work_per_schedule(problem).into());
        let quota = if is_cut {
            left.min(1 << 30) as u32
        } else {
            u32::MAX
        };
        let means = &mut Self::means(exact_span, evaluator, &mut self.random, pool);
        match &mut self.exact {
            ExactHalf::Present(exact) => {
                self.owed += exact.begin(aim, quota, means);
                self.exact_holds_memory = true;
            }
            _ => {
                let (exact, work) =
                    Exact::new(problem, means.memory.len(), Sizes::of(problem).workbench());
                self.exact = exact.map_or(ExactHalf::Absent, ExactHalf::Present);
                self.owed += work;
            }
        }
    }

    /// Runs passes of the evolution and of the stabiliser, for as long as it is their turn.
    #[inline(never)]
    fn evolve(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64], until: u64) {
        let problem = evaluator.problem;
        if self.exact_holds_memory {
            return self.take_memory_back(evaluator, pool);
        }
        self.take_network_from_tabu();
        let (mut memory, mut bench) = self.evolution_memory(problem, pool);
        loop {
            let tally = &*evaluator.tally;
            let ending = tally.meets_bound() || self.effort.is_ending(tally);
            let is_free = self.evolution.is_between_children() || tally.meets_bound();
            if is_free && self.stabiliser.has_work(tally, ending) {
                self.stabiliser
                    .advance(evaluator, &mut bench, &mut self.random);
            } else {
                if is_free && core::mem::take(&mut self.has_news) {
                    bench.keys.copy_from_slice(evaluator.best);
                    evaluator.modes.copy_from_slice(evaluator.best_modes);
                    self.evolution.adopt_keys(evaluator, &mut bench);
                }
                let random = &mut self.random;
                self.evolution.advance(&mut Tools {
                    evaluator,
                    bench: &mut bench,
                    memory: &mut memory,
                    random,
                });
            }
            let tally = &mut *evaluator.tally;
            let per_schedule = budget::work_per_schedule(problem);
            if tally.retried > 0 {
                self.owed += core::mem::take(&mut tally.retried)
                    * per_schedule.div_ceil(problem.facts.movable.into());
            }
            if self.owed >= per_schedule
                || tally.schedules >= until
                || tally.meets_bound()
                || !self.effort.lets_go_on(Turn::Evolution, tally)
            {
                return;
            }
        }
    }

    /// Lets the tabu search make a few moves.
    #[inline(never)]
    fn resequence(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) {
        if self.exact_holds_memory {
            return self.take_memory_back(evaluator, pool);
        }
        let (sizes, before) = (Sizes::of(evaluator.problem), evaluator.tally.objective());
        let (front, mut bench) = self.split_off_workbench(&sizes, pool);
        let own = &mut Pool(&mut front[sizes.evolution(self.members.into())..]);
        let mut memory = sequencing::Memory::carve(
            own,
            sizes.activities,
            sizes.movable,
            sizes.resources,
            sizes.mode_numbers(),
        );
        if let Some(tabu) = &mut self.tabu {
            self.owed += tabu.advance(evaluator, &mut bench, &mut memory, &mut self.random);
        }
        self.has_news |= evaluator.tally.objective() != before;
    }

    fn take_memory_back(&mut self, evaluator: &mut Evaluator<'_>, pool: &mut [u64]) {
        let (problem, exact_span) = (evaluator.problem, self.exact_span(evaluator.problem));
        if let ExactHalf::Present(exact) = &mut self.exact {
            exact.leave(&mut Self::means(
                exact_span,
                evaluator,
                &mut self.random,
                pool,
            ));
        }
        let (mut memory, mut bench) = self.evolution_memory(problem, pool);
        self.evolution.restore(problem, &mut bench, &mut memory);
        self.owed += 2 * budget::work_per_schedule(problem);
        self.exact_holds_memory = false;
        self.take_network_from_tabu();
    }

    fn take_network_from_tabu(&mut self) {
        if let Some(tabu) = &mut self.tabu {
            tabu.holds_network = false;
        }
    }

    /// Has the evolution try the order of these starts next. An episode that is under way ends.
    pub fn offer(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        pool: &mut [u64],
        starts: &[Time],
        modes: &[u8],
    ) {
        if evaluator.tally.infeasible || evaluator.tally.meets_bound() {
            return;
        }
        if self.exact_holds_memory {
            self.take_memory_back(evaluator, pool);
        }
        let (_, mut bench) = self.evolution_memory(evaluator.problem, pool);
        bench.keys.copy_from_slice(starts);
        for (activity, mode) in evaluator.modes.iter_mut().enumerate() {
            let problem = evaluator.problem;
            let is_viable = |&number: &u8| {
                problem.modes[problem.mode_span(activity)]
                    .get(usize::from(number))
                    .is_some_and(Mode::is_viable)
            };
            *mode = modes
                .get(activity)
                .copied()
                .filter(is_viable)
                .unwrap_or_else(|| problem.default_mode(activity));
        }
        self.evolution.adopt_keys(evaluator, &mut bench);
    }

    pub fn population_costs(&self) -> (u64, u32) {
        self.evolution.population_costs()
    }

    /// The pool after the dropped constraints, and the workbench at its end.
    fn split_off_workbench<'a>(
        &self,
        sizes: &Sizes,
        pool: &'a mut [u64],
    ) -> (&'a mut [u64], Workbench<'a>) {
        let used = &mut pool[sizes.dropped()..self.cells as usize];
        let (front, end) = used.split_at_mut(used.len() - sizes.workbench());
        (
            front,
            Workbench::carve(
                &mut Pool(end),
                sizes.activities,
                sizes.movable,
                sizes.links,
                sizes.words,
            ),
        )
    }

    fn evolution_memory<'a>(
        &self,
        problem: &Problem<'_>,
        pool: &'a mut [u64],
    ) -> (evolution::Memory<'a>, Workbench<'a>) {
        let sizes @ Sizes {
            activities,
            movable,
            projects,
            modes,
            budgets,
            ..
        } = Sizes::of(problem);
        let (front, bench) = self.split_off_workbench(&sizes, pool);
        (
            evolution::Memory::carve(
                &mut Pool(front),
                activities,
                movable,
                projects,
                self.members.into(),
                modes,
                budgets,
            ),
            bench,
        )
    }

    /// Where the exact search's tables lie in the pool.
    fn exact_span(&self, problem: &Problem<'_>) -> Range<usize> {
        let sizes = Sizes::of(problem);
        let tabu = if self.tabu.is_some() { sizes.tabu() } else { 0 };
        sizes.dropped() + sizes.evolution(self.members.into()) + tabu..self.cells as usize
    }

    fn means<'t, 'e>(
        span: Range<usize>,
        evaluator: &'t mut Evaluator<'e>,
        random: &'t mut Random,
        pool: &'t mut [u64],
    ) -> Means<'t, 'e> {
        let (front, memory) = pool[..span.end].split_at_mut(span.start);
        let dropped = &mut front[..Sizes::of(evaluator.problem).dropped()];
        Means {
            evaluator,
            random,
            memory,
            dropped,
        }
    }
}

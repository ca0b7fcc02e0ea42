//! How large each table of the exact search is, for a problem and an amount of memory.

use super::branching::{Heap, Scores};
use super::clauses::Clauses;
use super::domains::{Change, Domains};
use super::graph::Graph;
use super::learning::Nogood;
use super::literal::{LONGEST, Value};
use super::modes::Modes;
use super::selection::Selection;
use super::settings::PAIRS_PER_ACTIVITY;
use super::sums::ModeSum;
use super::task::Task;
use super::timetable::Timetable;
use super::translation::Translation;
use crate::bound::common_divisor;
use crate::model::{Problem, Time};
use crate::pool::{Pool, cells, layout};

/// Views are numbered in 16 bits.
const MOST_VARIABLES: usize = (1 << 15) - 2;
/// Places in the trail are too.
const MOST_CHANGES: usize = u16::MAX as usize;
/// Beyond this many activities, it takes too long to compare each with all others.
const MOST_PAIRED_ACTIVITIES: usize = 2048;
/// A place in the clause store has to fit into a reason.
const MOST_CLAUSE_WORDS: usize = 1 << 24;

layout! {
    /// What the exact search knows. It stays while the other searches have their turn.
    pub(super) struct Lasting(activities, variables, clause_words, mode_numbers) {
        /// The bounds that every schedule meets if it is better than the incumbent.
        pub root: [Value; 2 * variables],
        /// The starts of the schedule that the search is steered toward.
        pub guide: [Value; activities],
        /// The numbers of its modes.
        pub guide_modes: [u8; mode_numbers],
        /// The activities in the order of those starts.
        pub sorted: [u16; activities],
    } with {
        pub task: Task,
    } and {
        pub scores: Scores(variables, activities),
        pub clauses: Clauses(clause_words),
    }
}

layout! {
    /// What it works out anew after the other searches have used the same memory.
    pub(super) struct Passing(activities, times, variables, edges, pairs, chains, words, changes, mode_numbers, sums) {
        /// Which activities a search of part of the schedule leaves free.
        pub free: [u8; activities],
        /// While chains are laid, the units of a resource that each activity has yet to pass on.
        pub held: [u32; if chains > 0 { activities } else { 0 }],
    } and {
        pub domains: Domains(variables, changes),
        pub graph: Graph(activities, times, edges, pairs, chains),
        pub timetable: Timetable(activities, words),
        pub modes: Modes(mode_numbers, words, sums),
        pub heap: Heap(variables),
        pub nogood: Nogood(variables),
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// See [`Sum::per_tick`](super::objective::Sum::per_tick).
    pub(super) per_tick: u64,
    /// See [`Translation::unit`].
    pub(super) unit: Time,
    pub(super) horizon: Value,
    pub(super) edges: u32,
    pub(super) clause_words: u32,
    pub(super) ends: u16,
    pub(super) pairs: u16,
    pub(super) chains: u16,
    pub(super) changes: u16,
    /// Whether the pairs alone keep the resources within their capacities.
    pub(super) is_disjunctive: bool,
}

impl Shape {
    /// Divides `memory`, which counts cells of the pool. The others overwrite the last `shared` of them in their turns.
    ///
    /// There is no shape if the horizon is too long or the memory too small. The second value is the
    /// work that this has taken.
    pub fn new(problem: &Problem<'_>, memory: usize, shared: usize) -> (Option<Self>, u32) {
        let (activities, per_tick) = (problem.activities.len(), problem.objective_per_tick());
        let ends = if per_tick.is_some() {
            1
        } else {
            1 + problem.weights.len()
        };
        let (unit, selection) = (
            common_divisor(problem),
            Selection {
                dropped: &[],
                on_trial: 0..0,
            },
        );
        let translation = Translation {
            problem,
            selection,
            unit,
            ends,
            factors: Default::default(),
        };
        let mut work = 4 * (activities + problem.links.len()) as u32;
        let plain_variables = activities + ends + mode_numbers(problem) + problem.modes.len();
        if translation.horizon() > LONGEST || plain_variables > MOST_VARIABLES {
            return (None, work);
        }
        let mut edges = 0;
        translation.edges(&mut |_| edges += 1);
        let mut shape = Self {
            per_tick: per_tick.unwrap_or(0),
            unit,
            horizon: translation.horizon(),
            edges,
            clause_words: 0,
            ends: ends as u16,
            pairs: 0,
            chains: 0,
            changes: 0,
            is_disjunctive: false,
        };
        let Some(spare) = shape.spare_bytes(problem, memory) else {
            return (None, work);
        };

        // Pairs may take half of the spare memory. Either all of them get a variable, or none.
        const PAIR_BYTES: usize = 80;
        let is_disjunctive = translation.is_disjunctive();
        let most = (spare / 2 / PAIR_BYTES).min(MOST_VARIABLES - plain_variables);
        let most = if is_disjunctive {
            most
        } else {
            most.min(PAIRS_PER_ACTIVITY as usize * activities)
        };
        if activities <= MOST_PAIRED_ACTIVITIES && most >= activities {
            let (mut pairs, mut reached) = (0, 0);
            translation.pairs(&[], &mut |[first, _]| {
                (pairs, reached) = (pairs + 1, usize::from(first));
                pairs <= most
            });
            work += (activities
                * if pairs <= most {
                    activities / 2
                } else {
                    reached + 1
                }) as u32;
            if pairs <= most {
                (shape.pairs, shape.is_disjunctive) = (pairs as u16, is_disjunctive);
            }
        }
        if !shape.is_disjunctive && spare >= 64 * activities {
            shape.chains = (spare / 64)
                .min(6 * activities)
                .min(usize::from(u16::MAX / 2)) as u16;
        }
        (shape.with_trail_and_clauses(problem, memory, shared), work)
    }

    /// Gives the trail a third of the memory that is left, or more if it needs that, and the clauses
    /// the rest.
    fn with_trail_and_clauses(
        mut self,
        problem: &Problem<'_>,
        memory: usize,
        shared: usize,
    ) -> Option<Self> {
        let (spare, variables) = (self.spare_bytes(problem, memory)?, self.variables(problem));
        let affordable = |bytes: usize| bytes / size_of::<Change>();
        let wanted = affordable(spare / 3).max((6 * variables).min(affordable(spare / 3 * 2)));
        self.changes = wanted.min(MOST_CHANGES) as u16;
        let lasting = memory.checked_sub(self.passing_cells(problem).max(shared))?;
        let words = 2 * lasting.checked_sub(self.lasting_cells(problem))?;
        self.clause_words = (2 * variables + words).min(MOST_CLAUSE_WORDS) as u32;
        (self.changes >= 4 && words >= 8).then_some(self)
    }

    fn spare_bytes(&self, problem: &Problem<'_>, memory: usize) -> Option<usize> {
        Some(8 * memory.checked_sub(self.lasting_cells(problem) + self.passing_cells(problem))?)
    }

    pub(super) fn times(&self, problem: &Problem<'_>) -> usize {
        problem.activities.len() + usize::from(self.ends) + mode_numbers(problem)
    }

    pub(super) fn variables(&self, problem: &Problem<'_>) -> usize {
        self.times(problem) + usize::from(self.pairs) + problem.modes.len()
    }

    fn lasting_cells(&self, problem: &Problem<'_>) -> usize {
        // The store begins with a word for each view.
        let variables = self.variables(problem);
        Lasting::cells(
            problem.activities.len(),
            variables,
            (self.clause_words as usize).max(2 * variables),
            mode_numbers(problem),
        )
    }

    fn passing_cells(&self, problem: &Problem<'_>) -> usize {
        let [a, b, c, d, e, f, g, h, i, j] = self.passing_sizes(problem);
        Passing::cells(a, b, c, d, e, f, g, h, i, j) + cells::<u32>(1)
    }

    /// The lasting tables come first and the passing ones last. The number is for the profile.
    pub(super) fn carve<'a>(
        &self,
        problem: &Problem<'_>,
        mut pool: Pool<'a>,
    ) -> (Lasting<'a>, Passing<'a>, &'a mut u32) {
        let lasting = Lasting::carve(
            &mut pool,
            problem.activities.len(),
            self.variables(problem),
            self.clause_words as usize,
            mode_numbers(problem),
        );
        let [a, b, c, d, e, f, g, h, i, j] = self.passing_sizes(problem);
        (
            lasting,
            Passing::carve(&mut pool, a, b, c, d, e, f, g, h, i, j),
            &mut pool.take(1)[0],
        )
    }

    /// The sizes that [`Passing`] takes, in their order.
    fn passing_sizes(&self, problem: &Problem<'_>) -> [usize; 10] {
        [
            problem.activities.len(),
            self.times(problem),
            self.variables(problem),
            self.edges as usize,
            self.pairs.into(),
            self.chains.into(),
            problem.words.len(),
            self.changes.into(),
            mode_numbers(problem),
            ModeSum::count(problem.lanes.len(), problem.budgets.len()),
        ]
    }
}

/// How many activities have an entry in the tables for modes.
fn mode_numbers(problem: &Problem<'_>) -> usize {
    if problem.has_modes() {
        problem.activities.len()
    } else {
        0
    }
}

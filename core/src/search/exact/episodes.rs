//! The exact search as the rest of the default search sees it: a series of short episodes.
//!
//! An episode sets the engine a task, and ends when the engine restarts, finds a schedule or refutes
//! its task. Between two episodes, the other searches can have their turn.

use bytemuck::{Pod, Zeroable};

use super::conflict::{Finding, Shrinker};
use super::engine::{Engine, Event};
use super::literal::{Value, lower};
use super::neighbourhood::{Neighbourhoods, keep_the_rest};
use super::selection::Selection;
use super::settings::{
    FIRST_SPREAD, NEIGHBOURHOOD_CONFLICTS, RAISE_CONFLICTS, RESTART_CONFLICTS, SPREAD_PATIENCE,
    SPREAD_PERIOD, WANDER_PERCENT,
};
use super::shape::Shape;
use super::sums::find_factors;
use super::task::{NO_LIMIT, NO_TARGET, Task};
use crate::model::{Direction, MAX_OBJECTIVE, Problem, Time};
use crate::pool::{Pool, cells};
use crate::search::random::Random;
use crate::search::{Evaluator, Tally, warm_start};
use crate::sort::sort_by_key;

/// What an episode is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Aim {
    /// It tries to refute a makespan a little above the lower bound.
    Raise,
    /// It searches the whole problem for anything better than the incumbent.
    Prove,
    /// It searches a neighbourhood of the incumbent.
    Improve,
    /// It moves each activity of a new incumbent as far left as the order of the others allows.
    Compact,
    /// It tries whether the problem stays infeasible without some of its constraints.
    Explain,
}

/// What the passing tables hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Loaded {
    Nothing,
    /// They describe the problem.
    Problem,
    /// The engine is at the root of the whole problem.
    Whole,
}

/// What lasts from one episode to the next, beside the engine's tables.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Notes {
    /// The objective of the guide, or zero.
    guided_by: u64,
    neighbourhoods: Neighbourhoods,
    shrinker: Shrinker,
    /// How far above the lower bound the next target lies.
    reach: Value,
}

/// What the exact search works with.
pub(in crate::search) struct Means<'t, 'e> {
    pub evaluator: &'t mut Evaluator<'e>,
    pub random: &'t mut Random,
    pub memory: &'t mut [u64],
    /// See [`Selection::dropped`].
    pub dropped: &'t mut [u64],
}

#[derive(Debug)]
pub(in crate::search) struct Exact {
    shape: Shape,
    loaded: Loaded,
    /// The aim of the episode that is under way.
    episode: Option<Aim>,
    /// One more than [`Self::depth`], or zero.
    depth: u16,
    is_new: bool,
    wants_compaction: bool,
    /// Whether the conflict that explains an infeasible problem is known to be minimal.
    is_explained: bool,
}

impl Exact {
    /// The exact search for so many cells of the pool, the last `shared` of which the other searches
    /// overwrite. There is none if they are too few. The second value is the work that this has taken.
    pub fn new(problem: &Problem<'_>, memory: usize, shared: usize) -> (Option<Self>, u32) {
        let (shape, work) = Shape::new(problem, memory.saturating_sub(cells::<Notes>(1)), shared);
        let exact = shape.map(|shape| Self {
            shape,
            loaded: Loaded::Nothing,
            episode: None,
            depth: 0,
            is_new: true,
            wants_compaction: false,
            is_explained: false,
        });
        (exact, work)
    }

    pub fn episode(&self) -> Option<Aim> {
        self.episode
    }

    pub fn is_explained(&self) -> bool {
        self.is_explained
    }

    /// How many decisions deep the search of the whole problem has lately met its conflicts.
    pub fn depth(&self) -> Option<u32> {
        self.depth.checked_sub(1).map(u32::from)
    }

    /// Gives the timeline and the shared memory back. An episode that is under way ends.
    pub fn leave(&mut self, means: &mut Means<'_, '_>) {
        self.with_engine(means, |_, engine, _, _| engine.profile.erase());
        (self.loaded, self.episode, self.wants_compaction) = (Loaded::Nothing, None, false);
    }

    /// Begins an episode, which restarts after `quota` of work at the latest. Returns the work that
    /// this has taken.
    pub fn begin(&mut self, aim: Aim, quota: u32, means: &mut Means<'_, '_>) -> u32 {
        (self.episode, self.wants_compaction) = (Some(aim), false);
        let work = self.with_engine(means, |this, engine, notes, shared| {
            if core::mem::take(&mut this.is_new) {
                *notes = Notes {
                    neighbourhoods: Neighbourhoods::NEW,
                    reach: -1,
                    ..Notes::zeroed()
                };
                let factors = find_factors(engine.translation.problem);
                (*engine.lasting.task, engine.translation.factors) = (
                    Task {
                        factors,
                        ..Task::zeroed()
                    },
                    factors,
                );
                engine.charge(48 * engine.translation.problem.modes.len());
                engine
                    .lasting
                    .sorted
                    .copy_from_slice(engine.translation.problem.order);
                engine.forget();
            }
            if aim == Aim::Explain {
                engine.forget();
                this.loaded = Loaded::Nothing;
            }
            if this.loaded == Loaded::Nothing {
                engine.translate();
                this.loaded = Loaded::Problem;
            }
            follow_incumbent(engine, notes, &shared);
            engine.lasting.task.work_left = quota;
            this.set_task(aim, engine, notes, shared);
        });
        work.1
    }

    fn set_task(
        &mut self,
        aim: Aim,
        engine: &mut Engine<'_>,
        notes: &mut Notes,
        shared: Shared<'_>,
    ) {
        let unit = u64::from(self.shape.unit);
        let wanders = aim == Aim::Improve && shared.random.chance(WANDER_PERCENT);
        let margin = u64::from(!wanders && aim != Aim::Compact);
        let task = &mut *engine.lasting.task;
        task.limit = shared
            .tally
            .objective()
            .map_or(NO_LIMIT, |best| best.saturating_sub(margin) / unit);
        task.is_proof = (aim == Aim::Prove).into();
        (task.target, task.wanders, task.spreads) = (NO_TARGET, wanders.into(), 0);
        match aim {
            Aim::Improve | Aim::Compact => {
                task.conflicts_left = NEIGHBOURHOOD_CONFLICTS;
                if self.loaded == Loaded::Whole && engine.lasting.clauses.is_half_full() {
                    engine.thin_out();
                }
                match aim {
                    Aim::Improve => notes.neighbourhoods.draw(engine, shared.random),
                    _ => engine.passing.free.fill(0),
                }
                if aim == Aim::Compact {
                    engine.lasting.scores.reset(engine.choices().first);
                }
                engine.open_part(keep_the_rest);
                self.loaded = Loaded::Problem;
            }
            Aim::Raise | Aim::Prove | Aim::Explain => {
                task.restarts += u32::from(aim == Aim::Prove);
                task.conflicts_left = match aim {
                    Aim::Explain => notes.shrinker.patience,
                    Aim::Raise if notes.reach != 0 => RAISE_CONFLICTS,
                    _ => RESTART_CONFLICTS * luby(task.restarts.max(1)),
                };
                let is_stuck = aim == Aim::Prove && shared.tally.best.is_none();
                if is_stuck
                    && task.restarts >= FIRST_SPREAD
                    && task.restarts.is_multiple_of(SPREAD_PERIOD)
                    && engine.translation.problem.has_side_links()
                {
                    task.spreads = 1;
                    task.conflicts_left *= SPREAD_PATIENCE;
                    engine.lasting.scores.reset(engine.choices().first);
                }
                if self.loaded != Loaded::Whole {
                    engine.open_whole();
                    self.loaded = Loaded::Whole;
                }
                let makespan = engine.activities();
                engine.passing.domains.enqueue(lower(makespan));
                if aim == Aim::Raise {
                    self.set_target(engine, notes, shared.tally);
                }
            }
        }
    }

    /// The target lies above the lower bound by a reach that grows with each success, and shrinks with
    /// each failure.
    fn set_target(&self, engine: &mut Engine<'_>, notes: &mut Notes, tally: &Tally) {
        let in_units = |objective: u64| {
            (objective / (self.shape.per_tick * u64::from(self.shape.unit))) as Value
        };
        let (least, best) = (
            in_units(tally.lower_bound),
            tally.objective().map_or(self.shape.horizon, in_units),
        );
        let half_gap = (best - 1 - least).max(0) / 2;
        notes.reach = if notes.reach < 0 {
            half_gap / 2
        } else {
            notes.reach.min(half_gap)
        };
        engine.lasting.task.target = least + notes.reach;
    }

    /// Goes on with the episode for about `allowance` of work, and returns the work that it has done.
    pub fn run(&mut self, means: &mut Means<'_, '_>, allowance: u32) -> u32 {
        let Some(aim) = self.episode else {
            return 0;
        };
        let ((event, is_certain), mut work) =
            self.with_engine(means, |this, engine, notes, shared| {
                let event = engine.run(allowance);
                let task = &mut *engine.lasting.task;
                task.work_left = task
                    .work_left
                    .saturating_sub(engine.passing.domains.state.work);
                let is_certain = !engine.passing.domains.has_assumptions();
                if event != Event::Paused {
                    this.end_episode(aim, event, engine, notes, shared);
                }
                (event, is_certain)
            });
        match event {
            Event::Paused => {}
            _ if aim == Aim::Explain => self.conclude_trial(event, is_certain, means),
            Event::Solved => work += self.take_schedule(aim, means),
            Event::Refuted if is_certain => self.conclude_search(means),
            _ => {}
        }
        work
    }

    fn end_episode(
        &mut self,
        aim: Aim,
        event: Event,
        engine: &mut Engine<'_>,
        notes: &mut Notes,
        shared: Shared<'_>,
    ) {
        self.episode = None;
        shared.tally.absorb(engine.lasting.task.conflicts);
        if event != Event::Restarted || engine.passing.domains.has_assumptions() {
            self.loaded = Loaded::Problem;
        }
        if aim == Aim::Explain {
            return;
        }
        let (task, unit) = (*engine.lasting.task, u64::from(self.shape.unit));
        if task.knows_root != 0 {
            let bound = (task.least * unit).min(shared.tally.objective().unwrap_or(MAX_OBJECTIVE));
            shared.tally.lower_bound = shared.tally.lower_bound.max(bound);
        }
        match (aim, event) {
            (Aim::Prove, _) if task.depths >= 32 => {
                self.depth = 1 + (task.depth / task.depths).min(999) as u16
            }
            (Aim::Raise, _) if task.least > task.target as u64 * self.shape.per_tick => {
                notes.reach += notes.reach / 2 + 1
            }
            (Aim::Raise, _) => notes.reach /= 2,
            (Aim::Improve, Event::Refuted | Event::Restarted) => {
                notes
                    .neighbourhoods
                    .adapt(event == Event::Refuted, engine.activities());
            }
            _ => {}
        }
        if event == Event::Solved {
            for (index, start) in engine.lasting.guide.iter_mut().enumerate() {
                *start = engine.passing.domains.min(index);
            }
            for activity in 0..engine.lasting.guide_modes.len() {
                let (problem, open) = (
                    engine.translation.problem,
                    engine
                        .choices()
                        .open(&engine.passing.domains, activity)
                        .next(),
                );
                let chosen = open.map(|mode| (mode - problem.mode_span(activity).start) as u8);
                engine.lasting.guide_modes[activity] =
                    chosen.unwrap_or_else(|| problem.default_mode(activity));
            }
            engine.profile.erase();
        }
    }

    /// Nothing is better than the incumbent. If there is none, the problem is infeasible.
    fn conclude_search(&mut self, means: &mut Means<'_, '_>) {
        let tally = &mut *means.evaluator.tally;
        match tally.objective() {
            Some(best) => tally.lower_bound = best,
            None => {
                tally.infeasible = true;
                let notes = &mut Pool(means.memory).take::<Notes>(1)[0];
                notes.shrinker = Shrinker::new(means.evaluator.problem, means.dropped);
                self.is_explained = notes.shrinker.is_done();
            }
        }
    }

    fn conclude_trial(&mut self, event: Event, is_certain: bool, means: &mut Means<'_, '_>) {
        let finding = match event {
            Event::Solved => Finding::Feasible,
            Event::Refuted if is_certain => Finding::Infeasible,
            _ => Finding::Undecided,
        };
        let shrinker = &mut Pool(means.memory).take::<Notes>(1)[0].shrinker;
        shrinker.conclude(means.evaluator.problem, means.dropped, finding);
        self.is_explained = shrinker.is_done();
    }

    /// Offers the schedule in the guide as the incumbent, justified to the left by the decoder where
    /// that keeps it feasible. Returns the work.
    fn take_schedule(&mut self, aim: Aim, means: &mut Means<'_, '_>) -> u32 {
        let (problem, evaluator, unit) = (
            means.evaluator.problem,
            &mut *means.evaluator,
            self.shape.unit,
        );
        let mut pool = Pool(&mut *means.memory);
        let notes = &mut pool.take::<Notes>(1)[0];
        let (lasting, ..) = self.shape.carve(problem, pool);
        let starts = lasting.guide.iter().map(|&start| start as Time * unit);

        evaluator
            .times
            .iter_mut()
            .zip(starts.clone())
            .for_each(|(time, start)| *time = start);
        evaluator.modes.copy_from_slice(lasting.guide_modes);
        warm_start::order_by_times(problem, evaluator.times, lasting.sorted);
        let justified = evaluator.decode_uncounted(lasting.sorted);
        let justified_starts = || {
            (0..problem.activities.len())
                .map(|index| evaluator.start_of(index, Direction::Forward, 0))
        };
        if justified <= MAX_OBJECTIVE
            && justified_starts()
                .zip(starts.clone())
                .all(|(new, old)| new <= old.into())
        {
            notes.guided_by = justified;
            for (guide, start) in lasting.guide.iter_mut().zip(justified_starts()) {
                *guide = (start as Time / unit) as Value;
            }
        } else {
            notes.guided_by = evaluator.offer(starts, aim == Aim::Compact);
            if aim != Aim::Compact && lasting.task.wanders == 0 {
                self.wants_compaction = true;
            }
        }
        lasting.task.is_guided = 1;
        sort_by_key(lasting.sorted, |&index| {
            (lasting.guide[usize::from(index)], index)
        });
        40 * problem.activities.len() as u32
    }

    /// Whether the present episode has [`Aim::Compact`], or the next one should.
    pub fn is_compacting(&self) -> bool {
        self.wants_compaction || self.episode == Some(Aim::Compact)
    }

    /// Lends the engine to `work`, and returns its result and the work that the engine has counted.
    fn with_engine<T>(
        &mut self,
        means: &mut Means<'_, '_>,
        work: impl FnOnce(&mut Self, &mut Engine<'_>, &mut Notes, Shared<'_>) -> T,
    ) -> (T, u32) {
        let Evaluator {
            problem,
            timeline,
            tally,
            best,
            best_modes,
            ..
        } = &mut *means.evaluator;
        let mut pool = Pool(&mut *means.memory);
        let notes = &mut pool.take::<Notes>(1)[0];
        let on_trial = if tally.infeasible {
            notes.shrinker.on_trial()
        } else {
            0..0
        };
        let selection = Selection {
            dropped: means.dropped,
            on_trial,
        };
        let mut engine = Engine::new(problem, &self.shape, selection, pool.0, timeline);
        engine.passing.domains.state.work = 0;
        let result = work(
            self,
            &mut engine,
            notes,
            Shared {
                tally,
                best,
                best_modes,
                random: means.random,
            },
        );
        (result, engine.passing.domains.state.work)
    }
}

/// What the engine shares with the other searches.
struct Shared<'t> {
    tally: &'t mut Tally,
    best: &'t [Time],
    best_modes: &'t [u8],
    random: &'t mut Random,
}

/// Makes the incumbent the guide, if another search has found a better one.
fn follow_incumbent(engine: &mut Engine<'_>, notes: &mut Notes, shared: &Shared<'_>) {
    let (tally, best) = (&*shared.tally, shared.best);
    let Some(objective) = tally
        .objective()
        .filter(|&objective| objective != notes.guided_by)
    else {
        return;
    };
    (notes.guided_by, engine.lasting.task.is_guided) = (objective, 1);
    engine
        .lasting
        .guide_modes
        .copy_from_slice(shared.best_modes);
    for (guide, &start) in engine.lasting.guide.iter_mut().zip(best) {
        *guide = engine.translation.units(start.into());
    }
    sort_by_key(engine.lasting.sorted, |&index| {
        (engine.lasting.guide[usize::from(index)], index)
    });
    engine.charge(16 * best.len());
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, ... of Luby, Sinclair and Zuckerman (1993), from its first term.
fn luby(mut term: u32) -> u32 {
    while !(term + 1).is_power_of_two() {
        term -= (1 << term.ilog2()) - 1;
    }
    term.div_ceil(2)
}

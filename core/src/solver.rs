//! The object that users hold: a problem, a search and its best schedule.

use crate::build::keep_as_previous;
use crate::decode::Schemes;
use crate::search::{Evaluator, Search, Seat, Tally};
use crate::storage::{Parts, for_every_class};
use crate::{
    ActivityId, BuildError, Builder, Conflict, Decoder, J90, Limits, Parameters, Problem, Progress,
    Schedule, SizeClass, StartError, Status, Storage, Time,
};

/// A problem, a search and its best schedule, in the memory of size class `C`.
///
/// It is large, and [`Solver::new`] is `const` and all zeros: on a microcontroller, keep it in a
/// `static`. No method moves it or puts a table on the stack.
#[derive(Debug)]
pub struct Solver<C: ?Sized = J90> {
    preferred: Decoder,
    stage: Stage,
    storage: C,
}

/// A solver of any size class. `&mut Solver<J90>` and `Box<Solver<J90>>` coerce to it.
pub type AnySolver = Solver<dyn SizeClass>;

#[derive(Debug)]
#[repr(u8)] // The tag of `Idle` is zero, so an empty solver needs no image in flash.
enum Stage {
    Idle,
    /// The timeline is prepared for this decoder.
    Decoding(Decoder),
    Searching(Decoder, Tally, Search),
}

/// Why [`Solver::decode`] refuses an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum OrderError {
    /// No builder has finished.
    #[error("no problem is defined")]
    NoProblem,
    /// The order does not name each activity once.
    #[error("the order does not name each of the {activities} activities once")]
    NotAPermutation { activities: usize },
    /// The order is not topological.
    #[error("activity {activity} stands before its predecessor {predecessor}")]
    NotTopological {
        activity: ActivityId,
        predecessor: ActivityId,
    },
    /// In this order, an activity comes too late for a fixed start, a deadline or a maximal lag, or
    /// the modes exceed a budget.
    #[error("the order misses a fixed start, a deadline, a maximal lag or a budget")]
    MissesFixedStart,
}

for_every_class!(impl Solver<Class> {
    /// A solver with no problem.
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            preferred: Decoder::Fastest,
            stage: Stage::Idle,
            storage: Storage::new(),
        }
    }
});

for_every_class!(impl Default for Solver<Class> {
    #[inline(always)]
    fn default() -> Self {
        Self::new()
    }
});

impl<C> Solver<C> {
    /// A solver with no problem, in empty tables that are lent to it.
    pub(crate) const fn in_storage(storage: C) -> Self {
        Self {
            preferred: Decoder::Fastest,
            stage: Stage::Idle,
            storage,
        }
    }
}

impl<C: SizeClass + ?Sized> Solver<C> {
    /// What the size class holds.
    pub fn limits(&self) -> Limits {
        self.storage.limits()
    }

    /// Forgets the problem, the search and its schedule, and begins a new problem.
    pub fn define(&mut self) -> Builder<'_> {
        self.stage = Stage::Idle;
        let mut builder = self.builder(None);
        builder.clear();
        builder
    }

    /// Ends the search, and opens the problem again to change it.
    ///
    /// The best schedule, if there is one, becomes the earlier schedule of a re-plan. Tell the
    /// builder the time with [`Builder::advance`], and then what else has changed. If it refuses
    /// the result, the problem is still there for another call of this.
    pub fn revise(&mut self) -> Builder<'_> {
        let scheduled = self.best().is_some();
        self.stage = Stage::Idle;
        let mut parts = self.storage.parts();
        if scheduled {
            keep_as_previous(&mut parts.draft, parts.best, parts.best_modes);
        }
        let mut builder = self.builder(None);
        builder.reopen();
        builder
    }

    /// The problem, once its builder has finished.
    pub fn problem(&self) -> Option<Problem<'_>> {
        Some(self.storage.problem()).filter(|problem| problem.facts.finished)
    }

    /// Begins a new search: works out a lower bound and generates the first schedule.
    ///
    /// After an error, the solver is as it was.
    pub fn start(&mut self, parameters: &Parameters) -> Result<(), StartError> {
        let (limits, searches) = (self.limits(), &self.storage.routines().searches);
        let parts = self.storage.parts();
        if !parts.draft.facts.finished {
            return Err(StartError::NoProblem);
        }
        let search = Search::new(
            &parts.draft.problem(),
            parameters,
            &limits,
            searches,
            parts.seats,
        )?;
        self.stage = Stage::Searching(self.prepare(), Tally::new(), search);
        self.with_search(Search::begin);
        Ok(())
    }

    /// Searches on for up to `budget` more schedules.
    ///
    /// How a search is cut into steps has no effect on its course.
    pub fn step(&mut self, budget: u64) -> Status {
        self.take_step(budget, None)
    }

    /// The same, but between two schedules it asks whether to `go_on`.
    ///
    /// That suits a search for a length of time, or until an interrupt has raised a flag. It is faster than
    /// a `step(1)` for each schedule, since each call has to find its tables again.
    pub fn step_while(&mut self, budget: u64, mut go_on: impl FnMut() -> bool) -> Status {
        self.take_step(budget, Some(&mut go_on))
    }

    fn take_step(&mut self, budget: u64, go_on: Option<&mut dyn FnMut() -> bool>) -> Status {
        self.with_search(|search, evaluator, pool, seats| {
            search.step(evaluator, pool, seats, budget, go_on)
        });
        self.status()
    }

    /// Whether the search has more to do.
    pub fn status(&self) -> Status {
        match &self.stage {
            Stage::Searching(_, tally, search) => search.status(tally, self.storage.seats()),
            _ => Status::Idle,
        }
    }

    /// The best schedule so far.
    ///
    /// It is there from [`start`](Self::start) on, unless the problem has time limits that the
    /// search has not met yet: deadlines, maximal lags, or a fixed start after work that is not fixed.
    pub fn best(&self) -> Option<Schedule<'_>> {
        match &self.stage {
            Stage::Searching(_, tally, _) => self.schedule(tally),
            _ => None,
        }
    }

    /// Why no schedule exists, once the default search has proven that. The search goes on to make
    /// the conflict smaller for as long as it is [running](Status::Running).
    pub fn conflict(&self) -> Option<Conflict<'_>> {
        match &self.stage {
            Stage::Searching(_, tally, search) => search.conflict(
                self.problem()?,
                tally,
                self.storage.pool(),
                self.storage.seats(),
            ),
            _ => None,
        }
    }

    /// The count of schedules, the bound and the digest. All are zero before a search starts.
    pub fn progress(&self) -> Progress {
        match &self.stage {
            Stage::Searching(_, tally, search) => {
                search.progress(tally, self.storage.pool(), self.storage.seats())
            }
            _ => Progress::default(),
        }
    }

    /// Shows the default search a schedule from elsewhere, such as another solver's best.
    ///
    /// The search tries the order of these starts next, so they need not be feasible. The paper's
    /// algorithm takes no notice, and neither does either search of a slice of the wrong length.
    pub fn offer(&mut self, starts: &[Time]) {
        self.offer_with_modes(starts, &[]);
    }

    /// The same for a schedule with [modes](Schedule::modes). Where one is missing or cannot be used,
    /// the search takes another.
    pub fn offer_with_modes(&mut self, starts: &[Time], modes: &[u8]) {
        self.with_search(|search, evaluator, pool, seats| {
            if starts.len() == evaluator.times.len() {
                search.offer(evaluator, pool, seats, starts, modes);
            }
        });
    }

    /// Decodes one topological order of activity indices, in place of a search, which it ends.
    ///
    /// Each activity in turn starts as early as its links and its resources allow. One with several
    /// modes gets its previous mode, or else the first that is worth having.
    pub fn decode(&mut self, order: &[u16]) -> Result<Schedule<'_>, OrderError> {
        if self.problem().is_none() {
            return Err(OrderError::NoProblem);
        }
        let decoder = match self.stage {
            Stage::Idle => self.prepare(),
            Stage::Decoding(decoder) | Stage::Searching(decoder, ..) => decoder,
        };
        self.stage = Stage::Decoding(decoder);
        let mut tally = Tally::new();
        evaluate(
            self.storage.parts(),
            &Schemes::SERIAL,
            decoder,
            &mut tally,
            |evaluator, _, _| {
                evaluator.choose_default_modes();
                check_order(evaluator.problem, order, evaluator.times)
                    .map(|()| evaluator.decode(order))
            },
        )?;
        self.schedule(&tally).ok_or(OrderError::MissesFixedStart)
    }

    /// Asks for a decoder from the next search on, and ends the present one. Results stay the
    /// same, so this serves tests and benchmarks.
    pub fn prefer(&mut self, decoder: Decoder) {
        self.preferred = decoder;
        self.stage = Stage::Idle;
    }

    /// The decoder that the problem gets: the preferred one, if problem and processor allow it.
    pub fn decoder(&self) -> Option<Decoder> {
        let problem = self.problem()?;
        let limits = self.limits();
        Some(match limits.packed {
            true => self.preferred.resolve(&problem, limits.slots),
            false => Decoder::Breakpoints,
        })
    }

    pub(crate) fn parts(&mut self) -> Parts<'_> {
        self.storage.parts()
    }

    /// A builder that goes on with the tables as they are.
    pub(crate) fn builder(&mut self, first_error: Option<BuildError>) -> Builder<'_> {
        let analyses = &self.storage.routines().analyses;
        let parts = self.storage.parts();
        Builder::resume(
            parts.draft,
            parts.times,
            parts.timeline,
            analyses,
            first_error,
        )
    }

    fn prepare(&mut self) -> Decoder {
        let decoder = self.decoder().unwrap_or(Decoder::Breakpoints);
        let parts = self.storage.parts();
        Schemes::prepare(decoder, &parts.draft.problem(), parts.timeline);
        decoder
    }

    fn schedule(&self, tally: &Tally) -> Option<Schedule<'_>> {
        tally.best.map(|best| Schedule {
            starts: self.storage.best(),
            modes: self.storage.best_modes(),
            makespan: best.makespan,
            objective: best.objective,
        })
    }

    fn with_search(
        &mut self,
        work: impl FnOnce(&mut Search, &mut Evaluator<'_>, &mut [u64], &mut [Seat]),
    ) {
        if let Stage::Searching(decoder, tally, search) = &mut self.stage {
            let schemes = &self.storage.routines().schemes;
            evaluate(
                self.storage.parts(),
                schemes,
                *decoder,
                tally,
                |evaluator, pool, seats| {
                    work(search, evaluator, pool, seats);
                },
            );
        }
    }
}

/// Cuts the arrays of a size class down to the problem, and lends them to `work`.
fn evaluate<T>(
    parts: Parts<'_>,
    schemes: &Schemes,
    decoder: Decoder,
    tally: &mut Tally,
    work: impl FnOnce(&mut Evaluator<'_>, &mut [u64], &mut [Seat]) -> T,
) -> T {
    let problem = parts.draft.problem();
    let mode_numbers = if problem.has_modes() {
        problem.activities.len()
    } else {
        0
    };
    let mut evaluator = Evaluator {
        problem: &problem,
        schemes,
        decoder,
        timeline: parts.timeline,
        times: &mut parts.times[..problem.activities.len()],
        project_times: &mut parts.project_times[..problem.weights.len()],
        best: &mut parts.best[..problem.activities.len()],
        modes: &mut parts.chosen_modes[..mode_numbers],
        best_modes: &mut parts.best_modes[..mode_numbers],
        tally,
    };
    work(&mut evaluator, parts.pool, parts.seats)
}

fn check_order(
    problem: &Problem<'_>,
    order: &[u16],
    positions: &mut [u32],
) -> Result<(), OrderError> {
    let activities = positions.len();
    positions.fill(0);
    for (position, &activity) in (1..).zip(order) {
        if let Some(entry) = positions.get_mut(usize::from(activity)) {
            *entry = position;
        }
    }
    if order.len() != activities || positions.iter().copied().fold(1, u32::min) == 0 {
        return Err(OrderError::NotAPermutation { activities });
    }
    let mut links = problem.precedences().iter();
    match links.find(|link| positions[link.from().index()] > positions[link.to().index()]) {
        Some(link) => Err(OrderError::NotTopological {
            activity: link.to(),
            predecessor: link.from(),
        }),
        None => Ok(()),
    }
}

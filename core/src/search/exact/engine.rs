//! The loop of the exact search: propagate, and then learn from a conflict or make a decision.

use super::choices::Choices;
use super::decision::choose;
use super::domains::{Conflict, ROOT, Reason};
use super::learning::{Learner, Lesson};
use super::literal::{Literal, lower, upper, variable_of};
use super::modes::{keep_duration, keep_one_mode};
use super::objective::Sum;
use super::profile::Profile;
use super::selection::Selection;
use super::shape::{Lasting, Passing, Shape};
use super::timetable::Loads;
use super::translation::Translation;
use crate::model::Problem;
use crate::pool::Pool;

/// Why the engine has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    /// It has done the work that it was given, and can go on from where it is.
    Paused,
    /// It has met as many conflicts as its task allows, and is back at the root.
    Restarted,
    /// The lower bounds of the starts are a schedule.
    Solved,
    /// No schedule meets the bounds at the root.
    Refuted,
}

pub(super) struct Engine<'a> {
    pub lasting: Lasting<'a>,
    pub passing: Passing<'a>,
    pub profile: Profile<'a>,
    pub translation: Translation<'a>,
    pub sum: Sum<'a>,
    pub is_disjunctive: bool,
}

/// The timetable's view of an engine. It is a macro so that the other fields stay free to borrow.
macro_rules! loads {
    ($engine:expr) => {
        &mut Loads {
            profile: &mut $engine.profile,
            lengths: $engine.passing.graph.lengths,
            demands: $engine.passing.modes.demands,
            translation: &$engine.translation,
        }
    };
}

/// The same for the variables of the modes.
macro_rules! choices {
    ($engine:expr) => {
        Choices {
            translation: &$engine.translation,
            first: $engine.passing.graph.times() + $engine.passing.graph.pairs.len(),
        }
    };
}

impl<'a> Engine<'a> {
    /// Lays the tables out in `memory`, with the passing ones at its end.
    pub fn new(
        problem: &'a Problem<'a>,
        shape: &Shape,
        selection: Selection<'a>,
        memory: &'a mut [u64],
        timeline: &'a mut [u32],
    ) -> Self {
        let (lasting, passing, profile_len) = shape.carve(problem, Pool(memory));
        let translation = Translation {
            problem,
            selection,
            unit: shape.unit,
            ends: shape.ends.into(),
            factors: lasting.task.factors,
        };
        let spans = problem.activities.len() + problem.outages.len();
        Self {
            profile: Profile::new(problem.words, timeline, profile_len, shape.horizon, spans),
            lasting,
            passing,
            translation,
            sum: Sum {
                problem,
                per_tick: shape.per_tick,
            },
            is_disjunctive: shape.is_disjunctive,
        }
    }

    pub fn activities(&self) -> usize {
        self.lasting.guide.len()
    }

    pub fn charge(&mut self, work: usize) {
        self.passing.domains.state.work += work as u32;
    }

    /// Forgets all that has been learned.
    pub fn forget(&mut self) {
        self.lasting.scores.reset(self.choices().first);
        let facts = self.translation.problem.facts;
        let step = self.translation.units((facts.longest_duration / 12).into());
        let (views, times) = (self.lasting.root.len(), self.passing.graph.times());
        self.lasting
            .clauses
            .reset(views, 2 * times, self.translation.horizon(), step);
        self.lasting.task.knows_root = 0;
    }

    /// Fills the tables that describe the problem.
    pub fn translate(&mut self) {
        let (
            translation,
            Passing {
                graph,
                timetable,
                nogood,
                ..
            },
        ) = (&self.translation, &mut self.passing);
        translation.write_masks(timetable.masks);
        for (index, length) in graph.lengths.iter_mut().enumerate() {
            *length = translation.length(index, timetable.masks);
        }
        graph.set_edges(|visit| translation.edges(visit));
        graph.state.is_cyclic = translation.problem.has_side_links().into();
        let mut pairs = 0;
        if !graph.pairs.is_empty() {
            translation.pairs(timetable.masks, &mut |pair| {
                graph.pairs[pairs] = pair;
                pairs += 1;
                true
            });
        }
        graph.index_pairs(pairs);
        nogood.places.fill(ROOT as u16);
        let (activities, links) = (self.activities(), self.translation.problem.links.len());
        self.charge(
            8 * (activities + 2 * links)
                + if pairs > 0 {
                    activities * activities / 2
                } else {
                    0
                },
        );
    }

    /// Begins a search of the whole problem, with all that has been learned.
    pub fn open_whole(&mut self) {
        let knows_root = self.lasting.task.knows_root != 0;
        self.lasting.clauses.suspend();
        self.passing.domains.reset();
        let mut result = Ok(());
        if knows_root {
            self.passing
                .domains
                .bounds
                .copy_from_slice(self.lasting.root);
            self.passing.graph.drop_chains();
        } else {
            result = self.state_bounds();
        }
        result = result.and(self.lasting.clauses.tidy(&mut self.passing.domains, false));
        self.begin(result);
    }

    /// Begins a search under assumptions, which `assume` adds to the bounds and the chains.
    pub fn open_part(&mut self, assume: impl FnOnce(&mut Self)) {
        self.lasting.clauses.suspend();
        self.passing.domains.reset();
        self.passing.domains.assume();
        let result = self.state_bounds();
        assume(self);
        self.begin(result);
    }

    /// Sets the bounds that the problem states.
    fn state_bounds(&mut self) -> Result<(), Conflict> {
        let (translation, Passing { domains, graph, .. }) = (&self.translation, &mut self.passing);
        graph.drop_chains();
        let (activities, times, horizon) =
            (graph.lengths.len(), graph.times(), translation.horizon());
        let (problem, first_finish, mut result) =
            (translation.problem, translation.finish_of(0), Ok(()));
        for (variable, bounds) in domains.bounds.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let (min, max) = match variable {
                _ if variable < activities => translation.window(variable),
                _ if variable < first_finish => (0, horizon),
                _ if variable < times => (0, translation.latest_finish(variable - first_finish)),
                _ if let Some(mode) = variable
                    .checked_sub(times + graph.pairs.len())
                    .map(|mode| &problem.modes[mode]) =>
                {
                    (
                        0,
                        (mode.is_viable() && problem.has_choice(mode.activity.into())).into(),
                    )
                }
                _ => (0, (variable - times < graph.state.pairs as usize).into()),
            };
            *bounds = [min, -max];
            result = if min > max {
                Err(Conflict::Empty)
            } else {
                result
            };
        }
        if translation.problem.facts.has_history {
            for literal in translation.constant_links() {
                result = result.and_then(|()| domains.imply(literal, Reason::Decision(ROOT)));
            }
        }
        self.charge(6 * activities);
        result
    }

    /// Makes every time due for propagation, in an order in which most bounds have to move only once.
    fn begin(&mut self, mut result: Result<(), Conflict>) {
        let (activities, problem, Passing { domains, graph, .. }) = (
            self.activities(),
            self.translation.problem,
            &mut self.passing,
        );
        let variables = self
            .lasting
            .sorted
            .iter()
            .map(|&index| usize::from(index))
            .chain(activities..graph.times());
        variables
            .clone()
            .for_each(|variable| domains.enqueue(lower(variable)));
        variables
            .rev()
            .for_each(|variable| domains.enqueue(upper(variable)));
        if !self.is_disjunctive {
            result = result.and(self.passing.modes.reset(choices!(self)));
            self.passing.timetable.reset(loads!(self));
        }
        for activity in (0..activities).filter(|&activity| problem.has_choice(activity)) {
            result = result
                .and_then(|()| keep_one_mode(choices!(self), &mut self.passing.domains, activity));
            self.refresh(activity);
        }
        let Passing {
            domains,
            graph,
            heap,
            ..
        } = &mut self.passing;
        heap.reset(self.lasting.scores.scores, |variable| {
            let needs_room = variable < activities
                && (graph.lengths[variable] > 0 || problem.has_choice(variable));
            (needs_room && !self.is_disjunctive || variable >= graph.times())
                && !domains.is_fixed(variable)
        });
        self.lasting.task.is_refuted = result.is_err().into();
        self.charge(2 * self.lasting.root.len() + 2 * problem.modes.len() * self.choices().sums());
    }

    /// Searches until the work that has been done reaches `allowance`, or something happens.
    pub fn run(&mut self, allowance: u32) -> Event {
        while self.lasting.task.is_refuted == 0 {
            match self.propagate(allowance) {
                Ok(false) => return Event::Paused,
                Ok(true) => {
                    self.note_root();
                    let assumed = self.passing.domains.has_assumptions();
                    if self.lasting.clauses.is_crowded(assumed) {
                        self.thin_out();
                    } else if self.lasting.task.conflicts_left == 0
                        || self.passing.domains.state.work >= self.lasting.task.work_left
                    {
                        self.backtrack(ROOT);
                        return Event::Restarted;
                    } else if let Some(literal) = choose(
                        &self.lasting,
                        &mut self.passing,
                        &self.translation,
                        self.is_disjunctive,
                    ) {
                        self.passing.domains.decide(literal);
                    } else {
                        return Event::Solved;
                    }
                }
                Err(conflict) => self.learn(conflict),
            }
        }
        Event::Refuted
    }

    /// Drops the worse half of the clauses. That is done at the root, where none of them is a reason.
    pub fn thin_out(&mut self) {
        self.backtrack(ROOT);
        let result = self.lasting.clauses.tidy(&mut self.passing.domains, true);
        self.lasting.task.is_refuted |= u32::from(result.is_err());
    }

    /// Keeps the bounds at the root, if they follow from the problem.
    fn note_root(&mut self) {
        let (domains, task) = (&mut self.passing.domains, &mut *self.lasting.task);
        if domains.decision() == ROOT
            && !domains.has_assumptions()
            && (domains.len() > 1 || task.knows_root == 0)
        {
            domains.make_root();
            self.lasting.root.copy_from_slice(domains.bounds);
            (task.knows_root, task.least) = (1, self.sum.least(domains));
            domains.state.work += domains.bounds.len() as u32 / 8;
        }
    }

    /// Draws the consequences of all changes, the cheap ones first. Says whether it has got through.
    #[inline(never)]
    fn propagate(&mut self, allowance: u32) -> Result<bool, Conflict> {
        let (activities, ends) = (self.activities(), self.translation.ends);
        while self.passing.domains.state.work < allowance {
            let Passing {
                domains,
                graph,
                timetable,
                modes,
                ..
            } = &mut self.passing;
            if let Some((view, old)) = domains.dequeue() {
                let variable = variable_of(view);
                if !self.is_disjunctive {
                    timetable.note(variable);
                }
                graph.propagate(domains, view)?;
                self.lasting.clauses.propagate(domains, view, old)?;
                if (activities..activities + ends).contains(&variable) {
                    self.sum.propagate(domains, self.lasting.task.limit)?;
                }
                if !modes.is_empty() {
                    self.propagate_choice(variable)?;
                }
            } else if modes.has_work() {
                self.passing
                    .modes
                    .propagate_sums(choices!(self), &mut self.passing.domains)?;
            } else if !self.is_disjunctive && timetable.has_work() {
                self.passing
                    .timetable
                    .propagate(&mut self.passing.domains, loads!(self))?;
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn learn(&mut self, conflict: Conflict) {
        let (
            Passing {
                domains,
                graph,
                heap,
                nogood,
                ..
            },
            Lasting {
                clauses,
                scores,
                task,
                ..
            },
        ) = (&mut self.passing, &mut self.lasting);
        let mut learner = Learner {
            domains,
            clauses,
            nogood,
            scores,
            heap,
            graph,
            translation: &self.translation,
            sum: self.sum,
        };
        let lesson = learner.learn(conflict);
        task.conflicts_left = task.conflicts_left.saturating_sub(1);
        if task.is_proof != 0 {
            let halved = u32::from(task.depths >= 256);
            (task.depth, task.depths) = (
                (task.depth + domains.depth()) >> halved,
                (task.depths + 1) >> halved,
            );
        }
        task.conflicts = task.conflicts.wrapping_add(1);
        match lesson {
            Lesson::Refuted => task.is_refuted = 1,
            Lesson::TooLong => {
                // Nothing is learned, so the same way must not be taken again.
                let decision = domains.trail[domains.decision()].view();
                let literal = Literal::new(
                    decision,
                    domains.bound_before(decision, domains.decision() + 1),
                );
                let before = domains.decision_before(domains.decision());
                self.backtrack(before);
                self.passing.domains.make_root();
                self.assert(literal.negated(), Reason::Decision(ROOT));
            }
            Lesson::Implied {
                place,
                literal,
                reason,
            } => {
                self.backtrack(place);
                self.assert(literal, reason);
            }
        }
    }

    /// Makes a literal true. That can fail only at the root.
    pub fn assert(&mut self, literal: Literal, reason: Reason) {
        self.lasting.task.is_refuted |=
            u32::from(self.passing.domains.imply(literal, reason).is_err());
    }

    pub fn backtrack(&mut self, place: usize) {
        let (
            choices,
            Passing {
                domains,
                heap,
                timetable,
                modes,
                ..
            },
        ) = (choices!(self), &mut self.passing);
        if domains.decision() <= place {
            return;
        }
        let (scores, has_timetable) = (&*self.lasting.scores.scores, !self.is_disjunctive);
        domains.backtrack(place, |view| {
            heap.insert(scores, variable_of(view));
            if let Some(mode) = choices.mode_of(variable_of(view)) {
                modes.reopened[choices.activity_of(mode)] = 1;
            } else if has_timetable {
                timetable.note(variable_of(view));
            }
        });
        for activity in 0..self.passing.modes.reopened.len() {
            if core::mem::take(&mut self.passing.modes.reopened[activity]) != 0 {
                self.refresh(activity);
            }
        }
        if has_timetable {
            self.passing
                .timetable
                .shrink(&mut self.passing.domains, loads!(self));
        }
    }

    pub fn choices(&self) -> Choices<'_, 'a> {
        choices!(self)
    }

    /// Brings the tables up to date with the open modes of an activity.
    fn refresh(&mut self, activity: usize) {
        self.passing.timetable.withdraw(loads!(self), activity);
        let (
            choices,
            Passing {
                domains,
                graph,
                modes,
                ..
            },
        ) = (choices!(self), &mut self.passing);
        modes.refresh(choices, domains, activity, &mut graph.lengths[activity]);
    }

    /// Passes on a change to a variable of an activity that has a choice of modes.
    #[inline(never)]
    fn propagate_choice(&mut self, variable: usize) -> Result<(), Conflict> {
        let (activities, problem) = (self.activities(), self.translation.problem);
        let activity = match self.choices().mode_of(variable) {
            Some(mode) => {
                let activity = self.choices().activity_of(mode);
                keep_one_mode(choices!(self), &mut self.passing.domains, activity)?;
                let length = self.passing.graph.lengths[activity];
                self.refresh(activity);
                if self.passing.graph.lengths[activity] > length {
                    self.passing
                        .graph
                        .propagate_length(&mut self.passing.domains, activity);
                }
                activity
            }
            None if variable == activities => {
                self.passing.modes.check_sums_later();
                return Ok(());
            }
            None => self.translation.activity_of(variable),
        };
        match activity < activities && problem.has_choice(activity) {
            true => keep_duration(choices!(self), &mut self.passing.domains, activity),
            false => Ok(()),
        }
    }
}

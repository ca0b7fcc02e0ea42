//! The lengths of a planner's tasks and lags in working seconds, and what cannot be held exactly.

use std::collections::HashMap;

use super::file::{Dependency, Length, OwnCalendar, Task};
use crate::diagnostic::{Diagnostic, Place, listed, quoted};
use crate::plan::{
    Calendar, Draft, Edge, Moment, WorkingTime, days_after, days_from, ties_finishes,
};

const DAY: i64 = 24 * 3_600;

/// Something that one calendar of working time cannot hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Misfit {
    TaskCalendar,
    ResourceWeek,
    ElapsedDuration,
    ElapsedLag,
}

impl Misfit {
    /// What it is, and the approximation that `--approximate` accepts.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::TaskCalendar => (
                "a task on another working week or calendar than the plan's",
                "it works on the plan's calendar, for as long as its stored dates cover there",
            ),
            Self::ResourceWeek => (
                "a resource on another working week than the plan's",
                "it works the plan's week, and its tasks last as long as their stored dates cover there",
            ),
            Self::ElapsedDuration => (
                "an elapsed duration across days off",
                "it becomes the working time that it covers at its stored dates",
            ),
            Self::ElapsedLag => (
                "an elapsed lag across days off",
                "it becomes the working time that it covers at its stored dates",
            ),
        }
    }
}

/// Turns lengths into working seconds, and keeps note of every doubt.
pub struct Timing<'a> {
    calendar: Option<&'a Calendar>,
    working_time: &'a WorkingTime,
    misfits: HashMap<Misfit, (Place, Vec<String>)>,
    /// Tasks with elapsed time that meets no day off where it is stored.
    elapsed: Vec<String>,
    /// Tasks whose stored dates are not their duration apart, by whether the dates were taken.
    disagreeing: [Vec<String>; 2],
}

impl<'a> Timing<'a> {
    pub fn new(calendar: Option<&'a Calendar>, working_time: &'a WorkingTime) -> Self {
        Self {
            calendar,
            working_time,
            misfits: HashMap::new(),
            elapsed: Vec::new(),
            disagreeing: Default::default(),
        }
    }

    /// The working seconds from the plan's start to a moment.
    pub fn at(&self, moment: Option<Moment>, edge: Edge) -> Option<i64> {
        Some(self.calendar?.seconds(moment?, edge))
    }

    pub fn misfit(&mut self, kind: Misfit, name: String, place: &Place) {
        self.misfits
            .entry(kind)
            .or_insert((place.clone(), Vec::new()))
            .1
            .push(name);
    }

    /// A task's duration. With `follows_dates`, stored dates that are further apart lengthen it.
    pub fn duration(&mut self, task: &Task, follows_dates: bool) -> Result<i64, Diagnostic> {
        let ends = self
            .at(task.start, Edge::Start)
            .zip(self.at(task.finish, Edge::Finish));
        let span = ends.map(|(start, finish)| (finish - start).max(0));
        let stated = match task.duration {
            Some(Length::Elapsed(seconds)) => {
                return Ok(self.elapsed(seconds, task.start, Misfit::ElapsedDuration, task));
            }
            Some(Length::Days(days)) => days * i64::from(self.working_time.day),
            Some(Length::Working(seconds)) => seconds,
            _ => span.ok_or_else(|| {
                Diagnostic::error(format!("{} has no duration", quoted(&task.label())))
                    .at(&task.place)
            })?,
        };
        let span = span.filter(|&span| span != stated && stated > 0);
        let least = if span.is_some() {
            OwnCalendar::OtherExceptions
        } else {
            OwnCalendar::OtherWeek
        };
        if task.own_calendar >= least && stated > 0 {
            self.misfit(Misfit::TaskCalendar, task.label(), &task.place);
            return Ok(span.unwrap_or(stated));
        }
        let follows_dates = follows_dates || task.has_begun;
        self.disagreeing[usize::from(follows_dates)].extend(span.map(|_| task.label()));
        Ok(span.filter(|_| follows_dates).unwrap_or(stated))
    }

    /// The lag of a link whose predecessor lasts `duration`.
    pub fn lag(&mut self, link: &Dependency, [before, after]: [&Task; 2], duration: i64) -> i64 {
        match link.lag {
            Length::Working(seconds) => seconds,
            Length::Days(days) => days * i64::from(self.working_time.day),
            Length::Percent(percent) => duration.saturating_mul(percent) / 100,
            Length::Elapsed(seconds) => {
                let from = if ties_finishes(link.kind).0 {
                    before.finish
                } else {
                    before.start
                };
                self.elapsed(seconds, from, Misfit::ElapsedLag, after)
            }
        }
    }

    /// The working time within so many seconds on the clock. Without a moment to count from, it is
    /// their share of an average week.
    fn elapsed(&mut self, seconds: i64, from: Option<Moment>, kind: Misfit, task: &Task) -> i64 {
        let covered = || {
            let (calendar, from) = (self.calendar?, from?);
            let end = i64::from(from.time_at(Edge::Start)) + seconds;
            let until = Moment {
                date: days_after(from.date, end.div_euclid(DAY))?,
                time: Some(end.rem_euclid(DAY) as u32),
            };
            let mut days =
                days_from(from.date.min(until.date), from.date.max(until.date)).take(366);
            let meets_day_off = days.any(|day| self.working_time.hours_on(day).is_off());
            Some((
                calendar.seconds(until, Edge::Start) - calendar.seconds(from, Edge::Start),
                meets_day_off,
            ))
        };
        let lengths = self.working_time.lengths();
        let week: i64 = lengths.iter().copied().map(i64::from).sum();
        let (worked, meets_day_off) =
            covered().unwrap_or((seconds * week / (7 * DAY) / 60 * 60, lengths.contains(&0)));
        match meets_day_off {
            _ if seconds == 0 => {}
            true => self.misfit(kind, task.label(), &task.place),
            false => self.elapsed.push(task.label()),
        }
        worked
    }

    /// Refuses what cannot be held, unless `approximates`, and warns of the rest.
    pub fn report(self, draft: &mut Draft, approximates: bool) -> Result<(), Diagnostic> {
        let mut misfits = Vec::from_iter(self.misfits);
        misfits.sort_by_key(|(kind, _)| *kind);
        for (kind, (place, names)) in misfits {
            let ((what, approximation), names) =
                (kind.words(), listed(names.iter().map(String::as_str)));
            if !approximates {
                let error = Diagnostic::error(format!("{what} cannot be planned exactly: {names}"));
                return Err(error
                    .at(&place)
                    .help(format!("with --approximate, {approximation}")));
            }
            draft.warnings.push(
                Diagnostic::warning(format!("{what} is approximated: {names}")).help(approximation),
            );
        }
        draft.warn_of(
            &self.elapsed,
            "elapsed time is counted as the working time that it covers at its stored dates",
            "it takes longer if it is moved across a day off",
        );
        let [by_duration, by_dates] = &self.disagreeing;
        draft.warn_of(
            by_duration,
            "the stored dates of some tasks are not their duration apart, and the duration is used",
            "a task is planned in one piece, on the plan's calendar",
        );
        draft.warn_of(
            by_dates,
            "the stored dates of some tasks are not their duration apart, and the dates are used",
            "a split or a resource's days off count as part of the task",
        );
        Ok(())
    }
}

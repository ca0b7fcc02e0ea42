//! A schedule from a file, matched with a plan by id: to verify it, or to plan again from it.

use std::collections::HashMap;

use picoplan_core::{History, Problem, Time};

use super::{Activity, Decimal, Draft, Plan, Span, Standing, limits};
use super::{Changes, Edge, Moment, When};
use crate::diagnostic::{Diagnostic, Place, quoted};

/// A schedule as a result or a CSV file states it, with a start for each id.
#[derive(Clone, Debug, Default)]
pub struct StatedSchedule {
    pub entries: Vec<ScheduleEntry>,
    pub makespan: Option<Decimal>,
    /// The entries whose dates and times disagree. See [`Draft::align_dates`].
    pub misdated: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct ScheduleEntry {
    pub id: String,
    pub start: Decimal,
    pub finish: Option<Decimal>,
    /// The dates of its start and its finish, if the schedule gives them.
    pub dates: [Option<Moment>; 2],
    /// Whether it has only those, so that `start` and `finish` are still to be worked out.
    pub has_only_dates: bool,
    /// The number of its mode from 1, or the name.
    pub mode: Option<String>,
    pub pauses: Vec<Span<Decimal>>,
    pub abandoned: Vec<Span<Decimal>>,
    pub place: Place,
}

/// A stated schedule in a plan's positions and ticks, ready for the verifier.
#[derive(Clone, Debug)]
pub struct MatchedSchedule {
    /// The core's start for each activity, unless some activity has none that can be used.
    pub starts: Option<Vec<Time>>,
    /// The core's mode for each activity. It is empty if the plan has no modes.
    pub modes: Vec<u8>,
    /// Missing, unknown and repeated ids, starts out of range, and wrong finishes and pauses.
    pub faults: Vec<Diagnostic>,
    /// A makespan that the file states wrongly breaks no constraint, so it is a warning.
    pub warning: Option<Diagnostic>,
}

/// The entries of a stated schedule, sorted by the activity that each belongs to.
struct Matching<'a> {
    of_activity: Vec<Option<&'a ScheduleEntry>>,
    unknown: Vec<&'a ScheduleEntry>,
    repeated: Vec<Diagnostic>,
}

impl ScheduleEntry {
    /// The mode that it states. If it states none, the one mode that takes as long as it works serves.
    /// `time` turns the activity's numbers into the user's unit.
    fn mode_of<N: Copy>(
        &self,
        activity: &Activity<N>,
        time: impl Fn(N) -> Decimal,
    ) -> Option<usize> {
        if let Some(label) = &self.mode {
            return activity.find_mode(label);
        }
        if activity.modes.is_empty() {
            return Some(0);
        }
        let work = (self.pauses.iter())
            .try_fold(self.finish?.checked_sub(self.start)?, |work, pause| {
                work.checked_sub(pause.until.checked_sub(pause.from)?)
            })?;
        let mut fitting =
            (0..activity.modes.len()).filter(|&mode| time(activity.modes[mode].duration) == work);
        fitting.next().filter(|_| fitting.next().is_none())
    }

    /// The fault of an entry whose mode cannot be told.
    fn unknown_mode(&self, activity: &Activity) -> Diagnostic {
        let (name, count) = (activity.mention(), activity.modes.len().max(1));
        let message = match &self.mode {
            Some(label) => format!(
                "{name} has an unknown mode {}: its modes are 1 to {count}",
                quoted(label)
            ),
            None => {
                format!("{name} has {count} modes, and the schedule does not say which it takes")
            }
        };
        Diagnostic::error(message).at(&self.place)
    }

    /// Its start in the core's schedule. For paused work, that is when it resumes.
    fn scheduled(&self, standing: &Standing, plan: &Plan) -> Decimal {
        let History::Paused { since, .. } = standing.history else {
            return self.start;
        };
        let open = self.pauses.get(standing.pauses.len());
        open.map_or(plan.time(since), |pause| pause.until)
    }

    fn ticks(
        &self,
        activity: &Activity,
        standing: &Standing,
        plan: &Plan,
    ) -> Result<Time, Diagnostic> {
        let start = self.scheduled(standing, plan);
        let ticks = start.to_steps::<Time>(plan.ticks_per_unit);
        let latest = limits::HORIZON.saturating_sub(standing.duration);
        ticks.filter(|&start| start <= latest).ok_or_else(|| {
            let cause = if start.is_negative() {
                "a negative time".to_owned()
            } else if start.places() > limits::PLACES {
                format!("but the limit is {} decimal places", limits::PLACES)
            } else {
                format!(
                    "but the limit of the horizon is {}",
                    plan.time(limits::HORIZON)
                )
            };
            let message = format!("{} starts at {start}, {cause}", activity.mention());
            Diagnostic::error(message).at(&self.place)
        })
    }

    /// Finds the first thing in the entry that does not follow from its start in the core's schedule.
    fn mismatch(
        &self,
        activity: &Activity,
        standing: &Standing,
        plan: &Plan,
        scheduled: Time,
    ) -> Option<Diagnostic> {
        let course = standing.course(scheduled);
        let pauses = plan.spans(&course.pauses);
        let described = |pauses: &[Span<Decimal>]| match pauses {
            [] => "no pause".to_owned(),
            [_] => format!("the pause {}", Span::list(pauses)),
            _ => format!("the pauses {}", Span::list(pauses)),
        };
        let (start, finish) = (self.start, self.finish.unwrap_or(plan.time(course.finish)));
        let cause = if start != plan.time(course.start) {
            format!(
                "starts at {start}, but it began at {}",
                plan.time(course.start)
            )
        } else if self.pauses != pauses {
            let (stated, due) = (described(&self.pauses), described(&pauses));
            format!("has {stated}, but what has happened and the outages give it {due}")
        } else if finish == plan.time(course.finish) {
            return None;
        } else if pauses.is_empty() {
            format!(
                "has start {start} and finish {finish}, but its duration is {}",
                plan.time(course.work())
            )
        } else {
            format!(
                "has finish {finish}, but with {} it finishes at {}",
                described(&pauses),
                plan.time(course.finish)
            )
        };
        Some(Diagnostic::error(format!("{} {cause}", activity.mention())).at(&self.place))
    }
}

impl StatedSchedule {
    /// The times at which work starts or resumes.
    pub fn starts(&self) -> impl Iterator<Item = Decimal> {
        (self.entries.iter()).flat_map(|entry| {
            entry
                .pauses
                .iter()
                .map(|pause| pause.until)
                .chain([entry.start])
        })
    }

    /// Matches the entries with the plan's activities by id. The plan's tick must be fine enough
    /// for all of [`StatedSchedule::starts`].
    pub fn match_with(&self, plan: &Plan, problem: &Problem<'_>) -> MatchedSchedule {
        let matching = self.matching(&plan.activities[..plan.shown()]);
        let mut faults = matching.repeated;
        faults.extend(matching.unknown.iter().map(|entry| {
            let message = format!("the schedule has an unknown id {}", quoted(&entry.id));
            Diagnostic::error(message).at(&entry.place)
        }));
        faults.extend(self.misdated.iter().cloned());
        let has_modes = plan.has_modes();
        let stated: Vec<_> = (plan.activities.iter().zip(&matching.of_activity))
            .filter(|_| has_modes)
            .map(|(activity, entry)| {
                entry.and_then(|entry| entry.mode_of(activity, |ticks| plan.time(ticks)))
            })
            .collect();
        let mut modes: Vec<_> = stated.iter().map(|mode| mode.unwrap_or(0) as u8).collect();
        modes.resize(if has_modes { plan.activities.len() } else { 0 }, 0);
        let standings = &plan.standings(&problem.with_modes(&modes));
        let mut starts = Vec::new();
        for (position, entry) in matching.of_activity.into_iter().enumerate() {
            let (activity, standing) = (&plan.activities[position], &standings[position]);
            let Some(entry) = entry else {
                let message = format!("{} is missing from the schedule", activity.mention());
                faults.push(Diagnostic::error(message).at(&activity.place));
                continue;
            };
            if has_modes && stated[position].is_none() {
                faults.push(entry.unknown_mode(activity));
                continue;
            }
            match entry.ticks(activity, standing, plan) {
                Ok(start) => {
                    starts.push(start);
                    faults.extend(entry.mismatch(activity, standing, plan, start));
                }
                Err(fault) => faults.push(fault),
            }
        }
        let starts = (starts.len() == plan.shown()).then(|| plan.with_junctions(starts, standings));
        let warning =
            (starts.as_ref()).and_then(|starts| self.stale_makespan(plan, standings, starts));
        MatchedSchedule {
            starts,
            modes,
            faults,
            warning,
        }
    }

    fn stale_makespan(
        &self,
        plan: &Plan,
        standings: &[Standing],
        starts: &[Time],
    ) -> Option<Diagnostic> {
        let finishes =
            (starts.iter().zip(standings)).map(|(&start, standing)| start + standing.duration);
        let (stated, actual) = (self.makespan?, plan.time(finishes.max().unwrap_or(0)));
        (stated != actual).then(|| {
            Diagnostic::warning(format!(
                "the schedule states a makespan of {stated}, but its starts give {actual}"
            ))
        })
    }

    fn matching<N>(&self, activities: &[Activity<N>]) -> Matching<'_> {
        let mut by_id = HashMap::new();
        let mut repeated = Vec::new();
        for entry in &self.entries {
            let first = *by_id.entry(entry.id.as_str()).or_insert(entry);
            if !std::ptr::eq(first, entry) {
                let message = format!("the schedule has a duplicate id {}", quoted(&entry.id));
                repeated.push(Diagnostic::error(message).twice(&first.place, &entry.place));
            }
        }
        let of_activity = (activities.iter())
            .map(|activity| by_id.remove(activity.id.as_str()))
            .collect();
        let unknown = (self.entries.iter())
            .filter_map(|entry| by_id.remove(entry.id.as_str()))
            .collect();
        Matching {
            of_activity,
            unknown,
            repeated,
        }
    }
}

impl Draft {
    /// Gives each entry that has dates the times that they mean in this plan's calendar, and notes those
    /// that had other times.
    pub fn align_dates(&self, schedule: &mut StatedSchedule) -> Result<(), Diagnostic> {
        let positions = self.positions()?;
        for entry in &mut schedule.entries {
            let ([Some(start), finish], Some(&at)) = (entry.dates, positions.get(&entry.id)) else {
                continue;
            };
            let activity = &self.activities[at];
            let time = |date, edge| {
                self.time_of(When::Date(date), edge)
                    .map_err(|error| error.at(&entry.place))
            };
            let (morning, evening) = match (time(start, Edge::Start), time(start, Edge::Finish)) {
                (Ok(morning), Ok(evening)) => (morning, evening),
                _ if self.calendar.is_none() && !entry.has_only_dates => continue,
                (Err(error), _) | (_, Err(error)) => return Err(error),
            };
            let is_milestone = match entry.has_only_dates {
                true => activity.ways().all(|(duration, _)| duration.is_zero()),
                false => entry.finish == Some(entry.start),
            };
            if !entry.has_only_dates
                && (entry.start == morning || (is_milestone && entry.start == evening))
            {
                continue;
            }
            let is_held = activity.release == morning || activity.fixed_start == Some(morning);
            let is_evening = is_milestone
                && activity
                    .dated_as
                    .map_or(!is_held, |edge| edge == Edge::Finish);
            let dated = if is_evening { evening } else { morning };
            let finish = finish
                .map(|finish| time(finish, Edge::Finish))
                .transpose()?;
            if !entry.has_only_dates {
                let message = format!(
                    "{} starts at {}, but is dated {start}, which is at {dated}",
                    activity.mention(),
                    entry.start
                );
                schedule
                    .misdated
                    .push(Diagnostic::error(message).at(&entry.place));
            }
            let shift = dated.checked_sub(entry.start).unwrap_or_default();
            for span in entry
                .pauses
                .iter_mut()
                .chain(&mut entry.abandoned)
                .filter(|_| !entry.has_only_dates)
            {
                [span.from, span.until] =
                    [span.from, span.until].map(|time| time.checked_add(shift).unwrap_or(time));
            }
            (entry.start, entry.finish) = (dated, if is_milestone { Some(dated) } else { finish });
        }
        Ok(())
    }

    /// Takes `earlier` as the schedule to start from.
    pub fn continue_from(&mut self, earlier: &StatedSchedule) -> Result<(), Diagnostic> {
        let mut matching = earlier.matching(&self.activities);
        if !matching.repeated.is_empty() {
            return Err(matching.repeated.swap_remove(0));
        }
        if let Some(stranger) = matching.unknown.first()
            && matching.of_activity.iter().all(Option::is_none)
        {
            let message = "the schedule of --from has no id in common with the plan";
            return Err(Diagnostic::error(message).at(&stranger.place));
        }
        if let Some(first) = earlier.misdated.first() {
            let warning = Diagnostic::warning(format!(
                "the earlier schedule is read by its dates, since its times differ: {}",
                first.message()
            ));
            self.warnings.push(warning);
        }
        let mut changes = Changes {
            removed: matching.unknown.iter().map(|e| e.id.clone()).collect(),
            ..Changes::default()
        };
        for (position, entry) in matching.of_activity.into_iter().enumerate() {
            let activity = &mut self.activities[position];
            activity.previous_start = entry.map(|entry| entry.start);
            activity.previous_finish = entry.and_then(|entry| entry.finish);
            activity.previous_mode = (entry.filter(|_| !activity.modes.is_empty()))
                .and_then(|entry| entry.mode_of(activity, |time| time));
            activity.previous_pauses = entry.map_or(Vec::new(), |entry| entry.pauses.clone());
            match entry {
                Some(entry) => activity.abandoned = entry.abandoned.clone(),
                None => changes.added.push(position),
            }
        }
        self.changes = Some(changes);
        Ok(())
    }
}

//! A schedule from a file, matched with a plan by id: to verify it, or to plan again from it.

use std::collections::HashMap;

use picoplan_core::Time;

use super::Changes;
use super::{Activity, Decimal, Draft, Plan, limits};
use crate::diagnostic::{Diagnostic, Place, quoted};

/// A schedule as a result or a CSV file states it, with a start for each id.
#[derive(Clone, Debug, Default)]
pub struct StatedSchedule {
    pub entries: Vec<ScheduleEntry>,
    pub makespan: Option<Decimal>,
}

#[derive(Clone, Debug)]
pub struct ScheduleEntry {
    pub id: String,
    pub start: Decimal,
    pub finish: Option<Decimal>,
    pub place: Place,
}

/// A stated schedule in a plan's positions and ticks, ready for the verifier.
#[derive(Clone, Debug)]
pub struct MatchedSchedule {
    /// A start for each activity, unless some activity has none that can be used.
    pub starts: Option<Vec<Time>>,
    /// Missing, unknown and repeated ids, starts out of range, and wrong finishes.
    pub faults: Vec<Diagnostic>,
}

/// The entries of a stated schedule, sorted by the activity that each belongs to.
struct Matching<'a> {
    of_activity: Vec<Option<&'a ScheduleEntry>>,
    unknown: Vec<&'a ScheduleEntry>,
    repeated: Vec<Diagnostic>,
}

impl ScheduleEntry {
    fn duration(&self) -> Option<Decimal> {
        self.finish?.checked_sub(self.start)
    }

    fn ticks(&self, activity: &Activity, plan: &Plan) -> Result<Time, Diagnostic> {
        let ticks = self.start.to_steps::<Time>(plan.ticks_per_unit);
        let latest = limits::HORIZON.saturating_sub(activity.duration);
        ticks.filter(|&start| start <= latest).ok_or_else(|| {
            let cause = if self.start.is_negative() {
                "a negative time".to_owned()
            } else if self.start.places() > limits::PLACES {
                format!("but the limit is {} decimal places", limits::PLACES)
            } else {
                format!(
                    "but the limit of the horizon is {}",
                    plan.time(limits::HORIZON)
                )
            };
            let message = format!("{} starts at {}, {cause}", activity.mention(), self.start);
            Diagnostic::error(message).at(&self.place)
        })
    }

    fn wrong_finish(&self, activity: &Activity, plan: &Plan) -> Option<Diagnostic> {
        let (start, finish, duration) = (self.start, self.finish?, plan.time(activity.duration));
        (self.duration() != Some(duration)).then(|| {
            Diagnostic::error(format!(
                "{} has start {start} and finish {finish}, but its duration is {duration}",
                activity.mention()
            ))
            .at(&self.place)
        })
    }
}

impl StatedSchedule {
    pub fn starts(&self) -> impl Iterator<Item = Decimal> {
        self.entries.iter().map(|entry| entry.start)
    }

    /// Matches the entries with the plan's activities by id. The plan's tick must be fine enough
    /// for all of [`StatedSchedule::starts`].
    pub fn match_with(&self, plan: &Plan) -> MatchedSchedule {
        let matching = self.matching(&plan.activities);
        let mut faults = matching.repeated;
        faults.extend(matching.unknown.iter().map(|entry| {
            let message = format!("the schedule has an unknown id {}", quoted(&entry.id));
            Diagnostic::error(message).at(&entry.place)
        }));
        let mut starts = Vec::new();
        for (activity, entry) in plan.activities.iter().zip(matching.of_activity) {
            let Some(entry) = entry else {
                let message = format!("{} is missing from the schedule", activity.mention());
                faults.push(Diagnostic::error(message).at(&activity.place));
                continue;
            };
            match entry.ticks(activity, plan) {
                Ok(start) => starts.push(start),
                Err(fault) => faults.push(fault),
            }
            faults.extend(entry.wrong_finish(activity, plan));
        }
        let starts = (starts.len() == plan.activities.len()).then_some(starts);
        MatchedSchedule { starts, faults }
    }

    /// A makespan that the file states wrongly breaks no constraint, so it is a warning.
    pub fn stale_makespan(&self, plan: &Plan, matched: &MatchedSchedule) -> Option<Diagnostic> {
        let starts = matched.starts.as_ref()?.iter().zip(&plan.activities);
        let finishes = starts.map(|(&start, a)| u64::from(start) + u64::from(a.duration));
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
        let mut changes = Changes {
            removed: matching.unknown.iter().map(|e| e.id.clone()).collect(),
            ..Changes::default()
        };
        for (position, entry) in matching.of_activity.into_iter().enumerate() {
            let activity = &mut self.activities[position];
            activity.previous_start = entry.map(|entry| entry.start);
            match entry.map(ScheduleEntry::duration) {
                None => changes.added.push(position),
                Some(Some(old)) if old != activity.duration => {
                    changes.resized.push((position, old))
                }
                Some(_) => {}
            }
        }
        self.changes = Some(changes);
        Ok(())
    }

    /// Fixes the start of every activity that the earlier schedule started before `now`.
    pub(super) fn fix_started_work(&mut self) -> Result<(), Diagnostic> {
        for activity in &mut self.activities {
            let has_started = |start: &Decimal| !start.is_negative() && *start < self.now;
            let Some(started) = activity.previous_start.filter(has_started) else {
                continue;
            };
            let fixed = *activity.fixed_start.get_or_insert(started);
            if fixed != started {
                let message = format!(
                    "{} has a fixed start of {fixed}, but the earlier schedule started it at {started}",
                    activity.mention()
                );
                return Err(Diagnostic::error(message).at(&activity.place).help(
                    "if the fixed start is what happened, take it out of the earlier schedule",
                ));
            }
        }
        Ok(())
    }
}

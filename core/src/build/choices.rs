//! Works out which modes a search has to consider, and what holds whichever it chooses.

use super::BuildError;
use super::demands::{self, Row};
use crate::model::{ActivityId, Draft, End, Fitness, Mark, Past, Pin, Problem, Time};

/// Makes a mode the one that its activity has in the earlier schedule.
pub(super) fn make_previous(draft: &mut Draft<'_>, place: usize) {
    let index = usize::from(draft.modes[place].activity);
    for other in draft.mode_span(index) {
        draft.modes[other].is_previous = other == place;
    }
    let activity = &mut draft.activities[index];
    if !activity.has_passed(End::Start) {
        activity.duration = draft.modes[place].duration;
    }
}

/// Gives each activity that has not begun the duration of its previous mode, or else of its first.
/// That is what the calls about history go by.
pub(super) fn reopen(draft: &mut Draft<'_>) {
    for place in 0..draft.modes.len() {
        let mode = draft.modes[place];
        let activity = &mut draft.activities[usize::from(mode.activity)];
        let is_first = place == 0 || draft.modes[place - 1].activity != mode.activity;
        if (is_first || mode.is_previous) && !activity.has_passed(End::Start) {
            activity.duration = mode.duration;
        }
    }
}

/// Notes where each activity's modes begin, and which activities have a choice.
pub(super) fn index_modes(draft: &mut Draft<'_>) {
    if draft.modes.is_empty() {
        return;
    }
    for index in 0..=draft.activities.len() {
        draft.first_modes[index] = draft.mode_span(index).start as u16;
    }
    for index in 0..draft.activities.len() {
        let usable = draft.modes[draft.mode_span(index)]
            .iter()
            .filter(|mode| mode.is_usable())
            .count();
        let activity = &mut draft.activities[index];
        activity.mark(Mark::Choice, usable > 1 && !activity.has_passed(End::Start));
    }
}

/// Gives each activity with modes a duration and demands of its own. Work that has begun gets those of
/// its mode, and other work the least of any mode.
pub(super) fn summarise_modes(draft: &mut Draft<'_>) -> Result<(), BuildError> {
    index_modes(draft);
    for index in 0..draft.activities.len() {
        let (span, activity) = (draft.mode_span(index), draft.activities[index]);
        if span.is_empty() {
            continue;
        }
        let begun_in = span
            .clone()
            .find(|&mode| draft.modes[mode].is_previous)
            .unwrap_or(span.start);
        let has_begun = activity.has_passed(End::Start);
        for place in span.clone() {
            let mode = &mut draft.modes[place];
            mode.is_previous |= has_begun && place == begun_in;
            if mode.is_usable() || activity.past() == Past::Finished && place == begun_in {
                mode.fitness = if has_begun && place != begun_in {
                    Fitness::Needless
                } else {
                    Fitness::Viable
                };
            }
        }
        let Some(first) = span.clone().find(|&mode| draft.modes[mode].is_viable()) else {
            let activity = ActivityId::at(index);
            return Err(match has_begun {
                true => BuildError::UnfinishedAboveCapacity { activity },
                false => BuildError::NoUsableMode { activity },
            });
        };
        if activity.past() != Past::Finished {
            demands::copy_row(draft, Row::Mode(first), Row::Activity(index));
        }
        if !has_begun {
            take_the_least(draft, index);
        }
    }
    Ok(())
}

fn take_the_least(draft: &mut Draft<'_>, index: usize) {
    let mut duration = Time::MAX;
    for mode in draft.mode_span(index) {
        if draft.modes[mode].is_viable() {
            duration = duration.min(draft.modes[mode].duration);
            for resource in 0..draft.lanes.len() {
                let lane = draft.lanes[resource];
                let units = lane.units(demands::row(draft, Row::Mode(mode))[lane.word()]);
                let word = &mut demands::row(draft, Row::Activity(index))[lane.word()];
                *word = lane.with(*word, units.min(lane.units(*word)));
            }
        }
    }
    let activity = &mut draft.activities[index];
    activity.duration = duration;
    activity.pin = match (activity.pin, activity.has(Mark::Choice)) {
        (Pin::Fixed, true) => Pin::Start,
        (Pin::Start, false) => Pin::Fixed,
        (pin, _) => pin,
    };
}

/// Sets aside each mode that another is at least as good as in every way (Sprecher, Hartmann and Drexl
/// 1997). Where lags tie an activity's two ends, a shorter mode need not be better, so then all stay.
pub(super) fn drop_dominated_modes(draft: &mut Draft<'_>) {
    if draft.facts.has_lags || draft.problem().has_side_links() {
        return;
    }
    // A budget that even the dearest modes cannot exceed makes no mode better than another.
    let mut binding = 0u64;
    for budget in 0..draft.budgets.len() {
        let problem = draft.problem();
        let dearest = |index| {
            problem
                .viable_modes(index)
                .map(|mode| problem.consumption_of(mode)[budget])
                .max()
        };
        let most: u64 = (0..problem.activities.len())
            .filter_map(dearest)
            .map(u64::from)
            .sum();
        binding |= u64::from(most > problem.budgets[budget].into()) << budget;
    }
    for place in (0..draft.modes.len()).rev() {
        let (problem, mode) = (draft.problem(), draft.modes[place]);
        let is_better = |other: usize| other != place && dominates(&problem, other, place, binding);
        if mode.is_viable()
            && !mode.is_previous
            && problem.viable_modes(mode.activity.into()).any(is_better)
        {
            draft.modes[place].fitness = Fitness::Needless;
        }
    }
}

fn dominates(problem: &Problem<'_>, better: usize, worse: usize, binding: u64) -> bool {
    let units = |mode: usize, lane| problem.units(problem.mode_row(mode), lane);
    let mut amounts = problem
        .consumption_of(better)
        .iter()
        .zip(problem.consumption_of(worse))
        .enumerate();
    problem.modes[better].duration <= problem.modes[worse].duration
        && problem
            .lanes
            .iter()
            .all(|lane| units(better, lane) <= units(worse, lane))
        && amounts.all(|(budget, (better, worse))| better <= worse || binding >> budget & 1 == 0)
}

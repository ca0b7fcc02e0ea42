//! The calls that say what has really happened.
//!
//! The past is a fact. It is never checked against releases, links, deadlines or capacities.

use super::{BuildError, Builder};
use crate::model::{Activity, ActivityId, End, IfInterrupted, Mark, Past, Pin, Time};

impl Builder<'_> {
    /// Moves the time of the re-plan on to `now`. Nothing new starts before it.
    ///
    /// What the earlier schedule starts before `now` is taken to have begun then, unless another
    /// call says otherwise or a predecessor has overrun so that it cannot have.
    pub fn advance(&mut self, now: Time) {
        let now = self.draft.facts.now.max(now);
        self.draft.facts.now = now;
        for activity in self.draft.activities.iter_mut() {
            let due = activity.pin != Pin::Free && activity.pinned < now;
            match activity.past() {
                Past::Nothing | Past::Abandoned { .. } if due => activity.set_past(Past::Presumed),
                Past::Abandoned { .. } => activity.set_past(Past::Nothing),
                // A start from before the pause is not the time at which it resumes.
                Past::Paused { started }
                    if due && activity.pinned >= activity.release.max(started) =>
                {
                    let finish = activity.pinned.saturating_add(activity.duration);
                    activity.set_running(started, finish);
                }
                _ => {}
            }
        }
    }

    /// Re-plans at time `now`, from the start and the finish of each activity in an earlier schedule.
    ///
    /// It is [`replan`](Self::replan) with the past taken as a fact: see [`advance`](Self::advance).
    /// An activity has overrun if it now finishes later than it did in that schedule. For paused
    /// work, give the time at which it was to resume as its start.
    pub fn continue_from(
        &mut self,
        now: Time,
        previous: impl IntoIterator<Item = (ActivityId, Time, Time)>,
    ) -> Result<(), BuildError> {
        for (activity, start, finish) in previous {
            let entry = self.find_activity(activity)?;
            if entry.fixed_start().is_none() {
                (entry.pin, entry.pinned) = (Pin::Previous, start);
            }
            let overran =
                entry.pinned > start || entry.pinned.saturating_add(entry.duration) > finish;
            entry.mark(Mark::Late, overran);
        }
        self.advance(now);
        Ok(())
    }

    /// Says that an activity really began at `start`, and moves the time of the re-plan up to then.
    ///
    /// It takes its planned duration, unless [`remaining`](Self::remaining) says otherwise.
    pub fn started(&mut self, activity: ActivityId, start: Time) -> Result<(), BuildError> {
        let entry = self.find_activity(activity)?;
        note_delay(entry, start, start.saturating_add(entry.duration));
        entry.set_running(start, start.saturating_add(entry.duration));
        self.draft.facts.now = self.draft.facts.now.max(start);
        Ok(())
    }

    /// Says that an activity really ran from `start` until `finish`, and moves the time of the
    /// re-plan up to then.
    pub fn finished(
        &mut self,
        activity: ActivityId,
        start: Time,
        finish: Time,
    ) -> Result<(), BuildError> {
        let entry = self.find_activity(activity)?;
        if finish < start {
            return Err(self.fail(BuildError::FinishBeforeStart {
                activity,
                start,
                finish,
            }));
        }
        note_delay(entry, start, finish);
        entry.set_running(start, finish);
        entry.set_past(Past::Finished);
        self.draft.facts.now = self.draft.facts.now.max(finish);
        Ok(())
    }

    /// Says that an activity really began at `started` and has stood still `since` some time, with
    /// `remaining` ticks of work left. The search decides when it resumes.
    ///
    /// If `since` lies ahead, the activity runs on, and pauses only where it loses a resource.
    pub fn paused(
        &mut self,
        activity: ActivityId,
        started: Time,
        since: Time,
        remaining: Time,
    ) -> Result<(), BuildError> {
        let entry = self.find_activity(activity)?;
        if since < started {
            let (start, finish) = (started, since);
            return Err(self.fail(BuildError::FinishBeforeStart {
                activity,
                start,
                finish,
            }));
        }
        if entry.fixed_start().is_some() || entry.past() == Past::Presumed {
            entry.pin = Pin::Free;
        }
        (entry.release, entry.duration) = (since, remaining);
        entry.set_past(Past::Paused { started });
        entry.mark(Mark::Late, true);
        self.draft.facts.now = self.draft.facts.now.max(started);
        Ok(())
    }

    /// Says how many ticks of work an activity has left at the time of the re-plan, so give that
    /// time first. Of work that has not begun, this is simply its new duration, in its previous mode.
    pub fn remaining(&mut self, activity: ActivityId, ticks: Time) -> Result<(), BuildError> {
        let now = self.draft.facts.now;
        let entry = self.find_activity(activity)?;
        let before = entry.duration;
        entry.check_presumption(now);
        match entry.past() {
            Past::Finished if ticks == 0 => {}
            Past::Finished => return Err(self.fail(BuildError::AlreadyFinished { activity })),
            Past::Presumed | Past::Running { .. } => {
                entry.set_running(entry.pinned, now.saturating_add(ticks))
            }
            Past::Paused { started } if entry.release > now => {
                entry.set_running(started, now.saturating_add(ticks))
            }
            _ => entry.duration = ticks,
        }
        entry.mark(Mark::Late, entry.has(Mark::Late) || entry.duration > before);
        if !entry.has_passed(End::Start) {
            let modes = self.draft.mode_span(activity.index());
            let previous = modes
                .clone()
                .find(|&mode| self.draft.modes[mode].is_previous);
            if let Some(mode) = previous.or(modes.min()) {
                self.draft.modes[mode].duration = ticks;
            }
        }
        Ok(())
    }

    /// Chooses what running work does when it loses a resource. By default it resumes later.
    ///
    /// Where there is too little for all running work, what began first goes on.
    pub fn if_interrupted(&mut self, choice: IfInterrupted) {
        self.draft.facts.if_interrupted = choice;
    }
}

/// Marks an activity as late if it starts or finishes after the times that it had so far.
fn note_delay(activity: &mut Activity, start: Time, finish: Time) {
    if activity.pin != Pin::Free {
        let later =
            start > activity.pinned || finish > activity.pinned.saturating_add(activity.duration);
        let resumes = !activity.is_fixed() && activity.has_passed(End::Start);
        activity.mark(Mark::Late, activity.has(Mark::Late) || later || resumes);
    }
}

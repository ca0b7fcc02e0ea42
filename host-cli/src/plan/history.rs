//! An activity's past: how the builder is told of it, and what the builder makes of it.
//!
//! The core knows at most one pause of an activity, the one that is not over. The pauses before it
//! and the attempts that were given up are carried from result to result here.

use picoplan_core::{ActivityId, BuildError, Builder, History, Problem, Time};

use super::{Activity, Decimal, Plan, Span};

/// What is settled about an activity before any search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Standing {
    pub history: History,
    /// The time from its start in the core's schedule to its finish. Paused work has its resumption
    /// as that start.
    pub duration: Time,
    /// The earliest that this start can be, unless it is fixed.
    pub release: Time,
    pub fixed_start: Option<Time>,
    /// The pauses that are over.
    pub pauses: Vec<Span>,
    /// The work that was done in vain.
    pub abandoned: Vec<Span>,
}

/// When an activity runs, as the user sees it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Course {
    pub start: Time,
    pub finish: Time,
    pub pauses: Vec<Span>,
}

impl Course {
    /// The stretches of work between the pauses.
    pub fn pieces(&self) -> impl Iterator<Item = Span> {
        let starts = [self.start]
            .into_iter()
            .chain(self.pauses.iter().map(|pause| pause.until));
        let finishes = self
            .pauses
            .iter()
            .map(|pause| pause.from)
            .chain([self.finish]);
        let pieces = starts
            .zip(finishes)
            .map(|(from, until)| Span { from, until });
        pieces.filter(|piece| piece.from < piece.until)
    }

    /// The time that is spent working.
    pub fn work(&self) -> Time {
        self.pieces().map(Span::length).sum()
    }
}

impl Standing {
    /// The activity's course, if its start in the core's schedule is `scheduled`.
    pub fn course(&self, scheduled: Time) -> Course {
        let finish = scheduled.saturating_add(self.duration);
        let mut course = Course {
            start: scheduled,
            finish,
            pauses: self.pauses.clone(),
        };
        if let History::Paused { started, since } = self.history {
            course.start = started;
            course.pauses.extend((since < scheduled).then_some(Span {
                from: since,
                until: scheduled,
            }));
        }
        course
    }

    /// Whether its finish, or else its start, is a fact.
    pub fn has_passed(&self, at_finish: bool) -> bool {
        match self.history {
            History::Finished => true,
            History::Running | History::Paused { .. } => !at_finish,
            _ => false,
        }
    }
}

/// What the plan and the earlier schedule together say of an activity that has begun.
struct Past<'a> {
    start: Time,
    /// The pauses that are over.
    over: &'a [Span],
    /// The pause that it is in, or that was foreseen for it.
    open: Option<Span>,
}

impl Past<'_> {
    fn idle(&self) -> Time {
        self.over.iter().map(|pause| pause.length()).sum()
    }
}

impl Activity {
    /// There is none where the builder is left to decide from the earlier schedule alone.
    fn past(&self, now: Time) -> Option<Past<'_>> {
        let presumed = self
            .fixed_start
            .filter(|&start| start < now && !self.previous_pauses.is_empty());
        let start = self.actuals.start.or(presumed)?;
        let pauses = &self.previous_pauses[self
            .previous_pauses
            .partition_point(|pause| pause.from < start)..];
        // Work that has become shorter may be done before a pause that was planned for it.
        let (mut worked, mut resumed) = (0, start);
        let is_reached = |pause: &&Span| {
            (worked, resumed) = (worked + (pause.from - resumed), pause.until);
            match (self.actuals.finish, self.actuals.remaining) {
                (Some(finish), _) => pause.until < finish,
                (None, Some(left)) => left > 0 || pause.until < now,
                (None, None) => worked < self.duration,
            }
        };
        let pauses = &pauses[..pauses.iter().take_while(is_reached).count()];
        let (over, ahead) = pauses.split_at(pauses.partition_point(|pause| pause.until < now));
        Some(Past {
            start,
            over,
            open: ahead.first().copied(),
        })
    }

    /// The start that the builder is to fix. A known past takes its place.
    pub(super) fn start_to_fix(&self, now: Time) -> Option<Time> {
        self.fixed_start.filter(|_| self.past(now).is_none())
    }

    /// Whether its duration no longer fits between its start and its finish in the earlier schedule.
    pub fn has_outgrown(&self, plan: &Plan) -> bool {
        self.previous_work(plan)
            .is_some_and(|work| work < plan.time(self.duration))
    }

    /// How long the earlier schedule had it work, if that gives a finish.
    pub fn previous_work(&self, plan: &Plan) -> Option<Decimal> {
        let idle: Time = self
            .previous_pauses
            .iter()
            .map(|pause| pause.length())
            .sum();
        let start = u64::from(self.previous_start?) + u64::from(idle);
        self.previous_finish?.checked_sub(plan.time(start))
    }

    /// Its start and finish in the earlier schedule, as the builder takes them. The builder only asks
    /// whether the finish has been overrun, so one between two ticks may be given as the start.
    pub(super) fn previous_times(&self, plan: &Plan) -> Option<(Time, Time)> {
        let pause = self.past(plan.now).and_then(|past| past.open);
        let start = pause.map_or(self.previous_start?, |pause| pause.until);
        let length = if self.has_outgrown(plan) {
            0
        } else {
            self.duration
        };
        Some((start, start.saturating_add(length)))
    }

    /// Tells the builder what has really happened. It must know the time of the re-plan already.
    pub(super) fn tell_past(
        &self,
        builder: &mut Builder<'_>,
        id: ActivityId,
        now: Time,
    ) -> Result<(), BuildError> {
        if let Some(past) = self.past(now) {
            let planned_finish = past
                .start
                .saturating_add(self.duration)
                .saturating_add(past.idle());
            match (self.actuals.finish, past.open) {
                (Some(finish), _) => return builder.finished(id, past.start, finish),
                (None, Some(pause)) => {
                    builder.paused(
                        id,
                        past.start,
                        pause.from,
                        planned_finish.saturating_sub(pause.from),
                    )?;
                }
                (None, None) if planned_finish <= now && self.actuals.remaining.is_none() => {
                    return builder.finished(id, past.start, planned_finish);
                }
                (None, None) => {
                    builder.started(id, past.start)?;
                    if past.idle() > 0 {
                        builder.remaining(id, planned_finish.saturating_sub(now))?;
                    }
                }
            }
        }
        self.actuals
            .remaining
            .map_or(Ok(()), |left| builder.remaining(id, left))
    }
}

impl Plan {
    /// What the builder has made of each activity. `problem` must be this plan's, in the modes of
    /// the schedule.
    pub fn standings(&self, problem: &Problem<'_>) -> Vec<Standing> {
        let standings = self
            .activities
            .iter()
            .zip(problem.activities())
            .zip((0..).map(ActivityId::new))
            .map(|((activity, settled), id)| {
                let past = activity.past(self.now);
                let mut pauses = past.map_or(Vec::new(), |past| past.over.to_vec());
                let mut abandoned = activity.abandoned.clone();
                if let History::Abandoned { started } = settled.history() {
                    let attempt = Course {
                        start: started,
                        finish: self.now,
                        pauses: std::mem::take(&mut pauses),
                    };
                    abandoned.extend(attempt.pieces());
                }
                Standing {
                    history: settled.history(),
                    duration: problem.duration(id),
                    release: settled.release().max(problem.now()),
                    fixed_start: settled.fixed_start(),
                    pauses,
                    abandoned,
                }
            });
        standings.collect()
    }
}

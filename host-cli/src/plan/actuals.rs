//! Checks what a draft says has happened, and works out the time of the re-plan.

use super::{Activity, Actuals, Decimal, Draft, Edge, Plan, Span};
use crate::diagnostic::Diagnostic;

/// The latest actual time, if some actual finish or remaining duration shows that work is under
/// way. Actual starts alone do not show that, since they also serve as fixed starts.
fn implied_now<N: Copy + Ord>(activities: &[Activity<N>]) -> Option<N> {
    let actuals = activities.iter().map(|activity| activity.actuals);
    let is_under_way = (actuals.clone()).any(|a| a.finish.is_some() || a.remaining.is_some());
    let latest = actuals.flat_map(|a| [a.start, a.finish]).flatten().max();
    latest.filter(|_| is_under_way)
}

impl Plan {
    /// Whether a file has to state `now`, because the actual times do not imply it.
    pub fn states_now(&self) -> bool {
        self.now != implied_now(&self.activities).unwrap_or(0)
    }
}

impl Draft {
    /// Sets `now` if it is not stated, and leaves only what lies before it as history.
    pub(super) fn settle_actuals(&mut self) -> Result<(), Diagnostic> {
        let implied = implied_now(&self.activities).filter(|_| self.now.is_zero());
        self.now = implied.unwrap_or(self.now);
        let tracks_finishes = self.activities.iter().any(|a| a.actuals.finish.is_some());
        for activity in &mut self.activities {
            activity.check_history(self.now)?;
            let was_free = activity.fixed_start.is_none() && activity.actuals.start.is_none();
            activity.settle(self.now, implied.is_some())?;
            if was_free && self.calendar.is_some() {
                activity.keep_date_of_past_milestone();
            }
            self.warnings
                .extend(activity.doubt(self.now, tracks_finishes));
            self.warnings.extend(activity.settle_mode(self.now));
        }
        Ok(())
    }
}

impl Activity<Decimal> {
    fn error(&self, cause: String) -> Diagnostic {
        Diagnostic::error(format!("{} {cause}", self.mention())).at(&self.place)
    }

    /// A milestone that is over gets a fixed start. That is no date of its own, so it is still dated as the
    /// work before it is.
    fn keep_date_of_past_milestone(&mut self) {
        if self.duration.is_zero() && self.fixed_start.is_some_and(|start| start != self.release) {
            self.dated_as.get_or_insert(Edge::Finish);
        }
    }

    fn check_history(&self, now: Decimal) -> Result<(), Diagnostic> {
        let is_in_order = |spans: &[Span<Decimal>], first: Option<Decimal>| {
            let times = spans.iter().flat_map(|span| [span.from, span.until]);
            first.into_iter().chain(times).is_sorted()
        };
        let has_start = self.previous_start.is_some() || self.previous_pauses.is_empty();
        if !has_start || !is_in_order(&self.previous_pauses, self.previous_start) {
            let pauses = Span::list(&self.previous_pauses);
            let cause = "which must follow its previous start and each other";
            return Err(self.error(format!("has the pauses {pauses}, {cause}")));
        }
        if !is_in_order(&self.abandoned, None) {
            let attempts = Span::list(&self.abandoned);
            return Err(self.error(format!(
                "has the abandoned work {attempts}, which is not in order"
            )));
        }
        let Actuals {
            start,
            finish: Some(finish),
            remaining,
            ..
        } = self.actuals
        else {
            return Ok(());
        };
        if let Some(start) = start.filter(|&start| start > finish) {
            return Err(self.error(format!(
                "has an actual finish of {finish}, before its actual start of {start}"
            )));
        }
        if let Some(left) = remaining.filter(|left| !left.is_zero()) {
            let error = self.error(format!(
                "has an actual finish of {finish}, but {left} of its work remains"
            ));
            return Err(error.help("give an actual finish or a remaining duration, not both"));
        }
        if finish > now {
            let error = self.error(format!(
                "has an actual finish of {finish}, but it is only {now} now"
            ));
            return Err(error.help("set a later --now, or give a remaining duration instead"));
        }
        Ok(())
    }

    fn settle(&mut self, now: Decimal, is_now_implied: bool) -> Result<(), Diagnostic> {
        let has_begun = |start: &Decimal| !start.is_negative() && *start < now;
        let presumed = self.previous_start.filter(has_begun);
        self.abandoned.retain(|attempt| attempt.until <= now);
        let is_given_up = |start| self.abandoned.iter().any(|attempt| attempt.from == start);
        // The plan may still describe an attempt that the earlier schedule has given up.
        self.fixed_start.take_if(|start| is_given_up(*start));
        let actuals = &mut self.actuals;
        if actuals.start.take_if(|start| is_given_up(*start)).is_some() {
            actuals.mode = None;
            actuals.remaining.take_if(|_| presumed.is_none());
            self.adopt(self.previous_mode.unwrap_or(0));
        }
        let actuals = &mut self.actuals;
        if let Some(finish) = actuals.finish {
            let planned = self
                .fixed_start
                .or(self.previous_start)
                .filter(|&start| start < finish);
            let by_duration = finish.checked_sub(self.duration).max(Some(Decimal::ZERO));
            actuals.start = actuals.start.or(planned).or(by_duration);
        } else if let Some(ahead) = actuals
            .start
            .take_if(|start| *start >= now && !is_now_implied)
        {
            self.fixed_start = Some(ahead);
            return Ok(());
        }
        let Some(started) = presumed.filter(|_| actuals.start.is_none()) else {
            return Ok(());
        };
        let fixed = *self.fixed_start.get_or_insert(started);
        if fixed < now {
            return Ok(());
        }
        let cause = format!(
            "has a fixed start of {fixed}, but the earlier schedule started it at {started}"
        );
        Err(self
            .error(cause)
            .help("if it has not begun, take it out of the earlier schedule"))
    }

    /// Warns if work has begun in a mode that is not known, or has an actual mode but has not begun.
    fn settle_mode(&mut self, now: Decimal) -> Option<Diagnostic> {
        let has_begun =
            self.actuals.start.is_some() || self.fixed_start.is_some_and(|start| start < now);
        let (cause, help) = match (has_begun, self.actuals.mode) {
            (true, None) if !self.modes.is_empty() && self.previous_mode.is_none() => (
                format!("has begun, and is taken to be in {}", self.mention_mode(0)),
                "give `actual_mode` in a project file, or its actual start on the row of one mode",
            ),
            (false, Some(_)) => {
                self.actuals.mode = None;
                self.adopt(self.previous_mode.unwrap_or(0));
                (
                    "has not begun, so its mode is still open".to_owned(),
                    "set --now after its actual start, or delete its other modes",
                )
            }
            _ => return None,
        };
        let warning = Diagnostic::warning(format!("{} {cause}", self.mention()));
        Some(warning.at(&self.place).help(help))
    }

    /// Warns where the actuals leave something to be assumed.
    fn doubt(&self, now: Decimal, tracks_finishes: bool) -> Option<Diagnostic> {
        let is_overdue = |start| now.checked_sub(start) > Some(self.duration);
        let (cause, help) = match self.actuals {
            Actuals {
                start: Some(start),
                finish: None,
                remaining: None,
                ..
            } if tracks_finishes && is_overdue(start) && self.previous_pauses.is_empty() => (
                "has no actual finish, and is taken to have finished on time".to_owned(),
                "if it is still running, give its remaining duration",
            ),
            Actuals {
                start: None,
                remaining: Some(left),
                ..
            } if left < self.duration && self.fixed_start.is_none() => (
                format!("has not begun, so its remaining {left} is taken as its whole duration"),
                "if it is running, give its actual start",
            ),
            _ => return None,
        };
        let warning = Diagnostic::warning(format!("{} {cause}", self.mention()));
        Some(warning.at(&self.place).help(help))
    }
}

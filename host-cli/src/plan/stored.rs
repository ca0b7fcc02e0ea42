//! What becomes of the dates and the progress that a planner stored for its tasks.

use super::calendar::{Edge, When};
use super::{Decimal, Draft, KeptStarts, Overrides, ties_finishes};
use crate::diagnostic::Diagnostic;

/// What a planner stored for one row, in the plan's unit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stored {
    pub start: Option<Decimal>,
    /// Whether the planner leaves the task there even if its links would let it start earlier.
    pub is_held: bool,
    /// Whether the planner leaves it there even if that breaks a link.
    pub is_pinned: bool,
    /// The work that is left, if some is done.
    pub remaining: Option<Decimal>,
}

/// A start and a finish.
type StoredSpan = (Decimal, Decimal);

/// A sum that overflows has a part that is past the horizon, and is refused later.
fn sum(one: Decimal, other: Decimal) -> Decimal {
    one.checked_add(other).unwrap_or(one)
}

impl Draft {
    /// Applies what is stored for each row. It comes before [`Draft::fold_outline`].
    ///
    /// Progress becomes history if there is a present to plan from: `--now`, or with resources to
    /// level, the `status` date or the end of the work done. Otherwise nothing competes with begun
    /// work, and it only has to stay where the planner shows it.
    pub fn keep_stored(
        &mut self,
        rows: &[Stored],
        status: Option<Decimal>,
        flags: &Overrides,
    ) -> Result<(), Diagnostic> {
        let is_summary = self.summary_flags()?;
        let tasks: Vec<_> = (0..rows.len()).filter(|&row| !is_summary[row]).collect();
        let is_levelled = !flags.ignore_resources
            && tasks.iter().any(|&row| {
                self.activities[row]
                    .demands
                    .iter()
                    .any(|units| !units.is_zero())
            });
        let begun: Vec<_> = (tasks.iter())
            .filter_map(|&row| Some((row, rows[row].start?, rows[row].remaining?)))
            .collect();
        let has_history = !begun.is_empty() && (is_levelled || flags.now.is_some());
        let mut is_linked = vec![false; rows.len()];
        self.links.iter().for_each(|link| is_linked[link.to] = true);
        let (mut kept, mut pinned) = (0, vec![false; rows.len()]);
        for &row in &tasks {
            let (stored, activity) = (rows[row], &mut self.activities[row]);
            let Some(start) = stored.start else { continue };
            let is_kept = match flags.kept_starts {
                KeptStarts::None => false,
                KeptStarts::Unlinked => !is_linked[row] || stored.is_held || stored.is_pinned,
                KeptStarts::All => true,
            };
            let is_begun = stored.remaining.is_some();
            let is_fixed = activity.fixed_start.or(activity.actuals.start).is_some();
            if (is_kept || is_begun) && !is_fixed && !(is_begun && has_history) {
                kept += usize::from(!is_begun && start > activity.release);
                activity.release = activity.release.max(start);
            }
            pinned[row] =
                !has_history && (is_begun || (stored.is_pinned && is_kept && !is_levelled));
        }
        if kept > 0 && flags.kept_starts == KeptStarts::Unlinked {
            let tasks = if kept == 1 {
                "1 task keeps its".to_owned()
            } else {
                format!("{kept} tasks keep their")
            };
            let message =
                format!("{tasks} stored date as the earliest start, since no link sets it");
            let help = "--free-starts lets them start earlier; --keep-starts keeps the dates of linked tasks too";
            self.warnings.push(Diagnostic::note(message).help(help));
        }
        let spans = self.stored_spans(rows, &is_summary);
        self.yield_links(rows, &spans, &pinned);
        if flags.kept_starts == KeptStarts::Unlinked {
            self.note_moves(rows, &spans, &tasks);
        }
        if has_history {
            return self.record_progress(&begun, status, flags.now);
        }
        if !begun.is_empty() {
            let note = Diagnostic::note("work that has begun keeps its stored dates");
            self.warnings
                .push(note.help("to plan what remains from a certain day, add --now DATE"));
        }
        Ok(())
    }

    /// The stored start and finish of each row. Those of a summary row follow from its tasks.
    fn stored_spans(&self, rows: &[Stored], is_summary: &[bool]) -> Vec<Option<StoredSpan>> {
        let mut spans: Vec<Option<StoredSpan>> = vec![None; rows.len()];
        for (row, stored) in rows.iter().enumerate().filter(|(row, _)| !is_summary[*row]) {
            let Some(start) = stored.start else { continue };
            let finish = sum(start, self.activities[row].duration);
            for at in self.rows_above(row).chain([row]) {
                spans[at] =
                    Some(spans[at].map_or((start, finish), |(s, f)| (s.min(start), f.max(finish))));
            }
        }
        spans
    }

    /// Names the tasks whose stored starts are not the ones that their links give them.
    fn note_moves(&mut self, rows: &[Stored], spans: &[Option<StoredSpan>], tasks: &[usize]) {
        let mut earliest: Vec<Option<Decimal>> = vec![None; rows.len()];
        for link in &self.links {
            let (from_finish, to_finish) = ties_finishes(link.kind);
            let (Some(before), Some(after)) = (spans[link.from], spans[link.to]) else {
                continue;
            };
            let reach = sum(if from_finish { before.1 } else { before.0 }, link.lag);
            let start = if to_finish {
                reach.checked_sub(after.1).map(|late| sum(after.0, late))
            } else {
                Some(reach)
            };
            earliest[link.to] = earliest[link.to].max(start);
        }
        let is_moved = |&&row: &&usize| {
            let limits = self
                .rows_above(row)
                .chain([row])
                .map(|at| earliest[at].max(Some(self.activities[at].release)));
            let is_free = rows[row].remaining.is_none()
                && self.activities[row].fixed_start.is_none()
                && self.activities[row].actuals.start.is_none();
            is_free
                && rows[row]
                    .start
                    .is_some_and(|start| limits.flatten().max() != Some(start.max(Decimal::ZERO)))
        };
        let moved = tasks
            .iter()
            .filter(is_moved)
            .map(|&row| &self.activities[row]);
        let names: Vec<_> = moved
            .map(|task| task.name.clone().unwrap_or(task.id.clone()))
            .collect();
        self.warn_of(&names, "the stored starts of some tasks do not follow from their links, and the links are used", "--keep-starts lets no task start before its stored date");
    }

    /// Shortens the lag of each link that the stored date of a pinned task breaks.
    fn yield_links(&mut self, rows: &[Stored], spans: &[Option<StoredSpan>], pinned: &[bool]) {
        // For each row, the first start of a pinned task within it.
        let mut pins: Vec<Option<Decimal>> = vec![None; rows.len()];
        for row in (0..rows.len()).filter(|&row| pinned[row]) {
            for at in self.rows_above(row).chain([row]) {
                pins[at] = pins[at].into_iter().chain(rows[row].start).min();
            }
        }
        let mut names = Vec::new();
        for link in &mut self.links {
            let (Some(before), Some(after), Some(pin)) =
                (spans[link.from], spans[link.to], pins[link.to])
            else {
                continue;
            };
            let (from_finish, to_finish) = ties_finishes(link.kind);
            let origin = if from_finish { before.1 } else { before.0 };
            let distance = (if to_finish { after.1 } else { pin }).checked_sub(origin);
            if let Some(distance) = distance.filter(|&distance| distance < link.lag) {
                link.lag = distance;
                let task = &self.activities[link.to];
                names.push(task.name.clone().unwrap_or(task.id.clone()));
            }
        }
        names.dedup();
        self.warn_of(
            &names,
            "tasks that have begun or were placed by hand start earlier than their links allow, so those lags are shortened to fit",
            "correct the dates or the links in the planner",
        );
    }

    /// Makes history of the rows in `begun`, each with its start and the work that is left.
    fn record_progress(
        &mut self,
        begun: &[(usize, Decimal, Decimal)],
        status: Option<Decimal>,
        flag: Option<When>,
    ) -> Result<(), Diagnostic> {
        let reached = |&(row, start, left): &(usize, Decimal, Decimal)| {
            let done = self.activities[row].duration.checked_sub(left)?;
            (done > Decimal::ZERO || left.is_zero()).then(|| sum(start, done))
        };
        let latest = begun
            .iter()
            .filter_map(reached)
            .chain(status)
            .max()
            .unwrap_or_default();
        self.now = flag.map_or(Ok(latest.max(Decimal::ZERO)), |now| {
            self.time_from_start(now, Edge::Start)
        })?;
        for &(row, start, left) in begun {
            let activity = &mut self.activities[row];
            let finish = sum(start, activity.duration);
            if left.is_zero() && !self.now.is_zero() {
                activity.actuals.finish = Some(finish.min(self.now));
                activity.actuals.start = Some(start.min(self.now));
            } else if start < self.now {
                activity.actuals.start = Some(start);
                activity.actuals.remaining = Some(left);
            } else {
                activity.release = activity.release.max(start);
                continue;
            }
            activity.fixed_start = None;
        }
        if flag.is_none() && !self.now.is_zero() {
            let message = "the plan is under way, so what remains is planned from its status date or the end of the work done";
            self.warnings
                .push(Diagnostic::note(message).help("set another day with --now DATE"));
        }
        Ok(())
    }
}

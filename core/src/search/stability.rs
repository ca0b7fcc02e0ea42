//! In a re-plan, puts activities back at their previous starts wherever that costs nothing.
//!
//! The searches find schedules in which everything is as early as it can be, so nearly everything has
//! moved. This part turns the incumbent into an equally good schedule that is closer to the old one.

use super::Evaluator;
use super::random::Random;
use super::tally::{Incumbent, Tally};
use super::workbench::Workbench;
use crate::model::{Direction, Time};

/// For each activity that has moved, so many tries in a row may fail before it gives up.
const TRIES: u32 = 6;

/// What the next pass of the decoder is for.
#[derive(Clone, Copy, Debug, Default)]
enum Next {
    /// Every activity moves right, but not past its previous start. That makes room for the others.
    #[default]
    Right,
    /// Every activity moves left again, but stays at its previous start if it has got that far.
    Left(Time),
    /// A few activities are put back by force, and the others make way.
    Force,
}

#[derive(Debug, Default)]
pub(super) struct Stabiliser {
    next: Next,
    /// The incumbent that it is working on.
    seen: Option<Incumbent>,
    /// Tries since the incumbent last changed.
    failures: u32,
}

impl Stabiliser {
    /// Whether it has a pass to run. It forces activities back only when the search is `ending`, as
    /// that work is lost on an incumbent that is going to be replaced.
    pub fn has_work(&self, tally: &Tally, ending: bool) -> bool {
        let Some(best) = tally.best.filter(|best| best.moved > 0) else {
            return false;
        };
        let is_new = self
            .seen
            .is_none_or(|seen| seen.objective != best.objective);
        is_new
            || !matches!(self.next, Next::Force)
            || ending && self.failures < TRIES * u32::from(best.moved)
    }

    /// Runs one pass of the decoder.
    pub fn advance(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        bench: &mut Workbench<'_>,
        random: &mut Random,
    ) {
        let Some(best) = evaluator.tally.best else {
            return;
        };
        if self
            .seen
            .is_none_or(|seen| seen.objective != best.objective)
        {
            (self.next, self.failures) = (Next::Right, 0);
        }
        self.next = match self.next {
            Next::Right => {
                move_right(evaluator, bench, best.makespan).map_or(Next::Force, Next::Left)
            }
            Next::Left(end) => {
                move_left(evaluator, bench, end);
                Next::Force
            }
            Next::Force => {
                force_back(evaluator, bench, best.moved, random);
                Next::Force
            }
        };
        self.failures = if evaluator.tally.best == Some(best) {
            self.failures + 1
        } else {
            0
        };
        self.seen = Some(best);
    }
}

/// Returns the time at which the backward pass began, unless it has failed.
fn move_right(
    evaluator: &mut Evaluator<'_>,
    bench: &mut Workbench<'_>,
    anchor: Time,
) -> Option<Time> {
    let problem = evaluator.problem;
    evaluator.recall_best();
    bench.network.set_modes(problem, evaluator.modes);
    bench.keys.copy_from_slice(evaluator.best);
    bench.order_by_keys(problem, Direction::Forward);
    bench.prepare_right(evaluator, anchor);
    for (index, (earliest, &start)) in bench
        .network
        .earliest
        .iter_mut()
        .zip(&*evaluator.best)
        .enumerate()
    {
        if let Some(previous) = problem.activities[index]
            .previous_start()
            .filter(|&previous| previous >= start)
        {
            let finish = previous.saturating_add(evaluator.view().duration_of(index));
            *earliest = anchor.saturating_sub(finish).max(*earliest);
        }
    }
    bench
        .decode(evaluator, Direction::Backward, anchor)
        .map(|_| anchor)
}

fn move_left(evaluator: &mut Evaluator<'_>, bench: &mut Workbench<'_>, end: Time) {
    bench.prepare_left(evaluator, end);
    let activities = evaluator.problem.activities.iter().zip(&*evaluator.times);
    for (earliest, (activity, &finish)) in bench.network.earliest.iter_mut().zip(activities) {
        if let Some(previous) = activity
            .previous_start()
            .filter(|&previous| previous <= end.saturating_sub(finish))
        {
            *earliest = previous.max(*earliest);
        }
    }
    bench.decode(evaluator, Direction::Forward, 0);
}

/// Decodes the incumbent's order, but with a few activities sorted in at their previous starts.
fn force_back(
    evaluator: &mut Evaluator<'_>,
    bench: &mut Workbench<'_>,
    moved: u16,
    random: &mut Random,
) {
    let problem = evaluator.problem;
    bench
        .network
        .allow_earliest_starts(problem, Direction::Forward, 0);
    evaluator.modes.copy_from_slice(evaluator.best_modes);
    // One activity goes back, and with it those that were to start within some time of it.
    let previous_starts = problem.activities.iter().zip(&*evaluator.best);
    let mut moved_from = previous_starts
        .filter_map(|(activity, &start)| activity.previous_start().filter(|&old| old != start));
    let centre = moved_from.nth(random.index(moved.into())).unwrap_or(0);
    let reach = random.below(problem.facts.longest_duration.saturating_mul(2)) >> random.below(4);
    let percent = 40 + random.below(100);
    for (index, (activity, &start)) in problem.activities.iter().zip(&*evaluator.best).enumerate() {
        let goes_back = |&old: &Time| {
            old == start
                || old >= activity.head && old.abs_diff(centre) <= reach && random.chance(percent)
        };
        let previous = activity.previous_start().filter(goes_back);
        if let Some(mode) = evaluator
            .modes
            .get_mut(index)
            .filter(|_| previous.is_some_and(|old| old != start || random.chance(25)))
        {
            *mode = problem.default_mode(index);
        }
        // Of two activities with the same key, the one that is to keep its time goes first.
        bench.keys[index] = previous.unwrap_or(start + 1);
        bench.network.earliest[index] = previous.unwrap_or(activity.head);
    }
    bench.network.set_modes(problem, evaluator.modes);
    bench.order_by_keys(problem, Direction::Forward);
    bench.decode(evaluator, Direction::Forward, 0);
}

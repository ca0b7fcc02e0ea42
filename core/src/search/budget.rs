//! How much the default search does, and how large its populations are for that.

use crate::decode::has_long_durations;
use crate::model::Problem;

/// Members in each of the two populations, for the smallest and the largest budgets.
pub(super) const FEWEST_MEMBERS: usize = 5;
const MOST_MEMBERS: usize = 128;
/// The members of both populations, at the largest budgets.
pub(crate) const FULL_POPULATION: usize = 2 * MOST_MEMBERS;

/// Members in each of the two populations, as a percentage of the square root of the pace.
const MEMBERS_PERCENT: u32 = 48;
pub(super) fn members(pace: u64) -> usize {
    let root = (pace.min(u32::MAX.into()) as u32).isqrt();
    ((root * MEMBERS_PERCENT / 100) as usize).clamp(FEWEST_MEMBERS, MOST_MEMBERS)
}

/// The customary 50,000, or what a desktop does in a few seconds if that is less.
pub(super) fn default_schedules(problem: &Problem<'_>) -> u64 {
    let activities = problem.activities.len() as u64;
    // The longer the queue for the resources, the more of the timeline a search for a start passes.
    let busiest = u64::from(problem.ticks_of_scarcest());
    let queue = busiest.saturating_sub(problem.facts.critical_path.into());
    // In tens of nanoseconds, roughly.
    let placing = match has_long_durations(problem) {
        true => 5 + activities * queue / busiest.max(1) / 40,
        false => 1 + queue / 300,
    };
    let effort = activities * problem.words.len() as u64 * placing + problem.links.len() as u64 / 8;
    (300_000_000 / effort.max(1)).clamp(20, 50_000)
}

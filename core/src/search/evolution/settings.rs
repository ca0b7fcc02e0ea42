//! The numbers behind the default search, and how they follow from the problem and the budget.
//!
//! They were tuned on a part of the PSPLIB and MPLIB instances. Any change to one changes results,
//! and so raises [`REVISION`].

use super::measures::busiest;
use crate::Problem;
use crate::decode::has_long_durations;

pub(in crate::search) const REVISION: u32 = 1;

/// Members on each side, for the smallest and the largest budgets.
pub(super) const FEWEST_MEMBERS: usize = 5;
const MOST_MEMBERS: usize = 128;
/// The members of both sides, at the largest budgets.
pub(crate) const FULL_POPULATION: usize = 2 * MOST_MEMBERS;

/// Members on each side, as a percentage of the square root of the pace.
const MEMBERS_PERCENT: u32 = 48;
/// First schedules for each member, as a percentage.
pub(super) const FOUNDERS_PERCENT: u32 = 175;
/// The noise on a first schedule's priorities, as a percentage of the critical path.
pub(super) const NOISE_PERCENT: u32 = 100;
/// At the start, how far apart the starts of two members must be on average, in thousandths of
/// the makespan.
const DISTANCE_PER_MILLE: u32 = 60;
/// The length of the father's window in a crossover, in sixteenths of the order.
pub(super) const SHORTEST_WINDOW: u32 = 4;
pub(super) const LONGEST_WINDOW: u32 = 10;
/// Windows compared for one crossover.
pub(super) const WINDOWS_TRIED: u32 = 5;
/// Children of a problem with lags that try to hold an activity back; of those, as many try again.
pub(super) const HOLD_BACK_PERCENT: u32 = 50;
/// Children that get a move; of those, as many get another.
pub(super) const MOVE_PERCENT: u32 = 35;
/// Children that are decoded with a lookahead, at small budgets and at large ones.
const LOOKAHEAD_PERCENT: u32 = 65;
const LATE_LOOKAHEAD_PERCENT: u32 = 35;
/// The most that one place in a lookahead's window costs, in 256ths of the mean duration.
pub(super) const PLACE_HANDICAP: u32 = 64;
/// What it is worth in a lookahead to use a whole scarce resource, in the same unit.
pub(super) const INTENSITY_BONUS: u32 = 70;
/// Children in which a whole project moves, if the objective is weighted.
pub(super) const PROJECT_MOVE_PERCENT: u32 = 30;
/// Where justification takes two more passes, it is spent on children whose cost is within this
/// many 1024ths of the worst member's.
pub(super) const JUSTIFY_MARGIN: u32 = 40;

/// Schedules between two turns of the prover, when the gap is small and when it is not.
pub(super) const NEAR_PROVER_PAUSE: u32 = 12;
pub(super) const FAR_PROVER_PAUSE: u32 = 32;
/// A gap is small up to eight ticks more than the best objective, shifted right by this.
pub(super) const NEAR_GAP_SHIFT: u32 = 6;

pub(super) fn members(pace: u64) -> usize {
    let root = (pace.min(u32::MAX.into()) as u32).isqrt();
    ((root * MEMBERS_PERCENT / 100) as usize).clamp(FEWEST_MEMBERS, MOST_MEMBERS)
}

/// A large problem takes longer to settle, so it gets as little as half the distance.
pub(super) fn distance_per_mille(problem: &Problem<'_>) -> u32 {
    DISTANCE_PER_MILLE * 128 / problem.activities.len().clamp(128, 256) as u32
}

/// A lookahead makes a schedule better and slower. The longer the search, the less it gains.
pub(super) fn lookahead_percent(pace: u64) -> u32 {
    if pace <= 10_000 {
        LOOKAHEAD_PERCENT
    } else {
        LATE_LOOKAHEAD_PERCENT
    }
}

/// The customary 50,000, or what a desktop does in a few seconds if that is less.
pub(in crate::search) fn default_schedules(problem: &Problem<'_>) -> u64 {
    let activities = problem.activities.len() as u64;
    // The longer the queue for the resources, the more of the timeline a search for a start passes.
    let busiest = u64::from(busiest(problem));
    let queue = busiest.saturating_sub(problem.facts.critical_path.into());
    // In tens of nanoseconds, roughly.
    let placing = match has_long_durations(problem) {
        true => 5 + activities * queue / busiest.max(1) / 40,
        false => 1 + queue / 300,
    };
    let effort = activities * problem.words.len() as u64 * placing + problem.links.len() as u64 / 8;
    (300_000_000 / effort.max(1)).clamp(20, 50_000)
}

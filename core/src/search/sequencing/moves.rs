//! The moves along a critical path, and what each promises.

use super::sequences::Shop;
use super::settings::DURATION_WEIGHT;
use crate::model::Direction::{Backward, Forward};
use crate::model::Time;
use crate::search::random::Random;

/// A longer run of critical activities on one machine is cut into blocks of this length.
const LONGEST_BLOCK: usize = 32;

/// An activity goes to just after a node, perhaps in another mode.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub activity: usize,
    pub after: usize,
    pub change: Change,
    /// About the length of the longest path through what moves, in sixteenths of a tick.
    pub promise: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Change {
    /// It passes so many activities on its way to the end of its machine.
    Later(usize),
    /// It passes so many on its way to the beginning.
    Earlier(usize),
    /// It takes this mode.
    Mode(usize),
}

/// A critical activity, with the least time before it and after it that its links ask for.
#[derive(Clone, Copy, Default)]
struct Member {
    activity: u16,
    duration: Time,
    head: Time,
    tail: Time,
}

/// Visits the moves along one critical path, which is followed from its end.
#[inline(always)]
pub(super) fn for_each_move(
    shop: &Shop<'_, '_>,
    makespan: Time,
    random: &mut Random,
    visit: &mut impl FnMut(Move),
) -> u32 {
    let (forward, backward) = (shop.finishes(Forward), shop.finishes(Backward));
    let is_critical = |&node: &usize| {
        u64::from(forward[node] - shop.duration(node)) + u64::from(backward[node])
            >= makespan.into()
    };
    let order = &*shop.sequences.order;
    let (front, back) = order.split_at(random.index(order.len()));
    let mut candidates = front
        .iter()
        .rev()
        .chain(back.iter().rev())
        .map(|&activity| usize::from(activity));
    let mut next = candidates.find(|&activity| forward[activity] == makespan);
    let (mut block, mut len, mut work) = (
        [Member::default(); LONGEST_BLOCK],
        0,
        order.len() as u32 / 4,
    );
    while let Some(activity) = next {
        let (duration, head, tail) = (
            shop.duration(activity),
            shop.ready(activity, Forward),
            shop.ready(activity, Backward),
        );
        let member = Member {
            activity: activity as u16,
            duration,
            head,
            tail,
        };
        len += 1;
        block[LONGEST_BLOCK - len] = member;
        if shop.problem.has_choice(activity) {
            work += mode_moves(shop, member, visit);
        }
        let (before, start) = (shop.before(activity, Forward), forward[activity] - duration);
        let stays =
            !shop.is_end(before) && forward[before] == start && (head < start || random.chance(50));
        next = if stays {
            Some(before)
        } else {
            shop.network.before(Forward, activity).find(is_critical)
        };
        if !stays || len == LONGEST_BLOCK {
            block_moves(shop, &block[LONGEST_BLOCK - len..], visit);
            work += (6 * len + 2 * len * len) as u32;
            len = 0;
        }
    }
    work
}

/// Only a move that changes the first or the last activity of a block can shorten the path.
#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
fn block_moves(shop: &Shop<'_, '_>, block: &[Member], visit: &mut impl FnMut(Move)) {
    let last = block.len() - 1;
    let runs = (1..=last)
        .map(|end| &block[..=end])
        .chain((1..last).map(|first| &block[first..]));
    for run in runs {
        let [first, .., last] = run else { continue };
        let (front, back, passed) = (
            usize::from(first.activity),
            usize::from(last.activity),
            run.len() - 1,
        );
        let (before, after) = (shop.before(front, Forward), shop.before(back, Backward));
        let (head, tail) = (
            shop.finishes(Forward)[before],
            shop.finishes(Backward)[after],
        );
        // These conditions rule out that a link leads from the one that moves to those that it passes.
        if shop.finishes(Backward)[back] >= first.tail {
            let promise = longest_path(head, run[1..].iter().chain([first]), tail);
            visit(Move {
                activity: front,
                after: back,
                change: Change::Later(passed),
                promise,
            });
        }
        if passed > 1 && shop.finishes(Forward)[front] >= last.head {
            let promise = longest_path(head, [last].into_iter().chain(&run[..passed]), tail);
            visit(Move {
                activity: back,
                after: before,
                change: Change::Earlier(passed),
                promise,
            });
        }
    }
}

/// The longest path through any of the members, if they run in this order between a head and a tail.
#[inline(always)]
fn longest_path<'m>(head: Time, members: impl Iterator<Item = &'m Member>, tail: Time) -> u64 {
    let (mut finish, mut longest) = (u64::from(head), 0);
    for member in members {
        finish = finish.max(member.head.into()) + u64::from(member.duration);
        longest = longest.max(finish + u64::from(member.tail));
    }
    16 * longest.max(finish + u64::from(tail))
}

/// Visits the best place for an activity in each of its other modes. Returns the work.
#[inline(always)]
fn mode_moves(shop: &Shop<'_, '_>, member: Member, visit: &mut impl FnMut(Move)) -> u32 {
    let (problem, activity) = (shop.problem, usize::from(member.activity));
    let (forward, backward) = (shop.finishes(Forward), shop.finishes(Backward));
    let (current, mut work) = (
        problem.mode_span(activity).start + usize::from(shop.sequences.modes[activity]),
        0,
    );
    for mode in problem
        .viable_modes(activity)
        .filter(|&mode| mode != current)
    {
        let (end, duration) = (
            shop.machine_of(problem.mode_row(mode)),
            u64::from(problem.modes[mode].duration),
        );
        let (mut after, mut best) = (end, (u64::MAX, end));
        loop {
            let next = shop.before(after, Backward);
            let next = if next == activity {
                shop.before(next, Backward)
            } else {
                next
            };
            // A node that finishes by the activity's head may lead to it, and is better off before it.
            if next == end || forward[next] > member.head {
                let length = u64::from(forward[after].max(member.head))
                    + u64::from(backward[next].max(member.tail));
                best = best.min((length, after));
                if next == end || backward[next] <= member.tail {
                    break;
                }
            }
            (after, work) = (next, work + 1);
        }
        let added = duration.saturating_sub(member.duration.into()) * u64::from(DURATION_WEIGHT);
        let saved =
            u64::from(member.duration).saturating_sub(duration) * u64::from(DURATION_WEIGHT);
        let promise = (16 * (best.0 + duration) + added).saturating_sub(saved);
        visit(Move {
            activity,
            after: best.1,
            change: Change::Mode(mode),
            promise,
        });
        work += 8;
    }
    work
}

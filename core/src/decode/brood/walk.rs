//! The loop that takes turns between the orders.

use super::card::Card;
use super::track::Track;
use crate::decode::BROOD;
use crate::decode::ready::Lists;
use crate::decode::timeline::Slots;
use crate::decode::timeline::vector::Instructions;
use crate::model::Time;

/// Places the activities of the orders, which lie end to end, and fills in their `makespans`.
///
/// The entries of `finishes` come in as the earliest starts. There is no result if a pass goes past the
/// horizon.
#[inline(always)]
pub(super) fn walk<const SIMPLE: bool, const CROWDED: bool>(
    instructions: impl Instructions,
    timelines: &mut [Slots<'_>; BROOD],
    lists: &Lists<'_>,
    cards: &[Card],
    orders: &[u16],
    finishes: &mut [&mut [Time]; BROOD],
    makespans: &mut [[Time; BROOD]],
) -> Option<()> {
    let (len, horizon) = (makespans.len(), lists.problem.facts.horizon);
    // With one length for all these tables, the compiler checks an index only once.
    let (word, ticks) = (lists.problem.words[0], timelines[0].stride);
    let (mut timelines, mut finishes) = (timelines.iter_mut(), finishes.iter_mut());
    let finishes = for_each_sibling!(_sibling => &mut finishes.next()?[..cards.len()]);
    let mut tracks = for_each_sibling!(_sibling => Track::<_, SIMPLE, CROWDED>::new(instructions, word, &mut timelines.next()?.loads[..ticks]));
    let orders = for_each_sibling!(sibling => &orders[sibling * len..][..len]);
    // Each step is taken for all siblings before the next, so that their waits overlap.
    for position in 0..len {
        let next = for_each_sibling!(sibling => {
            let index = usize::from(orders[sibling][position]);
            (index, &cards[index], ready::<SIMPLE>(lists, index, &cards[index], finishes[sibling]))
        });
        let starts = for_each_sibling!(sibling => {
            let (_, card, ready) = next[sibling];
            tracks[sibling].find(card, ready)
        });
        for_each_sibling!(sibling => {
            let ((index, card, _), start) = (next[sibling], starts[sibling]);
            tracks[sibling].book(card, start);
            let finish = start + card.duration;
            let makespan = finish + card.tail;
            (finishes[sibling][index], makespans[position][sibling]) = (finish, makespan);
            if !SIMPLE && makespan > horizon {
                return None;
            }
        });
    }
    let mut so_far = [lists.problem.facts.critical_path; BROOD];
    for row in makespans {
        so_far = for_each_sibling!(sibling => so_far[sibling].max(row[sibling]));
        *row = so_far;
    }
    Some(())
}

/// The earliest start that an activity's links allow.
#[inline(always)]
fn ready<const SIMPLE: bool>(
    lists: &Lists<'_>,
    index: usize,
    card: &Card,
    finishes: &[Time],
) -> Time {
    if card.has_more_links == 0 {
        let finish = |place: usize| finishes[card.before[place] as usize];
        let last = finish(0).max(finish(1)).max(finish(2));
        if SIMPLE {
            last
        } else {
            last.max(finishes[index])
        }
    } else {
        core::hint::cold_path();
        lists.network.ready(
            lists.problem,
            lists.direction,
            index,
            finishes[index],
            finishes,
        )
    }
}

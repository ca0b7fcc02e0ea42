//! The loop that takes turns between the orders.

use super::card::Card;
use super::memory::Results;
use super::track::Track;
use crate::decode::network::half;
use crate::decode::ready::Lists;
use crate::decode::{BROOD, Order, Pass};

/// Places the activities of a brood's orders, and fills in the `results`. There are none if a pass goes past the
/// horizon. See [`Kind`](super::kind::Kind) for `SIMPLE`.
#[inline(always)]
pub(super) fn walk<const SIMPLE: bool>(
    mut tracks: [impl Track; BROOD],
    pass: &Pass<'_, '_>,
    cards: &[Card],
    results: &mut Results<'_>,
) -> Option<()> {
    let ((lists, orders), cards) = (tabled(pass), half(cards, pass.direction));
    let (len, horizon) = (orders.len() / BROOD, pass.problem.facts.horizon);
    // With one length for all these tables, the compiler checks an index only once.
    let (mut finishes, makespans) = (results.finishes.iter_mut(), &mut results.makespans[..len]);
    let finishes = for_each_sibling!(_sibling => &mut finishes.next()?[..cards.len()]);
    let orders = for_each_sibling!(sibling => &orders[sibling * len..][..len]);
    // Until an activity is placed, its entry is its own earliest start.
    for_each_sibling!(sibling => finishes[sibling].copy_from_slice(lists.network.earliest));
    // Each step is taken for all siblings before the next, so that their waits overlap.
    for position in 0..len {
        let next = for_each_sibling!(sibling => {
            let index = usize::from(orders[sibling][position]);
            (index, &cards[index], cards[index].ready::<SIMPLE>(&lists, index, finishes[sibling]))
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

/// The links and the orders of an [`Order::Tabled`].
#[inline(always)]
pub(super) fn tabled<'p>(pass: &Pass<'p, '_>) -> (Lists<'p>, &'p [u16]) {
    let (problem, direction) = (pass.problem, pass.direction);
    let Order::Tabled(order, network) = pass.order else {
        unreachable!()
    };
    (
        Lists {
            problem,
            network,
            direction,
        },
        order,
    )
}

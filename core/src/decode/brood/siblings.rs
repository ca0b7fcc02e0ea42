//! Hands out the results of a brood's passes, each in its turn.

use super::memory::Memory;
use super::walk::tabled;
use crate::decode::scheme::with_overrun;
use crate::decode::{Decoder, Pass, Reached};

/// See [`Schemes::run_sibling`](crate::decode::Schemes::run_sibling).
pub fn run_sibling(
    decoder: Decoder,
    number: usize,
    pass: &mut Pass<'_, '_>,
    timeline: &mut [u32],
) -> Option<Reached> {
    let (results, (lists, order)) = (
        Memory::new(decoder, pass.problem, timeline)?.results,
        tabled(pass),
    );
    let (finishes, makespans) = (
        &*results.finishes[number],
        &results.makespans[..order.len()],
    );
    let mut reached = Reached {
        placed: order.len(),
        makespan: makespans.last()?[number],
        ..Reached::default()
    };
    if reached.makespan > pass.cutoff {
        let within = makespans.partition_point(|row| row[number] <= pass.cutoff);
        (reached.placed, reached.makespan) = (within + 1, makespans[within][number]);
    } else if order.len() == finishes.len() {
        pass.finishes.copy_from_slice(finishes);
    } else {
        for index in order.iter().map(|&activity| usize::from(activity)) {
            pass.finishes[index] = finishes[index];
        }
    }
    Some(with_overrun(
        reached,
        pass.problem,
        lists.network,
        pass.direction,
        pass.cutoff,
        pass.finishes,
    ))
}

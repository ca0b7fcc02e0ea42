//! Two-point crossover around a window in which the father does better than the mother.

use core::ops::Range;

use super::population::{IdleProfile, PARTS, Population};
use super::selection::Parents;
use super::settings::{LONGEST_WINDOW, SHORTEST_WINDOW, WINDOWS_TRIED};
use crate::search::random::Random;

/// The mother's order up to the window, the father's up to its end, and the mother's again. Each
/// piece is a prefix of a topological order less what came before, so the child is topological.
///
/// Returns the positions that come from the father.
pub(super) fn cross(
    population: &Population<'_>,
    Parents { father, mother }: Parents,
    child: &mut [u16],
    taken: &mut [u8],
    random: &mut Random,
) -> Range<usize> {
    let (first, parts) = best_window(&population.idle[father], &population.idle[mother], random);
    // Both ends shift by up to half a part, so that a cut can fall anywhere.
    let len = child.len();
    let mut position =
        |part: usize| ((part * len + random.index(len)).saturating_sub(len / 2) / PARTS).min(len);
    let (from, until) = (position(first), position(first + parts));

    let (head, rest) = population.order(mother, len).split_at(from);
    taken.fill(0);
    child[..from].copy_from_slice(head);
    for &activity in head {
        taken[usize::from(activity)] = 1;
    }
    let window = from..from
        + fill_from_father(
            &mut child[from..],
            &population.order(father, len)[..until],
            taken,
        );
    fill_from_mother(&mut child[window.end..], rest, taken);
    window
}

/// Each activity keeps the mode that it has in the parent which gave it its position.
pub(super) fn cross_modes(
    population: &mut Population<'_>,
    parents: Parents,
    from_father: &[u16],
    modes: &mut [u8],
) {
    modes.copy_from_slice(population.modes(parents.mother, modes.len()));
    let fathers = population.modes(parents.father, modes.len());
    for activity in from_father.iter().map(|&activity| usize::from(activity)) {
        modes[activity] = fathers[activity];
    }
}

/// Takes the activities that are not taken yet, and returns how many they are. There is no branch
/// to guess: an activity that is taken gets overwritten by the next.
#[inline(never)]
fn fill_from_father(vacant: &mut [u16], activities: &[u16], taken: &mut [u8]) -> usize {
    let mut filled = 0;
    for &activity in activities {
        if let Some(entry) = vacant.get_mut(filled) {
            *entry = activity;
        }
        filled += usize::from(core::mem::replace(&mut taken[usize::from(activity)], 1) ^ 1);
    }
    filled
}

/// Works from the end, and so stops short of most activities that the father has given.
#[inline(never)]
fn fill_from_mother(vacant: &mut [u16], activities: &[u16], taken: &[u8]) {
    let mut left = vacant.len();
    for &activity in activities.iter().rev() {
        let Some(entry) = vacant.get_mut(left.wrapping_sub(1)) else {
            break;
        };
        *entry = activity;
        left -= usize::from(taken[usize::from(activity)] ^ 1);
    }
}

/// Of a few random windows, the one in which the father leaves the resources least idle beside the
/// mother. Returns its first part and its number of parts.
fn best_window(father: &IdleProfile, mother: &IdleProfile, random: &mut Random) -> (usize, usize) {
    let parts = (SHORTEST_WINDOW + random.below(LONGEST_WINDOW - SHORTEST_WINDOW + 1)) as usize;
    let lead = |part: usize| {
        let part = part.min(PARTS - 1);
        i32::from(mother[part]) - i32::from(father[part])
    };
    let mut best = (i32::MIN, 0);
    for _ in 0..WINDOWS_TRIED {
        let first = random.index(PARTS - parts + 1);
        let gain = lead(first + parts) - lead(first);
        best = core::hint::select_unpredictable(gain > best.0, (gain, first), best);
    }
    (best.1, parts)
}

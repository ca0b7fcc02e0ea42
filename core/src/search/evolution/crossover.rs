//! Two-point crossover: the mother's order, with a window of the father's in it.
//!
//! The parents do not have quite the same activities before the window. So one parent's piece can be
//! kept whole, and the other's has to give way. Half of the children are of either kind.

use core::ops::Range;

use super::population::Population;
use super::profile::PARTS;
use super::selection::Parents;
use super::settings::WHOLE_WINDOW_PERCENT;
use crate::search::random::Random;

/// Writes a topological order to `child`, and returns the positions that come from the father.
/// `marks` is working memory, with a byte for each activity.
pub(super) fn cross(
    population: &Population<'_>,
    parents: Parents,
    child: &mut [u16],
    marks: &mut [u8],
    random: &mut Random,
) -> Range<usize> {
    let len = child.len();
    let (father, mother) = (
        population.order(parents.father, len),
        population.order(parents.mother, len),
    );
    let [from, until] = parents.cuts.map(|cut| cut * len / PARTS);
    if random.chance(WHOLE_WINDOW_PERCENT) {
        keep_fathers_window(child, father, mother, from..until, marks);
        from..until
    } else {
        from..keep_mothers_head(child, &father[..until], mother.split_at(from), marks)
    }
}

/// The father says which activities go before his window and which after it, and the mother says in
/// which order (Debels and Vanhoucke 2007).
#[inline(never)]
fn keep_fathers_window(
    child: &mut [u16],
    father: &[u16],
    mother: &[u16],
    window: Range<usize>,
    wanted: &mut [u8],
) {
    if window.is_empty() {
        return child.copy_from_slice(mother);
    }
    wanted.fill(0);
    mark(&father[..window.start], wanted, 1);
    fill_from_front(&mut child[..window.start], mother, wanted);
    mark(&father[window.end..], wanted, 1);
    fill_from_back(&mut child[window.end..], mother, wanted);
    child[window.clone()].copy_from_slice(&father[window]);
}

/// The mother's `head`, then what the `father` has beside those, then the `rest` of the mother's
/// (Hartmann 1998). Returns where the father's activities end.
#[inline(always)]
fn keep_mothers_head(
    child: &mut [u16],
    father: &[u16],
    (head, rest): (&[u16], &[u16]),
    wanted: &mut [u8],
) -> usize {
    wanted.fill(1);
    mark(head, wanted, 0);
    child[..head.len()].copy_from_slice(head);
    let end = head.len() + fill_from_front(&mut child[head.len()..], father, wanted);
    fill_from_back(&mut child[end..], rest, wanted);
    end
}

#[inline(never)]
fn mark(activities: &[u16], marks: &mut [u8], value: u8) {
    for &activity in activities {
        marks[usize::from(activity)] = value;
    }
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

/// Takes the wanted activities, which are no longer wanted then, and returns how many they are.
#[inline(never)]
fn fill_from_front(vacant: &mut [u16], activities: &[u16], wanted: &mut [u8]) -> usize {
    let mut filled = 0;
    for &activity in activities {
        // An activity that is not wanted gets overwritten by the next, so there is no branch to guess.
        let Some(entry) = vacant.get_mut(filled) else {
            break;
        };
        *entry = activity;
        filled += usize::from(core::mem::take(&mut wanted[usize::from(activity)]));
    }
    filled
}

/// Fills all of `vacant` with the wanted activities. It works from the end, and so stops short of most others.
#[inline(never)]
fn fill_from_back(vacant: &mut [u16], activities: &[u16], wanted: &[u8]) {
    let mut last = vacant.len().wrapping_sub(1);
    for &activity in activities.iter().rev() {
        let Some(entry) = vacant.get_mut(last) else {
            break;
        };
        *entry = activity;
        last = last.wrapping_sub(wanted[usize::from(activity)].into());
    }
}

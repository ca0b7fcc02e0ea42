//! The jump (section 3.5 of the paper).

use crate::model::Reachability;

/// Moves the activity at `position` right, to just before the first activity that it reaches, or
/// to the end if there is none. All between shift left.
///
/// The paper shifts the positions up to `w2 - 2`, a slip for `w2 - 1` that would lose an activity.
pub(super) fn jump(order: &mut [u16], position: usize, matrix: &Reachability<'_>) {
    let activity = order[position];
    let mut landing = position;
    while let Some(&next) = order.get(landing + 1) {
        if matrix.reaches(activity, next) {
            break;
        }
        order[landing] = next;
        landing += 1;
    }
    order[landing] = activity;
}

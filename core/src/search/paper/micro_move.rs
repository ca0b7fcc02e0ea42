//! The micro-move (section 3.6 of the paper).

use crate::model::Reachability;

/// Swaps the activity at `position` with its left neighbour, unless that one must precede it.
pub(super) fn micro_move(order: &mut [u16], position: usize, matrix: &Reachability<'_>) {
    if position > 0 && !matrix.reaches(order[position - 1], order[position]) {
        order.swap(position - 1, position);
    }
}

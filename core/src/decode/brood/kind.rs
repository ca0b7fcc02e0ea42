//! The kinds of problem that get a copy of the loop to themselves.

use bytemuck::{Pod, Zeroable};

use crate::decode::ready::Lists;
use crate::decode::timeline::vector::{BLOCK, SPAN};

/// Each field is 0 or 1.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(4))]
pub(super) struct Kind {
    /// Durations are at most a block, and activities wait for nothing but each other. Then no pass can go past
    /// the horizon either.
    pub is_simple: u16,
    /// Many activities wait for resources for longer than one span after their predecessors have finished.
    pub is_crowded: u16,
}

impl Kind {
    pub fn of(lists: &Lists<'_>) -> Self {
        let (problem, facts) = (lists.problem, lists.problem.facts);
        let is_simple = facts.longest_duration as usize <= BLOCK
            && !problem.has_reservations()
            && !lists.network.has_waits(problem);
        // The resources stretch the critical path, and every activity on it waits for its share of that.
        let stretch = problem
            .ticks_of_scarcest()
            .saturating_sub(facts.critical_path);
        let wait = u64::from(facts.longest_duration) * u64::from(stretch)
            / u64::from(facts.critical_path.max(1));
        Self {
            is_simple: is_simple.into(),
            is_crowded: (wait > SPAN as u64 / 4).into(),
        }
    }
}

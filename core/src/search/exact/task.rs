//! What the engine has been asked to do, and how far it has got.

use bytemuck::{Pod, Zeroable};

use super::literal::Value;
use super::sums::MOST_BLENDED;

pub(super) const NO_TARGET: Value = -1;
/// A limit that no objective reaches.
pub(super) const NO_LIMIT: u64 = 1 << 62;

/// It lies in the pool, which holds only numbers. So a field that says yes or no is 1 or 0.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Task {
    /// The most that the objective may be, in units of time.
    pub limit: u64,
    /// The least that it can be, by the bounds that are known to hold at the root.
    pub least: u64,
    /// See [`Translation::factors`](super::translation::Translation::factors).
    pub factors: [u64; MOST_BLENDED],
    /// If this is not [`NO_TARGET`], the first decision is that the makespan is at most this.
    pub target: Value,
    /// The engine restarts after so many more conflicts.
    pub conflicts_left: u32,
    /// It restarts after so much more work too.
    pub work_left: u32,
    /// Whether this is the search of the whole problem for anything better.
    pub is_proof: u16,
    /// Whether work that nothing holds to an early time starts only when all settled work is over.
    pub spreads: u16,
    /// The decisions in force at that search's recent conflicts, added up.
    pub depth: u32,
    /// How many conflicts those are. Both are halved now and then.
    pub depths: u32,
    /// All conflicts so far.
    pub conflicts: u32,
    /// Whether decisions follow the guide.
    pub is_guided: u32,
    /// Whether the free activities take no notice of the guide.
    pub wanders: u32,
    /// Whether the bounds at the root have been kept from an earlier turn.
    pub knows_root: u32,
    /// Whether the bounds at the root have turned out to contradict each other.
    pub is_refuted: u32,
    /// How many restarts the search of the whole problem has had.
    pub restarts: u32,
}

//! All that a placement has to know of an activity, worked out once.

use bytemuck::{Pod, Zeroable};

use crate::decode::network::{Node, half};
use crate::decode::ready::Lists;
use crate::decode::timeline::vector::{BLOCK, RunShifts};
use crate::model::Time;

/// The values of [`Card::links`]. All its links are in `before`, and none has a gap.
const PLAIN: u16 = 0;
/// They are all in `before` and `gaps`.
const WITH_GAPS: u16 = 1;
/// They are too many for a card, or a gap is too long.
const IN_THE_NETWORK: u16 = 2;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Card {
    /// Those that go before it, repeated to fill the array. If there are none, the activity itself stands in.
    before: [u16; 3],
    /// Where its links are to be found.
    links: u16,
    /// The least time from the finish of each of those to its start. The fourth is not used.
    gaps: [i8; 4],
    pub duration: Time,
    pub demand: u32,
    /// Its demand, with the bias of the word added.
    pub probe: u32,
    /// The shifts that find room for its duration, or for a block if that is shorter.
    pub shifts: RunShifts,
    /// The least time from its finish to the end of the pass's schedule.
    pub tail: Time,
}

impl Card {
    pub fn new(lists: &Lists<'_>, node: &Node) -> Self {
        let nodes = half(lists.network.nodes, lists.direction);
        let gap = |place: usize| {
            i8::try_from(lists.gap(&nodes[usize::from(node.before[place])], node)).ok()
        };
        let gaps = || Some([gap(0)?, gap(1)?, gap(2)?, 0]);
        let (links, gaps) = match (node.links, node.count()) {
            (..=3, _) => (PLAIN, [0; 4]),
            (_, ..=3) => gaps().map_or((IN_THE_NETWORK, [0; 4]), |gaps| (WITH_GAPS, gaps)),
            _ => (IN_THE_NETWORK, [0; 4]),
        };
        Self {
            before: if node.links == 0 {
                [node.activity; 3]
            } else {
                node.before
            },
            links,
            gaps,
            duration: node.duration,
            demand: node.first_word,
            probe: node.first_word.wrapping_add(lists.problem.words[0].bias),
            shifts: *RunShifts::of(node.duration.min(BLOCK as Time)),
            tail: node.tail,
        }
    }

    /// The earliest start that the links of this activity allow. Its own entry in `finishes` is its earliest
    /// start. See [`Kind`](super::kind::Kind) for `SIMPLE`.
    #[inline(always)]
    pub fn ready<const SIMPLE: bool>(
        &self,
        lists: &Lists<'_>,
        activity: usize,
        finishes: &[Time],
    ) -> Time {
        let finish = |place: usize| finishes[usize::from(self.before[place])];
        if self.links == PLAIN {
            let last = finish(0).max(finish(1)).max(finish(2));
            return if SIMPLE {
                last
            } else {
                last.max(finishes[activity])
            };
        }
        core::hint::cold_path();
        let (problem, own) = (lists.problem, finishes[activity]);
        if !SIMPLE && self.links == WITH_GAPS {
            let after = |place: usize| finish(place).saturating_add_signed(self.gaps[place].into());
            let last = after(0).max(after(1)).max(after(2));
            return last.min(problem.facts.horizon).max(own);
        }
        (lists.network).ready(problem, lists.direction, activity, own, finishes)
    }
}

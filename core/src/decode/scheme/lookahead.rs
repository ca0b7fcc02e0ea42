//! The serial scheme on a [`Network`], with or without a look at the next few activities.
//!
//! The plain serial scheme lets an activity that must wait block one just behind it that could
//! start now. With a lookahead, the next [`WINDOW`] activities compete: the lowest start plus
//! handicap goes first, and ties go by the order.

use core::hint::select_unpredictable;

use crate::Time;
use crate::decode::network::{Network, Node, UNPLACED};
use crate::decode::timeline::Timeline;
use crate::decode::{Direction, Outcome};

const WINDOW: usize = 3;

/// The ticks that each position of the window adds to a start. None exceeds the horizon.
pub(crate) type Handicaps = [Time; WINDOW];

/// One pass through a network.
pub(super) struct Walk<'a> {
    nodes: &'a [Node],
    before: &'a [u16],
    finishes: &'a mut [Time],
    times: &'a mut [Time],
    outcome: Outcome,
}

impl<'a> Walk<'a> {
    #[inline(always)]
    pub fn new(network: &'a mut Network<'_>, direction: Direction, times: &'a mut [Time]) -> Self {
        Self {
            nodes: network.nodes[direction as usize],
            before: network.before,
            finishes: network.finishes,
            times,
            outcome: Outcome::default(),
        }
    }

    #[inline(always)]
    pub fn serial(mut self, timeline: &mut impl Timeline, order: &[u16], cutoff: Time) -> Outcome {
        for &activity in order {
            let activity = usize::from(activity);
            let duration = self.nodes[activity].duration;
            let start = timeline.place(activity, self.ready(activity), duration);
            if self.record(activity, start) > cutoff {
                break;
            }
        }
        self.outcome
    }

    #[inline(always)]
    pub fn lookahead<T: Timeline>(
        mut self,
        timeline: &mut T,
        order: &mut [u16],
        handicaps: Handicaps,
        cutoff: Time,
    ) -> Outcome {
        self.finishes[..order.len()].fill(UNPLACED);
        // The window's activities, each with a time that it cannot start before. Loads only
        // grow, so a start that was found once is where the next search for it begins.
        let mut window = [(0, UNPLACED); WINDOW];
        for (entry, &activity) in window.iter_mut().zip(&*order) {
            entry.0 = usize::from(activity);
        }
        // The last few go as they stand, which spares the loop a shrinking window.
        let contested = order.len().saturating_sub(WINDOW);
        for position in 0..contested {
            let (mut score, mut winner, mut chosen) = (UNPLACED, 0, window[0]);
            for (slot, entry) in window.iter_mut().enumerate() {
                let (activity, earliest) = entry;
                let node = &self.nodes[*activity];
                let handicap = handicaps[slot] + node.handicap;
                if *earliest == UNPLACED {
                    *earliest = self.ready(*activity);
                }
                // Where a search costs less than a wrong guess at a branch, the hopeless get one too.
                let bar = if T::BRANCHLESS { UNPLACED } else { score };
                if slot == 0 || *earliest + handicap < bar {
                    *earliest = timeline.find(*activity, *earliest, node.duration);
                    let own = *earliest + handicap;
                    (score, winner, chosen) = select_unpredictable(
                        own < score,
                        (own, slot, *entry),
                        (score, winner, chosen),
                    );
                }
            }
            let (activity, start) = chosen;
            timeline.book(activity, start, self.nodes[activity].duration);
            for slot in 1..WINDOW {
                window[slot - 1] =
                    select_unpredictable(slot > winner, window[slot], window[slot - 1]);
            }
            window[WINDOW - 1] = (usize::from(order[position + WINDOW]), UNPLACED);
            order[position] = activity as u16;
            if self.record(activity, start) > cutoff {
                return self.outcome;
            }
        }
        for (entry, (activity, _)) in order[contested..].iter_mut().zip(window) {
            *entry = activity as u16;
        }
        self.serial(timeline, &order[contested..], cutoff)
    }

    /// The earliest start that its links allow, or `UNPLACED` if it has to wait its turn.
    #[inline(always)]
    fn ready(&self, activity: usize) -> Time {
        let node = &self.nodes[activity];
        let later = |time: Time, &other: &u16| time.max(self.finishes[usize::from(other)]);
        if node.crowded == 0 {
            node.before.iter().fold(self.times[activity], later)
        } else {
            let all = &self.before[node.first as usize..node.end as usize];
            all.iter().fold(self.times[activity], later)
        }
    }

    /// Returns the least makespan that the pass can still reach.
    #[inline(always)]
    fn record(&mut self, activity: usize, start: Time) -> Time {
        let node = &self.nodes[activity];
        let finish = start + node.duration;
        (self.times[activity], self.finishes[activity]) = (finish, finish);
        self.outcome.placed += 1;
        self.outcome.makespan = self.outcome.makespan.max(finish + node.rest);
        self.outcome.makespan
    }
}

//! The parallel scheme: time moves from event to event, and all that fits starts at once.
//!
//! It leaves no resource idle that could work, which makes good first schedules when resources
//! are scarce. It knows only the present load, so it takes no outages.

use crate::decode::network::{Network, Node};
use crate::decode::{Direction, Outcome};
use crate::model::rows_clash;
use crate::{Problem, Time};

/// Eligible activities tried at each event, which keeps very wide problems from quadratic cost.
const TRIED: usize = 256;

/// The activities that are eligible, sorted by rank, at one end of a table, and those that are
/// running at the other. An entry is a rank in the upper half and an activity in the lower.
struct Queues<'a> {
    entries: &'a mut [u32],
    eligible: usize,
    first_running: usize,
}

impl Queues<'_> {
    fn make_eligible(&mut self, entry: u32) {
        let position = self.entries[..self.eligible].partition_point(|&other| other < entry);
        self.entries
            .copy_within(position..self.eligible, position + 1);
        self.entries[position] = entry;
        self.eligible += 1;
    }
}

fn activity_of(entry: u32) -> usize {
    usize::from(entry as u16)
}

/// Runs a whole pass. `order` comes in as the ranking and goes out as the order of the starts.
pub(in crate::decode) fn parallel(
    problem: &Problem<'_>,
    network: &mut Network<'_>,
    direction: Direction,
    order: &mut [u16],
    times: &mut [Time],
) -> Outcome {
    let count = order.len();
    let nodes: &[Node] = network.nodes[direction as usize];
    let followers: &[Node] = network.nodes[direction.opposite() as usize];
    let (ranks, rest) = network.scratch.split_at_mut(count);
    let (entries, load) = rest.split_at_mut(count);
    let waiting = &mut network.finishes[..count];
    let mut queues = Queues {
        entries,
        eligible: 0,
        first_running: count,
    };
    load.fill(0);
    for (rank, &activity) in (0..).zip(&*order) {
        let index = usize::from(activity);
        ranks[index] = rank << 16 | u32::from(activity);
        waiting[index] = nodes[index].end - nodes[index].first;
        if waiting[index] == 0 {
            queues.make_eligible(ranks[index]);
        }
    }

    let (mut outcome, mut now) = (Outcome::default(), 0);
    while outcome.placed < count {
        let (mut next, mut kept, first_new) = (Time::MAX, 0, outcome.placed);
        let tried = queues.eligible.min(TRIED);
        for position in 0..tried {
            let entry = queues.entries[position];
            let (index, demand) = (activity_of(entry), problem.demand_row(activity_of(entry)));
            if times[index] > now {
                next = next.min(times[index]);
            } else if !rows_clash(problem.words, load, demand) {
                load.iter_mut()
                    .zip(demand)
                    .for_each(|(load, demand)| *load += demand);
                times[index] = now + nodes[index].duration;
                order[outcome.placed] = index as u16;
                outcome.placed += 1;
                outcome.makespan = outcome.makespan.max(times[index] + nodes[index].rest);
                continue;
            }
            queues.entries[kept] = entry;
            kept += 1;
        }
        queues.entries.copy_within(tried..queues.eligible, kept);
        queues.eligible -= tried - kept;
        for &activity in &order[first_new..outcome.placed] {
            queues.first_running -= 1;
            queues.entries[queues.first_running] = activity.into();
        }
        if queues.eligible > kept && kept < tried {
            continue;
        }

        let running = queues.entries[queues.first_running..].iter();
        now = running
            .map(|&entry| times[activity_of(entry)])
            .fold(next, Time::min);
        for position in queues.first_running..count {
            let index = activity_of(queues.entries[position]);
            if times[index] > now {
                continue;
            }
            queues.entries.swap(position, queues.first_running);
            queues.first_running += 1;
            let demand = problem.demand_row(index);
            load.iter_mut()
                .zip(demand)
                .for_each(|(load, demand)| *load -= demand);
            let links = followers[index].first as usize..followers[index].end as usize;
            for follower in network.before[links]
                .iter()
                .map(|&follower| usize::from(follower))
            {
                waiting[follower] -= 1;
                if waiting[follower] == 0 {
                    queues.make_eligible(ranks[follower]);
                }
            }
        }
    }
    outcome
}

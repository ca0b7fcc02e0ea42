//! The parallel scheme: time moves from event to event, and all that fits starts at once.
//!
//! It leaves no resource idle that could work, which makes good schedules when resources are scarce.
//! The order says only who goes first where not all can.
//!
//! Once an activity has started, nothing starts before it. So the present load says whether the next
//! one fits, and the timeline is needed only if there are reservations.

use core::hint::select_unpredictable;

use crate::decode::Reached;
use crate::decode::agenda::Agenda;
use crate::decode::network::{LAGGED, Network, Node, half};
use crate::decode::queues::{BLOCKED, Queues, STARTED, Standing};
use crate::decode::timeline::Timeline;
use crate::decode::window::{WINDOW, Window};
use crate::model::{Direction, Problem, Time, add_row, rows_clash};
use crate::target::SMALL_CORE;

/// At each event, windows are tried until activities have had to wait in so many. Having few keeps a child close to its order,
/// and the cost of a pass from growing as a square.
fn windows_tried(activities: usize) -> usize {
    if activities <= 128 {
        1
    } else {
        2 + activities / 1024
    }
}

struct Parallel<'a> {
    problem: &'a Problem<'a>,
    network: &'a Network<'a>,
    direction: Direction,
    /// The nodes of the other direction, which list those that go after each activity.
    followers: &'a [Node],
    nodes: &'a [Node],
    order: &'a [u16],
    /// Until an activity starts, its entry is the last finish so far among those that go before it.
    finishes: &'a mut [Time],
    standings: &'a mut [Standing],
    gates: &'a mut [Time],
    /// Every gate after this position is blocked.
    last_open: usize,
    demands: &'a [u32],
    other_loads: &'a mut [u32],
    agenda: Agenda<'a>,
    cutoff: Time,
    reached: Reached,
}

/// Runs a pass, in which an activity's position in `order` is its priority.
#[inline(always)]
pub(super) fn parallel<T: Timeline>(
    timeline: &mut T,
    problem: &Problem<'_>,
    network: &mut Network<'_>,
    direction: Direction,
    order: &[u16],
    finishes: &mut [Time],
    cutoff: Time,
) -> Reached {
    // Most problems gain from a copy of the loop that is rid of all that they lack.
    match T::IS_FAST && is_plain(problem) && !network.has_waits(problem) {
        true => timeline.enter(
            #[inline(always)]
            |timeline| {
                run::<true>(
                    timeline, problem, network, direction, order, finishes, cutoff,
                )
            },
        ),
        false => timeline.enter(
            #[inline(always)]
            |timeline| {
                run::<false>(
                    timeline, problem, network, direction, order, finishes, cutoff,
                )
            },
        ),
    }
}

/// Whether the first word is all that an activity has to claim.
#[inline(always)]
fn is_plain(problem: &Problem<'_>) -> bool {
    problem.words.len() == 1 && !problem.has_reservations()
}

#[inline(always)]
fn run<const SIMPLE: bool>(
    timeline: &mut impl Timeline,
    problem: &Problem<'_>,
    network: &mut Network<'_>,
    direction: Direction,
    order: &[u16],
    finishes: &mut [Time],
    cutoff: Time,
) -> Reached {
    let (mut queues, mut freed) = (core::mem::take(&mut network.queues), [0; _]);
    let nodes = half(network.nodes, direction);
    let sources = line_up(&mut queues, nodes, order, finishes);
    let mut pass = Parallel {
        problem,
        network,
        direction,
        // With one length for all these tables, the compiler checks an index only once.
        followers: &half(network.nodes, direction.opposite())[..nodes.len()],
        finishes: &mut finishes[..nodes.len()],
        standings: &mut queues.standings[..nodes.len()],
        nodes,
        order,
        gates: queues.gates,
        last_open: 0,
        demands: queues.demands,
        other_loads: queues.other_loads,
        agenda: Agenda::new(&mut freed, queues.events),
        cutoff,
        reached: Reached {
            makespan: problem.facts.critical_path,
            ..Reached::default()
        },
    };
    for &activity in &order[..sources] {
        if nodes[usize::from(activity)].links == 0 {
            pass.open_gate(activity.into());
        }
    }
    pass.run::<SIMPLE>(timeline);
    let reached = pass.reached;
    network.queues = queues;
    reached
}

/// Readies the tables. Returns the position after the last activity that nothing goes before.
#[inline(never)]
fn line_up(queues: &mut Queues<'_>, nodes: &[Node], order: &[u16], finishes: &mut [Time]) -> usize {
    let (standings, finishes) = (
        &mut queues.standings[..nodes.len()],
        &mut finishes[..nodes.len()],
    );
    let (demands, mut sources) = (&mut queues.demands[..order.len()], 0);
    for (position, &activity) in order.iter().enumerate() {
        let (index, node) = (usize::from(activity), &nodes[usize::from(activity)]);
        standings[index] = Standing {
            position: position as u16,
            waiting: node.count(),
        };
        (finishes[index], demands[position]) = (0, node.first_word);
        sources = select_unpredictable(node.links == 0, position + 1, sources);
    }
    queues.gates.fill(BLOCKED);
    queues.other_loads.fill(0);
    sources
}

impl Parallel<'_> {
    #[inline(always)]
    fn run<const SIMPLE: bool>(&mut self, timeline: &mut impl Timeline) {
        let windows = windows_tried(self.order.len());
        let is_plain = SIMPLE || is_plain(self.problem);
        let (has_waits, word) = (
            !SIMPLE && self.network.has_waits(self.problem),
            self.problem.words[0],
        );
        // All before position `first` have started. `known` has bits for some from there on that have.
        let (mut load, mut first, mut known) = (0, 0, 0u32);
        while self.reached.placed < self.order.len() && self.reached.makespan <= self.cutoff {
            load -= self.advance();
            let (mut base, mut left) = (first, windows);
            while left > 0 && base <= self.last_open {
                let gates = core::mem::take(&mut self.gates);
                let window = Window {
                    gates: &gates[base..base + WINDOW].as_chunks().0[0],
                    demands: &self.demands[base..base + WINDOW].as_chunks().0[0],
                    now: self.agenda.now,
                    word,
                };
                let mut put_off = 0;
                let admitted = match is_plain {
                    true => timeline.admit_all(window, load),
                    false => timeline.admit(
                        window,
                        load,
                        #[inline(always)]
                        |timeline, place| {
                            let claim = self.claim(timeline, base + place);
                            put_off |= u32::from(claim == Claim::PutOff) << place;
                            claim == Claim::Granted
                        },
                    ),
                };
                left -= usize::from(admitted.has_refused);
                (self.gates, load) = (gates, admitted.load);
                for place in bits(put_off) {
                    self.gates[base + place] = self.finishes[usize::from(self.order[base + place])];
                }
                for place in bits(admitted.places) {
                    self.start::<SIMPLE>(base + place, has_waits);
                }
                known |= if base == first { admitted.places } else { 0 };
                base += WINDOW;
            }
            // A desktop would guess wrong at the length of the loop below, and a small core would not.
            if !SMALL_CORE {
                first += known.trailing_ones() as usize;
                known = known.unbounded_shr(known.trailing_ones());
            }
            while self.gates[first] == STARTED {
                (first, known) = (first + 1, known >> 1);
            }
        }
    }

    /// Goes to the next event, and returns what is freed of the first word.
    #[inline(always)]
    fn advance(&mut self) -> u32 {
        self.agenda.advance(
            #[inline(always)]
            |activity| {
                let node = &self.nodes[activity];
                for (load, demand) in self
                    .other_loads
                    .iter_mut()
                    .zip(other_demands(self.problem, node))
                {
                    *load -= demand;
                }
                node.first_word
            },
        )
    }

    /// Books an activity whose first word fits on the other words and between the reservations.
    #[inline(always)]
    fn claim(&mut self, timeline: &mut impl Timeline, position: usize) -> Claim {
        let (problem, index, now) = (
            self.problem,
            usize::from(self.order[position]),
            self.agenda.now,
        );
        let node = &self.nodes[index];
        let demands = other_demands(problem, node);
        if rows_clash(&problem.words[1..], self.other_loads, demands) {
            return Claim::Refused;
        }
        // The timeline may not be long enough for a pass that is about to be abandoned.
        if problem.has_reservations() && self.reached.makespan <= self.cutoff {
            let start = timeline.find(node.need(), now);
            if start > now {
                self.reached.retried += 1;
                self.finishes[index] = start;
                self.agenda.add_stop(start);
                self.agenda.add_stop(now);
                return Claim::PutOff;
            }
            timeline.book(node.need(), now);
            self.reached.makespan = self.reached.makespan.max(now.saturating_add(node.duration));
        }
        add_row(self.other_loads, demands);
        Claim::Granted
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn start<const SIMPLE: bool>(&mut self, position: usize, has_waits: bool) {
        let activity = self.order[position];
        let (index, has_other_words) = (
            usize::from(activity),
            !SIMPLE && !self.other_loads.is_empty(),
        );
        let node = &self.nodes[index];
        let finish = self.agenda.now.saturating_add(node.duration);
        (self.gates[position], self.finishes[index]) = (STARTED, finish);
        (self.agenda).add_finish(finish, activity, node.first_word, has_other_words);
        self.reached.placed += 1;
        self.reached.makespan = (self.reached.makespan).max(finish.saturating_add(node.tail));
        for &entry in self.followers[index].listed(self.network.before) {
            let follower = usize::from(entry & !LAGGED);
            let (standing, ready) = (&mut self.standings[follower], &mut self.finishes[follower]);
            let (Standing { position, waiting }, latest) = (*standing, finish.max(*ready));
            (standing.waiting, *ready) = (waiting - 1, latest);
            let is_free = waiting == 1;
            if SIMPLE || !has_waits {
                // A desktop could not guess this condition, and would rather close the gate again.
                if is_free || !SMALL_CORE {
                    self.last_open = self.last_open.max(position.into());
                    self.gates[usize::from(position)] =
                        select_unpredictable(is_free, latest, BLOCKED);
                }
            } else if is_free {
                self.open_gate(follower);
            }
        }
    }

    /// Opens an activity's gate at the time that its links and its own earliest start allow.
    #[inline(always)]
    fn open_gate(&mut self, index: usize) {
        let (own, last_finish) = (self.network.earliest[index], self.finishes[index]);
        let ready = match self.nodes[index].links >= LAGGED {
            true => (self.network).ready(self.problem, self.direction, index, own, self.finishes),
            false => own.max(last_finish),
        };
        let position = usize::from(self.standings[index].position);
        (self.gates[position], self.last_open) = (ready, self.last_open.max(position));
        // The clock stops at every finish in any case.
        if ready != last_finish {
            self.agenda.add_stop(ready);
        }
    }
}

/// What an activity gets when it asks for more than the first word.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    Granted,
    /// It can ask again at the next event.
    Refused,
    /// A reservation is in its way. Its entry among the finishes says until when.
    PutOff,
}

#[inline(always)]
fn other_demands<'a>(problem: &Problem<'a>, node: &Node) -> &'a [u32] {
    &problem.demand_row(node.row.into())[1..]
}

/// The places of the set bits, from the lowest on.
#[inline(always)]
fn bits(mut set: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let place = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(place)
    })
}

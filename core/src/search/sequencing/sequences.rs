//! The sequence on each machine, and the heads and tails that follow from it.

use crate::decode::Network;
use crate::model::{Direction, Problem, Time};
use crate::pool::layout;

/// Whether each activity needs at most one resource, no resource can serve two activities at once, and
/// the makespan is all that counts.
pub(in crate::search) fn suits(problem: &Problem<'_>) -> bool {
    let is_on_one_machine = |row: usize| {
        let mut used = problem
            .lanes
            .iter()
            .filter(|lane| problem.units(row, lane) > 0);
        used.next()
            .is_none_or(|lane| problem.units(row, lane) > lane.capacity / 2)
            && used.next().is_none()
    };
    (0..problem.activities.len() + problem.modes.len()).all(is_on_one_machine)
        && problem.budgets.is_empty()
        && !problem.facts.has_leads
        && problem.objective_per_tick().is_some()
        && problem.activities.len() + problem.lanes.len() < usize::from(u16::MAX)
}

layout! {
    /// Each machine's activities form a ring through an *end* node, which is numbered after the
    /// activities. One more end stands for no machine, and has no ring.
    pub(super) struct Sequences(activities, movable, resources, mode_numbers) {
        /// For each node, the one before it on its machine, and the one after it.
        pub neighbours: [[u16; 2]; activities + resources + 1],
        /// Each node's earliest finish, and then the same in mirrored time.
        finishes: [Time; 2 * (activities + resources + 1)],
        /// The movable activities, in an order that follows both links and machines.
        pub order: [u16; movable],
        pub modes: [u8; mode_numbers],
        positions: [u16; activities],
        /// While the order is mended, whether each node has to move.
        is_carried: [u8; activities + resources + 1],
        carried: [u16; movable],
    }
}

/// The sequences, with the problem that they are for.
pub(super) struct Shop<'t, 'a> {
    pub problem: &'t Problem<'t>,
    pub network: &'t mut Network<'a>,
    pub sequences: &'t mut Sequences<'a>,
    /// The steps taken, which count like those of the exact search.
    pub work: u32,
}

impl Shop<'_, '_> {
    pub fn is_end(&self, node: usize) -> bool {
        node >= self.problem.activities.len()
    }

    /// The end node of the machine that a row of demands needs.
    pub fn machine_of(&self, row: usize) -> usize {
        let machine = self
            .problem
            .lanes
            .iter()
            .position(|lane| self.problem.units(row, lane) > 0);
        self.problem.activities.len() + machine.unwrap_or(self.problem.lanes.len())
    }

    /// The node that goes before this one on its machine, in a direction of time.
    #[inline(always)]
    pub fn before(&self, node: usize, direction: Direction) -> usize {
        self.sequences.neighbours[node][direction as usize].into()
    }

    #[inline(always)]
    pub fn finishes(&self, direction: Direction) -> &[Time] {
        let count = self.sequences.neighbours.len();
        &self.sequences.finishes[direction as usize * count..][..count]
    }

    #[inline(always)]
    pub fn duration(&self, activity: usize) -> Time {
        self.network.duration(activity)
    }

    /// The earliest start that an activity's links allow, in a direction of time.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn ready(&self, activity: usize, direction: Direction) -> Time {
        let own = if direction == Direction::Forward {
            self.problem.activities[activity].head
        } else {
            0
        };
        self.network.ready(
            self.problem,
            direction,
            activity,
            own,
            self.finishes(direction),
        )
    }

    pub fn makespan(&self) -> Time {
        self.finishes(Direction::Forward)
            .iter()
            .copied()
            .fold(0, Time::max)
    }

    /// Lines the activities up on their machines, by the order and the modes.
    pub fn load(&mut self) {
        self.network.set_modes(self.problem, self.sequences.modes);
        self.sequences.finishes.fill(0);
        self.sequences.is_carried.fill(0);
        for (node, neighbours) in (0..).zip(self.sequences.neighbours.iter_mut()) {
            *neighbours = [node; 2];
        }
        // Work that is under way keeps its machine from the start.
        for (index, span) in self
            .problem
            .reserved_work()
            .filter(|(_, span)| span.start <= self.problem.now())
        {
            let end = self.machine_of(index);
            self.sequences.finishes[end] = if end + 1 < self.sequences.neighbours.len() {
                span.end
            } else {
                0
            };
        }
        for position in 0..self.sequences.order.len() {
            let activity = usize::from(self.sequences.order[position]);
            let end = self.machine_of(
                self.problem
                    .with_modes(self.sequences.modes)
                    .row_of(activity),
            );
            self.link(activity, self.before(end, Direction::Forward));
            self.sequences.positions[activity] = position as u16;
        }
        self.work += (self.sequences.order.len() * (4 + self.problem.lanes.len() / 2)) as u32;
        self.update(0, self.sequences.order.len());
    }

    /// Puts an activity just after a node of a machine.
    fn link(&mut self, activity: usize, after: usize) {
        let neighbours = &mut *self.sequences.neighbours;
        let next = usize::from(neighbours[after][1]);
        neighbours[activity] = [after as u16, next as u16];
        if after + 1 < neighbours.len() {
            (neighbours[after][1], neighbours[next][0]) = (activity as u16, activity as u16);
        }
    }

    fn unlink(&mut self, activity: usize) {
        let [before, after] = self.sequences.neighbours[activity];
        self.sequences.neighbours[usize::from(before)][1] = after;
        self.sequences.neighbours[usize::from(after)][0] = before;
    }

    /// Moves an activity to just after a node, perhaps into another mode. Nothing changes, and the result
    /// is `false`, if that would close a cycle.
    pub fn shift(&mut self, activity: usize, after: usize, mode: Option<usize>) -> bool {
        let (old_after, old_position) = (
            self.before(activity, Direction::Forward),
            self.position(activity),
        );
        let old_next = self.before(activity, Direction::Backward);
        self.unlink(activity);
        self.link(activity, after);
        if !(self.mend_order(activity, Direction::Forward)
            && self.mend_order(activity, Direction::Backward))
        {
            self.unlink(activity);
            self.link(activity, old_after);
            return false;
        }
        if let Some(mode) = mode {
            self.sequences.modes[activity] = (mode - self.problem.mode_span(activity).start) as u8;
            self.network.set_mode(self.problem, activity, mode);
        }
        let touched = [activity, old_after, old_next]
            .into_iter()
            .filter(|&node| !self.is_end(node));
        let positions = touched.map(|node| self.position(node));
        let (first, last) = positions.fold((old_position, old_position), |(first, last), at| {
            (at.min(first), at.max(last))
        });
        self.update(first, last + 1);
        true
    }

    fn position(&self, activity: usize) -> usize {
        self.sequences.positions[activity].into()
    }

    /// If the node before an activity on its machine stands after it in the order, carries the activity
    /// past that node, with all that depends on it. Says whether that can be done.
    fn mend_order(&mut self, activity: usize, direction: Direction) -> bool {
        let (target, last) = (
            self.before(activity, direction),
            self.sequences.order.len() - 1,
        );
        // In mirrored time, the order is read from its end.
        let place = |position: usize| {
            if direction == Direction::Forward {
                position
            } else {
                last - position
            }
        };
        if self.is_end(target) || place(self.position(target)) < place(self.position(activity)) {
            return true;
        }
        let (from, until) = (place(self.position(activity)), place(self.position(target)));
        let Sequences {
            neighbours,
            order,
            positions,
            is_carried,
            carried,
            ..
        } = &mut *self.sequences;
        let mut count = 0;
        for node in (from..=until).map(|at| usize::from(order[place(at)])) {
            let mut others = self
                .network
                .before(direction, node)
                .chain([usize::from(neighbours[node][direction as usize])]);
            if node == activity || others.any(|other| is_carried[other] != 0) {
                (is_carried[node], carried[count], count) = (1, node as u16, count + 1);
            }
        }
        let is_possible = is_carried[target] == 0;
        if is_possible {
            let mut to = from;
            for at in from..=until + count {
                let node = if at <= until {
                    order[place(at)]
                } else {
                    carried[at - until - 1]
                };
                if at > until || is_carried[usize::from(node)] == 0 {
                    (order[place(to)], positions[usize::from(node)]) = (node, place(to) as u16);
                    to += 1;
                }
            }
        }
        carried[..count]
            .iter()
            .for_each(|&node| is_carried[usize::from(node)] = 0);
        self.work += 2 * (until - from) as u32;
        is_possible
    }

    /// Works out the finishes from one position of the order on, and those in mirrored time before another.
    #[inline(never)]
    fn update(&mut self, from: usize, until: usize) {
        let (
            problem,
            network,
            Sequences {
                neighbours,
                finishes,
                order,
                ..
            },
        ) = (self.problem, &*self.network, &mut *self.sequences);
        let (forward, backward) = finishes.split_at_mut(neighbours.len());
        for activity in order[from..].iter().map(|&activity| usize::from(activity)) {
            let own = forward[usize::from(neighbours[activity][0])]
                .max(problem.activities[activity].head);
            forward[activity] = network
                .ready(problem, Direction::Forward, activity, own, forward)
                .saturating_add(network.duration(activity));
        }
        for activity in order[..until]
            .iter()
            .rev()
            .map(|&activity| usize::from(activity))
        {
            let own = backward[usize::from(neighbours[activity][1])];
            backward[activity] = network
                .ready(problem, Direction::Backward, activity, own, backward)
                .saturating_add(network.duration(activity));
        }
        self.work += (order.len() - from + until + order.len() / 8) as u32;
    }
}

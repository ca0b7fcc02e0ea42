//! The bounds of all variables, and the trail of their changes.

use bytemuck::{Pod, Zeroable};

use super::literal::{Literal, Value, View, lower, opposite, upper};
use crate::pool::layout;

/// Why a bound has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// The search chose it. The decision before this one is at the given place in the trail.
    Decision(usize),
    /// It follows from this view by an edge that always holds.
    Edge(View),
    /// It follows from the order that this pair is in.
    Order(usize),
    /// This pair cannot be in the other order.
    Overlap(usize),
    /// It follows from the clause at this place in the store.
    Clause(usize),
    /// A resource is too full. The number names the resource's guard bit in a row of words.
    Timetable(usize),
    /// Otherwise the objective would be too high.
    Objective,
    /// An activity has exactly one mode. If this closes a mode, the number is that of the chosen one.
    Mode(usize),
    /// The start, the finish and the mode of this activity must agree.
    Duration(usize),
    /// Otherwise this sum over the modes would be too high.
    Sum(usize),
}

impl Reason {
    #[inline(always)]
    fn pack(self) -> u32 {
        let (tag, number) = match self {
            Self::Decision(number) => (0, number),
            Self::Edge(number) => (1, number),
            Self::Order(number) => (2, number),
            Self::Overlap(number) => (3, number),
            Self::Clause(number) => (4, number),
            Self::Timetable(number) => (5, number),
            Self::Mode(number) => (6, number),
            Self::Duration(number) => (7, number),
            Self::Sum(number) => (8, number),
            Self::Objective => (9, 0),
        };
        (number as u32) << 4 | tag
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        let number = (word >> 4) as usize;
        match word & 15 {
            0 => Self::Decision(number),
            1 => Self::Edge(number),
            2 => Self::Order(number),
            3 => Self::Overlap(number),
            4 => Self::Clause(number),
            5 => Self::Timetable(number),
            6 => Self::Mode(number),
            7 => Self::Duration(number),
            8 => Self::Sum(number),
            _ => Self::Objective,
        }
    }
}

/// A dead end.
#[derive(Clone, Copy, Debug)]
pub(super) enum Conflict {
    /// The last change on the trail has left its variable no value.
    Empty,
    /// The edges that last raised this view lead back to it, so they would raise it for ever.
    Cycle(View),
}

/// One entry of the trail.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Change {
    /// The bound before the change.
    pub old: Value,
    reason: u32,
    view: u16,
    /// The place of the change before this one to the same view.
    previous: u16,
}

impl Change {
    pub fn reason(&self) -> Reason {
        Reason::unpack(self.reason)
    }

    pub fn view(&self) -> View {
        self.view.into()
    }

    pub fn previous(&self) -> usize {
        self.previous.into()
    }
}

/// The place in the trail of what holds before any decision. No change is ever there.
pub(super) const ROOT: usize = 0;

const NOT_QUEUED: Value = Value::MAX;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    len: u32,
    /// The place of the last decision.
    decision: u32,
    /// How many decisions are in force.
    depth: u32,
    first_queued: u32,
    queued: u32,
    /// Not zero if the root holds bounds that were only assumed.
    assumed: u32,
    /// The steps taken since the engine last collected them.
    pub work: u32,
}

layout! {
    pub(super) struct Domains(variables, changes) {
        pub bounds: [Value; 2 * variables],
        /// The place of each view's last change.
        latest: [u16; 2 * variables],
        /// A ring of the views whose changes have yet to be propagated.
        queue: [u16; 2 * variables],
        /// For each view in the queue, its bound when it was last propagated.
        propagated: [Value; 2 * variables],
        pub trail: [Change; changes],
    } with {
        pub state: State,
    }
}

impl Domains<'_> {
    /// Empties the trail and the queue. The bounds are for the caller to set.
    pub fn reset(&mut self) {
        *self.state = State {
            len: 1,
            work: self.state.work,
            ..State::zeroed()
        };
        self.latest.fill(ROOT as u16);
        self.propagated.fill(NOT_QUEUED);
    }

    #[inline(always)]
    pub fn min(&self, variable: usize) -> Value {
        self.bounds[lower(variable)]
    }

    #[inline(always)]
    pub fn max(&self, variable: usize) -> Value {
        -self.bounds[upper(variable)]
    }

    #[inline(always)]
    pub fn is_fixed(&self, variable: usize) -> bool {
        self.min(variable) >= self.max(variable)
    }

    #[inline(always)]
    pub fn holds(&self, literal: Literal) -> bool {
        self.bounds[literal.view] >= literal.value
    }

    pub fn len(&self) -> usize {
        self.state.len as usize
    }

    /// The place of the last decision, or [`ROOT`].
    pub fn decision(&self) -> usize {
        self.state.decision as usize
    }

    pub fn depth(&self) -> u32 {
        self.state.depth
    }

    /// The place of the decision before the one at `place`.
    pub fn decision_before(&self, place: usize) -> usize {
        match self.trail[place].reason() {
            Reason::Decision(before) => before,
            _ => ROOT,
        }
    }

    /// Whether the root holds bounds that do not follow from the problem.
    pub fn has_assumptions(&self) -> bool {
        self.state.assumed != 0
    }

    /// The place of a view's last change.
    #[inline(always)]
    pub fn latest(&self, view: View) -> usize {
        self.latest[view].into()
    }

    /// The same for all views.
    pub fn latest_places(&self) -> &[u16] {
        self.latest
    }

    /// The place of the change that made a literal true. It must be true.
    #[inline(always)]
    pub fn place_of(&self, literal: Literal) -> usize {
        let mut place = self.latest(literal.view);
        while place != ROOT && self.trail[place].old >= literal.value {
            place = self.trail[place].previous();
        }
        place
    }

    /// A view's bound just before the change at `place`.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn bound_before(&self, view: View, place: usize) -> Value {
        let (mut bound, mut at) = (self.bounds[view], self.latest(view));
        while at >= place && at != ROOT {
            (bound, at) = (self.trail[at].old, self.trail[at].previous());
        }
        bound
    }

    /// Makes a literal true.
    #[inline(always)]
    pub fn imply(&mut self, literal: Literal, reason: Reason) -> Result<(), Conflict> {
        if self.holds(literal) {
            Ok(())
        } else {
            self.raise(literal, reason.pack())
        }
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn raise(&mut self, Literal { view, value }: Literal, reason: u32) -> Result<(), Conflict> {
        if self.len() == self.trail.len() {
            self.make_root();
        }
        self.enqueue(view);
        let place = self.len();
        self.trail[place] = Change {
            old: core::mem::replace(&mut self.bounds[view], value),
            reason,
            view: view as u16,
            previous: core::mem::replace(&mut self.latest[view], place as u16),
        };
        self.state.len += 1;
        if value + self.bounds[opposite(view)] > 0 {
            Err(Conflict::Empty)
        } else {
            Ok(())
        }
    }

    /// Makes a literal true by choice. It must be neither true nor false yet.
    pub fn decide(&mut self, literal: Literal) {
        if self.decision() == ROOT || self.len() == self.trail.len() {
            self.make_root();
        }
        let before = self.decision();
        (self.state.decision, self.state.depth) = (self.state.len, self.state.depth + 1);
        _ = self.imply(literal, Reason::Decision(before));
    }

    /// Takes the present bounds for granted, and empties the trail. Any decisions become assumptions.
    #[cold]
    pub fn make_root(&mut self) {
        for change in &self.trail[1..self.state.len as usize] {
            self.latest[change.view()] = ROOT as u16;
        }
        self.state.assumed |= core::mem::take(&mut self.state.decision);
        (self.state.len, self.state.depth) = (1, 0);
    }

    /// Notes that the root is going to get bounds that do not follow from the problem.
    pub fn assume(&mut self) {
        self.state.assumed = 1;
    }

    /// Takes back every decision after `place` with all that followed, and tells `undone` of each view.
    #[inline(always)]
    pub fn backtrack(&mut self, place: usize, mut undone: impl FnMut(View)) {
        let mut len = self.len();
        while self.decision() > place {
            len = self.decision();
            self.state.depth -= 1;
            self.state.decision = self.decision_before(len) as u32;
        }
        if len < self.len() {
            while self.dequeue().is_some() {}
        }
        for change in self.trail[len..self.state.len as usize].iter().rev() {
            (self.bounds[change.view()], self.latest[change.view()]) =
                (change.old, change.previous);
            undone(change.view());
        }
        self.state.work += self.state.len - len as u32;
        self.state.len = len as u32;
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn enqueue(&mut self, view: View) {
        if self.propagated[view] == NOT_QUEUED {
            self.propagated[view] = self.bounds[view];
            let end = (self.state.first_queued + self.state.queued) as usize;
            let end = if end >= self.queue.len() {
                end - self.queue.len()
            } else {
                end
            };
            self.queue[end] = view as u16;
            self.state.queued += 1;
        }
    }

    /// The next view to propagate, and the bound that it has risen from.
    #[inline(always)]
    pub fn dequeue(&mut self) -> Option<(View, Value)> {
        self.state.queued = self.state.queued.checked_sub(1)?;
        let first = self.state.first_queued as usize;
        self.state.first_queued = if first + 1 == self.queue.len() {
            0
        } else {
            first as u32 + 1
        };
        let view = usize::from(self.queue[first]);
        Some((
            view,
            core::mem::replace(&mut self.propagated[view], NOT_QUEUED),
        ))
    }
}

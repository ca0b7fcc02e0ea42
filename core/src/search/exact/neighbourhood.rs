//! Large neighbourhood search: most of the guide is kept, and the rest is solved again.
//!
//! What is kept is the order in which activities pass resources on, not their times. So the kept part
//! can close up when the free part gets shorter (Godard, Laborie and Nuijten 2005).

use bytemuck::{Pod, Zeroable};

use super::engine::Engine;
use super::literal::{Literal, Value, lower, upper};
use crate::search::random::Random;

/// How the free activities are picked.
#[derive(Clone, Copy)]
enum Kind {
    /// Those that start in one stretch of time.
    Window,
    /// Those that start in a few shorter stretches.
    Windows,
    /// Any.
    Scattered,
    /// Those that are near some others in the network.
    Linked,
    /// The users of some resources.
    Resources,
}

const KINDS: [Kind; 5] = [
    Kind::Window,
    Kind::Windows,
    Kind::Scattered,
    Kind::Linked,
    Kind::Resources,
];

/// Sizes count in sixteenths of an activity.
const FIRST_SIZE: u32 = 16 * 16;
const LEAST_SIZE: u32 = 16 * 3;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Neighbourhoods {
    /// For each kind, how many activities it frees.
    sizes: [u32; KINDS.len()],
    /// The kind that is being searched.
    current: u32,
}

impl Neighbourhoods {
    pub const NEW: Self = Self {
        sizes: [FIRST_SIZE; KINDS.len()],
        current: 0,
    };

    /// Marks the free activities of the next neighbourhood.
    pub fn draw(&mut self, engine: &mut Engine<'_>, random: &mut Random) {
        self.current = random.below(KINDS.len() as u32);
        let count = (self.sizes[self.current as usize] as usize / 16).min(engine.activities());
        engine.passing.free.fill(0);
        match KINDS[self.current as usize] {
            Kind::Window => free_window(engine, count, random),
            Kind::Windows => {
                let windows = 2 + random.index(3);
                (0..windows).for_each(|_| free_window(engine, count / windows, random));
            }
            Kind::Scattered => {
                let free = &mut *engine.passing.free;
                (0..count).for_each(|_| free[random.index(free.len())] = 1);
            }
            Kind::Linked => free_linked(engine, count, random),
            Kind::Resources => free_users(engine, count, random),
        }
    }

    /// A neighbourhood that was searched to the end was too small, and one that was not was too large.
    pub fn adapt(&mut self, exhausted: bool, activities: usize) {
        let size = &mut self.sizes[self.current as usize];
        *size = match exhausted {
            true => (*size + *size / 16 + 1).min(32 * activities as u32),
            false => *size - *size / 17,
        }
        .max(LEAST_SIZE);
    }
}

fn free_window(engine: &mut Engine<'_>, count: usize, random: &mut Random) {
    let sorted = &*engine.lasting.sorted;
    // The window may hang over either end, so that the first and last activities get their turn.
    let first = random
        .index(sorted.len() - count / 2 + 1)
        .saturating_sub(count / 4)
        .min(sorted.len() - count);
    for &activity in &sorted[first..first + count] {
        engine.passing.free[usize::from(activity)] = 1;
    }
}

/// Walks through the network at random, and jumps now and then.
fn free_linked(engine: &mut Engine<'_>, count: usize, random: &mut Random) {
    let (graph, free) = (&engine.passing.graph, &mut *engine.passing.free);
    let (mut at, mut left) = (random.index(free.len()), count);
    for _ in 0..8 * count {
        left -= usize::from(core::mem::replace(&mut free[at], 1) == 0);
        if left == 0 {
            break;
        }
        let leaves_from = if engine.translation.problem.has_choice(at) {
            engine.translation.finish_of(at)
        } else {
            at
        };
        let mut neighbours = graph.neighbours(if random.chance(50) {
            lower(leaves_from)
        } else {
            upper(at)
        });
        let next = neighbours.nth(random.index(neighbours.len()));
        at = match next
            .map(|next| engine.translation.activity_of(next))
            .filter(|&next| next < free.len())
        {
            _ if random.chance(2) => random.index(free.len()),
            next => next.unwrap_or(at),
        };
    }
}

/// Frees the users of one resource after another, within a stretch of time.
fn free_users(engine: &mut Engine<'_>, count: usize, random: &mut Random) {
    let (problem, sorted, mut left) = (
        engine
            .translation
            .problem
            .with_modes(engine.lasting.guide_modes),
        &*engine.lasting.sorted,
        count,
    );
    let len = count + random.index(sorted.len() - count + 1);
    let window = &sorted[random.index(sorted.len() - len + 1)..][..len];
    for _ in 0..2 * problem.lanes.len() {
        let lane = &problem.lanes[random.index(problem.lanes.len())];
        for index in window.iter().map(|&index| usize::from(index)) {
            if left > 0 && problem.units(problem.row_of(index), lane) > 0 {
                left -= usize::from(core::mem::replace(&mut engine.passing.free[index], 1) == 0);
            }
        }
    }
}

/// Makes the activities that are not free keep their order and their modes in the guide.
pub(super) fn keep_the_rest(engine: &mut Engine<'_>) {
    let (passing, guide) = (&mut engine.passing, &*engine.lasting.guide);
    let pairs = &passing.graph.pairs[..passing.graph.state.pairs as usize];
    for (variable, pair) in (passing.graph.times()..).zip(pairs) {
        let [first, second] = pair.map(usize::from);
        if passing.free[first] | passing.free[second] == 0 {
            let Literal { view, value } = Literal::boolean(variable, guide[first] < guide[second]);
            passing.domains.bounds[view] = value;
        }
    }
    let (problem, first) = (engine.translation.problem, engine.choices().first);
    for (activity, &number) in engine.lasting.guide_modes.iter().enumerate() {
        if engine.passing.free[activity] == 0 && problem.has_choice(activity) {
            let mode = problem.mode_span(activity).start + usize::from(number);
            engine.passing.domains.bounds[lower(first + mode)] = 1;
        }
    }
    if !engine.passing.held.is_empty() {
        (0..engine.translation.problem.lanes.len())
            .for_each(|resource| chain_users(engine, resource));
    }
}

/// Has each kept user of a resource take its units from kept users that have finished by then.
fn chain_users(engine: &mut Engine<'_>, resource: usize) {
    let (problem, passing) = (
        engine
            .translation
            .problem
            .with_modes(engine.lasting.guide_modes),
        &mut engine.passing,
    );
    let length = |lengths: &[Value], index: usize| match problem.has_choice(index) {
        true => engine.translation.units(problem.duration_of(index).into()),
        false => lengths[index],
    };
    let (lane, sorted, guide) = (
        &problem.lanes[resource],
        &*engine.lasting.sorted,
        &*engine.lasting.guide,
    );
    // These are the units that nobody has had yet, and the first user that has any left to pass on.
    let (mut unused, mut oldest, mut work) = (lane.capacity, 0, 0);
    for (position, to) in sorted.iter().map(|&index| usize::from(index)).enumerate() {
        let is_kept = passing.free[to] == 0 && length(passing.graph.lengths, to) > 0;
        let units = if is_kept {
            problem.units(problem.row_of(to), lane)
        } else {
            0
        };
        let mut missing = units.saturating_sub(unused);
        (unused, passing.held[to]) = (unused.saturating_sub(units), units);
        while oldest < position && passing.held[usize::from(sorted[oldest])] == 0 {
            oldest += 1;
        }
        for from in sorted[oldest..position]
            .iter()
            .map(|&index| usize::from(index))
        {
            if missing == 0 {
                break;
            }
            work += 1;
            if passing.held[from] > 0
                && guide[from] + length(passing.graph.lengths, from) <= guide[to]
            {
                let taken = missing.min(passing.held[from]);
                (missing, passing.held[from]) = (missing - taken, passing.held[from] - taken);
                passing.graph.add_chain(from, to);
                work += 6;
            }
        }
    }
    engine.charge(2 * engine.activities() + work);
}

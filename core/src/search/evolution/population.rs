//! The members of the two populations, and what is noted about each.

use bytemuck::{Pod, Zeroable};

use super::profile::Profile;
use crate::model::{Direction, MAX_OBJECTIVE, Time};
use crate::pool::layout;
use crate::search::Cost;
use crate::target::SMALL_CORE;

/// Activities whose starts stand for a schedule when distances are measured.
pub(super) const SAMPLES: usize = 32;

/// Lower is better.
pub(super) type Rank = u64;
pub(super) const VACANT: Rank = Rank::MAX;

/// The starts of the largest activities, each cut down to a byte.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Signature([u8; SAMPLES]);

impl Signature {
    /// `start` gives an activity's start in coarse ticks.
    #[inline(always)]
    pub fn new(sampled: &[u16], start: impl Fn(usize) -> Time) -> Self {
        let mut bytes = [0; SAMPLES];
        for (byte, &activity) in bytes.iter_mut().zip(sampled) {
            *byte = start(activity.into()).min(255) as u8;
        }
        Self(bytes)
    }

    /// The sum of the differences, if it is at most `limit`.
    #[inline(always)]
    pub fn distance_within(&self, other: &Self, limit: u32) -> Option<u32> {
        // A small core gains by stopping early. A desktop adds up sixteen differences with one instruction, but
        // the compiler uses that only if it cannot prepare these bytes ahead of the caller's loop.
        const STEP: usize = if SMALL_CORE { 8 } else { SAMPLES };
        let own = if SMALL_CORE {
            self
        } else {
            core::hint::black_box(self)
        };
        let mut distance = 0;
        for (own, other) in (own.0.as_chunks::<STEP>().0.iter()).zip(other.0.as_chunks::<STEP>().0)
        {
            let pairs = own.iter().zip(other);
            distance += pairs
                .map(|(&a, &b)| (i32::from(a) - i32::from(b)).unsigned_abs())
                .sum::<u32>();
            if distance > limit {
                return None;
            }
        }
        Some(distance)
    }
}

layout! {
    pub(super) struct Population(activities, members, mode_numbers) {
        pub ranks: [Rank; members],
        pub signatures: [Signature; members],
        pub profiles: [Profile; members],
        /// How often each has been a mother.
        pub children: [u8; members],
        orders: [u16; members * activities],
        modes: [u8; members * mode_numbers],
    }
}

impl Population<'_> {
    /// A member's `len` activities, sorted by start for the pass that its children get.
    pub fn order(&self, member: usize, len: usize) -> &[u16] {
        &self.orders[member * len..][..len]
    }

    pub fn order_mut(&mut self, member: usize, len: usize) -> &mut [u16] {
        &mut self.orders[member * len..][..len]
    }

    /// The numbers of a member's modes, for `len` activities.
    pub fn modes(&mut self, member: usize, len: usize) -> &mut [u8] {
        &mut self.modes[member * len..][..len]
    }

    /// Gives a place to a new member.
    pub fn seat(&mut self, census: &mut Census, place: usize, rank: Rank, signature: Signature) {
        (self.ranks[place], self.signatures[place]) = (rank, signature);
        self.children[place] = 0;
        census.len = census.len.max(place + 1);
        if place == census.worst {
            let worst = self.ranks.iter().copied().fold(0, Rank::max);
            let place = self.ranks.iter().position(|&rank| rank == worst);
            census.worst = place.unwrap_or(0);
        }
    }
}

layout! {
    pub(super) struct Populations(activities, members, mode_numbers) {} and {
        forward: Population(activities, members, mode_numbers),
        backward: Population(activities, members, mode_numbers),
    }
}

impl<'a> Populations<'a> {
    /// The population whose children are decoded in this direction.
    pub fn get(&mut self, direction: Direction) -> &mut Population<'a> {
        match direction {
            Direction::Forward => &mut self.forward,
            Direction::Backward => &mut self.backward,
        }
    }

    pub fn clear(&mut self) {
        self.forward.ranks.fill(VACANT);
        self.backward.ranks.fill(VACANT);
    }
}

/// The counts that a population keeps beside its tables.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Census {
    /// The members are in the first so many places.
    pub len: usize,
    /// The place of the worst member, or the first vacant one.
    pub worst: usize,
    /// How many members are feasible.
    pub feasible: u32,
    /// The sum of their objectives.
    pub total_cost: u64,
}

impl Census {
    /// Notes that a member of one cost has left, and one of another has come.
    pub fn exchange(&mut self, left: Cost, came: Cost) {
        if left <= MAX_OBJECTIVE {
            (self.feasible, self.total_cost) = (self.feasible - 1, self.total_cost - left);
        }
        if came <= MAX_OBJECTIVE {
            (self.feasible, self.total_cost) = (self.feasible + 1, self.total_cost + came);
        }
    }
}

//! One side's members, and who gets to be one.
//!
//! A child that is close to a member competes with its neighbours alone. That keeps one good
//! schedule from filling the population with its copies.

use bytemuck::{Pod, Zeroable};

use super::measures::ALL_WORK;
use crate::Time;
use crate::pool::{Pool, words};
use crate::search::random::Random;

/// Activities whose starts stand for a schedule when distances are measured.
pub(super) const SAMPLES: usize = 32;
/// Equal parts of an order, at whose ends a member notes how much has been wasted.
pub(super) const PARTS: usize = 16;

/// Lower is better.
pub(super) type Rank = u64;
pub(super) const VACANT: Rank = Rank::MAX;

/// The starts of evenly spread activities, each cut down to a byte.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Signature([u8; SAMPLES]);

impl Signature {
    pub fn new(starts: &[Time], shift: u32) -> Self {
        Self(core::array::from_fn(|sample| {
            let start = starts.get((2 * sample + 1) * starts.len() / (2 * SAMPLES));
            start.map_or(0, |start| (start >> shift).min(255) as u8)
        }))
    }

    /// The sum of the differences, if it is at most `limit`.
    #[inline(always)]
    fn distance_within(&self, other: &Self, limit: u32) -> Option<u32> {
        // One instruction adds up sixteen differences on a desktop; a small core gains by stopping.
        const STEP: usize = if crate::SMALL_CORE { 8 } else { SAMPLES };
        let mut distance = 0;
        for (own, other) in self
            .0
            .as_chunks::<STEP>()
            .0
            .iter()
            .zip(other.0.as_chunks::<STEP>().0)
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

/// At the beginning of each part of an order: time passed less work done.
pub(super) type Waste = [i16; PARTS];

/// Counts in sixteenths of a tick that has lost `shift` bits. All work is worth `span` such ticks.
#[inline(never)]
pub(super) fn waste(
    order: &[u16],
    starts: &[Time],
    shares: &[u16],
    shift: u32,
    span: u32,
) -> Waste {
    let (mut waste, mut work) = ([0; PARTS], 0);
    for (part, entry) in waste.iter_mut().enumerate().skip(1) {
        let (from, until) = ((part - 1) * order.len() / PARTS, part * order.len() / PARTS);
        work += order[from..until]
            .iter()
            .map(|&activity| u32::from(shares[usize::from(activity)]))
            .sum::<u32>();
        let time = order
            .get(until)
            .map_or(0, |&activity| starts[usize::from(activity)] >> shift);
        *entry = (16 * time.min(1023)) as i16 - (16 * work * span / ALL_WORK) as i16;
    }
    waste
}

pub(super) struct Side<'a> {
    pub ranks: &'a mut [Rank],
    pub signatures: &'a mut [Signature],
    pub wastes: &'a mut [Waste],
    orders: &'a mut [u16],
    activities: usize,
}

/// What a side keeps between steps, beside its tables.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Census {
    /// The members are the first so many.
    pub len: usize,
    /// The worst member, or the first vacancy.
    pub worst: usize,
}

impl<'a> Side<'a> {
    /// Without the ranks.
    pub const fn pool_words(members: usize, activities: usize) -> usize {
        words::<Signature>(members) + words::<Waste>(members) + words::<u16>(members * activities)
    }

    pub fn new(pool: &mut Pool<'a>, ranks: &'a mut [Rank], activities: usize) -> Self {
        Self {
            signatures: pool.take(ranks.len()),
            wastes: pool.take(ranks.len()),
            orders: pool.take(ranks.len() * activities),
            ranks,
            activities,
        }
    }

    /// Sorted by start, for the pass that the side's children get.
    pub fn order(&self, member: usize) -> &[u16] {
        &self.orders[member * self.activities..][..self.activities]
    }

    pub fn order_mut(&mut self, member: usize) -> &mut [u16] {
        &mut self.orders[member * self.activities..][..self.activities]
    }

    /// The better of two random members, and any other.
    pub fn parents(&self, census: &Census, random: &mut Random) -> (usize, usize) {
        let (first, second) = (random.index(census.len), random.index(census.len));
        let father =
            core::hint::select_unpredictable(self.ranks[second] < self.ranks[first], second, first);
        let other = random.index(census.len - 1);
        (
            father,
            (other + usize::from(other >= father)).min(census.len - 1),
        )
    }

    /// Finds the place for a child that is no worse than the worst, and notes it there. There is
    /// none if a better member lies within `radius`, or if it seems to be a member already.
    #[inline(never)]
    pub fn admit(
        &mut self,
        census: &mut Census,
        rank: Rank,
        signature: &Signature,
        radius: u32,
    ) -> Option<usize> {
        let (mut nearest, mut place) = (u32::MAX, census.worst);
        let members = self.signatures[..census.len].iter().zip(&*self.ranks);
        for (member, (other, &other_rank)) in members.enumerate() {
            if let Some(distance) = signature.distance_within(other, radius) {
                if other_rank < rank || other_rank == rank && distance == 0 {
                    return None;
                }
                (nearest, place) = (nearest, place).min((distance, member));
            }
        }
        (self.ranks[place], self.signatures[place]) = (rank, *signature);
        census.len = census.len.max(place + 1);
        if place == census.worst {
            let worst = self.ranks.iter().copied().fold(0, Rank::max);
            census.worst = self
                .ranks
                .iter()
                .position(|&rank| rank == worst)
                .unwrap_or(0);
        }
        Some(place)
    }
}

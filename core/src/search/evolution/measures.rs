//! How much each activity weighs on the scarce resources, in fixed point.

use super::settings::INTENSITY_BONUS;
use crate::decode::Network;
use crate::{Problem, Time};

/// What the shares of all activities add up to, but for rounding.
pub(super) const ALL_WORK: u32 = 1 << 16;

/// The sizes of a problem that operators take their own from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Averages {
    /// The mean duration, in 256ths of a tick.
    mean_duration: u64,
    /// How long the scarcest resource needs for its work.
    pub busiest: Time,
    horizon: Time,
}

impl Averages {
    /// So many 65,536ths of the mean duration, and at most the horizon.
    pub fn ticks(&self, fraction: u32) -> Time {
        ((self.mean_duration * u64::from(fraction)) >> 24).min(self.horizon.into()) as Time
    }
}

/// Writes each activity's share of all work, and builds the network.
///
/// An activity's intensity adds up the fractions that it takes of each resource, weighted by the
/// square of that resource's scarcity. Its work is intensity times duration.
#[inline(never)]
pub(super) fn measure(
    problem: &Problem<'_>,
    shares: &mut [u16],
    network: &mut Network<'_>,
    intensities: &mut [u32],
) -> Averages {
    let busiest = problem.ticks_of_scarcest();
    intensities.fill(0);
    for lane in problem.usable_lanes() {
        let scarcity = (u64::from(problem.ticks_of_work(lane)) << 8) / u64::from(busiest.max(1));
        // In 4,096ths of a whole scarce resource, after the shift below.
        let per_unit = ((scarcity * scarcity) << 32) / u64::from(lane.capacity);
        for (index, intensity) in intensities.iter_mut().enumerate() {
            *intensity += ((u64::from(problem.units(index, lane)) * per_unit) >> 36) as u32;
        }
    }

    let durations = problem
        .activities
        .iter()
        .map(|activity| u64::from(activity.duration));
    let works = durations
        .clone()
        .zip(&*intensities)
        .map(|(duration, &intensity)| duration * u64::from(intensity));
    let per_share = works.clone().sum::<u64>() / u64::from(ALL_WORK) + 1;
    for (share, work) in shares.iter_mut().zip(works) {
        *share = (work / per_share) as u16;
    }

    let averages = Averages {
        mean_duration: (durations.sum::<u64>() << 8) / problem.activities.len().max(1) as u64,
        busiest,
        horizon: problem.facts.horizon,
    };
    if Network::suits(problem) {
        const MOST: u32 = 2 * 4096;
        let bonus = |intensity: u32| averages.ticks(intensity.min(MOST) * INTENSITY_BONUS / 16);
        network.build(problem, |activity| {
            bonus(MOST) - bonus(intensities[activity])
        });
    }
    averages
}

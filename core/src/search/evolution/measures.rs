//! How much each activity weighs on the scarce resources, in fixed point.

use super::memory::Memory;
use super::population::{ALL_WORK, SAMPLES};
use super::settings::INTENSITY_BONUS;
use crate::decode::MOST_HANDICAP;
use crate::search::workbench::Workbench;
use crate::{Problem, Time};

/// The sizes of a problem that operators take their own from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Averages {
    /// The mean duration, in 256ths of a tick.
    mean_duration: u64,
    /// How long the scarcest resource needs for its work.
    pub busiest: Time,
}

impl Averages {
    /// So many 65,536ths of the mean duration, as a handicap for a lookahead.
    pub fn ticks(&self, fraction: u32) -> Time {
        ((self.mean_duration * u64::from(fraction)) >> 24).min(MOST_HANDICAP.into()) as Time
    }
}

/// Writes each activity's share of all work, picks the activities for signatures, and builds the
/// network.
///
/// An activity's intensity adds up the fractions that it takes of each resource, weighted by the
/// square of that resource's scarcity. Its work is intensity times duration.
#[inline(never)]
pub(super) fn measure(
    problem: &Problem<'_>,
    bench: &mut Workbench<'_>,
    memory: &mut Memory<'_>,
) -> Averages {
    let (shares, intensities) = (&mut *memory.shares, &mut *bench.keys);
    let busiest = problem.ticks_of_scarcest();
    intensities.fill(0);
    for lane in problem.usable_lanes() {
        let scarcity = (u64::from(problem.ticks_of_work(lane)) << 8) / u64::from(busiest.max(1));
        // In 4,096ths of a whole scarce resource, after the shift below.
        let per_unit = ((scarcity * scarcity) << 32) / u64::from(lane.capacity);
        for (index, intensity) in intensities.iter_mut().enumerate() {
            let (sum, count) = match problem.has_choice(index) {
                true => problem
                    .viable_modes(index)
                    .fold((0, 0), |(sum, count), mode| {
                        (
                            sum + u64::from(problem.units(problem.mode_row(mode), lane)),
                            count + 1,
                        )
                    }),
                false => (problem.units(index, lane).into(), 1),
            };
            let units = if count == 1 { sum } else { sum / count };
            *intensity += ((units * per_unit) >> 36) as u32;
        }
    }

    let durations = problem.activities.iter();
    let durations = durations.map(|activity| {
        if activity.is_fixed() {
            0
        } else {
            u64::from(activity.duration)
        }
    });
    let works = durations
        .clone()
        .zip(&*intensities)
        .map(|(duration, &intensity)| duration * u64::from(intensity));
    let per_share = works.clone().sum::<u64>() / u64::from(ALL_WORK) + 1;
    for (share, work) in shares.iter_mut().zip(works) {
        *share = (work / per_share) as u16;
    }

    let movable = usize::from(problem.facts.movable);
    let indices = (0..)
        .zip(problem.activities)
        .filter(|(_, activity)| !activity.is_fixed());
    for (entry, (index, _)) in bench.order.iter_mut().zip(indices) {
        *entry = index;
    }
    for (sample, entry) in memory.sampled.iter_mut().enumerate() {
        *entry = bench
            .order
            .get((2 * sample + 1) * movable / (2 * SAMPLES))
            .copied()
            .unwrap_or(0);
    }

    let averages = Averages {
        mean_duration: (durations.sum::<u64>() << 8) / movable.max(1) as u64,
        busiest,
    };
    const MOST: u32 = 2 * 4096;
    let bonus = |intensity: u32| averages.ticks(intensity.min(MOST) * INTENSITY_BONUS / 16);
    bench.network.build(problem, |activity| {
        bonus(MOST) - bonus(intensities[activity])
    });
    averages
}

//! The choice of a timeline for a problem and a processor.

use super::timeline::{Slots, vector};
use crate::Problem;

/// A way to find where an activity fits. All give the same results; they differ in speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Decoder {
    /// The fastest that suits the problem and the processor.
    #[default]
    Fastest,
    /// Packed words for each tick.
    Packed,
    /// Packed words for each change in load. It suits every problem.
    Breakpoints,
    /// As `Packed`, eight ticks to an instruction. It needs the `simd` feature.
    Avx2,
    /// As `Packed`, sixteen ticks to an instruction. It needs the `simd` feature.
    Avx512,
}

/// Whether there are so many ticks for each activity that breakpoints beat slots.
pub(crate) fn has_long_durations(problem: &Problem<'_>) -> bool {
    problem.facts.horizon > 24 * problem.activities.len() as u32
}

impl Decoder {
    /// This decoder if it can take the problem, or else the fastest that can.
    pub(crate) fn resolve(self, problem: &Problem<'_>, timeline_words: usize) -> Self {
        let suits = |decoder: &Self| match decoder {
            Self::Fastest => false,
            Self::Breakpoints => true,
            Self::Packed => Slots::words_needed(problem, 0) <= timeline_words as u64,
            Self::Avx2 | Self::Avx512 => {
                vector::suits(*decoder == Self::Avx512, problem, timeline_words)
            }
        };
        let by_speed: &[Self] = match has_long_durations(problem) {
            true => &[],
            false => &[Self::Avx512, Self::Avx2, Self::Packed],
        };
        let mut choices = by_speed.iter().copied();
        (Some(self).filter(suits).or_else(|| choices.find(suits))).unwrap_or(Self::Breakpoints)
    }
}

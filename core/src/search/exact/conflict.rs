//! Finds a small set of constraints that cannot all hold, once it is known that all of them cannot.
//!
//! A run of constraints is left out on trial. If the rest still has no schedule, the run is dropped
//! for good and the next one is twice as long. Otherwise it is halved, down to a single constraint,
//! which then has to stay. At any moment, the constraints that are not dropped are a conflict.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::selection::Selection;
use crate::model::Problem;

/// The conflicts that a trial may take, the first time through the constraints.
const FIRST_PATIENCE: u32 = 256;

/// What became of a trial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finding {
    Infeasible,
    Feasible,
    Undecided,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Shrinker {
    /// The numbers that are on trial.
    from: u32,
    until: u32,
    /// How many constraints that are.
    run: u32,
    /// How many conflicts a trial may take.
    pub patience: u32,
    /// How many constraints have stayed only because their trial was undecided.
    doubtful: u32,
}

impl Shrinker {
    pub fn new(problem: &Problem<'_>, dropped: &[u64]) -> Self {
        let mut shrinker = Self {
            patience: FIRST_PATIENCE,
            ..Self::zeroed()
        };
        shrinker.pick_run(
            problem,
            dropped,
            Selection::numbers_of(problem) as u32 / 8 + 1,
        );
        shrinker
    }

    pub fn on_trial(&self) -> Range<usize> {
        self.from as usize..self.until as usize
    }

    /// Whether every constraint that is left is known to be needed.
    pub fn is_done(&self) -> bool {
        self.run == 0
    }

    /// Acts on the finding of the present trial, and chooses the next one.
    pub fn conclude(&mut self, problem: &Problem<'_>, dropped: &mut [u64], finding: Finding) {
        let run = match finding {
            Finding::Infeasible => {
                self.on_trial()
                    .for_each(|number| dropped[number / 64] |= 1 << (number % 64));
                self.from = self.until;
                2 * self.run
            }
            _ if self.run > 1 => self.run / 2,
            _ => {
                self.doubtful += u32::from(finding == Finding::Undecided);
                self.from = self.until;
                1
            }
        };
        self.pick_run(problem, dropped, run);
        if self.is_done() && self.doubtful > 0 {
            (self.from, self.doubtful, self.patience) = (0, 0, self.patience.saturating_mul(8));
            self.pick_run(problem, dropped, 1);
        }
    }

    fn pick_run(&mut self, problem: &Problem<'_>, dropped: &[u64], wanted: u32) {
        let selection = Selection {
            dropped,
            on_trial: 0..0,
        };
        let numbers = self.from as usize..Selection::numbers_of(problem);
        let left = numbers.filter(|&number| {
            selection.has(number) && Selection::constraint(problem, number).is_some()
        });
        (self.run, self.until) = left
            .take(wanted as usize)
            .fold((0, self.from), |(run, _), number| {
                (run + 1, number as u32 + 1)
            });
    }
}

//! Raises the bound on the makespan by refuting shorter ones.
//!
//! A trial assumes a makespan, which gives each activity a window of starts. The windows are
//! narrowed, and where that stalls one is split in two. If every branch empties a window, no
//! schedule is that short. Trials bisect the gap between bound and best schedule, with an
//! allowance of work that grows each time the gap has been gone through.
//!
//! The prover never hands a schedule to the search, so none of its work counts as one.

mod windows;

use bytemuck::{Pod, Zeroable};

use crate::pool::layout;
use crate::{Objective, Problem, Time};
use windows::{Sweep, Window, Windows};

/// The sweeps that the first trials get: enough to narrow, too few to split much.
const FIRST_ALLOWANCE: u32 = 4;

/// One activity's window, cut in two.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Split {
    activity: u16,
    /// Whether the early half has been refuted, and the late one is on trial.
    late: u16,
    last_early_start: i32,
}

layout! {
    pub(crate) struct ProverTables(activities, words) {
        windows: [Window; activities],
        splits: [Split; activities + 32],
        profile: [u32; longest_trial(activities) * words],
    }
}

/// The longest makespan that can be on trial, in grains. It follows from the problem alone,
/// because the bound must not depend on the size class.
const fn longest_trial(activities: usize) -> usize {
    3 * activities + 256
}

#[derive(Clone, Copy, Debug)]
struct Trial {
    makespan: u32,
    sweeps_left: u32,
    depth: usize,
}

/// Its makespans are in grains.
#[derive(Debug, Default)]
pub(crate) struct Prover {
    grain: Time,
    /// No makespan from here on can be refuted.
    limit: u32,
    /// No makespan from here on can be refuted with the present allowance.
    too_hard: u32,
    allowance: u32,
    trial: Option<Trial>,
}

impl Prover {
    /// `shares` tell how much each activity weighs on the resources.
    pub fn new(problem: &Problem<'_>, tables: &mut ProverTables<'_>, shares: &[u16]) -> Self {
        let grain = super::common_divisor(problem);
        let limit = match problem.facts.objective {
            Objective::Makespan => longest_trial(problem.activities.len()) as u32,
            Objective::Weighted { .. } => 0,
        };
        let prover = Self {
            grain,
            limit,
            too_hard: limit,
            allowance: FIRST_ALLOWANCE,
            trial: None,
        };
        prover.windows(problem, tables).prepare(shares);
        prover
    }

    /// Does one sweep's work at most, and returns the bound, which may have risen.
    #[inline(never)]
    pub fn step(
        &mut self,
        problem: &Problem<'_>,
        tables: &mut ProverTables<'_>,
        bound: u64,
        best: u64,
    ) -> u64 {
        let in_grains = |time: u64| time.min(Time::MAX.into()) as Time / self.grain;
        let (lowest, best) = (in_grains(bound), in_grains(best));
        self.limit = self.limit.min(best);
        if lowest >= self.limit {
            return bound;
        }
        let mut trial = match self.trial.take() {
            Some(trial) if trial.makespan < self.limit => trial,
            _ => self.open_trial(problem, tables, lowest),
        };
        let outcome = self.windows(problem, tables).sweep(trial.makespan);
        match outcome {
            Sweep::Narrowed => {}
            Sweep::Emptied if self.backtrack(problem, tables, &mut trial) => {}
            Sweep::Emptied => return u64::from(trial.makespan + 1) * u64::from(self.grain),
            Sweep::Stalled => match self.windows(problem, tables).most_troubled() {
                Some(activity) => split(tables, &mut trial, activity),
                None => self.limit = trial.makespan,
            },
        }
        trial.sweeps_left = trial.sweeps_left.saturating_sub(1);
        if trial.sweeps_left == 0 {
            self.too_hard = trial.makespan;
        } else {
            self.trial = Some(trial);
        }
        bound
    }

    fn windows<'t>(
        &self,
        problem: &'t Problem<'_>,
        tables: &'t mut ProverTables<'_>,
    ) -> Windows<'t> {
        Windows {
            problem,
            grain: self.grain,
            windows: tables.windows,
            profile: tables.profile,
        }
    }

    fn open_trial(
        &mut self,
        problem: &Problem<'_>,
        tables: &mut ProverTables<'_>,
        lowest: u32,
    ) -> Trial {
        if self.too_hard <= lowest {
            self.allowance = self.allowance.saturating_mul(4);
            self.too_hard = self.limit;
        }
        // Refutations get harder fast, so once splitting has begun it pays to stay near the bound.
        let gap = self.too_hard.min(self.limit) - lowest;
        let reach = if self.allowance == FIRST_ALLOWANCE {
            gap / 2
        } else {
            (gap / 2).min(lowest / 128)
        };
        self.windows(problem, tables).open(lowest + reach);
        Trial {
            makespan: lowest + reach,
            sweeps_left: self.allowance,
            depth: 0,
        }
    }

    /// Goes on to the next open branch, if there is one. Its windows are made anew from the
    /// splits, which needs no memory for those of the branches above.
    fn backtrack(
        &self,
        problem: &Problem<'_>,
        tables: &mut ProverTables<'_>,
        trial: &mut Trial,
    ) -> bool {
        let splits = &mut tables.splits[..trial.depth];
        let Some(last) = splits.last() else {
            return false;
        };
        tables.windows[usize::from(last.activity)].blame();
        let Some(open) = splits.iter().rposition(|split| split.late == 0) else {
            return false;
        };
        (splits[open].late, trial.depth) = (1, open + 1);
        self.windows(problem, tables).open(trial.makespan);
        for split in &tables.splits[..trial.depth] {
            split.apply(tables.windows);
        }
        true
    }
}

fn split(tables: &mut ProverTables<'_>, trial: &mut Trial, activity: usize) {
    let window = &tables.windows[activity];
    let Some(entry) = tables.splits.get_mut(trial.depth) else {
        trial.sweeps_left = 0;
        return;
    };
    *entry = Split {
        activity: activity as u16,
        late: 0,
        last_early_start: (window.earliest + window.latest) >> 1,
    };
    entry.apply(tables.windows);
    trial.depth += 1;
}

impl Split {
    fn apply(&self, windows: &mut [Window]) {
        let window = &mut windows[usize::from(self.activity)];
        if self.late == 0 {
            window.latest = window.latest.min(self.last_early_start);
        } else {
            window.earliest = window.earliest.max(self.last_early_start + 1);
        }
    }
}

//! Windows of possible starts, narrowed by links and by timetabling.
//!
//! An activity whose window is shorter than its duration runs from its latest start until its
//! earliest finish whatever happens. Those *compulsory parts* add up to a profile that every
//! other start has to fit.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::model::{add_row, rows_clash};
use crate::{Link, Problem, Time};

/// Its times are in grains.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Window {
    pub earliest: i32,
    pub latest: i32,
    duration: i32,
    /// Grows with each dead end that the activity has a part in, from a start by its work.
    trouble: u32,
}

impl Window {
    pub fn blame(&mut self) {
        self.trouble = self.trouble.saturating_add(1 << 12);
    }

    /// Moves both ends inward to a start that fits, if there is one. Its own compulsory part is in
    /// the profile already, so a clash there means nothing.
    #[inline(never)]
    fn narrow(&mut self, clashes: impl Fn(i32) -> bool) -> bool {
        let (booked, duration) = (self.compulsory(), self.duration);
        let blocked = |time: &i32| clashes(*time) && !booked.contains(time);
        while let Some(time) = (self.earliest..self.earliest + duration).rfind(blocked) {
            self.earliest = time + 1;
            if self.earliest > self.latest {
                return false;
            }
        }
        // This ends at the earliest start at the latest, since that one fits.
        while let Some(time) = (self.latest..self.latest + duration).find(blocked) {
            self.latest = time - duration;
        }
        true
    }

    fn compulsory(&self) -> Range<i32> {
        self.latest..self.earliest + self.duration
    }
}

pub(super) enum Sweep {
    /// Some activity has no start left.
    Emptied,
    Narrowed,
    /// Another sweep would change nothing.
    Stalled,
}

pub(super) struct Windows<'a> {
    pub problem: &'a Problem<'a>,
    pub grain: Time,
    pub windows: &'a mut [Window],
    /// A row of packed words for each grain of time.
    pub profile: &'a mut [u32],
}

/// Far past any trial, and far from overflow.
const FAR: Time = 1 << 24;

/// Spares the usual case a division, which a small core does in software.
fn in_grains(time: Time, grain: Time) -> i32 {
    (if grain == 1 { time } else { time / grain }).min(FAR) as i32
}

impl Windows<'_> {
    pub fn prepare(&mut self, shares: &[u16]) {
        for ((window, activity), &share) in self
            .windows
            .iter_mut()
            .zip(self.problem.activities)
            .zip(shares)
        {
            window.duration = in_grains(activity.duration, self.grain);
            window.trouble = share.into();
        }
    }

    /// The windows that heads, tails and fixed starts leave within a makespan.
    pub fn open(&mut self, makespan: u32) {
        for (window, activity) in self.windows.iter_mut().zip(self.problem.activities) {
            window.earliest = in_grains(activity.head, self.grain);
            window.latest =
                makespan as i32 - in_grains(activity.tail, self.grain) - window.duration;
            if activity.fixed_start().is_some() {
                window.latest = window.latest.min(window.earliest);
            }
        }
    }

    pub fn sweep(&mut self, makespan: u32) -> Sweep {
        let narrowed = (self.follow_links())
            .and_then(|()| self.build_profile(makespan))
            .and_then(|()| self.fit_profile());
        match narrowed {
            Ok(true) => Sweep::Narrowed,
            Ok(false) => Sweep::Stalled,
            Err(culprit) => {
                self.windows[culprit].blame();
                Sweep::Emptied
            }
        }
    }

    /// The activity to split next. With none left, the windows hold a schedule.
    pub fn most_troubled(&self) -> Option<usize> {
        let open = self.windows.iter().enumerate().filter(|&(index, window)| {
            window.earliest < window.latest && self.uses_resources(index)
        });
        open.max_by_key(|(_, window)| window.trouble)
            .map(|(index, _)| index)
    }

    fn uses_resources(&self, activity: usize) -> bool {
        self.problem
            .demand_row(activity)
            .iter()
            .any(|&word| word != 0)
    }

    fn gap(&self, link: &Link) -> i32 {
        if !self.problem.facts.has_lags {
            return 0;
        }
        let gap = self.problem.gap(link);
        in_grains(gap.unsigned_abs().min(Time::MAX.into()) as Time, self.grain)
            * gap.signum() as i32
    }

    /// The error, here and below, is the activity that has no start left.
    #[inline(never)]
    fn follow_links(&mut self) -> Result<(), usize> {
        let problem = self.problem;
        let order = problem.order.iter().map(|&index| usize::from(index));
        for from in order.clone() {
            let finish = self.windows[from].earliest + self.windows[from].duration;
            for link in problem.activities[from].links(problem.links) {
                let ready = finish + self.gap(link);
                let to = &mut self.windows[link.to().index()];
                to.earliest = to.earliest.max(ready);
            }
        }
        for from in order.rev() {
            let links = problem.activities[from].links(problem.links).iter();
            let finishes =
                links.map(|link| self.windows[link.to().index()].latest - self.gap(link));
            let finish = finishes.fold(FAR as i32, i32::min);
            let window = &mut self.windows[from];
            window.latest = window.latest.min(finish - window.duration);
            if window.latest < window.earliest {
                return Err(from);
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn build_profile(&mut self, makespan: u32) -> Result<(), usize> {
        let (problem, width) = (self.problem, self.problem.words.len());
        self.profile[..makespan as usize * width].fill(0);
        for outage in problem.outages {
            let lane = problem.lanes[outage.resource.index()];
            let [from, until] = [outage.from, outage.until].map(|time| in_grains(time, self.grain));
            for time in from..until.min(makespan as i32) {
                let load = &mut self.profile[time as usize * width + lane.word()];
                *load = lane.with_outage(*load, outage.units);
            }
        }
        for activity in 0..self.windows.len() {
            for time in self.windows[activity].compulsory() {
                if self.clashes(activity, time) {
                    let earlier = self.windows[..activity].iter_mut();
                    earlier
                        .filter(|other| other.compulsory().contains(&time))
                        .for_each(Window::blame);
                    return Err(activity);
                }
                self.book(activity, time);
            }
        }
        Ok(())
    }

    /// Narrows each window, and says whether any changed.
    #[inline(never)]
    fn fit_profile(&mut self) -> Result<bool, usize> {
        let mut narrowed = false;
        for activity in 0..self.windows.len() {
            let mut window = self.windows[activity];
            if window.earliest == window.latest {
                continue;
            }
            let (booked, profile) = (window.compulsory(), &*self.profile);
            let fits = match (self.problem.words, self.problem.demand_row(activity)) {
                (&[word], &[demand]) => {
                    window.narrow(move |time| word.clashes(profile[time as usize], demand))
                }
                _ => window.narrow(|time| self.clashes(activity, time)),
            };
            if !fits {
                return Err(activity);
            }
            if window.compulsory() != booked {
                for time in window.compulsory().filter(|time| !booked.contains(time)) {
                    self.book(activity, time);
                }
                (self.windows[activity], narrowed) = (window, true);
            }
        }
        Ok(narrowed)
    }

    fn clashes(&self, activity: usize, time: i32) -> bool {
        let demands = self.problem.demand_row(activity);
        rows_clash(
            self.problem.words,
            &self.profile[time as usize * demands.len()..],
            demands,
        )
    }

    #[inline(always)]
    fn book(&mut self, activity: usize, time: i32) {
        let demands = self.problem.demand_row(activity);
        add_row(&mut self.profile[time as usize * demands.len()..], demands);
    }
}

//! Timetable propagation: no activity starts where the load that is certain leaves it no room.
//!
//! An activity runs from its latest start until its earliest finish whatever happens. That stretch is
//! its *compulsory part*. The parts, the outages and the running work add up to a [`Profile`].

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::domains::{Conflict, Domains, Reason};
use super::literal::{Literal, Value};
use super::profile::{Profile, Row};
use super::translation::Translation;
use crate::pool::layout;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    /// How many entries of `changed` are in use.
    changed: u32,
}

layout! {
    pub(super) struct Timetable(activities, words) {
        /// The part of each activity that is in the profile, from one time until another.
        booked: [[Value; 2]; activities],
        /// The activities whose bounds have changed since they were last looked at.
        changed: [u16; activities],
        is_changed: [u8; activities],
        /// The bits of each word that belong to resources whose capacity is in force.
        pub masks: [u32; words],
    } with {
        state: State,
    }
}

/// What the timetable works on.
pub(super) struct Loads<'t, 'a> {
    pub profile: &'t mut Profile<'a>,
    pub lengths: &'t [Value],
    /// The least demands of each activity, if there are modes.
    pub demands: &'t [u32],
    pub translation: &'t Translation<'a>,
}

impl<'t> Loads<'t, '_> {
    #[inline(always)]
    fn row(&self, activity: usize) -> &'t [u32] {
        let problem = self.translation.problem;
        let demands = if self.demands.is_empty() {
            problem.demands
        } else {
            self.demands
        };
        &demands[activity * problem.words.len()..][..problem.words.len()]
    }
}

impl Timetable<'_> {
    /// Empties the profile of all parts.
    pub fn reset(&mut self, loads: &mut Loads<'_, '_>) {
        self.booked.fill([0; 2]);
        self.is_changed.fill(0);
        *self.state = State { changed: 0 };
        self.rebuild(loads);
    }

    /// Notes that an activity's bounds have changed.
    #[inline(always)]
    pub fn note(&mut self, activity: usize) {
        if let Some(flag @ 0) = self.is_changed.get_mut(activity) {
            *flag = 1;
            self.changed[self.state.changed as usize] = activity as u16;
            self.state.changed += 1;
        }
    }

    pub fn has_work(&self) -> bool {
        self.state.changed > 0
    }

    #[inline(always)]
    fn row<'r>(&'r self, loads: &Loads<'r, '_>, activity: usize) -> Row<'r> {
        Row {
            demands: loads.row(activity),
            masks: self.masks,
        }
    }

    fn rebuild(&self, loads: &mut Loads<'_, '_>) {
        loads.profile.clear();
        loads
            .translation
            .book_reservations(loads.profile, self.masks);
        for (activity, &[from, until]) in self.booked.iter().enumerate() {
            let row = Row {
                demands: loads.row(activity),
                masks: self.masks,
            };
            loads.profile.add(from..until, row, 1);
        }
    }

    /// Makes `part` the booked one. Of it and the old one, one lies within the other, and `spans` are
    /// the difference.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn book(
        &mut self,
        loads: &mut Loads<'_, '_>,
        activity: usize,
        part: [Value; 2],
        spans: [Range<Value>; 2],
        sign: i32,
    ) {
        self.booked[activity] = part;
        if !loads.profile.has_room() {
            return self.rebuild(loads);
        }
        let row = Row {
            demands: loads.row(activity),
            masks: self.masks,
        };
        for span in spans {
            loads.profile.add(span, row, sign);
        }
    }

    /// Takes an activity out of the profile, before its duration or its demands change.
    pub fn withdraw(&mut self, loads: &mut Loads<'_, '_>, activity: usize) {
        let old = self.booked[activity];
        if old[0] < old[1] {
            self.book(loads, activity, [0; 2], difference(old, [0; 2]), -1);
        }
        self.note(activity);
    }

    /// After a backtrack, takes out of the profile what is no longer compulsory. An activity stays
    /// noted only if more is compulsory than is booked, which a change of modes can cause.
    pub fn shrink(&mut self, domains: &mut Domains<'_>, loads: &mut Loads<'_, '_>) {
        for position in 0..core::mem::take(&mut self.state.changed) as usize {
            let activity = usize::from(self.changed[position]);
            self.is_changed[activity] = 0;
            let (old, new) = (
                self.booked[activity],
                compulsory_part(domains, loads, activity),
            );
            if old == new {
                continue;
            }
            let both = [old[0].max(new[0]), old[1].min(new[1])];
            let both = if both[0] < both[1] { both } else { [0; 2] };
            domains.state.work += 8;
            self.book(loads, activity, both, difference(old, both), -1);
            if both != new {
                self.note(activity);
            }
        }
    }

    /// Books what has become compulsory, and then moves each bound to where its activity fits.
    #[inline(never)]
    pub fn propagate(
        &mut self,
        domains: &mut Domains<'_>,
        loads: &mut Loads<'_, '_>,
    ) -> Result<(), Conflict> {
        let (mut from, mut until) = (Value::MAX, 0);
        for position in 0..self.state.changed as usize {
            let activity = usize::from(self.changed[position]);
            let (old, new) = (
                self.booked[activity],
                compulsory_part(domains, loads, activity),
            );
            if old == new {
                continue;
            }
            let spans = difference(new, old);
            domains.state.work += 12;
            for span in spans.iter().filter(|span| !span.is_empty()) {
                let row = self.row(loads, activity);
                if let Some(first) = loads.profile.clash::<false>(span.clone(), row) {
                    // The middle of a clash makes for the clause that reaches furthest both ways.
                    let middle = (new[0] + new[1]) / 2;
                    let later = loads
                        .profile
                        .clash::<true>(first..span.end.min(middle + 1), row);
                    let tick = later.unwrap_or(first);
                    let reason = Reason::Timetable(loads.profile.guard_at(tick, row));
                    return domains.imply(Literal::at_least(activity, tick + 1), reason);
                }
                (from, until) = (from.min(span.start), until.max(span.end));
            }
            self.book(loads, activity, new, spans, 1);
        }

        if from < until {
            domains.state.work += loads.lengths.len() as u32 / 2;
            let bounds = domains.bounds.as_chunks::<2>().0.iter().zip(loads.lengths);
            for (activity, (&[earliest, negated], &length)) in bounds.enumerate() {
                let (latest, touches) = (-negated, |start: Value| {
                    (start < until) & (start + length > from)
                });
                if (earliest < latest) & (touches(earliest) | touches(latest)) {
                    self.note(activity);
                }
            }
        }
        // After a conflict, those that are left stay noted for `shrink`.
        while let Some(last) = self.state.changed.checked_sub(1) {
            let activity = usize::from(self.changed[last as usize]);
            (self.state.changed, self.is_changed[activity]) = (last, 0);
            if loads.lengths[activity] > 0 && !domains.is_fixed(activity) {
                self.fit(domains, loads, activity)?;
            }
        }
        Ok(())
    }

    /// Moves both bounds of a start past the ticks at which the activity does not fit. Its own part is
    /// in the profile, so those ticks are not tested.
    #[inline(always)]
    fn fit(
        &self,
        domains: &mut Domains<'_>,
        loads: &Loads<'_, '_>,
        activity: usize,
    ) -> Result<(), Conflict> {
        let (profile, row, length) = (
            &*loads.profile,
            self.row(loads, activity),
            loads.lengths[activity],
        );
        let [from, until] = self.booked[activity];
        let outside = |start: Value| {
            [
                start..from.min(start + length),
                until.max(start)..start + length,
            ]
        };
        loop {
            domains.state.work += 4;
            let [before, after] = outside(domains.min(activity));
            let Some(tick) = profile
                .clash::<true>(after, row)
                .or_else(|| profile.clash::<true>(before, row))
            else {
                break;
            };
            domains.imply(
                Literal::at_least(activity, tick + 1),
                Reason::Timetable(profile.guard_at(tick, row)),
            )?;
        }
        loop {
            domains.state.work += 4;
            let [before, after] = outside(domains.max(activity));
            let Some(tick) = profile
                .clash::<false>(before, row)
                .or_else(|| profile.clash::<false>(after, row))
            else {
                return Ok(());
            };
            domains.imply(
                Literal::at_most(activity, tick - length),
                Reason::Timetable(profile.guard_at(tick, row)),
            )?;
        }
    }
}

/// An empty part is all zeros.
#[inline(always)]
fn compulsory_part(domains: &Domains<'_>, loads: &Loads<'_, '_>, activity: usize) -> [Value; 2] {
    let (from, until) = (
        domains.max(activity),
        domains.min(activity) + loads.lengths[activity],
    );
    if from < until { [from, until] } else { [0; 2] }
}

/// What a part has beside a smaller one that lies within it.
#[inline(always)]
fn difference(outer: [Value; 2], inner: [Value; 2]) -> [Range<Value>; 2] {
    match inner[0] < inner[1] {
        true => [outer[0]..inner[0], inner[1]..outer[1]],
        false => [outer[0]..outer[1], 0..0],
    }
}

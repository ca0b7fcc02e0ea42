//! A checked problem.

use core::ops::Range;

use super::{
    Activity, ActivityId, Facts, IfInterrupted, Inequality, Lane, Link, Mode, Objective, Outage,
    Point, Reachability, ResourceId, Role, Time, Word, link_span, rows_clash,
};
use crate::target::product;

/// A problem that has passed its [`Builder`](crate::Builder), borrowed from its solver.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub(crate) facts: &'a Facts,
    pub(crate) activities: &'a [Activity],
    pub(crate) links: &'a [Link],
    pub(crate) lanes: &'a [Lane],
    pub(crate) words: &'a [Word],
    pub(crate) weights: &'a [u32],
    pub(crate) outages: &'a [Outage],
    /// The modes of all activities, sorted by activity.
    pub(crate) modes: &'a [Mode],
    /// Where each activity's modes begin, and then where the last end. It is empty without modes.
    pub(crate) first_modes: &'a [u16],
    pub(crate) budgets: &'a [u32],
    /// One row of `budget_room` amounts for each mode.
    pub(crate) consumption: &'a [u32],
    pub(crate) budget_room: usize,
    /// The number of each activity's mode, or nothing if none are chosen.
    pub(crate) chosen: &'a [u8],
    /// One row of `words.len()` packed words for each activity, and then one for each mode.
    pub(crate) demands: &'a [u32],
    /// A topological order.
    pub(crate) order: &'a [u16],
    pub(crate) reachability: &'a [u32],
}

impl<'a> Problem<'a> {
    /// The activities, indexed by [`ActivityId::index`].
    pub const fn activities(&self) -> &'a [Activity] {
        self.activities
    }

    /// The links, sorted by predecessor and then by successor. Any that close a cycle, tie the start
    /// of paused work or are broken by history come after the others.
    pub const fn links(&self) -> &'a [Link] {
        self.links.split_at(self.facts.minimal_lags as usize).0
    }

    /// The maximal lags, sorted by predecessor and then by successor.
    pub const fn max_lags(&self) -> &'a [Link] {
        self.links.split_at(self.facts.minimal_lags as usize).1
    }

    /// The capacity of each resource, in the order of their ids.
    pub fn capacities(&self) -> impl ExactSizeIterator<Item = u32> + Clone + use<'a> {
        self.lanes.iter().map(|lane| lane.capacity)
    }

    /// How much of a resource an activity uses: nothing if it takes no time, if it has
    /// [finished](super::History::Finished) or if an id is unknown.
    pub fn demand(&self, activity: ActivityId, resource: ResourceId) -> u32 {
        match self.lanes.get(resource.index()) {
            Some(lane) if activity.index() < self.activities.len() => {
                self.units(self.row_of(activity.index()), lane)
            }
            _ => 0,
        }
    }

    /// The weight of each project, indexed by [`ProjectId::index`](super::ProjectId::index).
    /// There is at least one.
    pub const fn weights(&self) -> &'a [u32] {
        self.weights
    }

    /// The outages, in the order they were added.
    pub const fn outages(&self) -> &'a [Outage] {
        self.outages
    }

    /// What a search minimises.
    pub const fn objective(&self) -> Objective {
        self.facts.objective
    }

    /// The time before which only activities with a fixed start may start.
    pub const fn now(&self) -> Time {
        self.facts.now
    }

    /// Whether it has a history or an earlier schedule.
    pub const fn is_replan(&self) -> bool {
        self.facts.has_history || self.facts.has_previous_starts
    }

    /// What running work does when it loses a resource.
    pub const fn if_interrupted(&self) -> IfInterrupted {
        self.facts.if_interrupted
    }

    /// The makespan if resources were unlimited.
    pub const fn critical_path(&self) -> Time {
        self.facts.critical_path
    }

    /// How many 32-bit words the resources pack into; compare [`Limits::words`](crate::Limits).
    pub const fn words(&self) -> usize {
        self.words.len()
    }

    /// Whether a chain of one or more links leads from one activity to the other. Links that come
    /// [after the others](Self::links) do not count.
    pub fn reaches(&self, from: ActivityId, to: ActivityId) -> bool {
        from.index().max(to.index()) < self.activities.len()
            && self.matrix().reaches(from.into(), to.into())
    }

    /// Every activity once, each one after all that [reach](Self::reaches) it.
    pub fn topological_order(&self) -> impl Iterator<Item = ActivityId> + use<'a> {
        self.order.iter().map(|&index| ActivityId::new(index))
    }

    /// The least time from the start of a link's predecessor to the start of its successor.
    ///
    /// It is negative where the successor may start first.
    ///
    /// # Panics
    ///
    /// If the link names an activity that this problem does not have.
    pub fn distance(&self, link: &Link) -> i64 {
        i64::from(self.duration_of(link.from().index())) + self.gap(link)
    }

    pub(crate) fn matrix(&self) -> Reachability<'a> {
        Reachability::new(self.reachability, self.activities.len())
    }

    #[inline(always)]
    pub(crate) fn demand_row(&self, row: usize) -> &'a [u32] {
        &self.demands[row * self.words.len()..][..self.words.len()]
    }

    pub(crate) fn units(&self, row: usize, lane: &Lane) -> u32 {
        lane.units(self.demands[row * self.words.len() + lane.word()])
    }

    /// Whether two activities together need more of some resource than there is.
    #[inline(always)]
    pub(crate) fn clash(&self, first: usize, second: usize) -> bool {
        rows_clash(self.words, self.demand_row(first), self.demand_row(second))
    }

    /// The resources that have any capacity, and so may have work.
    pub(crate) fn usable_lanes(&self) -> impl Iterator<Item = &'a Lane> + use<'a> {
        self.lanes.iter().filter(|lane| lane.capacity > 0)
    }

    /// Demand times duration, summed over some activities, each in the mode where that is least.
    pub(crate) fn work(&self, lane: &Lane, activities: impl Iterator<Item = usize>) -> u64 {
        activities.map(|index| self.least_work(lane, index)).sum()
    }

    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn least_work(&self, lane: &Lane, index: usize) -> u64 {
        let work = |row: usize, duration: Time| product(self.units(row, lane), duration);
        let in_mode = |mode: usize| work(self.mode_row(mode), self.modes[mode].duration);
        match self.has_choice(index) {
            // With many resources, most have a mode that does without them, and that ends the search.
            true => (self.viable_modes(index).map(in_mode))
                .try_fold(u64::MAX, |least, work| {
                    (work > 0).then_some(least.min(work))
                })
                .unwrap_or(0),
            false => work(index, self.activities[index].duration),
        }
    }

    /// How long a resource needs for all its work.
    pub(crate) fn ticks_of_work(&self, lane: &Lane) -> Time {
        let work = self.work(lane, 0..self.activities.len());
        work.div_ceil(lane.capacity.into()) as Time
    }

    /// How long the scarcest resource needs for its work.
    pub(crate) fn ticks_of_scarcest(&self) -> Time {
        let ticks = self.usable_lanes().map(|lane| self.ticks_of_work(lane));
        ticks.fold(0, Time::max)
    }

    /// The links of the precedence network.
    pub(crate) fn precedences(&self) -> &'a [Link] {
        &self.links[..self.facts.precedences as usize]
    }

    /// The precedences that leave an activity.
    #[inline(always)]
    pub(crate) fn successors(&self, activity: usize) -> &'a [Link] {
        &self.links[link_span(self.activities, activity)]
    }

    /// What a link demands of a schedule. Nothing is demanded of the past.
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub(crate) fn inequality(&self, link: &Link) -> Option<Inequality> {
        let inequality = link.inequality();
        let passed = |point: Point| self.activities[point.activity].has_passed(point.end);
        let spent = self.facts.has_history && passed(inequality.first) && passed(inequality.second);
        (!spent && link.role() != Role::Broken).then_some(inequality)
    }

    /// The links that bind although they are not in the precedence network, so that no order
    /// makes sure of them.
    pub(crate) fn side_constraints(&self) -> impl Iterator<Item = Inequality> + '_ {
        let others = self.links[self.facts.precedences as usize..].iter();
        others.filter_map(|link| self.inequality(link))
    }

    /// The activities that have no fixed start, in a topological order.
    pub(crate) fn movable(&self) -> impl DoubleEndedIterator<Item = u16> + Clone + use<'a> {
        let (order, activities) = (self.order.iter().copied(), self.activities);
        order.filter(|&index| !activities[usize::from(index)].is_fixed())
    }

    /// The activities that hold resources at the same times in every schedule, with those times.
    pub(crate) fn reserved_work(&self) -> impl Iterator<Item = (usize, Range<Time>)> + use<'a> {
        let (activities, now) = (self.activities, self.facts.now);
        let [first, end] = self.facts.reserved_work.map(usize::from);
        let spans = (first..end).map(move |index| (index, activities[index].reservation(now)));
        spans.filter(|(_, span)| !span.is_empty())
    }

    /// Whether any link lies outside the precedence network.
    pub(crate) fn has_side_links(&self) -> bool {
        self.links.len() > self.facts.precedences as usize
    }

    /// Whether an activity may have to finish by some time.
    pub(crate) fn has_due_times(&self) -> bool {
        self.facts.has_due_times
    }

    /// The objective for each tick of the makespan, if that is all that it depends on.
    pub(crate) fn objective_per_tick(&self) -> Option<u64> {
        let Objective::Weighted { makespan_weight } = self.facts.objective else {
            return Some(1);
        };
        // A project ends with the makespan if it has every activity that nothing has to outlast.
        let outlasted = |index: usize| {
            let mut links = self.successors(index).iter();
            links.any(|link| {
                self.gap(link) + i64::from(self.activities[link.to().index()].duration) >= 0
            })
        };
        let mut weighted = self
            .activities
            .iter()
            .map(|a| a.project)
            .filter(|p| self.weights[p.index()] > 0);
        let weight = match weighted.next() {
            None => 0,
            Some(project) => {
                let mut all = self.activities.iter().enumerate();
                let ends_last =
                    all.all(|(index, activity)| activity.project == project || outlasted(index));
                (ends_last && weighted.all(|other| other == project))
                    .then_some(self.weights[project.index()])?
            }
        };
        Some(u64::from(makespan_weight) + u64::from(weight)).filter(|&sum| sum > 0)
    }

    /// Whether outages or fixed work take resources at particular times.
    pub(crate) fn has_reservations(&self) -> bool {
        self.facts.reserved_work[1] > 0 || !self.outages.is_empty()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Problem<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "{} activities, {} links, {} resources",
            self.activities.len(),
            self.links.len(),
            self.lanes.len()
        );
    }
}

//! A checked problem.

use super::{
    Activity, ActivityId, Facts, Lane, Link, Objective, Outage, Reachability, ResourceId, Time,
    Word,
};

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
    /// One row of `words.len()` packed words for each activity.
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

    /// The links, sorted by predecessor and then by successor.
    pub const fn links(&self) -> &'a [Link] {
        self.links
    }

    /// The capacity of each resource, in the order of their ids.
    pub fn capacities(&self) -> impl ExactSizeIterator<Item = u32> + Clone + use<'a> {
        self.lanes.iter().map(|lane| lane.capacity)
    }

    /// How much of a resource an activity uses: nothing if it takes no time or an id is unknown.
    pub fn demand(&self, activity: ActivityId, resource: ResourceId) -> u32 {
        match self.lanes.get(resource.index()) {
            Some(lane) if activity.index() < self.activities.len() => {
                self.units(activity.index(), lane)
            }
            _ => 0,
        }
    }

    /// The weight of each project, indexed by [`ProjectId::index`]. There is at least one.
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

    /// The makespan if resources were unlimited.
    pub const fn critical_path(&self) -> Time {
        self.facts.critical_path
    }

    /// How many 32-bit words the resources pack into; compare [`Limits::words`](crate::Limits).
    pub const fn words(&self) -> usize {
        self.words.len()
    }

    /// Whether a chain of one or more links leads from one activity to the other.
    pub fn reaches(&self, from: ActivityId, to: ActivityId) -> bool {
        from.index().max(to.index()) < self.activities.len()
            && self.matrix().reaches(from.into(), to.into())
    }

    /// Every activity once, each one after all of its predecessors.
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
        i64::from(self.activities[link.from().index()].duration) + self.gap(link)
    }

    pub(crate) fn matrix(&self) -> Reachability<'a> {
        Reachability::new(self.reachability, self.activities.len())
    }

    #[inline(always)]
    pub(crate) fn demand_row(&self, activity: usize) -> &'a [u32] {
        &self.demands[activity * self.words.len()..][..self.words.len()]
    }

    pub(crate) fn units(&self, activity: usize, lane: &Lane) -> u32 {
        lane.units(self.demands[activity * self.words.len() + lane.word()])
    }

    /// The resources that have any capacity, and so may have work.
    pub(crate) fn usable_lanes(&self) -> impl Iterator<Item = &'a Lane> + use<'a> {
        self.lanes.iter().filter(|lane| lane.capacity > 0)
    }

    /// Demand times duration, summed over some activities.
    pub(crate) fn work(&self, lane: &Lane, activities: impl Iterator<Item = usize>) -> u64 {
        let work =
            |index| u64::from(self.units(index, lane)) * u64::from(self.activities[index].duration);
        activities.map(work).sum()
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

    /// See [`Link::gap`].
    pub(crate) fn gap(&self, link: &Link) -> i64 {
        let duration = |id: ActivityId| self.activities[id.index()].duration;
        link.gap(duration(link.from()), duration(link.to()))
    }

    /// Whether outages or fixed starts tie work to particular times.
    pub(crate) fn has_reservations(&self) -> bool {
        self.facts.has_fixed_starts || !self.outages.is_empty()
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

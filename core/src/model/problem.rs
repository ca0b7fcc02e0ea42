//! A checked problem, and the tables behind it.

use heapless::VecView;

use super::reachability::Reachability;
use super::{ActivityId, Lane, Link, ProjectId, ResourceId, Time, Word};
use crate::decode::Direction;

/// What a search minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u32)] // The tag of `Makespan` is zero, so an empty solver needs no image in flash.
#[non_exhaustive]
pub enum Objective {
    /// The finish of the last activity.
    #[default]
    Makespan,
    /// `makespan_weight × makespan + Σ weight × project finish`.
    Weighted {
        /// The weight of the makespan, beside those of the projects.
        makespan_weight: u32,
    },
}

/// So many units of a resource are away for a while.
///
/// Outages that overlap add up, until nothing of the resource is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Outage {
    /// The resource that is short.
    pub resource: ResourceId,
    /// How much of it is away.
    pub units: u32,
    /// The first tick without these units.
    pub from: Time,
    /// The tick at which they are back.
    pub until: Time,
}

/// What [`Activity::pinned`] means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Pin {
    Free,
    Previous,
    Fixed,
}

/// One activity of a [`Problem`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Activity {
    pub(crate) duration: Time,
    /// The first word of its demands again, where the decoder has it at hand.
    pub(crate) first_word: u32,
    /// The outgoing links are `first_link..end_link` of the problem's links.
    pub(crate) first_link: u32,
    pub(crate) end_link: u32,
    /// The earliest start that links, releases and fixed starts allow.
    pub(crate) head: Time,
    /// The least time from its finish to the end of any schedule.
    pub(crate) tail: Time,
    pub(crate) release: Time,
    pub(crate) pinned: Time,
    pub(crate) project: ProjectId,
    pub(crate) pin: Pin,
}

impl Activity {
    pub(crate) const fn new(duration: Time) -> Self {
        Self {
            duration,
            first_word: 0,
            first_link: 0,
            end_link: 0,
            head: 0,
            tail: 0,
            release: 0,
            pinned: 0,
            project: ProjectId::new(0),
            pin: Pin::Free,
        }
    }

    /// How long it runs.
    pub const fn duration(&self) -> Time {
        self.duration
    }

    /// The time before which it may not start.
    pub const fn release(&self) -> Time {
        self.release
    }

    /// The project that it belongs to.
    pub const fn project(&self) -> ProjectId {
        self.project
    }

    /// The start that it must have, if any. This includes work begun before [`Problem::now`].
    pub fn fixed_start(&self) -> Option<Time> {
        (self.pin == Pin::Fixed).then_some(self.pinned)
    }

    /// Its start in the schedule that is being re-planned, unless its start is fixed.
    pub fn previous_start(&self) -> Option<Time> {
        (self.pin == Pin::Previous).then_some(self.pinned)
    }

    /// The least time from its finish to the end of the schedule, as a pass sees them.
    #[inline(always)]
    pub(crate) fn rest(&self, direction: Direction) -> Time {
        match direction {
            Direction::Forward => self.tail,
            Direction::Backward => self.head,
        }
    }

    #[inline(always)]
    pub(crate) fn links<'a>(&self, all: &'a [Link]) -> &'a [Link] {
        &all[self.first_link as usize..self.end_link as usize]
    }
}

/// What holds for a problem as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub objective: Objective,
    pub now: Time,
    /// No forward pass of the decoder ends later.
    pub horizon: Time,
    pub critical_path: Time,
    pub longest_duration: Time,
    /// Some link is not finish-to-start without lag.
    pub has_lags: bool,
    pub has_fixed_starts: bool,
    pub has_previous_starts: bool,
}

impl Facts {
    pub const EMPTY: Self = Self {
        objective: Objective::Makespan,
        now: 0,
        horizon: 0,
        critical_path: 0,
        longest_duration: 0,
        has_lags: false,
        has_fixed_starts: false,
        has_previous_starts: false,
    };
}

/// The tables of a size class, with their capacities out of the type.
#[derive(Debug)]
pub(crate) struct Tables<'a> {
    pub facts: &'a mut Facts,
    pub activities: &'a mut VecView<Activity>,
    pub links: &'a mut VecView<Link>,
    pub lanes: &'a mut VecView<Lane>,
    pub words: &'a mut VecView<Word>,
    pub weights: &'a mut VecView<u32>,
    pub outages: &'a mut VecView<Outage>,
    pub demands: &'a mut [u32],
    pub order: &'a mut [u16],
    pub reachability: &'a mut [u32],
}

impl Tables<'_> {
    pub fn problem(&self) -> Problem<'_> {
        Problem {
            facts: self.facts,
            activities: self.activities,
            links: self.links,
            lanes: self.lanes,
            words: self.words,
            weights: self.weights,
            outages: self.outages,
            demands: self.demands,
            order: &self.order[..self.activities.len()],
            reachability: self.reachability,
        }
    }
}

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

//! Facts about a schedule: resource loads, slack, the bottleneck and project delays.
//!
//! Their cost follows the number of activities, never the length of the horizon.

mod bottleneck;
#[cfg(test)]
pub(crate) mod fixture;
mod load;
mod network;
mod projects;
#[cfg(test)]
mod properties;
mod slack;
#[cfg(test)]
mod tests;

use picoplan_core::Time;

pub use self::load::{Load, Period};
use self::network::Network;
pub use self::projects::ProjectFinish;
use crate::engine::Precedences;
use crate::plan::Plan;

/// A verified schedule, and what a planner wants to know about it.
#[derive(Debug)]
pub struct Analysis<'a> {
    pub plan: &'a Plan,
    pub starts: &'a [Time],
    pub makespan: Time,
    /// One entry for each project.
    pub projects: Vec<ProjectFinish>,
    /// One entry for each resource.
    pub loads: Vec<Load>,
    /// For each activity, how far it can slip without delaying any project or fixed start,
    /// if the work in its way slips too and every link and capacity is kept.
    /// `None` if its own start is fixed.
    pub slack: Vec<Option<Time>>,
    /// The busiest resource that holds back a critical activity. If no resource does, it is the
    /// busiest that holds back any activity. It is `None` if nothing ever waits for a resource.
    pub bottleneck: Option<usize>,
}

impl<'a> Analysis<'a> {
    /// Analyses `starts`, which must be a feasible schedule of `plan`.
    pub fn new(plan: &'a Plan, starts: &'a [Time], precedences: &Precedences) -> Self {
        let network = Network::new(precedences);
        let projects = projects::finishes(plan, starts, &network, &precedences.topological_order);
        let makespan = projects.iter().map(|p| p.finish).max().unwrap_or(0);
        let loads: Vec<_> = (0..plan.resources.len())
            .map(|resource| Load::new(plan, starts, resource, makespan))
            .collect();
        let slack = slack::measure(plan, starts, &network, &projects, &loads);
        let bottleneck = bottleneck::find(plan, starts, &network, &loads, &slack);
        Self {
            plan,
            starts,
            makespan,
            projects,
            loads,
            slack,
            bottleneck,
        }
    }

    pub fn finish(&self, activity: usize) -> Time {
        self.starts[activity] + self.plan.activities[activity].duration
    }

    /// Whether the activity has no slack.
    pub fn is_critical(&self, activity: usize) -> bool {
        self.slack[activity] == Some(0)
    }

    /// The activities as reports list them: by project, then by start.
    pub fn reading_order(&self) -> Vec<usize> {
        let activities = &self.plan.activities;
        let mut order: Vec<_> = (0..activities.len()).collect();
        order.sort_by_key(|&a| (activities[a].project, self.starts[a], self.finish(a)));
        order
    }
}

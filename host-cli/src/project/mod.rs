//! A plan as people write it: the core's model, with names.
//!
//! Activities, resources and projects refer to each other by position, and keep
//! those positions in the core. All times are ticks; see [`Plan::ticks_per_unit`].

use picoplan_core::{LinkKind, Time};

/// One or more projects on a shared pool of resources.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// A title for reports: the file's own, or else its name.
    pub title: String,
    /// Ticks in one of the user's time units, a power of ten: 10 if there are half days.
    pub ticks_per_unit: u32,
    /// The plural name of the time unit, such as `days`, if the file gives one.
    pub time_unit: Option<String>,
    pub resources: Vec<Resource>,
    /// Never empty.
    pub projects: Vec<Project>,
    pub activities: Vec<Activity>,
    pub links: Vec<Link>,
    pub outages: Vec<Outage>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resource {
    pub name: String,
    pub capacity: u32,
    /// Whole steps in one of the user's units, a power of ten: 100 if demands are percentages.
    pub steps_per_unit: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    pub name: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Activity {
    /// Unique, and spelled as in the file.
    pub id: String,
    pub name: Option<String>,
    pub duration: Time,
    pub project: usize,
    pub release: Time,
    pub fixed_start: Option<Time>,
    /// One entry for each resource.
    pub demands: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub kind: LinkKind,
    pub lag: i32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outage {
    pub resource: usize,
    pub units: u32,
    pub from: Time,
    pub until: Time,
}

//! The types that make up a plan.

use picoplan_core::{LinkKind, Time};

use super::{Calendar, Decimal, Edge, Span};
use crate::diagnostic::{Place, quoted};

/// One or more projects on a shared pool of resources.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// A title for reports: the file's own, or else its name.
    pub title: String,
    /// How many ticks make one of the user's time units. It is a power of ten, such as 10 if the
    /// plan has half days.
    pub ticks_per_unit: u32,
    /// The plural name of the time unit, such as `days`, if the file gives one.
    pub time_unit: Option<String>,
    pub calendar: Option<Calendar>,
    pub resources: Vec<Resource>,
    /// The nonrenewable resources. The capacity of each is for the whole plan.
    pub budgets: Vec<Resource>,
    /// There is always at least one project.
    pub projects: Vec<Project>,
    pub activities: Vec<Activity>,
    pub links: Vec<Link>,
    /// The lag of each of these is the most that its distance may be.
    pub max_lags: Vec<Link>,
    pub summaries: Vec<Summary>,
    /// The links that have a summary row at one end or at both. `links` holds what they stand for.
    pub summary_links: Vec<Link<i32, Node>>,
    /// What `links` was before that was added, if anything was.
    pub stated_links: Option<Vec<Link>>,
    /// How many of the last activities are milestones that only carry the links of summary rows.
    pub junctions: usize,
    pub outages: Vec<Outage>,
    pub objective: Objective,
    /// The weight of the makespan in the weighted objective. See [`Plan::weight`].
    pub makespan_weight: u32,
    /// How many whole steps make a weight of 1. It is a power of ten.
    pub weight_steps_per_unit: u32,
    /// Only work with a fixed start may start before this time.
    pub now: Time,
    pub if_interrupted: IfInterrupted,
    /// How the plan differs from the schedule of `--from`, if there is one.
    pub changes: Option<Changes>,
}

impl Plan {
    /// A time or a lag in the user's unit.
    pub fn time(&self, ticks: impl Into<i128>) -> Decimal {
        Decimal::from_steps(ticks, self.ticks_per_unit)
    }

    /// Spans in the user's unit.
    pub fn spans(&self, spans: &[Span]) -> Vec<Span<Decimal>> {
        let convert = |span: &Span| Span {
            from: self.time(span.from),
            until: self.time(span.until),
        };
        spans.iter().map(convert).collect()
    }

    /// A weight as the user gave it.
    pub fn weight(&self, steps: impl Into<i128>) -> Decimal {
        Decimal::from_steps(steps, self.weight_steps_per_unit)
    }

    /// Whether any weight differs from its default.
    pub fn has_weights(&self) -> bool {
        let is_one = |project: &Project| project.weight == self.weight_steps_per_unit;
        self.makespan_weight > 0 || !self.projects.iter().all(is_one)
    }

    /// Whether the projects need to be written out, which they do unless there is only the default
    /// one.
    pub fn names_projects(&self) -> bool {
        !matches!(&self.projects[..], [only] if only.name == Project::default().name)
    }

    /// Groups the links by the activity at one of their ends, with a group for each activity.
    pub fn links_by(&self, end: impl Fn(&Link) -> usize) -> Vec<Vec<Link>> {
        let mut groups = vec![Vec::new(); self.activities.len()];
        for link in &self.links {
            groups[end(link)].push(*link);
        }
        groups
    }

    /// The number by which the core's objective, or a bound on it, is divided to give the user's
    /// units.
    fn objective_steps_per_unit(&self) -> u64 {
        let weight_steps = match self.objective {
            Objective::Makespan => 1,
            Objective::Weighted => self.weight_steps_per_unit,
        };
        u64::from(self.ticks_per_unit) * u64::from(weight_steps)
    }

    /// The core's objective, or a bound on it, in the user's units.
    pub fn objective_value(&self, value: impl Into<i128>) -> Decimal {
        Decimal::from_steps(value, self.objective_steps_per_unit())
    }
}

impl Default for Plan {
    /// One project with nothing to do.
    fn default() -> Self {
        Self {
            title: String::new(),
            ticks_per_unit: 1,
            time_unit: None,
            calendar: None,
            summaries: Vec::new(),
            summary_links: Vec::new(),
            stated_links: None,
            junctions: 0,
            resources: Vec::new(),
            budgets: Vec::new(),
            projects: vec![Project::default()],
            activities: Vec::new(),
            links: Vec::new(),
            max_lags: Vec::new(),
            outages: Vec::new(),
            objective: Objective::Makespan,
            makespan_weight: 0,
            weight_steps_per_unit: 1,
            now: 0,
            if_interrupted: IfInterrupted::default(),
            changes: None,
        }
    }
}

/// How a plan differs from its earlier schedule. Starts are in [`Activity::previous_start`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// Activities that the earlier schedule lacks.
    pub added: Vec<usize>,
    /// Ids that the plan no longer has.
    pub removed: Vec<String>,
}

/// What running work does when it loses a resource.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    clap::ValueEnum,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum IfInterrupted {
    /// It pauses, and does the rest of its work later
    #[default]
    Resume,
    /// It is given up, and does all of its work again
    Restart,
}

/// What a search makes small.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Objective {
    /// The time at which everything is done
    Makespan,
    /// The weighted sum of the projects' finishes and the makespan
    Weighted,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resource {
    pub name: String,
    pub capacity: u32,
    /// How many whole steps make one of the user's units. It is a power of ten, such as 10 if some
    /// demand is 50%.
    pub steps_per_unit: u32,
    pub place: Place,
}

impl Resource {
    /// A capacity, demand or load in the user's unit.
    pub fn amount(&self, steps: impl Into<i128>) -> Decimal {
        Decimal::from_steps(steps, self.steps_per_unit)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    pub name: String,
    /// The weight of the project's finish in the weighted objective. See [`Plan::weight`].
    pub weight: u32,
}

impl Default for Project {
    fn default() -> Self {
        Self {
            name: "1".to_owned(),
            weight: 1,
        }
    }
}

/// One activity. Its number type `N` is a count of ticks or steps in a [`Plan`], and a [`Decimal`]
/// in a [`Draft`](super::Draft). The same holds for [`Link`] and [`Outage`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Activity<N = u32> {
    /// The id is unique in the plan, and is spelled as in the file.
    pub id: String,
    pub name: Option<String>,
    pub duration: N,
    pub project: usize,
    /// The summary row that it lies directly under.
    pub parent: Option<usize>,
    /// Whether a milestone has the date of the work after it or before it, if its file says so.
    pub dated_as: Option<Edge>,
    pub release: N,
    /// The start that it must have, because the file says so or because the earlier schedule
    /// started it before [`Plan::now`].
    pub fixed_start: Option<N>,
    /// Its start in the earlier schedule.
    pub previous_start: Option<N>,
    /// Its finish in the earlier schedule. It is only ever compared, so it stays in the user's unit
    /// and has no say in the choice of the tick.
    pub previous_finish: Option<Decimal>,
    /// Its pauses in the earlier schedule, in order.
    pub previous_pauses: Vec<Span<N>>,
    /// The work on it that was given up before the earlier schedule was made.
    pub abandoned: Vec<Span<N>>,
    /// The latest finish.
    pub deadline: Option<N>,
    pub actuals: Actuals<N>,
    /// One entry for each resource, and then one for each budget.
    pub demands: Vec<N>,
    /// The ways in which it can be done. There are none if there is only one way.
    pub modes: Vec<Mode<N>>,
    /// The mode that `duration` and `demands` describe. It is the [earlier](Self::earlier_mode) one,
    /// or else the first, until [`Plan::in_modes`] chooses another.
    pub mode: usize,
    /// Its mode in the earlier schedule.
    pub previous_mode: Option<usize>,
    pub place: Place,
}

/// One way to do an activity. Modes count from 0 here, and from 1 in files and messages.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mode<N = u32> {
    pub name: Option<String>,
    pub duration: N,
    /// As in [`Activity::demands`].
    pub demands: Vec<N>,
}

/// What the user says has really happened to an activity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Actuals<N = u32> {
    pub start: Option<N>,
    /// In a [`Plan`], an actual finish always comes with an actual start.
    pub finish: Option<N>,
    /// The work that is left at [`Plan::now`].
    pub remaining: Option<N>,
    /// The mode in which it has begun.
    pub mode: Option<usize>,
}

impl<N> Activity<N> {
    /// The id and the name, as a message shows them.
    pub fn mention(&self) -> String {
        match &self.name {
            Some(name) if *name != self.id => format!("{} ({})", quoted(&self.id), quoted(name)),
            _ => quoted(&self.id),
        }
    }
}

/// A row that groups activities and other summary rows. It has no work of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub id: String,
    pub name: Option<String>,
    pub parent: Option<usize>,
    pub place: Place,
}

/// An activity or a summary row, by its position among its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Activity(usize),
    Summary(usize),
}

/// A link between two activities, or with [`Node`] as `E`, between any two rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link<N = i32, E = usize> {
    pub from: E,
    pub to: E,
    pub kind: LinkKind,
    pub lag: N,
}

impl<N, E> Link<N, E> {
    /// The same link between other ends.
    pub fn with_ends<F>(self, end: impl Fn(E) -> F) -> Link<N, F> {
        Link {
            from: end(self.from),
            to: end(self.to),
            kind: self.kind,
            lag: self.lag,
        }
    }
}

impl<E> Link<i32, E> {
    /// Whether the link is finish-to-start with no lag.
    pub fn is_plain(&self) -> bool {
        self.kind == LinkKind::FinishToStart && self.lag == 0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outage<N = u32> {
    pub resource: usize,
    pub units: N,
    pub from: N,
    pub until: N,
    pub place: Place,
}

/// Each kind of link with the letters that planners write for it.
pub const LINK_KINDS: [(LinkKind, &str); 4] = [
    (LinkKind::FinishToStart, "FS"),
    (LinkKind::StartToStart, "SS"),
    (LinkKind::FinishToFinish, "FF"),
    (LinkKind::StartToFinish, "SF"),
];

/// Returns the letters for a kind of link: `FS`, `SS`, `FF` or `SF`.
pub fn letters(kind: LinkKind) -> &'static str {
    let known = LINK_KINDS.iter().find(|(known, _)| *known == kind);
    known.map_or("", |(_, letters)| letters)
}

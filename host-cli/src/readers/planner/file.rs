//! What a planner's file says, whichever planner wrote it. Lengths are in seconds.

use picoplan_core::LinkKind;

use crate::diagnostic::{Diagnostic, Place};
use crate::plan::{Date, Moment, WorkingTime};

#[derive(Default)]
pub struct PlannerFile {
    pub title: String,
    pub start: Option<Date>,
    pub status_date: Option<Moment>,
    pub working_time: WorkingTime,
    pub tasks: Vec<Task>,
    pub links: Vec<Dependency>,
    pub resources: Vec<Resource>,
    pub assignments: Vec<Assignment>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub enum Length {
    Working(i64),
    /// Working days, however long the calendar makes them.
    Days(i64),
    /// Time on the clock, which runs through nights and days off.
    Elapsed(i64),
    /// A share of the predecessor's duration.
    Percent(i64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constraint {
    StartOn,
    FinishOn,
    StartNoEarlier,
    StartNoLater,
    FinishNoEarlier,
    FinishNoLater,
}

/// How the planner came by a task's start.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Placement {
    #[default]
    AsSoonAsPossible,
    AsLateAsPossible,
    /// Its links set only the earliest start, and it stays where it was put.
    Loose,
    Manual,
    /// The planner's own levelling delayed it.
    Levelled,
}

/// Whether a task is worked in other hours than the plan.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum OwnCalendar {
    #[default]
    None,
    OtherExceptions,
    OtherWeek,
}

#[derive(Default)]
pub struct Task {
    pub id: String,
    pub name: Option<String>,
    pub level: i64,
    pub duration: Option<Length>,
    pub start: Option<Moment>,
    pub finish: Option<Moment>,
    pub placement: Placement,
    pub constraint: Option<(Constraint, Moment)>,
    pub deadline: Option<Moment>,
    pub has_begun: bool,
    pub percent_complete: i64,
    pub remaining: Option<i64>,
    pub own_calendar: OwnCalendar,
    pub place: Place,
}

pub struct Dependency {
    pub from: String,
    pub to: String,
    pub kind: LinkKind,
    pub lag: Length,
    pub place: Place,
}

#[derive(Default)]
pub struct Resource {
    pub id: String,
    pub name: String,
    /// In hundredths of a unit.
    pub capacity: i64,
    /// Whether it is a material or a cost, which is used up and never busy.
    pub is_consumed: bool,
    pub has_other_week: bool,
    /// The first and last day of each stretch in which it has less, with the hundredths that it has.
    pub absences: Vec<(Date, Date, i64)>,
    pub place: Place,
}

pub struct Assignment {
    pub task: String,
    pub resource: String,
    /// In hundredths of a unit.
    pub load: i64,
    pub place: Place,
}

impl Task {
    /// What a list of tasks in a message calls it.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or(self.id.clone())
    }
}

//! A plan as the readers give it, before flags are applied and a tick is chosen.

use std::collections::HashMap;

use super::{
    Activity, Calendar, Changes, Decimal, IfInterrupted, Link, Node, Objective, Outage, Project,
    Summary, limits,
};
use crate::diagnostic::{Diagnostic, Place, listed, quoted};

/// A [`Plan`](super::Plan) whose numbers are still in the user's units.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub title: String,
    pub time_unit: Option<String>,
    pub calendar: Option<Calendar>,
    /// The resources and the budgets, in any order. Demands follow this order.
    pub resources: Vec<DraftResource>,
    /// Empty if the file names no project.
    pub projects: Vec<DraftProject>,
    /// Demands that are left off the end are zero.
    pub activities: Vec<Activity<Decimal>>,
    /// The modes that [`Draft::add_activity`] has counted.
    pub mode_count: usize,
    pub links: Vec<Link<Decimal>>,
    pub max_lags: Vec<Link<Decimal>>,
    pub summaries: Vec<Summary>,
    pub summary_links: Vec<Link<Decimal, Node>>,
    pub outages: Vec<Outage<Decimal>>,
    pub objective: Option<Objective>,
    pub makespan_weight: Option<Decimal>,
    /// It is zero if it is not stated.
    pub now: Decimal,
    pub if_interrupted: Option<IfInterrupted>,
    pub changes: Option<Changes>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct DraftResource {
    pub name: String,
    pub capacity: Decimal,
    /// Whether the capacity is for the whole plan, and not for each moment.
    pub is_budget: bool,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct DraftProject {
    pub name: String,
    pub weight: Option<Decimal>,
}

impl Draft {
    pub fn add_activity(&mut self, activity: Activity<Decimal>) -> Result<(), Diagnostic> {
        let room = limits::ACTIVITIES.check(self.activities.len() + 1);
        room.map_err(|error| error.at(&activity.place))?;
        let room = limits::MODES_OF_ACTIVITY.check(activity.modes.len());
        self.mode_count += activity.modes.len();
        (room.and(limits::MODES.check(self.mode_count)))
            .map_err(|error| error.at(&activity.place))?;
        self.activities.push(activity);
        Ok(())
    }

    pub fn add_link(&mut self, link: Link<Decimal>, place: &Place) -> Result<(), Diagnostic> {
        self.links.push(link);
        self.check_link_count().map_err(|error| error.at(place))
    }

    pub fn add_max_lag(&mut self, max_lag: Link<Decimal>, place: &Place) -> Result<(), Diagnostic> {
        self.max_lags.push(max_lag);
        self.check_link_count().map_err(|error| error.at(place))
    }

    pub(super) fn check_link_count(&self) -> Result<(), Diagnostic> {
        limits::LINKS.check(self.links.len() + self.max_lags.len() + self.summary_links.len())
    }

    /// Returns the new resource's position.
    pub fn add_resource(&mut self, resource: DraftResource) -> Result<usize, Diagnostic> {
        let limit = if resource.is_budget {
            limits::BUDGETS
        } else {
            limits::RESOURCES
        };
        let alike = (self.resources.iter()).filter(|known| known.is_budget == resource.is_budget);
        let room = limit.check(alike.count() + 1);
        room.map_err(|error| error.at(&resource.place))?;
        if let Some(first) = self.resources.iter().find(|r| r.name == resource.name) {
            let message = format!("there are two resources named {}", quoted(&resource.name));
            return Err(Diagnostic::error(message).twice(&first.place, &resource.place));
        }
        self.resources.push(resource);
        Ok(self.resources.len() - 1)
    }

    /// Moves each demand to the position that `positions` has for its resource, among `count`.
    pub(super) fn move_demands(&mut self, positions: &[usize], count: usize) {
        for activity in &mut self.activities {
            let of_modes = activity.modes.iter_mut().map(|mode| &mut mode.demands);
            for demands in of_modes.chain([&mut activity.demands]) {
                let stated = std::mem::replace(demands, vec![Decimal::ZERO; count]);
                for (&position, demand) in positions.iter().zip(stated) {
                    demands[position] = demand;
                }
            }
        }
    }

    /// Puts the budgets after the resources, as a plan has them.
    pub(super) fn put_budgets_last(&mut self) {
        if self
            .resources
            .is_sorted_by_key(|resource| resource.is_budget)
        {
            return;
        }
        let mut next = [0, self.resources.iter().filter(|r| !r.is_budget).count()];
        let mut positions = Vec::new();
        for resource in &self.resources {
            let next = &mut next[usize::from(resource.is_budget)];
            positions.push(*next);
            *next += 1;
        }
        self.move_demands(&positions, positions.len());
        for outage in &mut self.outages {
            outage.resource = positions[outage.resource];
        }
        self.resources.sort_by_key(|resource| resource.is_budget);
    }

    pub fn add_outage(&mut self, outage: Outage<Decimal>) -> Result<(), Diagnostic> {
        let resource = &self.resources[outage.resource];
        if resource.is_budget {
            let message = format!(
                "{} is a budget, and cannot have an outage",
                quoted(&resource.name)
            );
            return Err(Diagnostic::error(message).help("lower its amount instead"));
        }
        // One that is given in dates may lie wholly on days off.
        self.outages
            .extend((outage.from < outage.until).then_some(outage));
        limits::OUTAGES.check(self.outages.len())
    }

    /// The position of the project with this name, which is added if it is new.
    pub fn project_named(&mut self, name: &str, place: &Place) -> Result<usize, Diagnostic> {
        if let Some(known) = self.projects.iter().position(|p| p.name == name) {
            return Ok(known);
        }
        let room = limits::PROJECTS.check(self.projects.len() + 1);
        room.map_err(|error| error.at(place))?;
        self.projects.push(DraftProject {
            name: name.to_owned(),
            weight: None,
        });
        Ok(self.projects.len() - 1)
    }

    /// Gives a file that names no project its one project, `1`.
    pub(super) fn ensure_project(&mut self) {
        if self.projects.is_empty() {
            self.projects.push(DraftProject {
                name: Project::default().name,
                weight: None,
            });
        }
    }

    /// Counts what the draft holds, for the note that says what was understood.
    pub fn census(&self) -> String {
        let count = |count: usize, one: &str, many: &str| {
            format!("{count} {}", if count == 1 { one } else { many })
        };
        let named = |is_budget: bool, one: &str, many: &str| {
            let alike = self.resources.iter().filter(|r| r.is_budget == is_budget);
            match alike.clone().count() {
                0 => count(0, one, many),
                number => format!(
                    "{} ({})",
                    count(number, one, many),
                    listed(alike.map(|r| &*r.name))
                ),
            }
        };
        let mut text = count(self.activities.len(), "activity", "activities");
        if !self.summaries.is_empty() {
            text += &format!(
                ", {}",
                count(self.summaries.len(), "summary row", "summary rows")
            );
        }
        let links = count(self.links.len() + self.summary_links.len(), "link", "links");
        text += &format!(", {links} and {}", named(false, "resource", "resources"));
        if self.resources.iter().any(|resource| resource.is_budget) {
            text += &format!(", with {}", named(true, "budget", "budgets"));
        }
        if let Some(calendar) = &self.calendar {
            text += &format!("; it works {} from {}", calendar.week(), calendar.start());
        }
        text
    }

    /// The position of each id. Two activities with one id are an error.
    pub fn positions(&self) -> Result<HashMap<String, usize>, Diagnostic> {
        let mut positions = HashMap::with_capacity(self.activities.len());
        for (position, activity) in self.activities.iter().enumerate() {
            if let Some(first) = positions.insert(activity.id.clone(), position) {
                let (first, again) = (&self.activities[first].place, &activity.place);
                let mut message = format!("duplicate id {}", quoted(&activity.id));
                if let [Some((first, _)), Some((again, _))] =
                    [first, again].map(Place::line_and_column)
                {
                    message += &format!(", on line {first} and on line {again}");
                }
                return Err(Diagnostic::error(message).twice(first, again));
            }
        }
        Ok(positions)
    }

    /// Returns the stated objective. If none is stated, it is the weighted one when there are
    /// weights, and otherwise the makespan.
    pub(super) fn effective_objective(&self) -> Objective {
        let has_weights =
            self.makespan_weight.is_some() || self.projects.iter().any(|p| p.weight.is_some());
        self.objective.unwrap_or(match has_weights {
            true => Objective::Weighted,
            false => Objective::Makespan,
        })
    }
}

//! Small scheduled plans for the tests of analyses, tables and charts.

use picoplan_core::{LinkKind, Time};

use super::Analysis;
use crate::engine::{Engine, Precedences};
use crate::plan::{Activity, Link, Outage, Plan, Project, Resource, Standing};

#[derive(Clone, Debug)]
pub(crate) struct ScheduledPlan {
    pub plan: Plan,
    pub starts: Vec<Time>,
}

impl ScheduledPlan {
    /// Starts a plan that has these resources and capacities, and no activities yet.
    pub fn new(resources: &[(&str, u32)]) -> Self {
        let resource = |&(name, capacity): &(&str, u32)| Resource {
            name: name.into(),
            capacity,
            steps_per_unit: 1,
            place: Default::default(),
        };
        let plan = Plan {
            title: "Example".into(),
            resources: resources.iter().map(resource).collect(),
            projects: Vec::new(),
            ..Plan::default()
        };
        Self {
            plan,
            starts: Vec::new(),
        }
        .project("A")
    }

    /// A small building site, with names of every width.
    pub fn site() -> Self {
        let rows: [(_, _, _, _, &[usize]); 9] = [
            ("Survey", 0, 2, [1, 0], &[]),
            ("Excavate", 2, 4, [2, 1], &[0]),
            (
                "Drains, and the connection to the main sewer",
                17,
                3,
                [2, 0],
                &[0],
            ),
            ("浇筑基础", 6, 3, [2, 0], &[1]),
            ("钢结构框架吊装与校正", 9, 5, [2, 1], &[3]),
            ("Café roof", 14, 4, [1, 1], &[4]),
            ("Wiring", 14, 3, [2, 0], &[4]),
            ("Façade", 18, 4, [1, 1], &[4]),
            ("Handover", 22, 0, [0, 0], &[2, 5, 6, 7]),
        ];
        let mut scheduled = Self::new(&[("crew", 3), ("crane", 1)]);
        for (name, start, duration, demands, predecessors) in rows {
            scheduled = scheduled
                .work(start, duration, &demands)
                .with(|a| a.name = Some(name.into()));
            for &predecessor in predecessors {
                scheduled = scheduled.after(predecessor, LinkKind::FinishToStart, 0);
            }
        }
        scheduled
    }

    /// Adds an activity to the newest project.
    pub fn work(mut self, start: Time, duration: Time, demands: &[u32]) -> Self {
        self.starts.push(start);
        self.plan.activities.push(Activity {
            id: self.starts.len().to_string(),
            duration,
            project: self.plan.projects.len() - 1,
            demands: demands.to_vec(),
            ..Activity::default()
        });
        self
    }

    /// Changes the newest activity.
    pub fn with(mut self, change: impl FnOnce(&mut Activity)) -> Self {
        change(&mut self.plan.activities[self.starts.len() - 1]);
        self
    }

    /// Links the newest activity to a predecessor.
    pub fn after(mut self, from: usize, kind: LinkKind, lag: i32) -> Self {
        let to = self.starts.len() - 1;
        self.plan.links.push(Link {
            from,
            to,
            kind,
            lag,
        });
        self
    }

    pub fn project(mut self, name: &str) -> Self {
        self.plan.projects.push(Project {
            name: name.into(),
            weight: 1,
        });
        self
    }

    pub fn outage(mut self, resource: usize, units: u32, from: Time, until: Time) -> Self {
        self.plan.outages.push(Outage {
            resource,
            units,
            from,
            until,
            place: Default::default(),
        });
        self
    }

    pub fn analysis(&self) -> Analysis<'_> {
        let (standings, precedences) = self.settled();
        Analysis::new(&self.plan, &self.starts, &standings, &precedences)
    }

    /// The core gets only the durations, the deadlines and the links, so a test is free in its choice of the rest.
    fn settled(&self) -> (Vec<Standing>, Precedences) {
        let activities = self.plan.activities.iter().map(|activity| Activity {
            duration: activity.duration,
            deadline: activity.deadline,
            ..Activity::default()
        });
        let plan = Plan {
            activities: activities.collect(),
            links: self.plan.links.clone(),
            max_lags: self.plan.max_lags.clone(),
            ..Plan::default()
        };
        let mut engine = Engine::new(1);
        let problem = engine.problem(&plan).unwrap();
        let mut standings = plan.standings(&problem);
        for (standing, activity) in standings.iter_mut().zip(&self.plan.activities) {
            standing.release = activity.release.max(self.plan.now);
            standing.fixed_start = activity.fixed_start;
        }
        let precedences = Precedences::of(&problem, &standings);
        (standings, precedences)
    }
}

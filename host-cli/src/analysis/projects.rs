//! When each project ends, and when it could have ended.

use picoplan_core::Time;

use super::network::Network;
use crate::plan::Plan;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ProjectFinish {
    pub finish: Time,
    /// The finish with unlimited resources and no other project: its own links,
    /// release times, fixed starts and [`Plan::now`] alone decide it.
    pub critical_path: Time,
}

impl ProjectFinish {
    /// How much later the project ends because of resources and other projects.
    pub fn delay(&self) -> Time {
        self.finish.saturating_sub(self.critical_path)
    }
}

pub(super) fn finishes(
    plan: &Plan,
    starts: &[Time],
    network: &Network,
    topological_order: &[usize],
) -> Vec<ProjectFinish> {
    let mut projects = vec![ProjectFinish::default(); plan.projects.len()];
    let firsts = network.standings.iter().zip(&network.windows);
    let mut earliest: Vec<_> = firsts
        .map(|(standing, window)| standing.fixed_start.unwrap_or(window.0))
        .collect();
    // Links that close cycles take further passes. These end, because `starts` meets every link.
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for &index in topological_order {
            let project = plan.activities[index].project;
            let start = network.predecessors[index]
                .iter()
                .filter(|other| plan.activities[other.activity].project == project)
                .map(|predecessor| predecessor.earliest(&earliest))
                .fold(earliest[index], Time::max);
            is_settled &= start == std::mem::replace(&mut earliest[index], start);
        }
    }
    for (index, activity) in plan.activities.iter().enumerate() {
        let (project, duration) = (
            &mut projects[activity.project],
            network.standings[index].duration,
        );
        project.finish = project.finish.max(starts[index] + duration);
        project.critical_path = project.critical_path.max(earliest[index] + duration);
    }
    projects
}

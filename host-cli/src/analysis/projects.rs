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
    let mut earliest = vec![0; starts.len()];
    for &index in topological_order {
        let activity = &plan.activities[index];
        let release = activity.release.max(plan.now);
        earliest[index] = network.predecessors[index]
            .iter()
            .filter(|other| plan.activities[other.activity].project == activity.project)
            .map(|predecessor| predecessor.earliest(&earliest))
            .fold(activity.fixed_start.unwrap_or(release), Time::max);
        let project = &mut projects[activity.project];
        project.finish = project.finish.max(starts[index] + activity.duration);
        project.critical_path = project
            .critical_path
            .max(earliest[index] + activity.duration);
    }
    projects
}

//! The result JSON.

use serde::{Serialize, Serializer};

use super::{ActivityRow, ResultReport};
use crate::formats::REPORT_FORMAT;
use crate::plan::{Changes, Decimal, Objective};
use crate::writers::report::Value;

#[derive(Serialize)]
struct ResultDocument<'a> {
    format: u32,
    status: &'static str,
    makespan: Decimal,
    objective: Decimal,
    lower_bound: Decimal,
    algorithm: &'static str,
    seed: u64,
    schedules: u64,
    digest: String,
    algorithm_revision: u32,
    islands: usize,
    objective_kind: Objective,
    #[serde(skip_serializing_if = "Option::is_none")]
    makespan_weight: Option<Decimal>,
    critical_path: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    now: Option<Decimal>,
    bottleneck: Option<&'a str>,
    resources: Vec<ResourceRow<'a>>,
    projects: Vec<ProjectRow<'a>>,
    #[serde(flatten)]
    replanning: Option<Replanning<'a>>,
    activities: Vec<ActivityRow<'a>>,
}

#[derive(Serialize)]
struct ResourceRow<'a> {
    name: &'a str,
    capacity: Decimal,
    peak: Decimal,
    utilisation: Value,
}

#[derive(Serialize)]
struct ProjectRow<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<Decimal>,
    finish: Decimal,
    critical_path: Decimal,
    delay: Decimal,
}

#[derive(Serialize)]
struct Replanning<'a> {
    moved: Vec<Change<'a>>,
    resized: Vec<Change<'a>>,
    added: Vec<&'a str>,
    removed: &'a [String],
}

/// A change in an activity's start or duration.
#[derive(Serialize)]
struct Change<'a> {
    id: &'a str,
    from: Decimal,
    to: Decimal,
}

impl Serialize for ResultReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (plan, parameters) = (self.analysis.plan, self.request.parameters);
        let document = ResultDocument {
            format: REPORT_FORMAT,
            status: self.status(),
            makespan: plan.time(self.solution.makespan),
            objective: plan.objective_value(self.solution.objective),
            lower_bound: plan.objective_value(self.progress.lower_bound),
            algorithm: self.algorithm(),
            seed: parameters.seed,
            schedules: self.progress.schedules,
            digest: format!("{:08x}", self.progress.digest),
            algorithm_revision: parameters.algorithm.revision(),
            islands: self.request.islands,
            objective_kind: plan.objective,
            makespan_weight: self.weight(plan.makespan_weight),
            critical_path: plan.time(self.solution.critical_path),
            time_unit: plan.time_unit.as_deref(),
            now: (plan.now > 0).then(|| plan.time(plan.now)),
            bottleneck: (self.analysis.bottleneck).map(|index| &*plan.resources[index].name),
            resources: self.resources(),
            projects: self.projects(),
            replanning: (plan.changes.as_ref()).map(|changes| self.replanning(changes)),
            activities: self.rows(),
        };
        document.serialize(serializer)
    }
}

impl<'a> ResultReport<'a> {
    /// A weight, if the objective has any use for it.
    pub(super) fn weight(&self, steps: u32) -> Option<Decimal> {
        let plan = self.analysis.plan;
        (plan.objective == Objective::Weighted).then(|| plan.weight(steps))
    }

    fn resources(&self) -> Vec<ResourceRow<'a>> {
        let resources = self.analysis.plan.resources.iter();
        let resources = (resources.zip(&self.analysis.loads)).map(|(resource, load)| ResourceRow {
            name: &resource.name,
            capacity: resource.amount(resource.capacity),
            peak: resource.amount(load.peak()),
            utilisation: load.utilisation().into(),
        });
        resources.collect()
    }

    fn projects(&self) -> Vec<ProjectRow<'a>> {
        let plan = self.analysis.plan;
        let projects = plan.projects.iter().zip(&self.analysis.projects);
        let projects = projects.map(|(project, end)| ProjectRow {
            name: &project.name,
            weight: self.weight(project.weight),
            finish: plan.time(end.finish),
            critical_path: plan.time(end.critical_path),
            delay: plan.time(end.delay()),
        });
        projects.collect()
    }

    fn replanning(&self, changes: &'a Changes) -> Replanning<'a> {
        let plan = self.analysis.plan;
        let id = |index: usize| plan.activities[index].id.as_str();
        let moved = self.moved().map(|(index, from, to)| Change {
            id: id(index),
            from: plan.time(from),
            to: plan.time(to),
        });
        let resized = changes.resized.iter().map(|&(index, from)| Change {
            id: id(index),
            from,
            to: plan.time(plan.activities[index].duration),
        });
        Replanning {
            moved: moved.collect(),
            resized: resized.collect(),
            added: changes.added.iter().copied().map(id).collect(),
            removed: &changes.removed,
        }
    }
}

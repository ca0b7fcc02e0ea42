//! The result JSON.

use serde::{Serialize, Serializer};

use super::causes::CauseEntry;
use super::{ActivityRow, BudgetRow, ResultReport};
use crate::analysis::ChangeKind;
use crate::formats::REPORT_FORMAT;
use crate::plan::{Changes, Decimal, Edge, IfInterrupted, Moment, Node, Objective};
use crate::writers::report::Value;
use crate::writers::report::search::SearchFields;

#[derive(Serialize)]
struct ResultDocument<'a> {
    format: u32,
    status: &'static str,
    makespan: Decimal,
    objective: Decimal,
    lower_bound: Decimal,
    #[serde(flatten)]
    search: SearchFields,
    objective_kind: Objective,
    #[serde(skip_serializing_if = "Option::is_none")]
    makespan_weight: Option<Decimal>,
    critical_path: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    now: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    now_date: Option<Moment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_date: Option<Moment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    finish_date: Option<Moment>,
    bottleneck: Option<&'a str>,
    resources: Vec<ResourceRow<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    budgets: Vec<BudgetRow<'a>>,
    projects: Vec<ProjectRow<'a>>,
    #[serde(flatten)]
    replanning: Option<Replanning<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    interrupted: Vec<Interruption<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    summaries: Vec<SummaryRow<'a>>,
    activities: Vec<ActivityRow<'a>>,
}

#[derive(Serialize)]
struct SummaryRow<'a> {
    id: &'a str,
    start: Decimal,
    finish: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_date: Option<Moment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    finish_date: Option<Moment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<&'a str>,
}

/// Running work that stops `at` one time, and resumes or restarts at another.
#[derive(Serialize)]
struct Interruption<'a> {
    id: &'a str,
    at: Decimal,
    until: Decimal,
    then: IfInterrupted,
    cause: CauseEntry<'a>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    finish_date: Option<Moment>,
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

/// A change in an activity's start, mode or duration.
#[derive(Serialize)]
struct Change<'a> {
    id: &'a str,
    from: Decimal,
    to: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    from_mode: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_mode: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<CauseEntry<'a>>,
}

impl Serialize for ResultReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plan = self.analysis.plan;
        let [start_date, finish_date] = self.analysis.project_dates(None);
        let document = ResultDocument {
            start_date,
            finish_date,
            now_date: plan.date(plan.now, Edge::Start).filter(|_| plan.now > 0),
            summaries: self.summaries(),
            format: REPORT_FORMAT,
            status: self.status(),
            makespan: plan.time(self.solution.makespan),
            objective: plan.objective_value(self.solution.objective),
            lower_bound: plan.objective_value(self.progress.lower_bound),
            search: SearchFields::new(&self.request, &self.progress),
            objective_kind: plan.objective,
            makespan_weight: self.weight(plan.makespan_weight),
            critical_path: plan.time(self.solution.critical_path),
            time_unit: plan.time_unit.as_deref(),
            now: (plan.now > 0).then(|| plan.time(plan.now)),
            bottleneck: (self.analysis.bottleneck).map(|index| &*plan.resources[index].name),
            resources: self.resources(),
            budgets: self.budgets().collect(),
            projects: self.projects(),
            replanning: (plan.changes.as_ref()).map(|changes| self.replanning(changes)),
            interrupted: self.interruptions(),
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
        let projects = projects
            .enumerate()
            .map(|(index, (project, end))| ProjectRow {
                finish_date: self.analysis.project_dates(Some(index))[1],
                name: &project.name,
                weight: self.weight(project.weight),
                finish: plan.time(end.finish),
                critical_path: plan.time(end.critical_path),
                delay: plan.time(end.delay()),
            });
        projects.collect()
    }

    fn summaries(&self) -> Vec<SummaryRow<'a>> {
        let plan = self.analysis.plan;
        let rows = plan.summaries.iter().enumerate().map(|(at, row)| {
            let (extent, [start_date, finish_date]) = (
                self.analysis.extent(Node::Summary(at)),
                self.analysis.dates(Node::Summary(at)),
            );
            SummaryRow {
                id: &row.id,
                start: plan.time(extent.start),
                finish: plan.time(extent.finish),
                start_date,
                finish_date,
                name: row.name.as_deref(),
                parent: row.parent.map(|at| &*plan.summaries[at].id),
            }
        });
        rows.collect()
    }

    fn interruptions(&self) -> Vec<Interruption<'a>> {
        let plan = self.analysis.plan;
        let interruptions = self.analysis.changes.iter().filter_map(|change| {
            let (at, until, then, cause) = match change.kind {
                ChangeKind::Paused { pause, cause } => {
                    (pause.from, pause.until, IfInterrupted::Resume, cause)
                }
                ChangeKind::Abandoned { cause, .. } => (
                    plan.now,
                    self.analysis.starts[change.activity],
                    IfInterrupted::Restart,
                    cause,
                ),
                _ => return None,
            };
            let (id, cause) = (
                &*plan.activities[change.activity].id,
                CauseEntry::new(plan, cause),
            );
            Some(Interruption {
                id,
                at: plan.time(at),
                until: plan.time(until),
                then,
                cause,
            })
        });
        interruptions.collect()
    }

    fn replanning(&self, changes: &'a Changes) -> Replanning<'a> {
        let plan = self.analysis.plan;
        let id = |index: usize| plan.activities[index].id.as_str();
        let (mut moved, mut resized) = (Vec::new(), Vec::new());
        for change in &self.analysis.changes {
            let (id, course) = (id(change.activity), &self.analysis.courses[change.activity]);
            let activity = &plan.activities[change.activity];
            let from_mode = activity.replaced_mode().map(|mode| mode + 1);
            let to_mode = from_mode.and(activity.mode_number());
            match change.kind {
                ChangeKind::Moved { from, cause } => moved.push(Change {
                    id,
                    from: plan.time(from),
                    to: plan.time(course.start),
                    from_mode,
                    to_mode,
                    cause: Some(CauseEntry::new(plan, cause)),
                }),
                ChangeKind::Resized { from } => resized.push(Change {
                    id,
                    from,
                    to: plan.time(course.work()),
                    from_mode,
                    to_mode,
                    cause: None,
                }),
                _ => {}
            }
        }
        Replanning {
            moved,
            resized,
            added: changes.added.iter().copied().map(id).collect(),
            removed: &changes.removed,
        }
    }
}

//! The report of one schedule and of how it was found. It holds no wall-clock time in any format,
//! so the same search always gives the same bytes.

mod causes;
mod document;
mod table;

use picoplan_core::{History, Progress, Verdict};

use super::search::{describe_search, status_name};
use super::{Field, Listing, Value};
use crate::analysis::Analysis;
use crate::engine::{RunRequest, Solution};
use crate::plan::{Decimal, Edge, Moment, Node, Plan, Span};

/// A solution with its analysis and the search that found it. It serialises as the result JSON.
#[derive(Debug)]
pub struct ResultReport<'a> {
    pub analysis: Analysis<'a>,
    solution: &'a Solution,
    request: RunRequest,
    progress: Progress,
}

/// An activity as JSON and CSV list it.
#[derive(Debug, serde::Serialize)]
struct ActivityRow<'a> {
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
    project: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode_name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deadline: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deadline_date: Option<Moment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pauses: Vec<Span<Decimal>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    abandoned: Vec<Span<Decimal>>,
}

#[derive(Debug, serde::Serialize)]
struct BudgetRow<'a> {
    name: &'a str,
    capacity: Decimal,
    used: Decimal,
    left: Decimal,
}

impl<'a> ResultReport<'a> {
    /// Analyses a solution. From `progress`, the report takes the count of schedules, the bound and
    /// the digest.
    pub fn new(
        plan: &'a Plan,
        solution: &'a Solution,
        request: RunRequest,
        progress: Progress,
    ) -> Self {
        Self {
            analysis: Analysis::new(
                solution.in_its_modes(plan),
                &solution.starts,
                &solution.standings,
                &solution.precedences,
            ),
            solution,
            request,
            progress,
        }
    }

    pub fn csv(&self) -> String {
        let mut fields: Vec<Field<ActivityRow<'_>>> = vec![
            Field::new("id", |row| row.id.into()),
            Field::new("start", |row| row.start.into()),
            Field::new("finish", |row| row.finish.into()),
            Field::new("name", |row| row.name.into()),
            Field::new("project", |row| row.project.into()),
        ];
        let rows = &self.rows();
        if self.analysis.plan.calendar.is_some() {
            fields.push(Field::new("start_date", |row| row.start_date.into()));
            fields.push(Field::new("finish_date", |row| row.finish_date.into()));
        }
        if rows.iter().any(|row| row.parent.is_some()) {
            fields.push(Field::new("parent", |row| row.parent.into()));
        }
        if rows.iter().any(|row| row.mode.is_some()) {
            fields.push(Field::new("mode", |row| row.mode.into()));
        }
        if rows.iter().any(|row| row.mode_name.is_some()) {
            fields.push(Field::new("mode_name", |row| row.mode_name.into()));
        }
        if rows.iter().any(|row| !row.pauses.is_empty()) {
            fields.push(Field::new("pauses", |row| {
                Value::Text(Span::list(&row.pauses))
            }));
        }
        if rows.iter().any(|row| !row.abandoned.is_empty()) {
            fields.push(Field::new("abandoned", |row| {
                Value::Text(Span::list(&row.abandoned))
            }));
        }
        Listing { fields, rows }.csv()
    }

    /// The algorithm, its seed and its count of schedules, in a few words.
    pub fn search(&self) -> String {
        describe_search(&self.request, &self.progress)
    }

    fn budgets(&self) -> impl Iterator<Item = BudgetRow<'a>> {
        let plan = self.analysis.plan;
        plan.budgets.iter().enumerate().map(|(index, budget)| {
            let used = plan.consumed(index);
            BudgetRow {
                name: &budget.name,
                capacity: budget.amount(budget.capacity),
                used: budget.amount(used),
                left: budget.amount(u64::from(budget.capacity).saturating_sub(used)),
            }
        })
    }

    /// Says what is left of each budget.
    pub fn budget_lines(&self) -> impl Iterator<Item = String> {
        self.budgets()
            .map(|row| format!("{}: {} left of {}", row.name, row.left, row.capacity))
    }

    fn status(&self) -> &'static str {
        status_name(match self.solution.objective == self.progress.lower_bound {
            true => Verdict::Optimal,
            false => Verdict::Feasible,
        })
    }

    /// Lists the activities in the order of the input.
    fn rows(&self) -> Vec<ActivityRow<'a>> {
        let plan = self.analysis.plan;
        let rows = (plan.activities[..plan.shown()].iter().enumerate()).map(|(index, activity)| {
            ActivityRow {
                start_date: self.analysis.dates(Node::Activity(index))[0],
                finish_date: self.analysis.dates(Node::Activity(index))[1],
                parent: activity.parent.map(|at| &*plan.summaries[at].id),
                deadline_date: activity
                    .deadline
                    .and_then(|deadline| plan.date(deadline, Edge::Finish)),
                id: &activity.id,
                start: plan.time(self.analysis.starts[index]),
                finish: plan.time(self.analysis.finish(index)),
                name: activity.name.as_deref(),
                project: (plan.projects.len() > 1).then(|| &*plan.projects[activity.project].name),
                mode: activity.mode_number(),
                mode_name: activity.mode_name(),
                deadline: activity.deadline.map(|deadline| plan.time(deadline)),
                state: match self.analysis.standings[index].history {
                    History::Finished => Some("finished"),
                    History::Paused { since, .. } if since <= plan.now => Some("paused"),
                    History::Running | History::Paused { .. } => Some("running"),
                    _ => None,
                },
                pauses: plan.spans(&self.analysis.courses[index].pauses),
                abandoned: plan.spans(&self.analysis.standings[index].abandoned),
            }
        });
        rows.collect()
    }
}

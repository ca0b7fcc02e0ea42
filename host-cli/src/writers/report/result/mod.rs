//! The report of one schedule and of how it was found. It holds no wall-clock time in any format,
//! so the same search always gives the same bytes.

mod document;
mod table;

use picoplan_core::{Algorithm, Progress, Time};

use super::{Field, Listing, counted};
use crate::analysis::Analysis;
use crate::engine::{RunRequest, Solution};
use crate::plan::{Decimal, Plan};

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
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    project: Option<&'a str>,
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
            analysis: Analysis::new(plan, &solution.starts, &solution.precedences),
            solution,
            request,
            progress,
        }
    }

    pub fn csv(&self) -> String {
        let fields: Vec<Field<ActivityRow<'_>>> = vec![
            Field::new("id", |row| row.id.into()),
            Field::new("start", |row| row.start.into()),
            Field::new("finish", |row| row.finish.into()),
            Field::new("name", |row| row.name.into()),
            Field::new("project", |row| row.project.into()),
        ];
        let rows = &self.rows();
        Listing { fields, rows }.csv()
    }

    /// The algorithm, its seed and its count of schedules, in a few words.
    pub fn search(&self) -> String {
        let (algorithm, seed) = (self.algorithm(), self.request.parameters.seed);
        let schedules = counted(self.progress.schedules, "schedule");
        match self.request.islands {
            1 => format!("{algorithm} algorithm, seed {seed}, {schedules}"),
            many => format!("{algorithm} algorithm, seed {seed}, {schedules} on {many} islands"),
        }
    }

    fn status(&self) -> &'static str {
        match self.solution.objective == self.progress.lower_bound {
            true => "optimal",
            false => "feasible",
        }
    }

    fn algorithm(&self) -> &'static str {
        match self.request.parameters.algorithm {
            Algorithm::Paper(_) => "paper",
            _ => "default",
        }
    }

    /// Lists the activities in the order of the input.
    fn rows(&self) -> Vec<ActivityRow<'a>> {
        let plan = self.analysis.plan;
        let rows = (plan.activities.iter().enumerate()).map(|(index, activity)| ActivityRow {
            id: &activity.id,
            start: plan.time(self.solution.starts[index]),
            finish: plan.time(self.analysis.finish(index)),
            name: activity.name.as_deref(),
            project: (plan.projects.len() > 1).then(|| &*plan.projects[activity.project].name),
        });
        rows.collect()
    }

    /// Each activity that starts at another time than in the earlier schedule, with both times.
    fn moved(&self) -> impl Iterator<Item = (usize, Time, Time)> {
        let activities = self.analysis.plan.activities.iter();
        (activities.zip(&self.solution.starts).enumerate())
            .filter_map(|(index, (activity, &to))| Some((index, activity.previous_start?, to)))
            .filter(|(_, from, to)| from != to)
    }
}

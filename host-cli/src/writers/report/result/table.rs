//! The report for people. The summary comes last, where it stays on the screen.

use super::ResultReport;
use super::causes::CauseEntry;
use crate::analysis::ChangeKind;
use crate::plan::{Edge, Objective};
use crate::writers::report::percent_above;
use crate::writers::report::summary::summary;
use crate::writers::terminal::{self, Column, Screen, Table};

impl ResultReport<'_> {
    pub fn table(&self, screen: Screen) -> String {
        let plan = self.analysis.plan;
        let sections = [
            (!plan.activities.is_empty()).then(|| terminal::schedule(&self.analysis, screen)),
            (plan.projects.len() > 1).then(|| self.project_table().render(screen)),
            self.change_table().map(|table| table.render(screen)),
            Some(summary(self.figures(), screen)),
        ];
        Vec::from_iter(sections.into_iter().flatten()).join("\n")
    }

    fn project_table(&self) -> Table {
        let plan = self.analysis.plan;
        let weight = self.weight(0).map(|_| "weight");
        let figures = ["finish", "critical path", "delay"]
            .into_iter()
            .chain(weight);
        let columns = [Column::name("project")].into_iter();
        let mut table = Table::new(columns.chain(figures.map(Column::number)));
        for (project, end) in plan.projects.iter().zip(&self.analysis.projects) {
            let times = [end.finish, end.critical_path, end.delay()].map(|time| plan.time(time));
            let figures = times.into_iter().chain(self.weight(project.weight));
            let name = [project.name.clone()].into_iter();
            table.push(name.chain(figures.map(|figure| figure.to_string())));
        }
        table
    }

    /// What is interrupted or differs from the earlier schedule, if anything is or does.
    fn change_table(&self) -> Option<Table> {
        let plan = self.analysis.plan;
        let time = |ticks| plan.when(ticks, Edge::Start).to_string();
        let start = |index: usize, ticks| {
            let activity = &plan.activities[index];
            let [edge, _] = activity.edges(ticks, activity.duration.saturating_add(ticks));
            plan.when(ticks, edge).to_string()
        };
        let row = |change: &str, index: usize, was, is, cause: Option<_>| {
            let activity = &plan.activities[index];
            let name = activity.name.clone().unwrap_or_default();
            let replaced = activity.replaced_mode().filter(|_| change == "moved");
            let mode = replaced.map_or(String::new(), |was| {
                format!(
                    "{} -> {}",
                    activity.label_of_mode(was),
                    activity.label_of_mode(activity.mode)
                )
            });
            let cause = cause.map_or(String::new(), |cause| CauseEntry::new(plan, cause).text);
            [
                change.to_owned(),
                activity.id.clone(),
                was,
                is,
                mode,
                name,
                cause,
            ]
        };
        let changed = self.analysis.changes.iter().map(|change| {
            let (index, course) = (change.activity, &self.analysis.courses[change.activity]);
            match change.kind {
                ChangeKind::Paused { pause, cause } => row(
                    "paused",
                    index,
                    time(pause.from),
                    time(pause.until),
                    Some(cause),
                ),
                ChangeKind::Abandoned { started, cause } => row(
                    "abandoned",
                    index,
                    time(started),
                    time(plan.now),
                    Some(cause),
                ),
                ChangeKind::Moved { from, cause } => row(
                    "moved",
                    index,
                    start(index, from),
                    start(index, course.start),
                    Some(cause),
                ),
                ChangeKind::Resized { from } => row(
                    "duration",
                    index,
                    from.to_string(),
                    plan.time(course.work()).to_string(),
                    None,
                ),
            }
        });
        let added = (plan.changes.iter().flat_map(|changes| &changes.added)).map(|&index| {
            row(
                "added",
                index,
                String::new(),
                start(index, self.analysis.starts[index]),
                None,
            )
        });
        let removed = (plan.changes.iter().flat_map(|changes| &changes.removed))
            .map(|id| ["removed", id, "", "", "", "", ""].map(str::to_owned));

        let rows: Vec<_> = changed.chain(added).chain(removed).collect();
        let columns = [
            Column::text("change"),
            Column::text("id"),
            Column::number("from"),
            Column::number("to"),
            Column::name("mode"),
            Column::name("name"),
            Column::name("cause"),
        ];
        let filled = (columns.into_iter().enumerate())
            .filter(|(at, _)| rows.iter().any(|row| !row[*at].is_empty()))
            .map(|(at, column)| column.with(rows.iter().map(|row| row[at].clone())));
        (!rows.is_empty()).then(|| Table::new(Vec::from_iter(filled)))
    }

    fn figures(&self) -> impl Iterator<Item = (&'static str, String)> {
        let (plan, solution) = (self.analysis.plan, self.solution);
        let unit = plan.time_unit.as_deref().unwrap_or_default();
        let time = |ticks| format!("{} {unit}", plan.time(ticks)).trim_end().to_owned();
        let weighted = (plan.objective == Objective::Weighted)
            .then(|| format!("{} (weighted)", plan.objective_value(solution.objective)));
        let moved = (plan.changes.as_ref()).map(|_| {
            format!(
                "{} of {} activities",
                (self.analysis.changes.iter())
                    .filter(|change| matches!(change.kind, ChangeKind::Moved { .. }))
                    .count(),
                plan.shown()
            )
        });
        let figures = [
            ("status", Some(self.status().to_owned())),
            ("makespan", Some(time(solution.makespan))),
            (
                "dates",
                match self.analysis.project_dates(None) {
                    [Some(start), Some(finish)] => Some(format!("{start} to {finish}")),
                    _ => None,
                },
            ),
            ("objective", weighted),
            ("lower bound", Some(self.bound_and_gap())),
            ("critical path", Some(time(solution.critical_path))),
            (
                "bottleneck",
                (!plan.resources.is_empty()).then(|| self.bottleneck()),
            ),
        ];
        let budgets = self.budget_lines().map(|line| ("budget", Some(line)));
        let rest = [("moved", moved), ("search", Some(self.search()))];
        (figures.into_iter().chain(budgets).chain(rest))
            .filter_map(|(label, value)| Some((label, value?)))
    }

    fn bound_and_gap(&self) -> String {
        let (objective, bound) = (self.solution.objective, self.progress.lower_bound);
        let value = |steps| self.analysis.plan.objective_value(steps);
        let (gap, shown) = (value(objective.saturating_sub(bound)), value(bound));
        match percent_above(objective as f64, bound as f64) {
            _ if gap.is_zero() => format!("{shown} (no gap)"),
            Some(percent) => format!("{shown} (gap {gap}, {percent:.2}%)"),
            None => format!("{shown} (gap {gap})"),
        }
    }

    fn bottleneck(&self) -> String {
        let Some(index) = self.analysis.bottleneck else {
            return "none: nothing waits for a resource".to_owned();
        };
        let used = 100.0 * self.analysis.loads[index].utilisation();
        format!(
            "{} ({used:.0}% used)",
            self.analysis.plan.resources[index].name
        )
    }
}

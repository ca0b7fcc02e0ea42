//! The report for people. The summary comes last, where it stays on the screen.

use anstyle::Style;

use super::ResultReport;
use crate::plan::{Changes, Objective};
use crate::text::{printable, wrap};
use crate::writers::report::percent_above;
use crate::writers::terminal::{self, Column, Screen, Table};

const LABEL_WIDTH: usize = 15;
/// A value gets at least this many columns, so that no number is cut however narrow the screen is.
const SHORTEST_VALUE: usize = 24;

impl ResultReport<'_> {
    pub fn table(&self, screen: Screen) -> String {
        let plan = self.analysis.plan;
        let sections = [
            (!plan.activities.is_empty()).then(|| terminal::schedule(&self.analysis, screen)),
            (plan.projects.len() > 1).then(|| self.project_table().render(screen)),
            (plan.changes.as_ref())
                .and_then(|changes| self.change_table(changes))
                .map(|table| table.render(screen)),
            Some(self.summary(screen)),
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

    /// What differs from the earlier schedule, if anything does.
    fn change_table(&self, changes: &Changes) -> Option<Table> {
        let plan = self.analysis.plan;
        let row = |change: &str, index: usize, was: String, is: String| {
            let activity = &plan.activities[index];
            let name = activity.name.clone().unwrap_or_default();
            [change.to_owned(), activity.id.clone(), was, is, name]
        };
        let time = |ticks| plan.time(ticks).to_string();
        let moved =
            (self.moved()).map(|(index, from, to)| row("moved", index, time(from), time(to)));
        let resized = changes.resized.iter().map(|&(index, was)| {
            let duration = time(plan.activities[index].duration);
            row("duration", index, was.to_string(), duration)
        });
        let added = (changes.added.iter()).map(|&index| {
            row(
                "added",
                index,
                String::new(),
                time(self.solution.starts[index]),
            )
        });
        let removed =
            (changes.removed.iter()).map(|id| ["removed", id, "", "", ""].map(str::to_owned));

        let mut rows = moved.chain(resized).chain(added).chain(removed).peekable();
        rows.peek()?;
        let mut table = Table::new([
            Column::text("change"),
            Column::text("id"),
            Column::number("from"),
            Column::number("to"),
            Column::name(""),
        ]);
        rows.for_each(|row| table.push(row));
        Some(table)
    }

    fn summary(&self, screen: Screen) -> String {
        let room = (screen.width).map_or(usize::MAX, |width| width.saturating_sub(LABEL_WIDTH));
        let figures = self.figures().map(|(label, value)| {
            let label = screen.paint(Style::new().bold(), &format!("{label:LABEL_WIDTH$}"));
            let lines = wrap(&printable(&value), room.max(SHORTEST_VALUE));
            format!("{label}{}\n", lines.join(&format!("\n{:LABEL_WIDTH$}", "")))
        });
        figures.collect()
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
                self.moved().count(),
                plan.activities.len()
            )
        });
        let figures = [
            ("status", Some(self.status().to_owned())),
            ("makespan", Some(time(solution.makespan))),
            ("objective", weighted),
            ("lower bound", Some(self.bound_and_gap())),
            ("critical path", Some(time(solution.critical_path))),
            (
                "bottleneck",
                (!plan.resources.is_empty()).then(|| self.bottleneck()),
            ),
            ("moved", moved),
            ("search", Some(self.search())),
        ];
        (figures.into_iter()).filter_map(|(label, value)| Some((label, value?)))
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

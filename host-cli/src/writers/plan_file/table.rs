//! A plan as a task table, with only the columns that it needs.

use std::{collections::HashMap, error::Error};

use crate::formats::formula_safe;
use crate::plan::{Activity, Actuals, Edge, LinkRange, Node, Plan, Unit, letters};

/// A column holds its heading, then its cells in the capacity row and the budget row, and then a cell
/// for each mode of each activity.
type CsvColumn = Vec<String>;

/// One mode of an activity, or a summary row, for which a blank activity stands in.
struct TaskRow<'a> {
    node: Node,
    activity: &'a Activity,
    mode: usize,
    duration: u32,
    demands: &'a [u32],
}

impl TaskRow<'_> {
    /// What has happened stands on the row of the mode that it happened in, if that is known.
    fn actuals(&self) -> Actuals {
        let actuals = self.activity.actuals;
        match actuals.mode.is_none_or(|mode| mode == self.mode) {
            true => actuals,
            false => Actuals::default(),
        }
    }
}

pub fn write(plan: &Plan, delimiter: u8) -> Result<String, Box<dyn Error>> {
    let columns = columns(plan);
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .from_writer(Vec::new());
    let is_needed = |row: &usize| match row {
        1 => !plan.resources.is_empty(),
        2 => !plan.budgets.is_empty(),
        _ => true,
    };
    for row in (0..columns[0].len()).filter(is_needed) {
        writer.write_record(columns.iter().map(|column| &column[row]))?;
    }
    let settings = plan
        .calendar
        .iter()
        .flat_map(|calendar| calendar.settings());
    let comments = settings.map(|(key, value)| format!("# calendar {key}: {value}\n"));
    Ok(String::from_utf8(writer.into_inner()?)? + &String::from_iter(comments))
}

/// The activities keep their order, and each summary row stands before the first one under it.
fn task_rows<'a>(plan: &'a Plan, blank: &'a Activity) -> Vec<TaskRow<'a>> {
    let (mut rows, mut is_written) = (Vec::new(), vec![false; plan.summaries.len()]);
    for (position, activity) in plan.activities.iter().enumerate() {
        let above = plan
            .summaries_above(position)
            .filter(|&at| !std::mem::replace(&mut is_written[at], true));
        let summaries = Vec::from_iter(above)
            .into_iter()
            .rev()
            .map(|at| (Node::Summary(at), blank));
        for (node, activity) in summaries.chain([(Node::Activity(position), activity)]) {
            rows.extend(
                activity
                    .ways()
                    .enumerate()
                    .map(|(mode, (&duration, demands))| TaskRow {
                        node,
                        activity,
                        mode,
                        duration,
                        demands,
                    }),
            );
        }
    }
    rows
}

fn columns(plan: &Plan) -> Vec<CsvColumn> {
    let blank = Activity::default();
    let rows = task_rows(plan, &blank);
    let is_task = |row: &TaskRow<'_>| matches!(row.node, Node::Activity(_));
    let when = |ticks: Option<u32>, edge| {
        ticks.map_or_else(String::new, |t| plan.when(t, edge).to_string())
    };
    let parent = |row: &TaskRow<'_>| {
        let parent = match row.node {
            Node::Activity(_) => row.activity.parent,
            Node::Summary(at) => plan.summaries[at].parent,
        };
        parent.map_or_else(String::new, |at| text(&plan.summaries[at].id))
    };
    let headed = |heading: &str, amounts: [&str; 2], cell: &dyn Fn(&TaskRow<'_>) -> String| {
        let head = [text(heading)]
            .into_iter()
            .chain(amounts.map(str::to_owned));
        CsvColumn::from_iter(head.chain(rows.iter().map(cell)))
    };
    let column =
        |heading: &str, cell: &dyn Fn(&TaskRow<'_>) -> String| headed(heading, ["", ""], cell);
    let time = |ticks: Option<u32>| ticks.map_or_else(String::new, |t| plan.time(t).to_string());
    let duration = match plan
        .time_unit
        .as_ref()
        .filter(|unit| Unit::named(unit).is_some())
    {
        Some(unit) => format!("duration ({unit})"),
        None => "duration".to_owned(),
    };
    let project = |row: &TaskRow<'_>| match plan.names_projects() && is_task(row) {
        true => text(&plan.projects[row.activity.project].name),
        false => String::new(),
    };
    let mode = |row: &TaskRow<'_>| match row.activity.modes.is_empty() {
        true => String::new(),
        false => text(&row.activity.label_of_mode(row.mode)),
    };
    let links = predecessors(plan);

    let mut columns = vec![
        headed("id", ["capacity", "budget"], &|row| {
            text(plan.label(row.node).0)
        }),
        column("name", &|row| {
            text(plan.label(row.node).1.unwrap_or_default())
        }),
        column("mode", &mode),
        column(&duration, &|row| time(is_task(row).then_some(row.duration))),
        column("predecessors", &|row| {
            links.get(&row.node).cloned().unwrap_or_default()
        }),
        column("parent", &parent),
        column("project", &project),
        column("release", &|row| {
            when(
                Some(row.activity.release).filter(|&release| release > 0),
                Edge::Start,
            )
        }),
        column("fixed start", &|row| {
            when(row.activity.fixed_start, Edge::Start)
        }),
        column("deadline", &|row| when(row.activity.deadline, Edge::Finish)),
        column("actual start", &|row| {
            when(row.actuals().start, Edge::Start)
        }),
        column("actual finish", &|row| {
            when(row.actuals().finish, Edge::Finish)
        }),
        column("remaining", &|row| time(row.actuals().remaining)),
    ];
    let is_optional =
        |column: &CsvColumn| !["id", &duration, "predecessors"].contains(&&*column[0]);
    columns
        .retain(|column| !is_optional(column) || column[3..].iter().any(|cell| !cell.is_empty()));
    for (position, resource) in plan.resources_and_budgets().enumerate() {
        let amount = |steps: u32| resource.amount(steps).to_string();
        let capacity = amount(resource.capacity);
        let amounts = match position < plan.resources.len() {
            true => [&*capacity, ""],
            false => ["", &*capacity],
        };
        columns.push(headed(&resource.name, amounts, &|row| {
            row.demands
                .get(position)
                .copied()
                .map(amount)
                .unwrap_or_default()
        }));
    }
    columns
}

fn text(name: &str) -> String {
    formula_safe(name).into_owned()
}

/// Lists the predecessors of each activity. Semicolons separate the entries, because ids often hold
/// spaces and a comma could be read as a decimal mark.
fn predecessors(plan: &Plan) -> HashMap<Node, String> {
    let entry = |LinkRange { link, max_lag }: &LinkRange| {
        let (id, kind) = (plan.label(link.from).0, letters(link.kind));
        match (link.lag, *max_lag) {
            (lag, Some(most)) => format!("{id}{kind}{:+}..{}", plan.time(lag), plan.time(most)),
            _ if link.is_plain() => id.to_owned(),
            (0, None) => format!("{id}{kind}"),
            (lag, None) => format!("{id}{kind}{:+}", plan.time(lag)),
        }
    };
    let lists = plan.incoming_ranges().into_iter();
    let cells = lists.map(|(node, links)| {
        (
            node,
            text(&Vec::from_iter(links.iter().map(entry)).join("; ")),
        )
    });
    cells.collect()
}

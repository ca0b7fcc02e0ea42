//! A plan as a task table, with only the columns that it needs.

use std::error::Error;

use crate::formats::formula_safe;
use crate::plan::{Activity, Actuals, LinkRange, Plan, Unit, letters};

/// A column holds its heading, then its cells in the capacity row and the budget row, and then a cell
/// for each mode of each activity.
type CsvColumn = Vec<String>;

/// One mode of an activity.
struct TaskRow<'a> {
    position: usize,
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
    Ok(String::from_utf8(writer.into_inner()?)?)
}

fn task_rows(plan: &Plan) -> Vec<TaskRow<'_>> {
    let rows = plan
        .activities
        .iter()
        .enumerate()
        .flat_map(|(position, activity)| {
            (activity.ways().enumerate()).map(move |(mode, (&duration, demands))| TaskRow {
                position,
                activity,
                mode,
                duration,
                demands,
            })
        });
    rows.collect()
}

fn columns(plan: &Plan) -> Vec<CsvColumn> {
    let rows = task_rows(plan);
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
    let project = |row: &TaskRow<'_>| match plan.names_projects() {
        true => text(&plan.projects[row.activity.project].name),
        false => String::new(),
    };
    let mode = |row: &TaskRow<'_>| match row.activity.modes.is_empty() {
        true => String::new(),
        false => text(&row.activity.label_of_mode(row.mode)),
    };
    let links = predecessors(plan);

    let mut columns = vec![
        headed("id", ["capacity", "budget"], &|row| text(&row.activity.id)),
        column("name", &|row| {
            text(row.activity.name.as_deref().unwrap_or_default())
        }),
        column("mode", &mode),
        column(&duration, &|row| time(Some(row.duration))),
        column("predecessors", &|row| links[row.position].clone()),
        column("project", &project),
        column("release", &|row| {
            time(Some(row.activity.release).filter(|&release| release > 0))
        }),
        column("fixed start", &|row| time(row.activity.fixed_start)),
        column("deadline", &|row| time(row.activity.deadline)),
        column("actual start", &|row| time(row.actuals().start)),
        column("actual finish", &|row| time(row.actuals().finish)),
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
            amount(row.demands[position])
        }));
    }
    columns
}

fn text(name: &str) -> String {
    formula_safe(name).into_owned()
}

/// Lists the predecessors of each activity. Semicolons separate the entries, because ids often hold
/// spaces and a comma could be read as a decimal mark.
fn predecessors(plan: &Plan) -> Vec<String> {
    let entry = |LinkRange { link, max_lag }: &LinkRange| {
        let (id, kind) = (&plan.activities[link.from].id, letters(link.kind));
        match (link.lag, *max_lag) {
            (lag, Some(most)) => format!("{id}{kind}{:+}..{}", plan.time(lag), plan.time(most)),
            _ if link.is_plain() => id.clone(),
            (0, None) => format!("{id}{kind}"),
            (lag, None) => format!("{id}{kind}{:+}", plan.time(lag)),
        }
    };
    let lists = plan.incoming_ranges().into_iter();
    let cells = lists.map(|links| text(&links.iter().map(entry).collect::<Vec<_>>().join("; ")));
    cells.collect()
}

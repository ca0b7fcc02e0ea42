//! A plan as a task table, with only the columns that it needs.

use std::{error::Error, iter};

use crate::formats::formula_safe;
use crate::plan::{Activity, LinkRange, Plan, Unit, letters};

/// A column holds its heading, then its cell in the capacity row, and then a cell for each
/// activity.
type CsvColumn = Vec<String>;

pub fn write(plan: &Plan, delimiter: u8) -> Result<String, Box<dyn Error>> {
    let columns = columns(plan);
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .from_writer(Vec::new());
    let rows = (0..plan.activities.len() + 2).filter(|&row| row != 1 || !plan.resources.is_empty());
    for row in rows {
        writer.write_record(columns.iter().map(|column| &column[row]))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

fn columns(plan: &Plan) -> Vec<CsvColumn> {
    let column = |heading: &str, capacity: &str, cell: &dyn Fn(&Activity) -> String| -> CsvColumn {
        let cells = plan.activities.iter().map(cell);
        [text(heading), capacity.to_owned()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let time = |ticks: Option<u32>| ticks.map_or_else(String::new, |t| plan.time(t).to_string());
    let duration = match plan
        .time_unit
        .as_ref()
        .filter(|unit| Unit::named(unit).is_some())
    {
        Some(unit) => format!("duration ({unit})"),
        None => "duration".to_owned(),
    };
    let project = |activity: &Activity| match plan.names_projects() {
        true => text(&plan.projects[activity.project].name),
        false => String::new(),
    };

    let mut columns = vec![
        column("id", "capacity", &|a| text(&a.id)),
        column("name", "", &|a| text(a.name.as_deref().unwrap_or_default())),
        column(&duration, "", &|a| time(Some(a.duration))),
        predecessors(plan),
        column("project", "", &project),
        column("release", "", &|a| {
            time(Some(a.release).filter(|&release| release > 0))
        }),
        column("fixed start", "", &|a| time(a.fixed_start)),
        column("deadline", "", &|a| time(a.deadline)),
        column("actual start", "", &|a| time(a.actuals.start)),
        column("actual finish", "", &|a| time(a.actuals.finish)),
        column("remaining", "", &|a| time(a.actuals.remaining)),
    ];
    let is_optional =
        |column: &CsvColumn| !["id", &duration, "predecessors"].contains(&&*column[0]);
    columns
        .retain(|column| !is_optional(column) || column[2..].iter().any(|cell| !cell.is_empty()));
    columns.extend(
        plan.resources
            .iter()
            .enumerate()
            .map(|(position, resource)| {
                let amount = |steps: u32| resource.amount(steps).to_string();
                column(&resource.name, &amount(resource.capacity), &|a| {
                    amount(a.demands[position])
                })
            }),
    );
    columns
}

fn text(name: &str) -> String {
    formula_safe(name).into_owned()
}

/// Builds the column of predecessors. Semicolons separate the entries, because ids often hold
/// spaces and a comma could be read as a decimal mark.
fn predecessors(plan: &Plan) -> CsvColumn {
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
    iter::chain(["predecessors".to_owned(), String::new()], cells).collect()
}

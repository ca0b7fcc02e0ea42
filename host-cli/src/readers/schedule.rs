//! A schedule: the JSON of a result, or a table with the columns `id` and `start`.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::date_order;
use super::project_file::{self, Syntax};
use super::sheet::{HeaderFit, Row, Sheet, workbook};
use super::text;
use crate::diagnostic::{Diagnostic, Source, quoted};
use crate::formats::REPORT_FORMAT;
use crate::formats::schema::Name;
use crate::plan::{
    Decimal, Moment, ScheduleEntry, Span, StatedSchedule, When, WrittenDate, limits,
};

const ID: [&str; 10] = [
    "id",
    "taskid",
    "activityid",
    "activity",
    "task",
    "job",
    "编号",
    "活动",
    "name",
    "taskname",
];
const START: [&str; 6] = [
    "start",
    "starttime",
    "begin",
    "开始",
    "开始时间",
    "startdate",
];
const FINISH: [&str; 9] = [
    "finish",
    "finishtime",
    "end",
    "endtime",
    "完成时间",
    "结束",
    "结束时间",
    "finishdate",
    "enddate",
];

/// The part of a result that is the schedule. Other keys are passed over.
#[derive(Deserialize)]
#[serde(expecting = "a result with `activities`")]
struct ResultFile {
    status: Option<serde_json::Value>,
    makespan: Option<Decimal>,
    activities: Vec<ScheduledActivity>,
}

#[derive(Deserialize)]
#[serde(expecting = "an activity with `id` and `start`")]
struct ScheduledActivity {
    id: Name,
    start: Decimal,
    finish: Option<Decimal>,
    start_date: Option<When>,
    finish_date: Option<When>,
    mode: Option<serde_json::Value>,
    #[serde(default)]
    pauses: Vec<Span<Decimal>>,
    #[serde(default)]
    abandoned: Vec<Span<Decimal>>,
}

#[derive(Deserialize)]
struct Places<'a> {
    #[serde(borrow)]
    activities: Vec<&'a RawValue>,
}

pub fn schedule_of_bytes(name: &str, bytes: &[u8]) -> Result<StatedSchedule, Diagnostic> {
    if workbook::is_recognised(bytes) {
        let (sources, _) = workbook::sheets(name, bytes, header_fit)?;
        return read_table(workbook::first(name, &sources, header_fit)?);
    }
    let source = text::decode(name, bytes)?;
    if Syntax::of(source.text()) == Some(Syntax::Json) {
        return read_result(&source);
    }
    read_table(Sheet::find(&source, header_fit).ok_or_else(|| {
        Diagnostic::error(format!("{name} is no schedule"))
            .help("give the JSON of a result, or a CSV file with the columns `id` and `start`")
    })?)
}

fn read_result(source: &Source) -> Result<StatedSchedule, Diagnostic> {
    project_file::check_header(source, Syntax::Json, REPORT_FORMAT)?;
    let ResultFile {
        status,
        makespan,
        activities,
    } = Syntax::Json.parse(source)?;
    if let Some(status @ ("infeasible" | "unknown")) =
        status.as_ref().and_then(|status| status.as_str())
        && activities.is_empty()
    {
        let name = source.name();
        return Err(Diagnostic::error(format!(
            "{name} holds no schedule: its status is `{status}`"
        )));
    }
    let places: Places<'_> = Syntax::Json.parse(source)?;
    let entries = activities
        .into_iter()
        .zip(places.activities)
        .map(|(activity, raw)| ScheduleEntry {
            id: activity.id.0,
            start: activity.start,
            finish: activity.finish,
            dates: [activity.start_date, activity.finish_date].map(|when| match when {
                Some(When::Date(date)) => Some(date),
                _ => None,
            }),
            has_only_dates: false,
            mode: (activity.mode).map(|mode| mode.as_str().map_or(mode.to_string(), str::to_owned)),
            pauses: activity.pauses,
            abandoned: activity.abandoned,
            place: project_file::first_key(source, raw.get()),
        });
    let entries: Vec<_> = entries.collect();
    limits::SCHEDULE_ENTRIES.check(entries.len())?;
    Ok(StatedSchedule {
        entries,
        makespan,
        misdated: Vec::new(),
    })
}

fn header_fit(row: &Row<'_>) -> HeaderFit {
    match Sheet::column(row, &ID).and(Sheet::column(row, &START)) {
        Some(_) => HeaderFit::Full,
        None => HeaderFit::None,
    }
}

fn read_table(mut sheet: Sheet<'_>) -> Result<StatedSchedule, Diagnostic> {
    let [id, start, finish, pauses, abandoned, mode] = [
        &ID[..],
        &START,
        &FINISH,
        &["pauses"],
        &["abandoned"],
        &["mode"],
    ]
    .map(|names| Sheet::column(&sheet.header, names));
    let rows = sheet.rows(limits::SCHEDULE_ENTRIES, 0)?;
    sheet.learn_mark(
        rows.iter()
            .flat_map(|row| [row.cell(start).raw, row.cell(finish).raw]),
    );
    let dated = [(start, "startdate"), (finish, "finishdate")]
        .map(|(column, heading)| Sheet::column(&sheet.header, &[heading]).or(column));
    let written = |row: &Row<'_>| dated.map(|column| WrittenDate::parse(row.cell(column).raw));
    let orders = date_order::candidates(
        &Vec::from_iter(rows.iter().flat_map(written).flatten()),
        |_| (true, 0),
    );
    let entries = rows.iter().map(|row| {
        let dates = written(row).map(|written| {
            let (written, &[order]) = (written?, &orders[..]) else {
                return None;
            };
            Some(Moment {
                date: written.date(order)?,
                time: written.time,
            })
        });
        let has_only_dates = WrittenDate::parse(row.cell(start).raw).is_some();
        if has_only_dates && dates[0].is_none() {
            let error = sheet.error(
                row.cell(start),
                "the schedule's dates are ambiguous, or some do not exist",
            );
            return Err(error.help("write them as in 2027-03-01"));
        }
        let number = |column, what: String| match has_only_dates {
            true => Ok(Some(Decimal::ZERO)),
            false => sheet.number(row.cell(column), &what),
        };
        let (id, name) = (row.cell(id), quoted(row.cell(id).raw));
        let start = number(start, format!("the start of {name}"))?;
        let spans = |column, what: &str| {
            let cell = row.cell(column);
            let texts = cell.raw.split_whitespace().filter(|_| !cell.is_blank());
            let spans = texts.map(str::parse).collect::<Result<_, String>>();
            spans.map_err(|cause| {
                sheet.error(cell, format!("cannot read the {what} of {name}: {cause}"))
            })
        };
        Ok(ScheduleEntry {
            pauses: spans(pauses, "pauses")?,
            abandoned: spans(abandoned, "abandoned work")?,
            id: id.text().into_owned(),
            mode: Some(row.cell(mode))
                .filter(|cell| !cell.is_blank())
                .map(|cell| cell.text().into_owned()),
            start: start.ok_or_else(|| sheet.error(id, format!("{name} has no start")))?,
            finish: number(finish, format!("the finish of {name}"))?,
            dates,
            has_only_dates,
            place: sheet.place(id),
        })
    });
    Ok(StatedSchedule {
        entries: entries.collect::<Result<_, _>>()?,
        ..StatedSchedule::default()
    })
}

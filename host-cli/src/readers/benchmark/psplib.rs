//! PSPLIB's `.sm` and `.mm`, and MMLIB's `.mm`: a header of `key : value` lines, then a table under
//! each heading.

use std::iter;

use super::tokens::{ResourceCounts, TITLE_LINES, Tokens};
use crate::diagnostic::{Diagnostic, Source};
use crate::plan::{Activity, Decimal, Draft, Mode, limits};

const JOBS: &str = "jobs (incl. supersource/sink)";
const INFORMATION: &str = "PROJECT INFORMATION";
const PRECEDENCES: &str = "PRECEDENCE RELATIONS";
const REQUESTS: &str = "REQUESTS/DURATIONS";
const AVAILABILITIES: &str = "RESOURCEAVAILABILITIES";

/// Whether the line's first letters are those of `key`, whatever the case and punctuation.
fn has_key(line: &str, key: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        let letters = text.bytes().filter(u8::is_ascii_alphanumeric);
        letters.map(|letter| letter.to_ascii_lowercase())
    }
    letters(line).take(letters(key).count()).eq(letters(key))
}

pub fn is_recognised(text: &str) -> bool {
    let mut lines = text.lines().take(TITLE_LINES);
    let is_cut_early = text.starts_with("**") && lines.clone().count() <= 2;
    is_cut_early || lines.any(|line| has_key(line, "file with basedata") || has_key(line, JOBS))
}

pub fn read(source: &Source) -> Result<Draft, Diagnostic> {
    let file = Tokens::new(source);
    refuse_several_projects(&file)?;
    let jobs = required(&file, JOBS)?.limited("the number of jobs", limits::ACTIVITIES)?;
    let resources = resource_counts(&file)?;
    let release = release_date(&file)?;

    let mut draft = Draft::default();
    let mut mode_counts = Vec::new();
    for (position, mut row, _) in job_rows(&file, PRECEDENCES, &vec![1; jobs])? {
        let modes = row.limited("the number of modes", limits::MODES_OF_ACTIVITY)?;
        if modes == 0 {
            return Err(row.error(format!("job {} has no mode", position + 1)));
        }
        mode_counts.push(modes);
        row.successors(position, jobs, &mut draft)?;
        row.finish("the successors that the line counts")?;
    }
    for (position, first, others) in job_rows(&file, REQUESTS, &mode_counts)? {
        let mut activity = Activity {
            id: (position + 1).to_string(),
            release,
            ..Activity::default()
        };
        read_modes(first, others, resources, &mut activity)?;
        draft.add_activity(activity)?;
    }
    if resources.total() > 0 {
        read_capacities(&file, resources, &mut draft)?;
    }
    Ok(draft)
}

fn resource_counts(file: &Tokens<'_>) -> Result<ResourceCounts, Diagnostic> {
    let budgets = |kind| match setting(file, kind) {
        Some(mut value) => value.limited(
            format_args!("the number of {kind} resources"),
            limits::BUDGETS,
        ),
        None => Ok(0),
    };
    let what = "the number of renewable resources";
    Ok(ResourceCounts {
        renewable: required(file, "renewable")?.limited(what, limits::RESOURCES)?,
        nonrenewable: budgets("nonrenewable")?,
        doubly_constrained: budgets("doubly constrained")?,
    })
}

/// Reads a job's modes. The rows after the first may repeat the job's number, or leave it out.
fn read_modes(
    mut first: Tokens<'_>,
    others: Vec<Tokens<'_>>,
    resources: ResourceCounts,
    activity: &mut Activity<Decimal>,
) -> Result<(), Diagnostic> {
    let id = &activity.id;
    let read = |mut row: Tokens<'_>| {
        let (duration, place) = (row.duration(id)?, row.place());
        let demands = row.demands(resources, id)?;
        row.finish(format_args!(
            "the demands for {} resources",
            resources.total()
        ))?;
        Ok::<_, Diagnostic>((
            Mode {
                name: None,
                duration,
                demands,
            },
            place,
        ))
    };
    let first_number = first.whole("the mode")?;
    let (mode, place) = read(first)?;
    let mut modes = vec![mode];
    for mut row in others {
        let expected = first_number.saturating_add(modes.len());
        if width(&row) == resources.total() + 3 {
            row.whole("a job's number")?;
        }
        if row.whole("the mode")? != expected {
            return Err(row.error(format!("expected mode {expected} of job {id}")));
        }
        modes.push(read(row)?.0);
    }
    activity.place = place;
    activity.set_modes(modes);
    Ok(())
}

/// How many numbers are left on a row.
fn width(row: &Tokens<'_>) -> usize {
    row.clone()
        .filter(|token| token.starts_with(char::is_numeric))
        .count()
}

fn refuse_several_projects(file: &Tokens<'_>) -> Result<(), Diagnostic> {
    if let Some(mut value) = setting(file, "projects")
        && value.whole("the number of projects")? > 1
    {
        let error = value.error("a PSPLIB file with several projects is not supported");
        return Err(error.help("give each project as a file of its own, or use MPLIB's format"));
    }
    Ok(())
}

/// Finds the header line for `key`, and returns what follows its colon.
fn setting<'a>(file: &Tokens<'a>, key: &str) -> Option<Tokens<'a>> {
    let mut lines = file.lines().take(2 * TITLE_LINES);
    lines.find_map(|line| has_key(line.rest(), key).then(|| line.after(':'))?)
}

fn required<'a>(file: &Tokens<'a>, key: &str) -> Result<Tokens<'a>, Diagnostic> {
    setting(file, key).ok_or_else(|| lacking(file, &format!("the line `{key}:`")))
}

fn lacking(file: &Tokens<'_>, what: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "the PSPLIB file is cut off or incomplete: it lacks {what}"
    ))
    .at(&file.source.end())
}

/// The lines under `heading` that follow its column titles, up to the next rule or heading.
fn rows<'a>(
    file: &Tokens<'a>,
    heading: &str,
) -> Option<impl Iterator<Item = Tokens<'a>> + use<'a>> {
    let mut lines = file.lines();
    lines.find(|line| has_key(line.rest(), heading))?;
    let is_inside = |line: &Tokens<'_>| {
        let headings = [PRECEDENCES, REQUESTS, AVAILABILITIES];
        !line.peek().is_some_and(|first| first.starts_with('*'))
            && !headings.iter().any(|heading| has_key(line.rest(), heading))
    };
    let is_title = |line: &Tokens<'_>| {
        (line.peek())
            .is_some_and(|first| first.starts_with(char::is_alphabetic) || first.starts_with("--"))
    };
    Some(lines.take_while(is_inside).skip_while(is_title))
}

/// A job's position, its first row with the cursor just past the job's number, and its other rows.
type JobRows<'a> = (usize, Tokens<'a>, Vec<Tokens<'a>>);

/// Returns the rows of each job, in the order of the jobs' numbers. `counts` says how many rows each
/// job has.
fn job_rows<'a>(
    file: &Tokens<'a>,
    heading: &str,
    counts: &[usize],
) -> Result<Vec<JobRows<'a>>, Diagnostic> {
    let jobs = counts.len();
    let rows =
        rows(file, heading).ok_or_else(|| lacking(file, &format!("the section {heading}")))?;
    let mut rows = rows.peekable();
    let mut by_job = vec![None; jobs];
    let mut last = file.source.end();
    while let Some(mut row) = rows.next() {
        let job = row.whole("a job's number")?;
        last = row.place();
        match job
            .checked_sub(1)
            .and_then(|position| by_job.get_mut(position))
        {
            Some(slot @ None) => {
                let count = counts[job - 1];
                // A row that is as wide as this one begins with a job's number.
                let continues = |next: &Tokens<'_>| {
                    width(next) != width(&row) + 1
                        || next.clone().whole("").is_ok_and(|other| other == job)
                };
                let others: Vec<_> = iter::from_fn(|| rows.next_if(continues))
                    .take(count - 1)
                    .collect();
                if others.len() + 1 < count {
                    return Err(row.error(format!("{heading} is cut off or incomplete: it lacks some of the {count} modes of job {job}")));
                }
                *slot = Some((job - 1, row, others));
            }
            Some(_) => return Err(row.error(format!("job {job} has two rows under {heading}"))),
            None => return Err(row.error(format!("unknown job {job}: the jobs are 1 to {jobs}"))),
        }
    }
    let numbered = by_job.into_iter().enumerate().map(|(position, row)| {
        let job = position + 1;
        let message =
            || format!("{heading} is cut off or incomplete: it lacks job {job} of {jobs}");
        row.ok_or_else(|| Diagnostic::error(message()).at(&last))
    });
    numbered.collect()
}

/// Reads the project's release date. The due date and the tardiness cost on the same line belong to
/// another objective and are no constraints, so they are skipped.
fn release_date(file: &Tokens<'_>) -> Result<Decimal, Diagnostic> {
    let Some(mut row) = rows(file, INFORMATION).and_then(|mut rows| rows.next()) else {
        return Ok(Decimal::ZERO);
    };
    row.whole("the project's number")?;
    row.whole("the project's number of jobs")?;
    row.number("the release date")
}

fn read_capacities(
    file: &Tokens<'_>,
    counts: ResourceCounts,
    draft: &mut Draft,
) -> Result<(), Diagnostic> {
    let missing = || lacking(file, &format!("the capacities under {AVAILABILITIES}"));
    let mut rows = rows(file, AVAILABILITIES).ok_or_else(missing)?;
    let mut row = rows.next().ok_or_else(missing)?;
    row.resources(counts, draft)?;
    let count = counts.total();
    // With nothing after it, a capacity of 12 cannot be told from one that was cut to 1.
    if file.from(&row).rest().is_empty() {
        return Err(lacking(file, "the closing line of asterisks"));
    }
    let after = format_args!("the capacities of {count} resources");
    row.finish(after)?;
    rows.next().map_or(Ok(()), |extra| extra.finish(after))
}

//! PSPLIB's single-mode `.sm`: a header of `key : value` lines, then a table under each heading.

use super::tokens::{TITLE_LINES, Tokens};
use crate::diagnostic::{Diagnostic, Source};
use crate::plan::{Activity, Decimal, Draft, limits};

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
    refuse_unsupported(&file)?;
    let jobs = required(&file, JOBS)?.limited("the number of jobs", limits::ACTIVITIES)?;
    let what = "the number of renewable resources";
    let resources = required(&file, "renewable")?.limited(what, limits::RESOURCES)?;
    let release = release_date(&file)?;

    let mut draft = Draft::default();
    for (position, mut row) in job_rows(&file, PRECEDENCES, jobs)? {
        let modes = row.whole("the number of modes")?;
        if modes != 1 {
            return Err(multi_mode(
                &row,
                &format!("job {} has {modes} modes", position + 1),
            ));
        }
        row.successors(position, jobs, &mut draft)?;
        row.finish("the successors that the line counts")?;
    }
    for (position, mut row) in job_rows(&file, REQUESTS, jobs)? {
        let id = (position + 1).to_string();
        row.whole("the mode")?;
        draft.add_activity(Activity {
            duration: row.duration(&id)?,
            place: row.place(),
            demands: row.demands(resources, &id)?,
            id,
            release,
            ..Activity::default()
        })?;
        row.finish(format_args!("the demands for {resources} resources"))?;
    }
    if resources > 0 {
        read_capacities(&file, resources, &mut draft)?;
    }
    Ok(draft)
}

fn multi_mode(at: &Tokens<'_>, sign: &str) -> Diagnostic {
    at.error(format!("multi-mode files are not supported: {sign}"))
        .help("each activity must have one duration, and use renewable resources only")
}

fn refuse_unsupported(file: &Tokens<'_>) -> Result<(), Diagnostic> {
    for kind in ["nonrenewable", "doubly constrained"] {
        if let Some(mut value) = setting(file, kind)
            && value.whole(format_args!("the number of {kind} resources"))? > 0
        {
            return Err(multi_mode(
                &value,
                &format!("this one has {kind} resources"),
            ));
        }
    }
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

/// Returns one row for each job, in the order of the jobs' numbers. Each row's cursor is just past
/// that number.
fn job_rows<'a>(
    file: &Tokens<'a>,
    heading: &str,
    jobs: usize,
) -> Result<Vec<(usize, Tokens<'a>)>, Diagnostic> {
    let rows =
        rows(file, heading).ok_or_else(|| lacking(file, &format!("the section {heading}")))?;
    let mut by_job = vec![None; jobs];
    let mut last = file.source.end();
    for mut row in rows {
        let job = row.whole("a job's number")?;
        last = row.place();
        match job
            .checked_sub(1)
            .and_then(|position| by_job.get_mut(position))
        {
            Some(slot @ None) => *slot = Some(row),
            Some(_) => return Err(row.error(format!("job {job} has two rows under {heading}"))),
            None => return Err(row.error(format!("unknown job {job}: the jobs are 1 to {jobs}"))),
        }
    }
    let numbered = by_job.into_iter().enumerate().map(|(position, row)| {
        let job = position + 1;
        let message =
            || format!("{heading} is cut off or incomplete: it lacks job {job} of {jobs}");
        Ok((
            position,
            row.ok_or_else(|| Diagnostic::error(message()).at(&last))?,
        ))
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

fn read_capacities(file: &Tokens<'_>, count: usize, draft: &mut Draft) -> Result<(), Diagnostic> {
    let missing = || lacking(file, &format!("the capacities under {AVAILABILITIES}"));
    let mut rows = rows(file, AVAILABILITIES).ok_or_else(missing)?;
    let mut row = rows.next().ok_or_else(missing)?;
    row.resources(count, draft)?;
    // With nothing after it, a capacity of 12 cannot be told from one that was cut to 1.
    if file.from(&row).rest().is_empty() {
        return Err(lacking(file, "the closing line of asterisks"));
    }
    let after = format_args!("the capacities of {count} resources");
    row.finish(after)?;
    rows.next().map_or(Ok(()), |extra| extra.finish(after))
}

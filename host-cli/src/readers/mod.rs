//! The first stage, which reads files into a [`Plan`]. A format is recognised by its content. The
//! file's name counts only where bare numbers fit two formats.

mod benchmark;
mod best_known;
mod date_order;
mod foreign;
mod number;
mod planner;
mod project_file;
mod schedule;
mod sheet;
mod table;
mod text;

use std::{
    fs::File,
    io::{self, Read},
    iter,
    path::Path,
};

pub use best_known::{BestKnown, Published, best_known_of_bytes};
pub use schedule::schedule_of_bytes;

use crate::diagnostic::{Diagnostic, Source};
use crate::plan::{Draft, Overrides, Plan, StatedSchedule, limits};
use sheet::workbook;

/// Reads one file, or several as a portfolio, and returns the plan and any warnings.
///
/// `-` is standard input.
pub fn load(
    paths: &[impl AsRef<Path>],
    overrides: &Overrides,
) -> Result<(Plan, Vec<Diagnostic>), Diagnostic> {
    draft_of_files(paths, overrides)?.into_plan(iter::empty())
}

/// Like [`load`], with a schedule to verify, whose starts may need a finer tick than the plan.
pub fn load_with_schedule(
    paths: &[impl AsRef<Path>],
    overrides: &Overrides,
    schedule: &Path,
) -> Result<(Plan, StatedSchedule, Vec<Diagnostic>), Diagnostic> {
    let draft = draft_of_files(paths, overrides)?;
    let stated = load_schedule(schedule, &draft)?;
    let (plan, warnings) = draft.into_plan(stated.starts())?;
    Ok((plan, stated, warnings))
}

/// Reads a table of published best-known values.
pub fn load_best_known(path: &Path) -> Result<BestKnown, Diagnostic> {
    let (name, bytes) = read(path)?;
    best_known_of_bytes(&name, &bytes)
}

fn load_schedule(path: &Path, draft: &Draft) -> Result<StatedSchedule, Diagnostic> {
    let (name, bytes) = read(path)?;
    let mut schedule = schedule_of_bytes(&name, &bytes)?;
    draft.align_dates(&mut schedule)?;
    Ok(schedule)
}

/// Like [`load`] for one file that is in memory. It opens no file, so `--from` is not applied.
pub fn load_bytes(
    name: &str,
    bytes: &[u8],
    overrides: &Overrides,
) -> Result<(Plan, Vec<Diagnostic>), Diagnostic> {
    let mut draft = draft_of_bytes(name, bytes, overrides)?;
    draft.apply(overrides)?;
    draft.into_plan(iter::empty())
}

fn draft_of_files(paths: &[impl AsRef<Path>], overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let draft_of = |path: &Path| {
        let (name, bytes) = read(path)?;
        draft_of_bytes(&name, &bytes, overrides)
    };
    let mut draft = match paths {
        [path] => draft_of(path.as_ref())?,
        _ => Draft::portfolio(paths.iter().map(|path| draft_of(path.as_ref())), overrides)?,
    };
    draft.apply(overrides)?;
    if let Some(earlier) = &overrides.from {
        draft.continue_from(&load_schedule(earlier, &draft)?)?;
    }
    Ok(draft)
}

/// Reads one file into a draft. Only the flags that its reader needs are applied.
pub fn draft_of_bytes(
    name: &str,
    bytes: &[u8],
    overrides: &Overrides,
) -> Result<Draft, Diagnostic> {
    foreign::refuse_bytes(name, bytes)?;
    let mut draft = match workbook::is_recognised(bytes) {
        true => table::read_workbook(name, bytes, overrides)?,
        false => draft_of_text(&text::decode(name, bytes)?, overrides)?,
    };
    if draft.title.is_empty() {
        let file_name = Path::new(name).file_name().unwrap_or_default();
        draft.title = file_name.to_string_lossy().into_owned();
    }
    Ok(draft)
}

/// Recognises the format of a text. The formats that are easiest to recognise are tried first, and
/// files of bare numbers last.
fn draft_of_text(source: &Source, overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let is_planners = planner::is_recognised(source.text());
    if !is_planners {
        foreign::refuse_text(source.name(), source.text())?;
    }
    let layout = &overrides.layout;
    let has_flags = !(layout.is_shared || layout.columns.is_empty() && layout.header.is_empty());
    let other = if is_planners {
        Some(Ok(planner::read(source, overrides)?))
    } else if let Some(syntax) = project_file::Syntax::of(source.text()) {
        Some(project_file::read(source, syntax, &overrides.calendar))
    } else if benchmark::psplib::is_recognised(source.text()) {
        Some(benchmark::psplib::read(source))
    } else if let Some(sheet) = table::find(source, layout) {
        return table::read(sheet, overrides);
    } else {
        benchmark::read_numbers(source, layout.read_as)
    };
    match (other, table::find_unknown(source)) {
        (Some(Ok(_)), _) if has_flags => {
            let name = source.name();
            Err(Diagnostic::error(format!(
                "{name} is no task table, so --column and --header do not apply"
            )))
        }
        (Some(Err(_)), Some(sheet)) if table::starts_with_numbers(&sheet) => {
            table::read_unknown(sheet, overrides)
        }
        (Some(draft), _) => draft,
        (None, Some(sheet)) => table::read_unknown(sheet, overrides),
        (None, None) => {
            let first_line = source
                .text()
                .trim_start()
                .lines()
                .next()
                .unwrap_or_default();
            Err(Diagnostic::error("the file's format is not recognised")
                .at(&source.place(first_line))
                .help(
                    "a task table needs a header with `duration` and `id` or `name`; the other \
                     formats are project files in TOML or JSON, Microsoft Project XML, .gan, .sm, \
                     .mm, .rcp, .rcmp, .sch, .jsp and .fjs",
                ))
        }
    }
}

/// The file's name for messages, and its bytes.
fn read(path: &Path) -> Result<(String, Vec<u8>), Diagnostic> {
    let most = limits::FILE_BYTES.most;
    let mut bytes = Vec::new();
    let mut fill = |from: &mut dyn Read| from.take(most as u64 + 1).read_to_end(&mut bytes);
    let (name, result) = if path == Path::new("-") {
        ("standard input".to_owned(), fill(&mut io::stdin()))
    } else {
        let result = File::open(path).and_then(|mut file| fill(&mut file));
        (path.display().to_string(), result)
    };
    match result {
        Ok(size) if size <= most => Ok((name, bytes)),
        Ok(_) => Err(Diagnostic::error(format!(
            "{name} is too large: the limit is {} MiB",
            most >> 20
        ))),
        Err(cause) => Err(Diagnostic::error(format!("cannot read {name}: {cause}"))),
    }
}

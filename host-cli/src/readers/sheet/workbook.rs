//! The sheets of an xlsx workbook as CSV text, a line for each row, so that one reader serves both.

use std::{
    borrow::Cow,
    cell::Cell,
    collections::HashSet,
    error::Error,
    io::{self, Cursor, Read, Seek, SeekFrom},
    iter,
};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxCellReader};
use zip::ZipArchive;

use super::{HeaderFit, Row, Sheet};
use crate::diagnostic::{Diagnostic, Source};
use crate::plan::limits;

type Fault = Box<dyn Error>;

pub fn is_recognised(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The visible sheets whose header fits best, in their order, and then the others.
pub fn sheets(
    name: &str,
    bytes: &[u8],
    fit: impl Fn(&Row<'_>) -> HeaderFit,
) -> Result<(Vec<Source>, Vec<Source>), Diagnostic> {
    let sources = read(name, bytes).map_err(|fault| {
        let cause = match fault.downcast_ref::<Diagnostic>() {
            Some(limit) => limit.message().to_owned(),
            None => format!("it is damaged, cut off or no xlsx file ({fault})"),
        };
        Diagnostic::error(format!("cannot read the workbook {name}: {cause}"))
    })?;
    let fit_of = |source: &Source| Some(Sheet::find(source, &fit)?.fit);
    let best = sources.iter().filter_map(fit_of).max();
    Ok((sources.into_iter()).partition(|source| fit_of(source) == best))
}

/// The table in the first of [`sheets`].
pub fn first<'a>(
    name: &str,
    sources: &'a [Source],
    fit: impl Fn(&Row<'_>) -> HeaderFit,
) -> Result<Sheet<'a>, Diagnostic> {
    let sheet = sources.first().and_then(|source| Sheet::find(source, fit));
    let sheet = sheet.ok_or_else(|| {
        Diagnostic::error(format!(
            "no sheet of {name} has a header that is recognised"
        ))
        .help("a task table needs `duration` and `id` or `name`; a schedule needs `id` and `start`")
    })?;
    Ok(sheet.with_settled_mark())
}

fn read(name: &str, bytes: &[u8]) -> Result<Vec<Source>, Fault> {
    check_unpacked_size(bytes)?;
    let last_seek = Cell::new(0);
    let mut workbook = Xlsx::new(Watched {
        bytes: Cursor::new(bytes),
        last_seek: &last_seek,
    })?;
    let titles: Vec<_> = (workbook.sheets_metadata().iter())
        .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible)
        .map(|sheet| sheet.name.clone())
        .collect();
    limits::SHEETS.check(titles.len())?;
    let (mut spent, mut parts) = (Spent::default(), HashSet::new());
    let sources = titles.iter().map(|title| {
        let cells = workbook.worksheet_cells_reader(title)?;
        // The limit on the unpacked size counts each part of the archive once. It bounds the
        // reading time only if no part is read twice.
        if !parts.insert(last_seek.get()) {
            return Err("two sheets are stored in the same part".into());
        }
        let text = sheet_text(cells, &mut spent)?;
        Ok(Source::new(format!("{name} [{title}]"), text))
    });
    sources.collect()
}

/// Unpacks everything once and keeps nothing, since the sizes that an archive states can lie.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Fault> {
    let limit = limits::UNPACKED_BYTES;
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut total = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index)?;
        let room = (limit.most - total + 1) as u64;
        let size = io::copy(&mut part.by_ref().take(room), &mut io::sink())? as usize;
        total += size;
        limit.check(total)?;
        // Styles are held in memory, at many times their size.
        if part
            .name_raw()
            .to_ascii_lowercase()
            .ends_with(b"styles.xml")
        {
            limits::STYLE_BYTES.check(size)?;
        }
    }
    Ok(())
}

/// The bytes of an archive, with a record of the last seek. That position identifies the part which
/// calamine has opened, and calamine does not reveal it.
struct Watched<'a> {
    bytes: Cursor<&'a [u8]>,
    last_seek: &'a Cell<u64>,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer)
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to).inspect(|&at| self.last_seek.set(at))
    }
}

/// The cells and bytes of text that the sheets have produced so far. They need limits of their own,
/// because one shared string may fill many cells.
#[derive(Default)]
struct Spent {
    cells: usize,
    bytes: usize,
}

/// Converts a sheet to CSV. It reads cell by cell, because loading the whole range would fill the
/// memory if one cell were in a far corner.
fn sheet_text(
    mut cells: XlsxCellReader<'_, impl Read + Seek>,
    spent: &mut Spent,
) -> Result<String, Fault> {
    let mut text = String::new();
    let (mut last, mut column) = (None, 0);
    while let Some(cell) = cells.next_cell_with_formula_metadata()? {
        spent.cells += 1;
        limits::CELLS.check(spent.cells)?;
        let content = match (&cell.value, &cell.formula) {
            (DataRef::Empty, None) => continue,
            (DataRef::Empty, Some(_)) => "(a formula with no saved value)".into(),
            (value, _) => value_text(value),
        };
        if Some(cell.pos) <= last {
            return Err("its cells are out of order".into());
        }
        let line_ends = (cell.pos.0 - last.map_or(0, |(row, _)| row)) as usize;
        let commas = (cell.pos.1 - if line_ends > 0 { 0 } else { column }) as usize;
        let sizes = [line_ends, commas, content.len()];
        spent.bytes = sizes.into_iter().fold(spent.bytes, usize::saturating_add);
        limits::UNPACKED_BYTES.check(spent.bytes)?;
        text.extend(iter::repeat_n('\n', line_ends).chain(iter::repeat_n(',', commas)));
        text += &csv_cell(&content);
        (last, column) = (Some(cell.pos), cell.pos.1);
    }
    Ok(text + "\n")
}

/// Formats a cell for CSV. Line breaks become spaces, because they would shift the numbers of all
/// later rows.
fn csv_cell(content: &str) -> String {
    let line = content.replace(['\n', '\r'], " ");
    match line.contains([',', '"']) {
        true => format!("\"{}\"", line.replace('"', "\"\"")),
        false => line,
    }
}

fn value_text<'a>(value: &'a DataRef<'_>) -> Cow<'a, str> {
    match value {
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.into()
        }
        DataRef::Int(whole) => whole.to_string().into(),
        DataRef::Float(float) => number_text(*float).into(),
        DataRef::Bool(truth) => truth.to_string().into(),
        DataRef::DateTime(date) if date.is_datetime() && (1.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
            let day = format!("{year}-{month:02}-{day:02}");
            match (hour, minute, second) {
                (0, 0, 0) => day.into(),
                _ => format!("{day} {hour:02}:{minute:02}:{second:02}").into(),
            }
        }
        // These are stored as fractions of a day, which must not be mistaken for a time in the plan.
        DataRef::DateTime(_) => "(a time of day)".into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::Empty => "".into(),
    }
}

/// Rounds a number to the 15 digits that a spreadsheet shows, so that `=0.1+0.2` is 0.3.
fn number_text(float: f64) -> String {
    let shown = format!("{float:.14e}").parse().unwrap_or(float);
    shown.to_string()
}

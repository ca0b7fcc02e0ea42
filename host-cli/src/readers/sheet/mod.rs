//! Rows and cells under a header, from delimited text or a workbook.

mod key;
mod rows;
pub mod workbook;

use std::fmt::Display;

pub use key::key;
pub use rows::{Cell, Row};

use super::number::{self, DecimalMark};
use crate::diagnostic::{Diagnostic, Place, Source, quoted};
use crate::plan::limits::{self, Limit};
use crate::plan::{Decimal, folded};
use rows::Rows;

const DELIMITERS: [char; 5] = [',', '\t', ';', '|', '，'];
/// How far down a header is looked for.
const HEAD_LINES: usize = 200;
const HEAD_BYTES: usize = 1 << 18;

/// How much a row looks like the header that a reader wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum HeaderFit {
    None,
    /// The row is a header, but it lacks a required column.
    Partial,
    /// Words within the row's cells suggest the columns.
    Likely,
    Full,
}

/// Delimited text whose header has been found.
pub struct Sheet<'a> {
    pub source: &'a Source,
    pub header: Row<'a>,
    /// The text of each heading, from the header or from a flag.
    headings: Vec<String>,
    pub fit: HeaderFit,
    /// The decimal mark. It is guessed from the delimiter until [`Sheet::learn_mark`] has seen the
    /// numbers.
    pub mark: DecimalMark,
    has_settled_mark: bool,
    /// Whether cells past the last heading belong to another table.
    has_neighbour: bool,
    body: Rows<'a>,
}

impl<'a> Sheet<'a> {
    /// Finds the first line that fits best as a header, and the delimiter with which it does.
    pub fn find(source: &'a Source, fit: impl Fn(&Row<'_>) -> HeaderFit) -> Option<Self> {
        let text = source.text();
        let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
        let lines = head
            .lines()
            .filter(|line| line.contains(char::is_alphabetic));
        let mut best: Option<Self> = None;
        for line in lines.take(HEAD_LINES) {
            for delimiter in DELIMITERS {
                let start = source.offset(line);
                let mut rows = Rows::new(source, &head[start..], delimiter);
                let Some(Ok(header)) = rows.next() else {
                    continue;
                };
                let fit = fit(&header);
                if fit > best.as_ref().map_or(HeaderFit::None, |sheet| sheet.fit) {
                    best = Some(Self::under(source, header, delimiter, fit));
                }
            }
            if best
                .as_ref()
                .is_some_and(|sheet| sheet.fit == HeaderFit::Full)
            {
                break;
            }
        }
        best
    }

    /// Finds a table by its shape alone, and takes its first row for the header. That row has
    /// several cells, and at least half as many as the next.
    pub fn by_shape(source: &'a Source) -> Option<Self> {
        let text = source.text();
        let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
        let starts = DELIMITERS.into_iter().rev().filter_map(|delimiter| {
            let rows = Rows::new(source, head, delimiter).map_while(Result::ok);
            let rows: Vec<_> = rows.filter(|row| row.len() > 0).take(HEAD_LINES).collect();
            let count = |row: &Row<'_>| row.filled().count();
            let first = rows.windows(2).find(|pair| {
                count(&pair[0]) > 1 && count(&pair[1]) > 1 && 2 * pair[0].width >= pair[1].width
            })?;
            let alike = rows.iter().filter(|row| row.width == first[0].width);
            Some(((alike.count(), first[0].width), first[0].clone(), delimiter))
        });
        let (_, header, delimiter) = starts.max_by_key(|(score, ..)| *score)?;
        Some(Self::under(source, header, delimiter, HeaderFit::None))
    }

    fn under(source: &'a Source, header: Row<'a>, delimiter: char, fit: HeaderFit) -> Self {
        let body = &source.text()[source.offset(header.raw) + header.raw.len()..];
        let columns = 0..header.len().min(limits::COLUMNS.most + 1);
        Self {
            source,
            headings: columns
                .map(|at| header.cell(at).text().into_owned())
                .collect(),
            header,
            fit,
            mark: match delimiter {
                ';' => DecimalMark::Unknown,
                _ => DecimalMark::LikelyPoint,
            },
            has_settled_mark: false,
            has_neighbour: false,
            body: Rows::new(source, body, delimiter),
        }
    }

    /// Supplies the headings, so that the row which was taken for the header is data.
    pub fn headed(mut self, headings: &[String]) -> Self {
        let body = &self.source.text()[self.source.offset(self.header.raw)..];
        self.body = Rows::new(self.source, body, self.body.delimiter);
        self.header = self.header.nothing_before();
        self.headings = headings.iter().map(|text| text.trim().to_owned()).collect();
        self
    }

    /// Keeps the decimal mark as it is. A workbook's numbers are written out with a point, so the
    /// mark must not be learned from its text cells.
    pub fn with_settled_mark(self) -> Self {
        Self {
            has_settled_mark: true,
            ..self
        }
    }

    pub fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", String::as_str)
    }

    pub fn columns_headed(&self, heading: &str) -> impl Iterator<Item = usize> {
        let heading = folded(heading);
        (0..self.width()).filter(move |&at| folded(self.heading(at)) == heading)
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// Makes room for columns without a heading.
    pub fn widen(&mut self, width: usize) {
        self.headings.resize(width.max(self.width()), String::new());
    }

    /// Leaves out everything from this column on.
    pub fn end_beside(&mut self, column: usize) {
        self.headings.truncate(column);
        self.has_neighbour = true;
    }

    /// Ends the table before the first row that follows an empty one and passes `test`, and
    /// returns that row.
    pub fn end_before(&mut self, test: impl Fn(&Row<'_>) -> bool) -> Option<Row<'a>> {
        if !self.body.may_have_gap() {
            return None;
        }
        let mut follows_gap = false;
        let mut rows = self.body.clone().map_while(Result::ok);
        let end =
            rows.find(|row| std::mem::replace(&mut follows_gap, row.len() == 0) && test(row))?;
        let start = self.source.offset(self.header.raw) + self.header.raw.len();
        let body = &self.source.text()[start..self.source.offset(end.raw)];
        self.body = Rows::new(self.source, body, self.body.delimiter);
        Some(end)
    }

    /// Returns the first cell above the header as the title, skipping Excel's `sep=;` line.
    pub fn title(&self) -> Option<String> {
        let above = &self.source.text()[..self.source.offset(self.header.raw)];
        let rows = Rows::new(self.source, above, self.body.delimiter).map_while(Result::ok);
        let mut titles = rows.filter_map(|row| Some(row.filled().next()?.1.text().into_owned()));
        let title = titles.find(|title| !title.starts_with("sep="))?;
        Some(title.trim_start_matches(['#', ' ']).to_owned())
    }

    /// Returns the rows under the header, without empty rows and comments. There may be `spare`
    /// rows more than `limit` allows.
    pub fn rows(&self, limit: Limit, spare: usize) -> Result<Vec<Row<'a>>, Diagnostic> {
        let at = |row: &Row<'_>, error: Diagnostic| error.at(&self.source.place(row.raw));
        (limits::COLUMNS.check(self.width())).map_err(|error| at(&self.header, error))?;
        let mut rows = Vec::new();
        for row in self.body.clone() {
            let row = row?;
            let is_comment = |(_, cell): (_, Cell<'_>)| cell.raw.starts_with('#');
            let is_beside =
                self.has_neighbour && row.filled().all(|(column, _)| column >= self.width());
            if is_beside || (row.filled().count() <= 1 && row.filled().all(is_comment)) {
                continue;
            }
            limit
                .check((rows.len() + 1).saturating_sub(spare))
                .map_err(|error| at(&row, error))?;
            self.check_width(&row)?;
            rows.push(row);
        }
        self.check_last(&rows)?;
        Ok(rows)
    }

    /// Refuses a cell beyond the last heading. It is most often the rest of a list that lacks its
    /// quotes.
    fn check_width(&self, row: &Row<'a>) -> Result<(), Diagnostic> {
        match row
            .filled()
            .find(|(column, _)| *column >= self.width() && !self.has_neighbour)
        {
            Some((column, extra)) => Err(self
                .error(
                    extra,
                    format!("{} stands beyond the last column", quoted(&extra.text())),
                )
                .help(
                    "give its column a name, put quotes around a cell that holds a list, or \
                     delete what stands beside the table",
                )
                .or_else(format!(
                    "a task table also takes --column {}=ignore",
                    column + 1
                ))),
            None => Ok(()),
        }
    }

    /// Refuses a file that looks cut off, because only its last row is short of cells and that row
    /// has no line end.
    fn check_last(&self, rows: &[Row<'a>]) -> Result<(), Diagnostic> {
        let is_full = |row: &Row<'_>| row.width >= self.width();
        match rows.split_last() {
            Some((last, others))
                if !last.raw.ends_with('\n') && !is_full(last) && others.iter().all(is_full) =>
            {
                Err(
                    Diagnostic::error("the file is cut off: its last row is short of cells")
                        .at(&self.source.end())
                        .help("if the row is whole, end it with a line break"),
                )
            }
            _ => Ok(()),
        }
    }

    /// Learns the decimal mark from `numbers`. It becomes known if all those that show a mark
    /// agree, and unknown if they do not.
    pub fn learn_mark<'t>(&mut self, numbers: impl Iterator<Item = &'t str>) {
        let mut marks = numbers.filter_map(number::evident_mark);
        if let Some(first) = marks.next().filter(|_| !self.has_settled_mark) {
            self.mark = match marks.all(|mark| mark == first) {
                true => DecimalMark::Known(first),
                false => DecimalMark::Unknown,
            };
        }
    }

    /// Finds the column whose heading is one of `names`. An earlier name is preferred to a later
    /// one.
    pub fn column(header: &Row<'_>, names: &[&str]) -> Option<usize> {
        let keys: Vec<_> = header
            .filled()
            .map(|(at, cell)| (at, key(&cell.text())))
            .collect();
        (names.iter()).find_map(|name| Some(keys.iter().find(|(_, key)| key == name)?.0))
    }

    /// The number in a cell, or none if it is blank.
    pub fn number(&self, cell: Cell<'_>, what: &str) -> Result<Option<Decimal>, Diagnostic> {
        self.parse(cell, || what.to_owned(), number::parse)
    }

    /// What `parser` makes of a cell, or none if it is blank. An error begins with `what`.
    pub fn parse<T, E: Display>(
        &self,
        cell: Cell<'_>,
        what: impl Fn() -> String,
        parser: impl Fn(&str, DecimalMark) -> Result<T, E>,
    ) -> Result<Option<T>, Diagnostic> {
        let text = cell.text();
        let parsed = (!cell.is_blank()).then(|| parser(&text, self.mark));
        (parsed.transpose())
            .map_err(|cause| self.error(cell, format!("{}, {}, {cause}", what(), quoted(&text))))
    }

    pub fn place(&self, cell: Cell<'_>) -> Place {
        self.source.place(cell.raw)
    }

    pub fn error(&self, cell: Cell<'_>, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::error(message).at(&self.place(cell))
    }
}

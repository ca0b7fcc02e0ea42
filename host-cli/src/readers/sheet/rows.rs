//! Splits delimited text into rows and cells.
//!
//! The `csv` crate does not say where a cell stands, takes an unclosed quote without a word, and
//! misses a quote that follows a space. Messages and tolerance need all three.

use std::borrow::Cow;

use super::key;
use crate::diagnostic::{Diagnostic, Source};
use crate::formats::without_formula_guard;
use crate::plan::limits;

/// What people and programs put in a cell to say that there is nothing.
const PLACEHOLDERS: [&str; 11] = [
    "", "-", "--", "–", "—", "/", "none", "na", "n/a", "null", "无",
];

/// A cell as it is written, without its padding and outer quotes.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub raw: &'a str,
    is_quoted: bool,
}

impl<'a> Cell<'a> {
    pub fn text(self) -> Cow<'a, str> {
        let text = without_formula_guard(self.raw).trim();
        match self.is_quoted && text.contains('"') {
            true => text.replace("\"\"", "\"").into(),
            false => text.into(),
        }
    }

    /// Whether the cell's [`key()`] is one of `words`, which are separated by spaces.
    pub fn is_one_of(self, words: &str) -> bool {
        let key = key(self.raw);
        words
            .split(' ')
            .any(|word| word == key || (!word.is_ascii() && super::key(word) == key))
    }

    /// Whether it has nothing but digits, as most cells of a large table do.
    pub fn is_digits(self) -> bool {
        self.raw.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// Empty, or a placeholder such as `-`.
    pub fn is_blank(self) -> bool {
        // Most cells of a large table are settled at a glance.
        match self.raw.as_bytes() {
            [] => return true,
            [b'0'..=b'9', ..] => return false,
            _ => {}
        }
        let text = self.text();
        PLACEHOLDERS
            .iter()
            .any(|blank| text.eq_ignore_ascii_case(blank))
    }
}

#[derive(Clone, Debug)]
pub struct Row<'a> {
    /// The whole row, with its line end if it has one.
    pub raw: &'a str,
    /// How many cells were written, empty ones too.
    pub width: usize,
    /// The cells that are not empty, by rising column.
    filled: Vec<(usize, Cell<'a>)>,
}

impl<'a> Row<'a> {
    /// A row of no cells, just before this one.
    pub fn nothing_before(&self) -> Self {
        Self {
            raw: &self.raw[..0],
            width: 0,
            filled: Vec::new(),
        }
    }

    /// Returns the cell in `column`. If there is none, it returns an empty cell placed at the row's
    /// end.
    pub fn cell(&self, column: impl Into<Option<usize>>) -> Cell<'a> {
        let found = column.into().and_then(|column| {
            // A cell stands no further from its column's place than the row has empty cells.
            let first = column.saturating_sub(self.len() - self.filled.len());
            let near = (self.filled).get(first..self.filled.len().min(column.saturating_add(1)))?;
            let at = near.binary_search_by_key(&column, |filled| filled.0).ok()?;
            Some(near[at].1)
        });
        found.unwrap_or_else(|| {
            let end = self.raw.trim_end().len();
            Cell {
                raw: &self.raw[end..end],
                is_quoted: false,
            }
        })
    }

    /// Fills its blank cells from another row.
    pub fn complete_from(&mut self, other: &Self) {
        for (column, cell) in other.filled().filter(|(_, cell)| !cell.is_blank()) {
            match self.filled.binary_search_by_key(&column, |filled| filled.0) {
                Ok(at) if self.filled[at].1.is_blank() => self.filled[at].1 = cell,
                Ok(_) => {}
                Err(at) => self.filled.insert(at, (column, cell)),
            }
        }
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, Cell<'a>)> + Clone {
        self.filled.iter().copied()
    }

    /// The number of columns up to the last one that is filled.
    pub fn len(&self) -> usize {
        self.filled.last().map_or(0, |(column, _)| column + 1)
    }
}

#[derive(Clone)]
pub struct Rows<'a> {
    source: &'a Source,
    rest: &'a str,
    pub delimiter: char,
    /// The filled cells of the row that is being read. The row gets a copy with no room to spare.
    filled: Vec<(usize, Cell<'a>)>,
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        (!self.rest.is_empty()).then(|| self.row().inspect_err(|_| self.rest = ""))
    }
}

impl<'a> Rows<'a> {
    pub fn new(source: &'a Source, rest: &'a str, delimiter: char) -> Self {
        Self {
            source,
            rest,
            delimiter,
            filled: Vec::new(),
        }
    }

    /// Whether a row may be empty. It is much quicker to find out than to read the rows.
    pub fn may_have_gap(&self) -> bool {
        (self.rest.lines()).any(|line| !line.contains(char::is_alphanumeric))
    }

    fn row(&mut self) -> Result<Row<'a>, Diagnostic> {
        let start = self.rest;
        let mut width = 0;
        self.filled.clear();
        loop {
            let cell = self.cell()?;
            // One cell past the limit is enough for the row to be refused.
            if !cell.raw.is_empty() && self.filled.len() <= limits::COLUMNS.most {
                self.filled.push((width, cell));
            }
            width += 1;
            let mut after = self.rest.chars();
            let end = after.next();
            self.rest = after.as_str();
            if end != Some(self.delimiter) {
                let raw = &start[..start.len() - self.rest.len()];
                let filled = self.filled.clone();
                return Ok(Row { raw, width, filled });
            }
        }
    }

    /// Reads a cell that holds only digits, or nothing. Most cells of a large table do.
    fn whole_number(&mut self) -> Option<Cell<'a>> {
        let length = self.rest.bytes().position(|byte| !byte.is_ascii_digit())?;
        let (raw, after) = self.rest.split_at(length);
        after.starts_with([self.delimiter, '\n']).then(|| {
            self.rest = after;
            Cell {
                raw,
                is_quoted: false,
            }
        })
    }

    /// Reads up to the next delimiter or line end.
    fn cell(&mut self) -> Result<Cell<'a>, Diagnostic> {
        if let Some(cell) = self.whole_number() {
            return Ok(cell);
        }
        let ends_cell = |c: char| c == self.delimiter || c == '\n';
        let unpadded = |text: &'a str| text.trim_start_matches(|c| is_padding(c) && !ends_cell(c));
        let text = unpadded(self.rest);
        if let Some(inside) = text.strip_prefix('"') {
            let unclosed = || {
                Diagnostic::error("this quote is never closed: is the file cut off?")
                    .at(&self.source.place(&text[..1]))
            };
            let length = quoted_length(inside).ok_or_else(unclosed)?;
            let (raw, after) = (&inside[..length], unpadded(&inside[length + 1..]));
            if after.is_empty() || after.starts_with(ends_cell) {
                self.rest = after;
                return Ok(Cell {
                    raw: raw.trim_matches(is_padding),
                    is_quoted: true,
                });
            }
            // Either the quotes belong to the text, as in `"Big" pour`, or one has been lost.
            if raw.contains(ends_cell) {
                return Err(unclosed());
            }
        }
        let (raw, after) = text.split_at(text.find(ends_cell).unwrap_or(text.len()));
        self.rest = after;
        Ok(Cell {
            raw: raw.trim_end_matches(is_padding),
            is_quoted: false,
        })
    }
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || character == '\u{200b}'
}

/// Counts the bytes before the first quote that is not doubled.
fn quoted_length(inside: &str) -> Option<usize> {
    let mut length = 0;
    loop {
        length += inside[length..].find('"')?;
        if !inside[length + 1..].starts_with('"') {
            return Some(length);
        }
        length += 2;
    }
}

//! Aligned columns.

use anstyle::Style;

use super::Screen;
use crate::text::{columns, cut, printable};

pub(super) const GAP: &str = "  ";
/// A name is not cut shorter than this: what was left would not tell rows apart.
const SHORTEST_NAME: usize = 8;
/// One very long name should not push the other columns out of sight.
const LONGEST_NAME: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ColumnKind {
    Text,
    Name,
    Number,
}

/// A heading, and how the cells below it are set.
#[derive(Clone, Debug)]
pub struct Column {
    kind: ColumnKind,
    /// The heading comes first.
    cells: Vec<String>,
}

impl Column {
    /// Makes a column for ids or paths, which is aligned to the left and never cut.
    pub fn text(heading: &str) -> Self {
        Self::new(ColumnKind::Text, heading)
    }

    /// Makes a column for names, which is aligned to the left and is cut if the screen is too
    /// narrow.
    pub fn name(heading: &str) -> Self {
        Self::new(ColumnKind::Name, heading)
    }

    /// Makes a column for numbers, which is aligned to the right and never cut.
    pub fn number(heading: &str) -> Self {
        Self::new(ColumnKind::Number, heading)
    }

    fn new(kind: ColumnKind, heading: &str) -> Self {
        Self {
            kind,
            cells: vec![printable(heading)],
        }
    }

    pub fn with(mut self, cells: impl Iterator<Item = String>) -> Self {
        self.cells.extend(cells.map(|cell| printable(&cell)));
        self
    }

    fn width(&self) -> usize {
        let widest = self
            .cells
            .iter()
            .map(|cell| columns(cell))
            .max()
            .unwrap_or(0);
        match self.kind {
            ColumnKind::Name => widest.min(LONGEST_NAME),
            ColumnKind::Text | ColumnKind::Number => widest,
        }
    }

    fn cell(&self, row: usize, width: usize) -> String {
        let text = cut(&self.cells[row], width, columns);
        let padding = " ".repeat(width.saturating_sub(columns(&text)));
        match self.kind {
            ColumnKind::Number => padding + &text,
            ColumnKind::Text | ColumnKind::Name => text + &padding,
        }
    }
}

/// Rows of text under headings. Any text is safe to put in.
#[derive(Clone, Debug)]
pub struct Table {
    columns: Vec<Column>,
}

impl Table {
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Self {
        Self {
            columns: columns.into_iter().collect(),
        }
    }

    /// Adds a row. Cells that it lacks at its end are empty.
    pub fn push(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut cells = cells.into_iter().map(|cell| printable(cell.as_ref()));
        for column in &mut self.columns {
            column.cells.push(cells.next().unwrap_or_default());
        }
    }

    /// The headings and the rows, each ended by a line feed.
    pub fn render(&self, screen: Screen) -> String {
        let mut text = String::new();
        for (row, line) in self.lines(screen.width).iter().enumerate() {
            text += &screen.paint(row_style(row), line.trim_end());
            text.push('\n');
        }
        text
    }

    /// The headings and the rows, all `self.width(room)` wide.
    pub(super) fn lines(&self, room: Option<usize>) -> Vec<String> {
        let widths = self.widths(room);
        let line = |row| {
            let cells = self
                .columns
                .iter()
                .zip(&widths)
                .map(|(column, &width)| column.cell(row, width));
            cells.collect::<Vec<_>>().join(GAP)
        };
        let rows = self.columns.first().map_or(0, |column| column.cells.len());
        (0..rows).map(line).collect()
    }

    /// The width of a line once names are cut to `room`, as far as they can be.
    pub(super) fn width(&self, room: Option<usize>) -> usize {
        line_width(&self.widths(room))
    }

    fn widths(&self, room: Option<usize>) -> Vec<usize> {
        let mut widths: Vec<_> = self.columns.iter().map(Column::width).collect();
        while room.is_some_and(|room| line_width(&widths) > room) {
            let widest_name = (0..widths.len())
                .filter(|&c| self.columns[c].kind == ColumnKind::Name && widths[c] > SHORTEST_NAME)
                .max_by_key(|&c| widths[c]);
            let Some(column) = widest_name else { break };
            widths[column] -= 1;
        }
        widths
    }
}

/// The style of a line of a table, whose headings are row 0.
pub(super) fn row_style(row: usize) -> Style {
    if row == 0 {
        Style::new().bold()
    } else {
        Style::new()
    }
}

fn line_width(widths: &[usize]) -> usize {
    widths.iter().sum::<usize>() + GAP.len() * widths.len().saturating_sub(1)
}

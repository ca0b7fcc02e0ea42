//! What the cells of a column look like.

use std::collections::HashSet;

use crate::readers::sheet::{Cell, Row};

/// The cells of one column that are not blank.
pub struct Values<'a>(pub Vec<Cell<'a>>);

impl<'a> Values<'a> {
    pub fn of(rows: &[Row<'a>], column: usize) -> Self {
        let cells = rows.iter().map(|row| row.cell(column));
        Self(
            cells
                .filter(|cell| !cell.raw.is_empty() && !cell.is_blank())
                .collect(),
        )
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.0.iter().any(|cell| test(cell.raw))
    }

    /// Whether there are values, and all pass the test.
    pub fn all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.0.is_empty() && self.0.iter().all(|cell| test(cell.raw))
    }

    pub fn most(&self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.0.iter().filter(|cell| test(cell.raw)).count() > self.0.len()
    }

    pub fn distinct(&self) -> usize {
        HashSet::<&str>::from_iter(self.0.iter().map(|cell| cell.raw)).len()
    }
}

pub fn is_numeric(text: &str) -> bool {
    text.starts_with(|c: char| c.is_numeric() || matches!(c, '.' | '-' | '+'))
}

pub fn is_bare_number(text: &str) -> bool {
    is_numeric(text)
        && text
            .chars()
            .all(|c| c.is_numeric() || matches!(c, '.' | ',' | '%'))
}

/// Whether `next` is numbered as a part of `number`, as `3.1` is of `3`.
pub fn is_stem(number: &str, next: &str) -> bool {
    !number.is_empty()
        && next
            .strip_prefix(number)
            .is_some_and(|rest| rest.starts_with('.'))
}

//! The text of input files, kept so that a message can quote it.

use std::{fmt, ops::Range, sync::Arc};

/// A decoded file whose lines all end in `\n`. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<(String, String)>);

impl Source {
    pub fn new(name: impl Into<String>, text: String) -> Self {
        Self(Arc::new((name.into(), text)))
    }

    pub fn name(&self) -> &str {
        &self.0.0
    }

    pub fn text(&self) -> &str {
        &self.0.1
    }

    /// Returns the byte offset of `part`, which must be a slice of [`Source::text`].
    pub fn offset(&self, part: &str) -> usize {
        (part.as_ptr().addr()).wrapping_sub(self.text().as_ptr().addr())
    }

    /// The place of `part`, which is a slice of [`Source::text`].
    pub fn place(&self, part: &str) -> Place {
        let start = self.offset(part);
        self.span(start..start.saturating_add(part.len()))
    }

    /// The place of these bytes, or of the nearest whole characters.
    pub fn span(&self, bytes: Range<usize>) -> Place {
        let start = self.text().floor_char_boundary(bytes.start);
        let end = self.text().ceil_char_boundary(bytes.end.max(start));
        Place(Some((self.clone(), start..end)))
    }

    /// The place just after the last thing written.
    pub fn end(&self) -> Place {
        let end = self.text().trim_end().len();
        self.span(end..end)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Where something was written in a file. The default is no place at all, which suits a value from
/// a flag.
#[derive(Clone, Debug, Default)]
pub struct Place(Option<(Source, Range<usize>)>);

impl Place {
    pub(super) fn span(&self) -> Option<(&Source, Range<usize>)> {
        let (source, span) = self.0.as_ref()?;
        Some((source, span.clone()))
    }

    /// Returns the line and the column, both counted from 1. This scans the file, so use it only
    /// for messages.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        let (source, span) = self.span()?;
        let before = &source.text()[..span.start];
        let in_line = before.rsplit('\n').next()?;
        Some((
            before.matches('\n').count() + 1,
            in_line.chars().count() + 1,
        ))
    }
}

/// All places are equal, so that a plan equals its converted copy although the two were written in
/// different files.
impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

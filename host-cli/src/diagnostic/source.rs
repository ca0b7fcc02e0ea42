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

    /// The bytes before `part`, which is a slice of [`Source::text`].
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

/// Where something was written. The default is nowhere, as for a flag.
#[derive(Clone, Debug, Default)]
pub struct Place(Option<(Source, Range<usize>)>);

impl Place {
    pub(super) fn span(&self) -> Option<(&Source, Range<usize>)> {
        let (source, span) = self.0.as_ref()?;
        Some((source, span.clone()))
    }

    /// Both from 1. This counts through the file, so it is for messages only.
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

/// Where a thing was written is no part of what it is: a plan equals its converted copy.
impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

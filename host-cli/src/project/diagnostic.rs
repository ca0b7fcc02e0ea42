//! Errors and warnings that quote the user's file.

use std::{fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Place;

/// Characters of a name, and of a quoted line on either side of the mark.
const SHOWN: usize = 60;
/// Characters of a whole message, which may hold text from a parser of another crate.
const MESSAGE: usize = 2_000;

/// What is wrong with the input, where, and what to do about it.
///
/// It displays in full, from `error:` or `warning:` on, with no final line end.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_warning: bool,
    message: String,
    marks: Vec<(Place, String)>,
    help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl AsRef<str>) -> Self {
        Self {
            is_warning: false,
            message: printable(message.as_ref(), MESSAGE),
            marks: Vec::new(),
            help: None,
        }
    }

    pub fn warning(message: impl AsRef<str>) -> Self {
        Self {
            is_warning: true,
            ..Self::error(message)
        }
    }

    /// Quotes the line of `place`.
    pub fn at(self, place: &Place) -> Self {
        self.labelled(place, "")
    }

    /// Quotes the line of `place`, with a few words beside the mark.
    pub fn labelled(mut self, place: &Place, label: &str) -> Self {
        self.marks.push((place.clone(), printable(label, MESSAGE)));
        self
    }

    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.help = Some(printable(help.as_ref(), MESSAGE));
        self
    }

    /// The cause alone, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The full text with terminal colours, for a stream that strips them where it must.
    pub fn styled(&self) -> String {
        self.render(Renderer::styled())
    }

    fn render(&self, renderer: Renderer) -> String {
        let level = match self.is_warning {
            true => Level::WARNING,
            false => Level::ERROR,
        };
        let snippets = (self.marks.iter()).filter_map(|(place, label)| {
            let (source, span) = place.span()?;
            let (line, mark) = excerpt(source.text(), span);
            let label = (!label.is_empty()).then_some(label.as_str());
            let snippet = Snippet::source(line)
                .path(printable(source.name(), MESSAGE))
                .line_start(place.line()?);
            Some(snippet.annotation(AnnotationKind::Primary.span(mark).label(label)))
        });
        let group = Group::with_title(level.primary_title(&self.message))
            .elements(snippets)
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        // The excerpts are cut already.
        renderer.term_width(MESSAGE).render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}

/// One of the user's names as a message shows it.
pub fn quoted(name: &str) -> String {
    format!("`{}`", printable(name, SHOWN))
}

/// The first few of `names`, quoted, and how many more there are.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(12).map(quoted).collect();
    match names.count() {
        0 if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// The line on which `span` starts, cut to a readable length, and the span within it.
fn excerpt(text: &str, span: Range<usize>) -> (String, Range<usize>) {
    let (before, rest) = text.split_at(span.start);
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = rest.split('\n').next().unwrap_or_default();
    let (marked, after) = rest.split_at(span.len().min(rest.len()));

    let mut line = match before.char_indices().nth_back(2 * SHOWN) {
        Some((cut, _)) => format!("...{}", printable(&before[cut..], usize::MAX)),
        None => printable(before, usize::MAX),
    };
    let start = line.len();
    line += &printable(marked, 2 * SHOWN);
    let mark = start..line.len();
    (line + &printable(after, SHOWN), mark)
}

/// At most `limit` characters of `text`, none of which can steer a terminal.
fn printable(text: &str, limit: usize) -> String {
    let mut characters = text.chars().map(|character| match character {
        '\t' | '\n' | '\r' => ' ',
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    });
    let shown: String = characters.by_ref().take(limit).collect();
    match characters.next() {
        Some(_) => shown + "...",
        None => shown,
    }
}

//! Errors and warnings that quote the user's file.

use std::{fmt, ops::Range};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::Place;
use crate::text::printable;

/// How many characters of a name a message shows. The excerpts of a line are cut in proportion to
/// it.
const SHOWN: usize = 60;
/// The most characters in a whole message. A message may include text of any length from another
/// crate's parser.
const MESSAGE: usize = 2_000;

/// What is wrong with the input, where, and what to do about it.
///
/// It displays in full, from `error:`, `warning:` or `note:` on, with no final line end.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    level: Level<'static>,
    message: String,
    marks: Vec<(Place, String)>,
    help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl AsRef<str>) -> Self {
        Self {
            level: Level::ERROR,
            message: shortened(message.as_ref(), MESSAGE),
            marks: Vec::new(),
            help: None,
        }
    }

    pub fn warning(message: impl AsRef<str>) -> Self {
        Self {
            level: Level::WARNING,
            ..Self::error(message)
        }
    }

    /// Says what was understood, where nothing is wrong.
    pub fn note(message: impl AsRef<str>) -> Self {
        Self {
            level: Level::NOTE,
            ..Self::error(message)
        }
    }

    /// Quotes the line of `place`.
    pub fn at(self, place: &Place) -> Self {
        self.labelled(place, "")
    }

    /// Quotes the line of `place`, with a few words beside the mark.
    pub fn labelled(mut self, place: &Place, label: &str) -> Self {
        self.marks.push((place.clone(), shortened(label, MESSAGE)));
        self
    }

    /// Quotes both places of something that may stand only once.
    pub fn twice(self, first: &Place, again: &Place) -> Self {
        (self.labelled(first, "first here")).labelled(again, "again here")
    }

    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.help = Some(shortened(help.as_ref(), MESSAGE));
        self
    }

    /// Adds another way out to the help.
    pub fn or_else(self, help: impl AsRef<str>) -> Self {
        match self.help.clone() {
            Some(first) => self.help(format!("{first}; {}", help.as_ref())),
            None => self.help(help),
        }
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
        let (snippets, origins): (Vec<_>, Vec<_>) = (self.marks.iter())
            .filter_map(|(place, label)| quote(place, label))
            .unzip();
        let group = Group::with_title(self.level.clone().primary_title(&self.message))
            .elements(snippets)
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        // The excerpts are already cut to length, so the renderer gets a width at which it cuts
        // nothing more.
        corrected(&renderer.term_width(MESSAGE).render(&[group]), &origins)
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
    format!("`{}`", shortened(name, SHOWN))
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

/// A position in the form `file:line:column`. The renderer counts columns within the excerpt, which
/// may lack the start of the line, so its position is replaced with the actual one.
struct Origin {
    rendered: String,
    actual: String,
}

fn quote<'a>(place: &Place, label: &'a str) -> Option<(Snippet<'a, Annotation<'a>>, Origin)> {
    let ((source, span), (line, column)) = place.span().zip(place.line_and_column())?;
    let name = shortened(source.name(), MESSAGE);
    let (text, mark) = excerpt(source.text(), span);
    let origin = Origin {
        rendered: format!("{name}:{line}:{}", text[..mark.start].chars().count() + 1),
        actual: format!("{name}:{line}:{column}"),
    };
    let label = (!label.is_empty()).then_some(label);
    let snippet = Snippet::source(text).path(name).line_start(line);
    Some((
        snippet.annotation(AnnotationKind::Primary.span(mark).label(label)),
        origin,
    ))
}

fn corrected(mut rest: &str, origins: &[Origin]) -> String {
    let mut text = String::new();
    for origin in origins {
        if let Some((before, after)) = rest.split_once(&origin.rendered) {
            text.extend([before, &origin.actual]);
            rest = after;
        }
    }
    text + rest
}

/// The line on which `span` starts, cut to a readable length, and the span within it.
fn excerpt(text: &str, span: Range<usize>) -> (String, Range<usize>) {
    let (before, rest) = text.split_at(span.start);
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = rest.split('\n').next().unwrap_or_default();
    let (marked, after) = rest.split_at(span.len().min(rest.len()));

    let mut line = match before.char_indices().nth_back(2 * SHOWN) {
        Some((cut, _)) => format!("...{}", printable(&before[cut..])),
        None => printable(before),
    };
    let start = line.len();
    line += &shortened(marked, 2 * SHOWN);
    let mark = start..line.len();
    (line + &shortened(after, SHOWN), mark)
}

/// At most `limit` characters of `text`, none of which can steer a terminal.
fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => printable(&text[..end]) + "...",
        None => printable(text),
    }
}

//! TOML or JSON: telling them apart, parsing with a place for each error, and finding entries.

use serde::{Deserialize, de::IgnoredAny};
use serde_json::value::RawValue;
use toml::Spanned;

use crate::diagnostic::{Diagnostic, Place, Source};
use crate::plan::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Toml,
    Json,
}

/// One value of type `T` for each entry in each of a project file's lists.
#[derive(Deserialize)]
#[serde(default)]
pub struct Entries<T> {
    pub resources: Vec<T>,
    pub outages: Vec<T>,
    pub projects: Vec<T>,
    pub summaries: Vec<T>,
    pub activities: Vec<T>,
}

impl<T> Default for Entries<T> {
    fn default() -> Self {
        let [resources, outages, projects, summaries, activities] = Default::default();
        Self {
            resources,
            outages,
            projects,
            summaries,
            activities,
        }
    }
}

impl<T> Entries<T> {
    fn map<U>(self, change: impl Fn(T) -> U) -> Entries<U> {
        let lists = [
            self.resources,
            self.outages,
            self.projects,
            self.summaries,
            self.activities,
        ];
        let [resources, outages, projects, summaries, activities] =
            lists.map(|list| list.into_iter().map(&change).collect());
        Entries {
            resources,
            outages,
            projects,
            summaries,
            activities,
        }
    }
}

impl Syntax {
    pub fn of(text: &str) -> Option<Self> {
        let text = text.trim_start();
        let opens_json =
            |rest: &str| rest.trim_start().starts_with(['"', '}']) || rest.trim().is_empty();
        if text.strip_prefix('{').is_some_and(opens_json)
            || text.starts_with("//") && text.contains("\"format\"")
        {
            return Some(Self::Json);
        }
        let key_of = |line| Some(str::split_once(line, '=')?.0.trim_end());
        let is_ours = |line| {
            str::starts_with(line, "[[") || matches!(key_of(line), Some("format" | "activities"))
        };
        let mut lines = (text.lines().map(str::trim))
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .peekable();
        // A table's title may look like TOML, so one of our own keys must follow.
        let first = lines.peek()?;
        ((first.starts_with('[') || first.contains('=')) && lines.take(200).any(is_ours))
            .then_some(Self::Toml)
    }

    /// Refuses a file that is too large to parse. Both parsers take many times a file's size in
    /// memory, most of all when its values are tiny.
    pub fn check_size(self, source: &Source) -> Result<(), Diagnostic> {
        let count = |marks: &[u8]| {
            source
                .text()
                .bytes()
                .filter(|byte| marks.contains(byte))
                .count()
        };
        let checked = match self {
            Self::Json => limits::JSON_VALUES.check(count(b",{[")),
            Self::Toml => (limits::TOML_BYTES.check(source.text().len()))
                .and_then(|()| limits::TOML_VALUES.check(count(b",")))
                .and_then(|()| limits::TOML_TABLES.check(count(b"{[.")))
                .map_err(|error| error.help("JSON takes larger plans")),
        };
        checked.map_err(|error| error.at(&source.span(0..0)))
    }

    pub fn parse<'a, T: Deserialize<'a>>(self, source: &'a Source) -> Result<T, Diagnostic> {
        match self {
            Self::Toml => toml::from_str(source.text()).map_err(|error| {
                let place = source.span(error.span().unwrap_or_default());
                Diagnostic::error(reworded(error.message())).at(&place)
            }),
            Self::Json => serde_json::from_str(source.text()).map_err(|e| json_error(source, &e)),
        }
    }

    pub fn places(self, source: &Source) -> Result<Entries<Place>, Diagnostic> {
        let text = source.text();
        Ok(match self {
            Self::Toml => (self.parse::<Entries<Spanned<IgnoredAny>>>(source)?)
                .map(|entry| first_key(source, &text[entry.span().start..])),
            Self::Json => (self.parse::<Entries<&RawValue>>(source)?)
                .map(|entry| first_key(source, entry.get())),
        })
    }
}

/// Returns the place of the first key and value of the entry at the start of `text`. A message
/// quotes those because they say more than a lone brace.
pub fn first_key(source: &Source, text: &str) -> Place {
    let inside = match text.strip_prefix("[[") {
        Some(header) => header.split_once('\n').map_or(text, |(_, body)| body),
        None => text.trim_start_matches('{'),
    };
    let first = inside.trim_start().split([',', '\n']).next();
    source.place(first.unwrap_or(text))
}

fn json_error(source: &Source, error: &serde_json::Error) -> Diagnostic {
    if error.is_eof() {
        return Diagnostic::error("the JSON is cut off").at(&source.end());
    }
    let lines_above = source
        .text()
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let end = lines_above.map(str::len).sum::<usize>() + error.column();
    let message = error.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause);
    Diagnostic::error(reworded(cause)).at(&source.span(end.saturating_sub(1)..end))
}

/// Rewords serde's messages for the file's author, who knows a "field" as a "key".
///
/// `serde_json` presents a fraction as a map with a private key. Where an id is expected, that map
/// is taken for a link with an unknown field, so this case gets a message of its own.
fn reworded(message: &str) -> String {
    match message.starts_with("unknown field `$serde_json") {
        true => "an id or a name must be a whole number or stand in quotes".to_owned(),
        false => message.replacen(" field `", " key `", 1),
    }
}

//! Lists of predecessors or successors: `2`, `2FS-1`, `2SS+3 days`, `Pour footings; 7`.
//!
//! An id may hold spaces, signs and the letters of a kind, so a list cannot be split first.
//! Instead, the longest known id is taken at each step.

mod lag;
mod separators;
mod spellings;

use picoplan_core::LinkKind;

use super::quantity::WrittenTime;
use crate::diagnostic::{Diagnostic, quoted};
use crate::formats::without_formula_guard;
use crate::plan::{Activity, Decimal, LINK_KINDS};
use crate::readers::number::narrow;
use crate::readers::sheet::{Cell, Sheet};
use lag::LagReader;
use separators::{is_separator, split_while, word};
use spellings::Spellings;

/// The kinds in German, French and Spanish planners, in the order of [`LINK_KINDS`].
const FOREIGN_KINDS: [&str; 4] = ["EA FD FC", "AA DD CC", "EE", "AE DF CF"];

/// One entry of a list.
#[derive(Clone, Copy, Debug)]
pub struct LinkEntry<'a> {
    pub activity: usize,
    pub kind: LinkKind,
    pub lag: WrittenTime<'a>,
}

pub struct LinkReader<'s> {
    sheet: &'s Sheet<'s>,
    ids: Spellings,
    names: Spellings,
    /// Whether some duration names its unit.
    has_units: bool,
}

impl<'s> LinkReader<'s> {
    pub fn new(sheet: &'s Sheet<'s>, activities: &[Activity<Decimal>], has_units: bool) -> Self {
        Self {
            sheet,
            ids: Spellings::of_ids(activities),
            names: Spellings::of_names(activities),
            has_units,
        }
    }

    /// Reads the entries of a cell. `unknown` makes the message for an entry that names no
    /// activity.
    pub fn entries<'a>(
        &self,
        cell: Cell<'a>,
        unknown: impl Fn(&str) -> String,
    ) -> impl Iterator<Item = Result<LinkEntry<'a>, Diagnostic>> {
        let mut rest = match cell.is_blank() && !self.ids.contains(cell.raw) {
            true => "",
            false => without_formula_guard(cell.raw),
        };
        std::iter::from_fn(move || {
            let text = std::mem::take(&mut rest).trim_start_matches(is_separator);
            (!text.is_empty()).then(|| {
                let entry;
                (entry, rest) = self.entry(text)?.ok_or_else(|| {
                    self.error(word(text), unknown(&quoted(word(text))))
                        .help(self.advice(text))
                })?;
                Ok(entry)
            })
        })
    }

    fn advice(&self, text: &str) -> &'static str {
        match self.names.leading(text).any(|(_, found)| found.is_none()) {
            true => "several activities have this name: use an id",
            false => "an entry is an id with an optional kind and lag, such as `2` or `2SS+3`",
        }
    }

    fn error(&self, part: &str, message: String) -> Diagnostic {
        Diagnostic::error(message).at(&self.sheet.source.place(part))
    }

    /// The entry at the start of `text`, and what follows it.
    fn entry<'a>(&self, text: &'a str) -> Result<Option<(LinkEntry<'a>, &'a str)>, Diagnostic> {
        let lags = LagReader {
            sheet: self.sheet,
            ids: &self.ids,
            has_units: self.has_units,
        };
        for (id, activity) in self.ids.leading(text).chain(self.names.leading(text)) {
            let (kind, rest) = self.kind(id, &text[id.len()..]);
            if let Some(activity) = activity
                && let Some((lag, rest)) = lags.read(rest, kind.is_some())?
            {
                let kind = kind.unwrap_or_default();
                let entry = LinkEntry {
                    activity,
                    kind,
                    lag,
                };
                return Ok(Some((entry, rest)));
            }
        }
        Ok(None)
    }

    /// The kind that follows `id`, and the text after it.
    fn kind<'a>(&self, id: &str, rest: &'a str) -> (Option<LinkKind>, &'a str) {
        let is_apart = rest.starts_with(' ');
        let (letters, after) =
            split_while(rest.trim_start_matches(' '), |c| c.is_ascii_alphabetic());
        if is_apart && self.ids.contains(word(rest.trim_start())) {
            return (None, rest);
        }
        let letters: String = letters.chars().take(3).map(narrow).collect();
        let is_spelt = |spelling: &str| spelling.eq_ignore_ascii_case(&letters);
        let may_be_foreign = !is_apart && id.ends_with(|c: char| c.is_ascii_digit());
        let mut kinds = LINK_KINDS.iter().zip(FOREIGN_KINDS);
        let found = kinds.find(|((_, english), foreign)| {
            is_spelt(english) || (may_be_foreign && foreign.split(' ').any(is_spelt))
        });
        found.map_or((None, rest), |((kind, _), _)| (Some(*kind), after))
    }
}

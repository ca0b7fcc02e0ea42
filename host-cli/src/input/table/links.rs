//! Lists of predecessors or successors: `2`, `2FS-1`, `2SS+3 days`, `Pour footings; 7`.
//!
//! An id may hold spaces, signs and the letters of a kind, so a list cannot be split first.
//! Instead, the longest known id is taken at each step.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    ops::Bound,
};

use picoplan_core::LinkKind;

use super::quantity::{self, TimeError, Written};
use crate::{
    input::{
        number::{self, DecimalMark, narrow},
        sheet::{Cell, Sheet},
    },
    project::{Activity, Decimal, Diagnostic, LINK_KINDS, quoted},
};

/// Places in an entry at which an id is tried.
const ID_ENDS: usize = 128;
/// The kinds in German, French and Spanish planners, in the order of [`LINK_KINDS`].
const FOREIGN_KINDS: [&str; 4] = ["EA FD FC", "AA DD CC", "EE", "AE DF CF"];

/// One entry of a list.
#[derive(Clone, Copy, Debug)]
pub struct Reference<'a> {
    pub activity: usize,
    pub kind: LinkKind,
    pub lag: Written<'a>,
}

/// An activity's position by a way to write it; none where several share it.
type Spellings = BTreeMap<String, Option<usize>>;

pub struct LinkReader<'s> {
    sheet: &'s Sheet<'s>,
    ids: Spellings,
    names: Spellings,
    /// Whether some duration names its unit.
    has_units: bool,
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(narrow(character), ',' | ';' | '、')
}

fn ends_entry(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(is_separator)
}

/// The text up to the next separator.
fn word(text: &str) -> &str {
    text.split(is_separator).next().unwrap_or(text)
}

fn split_while(text: &str, keeps: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !keeps(narrow(c))).unwrap_or(text.len()))
}

impl<'s> LinkReader<'s> {
    pub fn new(sheet: &'s Sheet<'s>, activities: &[Activity<Decimal>], has_units: bool) -> Self {
        let (mut ids, mut names) = (Spellings::new(), Spellings::new());
        for (position, activity) in activities.iter().enumerate() {
            // Lists are read where they stand, so a quote in them may still be doubled.
            ids.insert(activity.id.clone(), Some(position));
            ids.entry(activity.id.replace('"', "\"\""))
                .or_insert(Some(position));
            match activity.name.clone().map(|name| names.entry(name)) {
                Some(Entry::Vacant(free)) => _ = free.insert(Some(position)),
                Some(Entry::Occupied(mut taken)) => _ = taken.insert(None),
                None => {}
            }
        }
        // A program that took a column for floats writes `3.0` or `3,0` for the id 3.
        let has_zero = ids.contains_key("0");
        for (position, activity) in activities.iter().enumerate() {
            let whole = activity.id.trim_end_matches(".0").trim_end_matches(",0");
            if whole.parse::<u32>().is_ok() {
                for ending in
                    ["", ".0", ".00", ",0", ",00"]
                        .iter()
                        .take(if has_zero { 3 } else { 5 })
                {
                    ids.entry(format!("{whole}{ending}"))
                        .or_insert(Some(position));
                }
            }
        }
        Self {
            sheet,
            ids,
            names,
            has_units,
        }
    }

    /// The entries of a cell. `what` is `predecessor of ...` or the like.
    pub fn entries<'a>(
        &self,
        cell: Cell<'a>,
        what: impl Fn(&str) -> String,
    ) -> impl Iterator<Item = Result<Reference<'a>, Diagnostic>> {
        let is_empty = cell.is_blank() && !self.ids.contains_key(cell.raw);
        let mut rest = if is_empty {
            ""
        } else {
            crate::export::without_formula_guard(cell.raw)
        };
        std::iter::from_fn(move || {
            let text = std::mem::take(&mut rest).trim_start_matches(is_separator);
            (!text.is_empty()).then(|| {
                let reference;
                (reference, rest) = self.entry(text)?.ok_or_else(|| self.unknown(text, &what))?;
                Ok(reference)
            })
        })
    }

    fn unknown(&self, text: &str, what: impl Fn(&str) -> String) -> Diagnostic {
        let error = self.error(word(text), what(&quoted(word(text))));
        match self
            .matches(&self.names, text)
            .iter()
            .any(|(_, found)| found.is_none())
        {
            true => error.help("several activities have this name: use an id"),
            false => error
                .help("an entry is an id with an optional kind and lag, such as `2` or `2SS+3`"),
        }
    }

    fn error(&self, part: &str, message: String) -> Diagnostic {
        Diagnostic::error(message).at(&self.sheet.source.place(part))
    }

    /// The entry at the start of `text`, and what follows it.
    fn entry<'a>(&self, text: &'a str) -> Result<Option<(Reference<'a>, &'a str)>, Diagnostic> {
        for spellings in [&self.ids, &self.names] {
            for (length, activity) in self.matches(spellings, text).into_iter().rev() {
                let Some(activity) = activity else { continue };
                let (kind, rest) = self.kind(&text[..length], &text[length..]);
                if let Some((lag, rest)) = self.lag(rest, kind.is_some())? {
                    let kind = kind.unwrap_or_default();
                    return Ok(Some((
                        Reference {
                            activity,
                            kind,
                            lag,
                        },
                        rest,
                    )));
                }
            }
        }
        Ok(None)
    }

    /// The spellings with which `text` begins, by rising length.
    fn matches(&self, spellings: &Spellings, text: &str) -> Vec<(usize, Option<usize>)> {
        let ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
        let could_end = |&end: &usize| !text[end..].starts_with(|c: char| c.is_ascii_digit());
        let candidates = ends.filter(could_end).take(ID_ENDS).map_while(|end| {
            let from = (Bound::Included(&text[..end]), Bound::Unbounded);
            let (next, activity) = spellings.range::<str, _>(from).next()?;
            next.starts_with(&text[..end])
                .then_some((next.len() == end).then_some((end, *activity)))
        });
        candidates.flatten().collect()
    }

    /// The kind that follows `id`, and the text after it.
    fn kind<'a>(&self, id: &str, rest: &'a str) -> (Option<LinkKind>, &'a str) {
        let is_apart = rest.starts_with(' ');
        let (letters, after) =
            split_while(rest.trim_start_matches(' '), |c| c.is_ascii_alphabetic());
        if is_apart && self.ids.contains_key(word(rest.trim_start())) {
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

    /// The lag at the start of `text`, zero if none is written; none if the entry does not end well.
    fn lag<'a>(
        &self,
        text: &'a str,
        has_kind: bool,
    ) -> Result<Option<(Written<'a>, &'a str)>, Diagnostic> {
        let signed = text.trim_start_matches(' ');
        let (sign, unsigned) = split_while(signed, |c| matches!(c, '+' | '-'));
        let digits = self.lag_digits(unsigned.trim_start_matches(' '))?;
        let is_id = signed.len() < text.len() && self.ids.contains_key(word(signed));
        if sign.chars().count() != 1 || digits.is_empty() || is_id {
            let none = Written {
                value: Decimal::ZERO,
                unit: None,
                at: text,
            };
            return Ok(ends_entry(text).then_some((none, text)));
        }
        let after_digits = &unsigned.trim_start_matches(' ')[digits.len()..];
        let (unit, rest) = self.lag_unit(after_digits)?;
        let at = &signed[..signed.len() - rest.len()];
        let sign: String = sign.chars().map(narrow).collect();
        // `A-1` is more likely a mistyped id, and `1-3` a range, than either is a lead.
        if !ends_entry(rest) || (sign == "-" && !has_kind && unit.is_empty()) {
            return Ok(None);
        }
        let fault = |cause: TimeError| self.error(at, format!("the lag {} {cause}", quoted(at)));
        let value = number::parse(&format!("{sign}{digits}"), self.sheet.mark);
        let value = value.map_err(|cause| fault(cause.into()))?;
        let unit = quantity::unit(unit).map_err(fault)?;
        Ok(Some((Written { value, unit, at }, rest)))
    }

    /// In `2FS+1,5` the comma is a decimal mark only if the 5 cannot be the next entry.
    fn lag_digits<'a>(&self, text: &'a str) -> Result<&'a str, Diagnostic> {
        let (whole, rest) = split_while(text, |c| c.is_ascii_digit() || c == '.');
        let tail = rest.strip_prefix(',').unwrap_or_default();
        let (fraction, after) = split_while(tail, |c| c.is_ascii_digit());
        if whole.is_empty() || whole.contains('.') || fraction.is_empty() {
            return Ok(whole);
        }
        let both = &text[..text.len() - after.len()];
        let unit = quantity::unit(self.lag_unit(after)?.0);
        if !matches!(unit, Ok(None) | Err(TimeError::UnknownUnit)) {
            return Ok(both);
        }
        let may_be_decimal = matches!(
            self.sheet.mark,
            DecimalMark::Known(',') | DecimalMark::Unknown
        );
        let may_be_entry = self.ids.contains_key(fraction);
        match (may_be_decimal, may_be_entry) {
            _ if !ends_entry(after) => Ok(whole),
            (true, true) if whole != "0" => {
                let message = format!(
                    "the lag {} is ambiguous: its comma may end the entry",
                    quoted(both)
                );
                let help = "write the lag with a unit or a point, or put a space after the comma";
                Err(self.error(both, message).help(help))
            }
            (true, _) => Ok(both),
            (false, false) if fraction.bytes().all(|digit| digit == b'0') => Ok(both),
            (false, _) => Ok(whole),
        }
    }

    /// The word after a lag's number, unless it is the next entry; and the text after it.
    fn lag_unit<'a>(&self, text: &'a str) -> Result<(&'a str, &'a str), Diagnostic> {
        let spaced = text.trim_start_matches([' ', '\u{a0}']);
        let (unit, rest) = split_while(spaced, |c| c.is_alphabetic() || c == '%');
        let rest = rest.trim_start_matches(['?', '.']);
        if unit.is_empty() {
            return Ok(("", text.trim_start_matches('?')));
        }
        if spaced.len() == text.len() {
            return Ok((unit, rest));
        }
        let is_unit = ends_entry(rest) && quantity::unit(unit) != Err(TimeError::UnknownUnit);
        match (is_unit, self.ids.contains_key(unit)) {
            (true, false) => Ok((unit, rest)),
            (true, true) if self.has_units => Err(self
                .error(
                    unit,
                    format!("{} is ambiguous: it is both a unit and an id", quoted(unit)),
                )
                .help("join a unit to its number, or put a comma before an id")),
            _ => Ok(("", text)),
        }
    }
}

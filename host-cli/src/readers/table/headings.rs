//! What a column's heading says about its contents.

use std::{collections::HashMap, iter, sync::LazyLock};

use super::vocabulary::{HEADINGS, WORDS};
use crate::plan::{Layout, Role, Unit, folded};
use crate::readers::number::narrow;
use crate::readers::sheet::{HeaderFit, Row, key};

/// The roles that each whole heading can have, with its rank among that role's headings.
static RANKS: LazyLock<HashMap<String, Vec<(Role, usize)>>> = LazyLock::new(|| {
    let mut ranks: HashMap<_, Vec<_>> = HashMap::new();
    for &(role, headings) in HEADINGS {
        for (rank, heading) in headings.split(' ').enumerate() {
            ranks.entry(key(heading)).or_default().push((role, rank));
        }
    }
    ranks
});

static STEMS: LazyLock<Vec<(Role, String)>> = LazyLock::new(|| {
    let stems =
        |&(role, words): &(Role, &'static str)| words.split(' ').map(move |w| (role, key(w)));
    WORDS.iter().flat_map(stems).collect()
});

/// A heading's meaning, whatever its case, accents, spacing and punctuation.
#[derive(Clone, Debug)]
pub struct Heading {
    pub key: String,
    /// The unit that the heading gives, as in `Duration (days)`, `duration_in_days` or just `Days`.
    pub unit: Option<Unit>,
    /// The role that a word within the heading suggests.
    pub hint: Option<Role>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text: String = text.chars().take(128).map(narrow).collect();
        let is_break = |c: char| !c.is_alphanumeric();
        let text = text.trim_end_matches(|c| is_break(c) && c != '#');
        let (stem, last) = text
            .rsplit_once(is_break)
            .or_else(|| {
                // Programs join the unit on with a capital, as in `durationHours`.
                let (stem, last) = text.split_at(text.rfind(char::is_uppercase)?);
                (last.len() > 3 && Unit::named(last).is_some()).then_some((stem, last))
            })
            .unwrap_or(("", text));
        let mut heading = Self {
            key: key(text),
            unit: Unit::named(last),
            hint: hint(text),
        };
        if heading.unit.is_some() {
            let stem = key(stem);
            let stem = stem.strip_suffix("in").unwrap_or(&stem);
            // A unit alone means durations only in the plural: `H` is more likely a resource, and
            // `Week` a place in the calendar.
            let word = key(last);
            let is_plural = (word.len() > 3 && word.ends_with('s'))
                || ["tage", "stunden", "wochen"].contains(&&*word);
            if stem.is_empty() && !is_plural {
                heading.unit = None;
            }
            let timed = if stem.is_empty() && is_plural {
                "time"
            } else {
                stem
            };
            use Role::*;
            let is_timed = |(role, _): &_| {
                [
                    Duration,
                    Release,
                    FixedStart,
                    ActualStart,
                    ActualFinish,
                    Remaining,
                    Deadline,
                    Lag,
                ]
                .contains(role)
            };
            if RANKS
                .get(timed)
                .is_some_and(|roles| roles.iter().any(is_timed))
            {
                heading.key = timed.to_owned();
            }
        }
        heading
    }

    /// Ranks this heading among the names of `role`, if it is one. The role's own name has rank 0,
    /// and vaguer names rank higher.
    pub fn rank(&self, role: Role) -> Option<usize> {
        let key = match role {
            // These columns may be numbered, as in `Predecessor 1` and `Predecessor 2`.
            Role::Predecessors | Role::Successors => self.key.trim_end_matches(char::is_numeric),
            _ => &self.key,
        };
        let (_, rank) = RANKS.get(key)?.iter().find(|(known, _)| *known == role)?;
        Some(*rank)
    }
}

fn hint(text: &str) -> Option<Role> {
    let mut spaced = String::new();
    for (before, letter) in iter::once(' ').chain(text.chars()).zip(text.chars()) {
        if before.is_lowercase() && (letter.is_uppercase() || letter.is_numeric()) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    // A remark in brackets, as in `Duration (planned start to end)`, does not name the column.
    let name = spaced.trim_start_matches(|c: char| !c.is_alphanumeric());
    let name = name.split(['(', '[']).next()?;
    let words: Vec<_> = name
        .split(|c: char| c.is_ascii() && !c.is_alphanumeric())
        .map(key)
        .collect();
    let tails: Vec<_> = (0..words.len()).map(|at| words[at..].concat()).collect();
    let fits = |stem: &String| match stem.chars().count() {
        length if length >= 7 || stem.starts_with(|c| c > '\u{2e80}') => tails[0].contains(stem),
        // `pred` begins too many other words.
        length if length <= 3 || stem == "pred" => words.contains(stem),
        _ => tails.iter().any(|tail| tail.starts_with(stem)),
    };
    let (role, _) = STEMS.iter().find(|(_, stem)| fits(stem))?;
    Some(*role)
}

/// How much a row looks like the header of a task table.
pub fn header_fit(row: &Row<'_>, layout: &Layout) -> HeaderFit {
    let texts = || row.filled().map(|(_, cell)| cell.text());
    let flagged: Vec<_> = (layout.columns.iter())
        .filter(|flag| flag.column.contains(char::is_alphabetic))
        .filter(|flag| texts().any(|text| folded(&text) == folded(&flag.column)))
        .map(|flag| flag.role)
        .collect();
    let is_number =
        |text: &str| !text.contains(char::is_alphabetic) && text.contains(char::is_numeric);
    let headings: Vec<_> = texts()
        .filter(|text| !is_number(text))
        .map(|text| Heading::new(&text))
        .collect();
    let named = |role| flagged.contains(&role) || headings.iter().any(|h| h.rank(role).is_some());
    let hinted = |role| named(role) || headings.iter().any(|h| h.hint == Some(role));
    let has_label = named(Role::Id) || named(Role::Name);
    if has_label && named(Role::Duration) {
        return HeaderFit::Full;
    }
    let is_dated = hinted(Role::Start) && (hinted(Role::Finish) || hinted(Role::Deadline));
    let signs = [
        hinted(Role::Id) || hinted(Role::Name),
        hinted(Role::Duration) || hinted(Role::Likely) || is_dated,
        hinted(Role::Predecessors),
    ];
    match signs {
        // A chart that is drawn beside the tasks has dates or numbers for headings.
        _ if is_dated && headings.len() > 2 && (named(Role::Duration) || has_label) => {
            HeaderFit::Likely
        }
        _ if headings.len() < 2 || texts().any(|text| is_number(&text)) => HeaderFit::None,
        [true, true, _] | [true, _, true] | [_, true, true] => HeaderFit::Likely,
        _ if has_label || named(Role::Duration) => HeaderFit::Partial,
        _ => HeaderFit::None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_role_finds_its_own_headings() {
        for &(role, headings) in HEADINGS {
            for (rank, heading) in headings.split(' ').enumerate() {
                assert_eq!(Heading::new(heading).rank(role), Some(rank), "{heading}");
            }
        }
    }

    #[test]
    fn a_heading_may_give_the_unit() {
        for text in [
            "Duration (h)",
            "duration_hours",
            "Dauer in Stunden",
            "工期（小时）",
            "Hours",
        ] {
            let heading = Heading::new(text);
            assert!(heading.rank(Role::Duration).is_some(), "{text}");
            assert_eq!(heading.unit, Some(Unit::Hours), "{text}");
        }
        assert_eq!(Heading::new("H").rank(Role::Duration), None);
    }

    #[test]
    fn a_word_within_a_heading_is_a_hint() {
        for (text, role) in [
            ("predecessorTaskIDs", Some(Role::Predecessors)),
            ("Tâches précédentes", Some(Role::Predecessors)),
            ("Remaining Duration", Some(Role::Remaining)),
            ("Independent", None),
            ("Flag", None),
        ] {
            assert_eq!(Heading::new(text).hint, role, "{text}");
        }
    }
}

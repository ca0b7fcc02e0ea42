//! The ways in which a list can name an activity.

use std::{
    collections::BTreeMap,
    iter,
    ops::Bound::{Included, Unbounded},
};

/// The most look-ups for one entry. Each finds a spelling or rules one out, and real ids need only
/// a few.
const STEPS: usize = 64;

/// Maps each way of writing an activity to its position, or to `None` if several activities share
/// that spelling.
pub struct Spellings(BTreeMap<String, Option<usize>>);

impl Spellings {
    pub fn of_ids(ids: &[(&String, usize)]) -> Self {
        let ids = || ids.iter().copied().filter(|(id, _)| !id.is_empty());
        let mut spellings: BTreeMap<_, _> = ids().map(|(id, at)| (id.clone(), Some(at))).collect();
        // A program that took a column for floats writes `3.0` or `3,0` for the id 3.
        let endings = match spellings.contains_key("0") {
            true => &["", ".0", ".00"][..],
            false => &["", ".0", ".00", ",0", ",00"],
        };
        for (id, position) in ids() {
            let whole = id
                .strip_suffix(".0")
                .or(id.strip_suffix(",0"))
                .unwrap_or(id);
            let endings = endings.iter().filter(|_| whole.parse::<u32>().is_ok());
            // Lists are parsed in the file's raw text, where CSV doubles every quote, so the
            // doubled form is a spelling too.
            let doubled = id.replace('"', "\"\"");
            for spelling in endings
                .map(|ending| format!("{whole}{ending}"))
                .chain([doubled])
            {
                spellings.entry(spelling).or_insert(Some(position));
            }
        }
        Self(spellings)
    }

    pub fn of_names(names: &[Option<String>]) -> Self {
        let mut spellings = BTreeMap::new();
        for (name, position) in names.iter().zip(0..) {
            if let Some(name) = name.clone() {
                let entry = spellings.entry(name).and_modify(|shared| *shared = None);
                entry.or_insert(Some(position));
            }
        }
        Self(spellings)
    }

    pub fn contains(&self, spelling: &str) -> bool {
        self.0.contains_key(spelling)
    }

    /// The spellings with which `text` begins, the longest first.
    pub fn leading(&self, mut text: &str) -> impl Iterator<Item = (&str, Option<usize>)> {
        // Every spelling that is a prefix of `text` is also a prefix of the last spelling that
        // sorts at or before `text`. So each step looks that one up, and shortens `text` to what
        // they share.
        let steps = iter::from_fn(move || {
            let before = (Unbounded, Included(text));
            let (spelling, activity) = self.0.range::<str, _>(before).next_back()?;
            let pairs = spelling.bytes().zip(text.bytes());
            let shared = pairs.take_while(|(ours, theirs)| ours == theirs).count();
            let leads = shared == spelling.len();
            text = &text[..text.floor_char_boundary(shared.saturating_sub(leads.into()))];
            Some(leads.then_some((spelling.as_str(), *activity)))
        });
        steps.take(STEPS).flatten()
    }
}

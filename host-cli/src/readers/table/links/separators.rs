//! Where the entries of a list, and the words within them, end.

use crate::readers::number::narrow;

pub fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(narrow(character), ',' | ';' | '、')
}

pub fn ends_entry(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(is_separator)
}

/// The text up to the next separator.
pub fn word(text: &str) -> &str {
    text.split(is_separator).next().unwrap_or(text)
}

pub fn split_while(text: &str, keeps: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !keeps(narrow(c))).unwrap_or(text.len()))
}

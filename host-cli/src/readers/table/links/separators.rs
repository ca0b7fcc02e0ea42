//! Where the entries of a list, and the words within them, end.

use crate::readers::number::narrow;

pub fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(narrow(character), ',' | ';' | '、')
}

/// Quotes and joining signs separate entries too, but only where they are no part of an id.
pub fn is_mark(character: char) -> bool {
    is_separator(character) || matches!(character, '\'' | '"' | '|' | '&')
}

/// The inside of a list as programs print it: `['A', 'B']`, `{1, 2}` or `(1,)`.
pub fn unbracketed(list: &str) -> Option<&str> {
    let inside = |(open, close)| list.strip_prefix(open)?.strip_suffix(close);
    [('[', ']'), ('{', '}'), ('(', ')')]
        .into_iter()
        .find_map(inside)
}

pub fn ends_entry(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(is_mark)
}

/// The text up to the next separator.
pub fn word(text: &str) -> &str {
    text.split(is_separator).next().unwrap_or(text)
}

pub fn split_while(text: &str, keeps: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !keeps(narrow(c))).unwrap_or(text.len()))
}

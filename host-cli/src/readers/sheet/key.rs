//! The form in which headings and labels are compared.

use crate::readers::number;

/// A heading's letters and digits in lower case, up to any bracket: `Task_Name (en)` is `taskname`.
pub fn key(heading: &str) -> String {
    let plain = heading.chars().take(64).map(number::narrow);
    let kept = (plain.take_while(|c| !matches!(c, '(' | '[')))
        .filter(|&c| c.is_alphanumeric() || c == '#');
    kept.flat_map(char::to_lowercase).collect()
}

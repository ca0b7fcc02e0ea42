//! The form in which headings and labels are compared.

use unicode_normalization::UnicodeNormalization;

use crate::readers::number;

/// A heading's letters and digits in lower case and without accents, up to any bracket that
/// follows them: `(*)Tâche_Nom (fr)` is `tachenom`.
pub fn key(heading: &str) -> String {
    let plain = heading.chars().take(64).map(number::narrow).nfd();
    let is_kept = |c: &char| c.is_alphanumeric() || *c == '#';
    let letters = (plain.filter(|c| !('\u{300}'..='\u{36f}').contains(c)).nfc())
        .skip_while(|c| !is_kept(c))
        .take_while(|c| !matches!(c, '(' | '['));
    letters
        .filter(is_kept)
        .flat_map(char::to_lowercase)
        .collect()
}

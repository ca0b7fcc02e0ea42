//! The form in which the user's names are compared.

use unicode_normalization::UnicodeNormalization;

/// Normalises a name for comparison, so that `r1` matches `R 1`. It ignores case, spaces, a final
/// full stop and equivalent forms of Unicode characters.
pub fn folded(name: &str) -> String {
    // Nobody spells so long a name in two ways, and normalising can make it 18 times as long.
    if name.len() > 256 {
        return name.to_owned();
    }
    let kept = name
        .trim_end_matches('.')
        .nfkc()
        .filter(|c| !c.is_whitespace());
    kept.flat_map(char::to_lowercase).collect()
}

//! Names in CSV cells stay text when a spreadsheet opens them.

use std::borrow::Cow;

/// Whether a spreadsheet would run `text` as a formula. Leading apostrophes are skipped, so that a
/// name such as `'=x` also survives being written and read back.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula. Do not use it for
/// numbers, since it would guard a negative one.
pub fn formula_safe(text: &str) -> Cow<'_, str> {
    match needs_guard(text) {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}

/// Undoes [`formula_safe`].
pub fn without_formula_guard(text: &str) -> &str {
    (text.strip_prefix('\'').filter(|rest| needs_guard(rest))).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn guards_formulas_only() {
        assert_eq!(formula_safe("=1+1"), "'=1+1");
        assert_eq!(formula_safe(" @SUM(A1)"), "' @SUM(A1)");
        assert_eq!(formula_safe("'t Huis"), "'t Huis");
    }

    proptest! {
        #[test]
        fn the_guard_comes_off_again(text in "['=+@ \ta-]{0,5}") {
            let safe = formula_safe(&text);
            prop_assert!(!safe.trim_start().starts_with(['=', '+', '-', '@']));
            prop_assert_eq!(without_formula_guard(&safe), &text);
        }
    }
}

//! Colours and type, shared by all charts.

use crate::text::{self, columns, printable};

/// Light by default and dark where the reader prefers it. A chart paints its own
/// background, so it can be read on any page in either case.
pub(super) const STYLE_SHEET: &str = include_str!("theme.css");

pub(super) const NEUTRAL: &str = "#818b98";
pub(super) const ALERT: &str = "#e5534b";

/// These colours are of medium lightness, to stand out from both the light and the dark background.
/// Red is kept for alerts.
const PALETTE: [&str; 10] = [
    "#2f7ed8", "#e0821a", "#1f9d74", "#9467d6", "#d4589c", "#1a9fb8", "#8a9a1f", "#a8704f",
    "#5b68d8", "#b8960c",
];

/// The colour of a project or a series. Colours repeat after ten.
pub(super) fn colour(index: usize) -> &'static str {
    PALETTE[index % PALETTE.len()]
}

/// A size in pixels and classes of the style sheet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Font(pub f64, pub &'static str);

impl Font {
    pub const TITLE: Self = Self(18.0, "strong");
    pub const SUBTITLE: Self = Self(13.0, "muted");
    pub const LABEL: Self = Self(12.0, "label");
    pub const STRONG: Self = Self(12.0, "strong");
    pub const NOTE: Self = Self(11.0, "muted");
    pub const ALERT: Self = Self(11.0, "alert");

    /// Estimates the width of `text` in pixels. The viewer's font is unknown, so the estimate
    /// allows for a wide one.
    pub fn width(self, text: &str) -> f64 {
        let ems = |character: char| match character {
            'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | ' ' | '·' => 0.32,
            'f' | 'r' | 't' | '(' | ')' | '-' | '/' => 0.41,
            'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '—' | char::REPLACEMENT_CHARACTER => 1.0,
            _ => match columns(character.encode_utf8(&mut [0; 4])) {
                0 => 0.0,
                1 if character.is_uppercase() => 0.74,
                1 => 0.63,
                _ => 1.05,
            },
        };
        let weight = if matches!(self.1, "strong" | "alert") {
            1.13
        } else {
            1.0
        };
        printable(text).chars().map(ems).sum::<f64>() * self.0 * weight
    }

    pub fn widest(self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> f64 {
        texts
            .into_iter()
            .map(|text| self.width(text.as_ref()))
            .fold(0.0, f64::max)
    }

    /// `text`, cut if it is wider than `room`.
    pub fn fit(self, text: &str, room: f64) -> String {
        let hundredths = |pixels: f64| (pixels * 100.0).round() as usize;
        text::cut(&printable(text), hundredths(room), |part| {
            hundredths(self.width(part))
        })
    }
}

//! Names from files, made safe to show and fitted to a width.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// `text` on one line, with nothing in it that a terminal obeys or that XML forbids.
///
/// Tabs and line breaks become spaces. Other controls, and the marks that change the
/// direction of text, become U+FFFD, so that names which differ do not look the same.
pub fn printable(text: &str) -> String {
    let shown = |character: char| match character {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{61c}'
        | '\u{200e}'
        | '\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2066}'..='\u{206f}'
        | '\u{fffe}'
        | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(shown).collect()
}

/// Returns the longest start of `text` that fits into `room`, as `measure` counts width. It ends in
/// `…` if something was cut off.
pub fn cut(text: &str, room: usize, measure: impl Fn(&str) -> usize) -> String {
    if measure(text) <= room {
        return text.to_owned();
    }
    let Some(mut room) = room.checked_sub(measure("…")) else {
        return String::new();
    };
    let fits = |grapheme: &&str| {
        room.checked_sub(measure(grapheme))
            .map(|left| room = left)
            .is_some()
    };
    let kept: String = text.graphemes(true).take_while(fits).collect();
    format!("{}…", kept.trim_end())
}

/// Terminal columns that `text` takes: two for a Chinese character, none for an accent.
pub fn columns(text: &str) -> usize {
    text.width()
}

/// `text` in lines of at most `room` columns, which end after a comma where they can.
///
/// Only a word that is longer than a line is cut.
pub fn wrap(text: &str, room: usize) -> Vec<String> {
    let phrases = text.split_inclusive(", ").map(str::trim_end);
    let pieces = phrases.flat_map(|phrase| match columns(phrase) <= room {
        true => vec![phrase],
        false => phrase.split(' ').collect(),
    });
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if columns(line) + 1 + columns(piece) <= room => line.extend([" ", piece]),
            _ => lines.push(cut(piece, room, columns)),
        }
    }
    lines
}

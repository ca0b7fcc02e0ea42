//! The labelled figures at the end of a report for people.

use anstyle::Style;

use crate::text::{printable, wrap};
use crate::writers::terminal::Screen;

const LABEL_WIDTH: usize = 15;
/// A value gets at least this many columns, so that no number is cut however narrow the screen is.
const SHORTEST_VALUE: usize = 24;

/// Sets each value beside its label, and wraps it to the screen.
pub(super) fn summary(
    figures: impl Iterator<Item = (&'static str, String)>,
    screen: Screen,
) -> String {
    let room = (screen.width).map_or(usize::MAX, |width| width.saturating_sub(LABEL_WIDTH));
    let figures = figures.map(|(label, value)| {
        let label = screen.paint(Style::new().bold(), &format!("{label:LABEL_WIDTH$}"));
        let lines = wrap(&printable(&value), room.max(SHORTEST_VALUE));
        format!("{label}{}\n", lines.join(&format!("\n{:LABEL_WIDTH$}", "")))
    });
    figures.collect()
}

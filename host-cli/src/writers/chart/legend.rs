//! The key below a chart's heading.

use super::canvas::{
    Anchor, Canvas, MARGIN, Point, deadline_mark, diamond, line, rectangle, text, whisker,
};
use super::theme::Font;

const SYMBOL_WIDTH: f64 = 20.0;
const LINE_HEIGHT: f64 = 20.0;
const WIDEST_TEXT: f64 = 260.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    /// A bar with this fill and these classes.
    Bar(&'static str, &'static str),
    /// A line of this colour.
    Line(&'static str),
    /// A line in the colour of text, with this dash pattern.
    Dashes(&'static str),
    Whisker(&'static str),
    /// A diamond of this colour.
    Milestone(&'static str),
    /// A diamond in the colour of text.
    Diamond,
    Deadline,
    MaxLag,
}

pub(super) type LegendEntry = (Symbol, String);

/// Sets the entries side by side, on as many lines as they need.
pub(super) fn draw(canvas: &mut Canvas, entries: impl IntoIterator<Item = LegendEntry>) {
    canvas.take(4.0);
    let (mut x, mut y) = (f64::INFINITY, 0.0);
    for (symbol, label) in entries {
        let label = Font::LABEL.fit(&label, WIDEST_TEXT);
        let width = SYMBOL_WIDTH + 6.0 + Font::LABEL.width(&label);
        if x + width > canvas.width - MARGIN {
            (x, y) = (MARGIN, canvas.take(LINE_HEIGHT) + LINE_HEIGHT / 2.0);
        }
        draw_symbol(canvas, symbol, (x, y));
        canvas.add(text(
            Font::LABEL,
            Anchor::Start,
            (x + SYMBOL_WIDTH + 6.0, y),
            &label,
        ));
        x += width + 18.0;
    }
}

fn draw_symbol(canvas: &mut Canvas, symbol: Symbol, (x, y): Point) {
    let right = x + SYMBOL_WIDTH;
    match symbol {
        Symbol::Bar(fill, class) => {
            let bar = rectangle((x, y - 5.0), (right, y + 5.0));
            canvas.add(bar.set("rx", 2).set("fill", fill).set("class", class));
        }
        Symbol::Line(colour) => {
            canvas.add(line("series", (x, y), (right, y)).set("stroke", colour))
        }
        Symbol::Dashes(dashes) => {
            canvas.add(line("rule", (x, y), (right, y)).set("stroke-dasharray", dashes))
        }
        Symbol::Whisker(colour) => canvas.add(whisker((x, y), right, colour)),
        Symbol::Milestone(fill) => canvas.add(diamond((right - 7.0, y), 6.5).set("fill", fill)),
        Symbol::Deadline => canvas.add(deadline_mark((right - 7.0, y + 1.0), 10.0)),
        Symbol::MaxLag => canvas.add(line("limit", (x, y), (right, y))),
        Symbol::Diamond => canvas.add(diamond((right - 7.0, y), 5.0).set("class", "ink")),
    }
}

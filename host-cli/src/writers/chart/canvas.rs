//! A page that grows downward, and the shapes that go on it.
//!
//! All text enters a chart through this module, which is what keeps the XML valid.

use svg::node::element::{Group, Line, Path, Rectangle, Style, Text, Title};
use svg::{Document, Node};

use super::theme::{Font, STYLE_SHEET};
use crate::text::printable;

/// The space between the edge of the page and anything on it.
pub(super) const MARGIN: f64 = 24.0;

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy, Debug)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) struct Canvas {
    pub width: f64,
    /// Where the free part of the page begins.
    pub cursor: f64,
    title: String,
    content: Group,
}

impl Canvas {
    /// A page with its heading. The subtitle may be empty.
    pub fn new(width: f64, title: &str, subtitle: &str) -> Self {
        let mut canvas = Self {
            width,
            cursor: MARGIN - 6.0,
            title: printable(title),
            content: Group::new(),
        };
        for (font, line) in [(Font::TITLE, title), (Font::SUBTITLE, subtitle)] {
            if !line.is_empty() {
                let middle = canvas.take(font.0 + 8.0) + font.0 / 2.0 + 4.0;
                let line = font.fit(line, width - 2.0 * MARGIN);
                canvas.add(text(font, Anchor::Start, (MARGIN, middle), &line));
            }
        }
        canvas
    }

    /// Reserves a strip of the page and returns its top.
    pub fn take(&mut self, height: f64) -> f64 {
        let top = self.cursor;
        self.cursor += height;
        top
    }

    /// Tints the page from `top` down to the cursor, to lead the eye along a row.
    pub fn shade(&mut self, top: f64) {
        let strip = rectangle(
            (MARGIN - 6.0, top),
            (self.width - MARGIN + 6.0, self.cursor),
        );
        self.add(strip.set("class", "band"));
    }

    pub fn add(&mut self, node: impl Node) {
        self.content.append(node);
    }

    pub fn finish(self) -> String {
        let (width, height) = (self.width, (self.cursor + MARGIN - 8.0).ceil());
        let page = rectangle((0.5, 0.5), (width - 0.5, height - 0.5))
            .set("rx", 6)
            .set("class", "page");
        let document = Document::new()
            .set("class", "picoplan")
            .set("role", "img")
            .set("aria-label", self.title)
            .set("width", width)
            .set("height", height)
            .set("viewBox", (0, 0, width, height))
            .add(Style::new(STYLE_SHEET))
            .add(page)
            .add(self.content);
        format!("{document}\n")
    }
}

/// Rounds a coordinate to a tenth of a pixel, since more digits would only make the file larger.
pub(super) fn round(coordinate: f64) -> f64 {
    (coordinate * 10.0).round() / 10.0
}

/// One line of text, centred vertically on `y`.
pub(super) fn text(Font(size, class): Font, anchor: Anchor, (x, y): Point, content: &str) -> Text {
    // The text is centred by an offset, because not every renderer supports `dominant-baseline`.
    let text = Text::new(printable(content))
        .set("class", class)
        .set("font-size", size)
        .set("x", round(x))
        .set("y", round(y + 0.35 * size));
    match anchor {
        Anchor::Start => text,
        Anchor::Middle => text.set("text-anchor", "middle"),
        Anchor::End => text.set("text-anchor", "end"),
    }
}

/// A group that shows `lines` when the pointer rests on it.
pub(super) fn with_tooltip(lines: &[String]) -> Group {
    let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
    Group::new().add(Title::new(lines.join("\n")))
}

pub(super) fn line(class: &str, from: Point, to: Point) -> Line {
    Line::new()
        .set("class", class)
        .set("x1", round(from.0))
        .set("y1", round(from.1))
        .set("x2", round(to.0))
        .set("y2", round(to.1))
}

pub(super) fn rectangle((left, top): Point, (right, bottom): Point) -> Rectangle {
    Rectangle::new()
        .set("x", round(left))
        .set("y", round(top))
        .set("width", round(right - left))
        .set("height", round(bottom - top))
}

pub(super) fn diamond((x, y): Point, radius: f64) -> Path {
    let corners = [
        (x - radius, y),
        (x, y - radius),
        (x + radius, y),
        (x, y + radius),
    ];
    Path::new().set("d", path_data(corners) + "Z")
}

/// A thin line to the right, as far as `end`, with a stop there.
pub(super) fn whisker((x, y): Point, end: f64, colour: &str) -> Path {
    let corners = [(x, y), (end, y), (end, y - 3.0), (end, y + 3.0)];
    path(corners).set("fill", "none").set("stroke", colour)
}

/// A line as tall as a bar, under a small triangle that points down at it.
pub(super) fn deadline_mark((x, y): Point, height: f64) -> Path {
    let (top, bottom) = (y - height / 2.0, y + height / 2.0);
    let corners = [
        (x, bottom),
        (x, top + 2.0),
        (x - 4.0, top - 3.0),
        (x + 4.0, top - 3.0),
        (x, top + 2.0),
    ];
    path(corners).set("class", "deadline")
}

/// Straight lines from each point to the next.
pub(super) fn path(points: impl IntoIterator<Item = Point>) -> Path {
    Path::new().set("d", path_data(points))
}

fn path_data(points: impl IntoIterator<Item = Point>) -> String {
    let mut kept: Vec<Point> = Vec::new();
    for point in points.into_iter().map(|(x, y)| (round(x), round(y))) {
        match kept[..] {
            [.., last] if last == point => {}
            [.., before, ref mut last] if extends_level_line(before, *last, point) => *last = point,
            _ => kept.push(point),
        }
    }
    let command = |index| if index == 0 { 'M' } else { 'L' };
    kept.iter()
        .enumerate()
        .map(|(index, (x, y))| format!("{}{x} {y}", command(index)))
        .collect()
}

fn extends_level_line(first: Point, second: Point, third: Point) -> bool {
    first.1 == second.1 && second.1 == third.1 && (first.0 < second.0) == (second.0 < third.0)
}

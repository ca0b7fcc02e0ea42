//! Grid lines, tick labels and reference lines.
//!
//! The axes are drawn here and not by a plotting crate such as `plotters`. A chart takes its
//! colours from CSS classes, so that one file suits a light and a dark page, and its shapes carry
//! tooltips. The SVG backend of `plotters` writes neither. The `svg` crate writes the XML.

use std::ops::Range;

use super::canvas::{Anchor, Canvas, line, text};
use super::legend::{LegendEntry, Symbol};
use super::scale::{AxisTick, Scale, brief};
use super::theme::Font;

/// A value to compare with, such as a lower bound. It is drawn as a dashed line.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    pub name: String,
    pub value: f64,
}

impl Reference {
    /// Returns the references that can be drawn, each with a dash pattern that differs from its
    /// neighbours'.
    pub(super) fn dashed(references: &[Self]) -> impl Iterator<Item = (&Self, &'static str)> {
        let drawable = references
            .iter()
            .filter(|reference| reference.value.is_finite());
        drawable.zip(["7 4", "2 3", "9 3 2 3"].into_iter().cycle())
    }

    pub(super) fn legend(references: &[Self]) -> impl Iterator<Item = LegendEntry> {
        Self::dashed(references).map(|(reference, dashes)| {
            (
                Symbol::Dashes(dashes),
                format!("{} {}", reference.name, brief(reference.value)),
            )
        })
    }
}

/// A horizontal scale, with as many ticks as its labels have room for.
pub(super) struct HorizontalAxis {
    pub scale: Scale,
    ticks: Vec<AxisTick>,
}

impl HorizontalAxis {
    pub fn new(scale: Scale) -> Self {
        let label_room =
            Font::NOTE.widest(scale.domain.ticks(12).iter().map(|tick| &tick.label)) + 36.0;
        let ticks = scale
            .domain
            .ticks(((scale.to - scale.from) / label_room) as usize);
        Self { scale, ticks }
    }

    /// An axis with ticks of the caller's choosing.
    pub fn marked(scale: Scale, ticks: Vec<AxisTick>) -> Self {
        Self { scale, ticks }
    }

    pub fn draw_grid(&self, canvas: &mut Canvas, rows: Range<f64>) {
        for tick in &self.ticks {
            let x = self.scale.at(tick.value);
            canvas.add(line("grid", (x, rows.start), (x, rows.end)));
        }
    }

    /// Writes the ticks' labels on a new strip of the page.
    pub fn draw_labels(&self, canvas: &mut Canvas) {
        let y = canvas.take(22.0) + 11.0;
        for tick in &self.ticks {
            let rightmost = canvas.width - 4.0 - Font::NOTE.width(&tick.label) / 2.0;
            let x = self.scale.at(tick.value).min(rightmost);
            canvas.add(text(Font::NOTE, Anchor::Middle, (x, y), &tick.label));
        }
    }

    /// Closes a plot from below, with a base line, the labels and a caption.
    pub fn draw_foot(&self, canvas: &mut Canvas, caption: &str) {
        let Scale { from, to, .. } = self.scale;
        canvas.add(line("axis", (from, canvas.cursor), (to, canvas.cursor)));
        self.draw_labels(canvas);
        let middle = ((from + to) / 2.0, canvas.take(18.0) + 9.0);
        canvas.add(text(
            Font::LABEL,
            Anchor::Middle,
            middle,
            &Font::LABEL.fit(caption, to - from),
        ));
    }
}

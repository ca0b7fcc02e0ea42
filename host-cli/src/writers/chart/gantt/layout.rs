//! The time axis and the labels that the parts of a Gantt chart share.

use picoplan_core::Time;

use crate::analysis::Analysis;
use crate::plan::{Edge, Plan, Project};
use crate::writers::chart::axes::HorizontalAxis;
use crate::writers::chart::canvas::{Anchor, Canvas, MARGIN, text};
use crate::writers::chart::scale::with_commas;
use crate::writers::chart::theme::Font;

/// What the parts of the chart share.
pub(super) struct Layout<'a> {
    pub analysis: &'a Analysis<'a>,
    pub axis: HorizontalAxis,
    /// The latest time that the chart shows.
    pub end: Time,
    /// The width of the column of labels.
    pub labels: f64,
}

impl Layout<'_> {
    pub fn x(&self, time: Time) -> f64 {
        self.axis
            .scale
            .at(f64::from(time) / f64::from(self.analysis.plan.ticks_per_unit))
    }

    pub fn draw_label(&self, canvas: &mut Canvas, font: Font, y: f64, label: &str) {
        self.draw_indented(canvas, font, (0.0, y), label);
    }

    pub fn draw_indented(
        &self,
        canvas: &mut Canvas,
        font: Font,
        (indent, y): (f64, f64),
        label: &str,
    ) {
        // Half a pixel absorbs rounding in the label that set the column's width.
        canvas.add(text(
            font,
            Anchor::Start,
            (MARGIN + indent, y),
            &font.fit(label, self.labels - indent + 0.5),
        ));
    }
}

pub(super) fn time_label(plan: &Plan, time: Time) -> String {
    with_commas(plan.time(time))
}

/// Labels a point in time, with its date if the plan has a calendar.
pub(super) fn point_label(plan: &Plan, time: Time, edge: Edge) -> String {
    plan.date(time, edge)
        .map_or_else(|| time_label(plan, time), |date| date.to_string())
}

/// Labels a project. A name that is only a number gets the word `project` before it, so that it is
/// not taken for an activity.
pub(super) fn project_label(project: &Project) -> String {
    if project.name.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("project {}", project.name)
    } else {
        project.name.clone()
    }
}

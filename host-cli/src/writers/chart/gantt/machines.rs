//! A row for each single machine or person, with the activities that it works on.

use super::bars;
use super::layout::Layout;
use super::loads::{GAP, OUTAGE_FILL, note};
use crate::analysis::Analysis;
use crate::plan::Span;
use crate::writers::chart::canvas::{Canvas, line, rectangle};
use crate::writers::chart::theme::Font;

const ROW_HEIGHT: f64 = 34.0;
const BAR_ROOM: f64 = 24.0;

/// Whether a resource is one unit that is never shared, so that its activities fit on one row.
pub(super) fn is_single(analysis: &Analysis, index: usize) -> bool {
    let resource = &analysis.plan.resources[index];
    resource.capacity == 1 && resource.steps_per_unit == 1 && analysis.loads[index].peak() <= 1
}

pub(super) fn draw(canvas: &mut Canvas, layout: &Layout, resources: &[usize]) {
    if !resources.is_empty() {
        canvas.take(GAP);
    }
    for &resource in resources {
        draw_row(canvas, layout, resource);
    }
}

fn draw_row(canvas: &mut Canvas, layout: &Layout, resource: usize) {
    let (analysis, plan) = (layout.analysis, layout.analysis.plan);
    let top = canvas.take(ROW_HEIGHT);
    let (y, bottom) = (top + ROW_HEIGHT / 2.0, top + ROW_HEIGHT);
    let (font, note) = note(analysis, resource);
    layout.draw_label(
        canvas,
        Font::STRONG,
        y - 7.0,
        &plan.resources[resource].name,
    );
    layout.draw_label(canvas, font, y + 7.0, &note);
    layout.axis.draw_grid(canvas, top..bottom);
    canvas.add(line(
        "axis",
        (layout.x(0), bottom),
        (layout.axis.scale.to, bottom),
    ));
    for outage in analysis.loads[resource]
        .periods
        .iter()
        .filter(|period| period.available == 0)
    {
        let area = rectangle(
            (layout.x(outage.from), top),
            (layout.x(outage.until), bottom),
        );
        canvas.add(area.set("fill", OUTAGE_FILL));
    }
    for (index, activity) in plan.activities.iter().enumerate() {
        let is_here = |piece: Span| activity.demand_at(resource, piece.from, plan.now) > 0;
        let abandoned = analysis.standings[index].abandoned.iter().copied();
        if analysis.courses[index]
            .pieces()
            .chain(abandoned)
            .any(is_here)
        {
            canvas.add(bars::partly_on_shared_row(
                layout,
                index,
                (y, BAR_ROOM),
                &is_here,
            ));
        }
    }
}

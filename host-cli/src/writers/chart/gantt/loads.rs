//! A panel for each resource: its use, what is available, and its outages.

use svg::node::element::{Definitions, Group, Pattern};

use super::layout::Layout;

use crate::analysis::{Analysis, Period};
use crate::writers::chart::canvas::{Anchor, Canvas, Point, line, path, text, with_tooltip};
use crate::writers::chart::theme::{ALERT, Font, NEUTRAL};

pub(super) const OUTAGE_FILL: &str = "url(#picoplan-outage)";
pub(super) const GAP: f64 = 16.0;

pub(super) fn label_width(analysis: &Analysis) -> f64 {
    let names = analysis
        .plan
        .resources
        .iter()
        .map(|resource| &resource.name);
    let notes = (0..analysis.loads.len()).map(|resource| note(analysis, resource));
    notes
        .map(|(font, note)| font.width(&note))
        .fold(Font::STRONG.widest(names), f64::max)
}

/// The room that the capacities take, left of time 0.
pub(super) fn scale_width(analysis: &Analysis) -> f64 {
    let resources = analysis.plan.resources.iter().enumerate();
    let tops = resources.map(|(index, resource)| resource.amount(scale_top(analysis, index)));
    Font::NOTE.widest(tops.map(|top| top.to_string())) + 8.0
}

/// The capacity, unless the past has used more than there is today.
fn scale_top(analysis: &Analysis, resource: usize) -> u32 {
    analysis.loads[resource]
        .peak()
        .max(analysis.plan.resources[resource].capacity)
}

pub(super) fn note(analysis: &Analysis, resource: usize) -> (Font, String) {
    let used = format!(
        "{:.0}% used",
        100.0 * analysis.loads[resource].utilisation()
    );
    if analysis.bottleneck == Some(resource) {
        (Font::ALERT, used + ", bottleneck")
    } else {
        (Font::NOTE, used)
    }
}

pub(super) fn draw(canvas: &mut Canvas, layout: &Layout, resources: &[usize]) {
    canvas.add(hatching());
    if !resources.is_empty() {
        canvas.take(6.0);
    }
    for &resource in resources {
        canvas.take(GAP);
        draw_panel(
            canvas,
            layout,
            resource,
            if resources.len() <= 8 { 52.0 } else { 32.0 },
        );
    }
}

fn hatching() -> Definitions {
    let pattern = Pattern::new()
        .set("id", "picoplan-outage")
        .set("width", 5)
        .set("height", 5)
        .set("patternUnits", "userSpaceOnUse")
        .set("patternTransform", "rotate(45)");
    Definitions::new().add(pattern.add(line("hatch", (2.5, 0.0), (2.5, 5.0))))
}

fn draw_panel(canvas: &mut Canvas, layout: &Layout, index: usize, height: f64) {
    let resource = &layout.analysis.plan.resources[index];
    let top = canvas.take(height);
    let (bottom, left) = (top + height, layout.x(0));
    let (font, note) = note(layout.analysis, index);
    layout.draw_label(
        canvas,
        Font::STRONG,
        top + height / 2.0 - 8.0,
        &resource.name,
    );
    layout.draw_label(canvas, font, top + height / 2.0 + 8.0, &note);
    let highest = scale_top(layout.analysis, index);
    for (y, amount) in [(top + 2.0, highest), (bottom - 3.0, 0)] {
        canvas.add(text(
            Font::NOTE,
            Anchor::End,
            (left - 8.0, y),
            &resource.amount(amount).to_string(),
        ));
    }
    layout.axis.draw_grid(canvas, top..bottom);
    canvas.add(line("axis", (left, bottom), (layout.axis.scale.to, bottom)));
    let y = |amount| bottom - height * f64::from(amount) / f64::from(highest.max(1));
    canvas.add(profile(layout, index, y));
}

fn profile(layout: &Layout, index: usize, y: impl Fn(u32) -> f64) -> Group {
    let analysis = layout.analysis;
    let (resource, load) = (&analysis.plan.resources[index], &analysis.loads[index]);
    let [peak, capacity] = [load.peak(), resource.capacity].map(|amount| resource.amount(amount));
    let mut group = with_tooltip(&[resource.name.clone(), format!("peak {peak} of {capacity}")]);

    let outline = |height| {
        steps(layout, &load.periods, height)
            .into_iter()
            .map(|(x, amount)| (x, y(amount)))
    };
    let closed_at =
        |amount| -> [Point; 2] { [analysis.makespan, 0].map(|time| (layout.x(time), y(amount))) };
    let fill = if analysis.bottleneck == Some(index) {
        ALERT
    } else {
        NEUTRAL
    };
    group = group.add(
        path(outline(|p| p.used).chain(closed_at(0)))
            .set("class", "light")
            .set("fill", fill),
    );
    if load
        .periods
        .iter()
        .any(|period| period.available < resource.capacity)
    {
        let outages = path(outline(|p| p.available).chain(closed_at(resource.capacity)));
        group = group.add(outages.set("fill", OUTAGE_FILL));
    }
    group.add(path(outline(|p| p.available)).set("class", "rule"))
}

/// The corners of a step line. Periods within one pixel merge into the highest of them,
/// which bounds the size of the file and hides no peak.
fn steps(layout: &Layout, periods: &[Period], height: fn(&Period) -> u32) -> Vec<(f64, u32)> {
    let pixel = |time| layout.x(time).floor();
    let same_pixel = |a: &Period, b: &Period| pixel(a.from) == pixel(b.until);
    let corners = |run: &[Period]| {
        let highest = run.iter().map(height).max().unwrap_or(0);
        [run[0].from, run[run.len() - 1].until].map(|time| (layout.x(time), highest))
    };
    periods.chunk_by(same_pixel).flat_map(corners).collect()
}

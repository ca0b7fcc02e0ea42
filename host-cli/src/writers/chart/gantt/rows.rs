//! Which activity goes on which row.

use crate::plan::{Edge, Node, OutlineRow, Plan};
use std::collections::BTreeMap;

use super::layout::{Layout, point_label, project_label, time_label};
use super::{bars, links, summaries};
use crate::analysis::Analysis;
use crate::writers::chart::canvas::{Anchor, Canvas, MARGIN, line, text};
use crate::writers::chart::theme::Font;

/// Up to this many activities each has a labelled row. More would make a chart that
/// nobody can take in, so they share rows instead.
const MOST_LABELLED: usize = 200;
/// The height that shared rows try to stay within.
const SHARED_HEIGHT: f64 = 1300.0;
const HEADING_HEIGHT: f64 = 24.0;

/// One project's rows, and the activities on each. Where activities share rows, each of its outermost
/// summary rows has a band of its own.
struct Band {
    project: usize,
    summary: Option<usize>,
    rows: Vec<Vec<usize>>,
    /// What each row is, if every activity has one to itself.
    outline: Vec<OutlineRow>,
}

pub(super) struct GanttRows<'a> {
    analysis: &'a Analysis<'a>,
    bands: Vec<Band>,
}

impl<'a> GanttRows<'a> {
    pub fn new(analysis: &'a Analysis<'a>) -> Self {
        let mut rows = Self {
            analysis,
            bands: Vec::new(),
        };
        let project = |activity: usize| analysis.plan.activities[activity].project;
        for members in analysis
            .reading_order()
            .chunk_by(|&a, &b| project(a) == project(b))
        {
            let (plan, project) = (analysis.plan, project(members[0]));
            if rows.has_one_each() {
                let outline = plan.outline(members);
                let on_row = |row: &OutlineRow| match row.node {
                    Node::Activity(activity) => vec![activity],
                    Node::Summary(_) => Vec::new(),
                };
                rows.bands.push(Band {
                    project,
                    summary: None,
                    rows: outline.iter().map(on_row).collect(),
                    outline,
                });
                continue;
            }
            for (summary, members) in by_summary(plan, members) {
                rows.bands.push(Band {
                    project,
                    summary,
                    rows: pack(analysis, &members),
                    outline: Vec::new(),
                });
            }
        }
        rows
    }

    pub fn has_one_each(&self) -> bool {
        self.analysis.plan.shown() <= MOST_LABELLED
    }

    fn has_headings(&self) -> bool {
        self.analysis.plan.projects.len() > 1 || self.bands.len() > 1
    }

    fn row_height(&self) -> f64 {
        let rows: usize = self.bands.iter().map(|band| band.rows.len()).sum();
        if self.has_one_each() {
            (900.0 / rows as f64).clamp(14.0, 26.0).floor()
        } else {
            (SHARED_HEIGHT / rows as f64).clamp(4.0, 18.0).floor()
        }
    }

    fn label_font(&self) -> Font {
        Font((self.row_height() - 3.0).min(Font::LABEL.0), Font::LABEL.1)
    }

    /// The room that the longest label asks for.
    pub fn label_width(&self) -> f64 {
        let widths = self.bands.iter().flat_map(|band| &band.outline).map(|row| {
            let (font, label) = self.label(row.node);
            summaries::indent(row.depth) + font.width(&label)
        });
        let mut width = widths.fold(0.0, f64::max);
        if self.has_headings() {
            width =
                width.max(Font::STRONG.widest(self.bands.iter().map(|band| self.heading(band))));
        }
        if self.has_headings() && !self.has_one_each() {
            width =
                width.max(Font::NOTE.widest(self.bands.iter().map(|band| self.finish_note(band))));
        }
        width
    }

    fn label(&self, node: Node) -> (Font, String) {
        let (plan, font) = (self.analysis.plan, self.label_font());
        match node {
            Node::Activity(at) => (font, bars::label_with_mode(&plan.activities[at])),
            Node::Summary(at) => (Font(font.0, Font::STRONG.1), summaries::label(plan, at)),
        }
    }

    fn heading(&self, band: &Band) -> String {
        let plan = self.analysis.plan;
        match band.summary {
            Some(summary) => summaries::label(plan, summary),
            None if plan.projects.len() == 1 => "other activities".to_owned(),
            None => project_label(&plan.projects[band.project]),
        }
    }

    fn finish_note(&self, band: &Band) -> String {
        let (plan, project) = (self.analysis.plan, self.analysis.projects[band.project]);
        if band.summary.is_some() || plan.projects.len() == 1 {
            let finish = band
                .rows
                .iter()
                .flatten()
                .map(|&activity| self.analysis.finish(activity))
                .max();
            return format!(
                "finish {}",
                point_label(plan, finish.unwrap_or(0), Edge::Finish)
            );
        }
        format!(
            "finish {}, delay {}",
            point_label(plan, project.finish, Edge::Finish),
            time_label(plan, project.delay())
        )
    }

    pub fn draw(&self, canvas: &mut Canvas, layout: &Layout) {
        let height = self.row_height();
        let mut middles = BTreeMap::new();
        for (index, band) in self.bands.iter().enumerate() {
            let top = if self.has_one_each() {
                self.draw_labelled_band(canvas, layout, band, height)
            } else {
                self.draw_shared_band(canvas, layout, band, height, index % 2 == 0)
            };
            for (row, activities) in band.rows.iter().enumerate() {
                let middle = top + height * (row as f64 + 0.5);
                for &activity in activities {
                    middles.insert(Node::Activity(activity), middle);
                }
                middles.extend(band.outline.get(row).map(|row| (row.node, middle)));
            }
        }
        let bar = if self.has_one_each() {
            links::draw(
                canvas,
                layout,
                &middles,
                bars::milestone_radius(bars::own_height(height)),
            );
            bars::on_own_row
        } else {
            bars::on_shared_row
        };
        for (node, y) in middles {
            canvas.add(match node {
                Node::Activity(activity) => bar(layout, activity, y, height),
                Node::Summary(summary) => summaries::bar(layout, summary, y),
            });
        }
    }

    /// Draws all but the bars, and returns the top of the first row.
    fn draw_labelled_band(
        &self,
        canvas: &mut Canvas,
        layout: &Layout,
        band: &Band,
        height: f64,
    ) -> f64 {
        if self.has_headings() {
            let top = canvas.take(HEADING_HEIGHT);
            let (y, right) = (top + HEADING_HEIGHT / 2.0, canvas.width - MARGIN);
            canvas.add(line("axis", (MARGIN - 6.0, top), (right + 6.0, top)));
            layout.draw_label(canvas, Font::STRONG, y, &self.heading(band));
            canvas.add(text(
                Font::NOTE,
                Anchor::End,
                (right, y),
                &self.finish_note(band),
            ));
        }
        let top = canvas.cursor;
        for (row, &OutlineRow { node, depth }) in band.outline.iter().enumerate() {
            let row_top = canvas.take(height);
            if row % 2 == 0 {
                canvas.shade(row_top);
            }
            let (font, label) = self.label(node);
            layout.draw_indented(
                canvas,
                font,
                (summaries::indent(depth), row_top + height / 2.0),
                &label,
            );
        }
        layout.axis.draw_grid(canvas, top..canvas.cursor);
        top
    }

    /// Draws all but the bars, and returns the top of the first row.
    fn draw_shared_band(
        &self,
        canvas: &mut Canvas,
        layout: &Layout,
        band: &Band,
        height: f64,
        shaded: bool,
    ) -> f64 {
        let rows = height * band.rows.len() as f64;
        let top = canvas.take(rows.max(30.0) + 8.0);
        if shaded {
            canvas.shade(top);
        }
        layout.axis.draw_grid(canvas, top..canvas.cursor);
        if self.has_headings() {
            layout.draw_label(canvas, Font::STRONG, top + 12.0, &self.heading(band));
            layout.draw_label(canvas, Font::NOTE, top + 27.0, &self.finish_note(band));
        }
        top + 4.0
    }
}

/// Groups activities by their outermost summary row, passing over those that hold all of them.
fn by_summary(plan: &Plan, activities: &[usize]) -> Vec<(Option<usize>, Vec<usize>)> {
    let mut sizes = vec![0; plan.summaries.len()];
    activities
        .iter()
        .flat_map(|&at| plan.summaries_above(at))
        .for_each(|summary| sizes[summary] += 1);
    let mut groups: Vec<(Option<usize>, Vec<usize>)> = Vec::new();
    for &activity in activities {
        let summary = plan
            .summaries_above(activity)
            .filter(|&at| sizes[at] < activities.len())
            .last();
        match groups.iter_mut().find(|(known, _)| *known == summary) {
            Some((_, members)) => members.push(activity),
            None => groups.push((summary, vec![activity])),
        }
    }
    groups
}

/// Packs activities, which must be sorted by start, into rows. Each goes on the first row where it
/// overlaps nothing.
fn pack(analysis: &Analysis, by_start: &[usize]) -> Vec<Vec<usize>> {
    let mut rows: Vec<Vec<usize>> = Vec::new();
    for &activity in by_start {
        let attempt = analysis.standings[activity].abandoned.first();
        let start = attempt.map_or(analysis.starts[activity], |attempt| attempt.from);
        // Two activities with the same start never share a row, because a bar would hide a
        // milestone that starts with it.
        let clear = |&last: &usize| analysis.finish(last) <= start && analysis.starts[last] < start;
        match rows.iter_mut().find(|row| row.last().is_some_and(clear)) {
            Some(row) => row.push(activity),
            None => rows.push(vec![activity]),
        }
    }
    rows
}

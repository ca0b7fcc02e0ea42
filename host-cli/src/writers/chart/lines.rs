//! Line plots, such as the objective over the course of a search.

use svg::node::element::Circle;

use super::axes::{HorizontalAxis, Reference};
use super::canvas::{Anchor, Canvas, MARGIN, Point, line, path, round, text, with_tooltip};
use super::legend::{self, Symbol};
use super::scale::{Domain, Scale, brief};
use super::theme::{Font, colour};

const WIDTH: f64 = 820.0;
const PLOT_HEIGHT: f64 = 320.0;
/// A series with no more points than this has a dot on each; a longer one on its last.
const MOST_DOTS: usize = 12;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    pub name: String,
    /// `(x, y)` by rising x. A point that the axes cannot show, such as x = 0 on a
    /// logarithmic one, is left out.
    pub points: Vec<(f64, f64)>,
    /// Each value holds until the next point, as the best so far does.
    pub stepped: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LinePlot {
    pub title: String,
    pub subtitle: String,
    pub x_label: String,
    pub y_label: String,
    pub log_x: bool,
    pub series: Vec<Series>,
    pub references: Vec<Reference>,
}

impl LinePlot {
    pub fn to_svg(&self) -> String {
        let mut canvas = Canvas::new(WIDTH, &self.title, &self.subtitle);
        let names = self
            .series
            .iter()
            .enumerate()
            .map(|(i, s)| (Symbol::Line(colour(i)), s.name.clone()));
        legend::draw(
            &mut canvas,
            names.chain(Reference::legend(&self.references)),
        );
        canvas.take(12.0);

        let points = || self.series.iter().flat_map(|series| self.drawable(series));
        let references = || Reference::dashed(&self.references);
        let values = points()
            .map(|(_, y)| y)
            .chain(references().map(|(r, _)| r.value));
        let top = canvas.take(PLOT_HEIGHT);
        let y = Domain::of(values, false)
            .padded()
            .onto(top + PLOT_HEIGHT, top);
        let (left, right) = (self.draw_vertical_axis(&mut canvas, y), WIDTH - MARGIN);
        let x =
            HorizontalAxis::new(Domain::of(points().map(|(x, _)| x), self.log_x).onto(left, right));
        x.draw_grid(&mut canvas, top..top + PLOT_HEIGHT);
        x.draw_foot(&mut canvas, &self.x_label);

        for (index, series) in self.series.iter().enumerate().rev() {
            self.draw_series(&mut canvas, series, colour(index), |p| {
                (x.scale.at(p.0), y.at(p.1))
            });
        }
        for (reference, dashes) in references() {
            let level = y.at(reference.value);
            canvas.add(line("rule", (left, level), (right, level)).set("stroke-dasharray", dashes));
        }
        canvas.finish()
    }

    fn drawable(&self, series: &Series) -> impl Iterator<Item = Point> {
        let shown = |&(x, y): &Point| x.is_finite() && y.is_finite() && (x > 0.0 || !self.log_x);
        series.points.iter().copied().filter(shown)
    }

    /// Returns the left edge of the plot, which depends on the labels.
    fn draw_vertical_axis(&self, canvas: &mut Canvas, scale: Scale) -> f64 {
        let ticks = scale.domain.ticks(8);
        let labels = Font::NOTE.widest(ticks.iter().map(|tick| &tick.label));
        let left = MARGIN + 30.0 + labels.min(WIDTH / 4.0);
        for tick in ticks {
            let y = scale.at(tick.value);
            canvas.add(line("grid", (left, y), (WIDTH - MARGIN, y)));
            canvas.add(text(Font::NOTE, Anchor::End, (left - 8.0, y), &tick.label));
        }
        let caption = Font::LABEL.fit(&self.y_label, PLOT_HEIGHT);
        let turned = (-(scale.from + scale.to) / 2.0, MARGIN + 6.0);
        canvas.add(
            text(Font::LABEL, Anchor::Middle, turned, &caption).set("transform", "rotate(-90)"),
        );
        left
    }

    fn draw_series(
        &self,
        canvas: &mut Canvas,
        series: &Series,
        colour: &str,
        place: impl Fn(Point) -> Point,
    ) {
        let points: Vec<_> = self.drawable(series).collect();
        let mut corners: Vec<Point> = Vec::new();
        for (x, y) in points.iter().copied().map(&place) {
            let held = corners
                .last()
                .filter(|_| series.stepped)
                .map(|&(_, held)| (x, held));
            corners.extend(held.into_iter().chain([(x, y)]));
        }
        canvas.add(path(corners).set("class", "series").set("stroke", colour));

        let dots = if points.len() <= MOST_DOTS {
            points.len()
        } else {
            1
        };
        for &point in points.iter().rev().take(dots) {
            let (x, y) = place(point);
            let dot = Circle::new()
                .set("cx", round(x))
                .set("cy", round(y))
                .set("r", 3.5)
                .set("fill", colour);
            let tooltip = format!("{}: {} at {}", series.name, brief(point.1), brief(point.0));
            canvas.add(with_tooltip(&[tooltip]).add(dot));
        }
    }
}

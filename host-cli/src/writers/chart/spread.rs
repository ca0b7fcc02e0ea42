//! Box plots: the spread of results over seeds, one row for each setting.

use svg::node::element::Group;

use super::axes::{HorizontalAxis, Reference};
use super::canvas::{Anchor, Canvas, MARGIN, diamond, line, rectangle, text, with_tooltip};
use super::legend::{self, Symbol};
use super::scale::{Domain, Scale, brief, fixed};
use super::theme::{Font, colour};

const WIDTH: f64 = 960.0;
const WIDEST_LABEL: f64 = 500.0;
/// More rows than this are set closer, and have the scale above them as well as below.
const FEW_ROWS: usize = 20;

/// The results of one setting.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spread {
    pub label: String,
    /// The result of each seed, in any order.
    pub values: Vec<f64>,
}

/// A box plot with one row for each setting. Lower values are better, so the settings with the
/// lowest mean are highlighted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SpreadPlot {
    pub title: String,
    pub subtitle: String,
    pub value_label: String,
    pub settings: Vec<Spread>,
    pub references: Vec<Reference>,
}

impl SpreadPlot {
    pub fn to_svg(&self) -> String {
        let mut canvas = Canvas::new(WIDTH, &self.title, &self.subtitle);
        self.draw_legend(&mut canvas);
        let all_statistics: Vec<_> = self
            .settings
            .iter()
            .map(|s| BoxStatistics::of(&s.values))
            .collect();
        let means = || {
            all_statistics
                .iter()
                .flatten()
                .map(|statistics| statistics.mean)
        };
        let lowest_mean = means().fold(f64::INFINITY, f64::min);

        let labels = Font::STRONG
            .widest(self.settings.iter().map(|s| &s.label))
            .min(WIDEST_LABEL);
        let figures = Font::STRONG
            .widest(means().map(|mean| fixed(mean, 2)))
            .clamp(32.0, 160.0);
        let axis = self
            .domain(&all_statistics)
            .onto(MARGIN + labels + 16.0, WIDTH - MARGIN - figures - 16.0);
        let axis = HorizontalAxis::new(axis);
        let many = self.settings.len() > FEW_ROWS;
        canvas.add(text(
            Font::NOTE,
            Anchor::End,
            (WIDTH - MARGIN, canvas.cursor + 11.0),
            "mean",
        ));
        if many {
            axis.draw_labels(&mut canvas);
        } else {
            canvas.take(22.0);
        }

        let height = if many { 18.0 } else { 30.0 };
        let rows = canvas.cursor..canvas.cursor + height * self.settings.len() as f64;
        axis.draw_grid(&mut canvas, rows.clone());
        for (index, (setting, statistics)) in self.settings.iter().zip(&all_statistics).enumerate()
        {
            let best = statistics.is_some_and(|statistics| statistics.mean == lowest_mean);
            SpreadRow {
                setting,
                statistics: *statistics,
                best,
                banded: index % 2 == 0,
            }
            .draw(&mut canvas, axis.scale, height);
        }
        for (reference, dashes) in Reference::dashed(&self.references) {
            let x = axis.scale.at(reference.value);
            canvas
                .add(line("rule", (x, rows.start), (x, rows.end)).set("stroke-dasharray", dashes));
        }
        axis.draw_foot(&mut canvas, &self.value_label);
        canvas.finish()
    }

    fn domain(&self, all_statistics: &[Option<BoxStatistics>]) -> Domain {
        let extremes = all_statistics
            .iter()
            .flatten()
            .flat_map(|s| [s.quartiles[0], s.quartiles[4]]);
        let references = Reference::dashed(&self.references).map(|(reference, _)| reference.value);
        Domain::of(extremes.chain(references), false).padded()
    }

    fn draw_legend(&self, canvas: &mut Canvas) {
        let entries = [
            (Symbol::Line(colour(0)), "best to worst"),
            (Symbol::Bar(colour(0), "light"), "quartiles and median"),
            (Symbol::Diamond, "mean"),
            (Symbol::Bar(colour(1), "light"), "lowest mean"),
        ];
        let entries = entries.map(|(symbol, label)| (symbol, label.to_owned()));
        legend::draw(
            canvas,
            entries
                .into_iter()
                .chain(Reference::legend(&self.references)),
        );
    }
}

struct SpreadRow<'a> {
    setting: &'a Spread,
    statistics: Option<BoxStatistics>,
    best: bool,
    banded: bool,
}

impl SpreadRow<'_> {
    fn draw(&self, canvas: &mut Canvas, scale: Scale, height: f64) {
        let top = canvas.take(height);
        let y = top + height / 2.0;
        if self.banded {
            canvas.shade(top);
        }
        let font = if self.best { Font::STRONG } else { Font::LABEL };
        canvas.add(text(
            font,
            Anchor::Start,
            (MARGIN, y),
            &font.fit(&self.setting.label, WIDEST_LABEL),
        ));
        if let Some(statistics) = self.statistics {
            canvas.add(self.box_and_whiskers(statistics, scale, y, height * 0.3));
            canvas.add(text(
                font,
                Anchor::End,
                (WIDTH - MARGIN, y),
                &fixed(statistics.mean, 2),
            ));
        }
    }

    fn box_and_whiskers(
        &self,
        statistics: BoxStatistics,
        scale: Scale,
        y: f64,
        reach: f64,
    ) -> Group {
        let [best, lower, median, upper, worst] = statistics.quartiles.map(brief);
        let group = with_tooltip(&[
            self.setting.label.clone(),
            format!("best {best}, median {median}, worst {worst}"),
            format!(
                "quartiles {lower} and {upper}, mean {}",
                brief(statistics.mean)
            ),
        ]);
        let colour = colour(usize::from(self.best));
        let stroke = |from, to| line("series", from, to).set("stroke", colour);
        let upright = |x, reach: f64| stroke((x, y - reach), (x, y + reach));
        let [best, lower, median, upper, worst] = statistics.quartiles.map(|value| scale.at(value));
        let middle_half = rectangle((lower, y - reach), (upper, y + reach));
        group
            .add(stroke((best, y), (lower, y)))
            .add(stroke((upper, y), (worst, y)))
            .add(middle_half.set("class", "light").set("fill", colour))
            .add(upright(best, reach / 2.0))
            .add(upright(worst, reach / 2.0))
            .add(upright(median, reach + 1.0))
            .add(diamond((scale.at(statistics.mean), y), 3.5).set("class", "ink"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct BoxStatistics {
    /// The least value, the three quartiles and the greatest.
    quartiles: [f64; 5],
    mean: f64,
}

impl BoxStatistics {
    /// Quartiles are interpolated between ranks, as a spreadsheet's are.
    fn of(values: &[f64]) -> Option<Self> {
        let mut sorted: Vec<_> = values
            .iter()
            .copied()
            .filter(|value| value.is_finite())
            .collect();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len().checked_sub(1)?;
        let quartiles = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share: f64| {
            let rank = share * last as f64;
            let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
            below + (above - below) * rank.fract()
        });
        Some(Self {
            quartiles,
            mean: sorted.iter().sum::<f64>() / sorted.len() as f64,
        })
    }
}

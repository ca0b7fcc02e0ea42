//! What a sweep found, as rows and as a plot.

use picoplan_core::PaperParameters;

use crate::cli::flags::paper_settings;
use crate::plan::{Decimal, Plan};
use crate::writers::chart::{Spread, SpreadPlot};
use crate::writers::report::{Field, Listing, Sample, Value, counted, objective_label, reference};

/// The results of one setting over all seeds.
pub struct Trial {
    pub setting: PaperParameters,
    /// The number of schedules that each run generated.
    pub schedules: u64,
    pub sample: Sample,
    /// The number of runs that reached the best-known value.
    pub hits: Option<usize>,
}

pub struct Study<'a> {
    pub plan: &'a Plan,
    pub trials: Vec<Trial>,
    pub lower_bound: Decimal,
    pub best_known: Option<Decimal>,
}

/// The settings that are given, such as `population 8, generations 50`.
pub fn label(setting: &PaperParameters) -> String {
    describe(paper_settings(*setting))
}

fn describe(values: impl Iterator<Item = (&'static str, u32)>) -> String {
    Vec::from_iter(values.map(|(name, value)| format!("{name} {value}"))).join(", ")
}

impl Study<'_> {
    pub fn listing(&self) -> Listing<'_, Trial> {
        type RowField = Field<Trial>;
        fn given(value: Option<u32>) -> Value {
            value.map(u64::from).into()
        }
        let fields = vec![
            RowField::new("population", |row| given(row.setting.population)).shown("population"),
            RowField::new("generations", |row| given(row.setting.generations)).shown("generations"),
            RowField::new("elite", |row| given(row.setting.elite)).shown("elite"),
            RowField::new("jumps", |row| given(row.setting.jumps)).shown("jumps"),
            RowField::new("micro_moves", |row| given(row.setting.micro_moves)).shown("micro-moves"),
            RowField::new("schedules", |row| row.schedules.into()).shown("schedules"),
            RowField::new("runs", |row| row.sample.runs().into()).shown("runs"),
            RowField::new("best", |row| row.sample.best().into()).shown("best"),
            RowField::new("median", |row| row.sample.median().into()).shown("median"),
            RowField::new("mean", |row| row.sample.mean().into()).shown("mean"),
            RowField::new("worst", |row| row.sample.worst().into()).shown("worst"),
            RowField::new("deviation", |row| row.sample.deviation().into()).shown("deviation"),
            RowField::new("best_known_hits", |row| row.hits.into()).shown("hits"),
            RowField::new("best_seed", |row| row.sample.best_seed().into()),
        ];
        let rows = &self.trials;
        Listing { fields, rows }
    }

    /// Draws a box plot. Each row is labelled with the settings that vary, and the settings that
    /// all rows share are named once, under the title.
    pub fn svg(&self) -> String {
        let first = self.trials.first();
        let settings = |trial: &Trial| paper_settings(trial.setting);
        let is_common = |value: &(&str, u32)| {
            (self.trials.iter()).all(|trial| settings(trial).any(|own| own == *value))
        };
        let spreads = self.trials.iter().map(|trial| Spread {
            label: describe(settings(trial).filter(|v| !is_common(v))),
            values: trial.sample.values().collect(),
        });
        let seeds = counted(first.map_or(0, |t| t.sample.runs()) as u64, "seed");
        let subtitle = [
            "paper algorithm",
            &seeds,
            &describe(first.into_iter().flat_map(settings).filter(is_common)),
        ];
        let plot = SpreadPlot {
            title: format!("Parameter study on {}", self.plan.title),
            subtitle: subtitle.join(", ").trim_end_matches(", ").to_owned(),
            value_label: objective_label(self.plan),
            settings: spreads.collect(),
            // The lower bound is not drawn, because it can be so far off that the boxes would be
            // squeezed together.
            references: Vec::from_iter(self.best_known.map(|v| reference("best known", v))),
        };
        plot.to_svg()
    }
}

//! The best and the mean objective over a run.

use picoplan_core::Progress;

use super::{Field, Listing, approximate, objective_label, reference};
use crate::plan::{Decimal, Plan};
use crate::writers::chart::{LinePlot, Series};

#[derive(Debug)]
pub struct Convergence<'a> {
    plan: &'a Plan,
    points: Vec<TracePoint>,
}

#[derive(Debug)]
struct TracePoint {
    schedules: u64,
    best: Option<Decimal>,
    /// The mean objective of the population's feasible members.
    mean: Option<f64>,
    lower_bound: Decimal,
    best_known: Option<Decimal>,
}

impl<'a> Convergence<'a> {
    pub fn new(plan: &'a Plan, trace: &[Progress], best_known: Option<Decimal>) -> Self {
        let points = trace.iter().map(|progress| {
            let total = approximate(plan.objective_value(progress.population_total));
            let size = progress.population_size;
            TracePoint {
                schedules: progress.schedules,
                best: progress.objective.map(|best| plan.objective_value(best)),
                mean: (size > 0).then(|| total / f64::from(size)),
                lower_bound: plan.objective_value(progress.lower_bound),
                best_known,
            }
        });
        let points = points.collect();
        Self { plan, points }
    }

    pub fn csv(&self) -> String {
        let fields: Vec<Field<TracePoint>> = vec![
            Field::new("schedules", |point| point.schedules.into()),
            Field::new("best", |point| point.best.into()),
            Field::new("mean", |point| point.mean.into()),
            Field::new("lower_bound", |point| point.lower_bound.into()),
            Field::new("best_known", |point| point.best_known.into()),
        ];
        let rows = &self.points;
        Listing { fields, rows }.csv()
    }

    /// `subtitle` says which search this was.
    pub fn svg(&self, subtitle: String) -> String {
        let series = |name: &str, stepped, value: fn(&TracePoint) -> Option<f64>| Series {
            name: name.to_owned(),
            points: (self.points.iter())
                .filter_map(|point| Some((point.schedules as f64, value(point)?)))
                .collect(),
            stepped,
        };
        let target = self.points.last().map(|last| match last.best_known {
            Some(value) => reference("best known", value),
            None => reference("lower bound", last.lower_bound),
        });
        let plot = LinePlot {
            title: format!("Convergence on {}", self.plan.title),
            subtitle,
            x_label: "schedules".to_owned(),
            y_label: objective_label(self.plan),
            log_x: false,
            series: vec![
                series("best", true, |point| point.best.map(approximate)),
                series("mean of the population", false, |point| point.mean),
            ],
            references: Vec::from_iter(target),
        };
        plot.to_svg()
    }
}

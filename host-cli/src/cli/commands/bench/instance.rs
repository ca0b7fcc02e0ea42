//! The runs on one file, and its row in the report.

use std::path::{self, Path};
use std::time::Instant;

use crate::cli::progress::RunCounter;
use crate::diagnostic::Failure;
use crate::engine::{Engine, Request};
use crate::plan::{Decimal, Plan};
use crate::writers::report::{Field, Sample, Sheet, approximate, percent_above};

/// One seed on one file, in the user's units.
pub struct Run {
    seed: u64,
    activities: usize,
    critical_path: Decimal,
    lower_bound: Decimal,
    makespan: Decimal,
    objective: Decimal,
    schedules: u64,
    seconds: f64,
}

impl Run {
    /// `None` if Ctrl-C cut it short.
    pub fn measure(
        engine: &mut Engine,
        plan: &Plan,
        mut request: Request,
        seed: u64,
        counter: &RunCounter,
    ) -> Result<Option<Self>, Failure> {
        request.parameters.seed = seed;
        let began = Instant::now();
        let Some(outcome) = counter.run(engine, plan, &request)? else {
            return Ok(None);
        };
        let solution = outcome.solution()?;
        Ok(Some(Self {
            seed,
            activities: plan.activities.len(),
            critical_path: plan.time(solution.critical_path),
            lower_bound: plan.objective_value(outcome.progress.lower_bound),
            makespan: plan.time(solution.makespan),
            objective: plan.objective_value(solution.objective),
            schedules: outcome.generated,
            seconds: began.elapsed().as_secs_f64(),
        }))
    }
}

pub struct Instance {
    pub set: String,
    name: String,
    activities: usize,
    critical_path: Decimal,
    lower_bound: Decimal,
    pub best_known: Option<Decimal>,
    /// Of the best run.
    makespan: Decimal,
    mean_makespan: f64,
    pub sample: Sample,
    /// Runs that met their own bound.
    pub proven: usize,
    pub schedules: u64,
    pub seconds: f64,
}

impl Instance {
    pub fn new(file: &Path, runs: &[&Run], best_known: Option<Decimal>) -> Option<Self> {
        let best = runs.iter().min_by_key(|run| run.objective)?;
        let makespans: f64 = runs.iter().map(|run| approximate(run.makespan)).sum();
        Some(Self {
            set: folder_name(file),
            name: file.file_name()?.to_string_lossy().into_owned(),
            activities: best.activities,
            critical_path: best.critical_path,
            lower_bound: runs.iter().map(|run| run.lower_bound).max()?,
            best_known,
            makespan: best.makespan,
            mean_makespan: makespans / runs.len() as f64,
            sample: Sample::new(runs.iter().map(|run| (run.objective, run.seed)))?,
            proven: runs.iter().filter(|r| r.objective == r.lower_bound).count(),
            schedules: runs.iter().map(|run| run.schedules).sum(),
            seconds: runs.iter().map(|run| run.seconds).sum(),
        })
    }

    /// In per cent, as a mean over the runs.
    pub fn above_critical_path(&self) -> Option<f64> {
        percent_above(self.mean_makespan, approximate(self.critical_path))
    }

    /// In per cent, as a mean over the runs.
    pub fn above_best_known(&self) -> Option<f64> {
        percent_above(self.sample.mean(), approximate(self.best_known?))
    }

    /// Runs that reach or beat the best-known value.
    pub fn hits(&self) -> Option<usize> {
        Some(self.sample.hits(self.best_known?))
    }

    pub fn sheet(rows: &[Self], seeds: u32) -> Sheet<'_, Self> {
        type Column = Field<Instance>;
        let several = seeds > 1;
        let fields = vec![
            Column::new("set", |row| row.set.as_str().into()).shown("set"),
            Column::new("instance", |row| row.name.as_str().into()).shown("instance"),
            Column::new("activities", |row| row.activities.into()),
            Column::new("critical_path", |row| row.critical_path.into()).shown("CP"),
            Column::new("lower_bound", |row| row.lower_bound.into()).shown("bound"),
            Column::new("best_known", |row| row.best_known.into()).shown("known"),
            Column::new("makespan", |row| row.makespan.into()),
            Column::new("objective", |row| row.sample.best().into()).shown("best"),
            Column::new("seed", |row| row.sample.best_seed().into()).shown_if(several, "seed"),
            Column::new("median", |row| row.sample.median().into()).shown_if(several, "median"),
            Column::new("mean", |row| row.sample.mean().into()).shown_if(several, "mean"),
            Column::new("worst", |row| row.sample.worst().into()).shown_if(several, "worst"),
            Column::new("above_critical_path", |r| r.above_critical_path().into()).shown("% CP"),
            Column::new("above_best_known", |row| row.above_best_known().into()).shown("% known"),
            Column::new("runs", |row| row.sample.runs().into()),
            Column::new("best_known_hits", |row| row.hits().into()).shown_if(several, "hits"),
            Column::new("proven_optima", |row| row.proven.into()).shown("proven"),
            Column::new("schedules", |row| row.schedules.into()).shown("schedules"),
            Column::new("seconds", |row| row.seconds.into()),
        ];
        Sheet { fields, rows }
    }
}

fn folder_name(file: &Path) -> String {
    let file = path::absolute(file).unwrap_or_default();
    let folder = file.parent().and_then(Path::file_name).unwrap_or_default();
    folder.to_string_lossy().into_owned()
}

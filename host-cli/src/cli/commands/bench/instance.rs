//! The runs on one file, and its row in the report.

use std::path::{self, Path};
use std::time::Instant;

use crate::cli::progress::RunCounter;
use crate::diagnostic::Failure;
use crate::engine::{Engine, RunRequest};
use crate::plan::{Decimal, Plan};
use crate::writers::report::{Field, Listing, Sample, approximate, percent_above};

/// The result of one seed on one file, in the user's units.
pub struct BenchRun {
    seed: u64,
    activities: usize,
    critical_path: Decimal,
    lower_bound: Decimal,
    makespan: Decimal,
    objective: Decimal,
    schedules: u64,
    seconds: f64,
}

impl BenchRun {
    /// Runs and times one search. Returns `None` if Ctrl-C cut it short.
    pub fn measure(
        engine: &mut Engine,
        plan: &Plan,
        mut request: RunRequest,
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
    /// The makespan of the best run.
    makespan: Decimal,
    mean_makespan: f64,
    pub sample: Sample,
    /// The number of runs that reached their own lower bound, and so proved their result optimal.
    pub proven: usize,
    pub schedules: u64,
    pub seconds: f64,
}

impl Instance {
    pub fn new(file: &Path, runs: &[&BenchRun], best_known: Option<Decimal>) -> Option<Self> {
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

    /// How far the mean makespan is above the critical path, in per cent.
    pub fn above_critical_path(&self) -> Option<f64> {
        percent_above(self.mean_makespan, approximate(self.critical_path))
    }

    /// How far the mean objective is above the best-known value, in per cent.
    pub fn above_best_known(&self) -> Option<f64> {
        percent_above(self.sample.mean(), approximate(self.best_known?))
    }

    /// Counts the runs that reach or beat the best-known value.
    pub fn hits(&self) -> Option<usize> {
        Some(self.sample.hits(self.best_known?))
    }

    pub fn listing(rows: &[Self], seeds: u32) -> Listing<'_, Self> {
        type RowField = Field<Instance>;
        let several = seeds > 1;
        let fields = vec![
            RowField::new("set", |row| row.set.as_str().into()).shown("set"),
            RowField::new("instance", |row| row.name.as_str().into()).shown("instance"),
            RowField::new("activities", |row| row.activities.into()),
            RowField::new("critical_path", |row| row.critical_path.into()).shown("CP"),
            RowField::new("lower_bound", |row| row.lower_bound.into()).shown("bound"),
            RowField::new("best_known", |row| row.best_known.into()).shown("known"),
            RowField::new("makespan", |row| row.makespan.into()),
            RowField::new("objective", |row| row.sample.best().into()).shown("best"),
            RowField::new("seed", |row| row.sample.best_seed().into()).shown_if(several, "seed"),
            RowField::new("median", |row| row.sample.median().into()).shown_if(several, "median"),
            RowField::new("mean", |row| row.sample.mean().into()).shown_if(several, "mean"),
            RowField::new("worst", |row| row.sample.worst().into()).shown_if(several, "worst"),
            RowField::new("above_critical_path", |r| r.above_critical_path().into()).shown("% CP"),
            RowField::new("above_best_known", |row| row.above_best_known().into()).shown("% known"),
            RowField::new("runs", |row| row.sample.runs().into()),
            RowField::new("best_known_hits", |row| row.hits().into()).shown_if(several, "hits"),
            RowField::new("proven_optima", |row| row.proven.into()).shown("proven"),
            RowField::new("schedules", |row| row.schedules.into()).shown("schedules"),
            RowField::new("seconds", |row| row.seconds.into()),
        ];
        Listing { fields, rows }
    }
}

fn folder_name(file: &Path) -> String {
    let file = path::absolute(file).unwrap_or_default();
    let folder = file.parent().and_then(Path::file_name).unwrap_or_default();
    folder.to_string_lossy().into_owned()
}

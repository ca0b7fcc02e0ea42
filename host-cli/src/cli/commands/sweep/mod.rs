//! `picoplan sweep` studies the settings of the paper's algorithm over many seeds.

mod grid;
mod study;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::{Args, ValueEnum, ValueHint};
use picoplan_core::{Algorithm, PaperParameters, Parameters};
use serde::Serialize;

use crate::cli::flags::{
    Destination, OutputFlags, ProblemFlags, ThreadsFlag, best_known, seed_count, seeds,
};
use crate::cli::interrupt;
use crate::cli::progress::RunCounter;
use crate::diagnostic::{Diagnostic, Exit, Failure};
use crate::engine::{Engine, batch, define};
use crate::formats::REPORT_FORMAT;
use crate::plan::{Decimal, Plan};
use crate::writers::report::{self, Listing, Sample};
use grid::Grid;
use study::{Study, Trial};

const EXAMPLES: &str = "\
A LIST holds numbers and ranges: 5,8,10 or 1..5 or 0..20:5.

Examples:
  picoplan sweep plan.sm --jumps 0..10:2 --micro-moves 2,5,10 --seeds 100
  picoplan sweep plan.sm --population 5,8,10 --individuals 40 --jumps 1..5 --plot study.svg";

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum SweepFormat {
    #[default]
    Table,
    Json,
    Csv,
    Svg,
}

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Sweep {
    /// The plan, or - for standard input. Several files share one pool of resources
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Run each setting with this many seeds
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = seed_count())]
    seeds: u32,
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = Parameters::new().seed)]
    seed: u64,
    /// Count the runs that reach the file's best-known value, and mark it in the plot
    #[arg(long, value_name = "CSV", value_hint = ValueHint::FilePath)]
    best_known: Option<PathBuf>,
    /// Only the paper's algorithm has settings to study
    #[arg(long, hide = true, value_parser = ["paper"])]
    algorithm: Option<String>,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    output: OutputFlags<SweepFormat>,
    /// Draw the spread of each setting, beside the report
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,
}

/// The result of one seed with one setting, in the core's units.
struct SweepRun {
    setting: usize,
    seed: u64,
    objective: u64,
    lower_bound: u64,
    schedules: u64,
}

#[derive(Serialize)]
struct SweepDocument<'a> {
    format: u32,
    complete: bool,
    lower_bound: Decimal,
    best_known: Option<Decimal>,
    settings: Listing<'a, Trial>,
}

impl Sweep {
    pub fn run(&self) -> Result<Exit, Failure> {
        let (settings, seeds) = (self.grid.settings()?, seeds(self.seed, self.seeds)?);
        let mut inputs = self.problem.inputs(&self.files);
        inputs.extend(self.best_known.clone());
        let (format, output) = self.output.open(&inputs)?;
        let plot = Destination::of_kind(&self.plot, &["svg"], &inputs)?;
        Destination::check_apart([&output].into_iter().chain(&plot))?;
        let best_known = best_known(self.best_known.as_deref(), &self.files)?;
        let plan = self.problem.load(&self.files)?;
        check_plan(&plan)?;

        interrupt::catch();
        let counter = RunCounter::begin(settings.len() * self.seeds as usize);
        let runs = self.run_all(&plan, &settings, seeds, &counter)?;
        let complete = counter.finish();
        let study = study(&plan, &settings, runs, best_known);
        let text = match format {
            SweepFormat::Table => study.listing().table(output.screen()),
            SweepFormat::Csv => study.listing().csv(),
            SweepFormat::Svg => study.svg(),
            SweepFormat::Json => report::json(&SweepDocument {
                format: REPORT_FORMAT,
                complete,
                lower_bound: study.lower_bound,
                best_known,
                settings: study.listing(),
            }),
        };
        let plot = plot.map(|file| (file, study.svg()));
        Ok(Destination::deliver(
            [(output, text)].into_iter().chain(plot),
        ))
    }

    /// Runs all settings with one seed before it takes the next seed. A setting that cannot run
    /// then fails early, and Ctrl-C leaves all settings with about the same number of runs.
    fn run_all(
        &self,
        plan: &Plan,
        settings: &[PaperParameters],
        seeds: RangeInclusive<u64>,
        counter: &RunCounter,
    ) -> Result<Vec<SweepRun>, Failure> {
        let failed = OnceLock::new();
        let pending =
            seeds.flat_map(|seed| (0..settings.len()).map(move |setting| (setting, seed)));
        let pending = pending.take_while(|_| !interrupt::requested() && failed.get().is_none());
        let runs = batch::run(
            pending,
            self.threads.count(),
            1,
            |engine, (setting, seed)| {
                let run = run_one(engine, plan, settings, setting, seed, counter);
                match &run {
                    Ok(run) => counter.add(run.iter().len()),
                    Err(_) => _ = failed.set(()),
                }
                run.map_err(|failure| blame(&settings[setting], failure))
            },
        );
        runs.into_iter().filter_map(Result::transpose).collect()
    }
}

/// Refuses a plan that no setting could run, so that the message does not blame one.
fn check_plan(plan: &Plan) -> Result<(), Diagnostic> {
    let mut parameters = Parameters::new();
    parameters.algorithm = Algorithm::Paper(PaperParameters::default());
    let mut engine = Engine::new(1);
    let solver = engine.solver(plan, &parameters)?;
    define(plan, solver)?;
    (solver.start(&parameters)).map_err(|cause| plan.explain_start(cause))
}

/// Runs one setting with one seed. Returns `None` if Ctrl-C cut it short.
fn run_one(
    engine: &mut Engine,
    plan: &Plan,
    settings: &[PaperParameters],
    setting: usize,
    seed: u64,
    counter: &RunCounter,
) -> Result<Option<SweepRun>, Failure> {
    let mut parameters = Parameters::new();
    parameters.algorithm = Algorithm::Paper(settings[setting]);
    parameters.seed = seed;
    let Some(outcome) = counter.run(engine, plan, &parameters.into())? else {
        return Ok(None);
    };
    Ok(Some(SweepRun {
        setting,
        seed,
        objective: outcome.solution(plan)?.objective,
        lower_bound: outcome.progress.lower_bound,
        schedules: outcome.progress.schedules,
    }))
}

fn blame(setting: &PaperParameters, failure: Failure) -> Failure {
    let (label, cause) = (study::label(setting), failure.diagnostic.message());
    Failure {
        diagnostic: Diagnostic::error(format!("with {label}: {cause}")),
        ..failure
    }
}

fn study<'a>(
    plan: &'a Plan,
    settings: &[PaperParameters],
    mut runs: Vec<SweepRun>,
    best_known: Option<Decimal>,
) -> Study<'a> {
    runs.sort_by_key(|run| run.setting);
    let trials = (runs.chunk_by(|a, b| a.setting == b.setting)).filter_map(|runs| {
        let objectives = (runs.iter()).map(|run| (plan.objective_value(run.objective), run.seed));
        let sample = Sample::new(objectives)?;
        Some(Trial {
            setting: settings[runs[0].setting],
            schedules: runs[0].schedules,
            hits: best_known.map(|value| sample.hits(value)),
            sample,
        })
    });
    let bound = runs.iter().map(|run| run.lower_bound).max();
    Study {
        plan,
        trials: trials.collect(),
        lower_bound: plan.objective_value(bound.unwrap_or(0)),
        best_known,
    }
}

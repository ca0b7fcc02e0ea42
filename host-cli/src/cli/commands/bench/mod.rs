//! `picoplan bench` runs a search on many files and seeds, and summarises the results.

mod files;
mod instance;
mod summary;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueHint};
use serde::Serialize;

use crate::cli::flags::{Format, LayoutFlags, OutputFlags, SearchFlags, seed_count, seeds};
use crate::cli::progress::RunCounter;
use crate::cli::{console, interrupt};
use crate::diagnostic::{Diagnostic, Exit, Failure};
use crate::engine::{RunRequest, batch};
use crate::formats::REPORT_FORMAT;
use crate::plan::{Objective, Overrides};
use crate::readers::{self, BestKnown};
use crate::text::printable;
use crate::writers::report::{self, Listing};
use crate::writers::terminal::Screen;
use instance::{BenchRun, Instance};
use summary::SetSummary;

const EXAMPLES: &str = "\
Examples:
  picoplan bench j30 j60 --schedules 5000 --seeds 3 --best-known best-known.csv
  picoplan bench j120 --time-limit 1 --output rows.csv
  picoplan bench j901_1.sm --algorithm paper --seeds 1000";

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Bench {
    /// Files, and folders of files. The files of one folder are a set
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Values to compare with, in the columns instance and best_known, and perhaps lower_bound
    /// and status
    #[arg(long, value_name = "CSV", value_hint = ValueHint::FilePath)]
    best_known: Option<PathBuf>,
    /// Run each file with this many seeds, from --seed on
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = seed_count())]
    seeds: u32,
    /// What to make small [default: as each file says, or else makespan]
    #[arg(long, value_enum)]
    objective: Option<Objective>,
    #[command(flatten)]
    layout: LayoutFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlags,
    /// Report the sets alone, with no row for each instance
    #[arg(long)]
    summary: bool,
}

/// What happened to a file.
enum Event {
    Warned(Vec<Diagnostic>),
    Ran(BenchRun),
    Failed(Failure),
}

#[derive(Default)]
struct Findings {
    instances: Vec<Instance>,
    errors: Vec<FileError>,
    complete: bool,
}

#[derive(Serialize)]
struct FileError {
    file: String,
    error: String,
    #[serde(skip)]
    exit: Exit,
}

#[derive(Serialize)]
struct BenchDocument<'a> {
    format: u32,
    complete: bool,
    sets: Listing<'a, SetSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instances: Option<Listing<'a, Instance>>,
    errors: &'a [FileError],
}

impl Bench {
    pub fn run(&self) -> Result<Exit, Failure> {
        let request = self.search.request()?;
        let seeds = seeds(request.parameters.seed, self.seeds)?;
        let files = files::gather(&self.paths, self.best_known.as_deref())?;
        let inputs: Vec<_> = files.iter().chain(&self.best_known).cloned().collect();
        let (format, output) = self.output.open(&inputs)?;
        let best_known = self
            .best_known
            .as_deref()
            .map(readers::load_best_known)
            .transpose()?;

        interrupt::catch();
        let counter = RunCounter::begin(files.len() * self.seeds as usize);
        let events = self.run_all(&files, request, seeds, &counter);
        let mut findings = Findings {
            complete: counter.finish(),
            ..Findings::default()
        };
        for events in events.chunk_by(|(one, _), (other, _)| one == other) {
            let events_of_file = events.iter().map(|(_, event)| event);
            findings.add(events[0].0, events_of_file, best_known.as_ref());
        }
        let unknown = (findings.instances.iter()).filter(|i| i.published.is_none());
        if let (Some(_), unknown @ 1..) = (&best_known, unknown.count()) {
            console::warn(format!(
                "--best-known has no value for {unknown} of the files"
            ));
        }

        output.write(&self.render(&findings, format, output.screen()))?;
        let exits = findings.errors.iter().map(|error| error.exit);
        Ok(exits.max().unwrap_or(Exit::Done))
    }

    /// Runs every seed on every file, and reads each file only when its turn comes. The events of
    /// one file are next to each other in the result.
    fn run_all<'a>(
        &self,
        files: &'a [PathBuf],
        request: RunRequest,
        seeds: RangeInclusive<u64>,
        counter: &RunCounter,
    ) -> Vec<(&'a Path, Event)> {
        let overrides = Overrides {
            objective: self.objective,
            layout: self.layout.layout(files.len()),
            ..Overrides::default()
        };
        let runs = files.iter().flat_map(|file| {
            let loaded = Arc::new(readers::load(&[file], &overrides));
            (seeds.clone()).map(move |seed| (file.as_path(), Arc::clone(&loaded), seed))
        });
        let runs = runs.take_while(|_| !interrupt::requested());
        let threads = self.search.threads.count();
        let events = batch::run(runs, threads, request.islands, |engine, next_run| {
            let (file, loaded, seed) = next_run;
            let mut events = Vec::new();
            let run = match &*loaded {
                Ok((plan, warnings)) => {
                    if seed == *seeds.start() {
                        events.push((file, Event::Warned(warnings.clone())));
                    }
                    BenchRun::measure(engine, plan, request, seed, counter)
                }
                Err(error) => Err(error.clone().into()),
            };
            if let Some(run) = run.transpose() {
                counter.add(1);
                events.push((file, run.map_or_else(Event::Failed, Event::Ran)));
            }
            events
        });
        events.into_iter().flatten().collect()
    }

    fn render(&self, findings: &Findings, format: Format, screen: Screen) -> String {
        let summaries = SetSummary::by_set(&findings.instances);
        let sets = SetSummary::listing(&summaries);
        let instances = (!self.summary).then(|| Instance::listing(&findings.instances, self.seeds));
        match (format, instances) {
            (Format::Json, instances) => report::json(&BenchDocument {
                format: REPORT_FORMAT,
                complete: findings.complete,
                sets,
                instances,
                errors: &findings.errors,
            }),
            (Format::Csv, Some(instances)) => {
                // A CSV file can hold only one table, so the summary of the sets goes to standard
                // error.
                console::note(sets.table(Screen::PLAIN).trim_end());
                instances.csv()
            }
            (Format::Csv, None) => sets.csv(),
            (Format::Table, Some(rows)) => rows.table(screen) + "\n" + &sets.table(screen),
            (Format::Table, None) => sets.table(screen),
        }
    }
}

impl Findings {
    /// Records the events of one file. If any of its runs failed, the file gets no row, because
    /// figures from only the good runs would mislead.
    fn add<'a>(
        &mut self,
        file: &Path,
        events: impl Iterator<Item = &'a Event>,
        best_known: Option<&BestKnown>,
    ) {
        let mut runs = Vec::new();
        for event in events {
            match event {
                Event::Warned(warnings) => console::report(warnings),
                Event::Ran(run) => runs.push(run),
                Event::Failed(failure) => return self.fail(file, failure),
            }
        }
        let instance = Instance::new(file, &runs, best_known.and_then(|table| table.row(file)));
        if let Some(contradiction) = instance.as_ref().and_then(Instance::contradiction) {
            console::warn(format!(
                "contradiction on {}: {contradiction}",
                file.display()
            ));
        }
        self.instances.extend(instance);
    }

    fn fail(&mut self, file: &Path, failure: &Failure) {
        let file = file.display().to_string();
        console::report([&failure.diagnostic]);
        console::note(&format!("skipped {}", printable(&file)));
        self.errors.push(FileError {
            file,
            error: failure.diagnostic.message().to_owned(),
            exit: failure.exit,
        });
    }
}

//! One run of a cross-check, as the reports show it.

use picoplan_core::protocol::Ending;
use picoplan_core::{Algorithm, Progress};
use serde::{Serialize, Serializer};

use crate::device::Comparison;
use crate::diagnostic::Diagnostic;
use crate::engine::Solution;
use crate::formats::REPORT_FORMAT;
use crate::plan::{ConflictEntry, Decimal, Plan};
use crate::writers::report::{Field, Listing, ResultReport, Value, status_name};

#[derive(Debug)]
pub(super) struct ComparisonRow<'a> {
    file: &'a str,
    plan: &'a Plan,
    run: Comparison,
}

#[derive(Serialize)]
struct ComparisonDocument<'a> {
    file: &'a str,
    seed: u64,
    #[serde(rename = "match")]
    matches: bool,
    differences: &'a [String],
    /// The number of the first progress report that differs.
    parted_at_report: Option<u32>,
    reports: u32,
    ending: &'static str,
    /// The host's verdict and conflict. A device that differs in them does not match.
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Vec<ConflictEntry<'a>>>,
    host: Option<ResultReport<'a>>,
    device: Option<DeviceResult<'a>>,
    device_micros: u64,
    device_start_micros: u64,
    device_longest_step_micros: u64,
    device_stack_bytes: u32,
}

#[derive(Serialize)]
#[serde(untagged)]
enum DeviceResult<'a> {
    Verified(Box<ResultReport<'a>>),
    /// A schedule that failed verification. It cannot be analysed, so it has only the basic fields
    /// of a result.
    Rejected {
        format: u32,
        status: &'static str,
        makespan: Decimal,
        objective: Option<Decimal>,
        lower_bound: Decimal,
        algorithm: &'static str,
        seed: u64,
        schedules: u64,
        digest: String,
        activities: Vec<Placement<'a>>,
    },
}

#[derive(Serialize)]
struct Placement<'a> {
    id: &'a str,
    start: Decimal,
    finish: Decimal,
}

impl<'a> ComparisonRow<'a> {
    pub fn new(file: &'a str, plan: &'a Plan, run: Comparison) -> Self {
        Self { file, plan, run }
    }

    pub fn matches(&self) -> bool {
        self.run.differences.is_empty()
    }

    pub fn errors(&self) -> impl Iterator<Item = Diagnostic> {
        self.run.differences.iter().map(|difference| {
            let (file, seed) = (self.file, self.run.parameters.seed);
            Diagnostic::error(format!(
                "host and device differ on {file}, seed {seed}: {difference}"
            ))
        })
    }

    /// Lists the runs with the figures that the device reported.
    pub fn listing(rows: &[Self]) -> Listing<'_, Self> {
        let column = Field::<Self>::new;
        let stopped = rows
            .iter()
            .any(|row| row.run.claim.ending != Ending::Finished);
        let fields = vec![
            column("file", |row| row.file.into()).shown("file"),
            column("seed", |row| row.run.parameters.seed.into()).shown("seed"),
            column("match", |row| {
                if row.matches() { "yes" } else { "no" }.into()
            })
            .shown("match"),
            column("objective", |row| row.objective().into()).shown("objective"),
            column("schedules", |row| row.run.claim.report.schedules.into()).shown("schedules"),
            column("digest", |row| Value::Text(row.digest())).shown("digest"),
            column("ending", |row| row.ending().into()).shown_if(stopped, "ending"),
            column("parted_at_report", |row| row.parted().map(u64::from).into())
                .shown("parted at report"),
            column("device_micros", |row| {
                row.run.claim.usage.search_micros.into()
            })
            .shown("device µs"),
            column("device_stack_bytes", |row| {
                u64::from(row.run.claim.usage.stack_bytes).into()
            })
            .shown("stack"),
            column("status", |row| row.status().into()).shown("status"),
        ];
        Listing { fields, rows }
    }

    fn objective(&self) -> Option<Decimal> {
        (self.run.claim.report.objective).map(|steps| self.plan.objective_value(steps))
    }

    fn status(&self) -> &'static str {
        status_name(self.run.host_progress.verdict())
    }

    fn digest(&self) -> String {
        format!("{:08x}", self.run.claim.report.digest)
    }

    fn parted(&self) -> Option<u32> {
        self.run.divergence.map(|divergence| divergence.host.number)
    }

    fn ending(&self) -> &'static str {
        match self.run.claim.ending {
            Ending::Finished => "finished",
            Ending::Cancelled => "cancelled",
            Ending::TimeLimit => "time limit",
            _ => "other",
        }
    }

    fn report<'r>(&'r self, solution: &'r Solution, progress: Progress) -> ResultReport<'r> {
        ResultReport::new(self.plan, solution, self.run.parameters.into(), progress)
    }

    fn device_result(&self) -> Option<DeviceResult<'_>> {
        let (claim, plan) = (&self.run.claim, self.plan);
        if let Some(solution) = &self.run.device {
            let mut progress = Progress::default();
            progress.schedules = claim.report.schedules;
            progress.lower_bound = claim.report.lower_bound;
            progress.digest = claim.report.digest;
            return Some(DeviceResult::Verified(Box::new(
                self.report(solution, progress),
            )));
        }
        let in_modes = plan.in_modes(&claim.modes);
        let durations = in_modes.activities.iter().map(|activity| activity.duration);
        let placements = (plan.activities.iter().zip(&claim.starts).zip(durations)).map(
            |((activity, &start), duration)| Placement {
                id: &activity.id,
                start: plan.time(start),
                finish: plan.time(start.saturating_add(duration)),
            },
        );
        let has_schedule = claim.report.objective.is_some() || !claim.starts.is_empty();
        has_schedule.then(|| DeviceResult::Rejected {
            format: REPORT_FORMAT,
            status: "rejected",
            makespan: plan.time(claim.makespan),
            objective: self.objective(),
            lower_bound: plan.objective_value(claim.report.lower_bound),
            algorithm: match self.run.parameters.algorithm {
                Algorithm::Paper(_) => "paper",
                _ => "default",
            },
            seed: self.run.parameters.seed,
            schedules: claim.report.schedules,
            digest: self.digest(),
            activities: placements.collect(),
        })
    }
}

impl Serialize for ComparisonRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (run, usage) = (&self.run, self.run.claim.usage);
        let document = ComparisonDocument {
            file: self.file,
            seed: run.parameters.seed,
            matches: self.matches(),
            differences: &run.differences,
            parted_at_report: self.parted(),
            reports: run.claim.report.number,
            ending: self.ending(),
            status: self.status(),
            conflict: run.host_conflict.as_ref().map(|conflict| {
                let constraints = conflict.constraints.iter();
                constraints
                    .map(|&constraint| self.plan.describe_constraint(constraint))
                    .collect()
            }),
            host: (run.host.as_ref()).map(|solution| self.report(solution, run.host_progress)),
            device: self.device_result(),
            device_micros: usage.search_micros,
            device_start_micros: usage.start_micros,
            device_longest_step_micros: usage.longest_step_micros,
            device_stack_bytes: usage.stack_bytes,
        };
        document.serialize(serializer)
    }
}

//! Any calls of the core's builder, then both searches with any parameters.
#![no_main]

use libfuzzer_sys::arbitrary::{self, Arbitrary};
use picoplan_core::{
    ActivityId, Algorithm, AnySolver, BuildError, Builder, Decoder, LinkKind, MAX_CAPACITY,
    MAX_HORIZON, Objective, PaperParameters, Parameters, ProjectId, ResourceId, Solver, size_class,
};
use picoplan_fuzz::check_best;

const MOST_SCHEDULES: u64 = 60;
const KINDS: [LinkKind; 4] = [
    LinkKind::FinishToStart,
    LinkKind::StartToStart,
    LinkKind::FinishToFinish,
    LinkKind::StartToFinish,
];

size_class! {
    /// Small enough that short inputs reach each limit.
    Small { activities: 34, links: 48, resources: 6, words: 3, projects: 3, outages: 3 }
}

/// Mostly small, so that problems are valid, and otherwise close to where arithmetic breaks.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Number {
    Tiny(u8),
    Small(u8),
    NearPowerOfTwo(u8, i8),
    NearLimit(u8, i8),
}

impl Number {
    fn get(self) -> u32 {
        let limits = [MAX_CAPACITY, MAX_HORIZON, MAX_HORIZON / 2, u32::MAX];
        match self {
            Self::Tiny(value) => u32::from(value % 8),
            Self::Small(value) => value.into(),
            Self::NearPowerOfTwo(power, by) => (1_u32 << (power % 32)).wrapping_add(by as u32),
            Self::NearLimit(which, by) => limits[usize::from(which % 4)].wrapping_add(by as u32),
        }
    }
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Call {
    Resource(Number),
    Project(Number),
    Activity(Number),
    Demand(u8, u8, Number),
    Link(u8, u8, u8, Number, bool),
    Release(u8, Number),
    Assign(u8, u8),
    Fix(u8, Number),
    Replan(Number, u8, Number),
    Outage(u8, Number, Number, Number),
    Weighted(Number),
}

#[derive(Arbitrary, Debug)]
struct Input {
    seed: u8,
    schedules: Option<Number>,
    pace: Option<u64>,
    paper: [Option<Number>; 5],
    calls: Vec<Call>,
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let solver: &mut AnySolver = &mut Solver::<Small>::new();
    if define(solver.define(), &input.calls).is_err() {
        return assert!(solver.problem().is_none());
    }
    for algorithm in [Algorithm::Default, Algorithm::Paper(input.paper())] {
        let parameters = input.parameters(algorithm);
        let [fastest, breakpoints] = [Decoder::Fastest, Decoder::Breakpoints].map(|decoder| {
            solver.prefer(decoder);
            solver.start(&parameters).ok()?;
            solver.step(MOST_SCHEDULES);
            check_best(solver);
            Some(solver.progress())
        });
        assert_eq!(fastest, breakpoints);
        assert!(fastest.is_none_or(|progress| progress.schedules <= progress.limit));
    }
});

impl Input {
    fn parameters(&self, algorithm: Algorithm) -> Parameters {
        let mut parameters = Parameters::new();
        (parameters.algorithm, parameters.seed) = (algorithm, self.seed.into());
        parameters.schedules = self.schedules.map(|count| count.get().into());
        parameters.pace = self.pace;
        parameters
    }

    fn paper(&self) -> PaperParameters {
        let mut paper = PaperParameters::default();
        [
            paper.population,
            paper.generations,
            paper.elite,
            paper.jumps,
            paper.micro_moves,
        ] = self.paper.map(|setting| setting.map(Number::get));
        paper
    }
}

/// Goes on after an error, as a careless caller would. `finish` must then fail too.
fn define(mut builder: Builder<'_>, calls: &[Call]) -> Result<(), BuildError> {
    let mut counts = Counts::default();
    let results = calls.iter().map(|&call| counts.make(call, &mut builder));
    let first_error = results.fold(Ok(()), Result::and);
    let finished = builder.finish();
    assert!(first_error.is_ok() || finished == first_error);
    finished
}

/// How many of each thing the builder has been given.
#[derive(Default)]
struct Counts {
    activities: usize,
    resources: usize,
    projects: usize,
}

impl Counts {
    fn make(&mut self, call: Call, builder: &mut Builder<'_>) -> Result<(), BuildError> {
        let activity = |byte| ActivityId::new(index(byte, self.activities));
        let resource = |byte| ResourceId::new(index(byte, self.resources));
        let project = |byte| ProjectId::new(index(byte, self.projects));
        match call {
            Call::Resource(units) => self.resources = builder.resource(units.get())?.index() + 1,
            Call::Project(weight) => self.projects = builder.project(weight.get())?.index() + 1,
            Call::Activity(ticks) => self.activities = builder.activity(ticks.get())?.index() + 1,
            Call::Demand(a, r, units) => builder.demand(activity(a), resource(r), units.get())?,
            Call::Link(from, to, kind, lag, is_lead) => {
                let lag = (lag.get() as i32).wrapping_mul(if is_lead { -1 } else { 1 });
                let kind = KINDS[usize::from(kind) % KINDS.len()];
                builder.link(activity(from), activity(to), kind, lag)?;
            }
            Call::Release(a, time) => builder.release(activity(a), time.get())?,
            Call::Assign(a, p) => builder.assign(activity(a), project(p))?,
            Call::Fix(a, start) => builder.fix(activity(a), start.get())?,
            Call::Replan(now, a, start) => {
                builder.replan(now.get(), [(activity(a), start.get())])?;
            }
            Call::Outage(r, units, from, until) => {
                builder.outage(resource(r), units.get(), from.get(), until.get())?;
            }
            Call::Weighted(weight) => builder.objective(Objective::Weighted {
                makespan_weight: weight.get(),
            }),
        }
        Ok(())
    }
}

/// One of `count` known things, but for the two bytes that name unknown ones.
fn index(byte: u8, count: usize) -> u16 {
    match byte {
        254 => count as u16,
        255 => u16::MAX,
        _ => u16::from(byte) % count.max(1) as u16,
    }
}

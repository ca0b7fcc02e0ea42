//! Size classes that were declared for the release hold the same problems, start the same budgets,
//! and take little more memory.

#[path = "embedding/classes.rs"]
mod classes;

use picoplan_core::{
    Algorithm, AnySolver, BuildError, J90, J90Paper, LinkKind, Objective, PaperParameters,
    Parameters, Solver, size_class, verify,
};

use classes::{Cell, SmallJ90, SmallJ120};

#[test]
fn no_class_has_grown_by_more_than_a_tenth() {
    let sizes = [
        ("Cell", classes::CELL),
        ("J90Paper", classes::J90_PAPER),
        ("SmallJ90", classes::SMALL_J90),
        ("J90", classes::FULL_J90),
        ("SmallJ120", classes::SMALL_J120),
    ];
    let grown: Vec<_> = sizes.iter().filter(|(_, size)| size.excess() > 0).collect();
    assert!(grown.is_empty(), "{grown:#?}");
}

/// The most that a class held in the release.
struct Contents {
    activities: usize,
    links: usize,
    resources: usize,
    projects: usize,
    outages: u32,
}

impl Contents {
    /// The release's defaults for a class that gives only its activities.
    const fn of(activities: usize) -> Self {
        Self {
            activities,
            links: 3 * activities,
            resources: 4,
            projects: 1,
            outages: 0,
        }
    }

    /// Defines a problem of this size. Unless it is `plain`, it also has lags, a release time, a
    /// fixed start, the outages and a weighted objective, as those may need more memory.
    fn define(&self, solver: &mut AnySolver, plain: bool) -> Result<(), BuildError> {
        let mut builder = solver.define();
        let resources = (0..self.resources).map(|_| builder.resource(127));
        let resources = resources.collect::<Result<Vec<_>, _>>()?;
        let projects = (1..=self.projects as u32).map(|weight| builder.project(weight));
        let projects = projects.collect::<Result<Vec<_>, _>>()?;
        let mut activities = Vec::new();
        for index in 0..self.activities {
            let activity = builder.activity(1 + (index * 7 % 10) as u32)?;
            builder.assign(activity, projects[index % projects.len()])?;
            for (column, &resource) in resources.iter().enumerate() {
                builder.demand(
                    activity,
                    resource,
                    ((index + 1) * (column + 29) % 70) as u32,
                )?;
            }
            activities.push(activity);
        }
        let pairs = (5..).flat_map(|distance| activities.iter().zip(&activities[distance..]));
        for (&from, &to) in pairs.take(self.links) {
            builder.link(
                from,
                to,
                LinkKind::FinishToStart,
                if plain { 0 } else { -2 },
            )?;
        }
        if !plain {
            builder.release(activities[1], 3)?;
            builder.fix(activities[0], 2)?;
            for outage in 1..=self.outages {
                builder.outage(resources[0], 50, 20 * outage, 20 * outage + 5)?;
            }
            builder.objective(Objective::Weighted { makespan_weight: 1 });
        }
        builder.finish()
    }

    /// Each search must start on a problem that fills the class, and give a feasible schedule.
    #[track_caller]
    fn must_run(&self, solver: &mut AnySolver, searches: &[Parameters]) {
        for plain in [true, false] {
            self.define(solver, plain).unwrap();
            for parameters in searches {
                assert_eq!(solver.start(parameters), Ok(()), "{parameters:?}");
                solver.step(400);
                let (problem, best) = (solver.problem().unwrap(), solver.best().unwrap());
                verify(&problem, best.starts()).unwrap();
            }
        }
    }
}

fn budget(schedules: u64) -> Parameters {
    let mut parameters = Parameters::new();
    parameters.schedules = Some(schedules);
    parameters
}

/// A search for a length of time, as the guide describes it.
fn paced(pace: u64) -> Parameters {
    let mut parameters = budget(u64::MAX);
    parameters.pace = Some(pace);
    parameters
}

fn paper(population: u32) -> Parameters {
    let (mut parameters, mut settings) = (Parameters::new(), PaperParameters::default());
    settings.population = Some(population);
    parameters.algorithm = Algorithm::Paper(settings);
    parameters
}

// Beside the guide's round budget, each test has the largest that the release started.

#[test]
fn the_guides_class_runs_1_000_schedules() {
    let contents = Contents {
        resources: 2,
        outages: 2,
        ..Contents::of(24)
    };
    let searches = [budget(1_000), budget(1_023), paced(1_000), paper(28)];
    contents.must_run(&mut Solver::<Cell>::new(), &searches);
}

#[test]
fn the_small_classes_for_j90_and_j120_run_their_budgets() {
    let searches = [budget(1_000), budget(1_023), paced(1_000), paper(28)];
    Contents::of(92).must_run(&mut Solver::<SmallJ90>::new(), &searches);
    let searches = [budget(5_000), budget(5_040), paced(5_000), paper(66)];
    Contents::of(122).must_run(&mut Solver::<SmallJ120>::new(), &searches);
}

#[test]
fn the_other_orders_in_the_guides_table_run_their_budgets() {
    size_class! { Fewest { activities: 24, orders: 10 } }
    size_class! { Many { activities: 24, orders: 214 } }
    size_class! { Most { activities: 24, orders: 256 } }
    let contents = Contents::of(24);
    contents.must_run(&mut Solver::<Fewest>::new(), &[100, 168].map(budget));
    contents.must_run(&mut Solver::<Many>::new(), &[50_000, 50_624].map(budget));
    contents.must_run(&mut Solver::<Most>::new(), &[budget(u64::MAX)]);
}

#[test]
fn j90_runs_any_budget() {
    let contents = Contents {
        links: 256,
        resources: 16,
        projects: 8,
        outages: 8,
        ..Contents::of(92)
    };
    let searches = [Parameters::new(), budget(u64::MAX), paper(256)];
    contents.must_run(&mut Solver::<J90>::new(), &searches);
}

#[test]
fn j90_paper_runs_the_papers_population() {
    let contents = Contents {
        links: 256,
        projects: 8,
        outages: 4,
        ..Contents::of(92)
    };
    contents.must_run(&mut Solver::<J90Paper>::new(), &[paper(8)]);
}

//! What flags change in a plan.

use std::{path::PathBuf, str::FromStr};

use super::{
    CalendarSettings, Decimal, Draft, Edge, IfInterrupted, Layout, Objective, Outage, When, folded,
};
use crate::diagnostic::{Diagnostic, Place, listed, quoted};

/// The flags that describe the problem rather than the search.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub layout: Layout,
    pub capacities: Vec<CapacityFlag>,
    pub outages: Vec<OutageFlag>,
    pub objective: Option<Objective>,
    pub weights: Vec<WeightFlag>,
    pub makespan_weight: Option<Decimal>,
    /// The earlier schedule.
    pub from: Option<PathBuf>,
    pub now: Option<When>,
    pub calendar: CalendarSettings,
    pub kept_starts: KeptStarts,
    pub ignore_resources: bool,
    /// Whether what one calendar cannot hold is approximated, and not refused.
    pub approximate: bool,
    pub if_interrupted: Option<IfInterrupted>,
}

/// Which stored starts are kept as earliest starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeptStarts {
    None,
    /// Those of the tasks that have no predecessor of their own, or that were placed by hand.
    #[default]
    Unlinked,
    All,
}

/// The value of `--capacity`, which is written `RESOURCE=N`.
#[derive(Clone, Debug, PartialEq)]
pub struct CapacityFlag {
    pub resource: String,
    pub capacity: Decimal,
}

/// The value of `--outage`, which is written `RESOURCE=UNITS@FROM..TO`.
#[derive(Clone, Debug, PartialEq)]
pub struct OutageFlag {
    resource: String,
    units: Decimal,
    from: When,
    until: When,
}

/// The value of `--weight`, which is written `PROJECT=W`.
#[derive(Clone, Debug, PartialEq)]
pub struct WeightFlag {
    project: String,
    weight: Decimal,
}

/// Parses a number from 0 up, such as the value of `--makespan-weight`.
pub fn non_negative(text: &str) -> Result<Decimal, String> {
    match text.trim().parse::<Decimal>() {
        Ok(number) if number.is_negative() => Err(format!("{} is negative", quoted(text))),
        Ok(number) => Ok(number),
        Err(cause) => Err(format!("{} {cause}", quoted(text))),
    }
}

fn amount(text: &str) -> Result<Decimal, String> {
    match text.trim().strip_suffix('%') {
        Some(percent) => non_negative(percent).map(Decimal::percent),
        None => non_negative(text),
    }
}

/// Splits at the last `=`, since only the name can hold another.
fn named(text: &str) -> Option<(String, &str)> {
    let (name, value) = text.rsplit_once('=')?;
    (!name.trim().is_empty()).then(|| (name.trim().to_owned(), value))
}

impl FromStr for CapacityFlag {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (resource, value) = named(text).ok_or("expected RESOURCE=N, such as crew=3")?;
        let capacity = amount(value)?;
        Ok(Self { resource, capacity })
    }
}

impl FromStr for WeightFlag {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (project, value) = named(text).ok_or("expected PROJECT=W, such as A=2.5")?;
        let weight = non_negative(value)?;
        Ok(Self { project, weight })
    }
}

impl FromStr for OutageFlag {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "expected RESOURCE=UNITS@FROM..TO, such as crane=1@3..9";
        let (resource, value) = named(text).ok_or(EXPECTED)?;
        let (units, period) = value.split_once('@').ok_or(EXPECTED)?;
        let (from, until) = match period.split_once("..") {
            Some((from, until)) => (from.parse()?, until.parse()?),
            None => period
                .parse()
                .map(|day| (When::Date(day), When::Date(day)))
                .map_err(|_| EXPECTED)?,
        };
        if !When::is_stretch(from, until) {
            return Err(format!("it must end after it starts: {from}..{until}"));
        }
        Ok(Self {
            resource,
            units: amount(units)?,
            from,
            until,
        })
    }
}

/// Finds `wanted` among `names`. Without an exact match, it takes the name that is equal once
/// [`folded`], if there is only one.
fn find<'a>(names: impl Iterator<Item = &'a str> + Clone, wanted: &str) -> Option<usize> {
    names.clone().position(|name| name == wanted).or_else(|| {
        let wanted = folded(wanted);
        let mut alike = (names.enumerate()).filter(|(_, name)| folded(name) == wanted);
        let (position, _) = alike.next()?;
        alike.next().is_none().then_some(position)
    })
}

/// Sets `slot`, unless an earlier flag gave it another value.
fn set_once(slot: &mut Option<Decimal>, value: Decimal, flag: &str) -> Result<(), Diagnostic> {
    match slot.replace(value) {
        Some(first) if first != value => Err(Diagnostic::error(format!(
            "{flag} is given twice, as {first} and as {value}"
        ))),
        _ => Ok(()),
    }
}

impl Draft {
    /// Applies every flag but `--from`, which needs a file to be read.
    pub fn apply(&mut self, overrides: &Overrides) -> Result<(), Diagnostic> {
        self.ensure_project();
        self.settle_calendar(&overrides.calendar)?;
        match overrides.ignore_resources {
            true => self.drop_resources(),
            false => self.apply_resources(overrides)?,
        }
        if let Some(now) = overrides.now {
            self.now = self.time_from_start(now, Edge::Start)?;
        }
        self.if_interrupted = overrides.if_interrupted.or(self.if_interrupted);
        self.apply_objective(overrides)
    }

    fn drop_resources(&mut self) {
        self.move_demands(&[], 0);
        self.resources.clear();
        self.outages.clear();
    }

    fn apply_resources(&mut self, overrides: &Overrides) -> Result<(), Diagnostic> {
        let capacities = self.flagged_capacities(overrides)?;
        for (resource, capacity) in self.resources.iter_mut().zip(capacities) {
            if let Some(capacity) = capacity {
                (resource.capacity, resource.place) = (capacity, Place::default());
            }
        }
        for flag in &overrides.outages {
            self.add_outage(Outage {
                resource: self.flagged_resource("--outage", &flag.resource)?,
                units: flag.units,
                from: self.time_from_start(flag.from, Edge::Start)?,
                until: self.time_from_start(flag.until, Edge::Finish)?,
                place: Place::default(),
            })?;
        }
        Ok(())
    }

    /// What `--capacity` gives each resource.
    pub(super) fn flagged_capacities(
        &self,
        overrides: &Overrides,
    ) -> Result<Vec<Option<Decimal>>, Diagnostic> {
        let mut capacities = vec![None; self.resources.len()];
        for flag in &overrides.capacities {
            let resource = self.flagged_resource("--capacity", &flag.resource)?;
            let what = format!("--capacity of {}", quoted(&flag.resource));
            set_once(&mut capacities[resource], flag.capacity, &what)?;
        }
        Ok(capacities)
    }

    fn flagged_resource(&self, flag: &str, wanted: &str) -> Result<usize, Diagnostic> {
        let names = self.resources.iter().map(|resource| resource.name.as_str());
        // The resources of a benchmark file are named `R1`, `R2` and so on, and a flag may give
        // just the number.
        let found = find(names.clone(), wanted).or(find(names.clone(), &format!("R{wanted}")));
        found.ok_or_else(|| {
            Diagnostic::error(format!(
                "{flag} names an unknown resource {}",
                quoted(wanted)
            ))
            .help(format!("the resources are: {}", listed(names)))
        })
    }

    fn apply_objective(&mut self, overrides: &Overrides) -> Result<(), Diagnostic> {
        let mut weights = vec![None; self.projects.len()];
        for flag in &overrides.weights {
            let names = self.projects.iter().map(|project| project.name.as_str());
            let name = quoted(&flag.project);
            let project = find(names.clone(), &flag.project).ok_or_else(|| {
                Diagnostic::error(format!("--weight names an unknown project {name}"))
                    .help(format!("the projects are: {}", listed(names)))
            })?;
            set_once(
                &mut weights[project],
                flag.weight,
                &format!("--weight of {name}"),
            )?;
        }
        for (project, weight) in self.projects.iter_mut().zip(weights) {
            project.weight = weight.or(project.weight);
        }
        self.makespan_weight = overrides.makespan_weight.or(self.makespan_weight);

        let has_weights = !overrides.weights.is_empty() || overrides.makespan_weight.is_some();
        self.objective = match overrides.objective {
            Some(Objective::Makespan) if has_weights => {
                let message =
                    "--weight and --makespan-weight have no effect on --objective makespan";
                return Err(Diagnostic::error(message).help("use --objective weighted"));
            }
            None if has_weights => Some(Objective::Weighted),
            stated => stated.or(self.objective),
        };
        Ok(())
    }
}

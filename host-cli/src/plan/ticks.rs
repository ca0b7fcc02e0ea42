//! From the user's decimals to the core's whole numbers, with nothing rounded.

use super::{
    Activity, Actuals, Decimal, Draft, Link, Mode, Node, Outage, Plan, Project, Resource, Span,
    limits, links,
};
use crate::diagnostic::{Diagnostic, quoted};

/// How one kind of number is counted in whole steps: how many steps make a unit, and the most steps
/// allowed.
#[derive(Clone, Copy)]
struct Resolution {
    per_unit: u32,
    most: u32,
}

impl Resolution {
    /// Chooses the coarsest resolution that holds all `values` exactly.
    fn fitting(values: impl Iterator<Item = Decimal>, most: u32) -> Self {
        let mut resolution = Self { per_unit: 1, most };
        values.for_each(|value| resolution.refine_for(value));
        resolution
    }

    /// A value with too many decimal places is skipped here and refused later, where the message can
    /// name it.
    fn refine_for(&mut self, value: Decimal) {
        if (1..=limits::PLACES).contains(&value.places()) {
            self.per_unit = self.per_unit.max(10_u32.pow(value.places()));
        }
    }

    fn steps(self, value: Decimal, what: impl Fn() -> String) -> Result<u32, Diagnostic> {
        match self.signed_steps(value, &what)?.try_into() {
            Ok(steps) => Ok(steps),
            Err(_) => Err(Diagnostic::error(format!(
                "{} is negative: {value}",
                what()
            ))),
        }
    }

    fn signed_steps(self, value: Decimal, what: impl Fn() -> String) -> Result<i64, Diagnostic> {
        let steps = value.to_steps::<i64>(self.per_unit);
        if let Some(steps) = steps.filter(|steps| steps.unsigned_abs() <= self.most.into()) {
            return Ok(steps);
        }
        let cause = if value.places() > limits::PLACES {
            format!("the limit is {} decimal places", limits::PLACES)
        } else if self.per_unit == 1 {
            format!("the limit is {}", self.most)
        } else {
            let [most, step] = [self.most, 1].map(|n| Decimal::from_steps(n, self.per_unit));
            format!("in steps of {step}, the limit is {most}")
        };
        Err(Diagnostic::error(format!("{} is {value}: {cause}", what())))
    }
}

impl Draft {
    /// Turns the draft into a plan. The tick is the coarsest one in which every time is a whole
    /// number, including those in `other_times`.
    pub fn into_plan(
        mut self,
        other_times: impl Iterator<Item = Decimal>,
    ) -> Result<(Plan, Vec<Diagnostic>), Diagnostic> {
        self.ensure_project();
        self.put_budgets_last();
        for activity in &mut self.activities {
            activity.adopt(activity.earlier_mode().unwrap_or(0));
        }
        self.settle_actuals()?;
        let time = Resolution::fitting(self.times().chain(other_times), limits::HORIZON);
        let amounts = self.resolutions_of_amounts();
        let weights = self.projects.iter().filter_map(|project| project.weight);
        let weight = Resolution::fitting(weights.chain(self.makespan_weight), u32::MAX);
        let makespan_weight = self.makespan_weight.unwrap_or_default();

        let mut resources = self.whole_resources(&amounts)?;
        let budgets = resources.split_off(self.resources.partition_point(|r| !r.is_budget));
        let mut plan = Plan {
            summary_links: self.whole_summary_links(time)?,
            stated_links: None,
            junctions: 0,
            ticks_per_unit: time.per_unit,
            resources,
            budgets,
            projects: self.whole_projects(weight)?,
            activities: (self.activities.iter())
                .map(|a| (self.whole_activity(a, time, &amounts)).map_err(|e| e.at(&a.place)))
                .collect::<Result<_, _>>()?,
            links: self.whole_links(&self.links, "lag", time)?,
            max_lags: self.whole_links(&self.max_lags, "maximal lag", time)?,
            if_interrupted: self.if_interrupted.unwrap_or_default(),
            outages: (self.outages.iter())
                .map(|outage| self.whole_outage(outage, time, amounts[outage.resource]))
                .collect::<Result<_, _>>()?,
            objective: self.effective_objective(),
            makespan_weight: weight.steps(makespan_weight, || "the makespan's weight".into())?,
            weight_steps_per_unit: weight.per_unit,
            now: time.steps(self.now, || "the time `now`".into())?,
            title: self.title,
            time_unit: self.time_unit,
            changes: self.changes,
            calendar: self.calendar,
            summaries: self.summaries,
        };
        limits::MODES.check(plan.mode_count())?;
        self.warnings.extend(plan.expand_summary_links()?);
        Ok((plan, self.warnings))
    }

    fn times(&self) -> impl Iterator<Item = Decimal> {
        let of_activities = (self.activities.iter()).flat_map(|a| {
            [
                Some(a.duration),
                Some(a.release),
                a.fixed_start,
                a.previous_start,
                a.deadline,
                a.actuals.start,
                a.actuals.finish,
                a.actuals.remaining,
            ]
        });
        let spans =
            (self.activities.iter()).flat_map(|a| a.previous_pauses.iter().chain(&a.abandoned));
        (of_activities.flatten())
            .chain(
                self.activities
                    .iter()
                    .flat_map(|a| &a.modes)
                    .map(|mode| mode.duration),
            )
            .chain(spans.flat_map(|span| [span.from, span.until]))
            .chain(self.links.iter().chain(&self.max_lags).map(|link| link.lag))
            .chain(self.outages.iter().flat_map(|o| [o.from, o.until]))
            .chain(self.summary_links.iter().map(|link| link.lag))
            .chain([self.now])
    }

    /// There is one for each resource.
    fn resolutions_of_amounts(&self) -> Vec<Resolution> {
        let of_capacity = |capacity| Resolution::fitting([capacity].into_iter(), limits::CAPACITY);
        let mut all: Vec<_> = self
            .resources
            .iter()
            .map(|resource| of_capacity(resource.capacity))
            .collect();
        for (_, demands) in self.activities.iter().flat_map(Activity::ways) {
            for (resolution, &demand) in all.iter_mut().zip(demands) {
                resolution.refine_for(demand);
            }
        }
        for outage in &self.outages {
            all[outage.resource].refine_for(outage.units);
        }
        all
    }

    fn whole_resources(&self, amounts: &[Resolution]) -> Result<Vec<Resource>, Diagnostic> {
        let whole = self
            .resources
            .iter()
            .zip(amounts)
            .map(|(resource, resolution)| {
                let what = || format!("the capacity of {}", quoted(&resource.name));
                Ok(Resource {
                    name: resource.name.clone(),
                    capacity: (resolution.steps(resource.capacity, what))
                        .map_err(|error| error.at(&resource.place))?,
                    steps_per_unit: resolution.per_unit,
                    place: resource.place.clone(),
                })
            });
        whole.collect()
    }

    fn whole_projects(&self, resolution: Resolution) -> Result<Vec<Project>, Diagnostic> {
        let whole = self.projects.iter().map(|project| {
            let what = || format!("the weight of project {}", quoted(&project.name));
            Ok(Project {
                name: project.name.clone(),
                weight: resolution.steps(project.weight.unwrap_or(Decimal::ONE), what)?,
            })
        });
        whole.collect()
    }

    fn whole_activity(
        &self,
        activity: &Activity<Decimal>,
        time: Resolution,
        amounts: &[Resolution],
    ) -> Result<Activity, Diagnostic> {
        let ticks = |value, what| time.steps(value, || format!("{what} of {}", activity.mention()));
        let optional = |value: Option<_>, what| value.map(|value| ticks(value, what)).transpose();
        let spans = |spans: &[Span<Decimal>], what| -> Result<Vec<Span>, Diagnostic> {
            let whole = |span: &Span<Decimal>| {
                Ok(Span {
                    from: ticks(span.from, what)?,
                    until: ticks(span.until, what)?,
                })
            };
            spans
                .iter()
                .filter(|span| span.from < span.until)
                .map(whole)
                .collect()
        };
        let demands = |stated: &[Decimal]| -> Result<Vec<u32>, Diagnostic> {
            let mut whole = vec![0; amounts.len()];
            let stated = stated.iter().zip(amounts).enumerate();
            for (resource, (&units, resolution)) in
                stated.filter(|(_, (units, _))| !units.is_zero())
            {
                whole[resource] = resolution.steps(units, || {
                    let resource = quoted(&self.resources[resource].name);
                    format!("the demand of {} for {resource}", activity.mention())
                })?;
            }
            Ok(whole)
        };
        let modes = activity.modes.iter().map(|mode| {
            Ok(Mode {
                name: mode.name.clone(),
                duration: ticks(mode.duration, "the duration")?,
                demands: demands(&mode.demands)?,
            })
        });
        Ok(Activity {
            id: activity.id.clone(),
            name: activity.name.clone(),
            duration: ticks(activity.duration, "the duration")?,
            project: activity.project,
            parent: activity.parent,
            dated_as: activity.dated_as,
            release: ticks(activity.release, "the release time")?,
            fixed_start: optional(activity.fixed_start, "the fixed start")?,
            previous_start: optional(activity.previous_start, "the previous start")?,
            previous_finish: activity.previous_finish,
            previous_pauses: spans(&activity.previous_pauses, "a time in a pause")?,
            abandoned: spans(&activity.abandoned, "a time in the abandoned work")?,
            deadline: optional(activity.deadline, "the deadline")?,
            actuals: Actuals {
                finish: optional(activity.actuals.finish, "the actual finish")?,
                start: optional(activity.actuals.start, "the actual start")?,
                remaining: optional(activity.actuals.remaining, "the remaining duration")?,
                mode: activity.actuals.mode,
            },
            demands: demands(&activity.demands)?,
            modes: modes.collect::<Result<_, Diagnostic>>()?,
            mode: activity.mode,
            previous_mode: activity.previous_mode,
            place: activity.place.clone(),
        })
    }

    fn whole_links(
        &self,
        stated: &[Link<Decimal>],
        noun: &str,
        time: Resolution,
    ) -> Result<Vec<Link>, Diagnostic> {
        let most = i32::MAX.unsigned_abs();
        let resolution = Resolution { most, ..time };
        let mut links = Vec::with_capacity(stated.len());
        for &Link {
            from,
            to,
            kind,
            lag,
        } in stated
        {
            let (before, after) = (&self.activities[from], &self.activities[to]);
            let what = || {
                format!(
                    "the {noun} from {} to {}",
                    before.mention(),
                    after.mention()
                )
            };
            let lag = (resolution.signed_steps(lag, what)).map_err(|e| e.at(&after.place))? as i32;
            links.push(Link {
                from,
                to,
                kind,
                lag,
            });
        }
        links::normalise(&mut links);
        Ok(links)
    }

    fn whole_summary_links(&self, time: Resolution) -> Result<Vec<Link<i32, Node>>, Diagnostic> {
        let resolution = Resolution {
            most: i32::MAX.unsigned_abs(),
            ..time
        };
        let mut links = Vec::new();
        for &Link {
            from,
            to,
            kind,
            lag,
        } in &self.summary_links
        {
            let lag =
                resolution.signed_steps(lag, || "the lag of a summary row's link".into())? as i32;
            links.push(Link {
                from,
                to,
                kind,
                lag,
            });
        }
        links.sort_unstable_by_key(|link| (link.from, link.to, link.kind, link.lag));
        links.dedup();
        Ok(links)
    }

    fn whole_outage(
        &self,
        outage: &Outage<Decimal>,
        time: Resolution,
        amount: Resolution,
    ) -> Result<Outage, Diagnostic> {
        let resource = quoted(&self.resources[outage.resource].name);
        let what = |part| format!("the {part} of an outage of {resource}");
        Ok(Outage {
            resource: outage.resource,
            units: amount.steps(outage.units, || what("size"))?,
            from: time.steps(outage.from, || what("start"))?,
            until: time.steps(outage.until, || what("end"))?,
            place: outage.place.clone(),
        })
    }
}

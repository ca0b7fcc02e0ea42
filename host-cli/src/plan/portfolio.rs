//! Several files as one portfolio on a shared pool of resources.

use super::{
    Decimal, Draft, DraftResource, Link, Node, Outage, Overrides, Summary, folded, limits,
};
use crate::diagnostic::{Diagnostic, quoted};

/// A resource to which a later file gives another capacity than the first did.
type Disagreement = (usize, DraftResource);

impl Draft {
    /// File `k` becomes project `k`, and its ids become `k:id`. Resources are matched by name.
    pub fn portfolio(
        files: impl Iterator<Item = Result<Self, Diagnostic>>,
        overrides: &Overrides,
    ) -> Result<Self, Diagnostic> {
        let mut portfolio = Self::default();
        let mut disagreements = Vec::new();
        let mut count = 0;
        for file in files {
            count += 1;
            let file = file?;
            portfolio.adopt_settings(&file)?;
            let pool = portfolio.share_resources(&file, &mut disagreements)?;
            portfolio.append(file, count, &pool)?;
        }
        portfolio.title = format!("Portfolio of {count} files");
        portfolio.settle(disagreements, overrides)?;
        Ok(portfolio)
    }

    fn adopt_settings(&mut self, file: &Self) -> Result<(), Diagnostic> {
        fn agree<T: Clone + PartialEq>(ours: &mut Option<T>, theirs: &Option<T>) -> bool {
            (theirs.as_ref()).is_none_or(|theirs| ours.get_or_insert(theirs.clone()) == theirs)
        }
        let stated = |now: Decimal| (!now.is_zero()).then_some(now);
        let mut now = stated(self.now);
        let settings = [
            ("time unit", agree(&mut self.time_unit, &file.time_unit)),
            (
                "calendar (see --start and --week)",
                agree(&mut self.calendar, &file.calendar),
            ),
            ("objective", agree(&mut self.objective, &file.objective)),
            (
                "makespan weight",
                agree(&mut self.makespan_weight, &file.makespan_weight),
            ),
            (
                "`if_interrupted`",
                agree(&mut self.if_interrupted, &file.if_interrupted),
            ),
            ("time `now`", agree(&mut now, &stated(file.now))),
        ];
        self.now = now.unwrap_or_default();
        match settings.iter().find(|(_, agreed)| !agreed) {
            Some((setting, _)) => Err(Diagnostic::error(format!(
                "the {setting} of {} differs from that of the files before it",
                quoted(&file.title)
            ))),
            None => Ok(()),
        }
    }

    /// Returns the position in the pool of each of the file's resources.
    fn share_resources(
        &mut self,
        file: &Self,
        disagreements: &mut Vec<Disagreement>,
    ) -> Result<Vec<usize>, Diagnostic> {
        let mut pool = Vec::new();
        for resource in &file.resources {
            let name = folded(&resource.name);
            let known = (0..self.resources.len()).find(|known| {
                !pool.contains(known) && folded(&self.resources[*known].name) == name
            });
            let shared = known.map_or_else(|| self.add_resource(resource.clone()), Ok)?;
            if self.resources[shared].is_budget != resource.is_budget {
                let message = format!(
                    "{} is a budget in one file and a renewable resource in another",
                    quoted(&resource.name)
                );
                return Err(Diagnostic::error(message)
                    .at(&self.resources[shared].place)
                    .at(&resource.place));
            }
            if self.resources[shared].capacity != resource.capacity
                && disagreements.iter().all(|(known, _)| *known != shared)
            {
                disagreements.push((shared, resource.clone()));
            }
            pool.push(shared);
        }
        Ok(pool)
    }

    fn append(&mut self, mut file: Self, number: usize, pool: &[usize]) -> Result<(), Diagnostic> {
        let (first_activity, first_project) = (self.activities.len(), self.projects.len());
        file.ensure_project();
        file.move_demands(pool, self.resources.len());
        let is_alone = file.projects.len() == 1;
        for mut project in file.projects {
            project.name = match is_alone {
                true => number.to_string(),
                false => format!("{number}:{}", project.name),
            };
            self.projects.push(project);
        }
        let first_summary = self.summaries.len();
        let moved = |parent: Option<usize>| parent.map(|parent| first_summary + parent);
        self.summaries
            .extend(file.summaries.into_iter().map(|row| Summary {
                id: format!("{number}:{}", row.id),
                parent: moved(row.parent),
                ..row
            }));
        let node = |node| match node {
            Node::Activity(at) => Node::Activity(first_activity + at),
            Node::Summary(at) => Node::Summary(first_summary + at),
        };
        self.summary_links
            .extend(file.summary_links.iter().map(|link| link.with_ends(node)));
        for mut activity in file.activities {
            activity.parent = moved(activity.parent);
            activity.id = format!("{number}:{}", activity.id);
            activity.project += first_project;
            self.add_activity(activity)?;
        }
        let renumbered = |link: &Link<Decimal>| link.with_ends(|at| first_activity + at);
        self.links.extend(file.links.iter().map(renumbered));
        self.max_lags.extend(file.max_lags.iter().map(renumbered));
        self.add_outages(&file.outages, pool);
        self.warnings.append(&mut file.warnings);
        limits::PROJECTS.check(self.projects.len())?;
        self.check_link_count()?;
        limits::OUTAGES.check(self.outages.len())
    }

    /// The pool is shared, so the same outage in two files is one outage.
    fn add_outages(&mut self, outages: &[Outage<Decimal>], pool: &[usize]) {
        let mut unmatched = self.outages.clone();
        for outage in outages {
            let resource = pool[outage.resource];
            let outage = Outage {
                resource,
                ..outage.clone()
            };
            match unmatched.iter().position(|known| *known == outage) {
                Some(twin) => _ = unmatched.swap_remove(twin),
                None => self.outages.push(outage),
            }
        }
    }

    /// Refuses files that disagree about a capacity, unless `--capacity` says how large the shared
    /// pool is.
    fn settle(&self, mut open: Vec<Disagreement>, overrides: &Overrides) -> Result<(), Diagnostic> {
        let flagged = self.flagged_capacities(overrides)?;
        open.retain(|(shared, _)| flagged[*shared].is_none());
        let Some((shared, other)) = open.first() else {
            return Ok(());
        };
        let first = &self.resources[*shared];
        let flags: String = (open.iter())
            .map(|(shared, _)| format!(" --capacity {}=N", self.resources[*shared].name))
            .collect();
        let message = format!(
            "the files' capacities differ: {} has a capacity of {} in one and {} in another",
            quoted(&first.name),
            first.capacity,
            other.capacity
        );
        Err(Diagnostic::error(message)
            .at(&first.place)
            .at(&other.place)
            .help(format!("set the shared pool with{flags}")))
    }
}

//! Takes the summary rows out of a draft's activities.

use crate::diagnostic::{Diagnostic, listed};
use crate::plan::{Activity, Decimal, Draft, Link, Node, Summary, limits};

/// The parent of each row, which is the nearest row above it with a lower level.
pub fn parents_by_level<L: Ord + Copy>(levels: &[L]) -> Vec<Option<usize>> {
    let mut open: Vec<usize> = Vec::new();
    let parents = levels.iter().enumerate().map(|(row, level)| {
        while open.pop_if(|above| levels[*above] >= *level).is_some() {}
        let parent = open.last().copied();
        open.push(row);
        parent
    });
    parents.collect()
}

impl Draft {
    /// Checks that no row is under itself, and returns whether each has rows under it. Until the
    /// outline is folded, an activity's `parent` is the position of another activity.
    pub fn summary_flags(&self) -> Result<Vec<bool>, Diagnostic> {
        let mut flags = vec![false; self.activities.len()];
        for (row, activity) in self.activities.iter().enumerate() {
            for (depth, above) in self.rows_above(row).enumerate() {
                if above == row {
                    let message = format!("{} is a part of itself", activity.mention());
                    return Err(Diagnostic::error(message).at(&activity.place));
                }
                limits::OUTLINE_LEVELS
                    .check(depth + 1)
                    .map_err(|error| error.at(&activity.place))?;
                flags[above] = true;
            }
        }
        Ok(flags)
    }

    pub(in crate::plan) fn rows_above(&self, row: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.activities[row].parent, |&row| {
            self.activities[row].parent
        })
    }

    /// Makes a summary row of each activity that is the `parent` of others. Its release time and its
    /// deadline pass to those.
    pub fn fold_outline(&mut self) -> Result<(), Diagnostic> {
        let is_summary = self.summary_flags()?;
        if !is_summary.contains(&true) {
            return Ok(());
        }
        self.check_summary_links(&is_summary)?;
        for row in 0..is_summary.len() {
            for above in Vec::from_iter(self.rows_above(row)) {
                let Activity {
                    release,
                    fixed_start,
                    deadline,
                    ..
                } = self.activities[above];
                let own = &mut self.activities[row];
                own.release = own
                    .release
                    .max(release)
                    .max(fixed_start.unwrap_or_default());
                own.deadline = own.deadline.into_iter().chain(deadline).min();
            }
        }
        let mut counts = [0, 0];
        let positions = is_summary.iter().map(|&is_summary| {
            counts[usize::from(is_summary)] += 1;
            counts[usize::from(is_summary)] - 1
        });
        let positions: Vec<usize> = positions.collect();
        let node = |row: usize| match is_summary[row] {
            true => Node::Summary(positions[row]),
            false => Node::Activity(positions[row]),
        };
        let of_summaries = self
            .links
            .extract_if(.., |link| is_summary[link.from] || is_summary[link.to]);
        self.summary_links
            .extend(of_summaries.map(|link| link.with_ends(node)));
        for link in self.links.iter_mut().chain(&mut self.max_lags) {
            (link.from, link.to) = (positions[link.from], positions[link.to]);
        }
        let (mut staffed, mut fixed) = (Vec::new(), Vec::new());
        for (mut row, &is_summary) in std::mem::take(&mut self.activities)
            .into_iter()
            .zip(&is_summary)
        {
            row.parent = row.parent.map(|parent| positions[parent]);
            if !is_summary {
                self.activities.push(row);
                continue;
            }
            let label = || row.name.clone().unwrap_or(row.id.clone());
            staffed.extend(
                row.demands
                    .iter()
                    .any(|units| *units != Decimal::ZERO)
                    .then(label),
            );
            fixed.extend(row.fixed_start.map(|_| label()));
            self.summaries.push(Summary {
                id: row.id,
                name: row.name,
                parent: row.parent,
                place: row.place,
            });
        }
        self.warn_of(
            &staffed,
            "the resources of summary rows are not levelled",
            "assign them to the tasks that need them",
        );
        self.warn_of(
            &fixed,
            "the fixed start of a summary row is only the earliest start of its tasks",
            "fix the start of the task that comes first",
        );
        Ok(())
    }

    /// Gives one warning for all the rows with these names, if there are any.
    pub fn warn_of(&mut self, names: &[String], cause: &str, help: &str) {
        if !names.is_empty() {
            let names = listed(names.iter().map(String::as_str));
            self.warnings
                .push(Diagnostic::warning(format!("{cause}: {names}")).help(help));
        }
    }

    fn check_summary_links(&self, is_summary: &[bool]) -> Result<(), Diagnostic> {
        let fault = |link: &Link<Decimal>, cause: &str, help: &str| {
            let (from, to) = (&self.activities[link.from], &self.activities[link.to]);
            let message = format!(
                "the link from {} to {} {cause}",
                from.mention(),
                to.mention()
            );
            Err(Diagnostic::error(message).at(&to.place).help(help))
        };
        let holds = |summary: usize, row: usize| {
            is_summary[summary]
                && (summary == row || self.rows_above(row).any(|above| above == summary))
        };
        if let Some(link) = self
            .links
            .iter()
            .find(|l| holds(l.from, l.to) || holds(l.to, l.from))
        {
            return fault(
                link,
                "ties a summary row to one of its own tasks, which makes a cycle",
                "remove the link, or link the tasks to each other",
            );
        }
        match self
            .max_lags
            .iter()
            .find(|l| is_summary[l.from] || is_summary[l.to])
        {
            Some(link) => fault(
                link,
                "has a maximal lag, which a summary row cannot have",
                "give it to one of the summary row's tasks",
            ),
            None => Ok(()),
        }
    }
}

//! Turns the links of summary rows into links between activities.
//!
//! Where many tasks wait for many, a *junction* stands between them. It is a milestone that no
//! report shows, and it needs one link for each task where pairs would need one for each pair.
//! Junctions come after all other activities, and a link between two leads to the later one.

use std::collections::{BTreeMap, BTreeSet};

use picoplan_core::{LinkKind, Time};

use crate::diagnostic::{Diagnostic, listed};
use crate::plan::{
    Activity, Actuals, Edge, Link, Node, Plan, Standing, limits, links, ties_finishes,
};

/// Whether a junction needs far fewer links than pairs of so many activities do.
fn saves_links(before: usize, after: usize) -> bool {
    before * after > 2 * (before + after)
}

fn plain(from: usize, to: usize) -> Link {
    Link {
        from,
        to,
        kind: LinkKind::FinishToStart,
        lag: 0,
    }
}

impl Link {
    /// The earliest time for the successor's tied end, given the predecessor's start and finish.
    fn reach(&self, (start, finish): (i64, i64)) -> i64 {
        i64::from(self.lag)
            + if ties_finishes(self.kind).0 {
                finish
            } else {
                start
            }
    }
}

impl Plan {
    /// The number of activities without the junctions.
    pub fn shown(&self) -> usize {
        self.activities.len() - self.junctions
    }

    /// The plan as its file states it, without the junctions and the links that were derived.
    pub fn as_stated(&self) -> Self {
        let mut plan = self.clone();
        plan.activities.truncate(self.shown());
        plan.junctions = 0;
        plan.links = plan.stated_links.take().unwrap_or(plan.links);
        plan
    }

    /// Adds the links that the links of summary rows stand for, and returns a note if a task had to
    /// be chosen for one.
    pub(in crate::plan) fn expand_summary_links(
        &mut self,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        if self.summary_links.is_empty() {
            return Ok(None);
        }
        self.stated_links = Some(self.links.clone());
        let members = self.members();
        // A summary row starts with its first task and finishes with its last. So a link from its
        // start or to its finish binds one task, which is known only once the others are in place.
        let binds_one = |node, binds: bool| binds && matches!(node, Node::Summary(_));
        let (open, certain): (Vec<_>, Vec<_>) =
            self.summary_links.iter().copied().partition(|link| {
                let (from_finish, to_finish) = ties_finishes(link.kind);
                binds_one(link.from, !from_finish) || binds_one(link.to, to_finish)
            });
        self.bind_all(&certain, &members)?;
        let times = self.earliest_times();
        let mut chosen = BTreeSet::new();
        for link in open {
            let (from_finish, to_finish) = ties_finishes(link.kind);
            let mut ends = |node, binds_one: bool, key: &dyn Fn(usize) -> i64| match node {
                Node::Activity(activity) => vec![activity],
                Node::Summary(summary) if binds_one => {
                    chosen.insert(summary);
                    Vec::from_iter(members[summary].iter().copied().min_by_key(|&at| key(at)))
                }
                Node::Summary(summary) => members[summary].clone(),
            };
            let before = ends(link.from, !from_finish, &|at| times[at].0);
            let after = ends(link.to, to_finish, &|at| -times[at].1);
            self.link_pairs(&before, &after, link.kind, link.lag)?;
        }
        links::normalise(&mut self.links);
        self.date_junctions();
        let names = chosen.iter().map(|&at| self.label(Node::Summary(at)));
        let names = listed(names.map(|(id, name)| name.unwrap_or(id)));
        Ok((!chosen.is_empty()).then(|| {
            Diagnostic::note(format!(
                "a link from the start of a summary row binds the task that can start first, and one \
                 to its finish the task that finishes last: {names}"
            ))
        }))
    }

    /// Adds links that bind every task of their summary rows.
    fn bind_all(
        &mut self,
        links: &[Link<i32, Node>],
        members: &[Vec<usize>],
    ) -> Result<(), Diagnostic> {
        let tasks = |node| match node {
            Node::Activity(activity) => vec![activity],
            Node::Summary(summary) => members[summary].clone(),
        };
        let (mut outgoing, mut incoming) = (BTreeMap::new(), BTreeMap::new());
        for link in links {
            *outgoing.entry(link.from).or_insert(0) += tasks(link.to).len();
        }
        let mut sources = BTreeMap::new();
        for (node, after) in outgoing {
            let mut before = tasks(node);
            if let Node::Summary(summary) = node
                && saves_links(before.len(), after)
            {
                let junction = self.add_junction(summary, Edge::Finish, before[0])?;
                self.links
                    .extend(before.iter().map(|&task| plain(task, junction)));
                before = vec![junction];
            }
            sources.insert(node, before);
        }
        for link in links {
            *incoming.entry(link.to).or_insert(0) += sources[&link.from].len();
        }
        let mut targets = BTreeMap::new();
        for (node, before) in incoming {
            let mut after = tasks(node);
            if let Node::Summary(summary) = node
                && saves_links(before, after.len())
            {
                let junction = self.add_junction(summary, Edge::Start, after[0])?;
                self.links
                    .extend(after.iter().map(|&task| plain(junction, task)));
                after = vec![junction];
            }
            targets.insert(node, after);
        }
        links.iter().try_for_each(|link| {
            self.link_pairs(
                &sources[&link.from],
                &targets[&link.to],
                link.kind,
                link.lag,
            )
        })
    }

    fn link_pairs(
        &mut self,
        before: &[usize],
        after: &[usize],
        kind: LinkKind,
        lag: i32,
    ) -> Result<(), Diagnostic> {
        limits::LINKS.check(self.links.len() + self.max_lags.len() + before.len() * after.len())?;
        for &from in before {
            self.links.extend(after.iter().map(|&to| Link {
                from,
                to,
                kind,
                lag,
            }));
        }
        Ok(())
    }

    /// Adds the junction at one end of a summary row, in the project of its task `member`.
    fn add_junction(
        &mut self,
        summary: usize,
        edge: Edge,
        member: usize,
    ) -> Result<usize, Diagnostic> {
        let row = &self.summaries[summary];
        limits::ACTIVITIES
            .check(self.activities.len() + 1)
            .map_err(|error| error.at(&row.place))?;
        let end = if edge == Edge::Start {
            "start"
        } else {
            "finish"
        };
        self.activities.push(Activity {
            id: row.id.clone(),
            name: Some(format!(
                "the {end} of {}",
                row.name.as_ref().unwrap_or(&row.id)
            )),
            project: self.activities[member].project,
            demands: vec![0; self.resources.len() + self.budgets.len()],
            place: row.place.clone(),
            ..Activity::default()
        });
        self.junctions += 1;
        Ok(self.activities.len() - 1)
    }

    /// Each activity's earliest start and finish by links and release times. Cycles are passed over.
    fn earliest_times(&self) -> Vec<(i64, i64)> {
        let span = |at: usize, start: i64| (start, start + i64::from(self.activities[at].duration));
        let first = |a: &Activity| {
            a.actuals
                .start
                .or(a.fixed_start)
                .unwrap_or(a.release)
                .into()
        };
        let mut times: Vec<_> = self
            .activities
            .iter()
            .enumerate()
            .map(|(at, a)| span(at, first(a)))
            .collect();
        let successors = self.links_by(|link| link.from);
        for activity in self.link_order() {
            for link in &successors[activity] {
                let (start, finish) = times[link.to];
                let tied = if ties_finishes(link.kind).1 {
                    finish
                } else {
                    start
                };
                times[link.to] = span(link.to, start + (link.reach(times[activity]) - tied).max(0));
            }
        }
        times
    }

    /// Completes the core's starts of the shown activities with those of the junctions.
    pub(in crate::plan) fn with_junctions(
        &self,
        mut starts: Vec<Time>,
        standings: &[Standing],
    ) -> Vec<Time> {
        let courses = starts
            .iter()
            .zip(standings)
            .map(|(&start, standing)| standing.course(start));
        let times = self.junction_times(
            courses.map(|course| Some((course.start.into(), course.finish.into()))),
        );
        let junctions = times.into_iter().zip(&standings[self.shown()..]);
        starts.extend(junctions.map(|(time, standing)| {
            standing
                .fixed_start
                .unwrap_or(time.unwrap_or(0).max(standing.release))
        }));
        starts
    }

    /// The time of each junction, as early as its links allow, given the starts and finishes of the shown
    /// activities. It is unknown if that of a predecessor is.
    fn junction_times(&self, shown: impl Iterator<Item = Option<(i64, i64)>>) -> Vec<Option<Time>> {
        let mut times: Vec<_> = shown.take(self.shown()).collect();
        for incoming in &self.links_by(|link| link.to)[self.shown()..] {
            let latest = (incoming.iter()).try_fold(0, |latest: i64, link| {
                Some(latest.max(link.reach(times[link.from]?)))
            });
            times.push(latest.map(|time| (time, time)));
        }
        let junctions = times[self.shown()..].iter();
        junctions
            .map(|time| time.map(|(start, _)| start.min(limits::HORIZON.into()) as Time))
            .collect()
    }

    /// Gives each junction its place in the earlier schedule, and in the past if all that it waits
    /// for is over. Otherwise a lag after it would be counted from `now`.
    fn date_junctions(&mut self) {
        let now = i64::from(self.now);
        let span = |a: &Activity, start: Time| {
            let idle: i64 = a
                .previous_pauses
                .iter()
                .map(|pause| i64::from(pause.length()))
                .sum();
            (
                i64::from(start),
                i64::from(start) + i64::from(a.duration) + idle,
            )
        };
        let previous = self.junction_times(
            self.activities
                .iter()
                .map(|a| Some(span(a, a.previous_start?))),
        );
        let past = self.junction_times(self.activities.iter().map(|a| {
            let (start, planned) = span(a, a.actuals.start.or(a.fixed_start)?);
            let running = a.actuals.remaining.map(|left| now + i64::from(left));
            Some((
                start,
                a.actuals
                    .finish
                    .map(i64::from)
                    .or(running)
                    .unwrap_or(planned),
            ))
        }));
        let (shown, now) = (self.shown(), self.now);
        for ((junction, previous), past) in
            self.activities[shown..].iter_mut().zip(previous).zip(past)
        {
            let past = past.filter(|&time| time < now);
            junction.actuals = Actuals {
                start: past,
                finish: past,
                ..Actuals::default()
            };
            junction.previous_start = past.or(previous.map(|time| time.max(now)));
        }
    }
}

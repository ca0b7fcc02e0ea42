//! Says a problem in the exact search's terms: variables, bounds, edges, pairs and fixed loads.
//!
//! The first variables are the starts of the activities. The *ends* follow: the makespan, and then the
//! finish of each project if those count apart from it. With modes, each activity then has a variable
//! for its finish. The variables of the pairs and of the modes come last.

use core::ops::Range;

use super::graph::Edge;
use super::literal::{LONGEST, Literal, Value};
use super::profile::{Profile, Row};
use super::selection::Selection;
use super::sums::MOST_BLENDED;
use crate::model::{Activity, End, Inequality, Lane, Link, Past, Point, Problem, Time};

pub(super) struct Translation<'a> {
    pub problem: &'a Problem<'a>,
    pub selection: Selection<'a>,
    /// The ticks in one unit of a [`Value`].
    pub unit: Time,
    /// How many ends there are.
    pub ends: usize,
    /// The factors of the [blend](super::sums::ModeSum::Blend) of the budgets.
    pub factors: [u64; MOST_BLENDED],
}

impl Translation<'_> {
    /// A time or a distance in units, rounded down. A distance beyond any horizon stays beyond it.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn units(&self, ticks: i64) -> Value {
        // The usual unit spares a small processor a division in software.
        let units = if self.unit == 1 {
            ticks
        } else {
            ticks.div_euclid(self.unit.into())
        };
        units.clamp((-2 * LONGEST).into(), (2 * LONGEST).into()) as Value
    }

    pub fn horizon(&self) -> Value {
        self.units(self.problem.facts.horizon.into())
    }

    /// The variable for the finish of an activity that has a choice of modes.
    #[inline(always)]
    pub fn finish_of(&self, activity: usize) -> usize {
        self.problem.activities.len() + self.ends + activity
    }

    /// The activity whose start or finish a time is. For an end, the number is past all activities.
    pub fn activity_of(&self, time: usize) -> usize {
        time.checked_sub(self.finish_of(0)).unwrap_or(time)
    }

    /// The latest finish that an activity's deadline allows.
    pub fn latest_finish(&self, index: usize) -> Value {
        let deadline = self.problem.activities[index].binding_deadline();
        let deadline = if self.selection.has_deadline(self.problem, index) {
            deadline
        } else {
            Time::MAX
        };
        self.units(deadline.min(self.problem.facts.horizon).into())
    }

    fn span(&self, span: Range<Time>) -> Range<Value> {
        self.units(span.start.into())..self.units(span.end.into())
    }

    /// The earliest and the latest start that an activity's own constraints allow.
    pub fn window(&self, index: usize) -> (Value, Value) {
        let (problem, activity) = (self.problem, &self.problem.activities[index]);
        let (is_history, duration) = (
            activity.has_passed(End::Start),
            i64::from(activity.duration),
        );
        let (mut earliest, mut latest) =
            (problem.now(), i64::from(problem.facts.horizon) - duration);
        if let Some(start) = activity.fixed_start() {
            earliest = earliest.min(start);
            if is_history || self.selection.has_fixed_start(problem, index) {
                (earliest, latest) = (start, start.into());
            }
        }
        if is_history || self.selection.has_release(problem, index) {
            earliest = earliest.max(activity.release);
        }
        if self.selection.has_deadline(problem, index) {
            latest = latest.min(i64::from(activity.binding_deadline()) - duration);
        }
        (self.units(earliest.into()), self.units(latest))
    }

    /// For how long an activity holds resources that the search has to find room for.
    pub fn length(&self, index: usize, masks: &[u32]) -> Value {
        let (activity, demands) = (
            &self.problem.activities[index],
            self.problem.demand_row(index),
        );
        let needs_room = demands
            .iter()
            .zip(masks)
            .any(|(demand, mask)| demand & mask != 0);
        if needs_room && !is_running(activity) {
            self.units(activity.duration.into())
        } else {
            0
        }
    }

    /// Sets the bits of the resources whose capacity is in force.
    pub fn write_masks(&self, masks: &mut [u32]) {
        masks.fill(0);
        for (resource, lane) in self.problem.lanes.iter().enumerate() {
            if self.selection.has_capacity(self.problem, resource) {
                masks[lane.word()] |= lane.bits();
            }
        }
    }

    /// A point is a variable plus so many ticks. The start of paused work has no variable.
    fn term(&self, point: Point) -> (Option<usize>, i64) {
        let activity = &self.problem.activities[point.activity];
        if point.end == End::Finish && self.problem.has_choice(point.activity) {
            return (Some(self.finish_of(point.activity)), 0);
        }
        let is_constant = point.end == End::Start && matches!(activity.past(), Past::Paused { .. });
        (
            (!is_constant).then_some(point.activity),
            activity.time_of(point.end, 0),
        )
    }

    /// Each link in force, as the variables that it ties and the least distance between them.
    fn links(&self) -> impl Iterator<Item = (Option<usize>, Option<usize>, Value)> + '_ {
        let links = self
            .problem
            .links
            .iter()
            .enumerate()
            .filter(|&(number, _)| self.selection.has(number));
        links
            .filter_map(|(_, link)| self.problem.inequality(link))
            .map(|Inequality { first, second, lag }| {
                let ((from, before), (to, after)) = (self.term(first), self.term(second));
                (from, to, self.units(before + lag - after))
            })
    }

    /// The bounds that follow from links to the start of paused work.
    pub fn constant_links(&self) -> impl Iterator<Item = Literal> + '_ {
        self.links().filter_map(|link| match link {
            (None, Some(to), weight) => Some(Literal::at_least(to, weight)),
            (Some(from), None, weight) => Some(Literal::at_most(from, -weight)),
            _ => None,
        })
    }

    /// Visits each edge that always holds.
    pub fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        for link in self.links() {
            if let (Some(from), Some(to), weight) = link {
                visit(Edge { from, to, weight });
            }
        }
        let (problem, makespan) = (self.problem, self.problem.activities.len());
        for (from, activity) in problem.activities.iter().enumerate() {
            // An activity needs no edge to an end that one of its successors leads to.
            let outlasts = |link: &Link| {
                let successor = &problem.activities[link.to().index()];
                let same_end = self.ends == 1 || successor.project == activity.project;
                same_end
                    && problem.gap(link) + i64::from(successor.duration) >= 0
                    && problem.inequality(link).is_some()
            };
            if !problem.successors(from).iter().any(outlasts) {
                let to = makespan
                    + if self.ends == 1 {
                        0
                    } else {
                        1 + activity.project.index()
                    };
                let (variable, offset) = self.term(Point {
                    activity: from,
                    end: End::Finish,
                });
                visit(Edge {
                    from: variable.unwrap_or(from),
                    to,
                    weight: self.units(offset),
                });
            }
        }
        for project in 1..self.ends {
            visit(Edge {
                from: makespan + project,
                to: makespan,
                weight: 0,
            });
        }
    }

    /// Visits each two activities that cannot overlap and whose order is open, until `visit` says no.
    /// With no `masks`, every capacity is in force.
    pub fn pairs(&self, masks: &[u32], visit: &mut dyn FnMut([u16; 2]) -> bool) {
        let (problem, matrix) = (self.problem, self.problem.matrix());
        let count = problem.activities.len() as u16;
        // A chain of links keeps two activities apart only without lags, and while it is in force.
        let links_decide =
            !problem.facts.has_lags && !problem.has_due_times() && !problem.has_side_links();
        let is_user = |&index: &u16| !is_running(&problem.activities[usize::from(index)]);
        let rows_clash = |first: usize, second: usize| {
            let rows = problem
                .demand_row(first)
                .iter()
                .zip(problem.demand_row(second));
            let mut words = problem.words.iter().zip(masks).zip(rows);
            problem.clash(first, second)
                && (masks.is_empty()
                    || words.any(|((word, mask), (a, b))| word.clashes(a & mask, b & mask)))
        };
        let rows_of = |index: usize| {
            let modes = problem
                .viable_modes(index)
                .filter(move |_| problem.has_choice(index))
                .map(|mode| problem.mode_row(mode));
            modes.chain((!problem.has_choice(index)).then_some(index))
        };
        let always_clash = |first: usize, second: usize| {
            rows_clash(first, second)
                || problem.has_modes()
                    && rows_of(first)
                        .all(|first| rows_of(second).all(|second| rows_clash(first, second)))
        };
        for first in (0..count).filter(is_user) {
            for second in first + 1..count {
                if always_clash(first.into(), second.into())
                    && is_user(&second)
                    && !(links_decide
                        && (matrix.reaches(first, second) || matrix.reaches(second, first)))
                    && !visit([first, second])
                {
                    return;
                }
            }
        }
    }

    /// Whether no resource can serve two activities at once, and none is ever short. The order of the
    /// pairs then says all there is to say about resources.
    pub fn is_disjunctive(&self) -> bool {
        let problem = self.problem;
        let serves_one = |lane: &Lane| {
            let units = (0..problem.activities.len()).map(|index| problem.units(index, lane));
            units
                .filter(|&units| units > 0)
                .all(|units| units > lane.capacity / 2)
        };
        problem.outages.is_empty()
            && !problem.has_modes()
            && !problem.facts.has_history
            && problem.lanes.iter().all(serves_one)
    }

    /// The work that has really begun, with the times for which it holds its resources in any case.
    fn work_under_way(&self) -> impl Iterator<Item = (usize, Range<Value>)> + '_ {
        let work = self.problem.reserved_work();
        let begun =
            work.filter(|&(index, _)| self.problem.activities[index].has_passed(End::Start));
        begun.map(|(index, span)| (index, self.span(span)))
    }

    fn outages(&self) -> impl Iterator<Item = (usize, u32, Range<Value>)> + '_ {
        let outages = self.problem.outages.iter().enumerate();
        let in_force =
            outages.filter(|&(number, _)| self.selection.has_outage(self.problem, number));
        in_force.map(|(_, outage)| {
            (
                outage.resource.index(),
                outage.units,
                self.span(outage.from..outage.until),
            )
        })
    }

    /// Puts the outages and the work under way into an empty profile.
    pub fn book_reservations(&self, profile: &mut Profile<'_>, masks: &[u32]) {
        for (resource, units, span) in self.outages() {
            let lane = &self.problem.lanes[resource];
            for load in profile
                .rows_of(span)
                .iter_mut()
                .skip(lane.word())
                .step_by(masks.len())
            {
                *load = lane.with_outage(*load, units);
            }
        }
        for (index, span) in self.work_under_way() {
            profile.add(
                span,
                Row {
                    demands: self.problem.demand_row(index),
                    masks,
                },
                1,
            );
        }
    }

    /// What the outages and the work under way leave of a resource at a time.
    #[inline]
    pub fn available(&self, resource: usize, time: Value) -> u32 {
        let lane = &self.problem.lanes[resource];
        if !self.problem.has_reservations() {
            return lane.capacity;
        }
        let away = self
            .outages()
            .filter(|(own, _, span)| *own == resource && span.contains(&time));
        let busy = self
            .work_under_way()
            .filter(|(_, span)| span.contains(&time));
        let taken = away
            .map(|(_, units, _)| units)
            .chain(busy.map(|(index, _)| self.problem.units(index, lane)));
        taken.fold(lane.capacity, u32::saturating_sub)
    }
}

fn is_running(activity: &Activity) -> bool {
    activity.is_fixed() && activity.has_passed(End::Start)
}

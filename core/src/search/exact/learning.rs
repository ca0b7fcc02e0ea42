//! Conflict analysis: from a dead end to a clause that keeps the search out of it.
//!
//! The literals of the conflict cannot all be true. The latest of them is replaced by its reason, again
//! and again, until only one is left that has come true since the last decision. That one is the *first
//! unique implication point*. Literals that the others imply are then dropped.

#[cfg(test)]
use super::audit;
use super::branching::{Heap, Scores};
use super::clauses::Clauses;
use super::domains::{Conflict, Domains, ROOT, Reason};
use super::explanation::Explainer;
use super::graph::Graph;
use super::literal::{Literal, Value, is_lower, opposite, variable_of};
use super::objective::Sum;
use super::settings::MINIMISATION_DEPTH;
use super::translation::Translation;
use crate::pool::layout;

layout! {
    /// The literals of the clause that is being learned. Of two on one view, the stronger is enough.
    pub(super) struct Nogood(variables) {
        /// For each view, the place in the trail of its literal, or [`ROOT`] if it has none.
        pub places: [u16; 2 * variables],
        values: [Value; 2 * variables],
    }
}

impl Nogood<'_> {
    /// The literal that the change at `place` has made true, if it is in the clause.
    #[inline(always)]
    fn literal_at(&self, domains: &Domains<'_>, place: usize) -> Option<Literal> {
        let view = domains.trail[place].view();
        (usize::from(self.places[view]) == place).then(|| Literal::new(view, self.values[view]))
    }

    #[inline(always)]
    fn implies(&self, literal: Literal) -> bool {
        usize::from(self.places[literal.view]) != ROOT && self.values[literal.view] >= literal.value
    }
}

/// What a conflict teaches.
pub(super) enum Lesson {
    /// The conflict follows from the root alone.
    Refuted,
    /// After a backtrack to `place`, this literal is true for this reason.
    Implied {
        place: usize,
        literal: Literal,
        reason: Reason,
    },
    /// The clause does not fit the store.
    TooLong,
}

pub(super) struct Learner<'t, 'a> {
    pub domains: &'t mut Domains<'a>,
    pub clauses: &'t mut Clauses<'a>,
    pub nogood: &'t mut Nogood<'a>,
    pub scores: &'t mut Scores<'a>,
    pub heap: &'t mut Heap<'a>,
    pub graph: &'t Graph<'a>,
    pub translation: &'t Translation<'a>,
    pub sum: Sum<'a>,
}

impl Learner<'_, '_> {
    pub fn learn(&mut self, conflict: Conflict) -> Lesson {
        if self.domains.decision() == ROOT {
            return Lesson::Refuted;
        }
        let Some(point) = self.resolve(conflict) else {
            return Lesson::Refuted;
        };
        self.scores.decay();
        let listed = self.list_places(point);
        let count = listed.map(|listed| self.minimise(listed));
        let lesson = count.and_then(|count| self.store(point, count));
        for change in &self.domains.trail[1..=point] {
            self.nogood.places[change.view()] = ROOT as u16;
        }
        self.domains.state.work += point as u32 / 2;
        lesson.unwrap_or(Lesson::TooLong)
    }

    /// Returns the place of the first unique implication point, unless no literal is left.
    fn resolve(&mut self, conflict: Conflict) -> Option<usize> {
        let mut place = self.domains.len() - 1;
        let mut level = self.domains.decision();
        // This counts the literals that have come true since the decision at `level`.
        let mut open = self.begin(conflict, level);
        loop {
            while open == 0 {
                // The conflict was there before that decision, and has only been noticed now.
                let end = level;
                level = self.domains.decision_before(level);
                if level == ROOT {
                    return None;
                }
                open = (level..end)
                    .filter(|&place| self.nogood.literal_at(self.domains, place).is_some())
                    .count();
            }
            let literal = loop {
                match self.nogood.literal_at(self.domains, place) {
                    Some(literal) => break literal,
                    None => place -= 1,
                }
            };
            if open == 1 {
                return Some(place);
            }
            self.nogood.places[literal.view] = ROOT as u16;
            open = open - 1 + self.add_reason(place, literal.value, None, level);
        }
    }

    /// Adds the literals of a conflict, and returns how many of them are from `level` on.
    fn begin(&mut self, conflict: Conflict, level: usize) -> usize {
        match conflict {
            Conflict::Empty => {
                let place = self.domains.len() - 1;
                let change = self.domains.trail[place];
                let (own, other) = (
                    self.domains.bounds[change.view()],
                    self.domains.bounds[opposite(change.view())],
                );
                // The two bounds need only just cross. An edge can pass on what it is spared.
                let needed = match change.reason() {
                    Reason::Edge(_)
                    | Reason::Order(_)
                    | Reason::Objective
                    | Reason::Duration(_)
                    | Reason::Sum(_) => 1 - other,
                    _ => own,
                };
                self.add_reason(
                    place,
                    needed,
                    Some(Literal::new(change.view(), needed).negated()),
                    level,
                )
            }
            Conflict::Cycle(view) => {
                let (domains, mut at, mut open) = (&*self.domains, view, 0);
                let explainer = Explainer {
                    domains,
                    clauses: self.clauses,
                    graph: self.graph,
                    translation: self.translation,
                    sum: self.sum,
                };
                let mut visit = |literal| {
                    open += add(domains, self.nogood, self.scores, self.heap, literal, level);
                    true
                };
                while let Some((source, order)) = self
                    .graph
                    .source_of(at, domains.trail[domains.latest(at)].reason())
                {
                    if let Some(order) = order {
                        visit(order);
                        explainer.explain_length(
                            variable_of(if is_lower(at) { source } else { at }),
                            domains.latest(at),
                            &mut visit,
                        );
                    }
                    at = source;
                    if at == view {
                        break;
                    }
                }
                open
            }
        }
    }

    /// Adds the reason for a change, and perhaps one more literal. Returns how many views have got a
    /// literal from `level` on that had none.
    fn add_reason(
        &mut self,
        place: usize,
        needed: Value,
        also: Option<Literal>,
        level: usize,
    ) -> usize {
        let (domains, mut open, mut work) = (&*self.domains, 0, 6);
        let explainer = Explainer {
            domains,
            clauses: self.clauses,
            graph: self.graph,
            translation: self.translation,
            sum: self.sum,
        };
        #[cfg(test)]
        audit::check_explanation(&explainer, place, needed);
        let mut visit = |literal| {
            open += add(domains, self.nogood, self.scores, self.heap, literal, level);
            work += 5;
            true
        };
        explainer.explain(place, needed, &mut visit);
        also.map(visit);
        match domains.trail[place].reason() {
            Reason::Clause(clause) => self.clauses.touch(clause),
            Reason::Sum(_) => work += 3 * self.translation.problem.modes.len() as u32,
            Reason::Timetable(_) => work += 16 + self.graph.lengths.len() as u32 / 2,
            _ => {}
        }
        self.domains.state.work += work;
        open
    }

    /// Writes the places of all literals to the spare words of the store, the latest first. Returns
    /// how many they are, if they fit.
    fn list_places(&mut self, point: usize) -> Option<usize> {
        let (spare, mut count) = (self.clauses.spare(), 0);
        for place in (1..=point).rev() {
            *spare.get_mut(count)? = place as u32;
            count += usize::from(
                usize::from(self.nogood.places[self.domains.trail[place].view()]) == place,
            );
        }
        Some(count)
    }

    /// Drops the literals that follow from the others, and returns how many are left.
    fn minimise(&mut self, count: usize) -> usize {
        let (mut kept, mut work) = (1, 0);
        for number in 1..count {
            let place = self.clauses.spare_words()[number] as usize;
            let view = self.domains.trail[place].view();
            self.nogood.places[view] = ROOT as u16;
            let explainer = Explainer {
                domains: self.domains,
                clauses: self.clauses,
                graph: self.graph,
                translation: self.translation,
                sum: self.sum,
            };
            if !follows(
                &explainer,
                self.nogood,
                place,
                self.nogood.values[view],
                MINIMISATION_DEPTH,
                &mut work,
            ) {
                self.nogood.places[view] = place as u16;
                self.clauses.spare()[kept] = place as u32;
                kept += 1;
            }
        }
        self.domains.state.work += work;
        kept
    }

    fn store(&mut self, point: usize, count: usize) -> Option<Lesson> {
        let (domains, nogood) = (&*self.domains, &*self.nogood);
        let literal_of = |place: u32| {
            let view = domains.trail[place as usize].view();
            Literal::new(view, nogood.values[view])
        };
        #[cfg(test)]
        audit::check_nogood(
            domains,
            self.graph,
            self.translation,
            self.clauses.spare_words()[..count]
                .iter()
                .map(|&place| literal_of(place)),
        );
        let literal = literal_of(point as u32).negated();
        if count == 1 {
            return Some(Lesson::Implied {
                place: ROOT,
                literal,
                reason: Reason::Decision(ROOT),
            });
        }
        let place = self.clauses.spare_words()[1] as usize;
        let clause = self
            .clauses
            .add(count, !domains.has_assumptions(), literal_of)?;
        Some(Lesson::Implied {
            place,
            literal,
            reason: Reason::Clause(clause),
        })
    }
}

/// Adds a literal to the nogood. Returns 1 if it is its view's first from `level` on, and otherwise 0.
#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
fn add(
    domains: &Domains<'_>,
    nogood: &mut Nogood<'_>,
    scores: &mut Scores<'_>,
    heap: &mut Heap<'_>,
    literal: Literal,
    level: usize,
) -> usize {
    debug_assert!(domains.holds(literal), "a reason must be true");
    if nogood.implies(literal) {
        return 0;
    }
    let place = domains.place_of(literal);
    if place == ROOT {
        return 0;
    }
    let before = usize::from(core::mem::replace(
        &mut nogood.places[literal.view],
        place as u16,
    ));
    nogood.values[literal.view] = literal.value;
    scores.bump(heap, literal);
    usize::from(place >= level && before < level)
}

/// Whether the nogood's literals imply `needed` of the change at `place`, by reasons at most `depth`
/// deep. A timetable's reason costs much to work out and counts for more, and a sum's is never tried.
fn follows(
    explainer: &Explainer<'_, '_>,
    nogood: &Nogood<'_>,
    place: usize,
    needed: Value,
    depth: u32,
    work: &mut u32,
) -> bool {
    let (cost, steps) = match explainer.domains.trail[place].reason() {
        Reason::Timetable(_) => (2, 8 + explainer.graph.lengths.len() as u32 / 4),
        Reason::Sum(_) => return false,
        Reason::Edge(_) | Reason::Order(_) => (1, 4),
        _ => (1, 6),
    };
    let Some(depth) = depth.checked_sub(cost) else {
        return false;
    };
    *work += steps;
    explainer.explain(place, needed, &mut |literal| {
        *work += 2;
        nogood.implies(literal) || {
            let place = explainer.domains.place_of(literal);
            place == ROOT || follows(explainer, nogood, place, literal.value, depth, work)
        }
    })
}

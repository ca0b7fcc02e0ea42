//! Holds each explanation and each learned clause against schedules that are known to be feasible.

use std::cell::{Cell, RefCell};
use std::thread_local;
use std::vec::Vec;

use super::domains::{Domains, ROOT};
use super::explanation::Explainer;
use super::graph::Graph;
use super::literal::{Literal, Value, is_lower, lower, variable_of};
use super::translation::Translation;
use crate::model::Time;

/// A feasible schedule that is better than the incumbent.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub starts: Vec<Time>,
    pub modes: Vec<u8>,
    pub objective: u64,
}

thread_local! {
    pub(super) static WITNESSES: RefCell<Vec<Witness>> = const { RefCell::new(Vec::new()) };
    /// How often a witness has been held against an explanation, and how often against a clause.
    pub(super) static CHECKS: Cell<[u64; 2]> = const { Cell::new([0; 2]) };
}

impl Witness {
    /// The value of every variable, unless a start is no multiple of the unit.
    fn values(&self, graph: &Graph<'_>, translation: &Translation<'_>) -> Option<Vec<Value>> {
        let (view, count) = (
            translation.problem.with_modes(&self.modes),
            self.starts.len(),
        );
        let finish =
            |index: usize| translation.units((self.starts[index] + view.duration_of(index)).into());
        let last = |is_own: &dyn Fn(usize) -> bool| {
            (0..count)
                .filter(|&index| is_own(index))
                .map(finish)
                .max()
                .unwrap_or(0)
        };
        let mut values: Vec<_> = self
            .starts
            .iter()
            .map(|&start| translation.units(start.into()))
            .collect();
        values.push(last(&|_| true));
        values.extend(
            (1..translation.ends)
                .map(|end| last(&|index| view.activities[index].project.index() == end - 1)),
        );
        values.extend((0..self.modes.len()).map(finish));
        let is_first = |[first, second]: [u16; 2]| {
            self.starts[usize::from(first)] < self.starts[usize::from(second)]
        };
        values.extend(graph.pairs.iter().map(|&pair| Value::from(is_first(pair))));
        for (index, &number) in self.modes.iter().enumerate() {
            values
                .extend((0..view.mode_span(index).len()).map(|mode| {
                    Value::from(view.has_choice(index) && mode == usize::from(number))
                }));
        }
        let is_viable = (0..self.modes.len()).all(|index| {
            view.modes[view.mode_span(index)]
                .get(usize::from(self.modes[index]))
                .is_none_or(|mode| mode.is_viable())
        });
        (is_viable
            && self
                .starts
                .iter()
                .all(|start| start % translation.unit == 0))
        .then_some(values)
    }
}

fn holds(values: &[Value], literal: Literal) -> bool {
    let value = values[variable_of(literal.view)];
    (if is_lower(literal.view) {
        value
    } else {
        -value
    }) >= literal.value
}

/// No witness may make all the literals true. Where the root has assumptions, only the witnesses that
/// meet them count. Where it has none, all witnesses must meet it.
fn check(
    domains: &Domains<'_>,
    graph: &Graph<'_>,
    translation: &Translation<'_>,
    literals: &[Literal],
    counter: usize,
) {
    WITNESSES.with_borrow(|witnesses| {
        for (witness, values) in witnesses
            .iter()
            .filter_map(|witness| Some((witness, witness.values(graph, translation)?)))
        {
            let meets_root = (0..domains.bounds.len()).all(|view| {
                holds(
                    &values,
                    Literal::new(view, domains.bound_before(view, ROOT + 1)),
                )
            });
            let meets_chains = (0..witness.starts.len()).all(|from| {
                graph
                    .chained(lower(from))
                    .all(|to| values[variable_of(to)] >= values[from] + graph.lengths[from])
            });
            if meets_root && meets_chains {
                assert!(
                    !literals.iter().all(|&literal| holds(&values, literal)),
                    "{literals:?} rule out {witness:?}"
                );
                let mut checks = CHECKS.get();
                checks[counter] += 1;
                CHECKS.set(checks);
            } else {
                assert!(domains.has_assumptions(), "the root rules out {witness:?}");
            }
        }
    });
}

pub(super) fn check_explanation(explainer: &Explainer<'_, '_>, place: usize, needed: Value) {
    let (domains, mut literals) = (explainer.domains, Vec::new());
    explainer.explain(place, needed, &mut |literal| {
        assert!(
            domains.holds(literal) && domains.place_of(literal) < place,
            "a reason must come first"
        );
        literals.push(literal);
        true
    });
    literals.push(Literal::new(domains.trail[place].view(), needed).negated());
    check(
        domains,
        explainer.graph,
        explainer.translation,
        &literals,
        0,
    );
}

pub(super) fn check_nogood(
    domains: &Domains<'_>,
    graph: &Graph<'_>,
    translation: &Translation<'_>,
    literals: impl Iterator<Item = Literal>,
) {
    check(
        domains,
        graph,
        translation,
        &literals.collect::<Vec<_>>(),
        1,
    );
}

//! The report of a search that ends without a schedule.

use picoplan_core::Progress;
use serde::{Serialize, Serializer};

use super::search::{SearchFields, describe_search, status_name};
use super::summary::summary;
use crate::engine::RunRequest;
use crate::formats::REPORT_FORMAT;
use crate::plan::{Conflict, ConflictEntry, Decimal, Objective, Plan};
use crate::writers::terminal::Screen;

/// It serialises as the result JSON, with the status `infeasible` or `unknown`.
#[derive(Debug)]
pub struct NoScheduleReport<'a> {
    pub plan: &'a Plan,
    pub conflict: Option<&'a Conflict>,
    pub request: RunRequest,
    pub progress: Progress,
}

#[derive(Serialize)]
struct NoScheduleDocument<'a> {
    format: u32,
    status: &'static str,
    makespan: (),
    objective: (),
    lower_bound: Option<Decimal>,
    #[serde(flatten)]
    search: SearchFields,
    objective_kind: Objective,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    now: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Vec<ConflictEntry<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict_is_minimal: Option<bool>,
    activities: [(); 0],
}

impl NoScheduleReport<'_> {
    pub fn table(&self, screen: Screen) -> String {
        let mut figures = vec![("status", status_name(self.progress.verdict()).to_owned())];
        figures.extend(
            self.lower_bound()
                .map(|bound| ("lower bound", bound.to_string())),
        );
        for (position, entry) in self.entries().into_iter().flatten().enumerate() {
            figures.push((if position == 0 { "conflict" } else { "" }, entry.text));
        }
        figures.push(("search", describe_search(&self.request, &self.progress)));
        summary(figures.into_iter(), screen)
    }

    fn lower_bound(&self) -> Option<Decimal> {
        (!self.progress.infeasible).then(|| self.plan.objective_value(self.progress.lower_bound))
    }

    fn entries(&self) -> Option<Vec<ConflictEntry<'_>>> {
        let constraints = self.conflict?.constraints.iter();
        Some(
            constraints
                .map(|&constraint| self.plan.describe_constraint(constraint))
                .collect(),
        )
    }
}

impl Serialize for NoScheduleReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plan = self.plan;
        let document = NoScheduleDocument {
            format: REPORT_FORMAT,
            status: status_name(self.progress.verdict()),
            makespan: (),
            objective: (),
            lower_bound: self.lower_bound(),
            search: SearchFields::new(&self.request, &self.progress),
            objective_kind: plan.objective,
            time_unit: plan.time_unit.as_deref(),
            now: (plan.now > 0).then(|| plan.time(plan.now)),
            conflict: self.entries(),
            conflict_is_minimal: self.conflict.map(|conflict| conflict.is_minimal),
            activities: [],
        };
        document.serialize(serializer)
    }
}

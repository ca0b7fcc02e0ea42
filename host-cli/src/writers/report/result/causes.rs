//! The event behind a change, in the user's words.

use serde::Serialize;

use crate::analysis::Cause;
use crate::diagnostic::quoted;
use crate::plan::Plan;

#[derive(Serialize)]
pub(super) struct CauseEntry<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    resource: Option<&'a str>,
    pub text: String,
}

impl<'a> CauseEntry<'a> {
    pub fn new(plan: &'a Plan, cause: Cause) -> Self {
        let of_activity = |kind, index: usize, event: &str| {
            let id = &plan.activities[index].id;
            Self {
                kind,
                id: Some(id),
                resource: None,
                text: format!("{} {event}", quoted(id)),
            }
        };
        let of_resource = |kind, index: usize, text| Self {
            kind,
            id: None,
            resource: Some(&plan.resources[index].name),
            text,
        };
        match cause {
            Cause::Outage(index) => of_resource(
                "outage",
                plan.outages[index].resource,
                plan.describe_outage(index),
            ),
            Cause::Capacity(index) => {
                let resource = &plan.resources[index];
                let (name, capacity) = (quoted(&resource.name), resource.amount(resource.capacity));
                of_resource(
                    "capacity",
                    index,
                    format!("{name} has a capacity of only {capacity}"),
                )
            }
            Cause::Budget(index) => {
                let budget = &plan.budgets[index];
                let (name, amount) = (quoted(&budget.name), budget.amount(budget.capacity));
                Self {
                    kind: "budget",
                    id: None,
                    resource: Some(&budget.name),
                    text: format!("{name} has a budget of only {amount}"),
                }
            }
            Cause::Overrun(index) => of_activity("overrun", index, "overruns"),
            Cause::Shortened(index) => of_activity("shortened", index, "takes less time"),
            Cause::LateStart(index) => of_activity("late_start", index, "started late"),
            Cause::EarlyStart(index) => of_activity("early_start", index, "started early"),
            Cause::Interruption(index) => of_activity("interruption", index, "was interrupted"),
            Cause::Added(index) => of_activity("added", index, "was added"),
            Cause::Constraint(index) => {
                of_activity("constraint", index, "has a new link or time limit")
            }
            Cause::BetterPlan => Self {
                kind: "better_plan",
                id: None,
                resource: None,
                text: "a better plan was found".to_owned(),
            },
        }
    }
}

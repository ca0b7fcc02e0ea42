//! What is wrong with a schedule.

use picoplan_core::{ActivityId, Constraint, History, Problem, Time, Violation, violations};

use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Plan, letters};

impl Plan {
    /// The message for each constraint that a schedule breaks.
    pub fn explain_violations(
        &self,
        problem: &Problem<'_>,
        starts: &[Time],
        modes: &[u8],
    ) -> Vec<Diagnostic> {
        let (plan, problem) = (self.in_modes(modes), problem.with_modes(modes));
        let mut messages = Vec::new();
        violations(&problem, starts, |violation| {
            messages.push(plan.explain_violation(&problem, violation, starts));
        });
        messages
    }

    /// The message for a constraint that `starts` break. The plan and the problem must both be in
    /// the modes of the schedule.
    fn explain_violation(
        &self,
        problem: &Problem<'_>,
        violation: Violation,
        starts: &[Time],
    ) -> Diagnostic {
        let starts_at = |activity: ActivityId, cause: String| {
            let start = self.time(starts[activity.index()]);
            let verb = match problem.activities()[activity.index()].history() {
                History::Paused { .. } => "resumes",
                _ => "starts",
            };
            self.about(activity, format!("{verb} at {start}, {cause}"))
        };
        match violation {
            Violation::Overflow { activity, .. } => {
                starts_at(activity, "too late for its finish to be counted".to_owned())
            }
            Violation::Release {
                activity, release, ..
            } => starts_at(
                activity,
                format!("before its release time of {}", self.time(release)),
            ),
            Violation::InThePast { activity, now, .. } => starts_at(
                activity,
                format!("but it is now {} already", self.time(now)),
            ),
            Violation::FixedStart {
                activity, fixed, ..
            } => starts_at(
                activity,
                format!("but its start is fixed at {}", self.time(fixed)),
            ),
            Violation::Link { link, earliest, .. } => {
                let predecessor = self.activity(link.from());
                let lag = match link.lag() {
                    0 => String::new(),
                    lag => format!("{:+}", self.time(lag)),
                };
                let cause = format!(
                    "but its predecessor {} holds it until {} (precedence {}{lag})",
                    predecessor.mention(),
                    self.time(earliest),
                    letters(link.kind())
                );
                starts_at(link.to(), cause).labelled(&predecessor.place, "the predecessor")
            }
            Violation::Resource {
                resource,
                time,
                load,
                available,
            } => self.overload((resource, time), (load, available), |at| {
                let activity = &problem.activities()[at];
                match activity.history() {
                    History::Paused { since, .. } if time < since => true,
                    _ => time.checked_sub(starts[at]).is_some_and(|elapsed| {
                        elapsed < problem.duration(ActivityId::new(at as u16))
                    }),
                }
            }),
            Violation::Deadline {
                activity,
                finish,
                deadline,
            } => {
                let [finish, deadline] = [finish, deadline].map(|time| self.time(time));
                self.about(
                    activity,
                    format!("finishes at {finish}, after its deadline of {deadline}"),
                )
            }
            Violation::MaxLag { link, distance } => {
                let rule = self.describe_constraint(Constraint::MaxLag(link));
                let message = format!(
                    "{}, but the distance is {} (maximal lag)",
                    rule.text,
                    self.time(distance)
                );
                Diagnostic::error(message).at(&rule.place)
            }
            Violation::Mode { activity: id, mode } => {
                let activity = self.activity(id);
                let stated = format!("has {}, ", activity.mention_mode(mode.into()));
                if matches!(
                    problem.activities()[id.index()].history(),
                    History::NotBegun | History::Abandoned { .. }
                ) {
                    let resource = self.short_resource(&activity.demands);
                    return self.excess_demand(
                        id,
                        resource,
                        activity.demands[resource],
                        &(stated + "which "),
                    );
                }
                let begun = activity.mention_mode(activity.earlier_mode().unwrap_or(0));
                self.about(id, format!("{stated}but it has begun in {begun}"))
            }
            Violation::Budget {
                budget,
                consumed,
                amount,
            } => {
                let budget = &self.budgets[budget.index()];
                let message = format!(
                    "the budget {} is exceeded: the work consumes {}, but there is only {}",
                    quoted(&budget.name),
                    budget.amount(consumed),
                    budget.amount(amount)
                );
                Diagnostic::error(message).at(&budget.place)
            }
            other => Diagnostic::error(other.to_string()),
        }
    }
}

//! What is wrong with a schedule.

use picoplan_core::{ActivityId, Time, Violation};

use crate::diagnostic::Diagnostic;
use crate::plan::{Plan, letters};

impl Plan {
    /// The message for a constraint that `starts` break.
    pub fn explain_violation(&self, violation: Violation, starts: &[Time]) -> Diagnostic {
        let starts_at = |activity: ActivityId, cause: String| {
            let start = self.time(starts[activity.index()]);
            self.about(activity, format!("starts at {start}, {cause}"))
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
                starts.get(at).copied()
            }),
            other => Diagnostic::error(other.to_string()),
        }
    }
}

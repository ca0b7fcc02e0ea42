//! Turns the core's errors and violations, which hold only numbers, into messages with the user's
//! names and units.

mod conflict;
mod cycle;
mod past;
mod refusal;
mod violation;

use picoplan_core::{ActivityId, ResourceId, Time};

pub use conflict::{Conflict, ConflictEntry};

use super::{Activity, Edge, Plan};
use crate::diagnostic::{Diagnostic, quoted};

/// The most activities that one message names and quotes.
const NAMED: usize = 8;

impl Plan {
    fn activity(&self, id: ActivityId) -> &Activity {
        &self.activities[id.index()]
    }

    /// An error that begins with an activity's name and quotes its line.
    fn about(&self, id: ActivityId, what: String) -> Diagnostic {
        let activity = self.activity(id);
        Diagnostic::error(format!("{} {what}", activity.mention())).at(&activity.place)
    }

    /// Names the activities that ask too much of a resource at `time`.
    fn overload(
        &self,
        (id, time): (ResourceId, Time),
        (load, available): (u64, u32),
        is_running: impl Fn(usize) -> bool,
    ) -> Diagnostic {
        let resource = &self.resources[id.index()];
        let runs = |&(position, activity): &(usize, &Activity)| {
            activity.demands[id.index()] > 0 && is_running(position)
        };
        let mut users = self.activities.iter().enumerate().filter(runs);
        let named: Vec<_> = users.by_ref().take(NAMED).map(|(_, user)| user).collect();
        let mut names: Vec<_> = named.iter().map(|user| user.mention()).collect();
        names.extend(
            Some(users.count())
                .filter(|&more| more > 0)
                .map(|n| format!("{n} more")),
        );
        let supply = match available < resource.capacity {
            true => format!(
                "an outage leaves {} of its capacity",
                resource.amount(available)
            ),
            false => format!("its capacity is {}", resource.amount(available)),
        };
        let error = Diagnostic::error(format!(
            "resource {} is overloaded at time {}: the demand of {} is {}, but {supply}",
            quoted(&resource.name),
            self.when(time, Edge::Start),
            names.join(" and "),
            resource.amount(load),
        ));
        named.iter().fold(error, |error, user| {
            let demand = resource.amount(user.demands[id.index()]);
            error.labelled(&user.place, &format!("needs {demand}"))
        })
    }
}

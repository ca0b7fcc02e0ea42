//! What is on a timeline before a pass places anything.

use crate::decode::Pass;
use crate::model::Time;

/// Changes one packed word of each load in a span: `(word, from, until, change)`.
type Update<'a> = &'a mut dyn FnMut(usize, Time, Time, &dyn Fn(u32) -> u32);

/// Books outages and fixed activities, and returns the time at which the last one ends.
pub(super) fn reserve(pass: &Pass<'_, '_>, update: Update<'_>) -> Time {
    let (problem, mut end) = (pass.problem, 0);
    for outage in problem.outages {
        let (from, until) = pass.span(outage.from, outage.until);
        let lane = problem.lanes[outage.resource.index()];
        update(lane.word(), from, until, &|load| {
            lane.with_outage(load, outage.units)
        });
        end = end.max(until);
    }
    if problem.facts.has_fixed_starts {
        for (index, activity) in problem.activities.iter().enumerate() {
            if let Some(start) = activity.fixed_start() {
                let (from, until) = pass.span(start, start + activity.duration);
                for (word, demand) in problem.demand_row(index).iter().enumerate() {
                    update(word, from, until, &|load| load + demand);
                }
                end = end.max(until);
            }
        }
    }
    end
}

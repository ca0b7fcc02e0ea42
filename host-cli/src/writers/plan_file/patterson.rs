//! A plan in Patterson's `.rcp`, with its activities numbered in order.

use crate::plan::Plan;

pub fn write(plan: &Plan) -> String {
    let mut text = format!("{} {}\n", plan.activities.len(), plan.resources.len());
    if !plan.resources.is_empty() {
        text += &line(plan.resources.iter().map(|resource| resource.capacity));
    }
    for (activity, outgoing) in plan.activities.iter().zip(plan.links_by(|link| link.from)) {
        let successors = outgoing.iter().map(|link| link.to as u32 + 1);
        let numbers = [activity.duration]
            .into_iter()
            .chain(activity.demands.iter().copied());
        text += &line(numbers.chain([outgoing.len() as u32]).chain(successors));
    }
    text
}

fn line(numbers: impl Iterator<Item = u32>) -> String {
    let numbers: Vec<_> = numbers.map(|number| number.to_string()).collect();
    numbers.join(" ") + "\n"
}

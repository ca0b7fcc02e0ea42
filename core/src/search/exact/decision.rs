//! The next decision: which variable to branch on, and which way first.

use super::choices::Choices;
use super::domains::Domains;
use super::literal::{Literal, Value};
use super::settings::LONG_WINDOW;
use super::shape::{Lasting, Passing};
use super::task::NO_TARGET;
use super::translation::Translation;

/// There is none when every mode, every pair and every start that needs a resource is settled.
pub(super) fn choose(
    lasting: &Lasting<'_>,
    passing: &mut Passing<'_>,
    translation: &Translation<'_>,
    is_disjunctive: bool,
) -> Option<Literal> {
    let (
        Lasting {
            scores,
            guide,
            task,
            ..
        },
        Passing {
            domains,
            graph,
            heap,
            free,
            ..
        },
    ) = (lasting, passing);
    let (problem, makespan) = (translation.problem, guide.len());
    if task.target != NO_TARGET
        && (domains.min(makespan)..domains.max(makespan)).contains(&task.target)
    {
        return Some(Literal::at_most(makespan, task.target));
    }
    domains.state.work += 8;
    while domains.is_fixed(heap.top()?) {
        heap.pop(scores.scores);
        domains.state.work += 6;
    }
    let choices = Choices {
        translation,
        first: graph.times() + graph.pairs.len(),
    };
    let is_guided = |index: usize| task.is_guided != 0 && !(task.wanders != 0 && free[index] != 0);
    let mode_for = |domains: &Domains<'_>, activity: usize| {
        let guided = is_guided(activity).then(|| lasting.guide_modes[activity]);
        choose_mode(choices, domains, activity, guided)
    };

    let mut variable = heap.top()?;
    if !is_disjunctive && scores.is_cold(variable) {
        // With no conflict to go by, the schedule is built from its beginning.
        domains.state.work += makespan as u32 / 2;
        let open = (0..makespan).filter(|&index| {
            (graph.lengths[index] > 0 || problem.has_choice(index)) && !domains.is_fixed(index)
        });
        let tie = |index: usize| {
            if task.is_guided != 0 {
                guide[index]
            } else {
                domains.max(index)
            }
        };
        let urgency = |&index: &usize| match task.spreads {
            0 => (domains.min(index), tie(index)),
            _ => (domains.max(index), domains.min(index)),
        };
        if let Some(first) = open.min_by_key(urgency) {
            if problem.has_choice(first) && choices.open(domains, first).nth(1).is_some() {
                return mode_for(domains, first);
            }
            if task.spreads != 0
                && let Some(wait) = wait_for_settled_work(domains, graph.lengths, makespan, first)
            {
                return Some(wait);
            }
            variable = first;
        }
    }
    if let Some(mode) = choices.mode_of(variable) {
        return mode_for(domains, choices.activity_of(mode));
    }
    if let Some((first, second)) = variable
        .checked_sub(graph.times())
        .and_then(|pair| graph.order_of(pair, true))
    {
        let slack = |before: usize, after: usize| {
            domains.max(after) - domains.min(before) - graph.lengths[before]
        };
        let truth = match is_guided(first) && is_guided(second) {
            true => guide[first] < guide[second],
            false => slack(first, second) >= slack(second, first),
        };
        return Some(Literal::boolean(variable, truth));
    }
    // A start is cut where the last conflict cut it, or else closed in on from above and then below.
    let (min, max, split) = (
        domains.min(variable),
        domains.max(variable),
        scores.splits[variable],
    );
    // In a long window, that would move on by a tick for each conflict. So such a window is halved.
    let split = if max - min > (LONG_WINDOW * makespan as u32) as i32 {
        min + (max - min + 1) / 2
    } else {
        split
    };
    let wanted = if is_guided(variable) {
        guide[variable].clamp(min, max)
    } else {
        min
    };
    Some(
        if min < split && split <= max && !scores.is_cold(variable) {
            let late = Literal::at_least(variable, split);
            if wanted >= split {
                late
            } else {
                late.negated()
            }
        } else if wanted < max {
            Literal::at_most(variable, wanted)
        } else {
            Literal::at_least(variable, max)
        },
    )
}

/// Groups of activities that maximal lags tie together can always run one after another (Bartusch,
/// Möhring and Radermacher 1988). So an activity whose window is still wide, and which therefore
/// begins a new group, waits until the settled ones have finished.
fn wait_for_settled_work(
    domains: &Domains<'_>,
    lengths: &[Value],
    activities: usize,
    activity: usize,
) -> Option<Literal> {
    let settled = (0..activities).filter(|&index| domains.is_fixed(index));
    let front = settled
        .map(|index| domains.min(index) + lengths[index])
        .max()?;
    let room = domains.max(activities) - front;
    (domains.min(activity) < front && domains.max(activity) - front > room.max(0) / 3)
        .then(|| Literal::at_least(activity, front))
}

/// Chooses the mode of this number if it is open, and otherwise the shortest that is.
fn choose_mode(
    choices: Choices<'_, '_>,
    domains: &Domains<'_>,
    activity: usize,
    number: Option<u8>,
) -> Option<Literal> {
    let wanted = number
        .map(|number| choices.translation.problem.mode_span(activity).start + usize::from(number));
    let mode = choices
        .open(domains, activity)
        .min_by_key(|&mode| (Some(mode) != wanted, choices.duration(mode)));
    mode.map(|mode| choices.chosen(mode))
}

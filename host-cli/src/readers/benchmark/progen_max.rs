//! ProGen/max's `.sch`: a header, each activity's arcs, each activity's duration and demands, and
//! then the capacities. The activities count from 0, with a source and a sink that the header does
//! not count.

use picoplan_core::LinkKind;

use super::tokens::{ResourceCounts, Tokens};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Activity, Decimal, Draft, Link, limits};

/// Parses the weight of an arc, such as `[-3]`.
pub fn weight(token: &str) -> Option<Decimal> {
    token.strip_prefix('[')?.strip_suffix(']')?.parse().ok()
}

pub fn read(all: Tokens<'_>) -> Result<Draft, Diagnostic> {
    let mut lines = all.lines();
    let mut header = lines.next().unwrap_or(all.clone());
    let count = header.limited("the number of activities", limits::ACTIVITIES)? + 2;
    let renewable = header.limited("the number of resources", limits::RESOURCES)?;
    let mut budgets = |kind| match header.peek() {
        Some(_) => header.limited(
            format_args!("the number of {kind} resources"),
            limits::BUDGETS,
        ),
        None => Ok(0),
    };
    let resources = ResourceCounts {
        renewable,
        nonrenewable: budgets("nonrenewable")?,
        doubly_constrained: budgets("doubly constrained")?,
    };
    header
        .clone()
        .finish("the numbers of activities and resources")?;

    let mut tokens = lines.next().map_or(header, |line| all.from(&line));
    let mut draft = Draft::default();
    for position in 0..count {
        begin_row(&mut tokens, position)?;
        draft.add_activity(Activity {
            id: position.to_string(),
            place: tokens.place(),
            ..Activity::default()
        })?;
        check_single_mode(&mut tokens, position)?;
        read_arcs(&mut tokens, position, count, &mut draft)?;
    }
    for (position, activity) in draft.activities.iter_mut().enumerate() {
        begin_row(&mut tokens, position)?;
        check_single_mode(&mut tokens, position)?;
        activity.duration = tokens.duration(&activity.id)?;
        activity.demands = tokens.demands(resources, &activity.id)?;
    }
    tokens.resources(resources, &mut draft)?;
    tokens.finish("the capacities")?;
    Ok(draft)
}

fn begin_row(tokens: &mut Tokens<'_>, position: usize) -> Result<(), Diagnostic> {
    match tokens.whole(format_args!("the row of activity {position}"))? {
        found if found == position => Ok(()),
        found => Err(tokens.error(format!(
            "expected the row of activity {position}, but found {found}"
        ))),
    }
}

fn check_single_mode(tokens: &mut Tokens<'_>, position: usize) -> Result<(), Diagnostic> {
    match tokens.whole(format_args!("the mode of activity {position}"))? {
        1 => Ok(()),
        _ => Err(tokens.error(format!(
            "activity {position} must have one mode: multi-mode ProGen/max files are not supported, as their lags depend on pairs of modes"
        ))),
    }
}

/// An arc keeps the start of its successor at least its weight after the start of `from`. With a
/// negative weight, that is a maximal lag in the other direction.
fn read_arcs(
    tokens: &mut Tokens<'_>,
    from: usize,
    count: usize,
    draft: &mut Draft,
) -> Result<(), Diagnostic> {
    let arcs = tokens.limited(
        format_args!("the number of successors of activity {from}"),
        limits::LINKS,
    )?;
    let mut successors = Vec::new();
    for _ in 0..arcs {
        let to = tokens.whole(format_args!("a successor of activity {from}"))?;
        if to >= count {
            let last = count - 1;
            return Err(tokens.error(format!(
                "activity {from} has an unknown successor {to}: the activities are 0 to {last}"
            )));
        }
        successors.push(to);
    }
    for to in successors {
        let what = format_args!("the time lag from activity {from} to {to}");
        let token = tokens.word(what)?;
        let lag = weight(token).ok_or_else(|| {
            tokens.error(format!(
                "expected {what}, such as [3], but found {}",
                quoted(token)
            ))
        })?;
        let kind = LinkKind::StartToStart;
        match Decimal::ZERO.checked_sub(lag).filter(|_| lag.is_negative()) {
            Some(lag) => draft.add_max_lag(
                Link {
                    from: to,
                    to: from,
                    kind,
                    lag,
                },
                &tokens.place(),
            )?,
            None => draft.add_link(
                Link {
                    from,
                    to,
                    kind,
                    lag,
                },
                &tokens.place(),
            )?,
        }
    }
    Ok(())
}

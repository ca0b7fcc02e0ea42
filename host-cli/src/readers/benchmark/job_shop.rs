//! A job shop, `.jsp`: the numbers of jobs and machines, and then a line for each job with a machine
//! and a duration for each of its operations.

use super::machines::Machines;
use super::tokens::{Tokens, precedence};
use crate::diagnostic::{Diagnostic, Place};
use crate::plan::{Activity, Draft, limits};

/// Whether the first job visits each machine once, as in the published instances.
pub fn is_likely(tokens: &Tokens<'_>) -> bool {
    let mut lines = tokens.lines();
    let machines = lines
        .next()
        .and_then(|mut header| header.nth(1)?.parse::<usize>().ok());
    let (Some(machines @ 1..), Some(job)) = (machines, lines.next()) else {
        return false;
    };
    let mut visited: Vec<_> = job
        .clone()
        .step_by(2)
        .map(|token| token.parse::<usize>().ok())
        .collect();
    visited.sort_unstable();
    let counts_from = |first: usize| {
        visited
            .iter()
            .copied()
            .eq((first..).take(machines).map(Some))
    };
    job.count() % 2 == 0 && (counts_from(0) || counts_from(1))
}

pub fn read(tokens: Tokens<'_>) -> Result<Draft, Diagnostic> {
    let mut lines = tokens.lines();
    let mut header = lines.next().unwrap_or(tokens.clone());
    let jobs = header.limited("the number of jobs", limits::ACTIVITIES)?;
    let machines = header.limited("the number of machines", limits::RESOURCES)?;
    let place = header.place();
    header.finish("the numbers of jobs and machines")?;

    let mut draft = Draft::default();
    let mut visits = Vec::new();
    for job in 1..=jobs {
        let line = lines.next().ok_or_else(|| {
            Diagnostic::error(format!(
                "the file is cut off: it ends before job {job} of {jobs}"
            ))
            .at(&tokens.source.end())
        })?;
        read_job(line, job, &mut draft, &mut visits)?;
    }
    if let Some(extra) = lines.next() {
        extra.finish("the last job that the header counts")?;
    }
    check_last_job(&tokens, machines, &mut draft);
    assign_machines(&mut draft, machines, &visits, &place)?;
    Ok(draft)
}

fn read_job(
    mut line: Tokens<'_>,
    job: usize,
    draft: &mut Draft,
    visits: &mut Vec<(usize, Place)>,
) -> Result<(), Diagnostic> {
    let first = draft.activities.len();
    while line.peek().is_some() {
        let position = draft.activities.len();
        let id = format!("{job}:{}", position - first + 1);
        let machine = line.whole(format_args!("the machine of operation {id}"))?;
        visits.push((machine, line.place()));
        draft.add_activity(Activity {
            duration: line.duration(&id)?,
            place: line.place(),
            id,
            ..Activity::default()
        })?;
        if position > first {
            draft.add_link(precedence(position - 1, position), &line.place())?;
        }
    }
    Ok(())
}

/// Jobs may differ in length, so a file that is cut off in its last line can only be suspected.
fn check_last_job(tokens: &Tokens<'_>, machines: usize, draft: &mut Draft) {
    let lengths: Vec<_> = tokens
        .lines()
        .skip(1)
        .map(|line| line.count() / 2)
        .collect();
    if let [others @ .., last] = &lengths[..]
        && *last < machines
        && !others.is_empty()
        && others.iter().all(|&length| length == machines)
    {
        let message = format!(
            "only the last job has fewer than {machines} operations: the file may be cut off"
        );
        draft
            .warnings
            .push(Diagnostic::warning(message).at(&tokens.source.end()));
    }
}

/// Machines count from 0, unless the file has no machine 0 and has one with the number `count`.
fn assign_machines(
    draft: &mut Draft,
    count: usize,
    visits: &[(usize, Place)],
    header: &Place,
) -> Result<(), Diagnostic> {
    let has = |number| visits.iter().any(|(machine, _)| *machine == number);
    let first = usize::from(!has(0) && has(count));
    let machines = Machines { first, count };
    machines.add_to(draft, header)?;
    for (activity, (machine, place)) in draft.activities.iter_mut().zip(visits) {
        activity.demands = machines.demands(&activity.id, *machine, place)?;
    }
    Ok(())
}

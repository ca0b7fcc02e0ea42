//! A flexible job shop, `.fjs`: the numbers of jobs and machines, and then each job. A job is its
//! number of operations, and for each of those a number of pairs of a machine and a duration.

use super::machines::Machines;
use super::tokens::{Tokens, precedence};
use crate::diagnostic::{Diagnostic, Place};
use crate::plan::{Activity, Decimal, Draft, Mode, limits};

/// One machine on which an operation can run.
struct Alternative {
    machine: usize,
    duration: Decimal,
    place: Place,
}

/// Whether the header has its third number, and the line after it is exactly one job.
pub fn is_likely(tokens: &Tokens<'_>) -> bool {
    let mut lines = tokens.lines();
    lines
        .next()
        .is_some_and(|header| header.take(4).count() == 3)
        && lines.next().is_some_and(|mut line| {
            read_job(&mut line, 1, &mut Draft::default(), &mut Vec::new()).is_ok()
                && line.peek().is_none()
        })
}

pub fn read(all: Tokens<'_>) -> Result<Draft, Diagnostic> {
    let mut header = all.lines().next().unwrap_or(all.clone());
    let jobs = header.limited("the number of jobs", limits::ACTIVITIES)?;
    let machines = header.limited("the number of machines", limits::RESOURCES)?;
    let place = header.place();
    if header.peek().is_some() {
        header.number("the mean number of machines for an operation")?;
    }
    let mut tokens = all.from(&header);
    header.finish("the numbers of jobs and machines")?;

    let mut draft = Draft::default();
    let mut operations = Vec::new();
    for job in 1..=jobs {
        read_job(&mut tokens, job, &mut draft, &mut operations)?;
    }
    tokens.finish("the last job that the header counts")?;
    assign_machines(&mut draft, machines, &operations, &place)?;
    Ok(draft)
}

fn read_job(
    tokens: &mut Tokens<'_>,
    job: usize,
    draft: &mut Draft,
    operations: &mut Vec<Vec<Alternative>>,
) -> Result<(), Diagnostic> {
    let count = tokens.limited(
        format_args!("the number of operations of job {job}"),
        limits::ACTIVITIES,
    )?;
    for operation in 1..=count {
        let (id, position) = (format!("{job}:{operation}"), draft.activities.len());
        let what = format_args!("the number of machines of operation {id}");
        let (machines, place) = (
            tokens.limited(what, limits::MODES_OF_ACTIVITY)?,
            tokens.place(),
        );
        if machines == 0 {
            return Err(tokens.error(format!("operation {id} has no machine")));
        }
        let alternatives = (0..machines).map(|_| {
            Ok(Alternative {
                machine: tokens.whole(format_args!("a machine of operation {id}"))?,
                place: tokens.place(),
                duration: tokens.duration(&id)?,
            })
        });
        operations.push(alternatives.collect::<Result<_, Diagnostic>>()?);
        if operation > 1 {
            draft.add_link(precedence(position - 1, position), &place)?;
        }
        draft.add_activity(Activity {
            id,
            place,
            ..Activity::default()
        })?;
    }
    Ok(())
}

/// Gives each operation a mode for each of its machines. These count from 1, unless there is a
/// machine 0.
fn assign_machines(
    draft: &mut Draft,
    count: usize,
    operations: &[Vec<Alternative>],
    header: &Place,
) -> Result<(), Diagnostic> {
    let choices = operations.iter().map(Vec::len).filter(|&modes| modes > 1);
    limits::MODES
        .check(choices.sum())
        .map_err(|error| error.at(header))?;
    let first = usize::from(operations.iter().flatten().all(|way| way.machine > 0));
    let machines = Machines { first, count };
    machines.add_to(draft, header)?;
    for (activity, alternatives) in draft.activities.iter_mut().zip(operations) {
        let modes = alternatives.iter().map(|way| {
            Ok(Mode {
                name: Some(format!("M{}", way.machine)),
                duration: way.duration,
                demands: machines.demands(&activity.id, way.machine, &way.place)?,
            })
        });
        let modes = modes.collect::<Result<_, Diagnostic>>()?;
        activity.set_modes(modes);
    }
    Ok(())
}

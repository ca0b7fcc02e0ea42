//! The optimum of a small problem, by trying every start for every activity.
//!
//! It does not go through orders, so it also finds schedules that no order decodes to.

use picoplan_core::Time;

use crate::textbook::horizon;
use crate::{Case, Textbook};

/// The least objective, or `None` if no schedule is feasible.
pub fn optimum(case: &Case) -> Option<u64> {
    let mut table = Textbook::new(case);
    // Orders give a value to beat, which only prunes.
    let known = (0..200).filter_map(|seed| {
        let starts = table.decode(&case.random_order(seed))?;
        Some(case.objective_of(starts))
    });
    let mut best = known.min();
    let order = case.random_order(0);
    branch(case, &mut Textbook::new(case), &order, &mut best);
    best
}

fn branch(case: &Case, table: &mut Textbook<'_>, rest: &[u16], best: &mut Option<u64>) {
    let Some((&task, later)) = rest.split_first() else {
        *best = Some(case.objective_of(&table.starts));
        return;
    };
    let task = usize::from(task);
    let (first, last) = match case.fixed_start(task) {
        Some(start) => (table.earliest(task).max(start), start),
        None => (
            table.earliest(task),
            horizon(case) as Time - case.tasks[task].duration,
        ),
    };
    let sign = i64::from(case.fixed_start(task).is_none());
    for start in first..=last {
        table.starts[task] = start;
        if !can_improve(case, table, later, *best) {
            break;
        }
        if sign == 0 || table.fits(task, start) {
            table.book(task, start, sign);
            branch(case, table, later, best);
            table.book(task, start, -sign);
        }
    }
}

/// Whether `best` could be beaten if the unplaced tasks did not compete with each other.
fn can_improve(case: &Case, table: &mut Textbook<'_>, unplaced: &[u16], best: Option<u64>) -> bool {
    for task in unplaced.iter().map(|&task| usize::from(task)) {
        let mut start = table.earliest(task);
        let last = horizon(case) as Time - case.tasks[task].duration;
        match case.fixed_start(task) {
            Some(fixed) if fixed < start => return false,
            Some(fixed) => start = fixed,
            None => match (start..=last).find(|&start| table.fits(task, start)) {
                Some(free) => start = free,
                None => return false,
            },
        }
        table.starts[task] = start;
    }
    best.is_none_or(|best| case.objective_of(&table.starts) < best)
}

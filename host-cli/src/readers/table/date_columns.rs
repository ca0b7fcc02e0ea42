//! Finds the columns of a task's stored start, finish and progress.

use super::columns::Columns;
use super::values::{Values, is_bare_number};
use crate::plan::{Role, WrittenDate};
use crate::readers::sheet::Row;

/// Words of headings whose dates are not the plan's own.
const OTHER_DATES: [&str; 9] = [
    "actual", "late", "real", "实际", "実績", "факт", "creat", "updat", "modif",
];

pub fn is_date(text: &str) -> bool {
    WrittenDate::parse(text).is_some()
}

/// Gives roles to the columns that hold dates. Without durations, two columns of dates are the start
/// and the finish under any headings.
pub fn infer(columns: &mut Columns, rows: &[Row<'_>]) {
    let is_own = |at: &usize| {
        !OTHER_DATES
            .iter()
            .any(|word| columns.heading(*at).key.contains(word))
    };
    let dated = columns.unused().filter(|&at| {
        let (values, is_named) = (
            Values::of(rows, at),
            matches!(columns.hint(at), Some(Role::Start | Role::Finish)),
        );
        values.most(is_date)
            || (is_named && values.all(|text| WrittenDate::of_serial(text).is_some()))
    });
    let dated: Vec<_> = dated.filter(is_own).collect();
    let is_timed = columns.has_durations();
    let unknown = dated
        .iter()
        .filter(|&&at| columns.hint(at).is_none())
        .count();
    let may_guess = !is_timed && dated.len() == 2 && unknown > 0;
    // A column of dates under `Completed` or `完成时间` is the finish.
    for (role, hints) in [
        (Role::Start, [Role::Start; 2]),
        (Role::Finish, [Role::Finish, Role::Progress]),
    ] {
        let free = || dated.iter().copied().filter(|&at| !columns.is_used(at));
        let hinted = hints
            .iter()
            .find_map(|&hint| free().find(|&at| columns.hint(at) == Some(hint)));
        let guessed = free().find(|&at| may_guess && columns.hint(at).is_none());
        if let (None, Some(column)) = (columns.of(role), hinted.or(guessed)) {
            columns.assign(role, column);
        }
    }
    if columns.of(Role::Start).is_none() {
        if !columns.is_flagged(Role::Finish) {
            columns.withdraw(Role::Finish);
        }
        return;
    }
    // Issue trackers give a task's start and its due date, and no duration.
    if let (false, None, Some(due)) = (
        is_timed,
        columns.of(Role::Finish),
        columns.of(Role::Deadline),
    ) && !columns.is_flagged(Role::Deadline)
    {
        columns.withdraw(Role::Deadline);
        columns.assign(Role::Finish, due);
    }
    let is_share = |&at: &usize| {
        let key = &columns.heading(at).key;
        columns.hint(at) == Some(Role::Progress)
            && !key.contains("actual")
            && Values::of(rows, at).all(is_bare_number)
    };
    let progress = columns.unused().find(is_share);
    if let (None, Some(column)) = (columns.of(Role::Progress), progress) {
        columns.assign(Role::Progress, column);
    }
}

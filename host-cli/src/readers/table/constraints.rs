//! A planner's constraint, which a table gives as a type in one column and a date in another.

use super::columns::Columns;
use super::date_columns::is_date;
use crate::plan::{Edge, Role};
use crate::readers::sheet::{Cell, Row};

const UNCONSTRAINED: &str =
    "assoonaspossible asap 越早越好 sofrühwiemöglich dèsquepossible loantesposible";

/// Each type's spellings in Project and Primavera, the end of the task that it dates, and the role of
/// a column that would say the same of that end.
const TYPES: [(&str, Edge, Role); 6] = [
    (
        "startnoearlierthan snet startonorafter csmsoa",
        Edge::Start,
        Role::Release,
    ),
    (
        "finishnoearlierthan fnet finishonorafter csmeoa",
        Edge::Finish,
        Role::Release,
    ),
    (
        "muststarton mso starton mandatorystart csmso csmandstart",
        Edge::Start,
        Role::FixedStart,
    ),
    (
        "mustfinishon mfo finishon mandatoryfinish csmeo csmandfin",
        Edge::Finish,
        Role::FixedStart,
    ),
    (
        "startnolaterthan snlt startonorbefore csmsob",
        Edge::Start,
        Role::Deadline,
    ),
    (
        "finishnolaterthan fnlt finishonorbefore csmeob",
        Edge::Finish,
        Role::Deadline,
    ),
];

#[derive(Clone, Copy)]
pub struct Constraint<'a> {
    pub date: Cell<'a>,
    pub edge: Edge,
    pub role: Role,
}

/// Reads a row's constraint, or returns the column that cannot be understood.
pub fn read<'a>(columns: &Columns, row: &Row<'a>) -> Result<Option<Constraint<'a>>, usize> {
    let filled = columns
        .all_of(Role::Constraint)
        .filter(|&at| !row.cell(at).is_blank());
    let (dates, types): (Vec<_>, Vec<_>) = filled.partition(|&at| is_date(row.cell(at).raw));
    match (&types[..], &dates[..]) {
        ([], []) => Ok(None),
        (&[kind], _) if row.cell(kind).is_one_of(UNCONSTRAINED) => Ok(None),
        (&[kind], &[date]) => {
            let known = TYPES
                .iter()
                .find(|(words, ..)| row.cell(kind).is_one_of(words));
            let &(_, edge, role) = known.ok_or(kind)?;
            Ok(Some(Constraint {
                date: row.cell(date),
                edge,
                role,
            }))
        }
        (&[.., column], _) | (_, &[.., column]) => Err(column),
    }
}

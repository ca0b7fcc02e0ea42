//! Which column holds what.

use std::collections::HashMap;

use super::headings::{HEADINGS, Heading, Role};
use super::quantity;
use crate::diagnostic::{Diagnostic, listed, quoted};
use crate::plan::{Decimal, Draft, DraftResource, Overrides, Unit, folded};
use crate::readers::sheet::{Cell, HeaderFit, Row, Sheet};

const CAPACITY_LABELS: &str = "capacity capacities availability available maxunits 容量 能力 \
    资源限量 资源容量 可用量 kapazität capacité capacidad";

/// The use of each column of a task table.
pub struct Columns {
    headings: Vec<(usize, Heading)>,
    roles: Vec<(Role, usize)>,
    /// The column of each resource that has one.
    pub resources: Vec<usize>,
}

fn headings(header: &Row<'_>) -> Vec<(usize, Heading)> {
    (header.filled())
        .map(|(column, cell)| (column, Heading::new(&cell.text())))
        .collect()
}

pub fn header_fit(row: &Row<'_>) -> HeaderFit {
    let headings = headings(row);
    let has = |role| {
        headings
            .iter()
            .any(|(_, heading)| heading.rank(role).is_some())
    };
    let signs = [
        has(Role::Id) || has(Role::Name),
        has(Role::Duration),
        has(Role::Predecessors),
    ];
    match signs {
        [true, true, _] => HeaderFit::Full,
        [true, _, true] | [_, true, true] => HeaderFit::Partial,
        [true, ..] | [_, true, _] if headings.len() > 1 => HeaderFit::Partial,
        _ => HeaderFit::None,
    }
}

impl Columns {
    /// Gives each role its column. [`Columns::claim_resources`] may revise that.
    pub fn new(sheet: &Sheet<'_>) -> Result<Self, Diagnostic> {
        let mut columns = Self {
            headings: headings(&sheet.header),
            roles: Vec::new(),
            resources: Vec::new(),
        };
        columns.assign_roles(sheet)?;
        Ok(columns)
    }

    pub fn of(&self, role: Role) -> Option<usize> {
        self.all_of(role).next()
    }

    pub fn all_of(&self, role: Role) -> impl Iterator<Item = usize> {
        let with_role = self.roles.iter().filter(move |(known, _)| *known == role);
        with_role.map(|(_, column)| *column)
    }

    /// The unit that the heading of this role's column gives.
    pub fn unit(&self, role: Role) -> Option<Unit> {
        let column = self.of(role)?;
        self.headings.iter().find(|(at, _)| *at == column)?.1.unit
    }

    /// The cell that identifies a row: its id, or its name in a table without ids.
    pub fn id<'a>(&self, row: &Row<'a>) -> Cell<'a> {
        row.cell(self.of(Role::Id).or(self.of(Role::Name)))
    }

    fn is_used(&self, column: usize) -> bool {
        self.resources.contains(&column) || self.roles.iter().any(|(_, at)| *at == column)
    }

    fn assign_roles(&mut self, sheet: &Sheet<'_>) -> Result<(), Diagnostic> {
        self.roles.clear();
        for (role, _) in HEADINGS {
            // A `WBS` column that serves as the id still shows the outline.
            let is_free = |at: usize| {
                !self.is_used(at) || (role == Role::OutlineNumber && self.of(Role::Id) == Some(at))
            };
            let mut ranked: Vec<_> = (self.headings.iter())
                .filter_map(|(at, heading)| {
                    Some((heading.rank(role).filter(|_| is_free(*at))?, *at))
                })
                .collect();
            ranked.sort_unstable();
            if !matches!(role, Role::Predecessors | Role::Successors | Role::Deadline) {
                if let [(best, first), (next, again), ..] = ranked[..]
                    && best == next
                {
                    let (first, again) = (sheet.header.cell(first), sheet.header.cell(again));
                    let names = listed([first.raw, again.raw]);
                    return Err(sheet.error(again, format!("duplicate columns: {names}")));
                }
                ranked.truncate(1);
            }
            self.roles
                .extend(ranked.iter().map(|(_, column)| (role, *column)));
        }
        self.check_required(sheet)
    }

    fn check_required(&self, sheet: &Sheet<'_>) -> Result<(), Diagnostic> {
        let missing = match (
            self.of(Role::Duration),
            self.of(Role::Id).or(self.of(Role::Name)),
        ) {
            (None, _) => "`duration`",
            (_, None) => "`id` or `name`",
            _ => return Ok(()),
        };
        Err(
            Diagnostic::error(format!("the table has no column {missing}"))
                .labelled(&sheet.source.place(sheet.header.raw), "the header"),
        )
    }

    /// Whether the row holds the capacities. Its label is either in the id column, or in any cell
    /// of a row that has no duration.
    pub fn is_capacity_row(&self, row: &Row<'_>) -> bool {
        let has_label = || {
            row.filled()
                .any(|(_, cell)| cell.is_one_of(CAPACITY_LABELS))
        };
        let has_duration = row
            .cell(self.of(Role::Duration))
            .raw
            .contains(char::is_numeric);
        self.id(row).is_one_of("capacity") || (!has_duration && has_label())
    }

    /// A column with a number in the capacity row, or named by `--capacity`, is a resource.
    pub fn claim_resources(
        &mut self,
        sheet: &Sheet<'_>,
        capacities: Option<&Row<'_>>,
        rows: &[Row<'_>],
        overrides: &Overrides,
        draft: &mut Draft,
    ) -> Result<(), Diagnostic> {
        let flags: HashMap<_, _> = (overrides.capacities.iter())
            .map(|flag| (folded(&flag.resource), flag.capacity))
            .collect();
        for (column, heading) in sheet.header.filled() {
            let name = heading.text();
            let cell = capacities.map_or(heading, |row| row.cell(column));
            let stated = match capacities {
                Some(_) => self.stated_capacity(sheet, column, cell, rows)?,
                None => None,
            };
            let flagged = flags
                .get(&folded(&name))
                .filter(|_| !self.is_reserved(column));
            if let Some(capacity) = stated.or(flagged.copied()) {
                draft.add_resource(DraftResource {
                    name: name.into_owned(),
                    capacity,
                    place: sheet.place(cell),
                })?;
                self.resources.push(column);
            }
        }
        self.assign_roles(sheet)
    }

    /// Whether a column's heading names its role so clearly that it cannot be a resource, as
    /// `Duration` does.
    fn is_reserved(&self, column: usize) -> bool {
        let mut headings = self.headings.iter().filter(|(at, _)| *at == column);
        let mut roles = self.roles.iter().filter(|(_, at)| *at == column);
        headings
            .next()
            .zip(roles.next())
            .is_some_and(|((_, heading), &(role, _))| {
                role == Role::Predecessors
                    || (role < Role::Deadline && heading.rank(role) == Some(0))
            })
    }

    fn stated_capacity(
        &self,
        sheet: &Sheet<'_>,
        column: usize,
        cell: Cell<'_>,
        rows: &[Row<'_>],
    ) -> Result<Option<Decimal>, Diagnostic> {
        let heading = quoted(sheet.header.cell(column).raw);
        let misplaced = || {
            sheet
                .error(
                    cell,
                    format!("the capacity row has a number under {heading}"),
                )
                .help("each capacity must stand in its resource's column")
        };
        let is_duration = self.of(Role::Duration) == Some(column);
        match quantity::amount(sheet, cell, || format!("the capacity of {heading}")) {
            _ if self.of(Role::Id) == Some(column) => Ok(None),
            Err(_) if is_duration && cell.raw.contains(char::is_numeric) => Err(misplaced()),
            // Text in this cell is the row's label or a remark, and not a faulty capacity.
            Err(_) if self.is_used(column) || !holds_amounts(sheet, rows, column) => Ok(None),
            Ok(Some(Decimal::ZERO)) if self.is_used(column) => Ok(None),
            Ok(Some(_)) if self.is_reserved(column) => Err(misplaced()),
            amount => amount,
        }
    }

    /// One warning for each column that holds something and is not read.
    pub fn skipped(&self, sheet: &Sheet<'_>, rows: &[Row<'_>]) -> Vec<Diagnostic> {
        let unused = (0..sheet.header.len()).filter(|&column| !self.is_used(column));
        let warnings = unused.filter_map(|column| {
            let name = match sheet.header.cell(column).raw {
                "" => first_value(rows, column).map(|_| format!("number {}", column + 1))?,
                name => quoted(name),
            };
            let file = sheet.source.name();
            let warning =
                Diagnostic::warning(format!("skipping the unknown column {name} of {file}"));
            Some(match holds_amounts(sheet, rows, column) {
                true => warning.help("if it is a resource, give it a capacity row or --capacity"),
                false => warning,
            })
        });
        warnings.collect()
    }
}

fn first_value<'a>(rows: &[Row<'a>], column: usize) -> Option<Cell<'a>> {
    rows.iter()
        .map(|row| row.cell(column))
        .find(|cell| !cell.is_blank())
}

fn holds_amounts(sheet: &Sheet<'_>, rows: &[Row<'_>], column: usize) -> bool {
    let first = first_value(rows, column);
    first.is_some_and(|cell| quantity::parse_amount(cell.raw, sheet.mark).is_ok())
}

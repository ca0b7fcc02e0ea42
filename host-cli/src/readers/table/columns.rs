//! Which column holds what.

use std::{cmp::Reverse, collections::HashMap};

use super::headings::Heading;
use super::quantity;
use super::values::Values;
use super::vocabulary::HEADINGS;
use crate::diagnostic::{Diagnostic, listed, quoted};
use crate::plan::{Decimal, Draft, DraftResource, Layout, Overrides, Role, Unit, folded, limits};
use crate::readers::sheet::{Cell, Row, Sheet};

const CAPACITY_LABELS: &str = "capacity capacities availability available maxunits 容量 能力 \
    资源限量 资源容量 可用量 kapazität capacité capacidad";

const BUDGET_LABELS: &str = "budget budgets nonrenewable 预算 presupuesto";

/// The use of each column of a task table.
///
/// A flag settles a column first, then a capacity, then a whole heading. The modules `content` and
/// `references` judge the rest by their cells.
#[derive(Clone)]
pub struct Columns {
    headings: Vec<Heading>,
    flagged: Vec<(Role, usize)>,
    roles: Vec<(Role, usize)>,
    /// The column of each resource or budget that has one.
    pub resources: Vec<usize>,
    /// Whether links name rows by their number from 1, whatever their ids.
    pub links_count_rows: bool,
}

/// The roles that `--column` gives.
fn flagged(sheet: &mut Sheet<'_>, layout: &Layout) -> Result<Vec<(Role, usize)>, Diagnostic> {
    let mut roles: Vec<(Role, usize)> = Vec::new();
    for flag in &layout.columns {
        let position = flag
            .column
            .parse()
            .ok()
            .filter(|n| (1..=limits::COLUMNS.most).contains(n));
        let headed: Vec<_> = sheet.columns_headed(&flag.column).collect();
        let fault = |cause: String| {
            let headings = listed((0..sheet.width()).map(|at| sheet.heading(at)));
            Diagnostic::error(format!("--column names {}, {cause}", quoted(&flag.column))).help(
                format!("give a position from 1, or one of the headings {headings}"),
            )
        };
        let column = match (position, &headed[..]) {
            (Some(position), _) => position - 1,
            (None, &[column]) => column,
            (None, []) if layout.is_shared => continue,
            (None, []) => return Err(fault(format!("which {} lacks", sheet.source.name()))),
            (None, _) => return Err(fault("which heads several columns".to_owned())),
        };
        let clashes =
            |&(role, at): &_| at == column || (role == flag.role && !flag.role.is_repeatable());
        if roles.iter().any(clashes) {
            return Err(fault(
                "but the column or its role is given twice".to_owned(),
            ));
        }
        sheet.widen(column + 1);
        roles.push((flag.role, column));
    }
    Ok(roles)
}

impl Columns {
    /// Gives roles by flags and whole headings. [`Columns::claim_resources`] may revise that.
    pub fn new(sheet: &mut Sheet<'_>, layout: &Layout) -> Result<Self, Diagnostic> {
        // A cell past the last heading is most often the rest of a list that lacks its quotes. That
        // does no harm after a column of notes.
        let last = Heading::new(sheet.heading(sheet.width().saturating_sub(1)));
        if last.hint == Some(Role::Ignore) {
            sheet.widen(sheet.header.width.min(limits::COLUMNS.most));
        }
        let flagged = flagged(sheet, layout)?;
        let mut columns = Self {
            headings: (0..sheet.width())
                .map(|at| Heading::new(sheet.heading(at)))
                .collect(),
            flagged,
            roles: Vec::new(),
            resources: Vec::new(),
            links_count_rows: false,
        };
        columns.assign_roles(sheet)?;
        Ok(columns)
    }

    pub fn heading(&self, column: usize) -> &Heading {
        &self.headings[column]
    }

    pub fn hint(&self, column: usize) -> Option<Role> {
        self.heading(column).hint
    }

    pub fn is_flagged(&self, role: Role) -> bool {
        self.flagged.iter().any(|(known, _)| *known == role)
    }

    pub fn assign(&mut self, role: Role, column: usize) {
        self.roles.push((role, column));
    }

    /// Frees the columns that have this role.
    pub fn withdraw(&mut self, role: Role) {
        self.roles.retain(|(known, _)| *known != role);
    }

    pub fn roles_of(&self, column: usize) -> impl Iterator<Item = Role> {
        (self.roles.iter()).filter_map(move |&(role, at)| (at == column).then_some(role))
    }

    pub fn unused(&self) -> impl Iterator<Item = usize> {
        (0..self.headings.len()).filter(|&column| !self.is_used(column))
    }

    /// Takes a column whose heading only hints at an id or a name, if the table has neither.
    pub fn label_by_hint(&mut self, rows: &[Row<'_>]) {
        if self.of(Role::Id).or(self.of(Role::Name)).is_some() {
            return;
        }
        for role in [Role::Id, Role::Name] {
            let is_key = |at| role == Role::Name || Values::of(rows, at).distinct() == rows.len();
            let found = self
                .unused()
                .find(|&at| self.hint(at) == Some(role) && is_key(at));
            self.roles.extend(found.map(|column| (role, column)));
        }
    }

    /// A list of dated tasks needs no ids. Its most varied text is the name, and if names repeat in a
    /// table without links, the rows are numbered.
    pub fn label_dated_rows(&mut self, rows: &[Row<'_>]) {
        let distinct = |at| Values::of(rows, at).distinct();
        let is_name = |&at: &usize| {
            self.heading(at).rank(Role::Name).is_some()
                && distinct(at) < rows.len()
                && !self.is_flagged(Role::Id)
        };
        match self.of(Role::Id) {
            _ if self.of(Role::Start).is_none() => return,
            Some(id) if is_name(&id) && !self.has_links() => {
                self.withdraw(Role::Id);
                self.withdraw(Role::Name);
                self.assign(Role::Name, id);
            }
            Some(_) => return,
            None => {}
        }
        let is_text = |&at: &usize| {
            self.hint(at).is_none()
                && Values::of(rows, at).most(|text| text.contains(char::is_alphabetic))
        };
        let name = self.of(Role::Name).or_else(|| {
            self.unused()
                .filter(is_text)
                .min_by_key(|&at| Reverse(distinct(at)))
        });
        let Some(name) = name else { return };
        self.roles
            .extend(self.of(Role::Name).is_none().then_some((Role::Name, name)));
        self.links_count_rows |= distinct(name) < rows.len() && !self.has_links();
    }

    pub fn has_links(&self) -> bool {
        self.of(Role::Predecessors)
            .or(self.of(Role::Successors))
            .is_some()
    }

    pub fn has_durations(&self) -> bool {
        self.of(Role::Duration).or(self.of(Role::Likely)).is_some()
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
        self.heading(self.of(role)?).unit
    }

    /// The cell that identifies a row: its id, or its name in a table without ids.
    pub fn id<'a>(&self, row: &Row<'a>) -> Cell<'a> {
        row.cell(self.of(Role::Id).or(self.of(Role::Name)))
    }

    pub fn is_used(&self, column: usize) -> bool {
        self.resources.contains(&column) || self.roles.iter().any(|(_, at)| *at == column)
    }

    fn assign_roles(&mut self, sheet: &Sheet<'_>) -> Result<(), Diagnostic> {
        self.roles = self.flagged.clone();
        for &(role, _) in HEADINGS {
            let is_list = matches!(
                role,
                Role::Predecessors | Role::Successors | Role::Deadline | Role::Constraint
            );
            if self.is_flagged(role) && !role.is_repeatable() {
                continue;
            }
            // A `WBS` column that serves as the id still shows the outline.
            let is_free = |at: usize| {
                !self.is_used(at) || (role == Role::OutlineNumber && self.of(Role::Id) == Some(at))
            };
            let mut ranked: Vec<_> = (self.headings.iter().enumerate())
                .filter_map(|(at, heading)| Some((heading.rank(role).filter(|_| is_free(at))?, at)))
                .collect();
            ranked.sort_unstable();
            if !is_list {
                if let [(best, first), (next, again), ..] = ranked[..]
                    && best == next
                {
                    let names = listed([first, again].map(|at| sheet.heading(at)));
                    let help = format!("skip one, as with {}", sheet.flag(again, Role::Ignore));
                    let mut message = format!("duplicate columns: {names}");
                    if (first..again).any(|at| sheet.heading(at).is_empty()) {
                        message += "; a second table seems to stand beside the tasks";
                    }
                    return Err(sheet.error(sheet.header.cell(again), message).help(help));
                }
                ranked.truncate(1);
            }
            self.roles
                .extend(ranked.iter().map(|(_, column)| (role, *column)));
        }
        Ok(())
    }

    /// Whether the row holds the capacities. Its label is either in the id column, or in any cell
    /// of a row that has no duration.
    pub fn is_capacity_row(&self, row: &Row<'_>) -> bool {
        let has_label = || {
            row.filled()
                .any(|(_, cell)| cell.is_one_of(CAPACITY_LABELS))
        };
        let has_duration = row
            .cell(self.likely_durations())
            .raw
            .contains(char::is_numeric);
        let id = self.id(row);
        (!id.is_digits() && id.is_one_of("capacity")) || (!has_duration && has_label())
    }

    /// Whether the row holds the budgets. It has no duration, unlike a task that is named `Budget`.
    pub fn is_budget_row(&self, row: &Row<'_>) -> bool {
        let label = Some(self.id(row)).filter(|id| !id.is_blank());
        self.likely_durations()
            .is_some_and(|at| row.cell(at).is_blank())
            && label
                .unwrap_or(row.cell(self.of(Role::Name)))
                .is_one_of(BUDGET_LABELS)
    }

    /// The column of durations, as far as the headings show it.
    fn likely_durations(&self) -> Option<usize> {
        let is_duration = |&at: &usize| {
            self.hint(at)
                .is_some_and(|role| [Role::Duration, Role::Likely].contains(&role))
        };
        self.of(Role::Duration)
            .or_else(|| self.unused().find(is_duration))
    }

    /// A column with a number in the capacity row, or named by `--capacity`, is a resource. It is a
    /// budget if its number stands in the budget row, or if `--column` says so.
    pub fn claim_resources(
        &mut self,
        sheet: &Sheet<'_>,
        [capacities, budgets]: [Option<&Row<'_>>; 2],
        rows: &[Row<'_>],
        overrides: &Overrides,
        draft: &mut Draft,
    ) -> Result<(), Diagnostic> {
        let flags: HashMap<_, _> = (overrides.capacities.iter())
            .map(|flag| (folded(&flag.resource), flag.capacity))
            .collect();
        for column in 0..sheet.width() {
            let name = sheet.heading(column);
            let is_flagged_budget = self.flagged.contains(&(Role::Budget, column));
            if !is_flagged_budget
                && (name.is_empty() || self.flagged.iter().any(|(_, at)| *at == column))
            {
                continue;
            }
            let stated = |row: Option<&Row<'_>>| match row {
                Some(row) => self.stated_capacity(sheet, column, row.cell(column), rows),
                None => Ok(None),
            };
            let (capacity, budget) = (stated(capacities)?, stated(budgets)?);
            let cell = budget
                .and(budgets)
                .or(capacities)
                .unwrap_or(&sheet.header)
                .cell(column);
            if capacity.and(budget).is_some() {
                let message = format!(
                    "the column {} has both a capacity and a budget",
                    quoted(name)
                );
                return Err(sheet
                    .error(cell, message)
                    .help("give each a column of its own"));
            }
            let flagged = flags
                .get(&folded(name))
                .filter(|_| !self.is_reserved(column));
            if let Some(capacity) = capacity.or(budget).or(flagged.copied()) {
                draft.add_resource(DraftResource {
                    name: name.to_owned(),
                    capacity,
                    is_budget: is_flagged_budget || budget.is_some(),
                    place: sheet.place(cell),
                })?;
                self.resources.push(column);
            } else if is_flagged_budget {
                let message = format!(
                    "the budget in the column {} has no amount",
                    sheet.mention(column)
                );
                let help = format!("give it a budget row or --capacity \"{name}=N\"");
                return Err(sheet.error(sheet.header.cell(column), message).help(help));
            }
        }
        self.assign_roles(sheet)
    }

    /// Whether a column's heading names its role so clearly that it cannot be a resource, as
    /// `Duration` does.
    fn is_reserved(&self, column: usize) -> bool {
        use Role::*;
        self.roles_of(column).next().is_some_and(|role| match role {
            Predecessors => true,
            Id | Name | Duration | Successors | Project | Release | FixedStart | Resources => {
                self.heading(column).rank(role) == Some(0)
            }
            _ => false,
        })
    }

    fn stated_capacity(
        &self,
        sheet: &Sheet<'_>,
        column: usize,
        cell: Cell<'_>,
        rows: &[Row<'_>],
    ) -> Result<Option<Decimal>, Diagnostic> {
        let heading = quoted(sheet.heading(column));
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
            amount if self.flagged.contains(&(Role::Budget, column)) => amount,
            Err(_) if is_duration && cell.raw.contains(char::is_numeric) => Err(misplaced()),
            // Text in this cell is the row's label or a remark, and not a faulty capacity.
            Err(_) if self.is_used(column) || !holds_amounts(sheet, rows, column) => Ok(None),
            Ok(Some(Decimal::ZERO)) if self.is_used(column) => Ok(None),
            Ok(Some(_)) if self.is_reserved(column) => Err(misplaced()),
            amount => amount,
        }
    }
}

fn holds_amounts(sheet: &Sheet<'_>, rows: &[Row<'_>], column: usize) -> bool {
    let first = Values::of(rows, column).0.first().copied();
    first.is_some_and(|cell| quantity::parse_amount(cell.raw, sheet.mark).is_ok())
}

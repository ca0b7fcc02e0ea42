//! What a column of a task table can hold, and the flags with which the user says so.

use std::str::FromStr;

use super::DateOrder;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Id,
    Name,
    Duration,
    Predecessors,
    Successors,
    Project,
    Release,
    FixedStart,
    Resources,
    /// How much of each resource in the column of resources is needed.
    Loads,
    /// The unit of the row's duration.
    Unit,
    Optimistic,
    Likely,
    Pessimistic,
    Deadline,
    Constraint,
    Lag,
    LinkType,
    Summary,
    OutlineLevel,
    OutlineNumber,
    Parent,
    Active,
    Start,
    Finish,
    ActualStart,
    ActualFinish,
    Remaining,
    Progress,
    /// Which of its activity's modes the row is.
    Mode,
    /// What each row consumes of a budget.
    Budget,
    Ignore,
}

impl Role {
    /// The roles that are read, with their names in flags and messages.
    const NAMES: [(Self, &str); 32] = [
        (Self::Id, "id"),
        (Self::Name, "name"),
        (Self::Duration, "duration"),
        (Self::Predecessors, "predecessors"),
        (Self::Successors, "successors"),
        (Self::Project, "project"),
        (Self::Start, "start"),
        (Self::Finish, "finish"),
        (Self::Progress, "progress"),
        (Self::Release, "release"),
        (Self::FixedStart, "fixed-start"),
        (Self::ActualStart, "actual-start"),
        (Self::ActualFinish, "actual-finish"),
        (Self::Remaining, "remaining"),
        (Self::Resources, "resources"),
        (Self::Loads, "loads"),
        (Self::Mode, "mode"),
        (Self::Budget, "budget"),
        (Self::Unit, "unit"),
        (Self::Optimistic, "optimistic"),
        (Self::Likely, "likely"),
        (Self::Pessimistic, "pessimistic"),
        (Self::Deadline, "deadline"),
        (Self::Constraint, "constraint"),
        (Self::Lag, "lag"),
        (Self::LinkType, "link-type"),
        (Self::Summary, "summary"),
        (Self::OutlineLevel, "outline-level"),
        (Self::OutlineNumber, "wbs"),
        (Self::Parent, "parent"),
        (Self::Active, "active"),
        (Self::Ignore, "ignore"),
    ];

    /// A role without a name is not read. It is known so that its column is not taken for another.
    pub fn name(self) -> Option<&'static str> {
        let (_, name) = Self::NAMES.iter().find(|(role, _)| *role == self)?;
        Some(name)
    }

    /// Whether several columns can have this role.
    pub fn is_repeatable(self) -> bool {
        use Role::*;
        matches!(
            self,
            Predecessors | Successors | Resources | Deadline | Constraint | Budget | Ignore
        )
    }
}

/// The formats of bare numbers that one file can fit several of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum NumberFormat {
    /// Patterson's format
    Rcp,
    /// A job shop
    Jsp,
    /// A flexible job shop
    Fjs,
}

/// What `--column`, `--header`, `--date-order` and `--read-as` say about a file.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub columns: Vec<ColumnFlag>,
    /// The headings of a table that has none. It is empty if the table has its own.
    pub header: Vec<String>,
    /// Whether the flags serve several files, so that each need not fit every file.
    pub is_shared: bool,
    pub read_as: Option<NumberFormat>,
    pub date_order: Option<DateOrder>,
}

/// The value of `--column`, which is written `COLUMN=ROLE`.
#[derive(Clone, Debug, PartialEq)]
pub struct ColumnFlag {
    /// A heading, or a position from 1.
    pub column: String,
    pub role: Role,
}

impl FromStr for ColumnFlag {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (column, name) = (text.rsplit_once('='))
            .filter(|(column, _)| !column.trim().is_empty())
            .ok_or("expected COLUMN=ROLE, such as 'waits for=predecessors' or 3=ignore")?;
        let name = name.trim().to_lowercase().replace([' ', '_'], "-");
        let found = Role::NAMES.iter().find(|(_, known)| *known == name);
        let &(role, _) = found.ok_or_else(|| {
            let names = Role::NAMES.map(|(_, name)| name);
            format!("the role must be one of {}", names.join(", "))
        })?;
        let column = column.trim().to_owned();
        Ok(Self { column, role })
    }
}

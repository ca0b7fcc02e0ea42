//! Tells the user what was made of the columns, and which flag would change it.

use super::columns::Columns;
use super::date_columns::is_date;
use super::values::{Values, is_bare_number, is_numeric};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Draft, Role};
use crate::readers::sheet::{Row, Sheet};

impl Sheet<'_> {
    /// A column as messages name it.
    pub(super) fn mention(&self, column: usize) -> String {
        match self.heading(column) {
            "" => format!("number {}", column + 1),
            heading => quoted(heading),
        }
    }

    /// The flag that gives a column a role, ready to paste into a shell. It names the column by
    /// position where the heading is unclear or would need escapes.
    pub(super) fn flag(&self, column: usize, role: Role) -> String {
        let (heading, role) = (self.heading(column), role.name().unwrap_or("ignore"));
        let is_plain = heading.starts_with(char::is_alphabetic)
            && heading.len() <= 60
            && heading
                .chars()
                .all(|c| c.is_alphanumeric() || " _-.()/#".contains(c))
            && self.columns_headed(heading).count() == 1;
        match is_plain {
            false => format!("--column {}={role}", column + 1),
            true if heading.chars().all(char::is_alphanumeric) => {
                format!("--column {heading}={role}")
            }
            true => format!("--column \"{heading}={role}\""),
        }
    }
}

impl Columns {
    /// Refuses a column that may hold a constraint, and offers the flags that settle it.
    pub fn doubt(
        &self,
        sheet: &Sheet<'_>,
        column: usize,
        cause: &str,
        roles: &[Role],
    ) -> Diagnostic {
        let flags: Vec<_> = roles.iter().map(|&role| sheet.flag(column, role)).collect();
        let (flags, ignore) = (flags.join(" or "), sheet.flag(column, Role::Ignore));
        let message = format!("the column {} {cause}", sheet.mention(column));
        (sheet.error(sheet.header.cell(column), message)).help(format!(
            "say what it holds with {flags}, or skip it with {ignore}"
        ))
    }

    /// Refuses a table that lacks ids or durations, and suggests the likeliest column.
    pub fn check_required(&self, sheet: &Sheet<'_>, rows: &[Row<'_>]) -> Result<(), Diagnostic> {
        let has = |role| self.of(role).is_some();
        let is_time = |&at: &usize| {
            let is_time = |text: &str| super::quantity::parse_time(text, sheet.mark).is_ok();
            Values::of(rows, at).most(is_time)
        };
        let is_key = |&at: &usize| Values::of(rows, at).distinct() == rows.len();
        let (role, missing, mut likely): (_, _, Vec<_>) =
            if !(self.has_durations() || has(Role::Start) && has(Role::Finish)) {
                (
                    Role::Duration,
                    "`duration`",
                    self.unused().filter(is_time).collect(),
                )
            } else if !has(Role::Id) && !has(Role::Name) && !self.links_count_rows {
                (
                    Role::Id,
                    "`id` or `name`",
                    self.unused().filter(is_key).collect(),
                )
            } else {
                return Ok(());
            };
        likely.sort_by_key(|&at| (self.heading(at).unit.is_none(), self.hint(at).is_some()));
        let is_date = |text: &str| {
            let numbers = text
                .split(|c: char| !c.is_numeric())
                .filter(|part| !part.is_empty());
            numbers.count() >= 3 && text.contains(['/', '-', '.'])
        };
        let has_dates = (self.unused())
            .filter(|&at| self.hint(at) != Some(Role::OutlineNumber))
            .any(|at| Values::of(rows, at).most(is_date));
        let mut message = format!("the table has no column {missing}");
        let has_start = (0..sheet.width()).any(|at| self.hint(at) == Some(Role::Start));
        if (has_dates || has_start) && role == Role::Duration {
            message += ", and no two columns `start` and `finish` with one date to a cell, each with its year";
        }
        let flags: Vec<_> = likely
            .iter()
            .take(4)
            .map(|&at| sheet.flag(at, role))
            .collect();
        let help = match flags.is_empty() {
            true => format!(
                "add one, or name it with --column HEADING={}",
                role.name().unwrap_or_default()
            ),
            false => format!("if it has another heading, name it: {}", flags.join(" or ")),
        };
        let header = sheet.source.place(sheet.header.raw);
        Err(Diagnostic::error(message)
            .labelled(&header, "the header")
            .help(help))
    }

    /// Gives a warning for each column that is not read, or refuses one that looks like demands.
    pub fn skipped(
        &self,
        sheet: &Sheet<'_>,
        rows: &[Row<'_>],
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut warnings = Vec::new();
        for column in self.unused() {
            let (values, hint) = (Values::of(rows, column), self.hint(column));
            let (heading, name) = (sheet.heading(column), sheet.mention(column));
            // Dates head the columns of a chart that is drawn beside the tasks.
            if (heading.is_empty() && values.0.is_empty()) || is_date(heading) {
                continue;
            }
            let is_numbered =
                (self.heading(column).key.strip_prefix('r')).is_some_and(is_bare_number);
            if (hint == Some(Role::Resources) || is_numbered)
                && self.heading(column).unit.is_none()
                && values.all(is_bare_number)
                && values.any(|text| text != "0")
            {
                let message = format!(
                    "the column {name} looks like demands for a resource that has no capacity"
                );
                let ignore = sheet.flag(column, Role::Ignore);
                return Err(sheet.error(sheet.header.cell(column), message).help(format!(
                    "give it a capacity row or --capacity \"{heading}=N\", or skip it with {ignore}"
                )));
            }
            let message = format!("skipping the column {name} of {}", sheet.source.name());
            let warning = Diagnostic::warning(message);
            let may_be_names = hint.is_none()
                && self.of(Role::Resources).is_none()
                && !values.any(is_numeric)
                && values.distinct() < values.0.len();
            let history = hint.filter(|role| {
                matches!(
                    role,
                    Role::ActualStart | Role::ActualFinish | Role::Remaining
                )
            });
            warnings.push(if let Some(role) = history {
                warning.help(format!(
                    "to plan from what it says, add {}",
                    sheet.flag(column, role)
                ))
            } else if values.all(is_bare_number) {
                warning.help("if it is a resource, give it a capacity row or --capacity")
            } else if may_be_names {
                let flag = sheet.flag(column, Role::Resources);
                warning.help(format!("if it says who does the work, add {flag}"))
            } else {
                warning
            });
        }
        Ok(warnings)
    }

    /// Counts what was read, and says which column was taken for what.
    pub fn understood(&self, sheet: &Sheet<'_>, draft: &Draft) -> Vec<Diagnostic> {
        let mut roles: Vec<_> = (0..sheet.width())
            .flat_map(|at| self.roles_of(at).map(move |role| (role, at)))
            .filter(|(role, _)| *role != Role::Ignore)
            .filter_map(|(role, at)| {
                Some(match role.name()? {
                    name if name == sheet.heading(at).to_lowercase().replace(' ', "-") => {
                        name.to_owned()
                    }
                    name => format!("{} as {name}", sheet.mention(at)),
                })
            })
            .collect();
        if self.links_count_rows {
            roles.push("links count rows from 1".to_owned());
        }
        let file = sheet.source.name();
        let mut messages = vec![Diagnostic::note(format!(
            "{file} has {}; columns: {}",
            draft.census(),
            roles.join(", ")
        ))];
        if draft.links.is_empty() && draft.summary_links.is_empty() && draft.activities.len() > 1 {
            let order = if self.of(Role::Start).is_some() {
                "only their dates order its activities"
            } else {
                "its activities may run in any order"
            };
            let message = format!("no link was read from {file}, so {order}");
            messages.push(
                Diagnostic::warning(message)
                    .help("links need a column `predecessors`, or --column HEADING=predecessors"),
            );
        }
        messages
    }
}

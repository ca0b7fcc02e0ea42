//! The task table: a row for each activity, from CSV, TSV or xlsx.

mod account;
mod activities;
mod assignments;
mod columns;
mod constraints;
mod content;
mod date_columns;
mod dating;
mod durations;
mod headings;
mod ids;
mod link_rows;
mod links;
mod modes;
mod outline;
mod progress;
mod quantity;
mod references;
mod time_base;
mod times;
mod unsupported;
mod values;
mod vocabulary;

use super::sheet::{Cell, HeaderFit, Row, Sheet, key, workbook};
use crate::diagnostic::{Diagnostic, Source, listed};
use crate::plan::{Draft, Layout, Overrides, Role, limits};
use activities::ActivityReader;
use columns::Columns;
use dating::Dating;
use headings::{Heading, header_fit};
use modes::Groups;
use values::is_bare_number;

/// Finds a table whose header is known, from its words or from `--header`.
pub fn find<'a>(source: &'a Source, layout: &Layout) -> Option<Sheet<'a>> {
    let found = Sheet::find(source, |row| header_fit(row, layout));
    let has_own = found
        .as_ref()
        .is_some_and(|sheet| sheet.fit == HeaderFit::Full);
    match layout.header.is_empty() || (has_own && layout.is_shared) {
        true => found,
        false => Some(Sheet::by_shape(source)?.headed(&layout.header)),
    }
}

/// Finds a table whose header is missing, or has no known word.
pub fn find_unknown(source: &Source) -> Option<Sheet<'_>> {
    Sheet::by_shape(source)
}

/// Whether the first row is numbers between commas or semicolons, which no benchmark library writes.
pub fn starts_with_numbers(sheet: &Sheet<'_>) -> bool {
    let is_first = sheet
        .source
        .text()
        .trim_start()
        .starts_with(sheet.header.raw);
    is_first
        && sheet.header.raw.contains([',', ';'])
        && sheet
            .header
            .filled()
            .all(|(_, cell)| is_bare_number(cell.raw))
}

fn is_time(sheet: &Sheet<'_>, column: usize) -> bool {
    quantity::parse_time(sheet.heading(column), sheet.mark).is_ok()
}

/// Suggests a header from the first row: an id, any name, a duration, and then links.
fn header_advice(sheet: &Sheet<'_>) -> String {
    let duration = (1..sheet.width())
        .find(|&at| is_time(sheet, at))
        .unwrap_or(1);
    let headings = (0..sheet.header.width.min(16)).map(|column| match column {
        0 => "id".to_owned(),
        _ if column == duration => "duration".to_owned(),
        1 if !sheet.heading(1).is_empty() => "name".to_owned(),
        _ if column == duration + 1 => "predecessors".to_owned(),
        _ => format!("column{}", column + 1),
    });
    let headings = Vec::from_iter(headings).join(",");
    format!("name the columns of a task table in their order, as in --header {headings}")
}

/// Reads what [`find_unknown`] found, unless its first row is data.
pub fn read_unknown(sheet: Sheet<'_>, overrides: &Overrides) -> Result<Draft, Diagnostic> {
    if (0..sheet.width()).any(|at| is_time(&sheet, at)) {
        return Err(
            Diagnostic::error("the table has no header that names its ids and durations")
                .labelled(&sheet.source.place(sheet.header.raw), "its first row")
                .help(header_advice(&sheet)),
        );
    }
    read(sheet, overrides)
}

/// Reads the first sheet that holds a task table.
pub fn read_workbook(name: &str, bytes: &[u8], overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let fit = |row: &Row<'_>| header_fit(row, &overrides.layout);
    let (sources, rest) = workbook::sheets(name, bytes, fit)?;
    let known = sources
        .first()
        .and_then(|source| find(source, &overrides.layout));
    let mut draft = match (known, sources.first().and_then(find_unknown)) {
        (Some(sheet), _) => read(sheet.with_settled_mark(), overrides)?,
        (None, Some(sheet)) => read_unknown(sheet.with_settled_mark(), overrides)?,
        (None, None) => read(workbook::first(name, &sources, fit)?, overrides)?,
    };
    if let [first, others @ ..] = &sources[..]
        && !others.is_empty()
    {
        let (first, others) = (first.name(), listed(others.iter().map(Source::name)));
        let message = format!("reading only {first}, and skipping the task tables in {others}");
        draft.warnings.push(Diagnostic::warning(message));
    }
    let holds_constraints = |source: &&Source| {
        let headings = source
            .text()
            .trim_start()
            .lines()
            .next()
            .unwrap_or_default()
            .split(',');
        let mut hints = headings
            .clone()
            .take(limits::COLUMNS.most)
            .filter_map(|text| Heading::new(text).hint);
        headings.count() > 2
            && hints.any(|role| {
                matches!(
                    role,
                    Role::Resources | Role::Loads | Role::Predecessors | Role::Successors
                )
            })
    };
    let skipped: Vec<_> = rest
        .iter()
        .filter(holds_constraints)
        .map(|source| source.name().to_owned())
        .collect();
    draft.warn_of(
        &skipped,
        "other sheets seem to hold resources or links, and are not read",
        "put those in columns beside the tasks, or export the plan as Microsoft Project XML",
    );
    Ok(draft)
}

pub fn read(mut sheet: Sheet<'_>, overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let mut draft = Draft {
        title: sheet.title().unwrap_or_default(),
        ..Draft::default()
    };
    draft
        .warnings
        .extend(cut_table_beside(&mut sheet, &overrides.layout));
    let mut columns = Columns::new(&mut sheet, &overrides.layout)?;
    draft
        .warnings
        .extend(cut_second_table(&mut sheet, &overrides.layout));
    let limit = columns
        .of(Role::Mode)
        .map_or(limits::ACTIVITIES, |_| limits::ROWS_WITH_MODES);
    let mut rows = sheet.rows(limit, 2)?;
    // Primavera puts a row of headings for people under that of its own field names.
    let repeats_header = |row: &Row<'_>| {
        let is_alike = |&(at, cell): &(usize, Cell<'_>)| {
            at < sheet.width()
                && columns.hint(at).is_some()
                && columns.hint(at) == Heading::new(cell.raw).hint
        };
        !row.raw.contains(char::is_numeric) && row.filled().filter(is_alike).count() > 2
    };
    if rows.first().is_some_and(repeats_header) {
        rows.remove(0);
    }
    let budgets = take_row(&sheet, &mut rows, "budget", |row| {
        columns.is_budget_row(row)
    })?;
    let capacities = take_row(&sheet, &mut rows, "capacity", |row| {
        columns.is_capacity_row(row)
    })?;
    let amounts = [capacities.as_ref(), budgets.as_ref()];
    if rows.is_empty() {
        return Err(Diagnostic::error("the table has no activities").at(&sheet.source.end()));
    }
    learn_mark(&mut sheet, &columns, amounts, &rows);
    columns.claim_resources(&sheet, amounts, &rows, overrides, &mut draft)?;
    content::infer(&sheet, &mut columns, &rows, overrides)?;
    date_columns::infer(&mut columns, &rows);
    // The cells may have shown more columns of numbers.
    learn_mark(&mut sheet, &columns, amounts, &rows);
    let link_rows = link_rows::take(&columns, &mut rows);
    let groups = Groups::new(&sheet, &columns, &rows)?;
    let merged = &groups.merged;
    let links = references::infer(&sheet, &mut columns, merged, &mut draft.warnings);
    columns.label_dated_rows(merged);
    columns.check_required(&sheet, merged)?;
    let parents = outline::parents(&sheet, &columns, merged, &mut draft.warnings)?;
    unsupported::refuse(&sheet, &columns, merged, &parents)?;
    links?;
    groups.check(&sheet, &columns)?;
    (draft.warnings).extend(groups.suspected_misspelling(&sheet, &columns));
    let dating = Dating::new(&sheet, &mut columns, &rows, overrides, &mut draft)?;
    draft.warnings.extend(columns.skipped(&sheet, &rows)?);
    (draft.warnings).extend(unsupported::suspected_summary_row(
        &sheet, &columns, merged, &parents,
    ));
    let mut draft =
        ActivityReader::new(&sheet, &columns, &dating, [&rows, merged], draft, overrides)
            .read(&groups, &link_rows, &parents, overrides)?;
    draft.warnings.extend(columns.understood(&sheet, &draft));
    Ok(draft)
}

/// Takes the row of capacities or of budgets out of `rows`, if there is one.
fn take_row<'a>(
    sheet: &Sheet<'_>,
    rows: &mut Vec<Row<'a>>,
    kind: &str,
    is_it: impl Fn(&Row<'_>) -> bool,
) -> Result<Option<Row<'a>>, Diagnostic> {
    let mut taken = rows.extract_if(.., |row| is_it(row));
    match (taken.next(), taken.next()) {
        (Some(first), Some(again)) => Err(Diagnostic::error(format!(
            "the table has two {kind} rows"
        ))
        .twice(
            &sheet.source.place(first.raw),
            &sheet.source.place(again.raw),
        )),
        (only, _) => Ok(only),
    }
}

/// Leaves out a second table to the right, which follows an empty heading and repeats the heading of
/// the ids. The first must have the durations and any links, and the second no resources.
fn cut_table_beside(sheet: &mut Sheet<'_>, layout: &Layout) -> Option<Diagnostic> {
    let headings: Vec<_> = (0..sheet.width())
        .map(|at| Heading::new(sheet.heading(at)))
        .collect();
    let first = headings
        .iter()
        .position(|heading| !heading.key.is_empty())?;
    let gap = (first..headings.len()).find(|&at| sheet.heading(at).is_empty())?;
    let (own, beside) = headings.split_at(gap);
    let has = |part: &[Heading], role| {
        part.iter()
            .any(|heading| heading.hint == Some(role) || heading.rank(role).is_some())
    };
    let again = gap
        + beside
            .iter()
            .position(|heading| heading.key == own[first].key)?;
    if !layout.columns.is_empty()
        || !has(own, Role::Duration)
        || has(beside, Role::Resources)
        || (has(beside, Role::Predecessors) && !has(own, Role::Predecessors))
    {
        return None;
    }
    sheet.end_beside(gap);
    let warning = Diagnostic::warning("skipping a second table, which stands beside the tasks");
    Some(warning.at(&sheet.place(sheet.header.cell(again))))
}

/// Leaves out a second table that holds no tasks, such as GanttProject's list of people. Its header
/// follows an empty row and shares headings with the first one.
fn cut_second_table(sheet: &mut Sheet<'_>, layout: &Layout) -> Option<Diagnostic> {
    let headings: Vec<_> = (0..sheet.width())
        .map(|at| key(sheet.heading(at)))
        .collect();
    let header = sheet.end_before(|row| {
        let shared = row
            .filled()
            .filter(|(_, cell)| headings.contains(&key(cell.raw)));
        !row.raw.contains(char::is_numeric)
            && header_fit(row, layout) == HeaderFit::Partial
            && shared.count() > 1
    })?;
    let warning = Diagnostic::warning("skipping a second table, which holds no durations");
    Some(
        warning
            .at(&sheet.source.place(header.raw))
            .help("if it gives capacities, set them with --capacity"),
    )
}

/// Learns the decimal mark from the columns that hold numbers. The others are left out, because
/// `1,2` among the predecessors says nothing about decimals.
fn learn_mark(
    sheet: &mut Sheet<'_>,
    columns: &Columns,
    capacities: [Option<&Row<'_>>; 2],
    rows: &[Row<'_>],
) {
    use Role::*;
    let times = [
        Duration,
        Release,
        FixedStart,
        Deadline,
        ActualStart,
        ActualFinish,
        Remaining,
        Optimistic,
        Likely,
        Pessimistic,
    ]
    .map(|role| columns.of(role));
    let amounts = capacities
        .into_iter()
        .flatten()
        .flat_map(Row::filled)
        .map(|(column, _)| column);
    let id = columns.of(Role::Id).or(columns.of(Role::Name));
    let mut numeric: Vec<_> = (times.into_iter().flatten())
        .chain(
            amounts
                .filter(|&column| Some(column) != id)
                .take(limits::RESOURCES.most + limits::BUDGETS.most),
        )
        .collect();
    numeric.sort_unstable();
    let cells = (rows.iter().chain(capacities.into_iter().flatten())).flat_map(Row::filled);
    let marked = cells.filter(|(at, cell)| !cell.is_digits() && numeric.binary_search(at).is_ok());
    sheet.learn_mark(marked.map(|(_, cell)| quantity::split_unit(cell.raw).0));
}

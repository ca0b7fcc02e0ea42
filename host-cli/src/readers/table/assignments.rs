//! Lists of resources, such as `Analyst,Tester[50%]`, `Fitter (2)`, `Fitter & Welder` and
//! `Fitter or Welder`.

use std::collections::{HashMap, HashSet, hash_map::Entry};

use super::columns::Columns;
use super::quantity;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Decimal, Draft, DraftResource, Overrides, Role, folded, limits};
use crate::readers::number::narrow;
use crate::readers::sheet::{Row, Sheet, key};

const NOBODY: &str = "tbd tba tbc unassigned notassigned nobody noone open unknown vacant nn offen \
    sinasignar pendiente adefinir 待定 未分配 未定";
const EVERYBODY: &str = "all everyone everybody alle tous todos 全体 全员";
const EITHER: [&str; 8] = [
    " or ", " Or ", "或者", " OR ", " oder ", " ou ", " o ", "或",
];
const BOTH: [&str; 9] = ["/", "&", "+", "|", " and ", " und ", " et ", " y ", "和"];

/// One way to meet a row's list of resources.
#[derive(Clone, Default)]
pub struct Staffing {
    /// What it takes from each choice in the list.
    pub chosen: Vec<String>,
    pub demands: Vec<Decimal>,
}

/// One alternative of a choice as it is written, and the resources that it names.
type Alternative<'a> = (&'a str, Vec<&'a str>);

pub struct Assignments {
    /// The position of each resource, by its folded name.
    positions: HashMap<String, usize>,
    /// The folded names that a column or a flag gives, which are never taken apart.
    declared: HashSet<String>,
    /// The folded names that stand alone somewhere.
    alone: HashSet<String>,
    /// How many different entries each folded part occurs in.
    parts: HashMap<String, usize>,
    /// Where semicolons separate, a comma may belong to a name, as in `Smith, Ann; Lee, Bo`.
    has_semicolons: bool,
    /// The entries that have had their warning.
    warned: HashSet<String>,
}

impl Assignments {
    pub fn new(columns: &Columns, rows: &[Row<'_>], draft: &Draft, overrides: &Overrides) -> Self {
        let names = || {
            draft
                .resources
                .iter()
                .map(|resource| folded(&resource.name))
        };
        let flags = overrides
            .capacities
            .iter()
            .map(|flag| folded(&flag.resource));
        let lists = || {
            (columns.all_of(Role::Resources))
                .flat_map(|at| rows.iter().map(move |row| row.cell(at).raw))
        };
        let has_semicolons = lists().any(|list| list.contains([';', '；']));
        let declared: HashSet<_> = names().chain(flags).collect();
        let (mut alone, mut parts) = (declared.clone(), HashMap::new());
        let bare = |entry| folded(split_amount(entry).map_or(entry, |(name, _)| name));
        let mut seen = HashSet::new();
        let all = lists()
            .flat_map(|list| entries(list, has_semicolons))
            .flat_map(alternatives);
        // Far fewer different entries than these are already past the limit on resources.
        for entry in all.filter(|entry| seen.insert(folded(entry))).take(1 << 14) {
            alone.insert(bare(entry));
            for part in joined(entry) {
                *parts.entry(bare(part)).or_default() += 1;
            }
        }
        let positions = names().zip(0..).collect();
        Self {
            positions,
            declared,
            alone,
            parts,
            has_semicolons,
            warned: HashSet::new(),
        }
    }

    /// Adds the row's demands to `demands`, once for each way to make its choices. A resource that
    /// is new is added to `draft` with a capacity of 1.
    pub fn read(
        &mut self,
        sheet: &Sheet<'_>,
        columns: &Columns,
        row: &Row<'_>,
        mut demands: Vec<Decimal>,
        draft: &mut Draft,
    ) -> Result<Vec<Staffing>, Diagnostic> {
        let needs = self.needs(sheet, columns, row, draft)?;
        let loads = loads(sheet, columns, row, needs.len())?;
        let (mut named, mut choices) = (Vec::new(), Vec::new());
        for (position, need) in needs.iter().enumerate() {
            let load = loads.get(position).or(loads.first()).copied();
            let mut resolved = Vec::new();
            for (label, names) in need {
                let asked = names
                    .iter()
                    .map(|entry| self.resolve(sheet, entry, load, draft));
                resolved.push((*label, asked.collect::<Result<Vec<_>, _>>()?));
            }
            demands.resize(draft.resources.len(), Decimal::ZERO);
            let [(entry, asked)] = &resolved[..] else {
                choices.push(resolved);
                continue;
            };
            for &(resource, units) in asked {
                if named.contains(&resource) || ![Decimal::ZERO, units].contains(&demands[resource])
                {
                    let name = quoted(&draft.resources[resource].name);
                    let message = format!("the row asks for resource {name} twice");
                    return Err(Diagnostic::error(message).at(&sheet.source.place(entry)));
                }
                named.push(resource);
                demands[resource] = units;
            }
        }
        let mut ways = vec![Staffing {
            chosen: Vec::new(),
            demands,
        }];
        for choice in choices {
            let room = limits::MODES_OF_ACTIVITY.check(ways.len() * choice.len());
            room.map_err(|error| error.at(&sheet.source.place(choice[0].0)))?;
            let pairs = ways
                .iter()
                .flat_map(|way| choice.iter().map(move |taken| (way, taken)));
            ways = pairs
                .map(|(way, (label, asked))| way.with(label, asked))
                .collect();
        }
        Ok(ways)
    }

    /// What the row needs, in its order. A need that is no choice has one alternative.
    fn needs<'a>(
        &mut self,
        sheet: &Sheet<'_>,
        columns: &Columns,
        row: &Row<'a>,
        draft: &mut Draft,
    ) -> Result<Vec<Vec<Alternative<'a>>>, Diagnostic> {
        let mut needs: Vec<Vec<Alternative<'a>>> = Vec::new();
        let cells = columns.all_of(Role::Resources).map(|at| row.cell(at));
        for cell in cells.filter(|cell| !cell.is_blank()) {
            let mut follows_name = false;
            for entry in entries(cell.raw, self.has_semicolons) {
                let parts = alternatives(entry);
                if parts.len() == 1 || self.declared.contains(&folded(entry)) {
                    let names = self.take_apart(sheet, entry, draft);
                    needs.extend(names.into_iter().map(|name| vec![(name, vec![name])]));
                    follows_name = true;
                    continue;
                }
                let place = sheet.source.place(entry);
                (limits::MODES_OF_ACTIVITY.check(parts.len())).map_err(|error| error.at(&place))?;
                if std::mem::take(&mut follows_name)
                    && !self.has_semicolons
                    && self.is_first_warning(entry)
                {
                    let message = format!(
                        "only {} is read as a choice, and what stands before it is needed too",
                        quoted(entry)
                    );
                    let help = "put `or` between all alternatives, or the choice first";
                    draft
                        .warnings
                        .push(Diagnostic::warning(message).at(&place).help(help));
                }

                let choice = parts
                    .into_iter()
                    .map(|part| (part, self.take_apart(sheet, part, draft)));
                needs.push(choice.collect());
            }
        }
        Ok(needs)
    }

    /// The position of the resource that an entry names, and how much of it is needed.
    fn resolve(
        &mut self,
        sheet: &Sheet<'_>,
        entry: &str,
        load: Option<Decimal>,
        draft: &mut Draft,
    ) -> Result<(usize, Decimal), Diagnostic> {
        let place = sheet.source.place(entry);
        let (name, units) = match self.declared.contains(&folded(entry)) {
            true => (entry, None),
            false => assignment(sheet, entry).map_err(|error| error.at(&place))?,
        };
        let resource = match self.positions.entry(folded(name)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => *new.insert(draft.add_resource(DraftResource {
                name: name.to_owned(),
                capacity: Decimal::ONE,
                is_budget: false,
                place,
            })?),
        };
        Ok((resource, units.or(load).unwrap_or(Decimal::ONE)))
    }

    fn is_first_warning(&mut self, entry: &str) -> bool {
        self.warned.len() < 8 && self.warned.insert(folded(entry))
    }

    /// The resources that an entry names. `Fitter/Welder` is two if the table names either of them
    /// elsewhere, while `R&D` stays one.
    fn take_apart<'a>(
        &mut self,
        sheet: &Sheet<'_>,
        entry: &'a str,
        draft: &mut Draft,
    ) -> Vec<&'a str> {
        if self.declared.contains(&folded(entry)) {
            return vec![entry];
        }
        let (place, shown) = (sheet.source.place(entry), quoted(entry));
        let keep = format!("if it is one resource, add --capacity \"{entry}=1\"");
        let bare = |part| folded(split_amount(part).map_or(part, |(name, _)| name));
        let is_shared = |part: &&'a str| {
            self.alone.contains(&bare(part))
                || self.parts.get(&bare(part)).is_some_and(|&count| count > 1)
        };
        let (listed, parts): (Vec<_>, _) = (entries(entry, false).collect(), joined(entry));
        let is_among = |words: &str| words.split(' ').any(|word| word == key(entry));
        let (names, remark) =
            if listed.len() > 1 && listed.iter().any(|part| self.alone.contains(&bare(part))) {
                return listed;
            } else if is_among(NOBODY) || entry.chars().all(|c| c == '?') {
                (Vec::new(), "is read as nobody")
            } else if is_among(EVERYBODY) {
                (
                    vec![entry],
                    "is read as a resource of its own, and does not occupy the others",
                )
            } else if parts.len() > 1 && parts.iter().any(is_shared) {
                (parts, "is read as several resources, which are all needed")
            } else {
                return vec![entry];
            };
        if self.is_first_warning(entry) {
            let warning = Diagnostic::warning(format!("{shown} {remark}"));
            draft.warnings.push(warning.at(&place).help(keep));
        }
        names
    }
}

impl Staffing {
    /// The same with one more choice made. Two choices of one resource need two of it.
    fn with(&self, label: &str, asked: &[(usize, Decimal)]) -> Self {
        let mut way = self.clone();
        way.chosen.push(label.to_owned());
        for &(resource, units) in asked {
            // A sum that overflows has a part that is past the limit on demands, and is refused later.
            let demand = way.demands[resource];
            way.demands[resource] = demand.checked_add(units).unwrap_or(demand.max(units));
        }
        way
    }
}

/// The alternatives that words such as `or` separate.
fn alternatives(entry: &str) -> Vec<&str> {
    let split = |parts: Vec<_>, word| {
        parts
            .into_iter()
            .flat_map(|part| str::split(part, word))
            .collect()
    };
    let parts = EITHER.into_iter().fold(vec![entry], split);
    parts.into_iter().map(str::trim).collect()
}

/// Splits a list into its entries. A comma inside brackets is a decimal mark, and does not split
/// it.
fn entries(list: &str, keeps_commas: bool) -> impl Iterator<Item = &str> {
    // Programs print a list as `['Ann', 'Bo']`.
    let inner = list
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let mut is_in_brackets = false;
    let parts = inner.unwrap_or(list).split(move |character| {
        match narrow(character) {
            '[' | '(' => is_in_brackets = true,
            ']' | ')' => is_in_brackets = false,
            ',' => return !is_in_brackets && !keeps_commas,
            ';' | '、' | '\n' => return !is_in_brackets,
            _ => {}
        }
        false
    });
    let is_padding =
        move |c: char| c.is_whitespace() || (inner.is_some() && matches!(c, '\'' | '"'));
    parts
        .map(move |entry| entry.trim_matches(is_padding))
        .filter(|entry| !entry.is_empty())
}

/// The names that signs or words such as `&` join. An entry such as `C++` or `R&D` is one name.
fn joined(entry: &str) -> Vec<&str> {
    let mut parts = vec![entry];
    for sign in BOTH {
        parts = parts
            .iter()
            .flat_map(|part| part.split(sign))
            .map(str::trim)
            .collect();
    }
    let is_name = |part: &&str| part.contains(char::is_alphabetic);
    let is_acronym = entry.len() == 3 && entry.contains('&');
    if parts.iter().all(is_name) && !is_acronym {
        parts
    } else {
        vec![entry]
    }
}

/// Splits `Fitter[2]`, `Fitter (2)`, `Fitter:2`, `Fitter x2` or `2 x Fitter` into name and amount.
fn split_amount(entry: &str) -> Option<(&str, &str)> {
    if let Some((name, rest)) = entry.split_once(['[', '［']) {
        return Some((
            name.trim_end(),
            rest.strip_suffix([']', '］']).unwrap_or("").trim(),
        ));
    }
    let is_amount = |text: &str| super::values::is_bare_number(text.trim());
    let unclosed = entry.trim_end_matches([')', '）']);
    let after = ["(", "（", ":", "：", "=", "*", "×", " x", " X"]
        .into_iter()
        .filter_map(|sign| unclosed.rsplit_once(sign));
    let before = ["*", "×", "x ", " "]
        .into_iter()
        .filter_map(|sign| entry.split_once(sign).map(|(amount, name)| (name, amount)));
    let (name, amount) = after.chain(before).find(|(_, amount)| is_amount(amount))?;
    Some((name.trim_end_matches('(').trim(), amount.trim()))
}

fn assignment<'a>(
    sheet: &Sheet<'_>,
    entry: &'a str,
) -> Result<(&'a str, Option<Decimal>), Diagnostic> {
    let Some((name, amount)) = split_amount(entry) else {
        return Ok((named(entry, entry)?, None));
    };
    let units = quantity::parse_amount(amount, sheet.mark).map_err(|_| {
        Diagnostic::error(format!(
            "the amount in {} is not a number or a percentage",
            quoted(entry)
        ))
        .help("for a material or a cost, add a column with its amount in a `budget` row")
    })?;
    Ok((named(name, entry)?, Some(units)))
}

/// Reads the row's loads: one for all of its `count` resources, or one for each in their order.
/// GanttProject writes `0:50.00` for half of its resource 0.
fn loads(
    sheet: &Sheet<'_>,
    columns: &Columns,
    row: &Row<'_>,
    count: usize,
) -> Result<Vec<Decimal>, Diagnostic> {
    let cell = row.cell(columns.of(Role::Loads));
    let Some(column) = columns
        .of(Role::Loads)
        .filter(|_| !cell.is_blank() && count > 0)
    else {
        return Ok(Vec::new());
    };
    let load = |entry: &str| match entry.split_once(':') {
        Some((_, percent)) => percent.replace(',', ".").parse().ok().map(Decimal::percent),
        None => quantity::parse_amount(entry.trim(), sheet.mark).ok(),
    };
    let loads: Option<Vec<_>> = cell.raw.split(';').map(load).collect();
    loads
        .filter(|loads| [1, count].contains(&loads.len()))
        .ok_or_else(|| {
            let message = format!(
                "{} does not give a load for each resource of its row",
                quoted(cell.raw)
            );
            let help = format!(
                "to skip the column, add {}",
                sheet.flag(column, Role::Ignore)
            );
            sheet.error(cell, message).help(help)
        })
}

/// A column of bare numbers is a resource that lacks its capacity, not a list of names.
fn named<'a>(name: &'a str, entry: &str) -> Result<&'a str, Diagnostic> {
    if name.contains(char::is_alphabetic) {
        return Ok(name);
    }
    Err(Diagnostic::error(format!(
        "expected the name of a resource, but found {}",
        quoted(entry)
    ))
    .help("if the column holds demands, give it a capacity row or --capacity"))
}

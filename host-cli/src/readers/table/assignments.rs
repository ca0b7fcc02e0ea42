//! The `Resource Names` column of desktop planners: `Analyst,Tester[50%]`.

use std::collections::{HashMap, hash_map::Entry};

use super::quantity;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::{Decimal, Draft, DraftResource, folded};
use crate::readers::number::narrow;
use crate::readers::sheet::{Cell, Sheet};

/// The resources that the column can name, by their folded names.
pub struct Assignments(HashMap<String, usize>);

impl Assignments {
    pub fn new(draft: &Draft) -> Self {
        let names = draft
            .resources
            .iter()
            .map(|resource| folded(&resource.name));
        Self(names.zip(0..).collect())
    }

    /// Adds the cell's demands to `demands`. A resource that is new is added to `draft` with a
    /// capacity of 1.
    pub fn read(
        &mut self,
        sheet: &Sheet<'_>,
        cell: Cell<'_>,
        demands: &mut Vec<Decimal>,
        draft: &mut Draft,
    ) -> Result<(), Diagnostic> {
        let mut named = Vec::new();
        for entry in entries(if cell.is_blank() { "" } else { cell.raw }) {
            let place = sheet.source.place(entry);
            let (name, units) = assignment(sheet, entry).map_err(|error| error.at(&place))?;
            let resource = match self.0.entry(folded(name)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(draft.add_resource(DraftResource {
                    name: name.to_owned(),
                    capacity: Decimal::ONE,
                    place: place.clone(),
                })?),
            };
            demands.resize(draft.resources.len(), Decimal::ZERO);
            if named.contains(&resource) || ![Decimal::ZERO, units].contains(&demands[resource]) {
                let message = format!("the row asks for resource {} twice", quoted(name));
                return Err(Diagnostic::error(message).at(&place));
            }
            named.push(resource);
            demands[resource] = units;
        }
        Ok(())
    }
}

/// Splits a list into its entries. A comma inside brackets is a decimal mark, and does not split
/// it.
fn entries(list: &str) -> impl Iterator<Item = &str> {
    let mut is_in_brackets = false;
    let parts = list.split(move |character| {
        match narrow(character) {
            '[' => is_in_brackets = true,
            ']' => is_in_brackets = false,
            ',' | ';' | '、' | '\n' => return !is_in_brackets,
            _ => {}
        }
        false
    });
    parts.map(str::trim).filter(|entry| !entry.is_empty())
}

fn assignment<'a>(sheet: &Sheet<'_>, entry: &'a str) -> Result<(&'a str, Decimal), Diagnostic> {
    let Some((name, bracket)) = entry.split_once(['[', '［']) else {
        return named(entry, entry).map(|name| (name, Decimal::ONE));
    };
    let units = (bracket.strip_suffix([']', '］']))
        .and_then(|units| quantity::parse_amount(units.trim(), sheet.mark).ok());
    let units = units.ok_or_else(|| {
        Diagnostic::error(format!(
            "the amount in {} is not a number or a percentage",
            quoted(entry)
        ))
        .help("material and cost resources are not supported: a resource comes back after use")
    })?;
    Ok((named(name.trim_end(), entry)?, units))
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

//! Published values for benchmark files: `instance,lower_bound,best_known` and the like.

use std::{collections::HashMap, path::Path};

use super::sheet::{Fit, Row, Sheet};
use crate::project::{Decimal, Diagnostic, Source, limits::Limit, quoted};

const INSTANCE: [&str; 3] = ["instance", "file", "name"];
const BEST: [&str; 5] = ["bestknown", "best", "upperbound", "ub", "optimum"];
const ROWS: Limit = Limit::new(1 << 18, "rows of best-known values");

/// What is known of one instance.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub set: Option<String>,
    pub critical_path: Option<Decimal>,
    pub lower_bound: Option<Decimal>,
    pub best_known: Option<Decimal>,
}

/// Records by the name of their instance.
#[derive(Clone, Debug, Default)]
pub struct BestKnown(HashMap<String, Vec<Record>>);

impl BestKnown {
    /// The record for a file, by its name with or without the extension.
    ///
    /// Where several sets have that name, the file's folder must be named for its set.
    pub fn get(&self, file: &Path) -> Option<&Record> {
        let mut names = [file.file_name(), file.file_stem()].into_iter();
        match &names.find_map(|name| self.0.get(name?.to_str()?))?[..] {
            [only] => Some(only),
            several => {
                let folder = file.parent()?.file_name()?.to_str();
                several
                    .iter()
                    .find(|record| record.set.as_deref() == folder)
            }
        }
    }
}

pub fn read(source: &Source) -> Result<BestKnown, Diagnostic> {
    let fit = |row: &Row<'_>| match Sheet::column(row, &INSTANCE).and(Sheet::column(row, &BEST)) {
        Some(_) => Fit::Full,
        None => Fit::None,
    };
    let sheet = Sheet::find(source, fit).ok_or_else(|| {
        let name = source.name();
        Diagnostic::error(format!(
            "{name} lacks the columns `instance` and `best_known`"
        ))
    })?;
    let [instance, set, critical_path, lower_bound, best_known] = [
        &INSTANCE[..],
        &["set"],
        &["criticalpath"],
        &["lowerbound", "lb"],
        &BEST,
    ]
    .map(|names| Sheet::column(&sheet.header, names));

    let mut records = HashMap::<_, Vec<_>>::new();
    let mut seen = std::collections::HashSet::new();
    for row in sheet.rows(ROWS, 0)? {
        let (instance, set) = (row.cell(instance), row.cell(set));
        if !seen.insert((instance.raw, set.raw)) {
            return Err(sheet.error(
                instance,
                format!("duplicate instance {}", quoted(instance.raw)),
            ));
        }
        records
            .entry(instance.text().into_owned())
            .or_default()
            .push(Record {
                set: (!set.is_blank()).then(|| set.text().into_owned()),
                critical_path: sheet.number(row.cell(critical_path), "the critical path")?,
                lower_bound: sheet.number(row.cell(lower_bound), "the lower bound")?,
                best_known: sheet.number(row.cell(best_known), "the best-known value")?,
            });
    }
    Ok(BestKnown(records))
}

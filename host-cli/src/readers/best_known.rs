//! Published values for benchmark files: `instance,best_known` and the like.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use super::sheet::{HeaderFit, Row, Sheet};
use super::text;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::Decimal;
use crate::plan::limits::Limit;

const INSTANCE: [&str; 3] = ["instance", "file", "name"];
const BEST: [&str; 5] = ["bestknown", "best", "upperbound", "ub", "optimum"];
const ROWS: Limit = Limit::new(1 << 18, "rows of best-known values");

#[derive(Clone, Debug)]
struct Record {
    set: Option<String>,
    best_known: Option<Decimal>,
}

/// Records by the name of their instance.
#[derive(Clone, Debug, Default)]
pub struct BestKnown(HashMap<String, Vec<Record>>);

impl BestKnown {
    /// The value for a file, by its name with or without the extension.
    ///
    /// Where several sets have that name, the file's folder must be named for its set.
    pub fn get(&self, file: &Path) -> Option<Decimal> {
        let mut names = [file.file_name(), file.file_stem()].into_iter();
        match &names.find_map(|name| self.0.get(name?.to_str()?))?[..] {
            [only] => only.best_known,
            several => {
                let folder = file.parent()?.file_name()?.to_str();
                let is_its_set = |record: &&Record| record.set.as_deref() == folder;
                several.iter().find(is_its_set)?.best_known
            }
        }
    }
}

pub fn best_known_of_bytes(name: &str, bytes: &[u8]) -> Result<BestKnown, Diagnostic> {
    let source = text::decode(name, bytes)?;
    let fit = |row: &Row<'_>| match Sheet::column(row, &INSTANCE).and(Sheet::column(row, &BEST)) {
        Some(_) => HeaderFit::Full,
        None => HeaderFit::None,
    };
    let sheet = Sheet::find(&source, fit).ok_or_else(|| {
        Diagnostic::error(format!(
            "{name} lacks the columns `instance` and `best_known`"
        ))
    })?;
    let [instance, set, best_known] =
        [&INSTANCE[..], &["set"], &BEST].map(|names| Sheet::column(&sheet.header, names));

    let mut records = HashMap::<_, Vec<_>>::new();
    let mut seen = HashSet::new();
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
                best_known: sheet.number(row.cell(best_known), "the best-known value")?,
            });
    }
    Ok(BestKnown(records))
}

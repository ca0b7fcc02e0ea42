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

/// What a table says of one file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Published {
    pub best_known: Option<Decimal>,
    /// A proven bound. It is the best-known value where the status is `optimal`.
    pub lower_bound: Option<Decimal>,
    pub is_infeasible: bool,
}

#[derive(Clone, Debug)]
struct Record {
    set: Option<String>,
    published: Published,
}

/// Records by the name of their instance.
#[derive(Clone, Debug, Default)]
pub struct BestKnown(HashMap<String, Vec<Record>>);

impl BestKnown {
    /// The best-known value for a file.
    pub fn get(&self, file: &Path) -> Option<Decimal> {
        self.row(file)?.best_known
    }

    /// The row for a file, by its name with or without the extension.
    ///
    /// Where several sets have that name, the file's folder must be named for its set.
    pub fn row(&self, file: &Path) -> Option<Published> {
        let mut names = [file.file_name(), file.file_stem()].into_iter();
        match &names.find_map(|name| self.0.get(name?.to_str()?))?[..] {
            [only] => Some(only.published),
            several => {
                let folder = file.parent()?.file_name()?.to_str();
                let is_its_set = |record: &&Record| record.set.as_deref() == folder;
                Some(several.iter().find(is_its_set)?.published)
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
    let [instance, set, best_known, lower_bound, status] = [
        &INSTANCE[..],
        &["set"],
        &BEST,
        &["lowerbound", "lb"],
        &["status"],
    ]
    .map(|names| Sheet::column(&sheet.header, names));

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
        let best_known = sheet.number(row.cell(best_known), "the best-known value")?;
        let optimum = best_known.filter(|_| row.cell(status).is_one_of("optimal"));
        let published = Published {
            best_known,
            // A bound that is no number, such as `inf` beside an infeasible file, says nothing.
            lower_bound: optimum.or(sheet.number(row.cell(lower_bound), "").unwrap_or_default()),
            is_infeasible: row.cell(status).is_one_of("infeasible"),
        };
        records
            .entry(instance.text().into_owned())
            .or_default()
            .push(Record {
                set: (!set.is_blank()).then(|| set.text().into_owned()),
                published,
            });
    }
    Ok(BestKnown(records))
}

//! The best-known value that a plot marks. No search ever sees it.

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::plan::Decimal;
use crate::readers;

/// Looks up the best-known value of the single input file, if a table is given. It is an error if
/// there are several files, or if the table has no value for the file.
pub fn best_known(table: Option<&Path>, files: &[PathBuf]) -> Result<Option<Decimal>, Diagnostic> {
    let Some(table) = table else { return Ok(None) };
    let [file] = files else {
        return Err(Diagnostic::error(
            "--best-known has no value for a portfolio of files",
        ));
    };
    let value = readers::load_best_known(table)?.get(file);
    value.map(Some).ok_or_else(|| {
        let (table, file) = (table.display(), file.display());
        Diagnostic::error(format!("{table} has no best-known value for {file}"))
    })
}

//! Results go to standard output, and all else to standard error. A closed pipe is no error.

use std::io::Write;
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::writers::write_file;

pub fn print(text: &str) -> Result<(), Diagnostic> {
    write_file(Path::new("-"), text.as_bytes(), &[] as &[&Path])
}

/// Writes one line to standard error. A failure is ignored, since there is nowhere left to report
/// it.
pub fn note(line: &str) {
    _ = writeln!(anstream::stderr(), "{line}");
}

/// Shows errors or warnings.
pub fn report<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
    for diagnostic in diagnostics {
        note(&diagnostic.styled());
    }
}

pub fn warn(message: impl AsRef<str>) {
    report([&Diagnostic::warning(message)]);
}

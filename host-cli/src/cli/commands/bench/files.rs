//! From paths to the files that a benchmark runs.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::diagnostic::Diagnostic;

/// The extensions of files that often lie beside benchmark instances but are never plans.
const NO_PLANS: [&str; 4] = ["md", "svg", "png", "pdf"];

/// Lists each file under `paths` once. Folders are searched recursively, and the best-known `table`
/// is left out.
pub fn gather(paths: &[PathBuf], table: Option<&Path>) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut walk = Walk::default();
    walk.seen.extend(table.and_then(|t| t.canonicalize().ok()));
    for path in paths {
        walk.visit(path).map_err(|cause| {
            Diagnostic::error(format!("cannot list {}: {cause}", path.display()))
        })?;
    }
    if walk.files.is_empty() {
        return Err(Diagnostic::error("the folders hold no files to run"));
    }
    Ok(walk.files)
}

#[derive(Default)]
struct Walk {
    files: Vec<PathBuf>,
    /// The canonical paths visited so far, so that a symbolic link neither repeats a file nor
    /// causes a loop.
    seen: HashSet<PathBuf>,
}

impl Walk {
    fn visit(&mut self, path: &Path) -> io::Result<()> {
        if !self
            .seen
            .insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
        {
            return Ok(());
        }
        if !path.is_dir() {
            self.files.push(path.to_owned());
            return Ok(());
        }
        let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
        entries.retain(|entry| may_hold_plans(entry));
        entries.sort_by_cached_key(|entry| (natural_key(entry), entry.clone()));
        entries.iter().try_for_each(|entry| self.visit(entry))
    }
}

fn may_hold_plans(entry: &Path) -> bool {
    let name = entry.file_name().unwrap_or_default();
    let extension = entry.extension().unwrap_or_default();
    let is_other = NO_PLANS
        .iter()
        .any(|other| extension.eq_ignore_ascii_case(other));
    !is_other && !name.as_encoded_bytes().starts_with(b".")
}

/// Puts `j301_2` before `j301_10`: a longer run of digits is a larger number.
fn natural_key(path: &Path) -> Vec<(usize, Vec<u8>)> {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let digits = |run: &[u8]| run.iter().filter(|byte| byte.is_ascii_digit()).count();
    runs.map(|run| (digits(run), run.to_vec())).collect()
}

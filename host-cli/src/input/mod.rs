//! From files to a [`Plan`]. The format is recognised by content, never by name.

mod benchmark;
mod number;
mod text;
mod unit;

use std::{
    fs::File,
    io::{self, Read},
    iter,
    path::Path,
};

use crate::project::{Diagnostic, Draft, Overrides, Plan, limits};

/// Reads one file, or several as a portfolio, and returns the plan and any warnings.
///
/// `-` is standard input.
pub fn load(
    paths: &[impl AsRef<Path>],
    overrides: &Overrides,
) -> Result<(Plan, Vec<Diagnostic>), Diagnostic> {
    draft_of_files(paths, overrides)?.into_plan(iter::empty())
}

/// Like [`load`] for one file that is in memory. It opens no file, so `--from` is not applied.
pub fn load_bytes(
    name: &str,
    bytes: &[u8],
    overrides: &Overrides,
) -> Result<(Plan, Vec<Diagnostic>), Diagnostic> {
    let mut draft = draft_of_bytes(name, bytes, overrides)?;
    draft.apply(overrides)?;
    draft.into_plan(iter::empty())
}

fn draft_of_files(paths: &[impl AsRef<Path>], overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let draft_of = |path: &Path| {
        let (name, bytes) = read(path)?;
        draft_of_bytes(&name, &bytes, overrides)
    };
    let mut draft = match paths {
        [path] => draft_of(path.as_ref())?,
        _ => Draft::portfolio(paths.iter().map(|path| draft_of(path.as_ref())), overrides)?,
    };
    draft.apply(overrides)?;
    Ok(draft)
}

fn draft_of_bytes(name: &str, bytes: &[u8], _overrides: &Overrides) -> Result<Draft, Diagnostic> {
    let source = text::decode(name, bytes)?;
    let mut draft = benchmark::read(&source)
        .unwrap_or_else(|| Err(Diagnostic::error(format!("{name} has no known format"))))?;
    if draft.title.is_empty() {
        let file_name = Path::new(name).file_name().unwrap_or_default();
        draft.title = file_name.to_string_lossy().into_owned();
    }
    Ok(draft)
}

/// The file's name for messages, and its bytes.
fn read(path: &Path) -> Result<(String, Vec<u8>), Diagnostic> {
    let most = limits::FILE_BYTES.most;
    let mut bytes = Vec::new();
    let mut fill = |from: &mut dyn Read| from.take(most as u64 + 1).read_to_end(&mut bytes);
    let (name, outcome) = if path == Path::new("-") {
        ("standard input".to_owned(), fill(&mut io::stdin()))
    } else {
        let outcome = File::open(path).and_then(|mut file| fill(&mut file));
        (path.display().to_string(), outcome)
    };
    match outcome {
        Ok(size) if size <= most => Ok((name, bytes)),
        Ok(_) => Err(Diagnostic::error(format!(
            "{name} is too large: the limit is {} MiB",
            most >> 20
        ))),
        Err(cause) => Err(Diagnostic::error(format!("cannot read {name}: {cause}"))),
    }
}

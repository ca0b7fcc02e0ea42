//! Files are written whole or not at all, and never over an input.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use same_file::Handle;

use crate::diagnostic::Diagnostic;

/// The most symbolic links that are followed in a row, which is as many as Linux follows.
const MAX_LINKS: usize = 40;

/// Refuses a target that [`write_file`] would refuse, so that no search is run in vain.
pub fn check_target(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<(), Diagnostic> {
    if path == Path::new("-") {
        return Ok(());
    }
    if path.is_dir() {
        return Err(failure(path, "it is a folder"));
    }
    if inputs
        .iter()
        .any(|input| is_same_file(path, input.as_ref()))
    {
        return Err(failure(path, "it would overwrite an input file").help("choose another name"));
    }
    match destination(path) {
        Some(file) if !folder_of(&file).is_dir() => Err(failure(path, "its folder does not exist")),
        Some(file) if fs::metadata(&file).is_ok_and(|old| old.permissions().readonly()) => {
            Err(failure(path, "it is read-only"))
        }
        _ => Ok(()),
    }
}

/// Replaces the file at `path` in one step, unless it is one of `inputs` under any name.
///
/// `-` is standard output as `path`, and standard input among `inputs`.
pub fn write_file(
    path: &Path,
    contents: &[u8],
    inputs: &[impl AsRef<Path>],
) -> Result<(), Diagnostic> {
    check_target(path, inputs)?;
    let written = if path == Path::new("-") {
        pour(io::stdout().lock(), contents)
    } else if let Some(file) = destination(path) {
        replace(&file, contents)
    } else {
        (File::options().append(true).open(path)).and_then(|stream| pour(stream, contents))
    };
    written.map_err(|cause| failure(path, cause))
}

fn failure(path: &Path, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot write {}: {cause}", path.display()))
}

/// Only regular files are opened to compare them: opening a pipe can block.
fn is_same_file(target: &Path, input: &Path) -> bool {
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
    let input = match input == Path::new("-") {
        true => Handle::stdin().ok(),
        false => handle(input),
    };
    input.is_some() && input == handle(target)
}

/// Follows symbolic links to the regular file that `path` names. Returns `None` for a device, a
/// pipe or a file descriptor.
fn destination(path: &Path) -> Option<PathBuf> {
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return None;
    }
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // `/dev/stdout` may lead to a file that the shell holds open, which must keep its inode.
        if path.starts_with("/proc") || path.starts_with("/dev/fd") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Some(path),
        }
    }
    None
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != Path::new(""));
    parent.unwrap_or(Path::new("."))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // The file is created with the usual permissions, because by default only its owner could read
    // a temporary file.
    let mut draft =
        tempfile::Builder::new().make_in(folder_of(path), |name| File::create_new(name))?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// Writes to a stream. A closed pipe is no error, because a program such as `head` closes it once
/// it has read enough.
fn pour(mut stream: impl Write, contents: &[u8]) -> io::Result<()> {
    match stream.write_all(contents).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

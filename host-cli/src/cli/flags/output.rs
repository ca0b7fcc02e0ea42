//! The flags that say where a report goes, and in which form.

use std::path::{self, Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};

use crate::cli::console;
use crate::diagnostic::{Diagnostic, Exit};
use crate::writers::terminal::Screen;
use crate::writers::{check_target, write_file};

/// The extensions of formats that a report cannot be written in. The default text table is refused
/// under such a name.
const FOREIGN: [&str; 9] = [
    "xml", "svg", "png", "pdf", "html", "xlsx", "toml", "tsv", "rcp",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags<F: ValueEnum + Clone + Send + Sync + 'static = Format> {
    /// The form of the report [default: by the extension of --output, or else table]
    #[arg(long, value_enum)]
    format: Option<F>,
    /// Write the report to this file, not to standard output
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

impl<F: ValueEnum + Copy + Default + Send + Sync> OutputFlags<F> {
    /// Chooses the format and checks the destination, so that a mistake is reported before the
    /// search and not after it.
    pub fn open(&self, inputs: &[PathBuf]) -> Result<(F, Destination), Diagnostic> {
        let path = self.output.as_deref().unwrap_or(Path::new("-"));
        let destination = Destination::open(path, inputs)?;
        let extension = destination.extension();
        match self.format.or(F::from_str(&extension, true).ok()) {
            None if FOREIGN.contains(&extension.as_str()) => {
                let error = Diagnostic::error(format!("--output cannot write a .{extension} file"));
                Err(error.help("name a .json, .csv or .txt file, or give --format"))
            }
            format => Ok((format.unwrap_or_default(), destination)),
        }
    }
}

/// Where an output goes: standard output, or a writable file that is not one of the inputs.
#[derive(Clone, Debug)]
pub struct Destination {
    path: PathBuf,
    inputs: Vec<PathBuf>,
}

impl Destination {
    pub fn open(path: &Path, inputs: &[PathBuf]) -> Result<Self, Diagnostic> {
        check_target(path, inputs)?;
        Ok(Self {
            path: path.to_owned(),
            inputs: inputs.to_vec(),
        })
    }

    /// Opens the destination of an optional flag. If the file has an extension, it must be one of
    /// `kinds`.
    pub fn of_kind(
        path: &Option<PathBuf>,
        kinds: &[&str],
        inputs: &[PathBuf],
    ) -> Result<Option<Self>, Diagnostic> {
        let Some(path) = path else { return Ok(None) };
        let destination = Self::open(path, inputs)?;
        let extension = destination.extension();
        if !extension.is_empty() && !kinds.contains(&extension.as_str()) {
            let (path, kinds) = (path.display(), kinds.join(" or ."));
            let message = format!("cannot write {path}: its name must end in .{kinds}");
            return Err(Diagnostic::error(message));
        }
        Ok(Some(destination))
    }

    /// Returns the file's extension in lower case, or an empty string if it has none.
    pub fn extension(&self) -> String {
        let extension = self.path.extension().unwrap_or_default();
        extension.to_string_lossy().to_lowercase()
    }

    pub fn screen(&self) -> Screen {
        match self.path == Path::new("-") {
            true => Screen::stdout(),
            false => Screen::PLAIN,
        }
    }

    pub fn write(&self, text: &str) -> Result<(), Diagnostic> {
        write_file(&self.path, text.as_bytes(), &self.inputs)
    }

    /// Writes each text to its destination. If one write fails, that is reported and the others
    /// still take place.
    pub fn deliver(texts: impl IntoIterator<Item = (Self, String)>) -> Exit {
        let mut exit = Exit::Done;
        for (destination, text) in texts {
            if let Err(error) = destination.write(&text) {
                console::report([&error]);
                exit = Exit::BadInput;
            }
        }
        exit
    }

    /// Refuses destinations of which one would overwrite another.
    pub fn check_apart<'a>(all: impl IntoIterator<Item = &'a Self>) -> Result<(), Diagnostic> {
        let mut taken = Vec::new();
        for destination in all {
            let place = destination.place();
            if taken.contains(&place) && place != Path::new("/dev/null") {
                let name = match destination.path == Path::new("-") {
                    true => "standard output".into(),
                    false => destination.path.to_string_lossy(),
                };
                let error = Diagnostic::error(format!("two outputs would both go to {name}"));
                return Err(error.help("give each a file of its own"));
            }
            taken.push(place);
        }
        Ok(())
    }

    /// Resolves the symbolic links in the path, even if the file itself does not exist yet.
    fn place(&self) -> PathBuf {
        let in_real_folder = || {
            let path = path::absolute(&self.path).ok()?;
            Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
        };
        let real = self.path.canonicalize().ok().or_else(in_real_folder);
        real.unwrap_or_else(|| self.path.clone())
    }
}

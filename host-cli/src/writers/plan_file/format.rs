//! The formats that `convert` writes.

use std::path::Path;

use clap::ValueEnum;

/// A format that a plan can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum PlanFormat {
    /// A task table with commas
    Csv,
    /// A task table with tabs
    Tsv,
    /// A project file in TOML
    Toml,
    /// A project file in JSON
    Json,
    /// Patterson's benchmark format
    Rcp,
}

impl PlanFormat {
    /// The format that a file's extension asks for.
    pub fn of(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    /// The name of the format in a message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Toml => "TOML",
            Self::Json => "JSON",
            Self::Rcp => "Patterson's .rcp",
        }
    }
}

//! The width and the colour support of the terminal or file that text goes to.

use std::{env, io};

use anstream::{AutoStream, ColorChoice};
use anstyle::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Screen {
    /// Columns in a line, or `None` where lines may be of any length.
    pub width: Option<usize>,
    pub colour: bool,
}

impl Screen {
    /// The screen for a file, which has no colour and no limit on the length of a line.
    pub const PLAIN: Self = Self {
        width: None,
        colour: false,
    };

    /// Standard output, as it and `COLUMNS`, `NO_COLOR`, `CLICOLOR_FORCE` and `TERM` describe it.
    pub fn stdout() -> Self {
        let stated = env::var("COLUMNS")
            .ok()
            .and_then(|text| text.trim().parse().ok());
        let measured =
            || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
        Self {
            width: stated.filter(|&width| width > 0).or_else(measured),
            colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never,
        }
    }

    /// `text` in `style`, if this screen shows styles.
    pub fn paint(self, style: Style, text: &str) -> String {
        if self.colour && !text.is_empty() {
            format!("{style}{text}{style:#}")
        } else {
            text.to_owned()
        }
    }
}

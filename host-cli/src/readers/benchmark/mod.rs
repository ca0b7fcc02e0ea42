//! The formats of the benchmark libraries: PSPLIB, Patterson and MPLIB.

mod mplib;
mod patterson;
pub mod psplib;
mod tokens;

use crate::diagnostic::{Diagnostic, Source};
use crate::plan::Draft;
use tokens::{TITLE_LINES, Tokens};

/// Reads `source` if it is all numbers, as Patterson's and MPLIB's files are.
pub fn read_numbers(source: &Source) -> Option<Result<Draft, Diagnostic>> {
    let all = Tokens::new(source);
    let (tokens, width) = all.lines().take(TITLE_LINES).find_map(|line| {
        let starts_data = line.clone().take(64).all(tokens::is_number);
        starts_data.then(|| (all.from(&line), line.take(2).count()))
    })?;
    // A typing error in the first numbers makes their line look like a title, and the error then
    // shows further down. So the message also points at the line that was skipped.
    let title = all
        .lines()
        .take_while(|line| all.from(line).rest().len() > tokens.rest().len())
        .last();
    Some(read_tokens(tokens, width).map_err(|error| match title {
        Some(line) => error.labelled(&line.place(), "this line was taken for a title"),
        None => error,
    }))
}

/// Tells the two formats apart and reads the file. `width` is 1 if the first line has a single
/// number.
fn read_tokens(tokens: Tokens<'_>, width: usize) -> Result<Draft, Diagnostic> {
    let mut has_projects = false;
    if tokens.rest().contains(['[', ':']) {
        for token in tokens.clone() {
            if is_time_lag(token) {
                let message = "maximal time lags (RCPSP/max, ProGen/max .sch) are not supported";
                return Err(Diagnostic::error(message).at(&tokens.source.place(token)));
            }
            has_projects |= mplib::successor(token).is_some();
        }
    }
    match (has_projects, width) {
        (true, _) => mplib::read(tokens),
        // This is either an MPLIB file with no links at all, or a Patterson file whose first line
        // is wrapped.
        (false, 1) => {
            mplib::read(tokens.clone()).or_else(|error| patterson::read(tokens).map_err(|_| error))
        }
        (false, _) => patterson::read(tokens),
    }
}

fn is_time_lag(token: &str) -> bool {
    let inner = token.strip_prefix('[').and_then(|t| t.strip_suffix(']'));
    inner.is_some_and(|lag| lag.parse::<i64>().is_ok())
}

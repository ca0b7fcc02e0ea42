//! The formats of the benchmark libraries: PSPLIB, MMLIB, Patterson, MPLIB, ProGen/max and job
//! shops, flexible or not.

mod flexible_job_shop;
mod job_shop;
mod machines;
mod mplib;
mod patterson;
mod progen_max;
pub mod psplib;
mod tokens;

use std::path::Path;

use clap::ValueEnum;

use crate::diagnostic::{Diagnostic, Source};
use crate::plan::{Draft, NumberFormat};
use tokens::{TITLE_LINES, Tokens};

/// Reads `source` if it is all numbers, as the files of all these formats but PSPLIB's are.
pub fn read_numbers(
    source: &Source,
    read_as: Option<NumberFormat>,
) -> Option<Result<Draft, Diagnostic>> {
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
    let extension = Path::new(source.name())
        .extension()
        .and_then(|e| e.to_str());
    let named = extension.and_then(|extension| NumberFormat::from_str(extension, true).ok());
    Some(
        read_tokens(tokens, width, read_as, named).map_err(|error| match title {
            Some(line) => error.labelled(&line.place(), "this line was taken for a title"),
            None => error,
        }),
    )
}

/// Tells the formats apart and reads the file. `width` is 1 if the first line has a single number.
/// `named` is the format that the file's extension stands for.
fn read_tokens(
    tokens: Tokens<'_>,
    width: usize,
    flagged: Option<NumberFormat>,
    named: Option<NumberFormat>,
) -> Result<Draft, Diagnostic> {
    let has =
        |mark, test: fn(&str) -> bool| tokens.rest().contains(mark) && tokens.clone().any(test);
    if has('[', |token| progen_max::weight(token).is_some()) {
        return progen_max::read(tokens);
    }
    if has(':', |token| mplib::successor(token).is_some()) {
        return mplib::read(tokens);
    }
    let is_named_flexible = named == Some(NumberFormat::Fjs);
    let flexible = || flexible_job_shop::read(tokens.clone());
    let single_mode = || read_single_mode(tokens.clone(), width, named);
    match flagged {
        Some(NumberFormat::Rcp) => patterson::read(tokens),
        Some(NumberFormat::Jsp) => job_shop::read(tokens),
        Some(NumberFormat::Fjs) => flexible(),
        None if is_named_flexible => {
            flexible().or_else(|error| match flexible_job_shop::is_likely(&tokens) {
                true => Err(error),
                false => single_mode().map_err(|_| error),
            })
        }
        None => single_mode().or_else(|error| match flexible_job_shop::is_likely(&tokens) {
            true => flexible(),
            // A broken file that is named for another format is not given a second meaning.
            false if named.is_some() => Err(error),
            false => flexible().map_err(|_| error),
        }),
    }
}

fn read_single_mode(
    tokens: Tokens<'_>,
    width: usize,
    named: Option<NumberFormat>,
) -> Result<Draft, Diagnostic> {
    match width {
        // This is either an MPLIB file with no links at all, or a Patterson file whose first line
        // is wrapped.
        1 => {
            mplib::read(tokens.clone()).or_else(|error| patterson::read(tokens).map_err(|_| error))
        }
        _ if named == Some(NumberFormat::Jsp) => {
            job_shop::read(tokens.clone()).or_else(|error| match job_shop::is_likely(&tokens) {
                true => Err(error),
                false => patterson::read(tokens).map_err(|_| error),
            })
        }
        _ if job_shop::is_likely(&tokens) => read_likely_job_shop(tokens, named),
        _ => patterson::read(tokens),
    }
}

/// A file that fits both formats is Patterson's, with a warning unless its name says so.
fn read_likely_job_shop(
    tokens: Tokens<'_>,
    named: Option<NumberFormat>,
) -> Result<Draft, Diagnostic> {
    let name = tokens.source.name();
    match (patterson::read(tokens.clone()), job_shop::read(tokens)) {
        (Ok(mut draft), Ok(_)) if named.is_none() => {
            let warning = Diagnostic::warning(format!(
                "{name} is read in Patterson's format, but could be a job shop"
            ));
            draft
                .warnings
                .push(warning.help("say which with --read-as rcp or --read-as jsp"));
            Ok(draft)
        }
        (Ok(draft), _) | (_, Ok(draft)) => Ok(draft),
        (Err(error), _) if named.is_some() => Err(error),
        (_, Err(error)) => Err(error),
    }
}

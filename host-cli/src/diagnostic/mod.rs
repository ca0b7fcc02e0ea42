//! Errors and warnings, the places in the user's files that they quote, and the exit codes.

mod failure;
mod message;
mod source;

pub use failure::{Exit, Failure};
pub use message::{Diagnostic, listed, quoted};
pub use source::{Place, Source};

//! The searches, and what they share: budget, bound and progress.

mod budget;
mod driver;
mod evaluator;
mod evolution;
mod paper;
mod parameters;
mod portfolio;
mod priority;
mod progress;
mod random;
mod warm_start;

pub(crate) use budget::FULL_POPULATION;
pub(crate) use driver::{Search, pool_words};
pub(crate) use evaluator::{Cost, Decoded, Evaluator, Tally};
pub use parameters::{Algorithm, PaperParameters, Parameters, StartError};
pub use progress::{Progress, Status};

//! The evolutionary half of the default search: a genetic algorithm on justified schedules.
//!
//! *Justification* sorts a schedule by finish and decodes it in the other direction of time. That
//! never lengthens it and often shortens it (Valls, Ballestín and Quintanilla 2005). So there are
//! two populations (Debels and Vanhoucke 2007): the children of right-justified parents are decoded
//! forward and join the left-justified population, and the other way round. Justification then
//! costs no pass of its own.
//!
//! [`generation`] has the loop, and each operator has a file.

mod crossover;
mod generation;
mod initial;
mod justification;
mod measures;
mod memory;
mod mutation;
mod population;
mod ranking;
mod replacement;
mod round;
mod selection;
mod settings;

pub(super) use generation::Evolution;
pub(super) use memory::Memory;

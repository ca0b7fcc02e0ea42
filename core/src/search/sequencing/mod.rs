//! A tabu search for problems in which every resource is a single machine, as in a job shop.
//!
//! A schedule is then settled by the sequence of the activities on each machine, and only moving an
//! activity of the critical path can shorten it. Such a move is judged from heads and tails without
//! decoding anything, so this improves a schedule far faster than crossover does. The moves on one
//! machine are those of Balas and Vazacopoulos (1998), and the moves to another machine those of
//! Mastrolilli and Gambardella (2000).
//!
//! It takes no notice of outages and time limits. What it finds is an order like any other, and the
//! decoder has the last word on it.

mod moves;
mod sequences;
mod settings;
mod tabu;

pub(super) use sequences::suits;
pub(super) use tabu::{Memory, TabuSearch};

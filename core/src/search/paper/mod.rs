//! Zhang Kai's neighborhood search on topological orders (section 3 of the paper).
//!
//! The paper leaves three things open. Here the initial orders take each next activity uniformly
//! from the eligible ones, the roulette weights are those of [`selection`], and the elite goes
//! on unchanged. A seed's result is promised for good: no draw may be added, dropped or moved.

mod generations;
mod jump;
mod micro_move;
mod population;
mod selection;
#[cfg(test)]
mod tests;

pub(super) use generations::Paper;
pub(super) use population::Population;

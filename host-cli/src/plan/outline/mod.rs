//! Summary rows, which group activities and pass their links on to them.
//!
//! A reader adds every row as an activity, and `fold` then takes out those that have rows under
//! them. Once the plan's numbers are whole, `expand` turns the links of summary rows into links
//! between activities, which are all that the core knows.

mod expand;
mod fold;
mod order;

pub use fold::parents_by_level;
pub use order::OutlineRow;

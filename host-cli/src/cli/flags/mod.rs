//! The flags that several commands share.

mod best_known;
mod calendar;
mod layout;
mod output;
mod problem;
mod search;

pub use best_known::best_known;
pub use layout::LayoutFlags;
pub use output::{Destination, Format, OutputFlags};
pub use problem::ProblemFlags;
pub use search::{
    SearchFlags, ThreadsFlag, paper_settings, seconds, seed_count, seeds, spelled_out,
};

//! Problem generators and reference implementations shared by tests and benchmarks.

mod brute_force;
mod case;
mod cell;
mod generate;
mod reference;
mod scenario;
mod textbook;

pub use brute_force::optimum;
pub use case::{Case, Task};
pub use cell::{CELL_ACTIVITIES, CELL_OUTAGES, Cell};
pub use generate::Shape;
pub use reference::{Moment, Reference};
pub use scenario::{Scenario, Way, disturb};
pub use textbook::Textbook;

use proptest::test_runner::{Config, RngSeed};

/// A property test that tries the same `cases` inputs on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

//! Resource-constrained project scheduling without `std`, allocation or floats.
#![no_std]
#![deny(missing_docs)]

mod model;

pub use model::{LinkKind, Time};

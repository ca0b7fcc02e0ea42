//! Tables of best-known values.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| picoplan::fuzzing::best_known(bytes));

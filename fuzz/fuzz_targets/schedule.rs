//! Results and tables of starts, as `verify` and `--from` take them.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| picoplan::fuzzing::schedule(bytes));

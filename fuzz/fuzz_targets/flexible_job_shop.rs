//! Files that are named as flexible job shops.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| picoplan::fuzzing::flexible_job_shop(bytes));

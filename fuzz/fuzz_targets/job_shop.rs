//! Files that are named as job shops, which lets jobs differ in length.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| picoplan::fuzzing::job_shop(bytes));

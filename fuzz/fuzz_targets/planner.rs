//! Microsoft Project XML and GanttProject files.
//! Content picks the reader, so the seeds aim this target.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| picoplan::fuzzing::plan(bytes));

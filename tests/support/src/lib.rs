//! Problem generators and reference implementations shared by tests and benchmarks.

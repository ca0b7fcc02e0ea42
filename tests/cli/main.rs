//! The command line, run as a user runs it.

mod bench;
mod desk;
mod islands;
mod solve;
mod stopping;
mod sweep;
mod usage;
mod verify;

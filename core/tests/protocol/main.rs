//! The protocol on the host: a server, ports in memory and a clock that ticks when it is read.

mod additions;
mod bench;
mod faults;
mod searches;
mod version_1;

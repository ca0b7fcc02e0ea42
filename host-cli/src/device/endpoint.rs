//! The two ways to reach a device.

use std::path::PathBuf;

/// Where a device is.
#[derive(Clone, Debug)]
pub enum Endpoint {
    Port {
        path: PathBuf,
        baud: u32,
    },
    /// A shell command with the device on its standard input and output.
    Command(String),
}

//! Ctrl-C: the first ends the search with the best so far, and a second ends the process.

use std::process;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use crate::engine::Watch;

/// What a shell reports for a process that SIGINT has killed.
const KILLED: i32 = 130;
/// `timeout` and other wrappers deliver one interrupt twice: to the process and to its group.
const ECHO: Duration = Duration::from_millis(250);

static FIRST: OnceLock<Instant> = OnceLock::new();

/// From now on Ctrl-C sets [`requested`]. If the system refuses, it goes on killing the process.
pub fn catch() {
    _ = ctrlc::set_handler(|| {
        if FIRST.get_or_init(Instant::now).elapsed() > ECHO {
            process::exit(KILLED);
        }
    });
}

pub fn requested() -> bool {
    FIRST.get().is_some()
}

/// Stops a run on Ctrl-C, and asks nothing else of it.
pub fn watch() -> Watch<'static> {
    Watch {
        interrupted: &requested,
        ..Watch::default()
    }
}

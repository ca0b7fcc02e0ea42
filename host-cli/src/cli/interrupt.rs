//! Ctrl-C: the first ends the search with the best so far, and a second ends the process.

use std::process;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use crate::engine::Watch;

/// The exit code that a shell reports for a process that SIGINT has killed.
const KILLED: i32 = 130;
/// A second interrupt within this time is ignored, because `timeout` and other wrappers send one
/// interrupt both to the process and to its group.
const ECHO: Duration = Duration::from_millis(250);

static FIRST: OnceLock<Instant> = OnceLock::new();

/// Makes Ctrl-C set [`requested`]. If the system refuses the handler, Ctrl-C still kills the
/// process.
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

/// Returns a watch that only stops the run on Ctrl-C.
pub fn watch() -> Watch<'static> {
    Watch {
        interrupted: &requested,
        ..Watch::default()
    }
}

//! Whether a device can run a search at all, by what its greeting says.

use picoplan_core::Algorithm;
use picoplan_core::protocol::{Greeting, Request, Solve};

use super::conversation::encode;
use super::error::FLASH_AGAIN;
use crate::diagnostic::Diagnostic;

pub fn check_revision(device: &Greeting, algorithm: &Algorithm) -> Result<(), Diagnostic> {
    let (theirs, ours) = (device.revision(algorithm), algorithm.revision());
    if theirs == ours {
        return Ok(());
    }
    let error = Diagnostic::error(format!(
        "the device has revision {theirs} of this algorithm and the host revision {ours}, so \
         their results would differ"
    ));
    Err(error.help(FLASH_AGAIN))
}

/// Names every limit that the search in `file` is past.
pub fn check_room(device: &Greeting, file: &str, solve: &Solve<'_>) -> Result<(), Diagnostic> {
    let problem = &solve.problem;
    let orders = solve.parameters.orders(problem);
    let needs = [
        ("activities", problem.activities().len(), device.activities),
        (
            "links",
            problem.links().len() + problem.max_lags().len(),
            device.links,
        ),
        ("resources", problem.capacities().len(), device.resources),
        (
            "32-bit words of packed capacities",
            problem.words(),
            device.words,
        ),
        ("projects", problem.weights().len(), device.projects),
        ("outages", problem.outages().len(), device.outages),
        ("modes", problem.mode_count(), device.modes),
        ("budgets", problem.budgets().len(), device.budgets),
        ("individuals in the population", orders, device.orders),
        (
            "bytes for the exact search",
            solve.parameters.exact_bytes as usize,
            device.exact_bytes,
        ),
    ];
    let excess = |&(what, needed, held): &(&str, usize, u32)| {
        (needed > held as usize).then(|| format!("{needed} {what}, where the device holds {held}"))
    };
    let mut excesses: Vec<_> = needs.iter().filter_map(excess).collect();
    if excesses.is_empty() {
        // The device's limit does not count the two zero bytes that delimit a frame.
        let bytes = encode(&Request::Solve(solve), u32::MAX).len() - 2;
        excesses.extend(excess(&("bytes of request", bytes, device.request_bytes)));
    }
    if excesses.is_empty() {
        return Ok(());
    }
    let excesses = excesses.join("; ");
    let error = Diagnostic::error(format!("{file} is too large for the device: {excesses}"));
    Err(error.help("give the firmware a larger size class, or use `picoplan solve` on the host"))
}

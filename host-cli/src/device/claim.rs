//! The end of a search, as the device reports it.

use picoplan_core::Time;
use picoplan_core::protocol::{ConflictExcerpt, Ending, Outcome, Report, Usage};

/// The result of a search as the device states it, before the host has verified it.
#[derive(Clone, Debug)]
pub struct Claim {
    pub report: Report,
    pub ending: Ending,
    pub usage: Usage,
    pub makespan: Time,
    pub starts: Vec<Time>,
    pub modes: Vec<u8>,
    pub conflict: Option<ConflictExcerpt>,
}

impl From<Outcome<'_>> for Claim {
    fn from(outcome: Outcome<'_>) -> Self {
        Self {
            report: outcome.report,
            ending: outcome.ending,
            usage: outcome.usage,
            makespan: outcome.makespan,
            starts: outcome.starts.collect(),
            modes: outcome.modes.to_vec(),
            conflict: outcome.conflict,
        }
    }
}

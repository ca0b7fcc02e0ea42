//! A stretch of time, such as a pause.

use std::{fmt, str::FromStr};

use picoplan_core::Time;
use serde::{Deserialize, Serialize};

use super::Decimal;

/// The time from `from` up to `until`. As text it is `5..8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a stretch of time with `from` and `until`"
)]
pub struct Span<N = Time> {
    pub from: N,
    pub until: N,
}

impl Span {
    pub fn length(self) -> Time {
        self.until - self.from
    }

    pub fn contains(self, time: Time) -> bool {
        (self.from..self.until).contains(&time)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.from.max(other.from) < self.until.min(other.until)
    }
}

impl<N: fmt::Display> Span<N> {
    /// Lists spans with a space between each two.
    pub fn list(spans: &[Self]) -> String {
        let texts = spans
            .iter()
            .map(|span| format!("{}..{}", span.from, span.until));
        Vec::from_iter(texts).join(" ")
    }
}

impl FromStr for Span<Decimal> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "expected FROM..TO, such as 5..8";
        let (from, until) = text.split_once("..").ok_or(EXPECTED)?;
        let time = |text: &str| text.parse().map_err(|_| EXPECTED);
        Ok(Self {
            from: time(from)?,
            until: time(until)?,
        })
    }
}

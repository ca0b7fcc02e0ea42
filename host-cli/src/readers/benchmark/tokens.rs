//! The numbers of a benchmark file, one after another.

use std::fmt::Display;

use picoplan_core::LinkKind;

use crate::diagnostic::{Diagnostic, Place, Source, quoted};
use crate::plan::limits::Limit;
use crate::plan::{Decimal, Draft, DraftResource, Link, Unit};
use crate::readers::number::{self, DecimalMark};

/// Lines of title or comment that may stand above the numbers.
pub const TITLE_LINES: usize = 100;

/// How many resources of each kind a file has. A doubly constrained one becomes a resource and a
/// budget, with the same capacity and the same demands.
#[derive(Clone, Copy)]
pub struct ResourceCounts {
    pub renewable: usize,
    pub nonrenewable: usize,
    pub doubly_constrained: usize,
}

impl From<usize> for ResourceCounts {
    fn from(renewable: usize) -> Self {
        Self {
            renewable,
            nonrenewable: 0,
            doubly_constrained: 0,
        }
    }
}

impl ResourceCounts {
    pub fn total(self) -> usize {
        self.renewable + self.nonrenewable + self.doubly_constrained
    }

    /// The letter and the number of each resource, in the order of a file's columns.
    fn columns(self) -> impl Iterator<Item = (char, usize)> {
        let kinds = [
            ('R', self.renewable),
            ('N', self.nonrenewable),
            ('D', self.doubly_constrained),
        ];
        (kinds.into_iter()).flat_map(|(kind, count)| (1..=count).map(move |number| (kind, number)))
    }
}

/// A cursor over a whole file or one of its lines.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub source: &'a Source,
    rest: &'a str,
    last: &'a str,
    /// In a file that was saved as CSV, `3,0` is two numbers.
    splits_at_commas: bool,
    is_line: bool,
}

fn is_gap(character: char) -> bool {
    character.is_whitespace() || matches!(character, ';' | '"')
}

pub fn is_number(token: &str) -> bool {
    number::parse(token, DecimalMark::LikelyPoint).is_ok()
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.rest = self.rest.trim_start_matches(|c| is_gap(c) || c == ',');
            if !self.rest.starts_with('#') {
                break;
            }
            self.rest = self.rest.trim_start_matches(|c| c != '\n');
        }
        let end = self
            .rest
            .find(|c| is_gap(c) || (c == ',' && self.splits_at_commas));
        let (token, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        (!token.is_empty()).then(|| {
            self.last = token.trim_end_matches(',');
            self.last
        })
    }
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a Source) -> Self {
        let text = source.text();
        let has_two_commas = |word: &str| word.matches(',').nth(1).is_some();
        let mut rows = (text.lines()).filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
        Self {
            source,
            rest: text,
            last: &text[..0],
            splits_at_commas: rows.any(|row| row.split(is_gap).any(has_two_commas)),
            is_line: false,
        }
    }

    /// A cursor for each line that has something on it.
    pub fn lines(&self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        let whole = self.clone();
        let lines = self.rest.lines().map(move |line| Self {
            rest: line,
            last: line,
            is_line: true,
            ..whole.clone()
        });
        lines.filter(|line| line.peek().is_some())
    }

    /// The rest of the file from where `line` stands.
    pub fn from(&self, line: &Self) -> Self {
        let skipped = self.source.offset(line.rest) - self.source.offset(self.rest);
        Self {
            rest: &self.rest[skipped..],
            ..self.clone()
        }
    }

    /// What follows the first `mark`.
    pub fn after(&self, mark: char) -> Option<Self> {
        let (_, rest) = self.rest.split_once(mark)?;
        Some(Self {
            rest,
            ..self.clone()
        })
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.clone().next()
    }

    /// The place of the token that was read last.
    pub fn place(&self) -> Place {
        self.source.place(self.last)
    }

    pub fn error(&self, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::error(message).at(&self.place())
    }

    pub fn word(&mut self, what: impl Display) -> Result<&'a str, Diagnostic> {
        self.next().ok_or_else(|| match self.is_line {
            true => self.error(format!("the line ends before {what}")),
            false => self.error(format!("the file is cut off: it ends before {what}")),
        })
    }

    pub fn number(&mut self, what: impl Display) -> Result<Decimal, Diagnostic> {
        let token = self.word(&what)?;
        self.value_of(token, what)
    }

    fn value_of(&self, token: &str, what: impl Display) -> Result<Decimal, Diagnostic> {
        let cause = match number::parse(token, DecimalMark::LikelyPoint) {
            Ok(value) if !value.is_negative() => return Ok(value),
            Ok(_) => "is negative".to_owned(),
            Err(cause) => cause.to_string(),
        };
        Err(self.error(format!("expected {what}, but {} {cause}", quoted(token))))
    }

    /// Reads a duration. These formats count in periods, so a duration that is written in days or
    /// weeks is read with one period for each working day.
    pub fn duration(&mut self, id: &str) -> Result<Decimal, Diagnostic> {
        let what = format_args!("the duration of activity {id}");
        let token = self.word(what)?;
        let digits = token.trim_end_matches(char::is_alphabetic);
        let days_in = |word| Unit::named(word)?.whole_days();
        let (digits, days) = match days_in(&token[digits.len()..]) {
            Some(days) => (digits, days),
            None => (token, 1),
        };
        let value = self.value_of(digits, what)?;
        let apart = self.peek().filter(|_| digits == token).and_then(days_in);
        let days = apart.inspect(|_| _ = self.next()).unwrap_or(days);
        (value.times_ratio(days.into(), 1)).ok_or_else(|| self.error(format!("{what} is too long")))
    }

    pub fn whole(&mut self, what: impl Display) -> Result<usize, Diagnostic> {
        let value = self.number(&what)?;
        match value.to_steps::<i128>(1) {
            Some(whole) => Ok(whole.try_into().unwrap_or(usize::MAX)),
            None => Err(self.error(format!("expected {what}, but {value} is not whole"))),
        }
    }

    /// Reads a count from a header, and refuses one past `limit` before anything is allocated for
    /// it.
    pub fn limited(&mut self, what: impl Display, limit: Limit) -> Result<usize, Diagnostic> {
        let count = self.whole(what)?;
        limit.check(count).map_err(|e| e.at(&self.place()))?;
        Ok(count)
    }

    /// Reads the capacities of the resources, and names them.
    pub fn resources(
        &mut self,
        counts: impl Into<ResourceCounts>,
        draft: &mut Draft,
    ) -> Result<(), Diagnostic> {
        for (kind, number) in counts.into().columns() {
            let capacity = self.number(format_args!("the capacity of {kind}{number}"))?;
            let resource = |name, is_budget| DraftResource {
                name,
                capacity,
                is_budget,
                place: self.place(),
            };
            draft.add_resource(resource(format!("{kind}{number}"), kind == 'N'))?;
            if kind == 'D' {
                draft.add_resource(resource(format!("D{number}-total"), true))?;
            }
        }
        Ok(())
    }

    /// Reads a demand for each of the resources that [`Tokens::resources`] adds.
    pub fn demands(
        &mut self,
        counts: impl Into<ResourceCounts>,
        id: &str,
    ) -> Result<Vec<Decimal>, Diagnostic> {
        let counts = counts.into();
        let mut demands = Vec::with_capacity(counts.total());
        for (kind, number) in counts.columns() {
            let demand = self.number(format_args!(
                "the demand of activity {id} for {kind}{number}"
            ))?;
            demands.push(demand);
            demands.extend((kind == 'D').then_some(demand));
        }
        Ok(demands)
    }

    /// Reads how many successors activity `from` has, and then their numbers. `total` is the number
    /// of activities.
    pub fn successors(
        &mut self,
        from: usize,
        total: usize,
        draft: &mut Draft,
    ) -> Result<(), Diagnostic> {
        let id = from + 1;
        for _ in 0..self.whole(format_args!("the number of successors of activity {id}"))? {
            let to = self.whole(format_args!("a successor of activity {id}"))?;
            if !(1..=total).contains(&to) {
                return Err(self.error(format!(
                    "activity {id} has an unknown successor {to}: the activities are 1 to {total}"
                )));
            }
            draft.add_link(precedence(from, to - 1), &self.place())?;
        }
        Ok(())
    }

    /// Checks that nothing is left to read. Numbers that are left over mean that some count was
    /// wrong.
    pub fn finish(mut self, after: impl Display) -> Result<(), Diagnostic> {
        match self.next() {
            Some(extra) => Err(self.error(format!("unexpected {} after {after}", quoted(extra)))),
            None => Ok(()),
        }
    }

    /// Like [`Tokens::finish`], but also warns if the file ends in a successor with no line end
    /// after it, since that number may have lost a digit.
    pub fn finish_file(self, draft: &mut Draft) -> Result<(), Diagnostic> {
        let last = self.last.rsplit(':').next().and_then(|n| n.parse().ok());
        let could_go_on = |n: usize| (1..=draft.activities.len() / 10).contains(&n);
        if self.rest.is_empty() && last.is_some_and(could_go_on) {
            let message = "the last number has no line end after it: the file may be cut off";
            draft
                .warnings
                .push(Diagnostic::warning(message).at(&self.place()));
        }
        self.finish("the last activity that the header counts")
    }
}

/// Makes a finish-to-start link with no lag.
pub fn precedence(from: usize, to: usize) -> Link<Decimal> {
    Link {
        from,
        to,
        kind: LinkKind::FinishToStart,
        lag: Decimal::ZERO,
    }
}

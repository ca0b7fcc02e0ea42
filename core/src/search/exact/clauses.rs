//! The store of learned clauses.
//!
//! A clause is kept as a *nogood*: literals that cannot all be true. Two of them are *watched*, and
//! the clause is looked at only when one of those becomes true. The watches form lists that run through
//! the store itself. Where there is room, a time has several lists, and a watch is on the one that its
//! value picks. A bound that rises a little then visits only a few of them.
//!
//! ```text
//! store:   the first link of each list, clause, clause, ...
//! clause:  header, link, first watched literal, link, second watched literal, other literals
//! ```

use core::ops::RangeInclusive;

use bytemuck::{Pod, Zeroable};

use super::domains::{Conflict, Domains, ROOT, Reason};
use super::literal::{Literal, Value, View};
use super::settings::{AGE_OFFSET, FIRST_CLAUSE_WORDS, MORE_CLAUSE_WORDS, MOST_LIST_BITS};
use crate::pool::layout;

/// A header has the number of literals in its low bits, and the time of the last use above them.
const LENGTH_BITS: u32 = 12;
pub(super) const MOST_LITERALS: usize = (1 << LENGTH_BITS) - 1;
/// The words of a clause beside its literals.
const OVERHEAD: usize = 3;
/// Ends a list. Any other link is twice the place of the next link, plus one for a second watch.
const END: u32 = 0;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    /// The place of the first clause.
    first: u32,
    /// The clauses before this place follow from the problem. The others may rest on assumptions.
    proven: u32,
    len: u32,
    /// The store is thinned out when it gets this long.
    limit: u32,
    /// The clauses learned so far, which serves as a clock.
    clock: u32,
    /// A literal is its view in this many low bits and its value above them. With zero, the two
    /// have a word each.
    view_bits: u32,
    /// The views of times, which come first, have two to the power of this many lists each.
    list_bits: u32,
    time_views: u32,
    /// A value picks its list without this many of its low bits.
    step_bits: u32,
}

impl State {
    /// The place of the first link of the list on which a literal is watched.
    #[inline(always)]
    fn list_of(&self, Literal { view, value }: Literal) -> usize {
        match view.checked_sub(self.time_views as usize) {
            None => {
                view << self.list_bits
                    | (value >> self.step_bits) as usize & ((1 << self.list_bits) - 1)
            }
            Some(other) => ((self.time_views as usize) << self.list_bits) + other,
        }
    }
}

layout! {
    pub(super) struct Clauses(words) {
        words: [u32; words],
    } with {
        state: State,
    }
}

/// How literals are packed into words.
#[derive(Clone, Copy)]
struct Packing {
    shift: u32,
    mask: u32,
    /// The words of a literal.
    width: usize,
}

impl Packing {
    #[inline(always)]
    fn read(self, words: &[u32], at: usize) -> Literal {
        Literal::new(
            (words[at] & self.mask) as View,
            words[at + self.width - 1] as Value >> self.shift,
        )
    }

    #[inline(always)]
    fn write(self, words: &mut [u32], at: usize, literal: Literal) {
        words[at + self.width - 1] = (literal.value << self.shift) as u32;
        words[at] = if self.width == 1 { words[at] } else { 0 } | literal.view as u32;
    }

    /// Where a clause has its literal of this number.
    #[inline(always)]
    fn place(self, clause: usize, number: usize) -> usize {
        clause + 2 + number * self.width + usize::from(number > 0)
    }

    fn words(self, literals: usize) -> usize {
        OVERHEAD + literals * self.width
    }
}

impl Clauses<'_> {
    /// Empties the store, for literals whose values are at most `horizon` away from zero. Values
    /// that are less than `step` apart need not be on different lists.
    pub fn reset(&mut self, views: usize, time_views: usize, horizon: Value, step: Value) {
        let view_bits = usize::BITS - views.leading_zeros();
        let fits = (horizon + 2).leading_zeros() > view_bits;
        let list_bits = ((self.words.len() - views) / (6 * time_views))
            .max(1)
            .ilog2()
            .min(MOST_LIST_BITS);
        let first = (views - time_views + (time_views << list_bits)) as u32;
        *self.state = State {
            first,
            proven: first,
            len: first,
            limit: first + FIRST_CLAUSE_WORDS,
            clock: 0,
            view_bits: if fits { view_bits } else { 0 },
            list_bits,
            time_views: time_views as u32,
            step_bits: step.max(1).ilog2(),
        };
        self.unwatch_all();
    }

    #[inline(always)]
    fn packing(&self) -> Packing {
        match self.state.view_bits {
            0 => Packing {
                shift: 0,
                mask: u32::MAX,
                width: 2,
            },
            shift => Packing {
                shift,
                mask: (1 << shift) - 1,
                width: 1,
            },
        }
    }

    fn length(&self, clause: usize) -> usize {
        self.words[clause] as usize & MOST_LITERALS
    }

    #[inline(always)]
    pub fn literals(&self, clause: usize) -> impl Iterator<Item = Literal> + '_ {
        let packing = self.packing();
        (0..self.length(clause))
            .map(move |number| packing.read(self.words, packing.place(clause, number)))
    }

    /// Notes that a clause has been of use.
    pub fn touch(&mut self, clause: usize) {
        self.words[clause] = self.state.clock << LENGTH_BITS | self.length(clause) as u32;
    }

    /// The unused words, which the next clause is put together in.
    pub fn spare(&mut self) -> &mut [u32] {
        &mut self.words[self.state.len as usize..]
    }

    /// The same, to read.
    pub fn spare_words(&self) -> &[u32] {
        &self.words[self.state.len as usize..]
    }

    /// Makes a clause of the first `count` spare words, which `literal_of` turns into literals. The
    /// first two are watched. Returns its place, unless there is no room for it.
    pub fn add(
        &mut self,
        count: usize,
        is_proven: bool,
        literal_of: impl Fn(u32) -> Literal,
    ) -> Option<usize> {
        let (packing, clause) = (self.packing(), self.state.len as usize);
        if count > MOST_LITERALS || clause + packing.words(count) > self.words.len() {
            return None;
        }
        for number in (0..count).rev() {
            let literal = literal_of(self.words[clause + number]);
            packing.write(self.words, packing.place(clause, number), literal);
        }
        self.state.clock = self.state.clock.wrapping_add(1);
        self.words[clause] = self.state.clock << LENGTH_BITS | count as u32;
        self.state.len += packing.words(count) as u32;
        if is_proven {
            self.state.proven = self.state.len;
        }
        self.watch(clause);
        Some(clause)
    }

    fn watch(&mut self, clause: usize) {
        let packing = self.packing();
        for number in 0..2 {
            let link = packing.place(clause, number) - 1;
            let list = self.state.list_of(packing.read(self.words, link + 1));
            self.words[link] =
                core::mem::replace(&mut self.words[list], (2 * link + number) as u32);
        }
    }

    fn unwatch_all(&mut self) {
        self.words[..self.state.first as usize].fill(END);
    }

    /// Visits the watches that have come true by the rise of a view from `old`.
    #[inline(always)]
    pub fn propagate(
        &mut self,
        domains: &mut Domains<'_>,
        view: View,
        old: Value,
    ) -> Result<(), Conflict> {
        let (state, bound) = (*self.state, domains.bounds[view]);
        let steps = (bound >> state.step_bits) - ((old + 1) >> state.step_bits) + 1;
        let lists = if view < state.time_views as usize {
            steps.min(1 << state.list_bits)
        } else {
            1
        };
        domains.state.work += lists as u32 / 2;
        for step in 0..lists {
            let list = state.list_of(Literal::new(view, old + 1 + (step << state.step_bits)));
            if self.words[list] != END {
                self.visit(domains, list, old + 1..=bound)?;
            }
        }
        Ok(())
    }

    /// Moves each watch on a list that has one of these values to a literal that is not true yet. Where
    /// there is none, the other watched literal must be false.
    #[inline]
    fn visit(
        &mut self,
        domains: &mut Domains<'_>,
        list: usize,
        values: RangeInclusive<Value>,
    ) -> Result<(), Conflict> {
        let (packing, state, words) = (self.packing(), *self.state, &mut *self.words);
        let (lowest, count) = (*values.start(), (values.end() + 1 - values.start()) as u32);
        // `from` is the place of the link that leads to the present watch.
        let (mut from, mut link, mut work) = (list, words[list], 2);
        let mut result = Ok(());
        'watches: while link != END {
            let (at, second) = (link as usize / 2, link as usize & 1);
            let (own, next) = (packing.read(words, at + 1), words[at]);
            work += 1;
            if ((own.value - lowest) as u32) < count {
                work += 3;
                let clause = at - 1 - second * (packing.width + 1);
                let other = packing.read(words, packing.place(clause, 1 - second));
                if !domains.holds(other.negated()) {
                    let first = packing.place(clause, 2);
                    let (mut place, end) = (
                        first,
                        clause + packing.words(words[clause] as usize & MOST_LITERALS),
                    );
                    while place < end {
                        let literal = packing.read(words, place);
                        if !domains.holds(literal) {
                            packing.write(words, place, own);
                            packing.write(words, at + 1, literal);
                            words[at] =
                                core::mem::replace(&mut words[state.list_of(literal)], link);
                            (words[from], link) = (next, next);
                            work += 4 + (place - first) / 2;
                            continue 'watches;
                        }
                        place += packing.width;
                    }
                    work += 4 + (end - first) / 2;
                    result = domains.imply(other.negated(), Reason::Clause(clause));
                    if result.is_err() {
                        break;
                    }
                }
            }
            (from, link) = (at, next);
        }
        domains.state.work += work as u32;
        result
    }

    /// Whether it is time to [thin the store out](Self::tidy).
    pub fn is_crowded(&self, has_assumptions: bool) -> bool {
        let State {
            first,
            proven,
            len,
            limit,
            ..
        } = *self.state;
        let begin = if has_assumptions { proven } else { first };
        let room = self.words.len() as u32 - begin;
        len - begin > (limit - first).min(room - (room / 4).min(self.state.time_views + 64))
    }

    /// Whether the proven clauses leave too little room for a search under assumptions.
    pub fn is_half_full(&self) -> bool {
        2 * (self.state.proven - self.state.first) > self.words.len() as u32 - self.state.first
    }

    /// Forgets the clauses that rest on assumptions, and stops watching the others.
    pub fn suspend(&mut self) {
        self.state.len = self.state.proven;
        self.unwatch_all();
    }

    /// At the root, rewrites the clauses without what is settled there, and watches them anew. To
    /// `thin` them out is to drop the half that has been of least use lately.
    ///
    /// Under assumptions, the proven clauses are left as they are, and are not watched.
    pub fn tidy(&mut self, domains: &mut Domains<'_>, thin: bool) -> Result<(), Conflict> {
        let (packing, assumed) = (self.packing(), domains.has_assumptions());
        let (begin, end) = (
            if assumed {
                self.state.proven
            } else {
                self.state.first
            } as usize,
            self.state.len as usize,
        );
        let worst_kept = if thin {
            self.median_badness(begin)
        } else {
            u32::MAX
        };
        if thin && !assumed {
            self.state.limit += MORE_CLAUSE_WORDS;
        }
        self.unwatch_all();
        let (mut from, mut to, mut result) = (begin, begin, Ok(()));
        while from < end {
            let (header, length) = (self.words[from], self.length(from));
            let is_met = || {
                self.literals(from)
                    .any(|literal| domains.holds(literal.negated()))
            };
            if self.badness(from) <= worst_kept && !is_met() {
                let mut kept = 0;
                for number in 0..length {
                    let literal = packing.read(self.words, packing.place(from, number));
                    // One literal stays even if all are true, so that its negation is the conflict.
                    if !domains.holds(literal) || kept == 0 && number + 1 == length {
                        packing.write(self.words, packing.place(to, kept), literal);
                        kept += 1;
                    }
                }
                if kept == 1 {
                    let unit = packing.read(self.words, packing.place(to, 0)).negated();
                    result = result.and(domains.imply(unit, Reason::Decision(ROOT)));
                } else {
                    self.words[to] = header & !(MOST_LITERALS as u32) | kept as u32;
                    self.watch(to);
                    to += packing.words(kept);
                }
            }
            from += packing.words(length);
        }
        domains.state.work += (2 * (end - begin) + self.state.first as usize / 8) as u32;
        self.state.len = to as u32;
        if !assumed {
            self.state.proven = self.state.len;
        }
        result
    }

    /// A clause is the worse the longer it is, and the longer it has gone unused.
    fn badness(&self, clause: usize) -> u32 {
        let age = (self.state.clock << LENGTH_BITS)
            .wrapping_sub(self.words[clause] & !(MOST_LITERALS as u32))
            >> LENGTH_BITS;
        let length = self.length(clause) as u32;
        (age + AGE_OFFSET).saturating_mul(length * length / 4 + 1)
    }

    /// The clauses from `begin` on that are no worse than this take at most half of their words.
    fn median_badness(&self, begin: usize) -> u32 {
        // A bucket is a power of two, cut into four.
        let bucket = |badness: u32| {
            let bits = (badness | 4).ilog2() - 2;
            (4 * bits + (badness >> bits)) as usize
        };
        let (mut words, mut clause) = ([0u32; 128], begin);
        while clause < self.state.len as usize {
            let size = self.packing().words(self.length(clause));
            words[bucket(self.badness(clause))] += size as u32;
            clause += size;
        }
        let mut left = (self.state.len - begin as u32) / 2;
        let over = words
            .iter()
            .position(|&size| left.checked_sub(size).map(|rest| left = rest).is_none());
        match over.unwrap_or(0) as u32 {
            first @ ..8 => first.saturating_sub(1),
            first => ((4 + first % 4) << (first / 4 - 1)) - 1,
        }
    }
}

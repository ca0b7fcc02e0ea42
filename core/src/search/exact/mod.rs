//! The exact search: branching on bounds, with a clause learned from each dead end.
//!
//! The method is *lazy clause generation* (Ohrimenko, Stuckey and Codish 2009), with the timetable
//! explanations of Schutt, Feydy, Stuckey and Wallace (2011). Here it lives in fixed memory:
//!
//! - A [`literal`] is a bound on an integer variable, so no table of Booleans is needed.
//! - The trail in [`domains`] holds each change of a bound with a one-word reason. [`explanation`]
//!   turns a reason into literals only when [`learning`] asks for them.
//! - When the trail or the clause store is full, the search takes its present bounds for granted and
//!   goes on. It can then still find schedules, but it proves nothing until it starts afresh.
//!
//! [`engine`] has the loop. [`episodes`] sets it to prove, to improve part of a schedule
//! ([`neighbourhood`]) or to explain why there is none ([`conflict`]).

#[cfg(test)]
mod audit;
mod branching;
mod choices;
mod clauses;
mod conflict;
mod decision;
mod domains;
mod engine;
mod episodes;
mod explanation;
mod graph;
mod learning;
mod literal;
mod mode_reasons;
mod modes;
mod neighbourhood;
mod objective;
mod profile;
mod selection;
mod settings;
mod shape;
mod sums;
mod task;
#[cfg(test)]
mod tests;
mod timetable;
mod translation;

pub(super) use episodes::{Aim, Exact, Means};
pub(super) use selection::Selection;
pub(super) use sums::ModeSum;

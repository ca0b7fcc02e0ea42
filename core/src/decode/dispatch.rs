//! Hands a pass to the code for its scheme and its timeline.
//!
//! Each scheme is compiled once for each timeline. A size class refers only to those copies that it
//! can need, so the others take no flash.

use super::scheme::{Choosing, Serial, Tabled};
use super::timeline::{Breakpoints, Scheme, Slots, vector};
use super::{Decoder, Order, Pass, Reached, brood};
use crate::{Limits, Problem};

type Run = fn(Decoder, &mut Pass<'_, '_>, &mut [u32]) -> Reached;

static SERIAL: Run = on_any_timeline::<Serial>;
static SERIAL_ON_BREAKPOINTS: Run = on_breakpoints::<Serial>;
static TABLED: Run = on_any_timeline::<Tabled>;
static TABLED_ON_BREAKPOINTS: Run = on_breakpoints::<Tabled>;
static CHOOSING: Run = on_any_timeline::<Choosing>;
static CHOOSING_ON_BREAKPOINTS: Run = on_breakpoints::<Choosing>;

/// The schemes that a size class has.
#[derive(Debug)]
pub(crate) struct Schemes {
    serial: Option<&'static Run>,
    tabled: Option<&'static Run>,
    choosing: Option<&'static Run>,
}

impl Schemes {
    /// All that it takes to decode a given order of all activities.
    pub const SERIAL: Self = Self {
        serial: Some(&SERIAL),
        tabled: None,
        choosing: None,
    };

    pub const fn of(limits: &Limits, has_default_search: bool) -> Self {
        let (serial, tabled, choosing) = match limits.packed {
            true => (&SERIAL, &TABLED, &CHOOSING),
            false => (
                &SERIAL_ON_BREAKPOINTS,
                &TABLED_ON_BREAKPOINTS,
                &CHOOSING_ON_BREAKPOINTS,
            ),
        };
        let has_serial = limits.paper || limits.exact || limits.replanning;
        let has_choosing = has_default_search && limits.modes > 0;
        Self {
            serial: if has_serial { Some(serial) } else { None },
            tabled: if has_default_search {
                Some(tabled)
            } else {
                None
            },
            choosing: if has_choosing { Some(choosing) } else { None },
        }
    }

    /// Readies the timeline for a problem's first pass on a resolved decoder. Each pass leaves it ready for the next.
    pub fn prepare(decoder: Decoder, problem: &Problem<'_>, timeline: &mut [u32]) {
        let for_a_pass = match decoder {
            Decoder::Packed => Slots::words_needed(problem, 0),
            Decoder::Avx2 | Decoder::Avx512 => vector::words_needed(problem),
            Decoder::Fastest | Decoder::Breakpoints => 0,
        };
        let for_a_brood = brood::words_to_clear(decoder, problem, timeline.len());
        timeline[..for_a_brood.max(for_a_pass as usize)].fill(0);
    }

    /// Runs one pass on a resolved decoder and its prepared timeline.
    pub fn run(&self, decoder: Decoder, pass: &mut Pass<'_, '_>, timeline: &mut [u32]) -> Reached {
        let run = match pass.order {
            Order::Serial(_) => self.serial,
            Order::Tabled(..) | Order::Parallel(..) => self.tabled,
            Order::Choosing(..) => self.choosing,
        };
        run.expect("a size class has the schemes of its searches")(decoder, pass, timeline)
    }

    /// Runs the passes of a brood ahead of their turns, if this decoder is faster that way, and says whether
    /// it has. The pass is an [`Order::Tabled`] with their orders end to end. The results are kept in the
    /// timeline's memory, where they last until it is used for anything but [`run_sibling`](Self::run_sibling).
    #[inline(always)]
    pub fn run_ahead(decoder: Decoder, pass: &Pass<'_, '_>, timeline: &mut [u32]) -> bool {
        brood::run_ahead(decoder, pass, timeline)
    }

    /// Does what [`run`](Self::run) would for one order of a brood that has run ahead.
    #[inline(always)]
    pub fn run_sibling(
        decoder: Decoder,
        number: usize,
        pass: &mut Pass<'_, '_>,
        timeline: &mut [u32],
    ) -> Option<Reached> {
        brood::run_sibling(decoder, number, pass, timeline)
    }
}

fn on_any_timeline<S: Scheme + Default>(
    decoder: Decoder,
    pass: &mut Pass<'_, '_>,
    timeline: &mut [u32],
) -> Reached {
    match decoder {
        Decoder::Avx2 | Decoder::Avx512 => {
            vector::run(decoder == Decoder::Avx512, pass, timeline, S::default())
        }
        Decoder::Packed => Slots::new(pass.problem, timeline, 0).run(pass, S::default()),
        Decoder::Fastest | Decoder::Breakpoints => on_breakpoints::<S>(decoder, pass, timeline),
    }
}

fn on_breakpoints<S: Scheme + Default>(
    _: Decoder,
    pass: &mut Pass<'_, '_>,
    timeline: &mut [u32],
) -> Reached {
    vector::run_on_breakpoints(pass, timeline, S::default())
        .unwrap_or_else(|| Breakpoints::new(pass.problem, timeline).run(pass, S::default()))
}

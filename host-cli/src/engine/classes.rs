//! The host's size classes, and how one gets onto the heap.

use std::thread;

use picoplan_core::{Algorithm, AnySolver, Limits, Parameters, SizeClass, Solver, size_class};

use crate::diagnostic::Diagnostic;
use crate::plan::{Plan, limits};

/// The largest population of the paper's algorithm.
pub const MOST_INDIVIDUALS: u32 = 1_024;
/// The solvers of one run may take this many bytes together.
const MEMORY: usize = 768 << 20;
/// How many words of timeline a class has for each activity. With this many, the fast decoders fit
/// even with 64 resources.
const SLOTS: usize = 256;

/// The memory that the exact search gets where it is likely to pay, unless the user says otherwise.
pub const USUAL_EXACT_BYTES: u32 = 2 << 20;
pub const MOST_EXACT_BYTES: u32 = 64 << 20;

/// The size classes with this much memory for the exact search, from the smallest to the largest.
/// `$modes` says whether they hold modes and budgets.
macro_rules! classes_with {
    ($exact_bytes:expr, $modes:expr) => {{
        size_class! {
            Small {
                activities: 128,
                links: 2_048,
                resources: 16,
                projects: 32,
                outages: 32,
                modes: if $modes { 2_048 } else { 0 },
                budgets: if $modes { 4 } else { 0 },
                slots: 128 * SLOTS,
                exact_bytes: $exact_bytes as usize,
            }
        }
        size_class! {
            Medium {
                activities: 512,
                links: 16_384,
                resources: limits::RESOURCES.most,
                projects: 512,
                outages: 256,
                modes: if $modes { 8_192 } else { 0 },
                budgets: if $modes { limits::BUDGETS.most } else { 0 },
                slots: 512 * SLOTS,
                orders: MOST_INDIVIDUALS as usize,
                exact_bytes: $exact_bytes as usize,
            }
        }
        size_class! {
            Large {
                activities: 2_048,
                links: 65_536,
                resources: limits::RESOURCES.most,
                projects: limits::PROJECTS.most,
                outages: limits::OUTAGES.most,
                modes: if $modes { 32_768 } else { 0 },
                budgets: if $modes { limits::BUDGETS.most } else { 0 },
                slots: 2_048 * SLOTS,
                exact_bytes: $exact_bytes as usize,
            }
        }
        size_class! {
            Largest {
                activities: limits::ACTIVITIES.most,
                links: limits::LINKS.most,
                resources: limits::RESOURCES.most,
                projects: limits::PROJECTS.most,
                outages: limits::OUTAGES.most,
                modes: if $modes { limits::MODES.most } else { 0 },
                budgets: if $modes { limits::BUDGETS.most } else { 0 },
                slots: limits::ACTIVITIES.most * SLOTS,
                orders: MOST_INDIVIDUALS as usize,
                exact_bytes: $exact_bytes as usize,
            }
        }
        [
            Class::of::<Small>(Small::LIMITS),
            Class::of::<Medium>(Medium::LIMITS),
            Class::of::<Large>(Large::LIMITS),
            Class::of::<Largest>(Largest::LIMITS),
        ]
    }};
}

/// Every byte of a solver is cleared when it is made, so a run gets no more than the next step up.
const CLASSES: [[Class; 4]; 8] = [
    classes_with!(0_u32, false),
    classes_with!(USUAL_EXACT_BYTES, false),
    classes_with!(MOST_EXACT_BYTES / 4, false),
    classes_with!(MOST_EXACT_BYTES, false),
    classes_with!(0_u32, true),
    classes_with!(USUAL_EXACT_BYTES, true),
    classes_with!(MOST_EXACT_BYTES / 4, true),
    classes_with!(MOST_EXACT_BYTES, true),
];

#[derive(Clone, Copy)]
struct Class {
    limits: Limits,
    bytes: usize,
    boxed: fn() -> Box<AnySolver>,
}

impl Class {
    const fn of<C: SizeClass + 'static>(limits: Limits) -> Self
    where
        Solver<C>: Default,
    {
        Self {
            limits,
            bytes: size_of::<Solver<C>>(),
            boxed: || Box::<Solver<C>>::default(),
        }
    }

    /// Safe Rust builds a value on the stack before it boxes it, and an unoptimised build keeps
    /// a copy in each frame. So the work is done on a thread whose stack has room for that.
    /// Pages of it that are not touched cost nothing.
    fn allocate(self, count: usize) -> Result<Vec<Box<AnySolver>>, Diagnostic> {
        let builder = thread::Builder::new().stack_size(4 * self.bytes + (1 << 20));
        let thread = builder.spawn(move || (0..count).map(|_| (self.boxed)()).collect());
        let thread = thread.map_err(|cause| {
            Diagnostic::error(format!("cannot set memory aside for the search: {cause}"))
        })?;
        Ok(thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}

/// Whether a class has room for the plan. Packed capacities and the default search's population
/// need no check, because every class has enough for both.
fn holds(class: Limits, plan: &Plan, parameters: &Parameters) -> bool {
    let population = match parameters.algorithm {
        Algorithm::Paper(settings) => settings.population.unwrap_or(0),
        _ => 0,
    };
    plan.activities.len() <= class.activities
        && plan.links.len() + plan.max_lags.len() <= class.links
        && plan.resources.len() <= class.resources
        && plan.projects.len() <= class.projects
        && plan.outages.len() <= class.outages
        && plan.budgets.len() <= class.budgets
        && population as usize <= class.orders
        && parameters.exact_bytes as usize <= class.exact_bytes
        && plan.mode_count() <= class.modes
}

/// A plan that fits no class gets the largest, whose builder then names the limit that it exceeds.
fn smallest_class(plan: &Plan, parameters: &Parameters) -> Class {
    let [.., [.., largest]] = CLASSES;
    let mut classes = CLASSES.into_iter().flatten();
    classes
        .find(|class| holds(class.limits, plan, parameters))
        .unwrap_or(largest)
}

/// How many solvers for this search fit into the memory that a run may take.
pub(super) fn most_islands(plan: &Plan, parameters: &Parameters) -> usize {
    MEMORY / smallest_class(plan, parameters).bytes
}

/// Solvers of one class, kept from run to run.
#[derive(Default)]
pub(super) struct Solvers(Vec<Box<AnySolver>>);

impl Solvers {
    /// Returns `count` solvers with room for the plan. Those of the last run are reused if they are
    /// large enough. Otherwise new ones are made, of the smallest class that fits.
    pub fn fitting(
        &mut self,
        plan: &Plan,
        parameters: &Parameters,
        count: usize,
    ) -> Result<&mut [Box<AnySolver>], Diagnostic> {
        let fits = |limits| holds(limits, plan, parameters);
        if self.0.len() < count || !self.0.iter().all(|solver| fits(solver.limits())) {
            let most = most_islands(plan, parameters);
            if count > most {
                return Err(Diagnostic::error(format!(
                    "too many islands: the limit is {most} for a problem of this size and this --exact-bytes"
                )));
            }
            self.0.clear();
            self.0 = smallest_class(plan, parameters).allocate(count)?;
        }
        Ok(&mut self.0[..count])
    }
}

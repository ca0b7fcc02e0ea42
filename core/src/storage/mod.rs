//! Size classes: the only generic code. Everything else works on slices of these arrays.

mod limits;

use heapless::Vec;

pub use limits::Limits;

use crate::model::{Facts, Lane, Tables, Word};
use crate::{Activity, Link, Outage, Problem, Time, size_class};

size_class! {
    /// Holds every PSPLIB J90 file, for either search at any budget, and other problems of up to
    /// 92 activities, 256 links, 8 projects and 8 outages. Its four words take four resources of
    /// any capacity, or up to 16 smaller ones.
    pub J90 {
        activities: 92,
        links: 256,
        resources: 16,
        words: 4,
        projects: 8,
        outages: 8,
    }
}

size_class! {
    /// [`J90`] cut down to the paper's population of 8 and to one word of resources, such as four
    /// with capacities up to 127. It holds every PSPLIB J90 file in less than 12 KiB.
    pub J90Paper {
        activities: 92,
        links: 256,
        words: 1,
        projects: 8,
        outages: 4,
        slots: 576,
        orders: 8,
    }
}

/// A type declared by [`size_class!`].
pub trait SizeClass: sealed::Memory + Send + Sync {
    /// What the class holds.
    fn limits(&self) -> Limits;
}

pub(crate) mod sealed {
    use super::{Problem, Tables, Time};

    /// The arrays of a size class, each at its full length.
    #[derive(Debug)]
    pub struct Parts<'a> {
        pub(crate) tables: Tables<'a>,
        pub(crate) timeline: &'a mut [u32],
        pub(crate) times: &'a mut [Time],
        pub(crate) project_times: &'a mut [Time],
        pub(crate) best: &'a mut [Time],
        pub(crate) pool: &'a mut [u64],
    }

    pub trait Memory {
        fn parts(&mut self) -> Parts<'_>;
        fn problem(&self) -> Problem<'_>;
        fn best(&self) -> &[Time];
        fn pool(&self) -> &[u64];
    }
}

/// What [`size_class!`] names. Its parameters are no part of the interface.
#[derive(Debug)]
pub struct Storage<
    const ACTIVITIES: usize,
    const LINKS: usize,
    const RESOURCES: usize,
    const WORDS: usize,
    const PROJECTS: usize,
    const OUTAGES: usize,
    const SLOTS: usize,
    const ORDERS: usize,
    const ROW: usize,
    const POOL: usize,
> {
    facts: Facts,
    activities: Vec<Activity, ACTIVITIES>,
    links: Vec<Link, LINKS>,
    lanes: Vec<Lane, RESOURCES>,
    words: Vec<Word, WORDS>,
    weights: Vec<u32, PROJECTS>,
    outages: Vec<Outage, OUTAGES>,
    demands: [[u32; WORDS]; ACTIVITIES],
    order: [u16; ACTIVITIES],
    reachability: [[u32; ROW]; ACTIVITIES],
    timeline: [u32; SLOTS],
    times: [Time; ACTIVITIES],
    project_times: [Time; PROJECTS],
    best: [Time; ACTIVITIES],
    pool: [u64; POOL],
}

/// An `impl` block for every size class, without spelling out the parameters each time.
macro_rules! for_every_class {
    ($($trait:path)?, $outer:ident { $($body:tt)* }) => {
        impl<
            const ACTIVITIES: usize,
            const LINKS: usize,
            const RESOURCES: usize,
            const WORDS: usize,
            const PROJECTS: usize,
            const OUTAGES: usize,
            const SLOTS: usize,
            const ORDERS: usize,
            const ROW: usize,
            const POOL: usize,
        > $($trait for)? $outer<
            $crate::Storage<ACTIVITIES, LINKS, RESOURCES, WORDS, PROJECTS, OUTAGES, SLOTS, ORDERS, ROW, POOL>
        > {
            $($body)*
        }
    };
}
pub(crate) use for_every_class;

type Itself<T> = T;

for_every_class!(, Itself {
    /// What the class holds.
    pub const LIMITS: Limits = Limits {
        activities: ACTIVITIES,
        links: LINKS,
        resources: RESOURCES,
        words: WORDS,
        projects: PROJECTS,
        outages: OUTAGES,
        slots: SLOTS,
        orders: ORDERS,
    };

    /// All zero bytes, so that a `static` takes no flash.
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self {
            facts: Facts::EMPTY,
            activities: Vec::new(),
            links: Vec::new(),
            lanes: Vec::new(),
            words: Vec::new(),
            weights: Vec::new(),
            outages: Vec::new(),
            demands: [[0; WORDS]; ACTIVITIES],
            order: [0; ACTIVITIES],
            reachability: [[0; ROW]; ACTIVITIES],
            timeline: [0; SLOTS],
            times: [0; ACTIVITIES],
            project_times: [0; PROJECTS],
            best: [0; ACTIVITIES],
            pool: [0; POOL],
        }
    }
});

for_every_class!(SizeClass, Itself {
    fn limits(&self) -> Limits {
        Self::LIMITS
    }
});

for_every_class!(sealed::Memory, Itself {
    fn parts(&mut self) -> sealed::Parts<'_> {
        sealed::Parts {
            tables: Tables {
                facts: &mut self.facts,
                activities: &mut self.activities,
                links: &mut self.links,
                lanes: &mut self.lanes,
                words: &mut self.words,
                weights: &mut self.weights,
                outages: &mut self.outages,
                demands: self.demands.as_flattened_mut(),
                order: &mut self.order,
                reachability: self.reachability.as_flattened_mut(),
            },
            timeline: &mut self.timeline,
            times: &mut self.times,
            project_times: &mut self.project_times,
            best: &mut self.best,
            pool: &mut self.pool,
        }
    }

    fn problem(&self) -> Problem<'_> {
        Problem {
            facts: &self.facts,
            activities: &self.activities,
            links: &self.links,
            lanes: &self.lanes,
            words: &self.words,
            weights: &self.weights,
            outages: &self.outages,
            demands: self.demands.as_flattened(),
            order: &self.order[..self.activities.len()],
            reachability: self.reachability.as_flattened(),
        }
    }

    fn best(&self) -> &[Time] {
        &self.best[..self.activities.len()]
    }

    fn pool(&self) -> &[u64] {
        &self.pool
    }
});

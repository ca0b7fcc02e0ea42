//! The threads that run islands.

use picoplan_core::AnySolver;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// A pool of threads, or only the caller's own.
pub(super) struct Workers(Option<ThreadPool>);

impl Workers {
    /// No result depends on threads, so if the system refuses them the caller does the work.
    pub fn new(threads: usize) -> Self {
        let pool = || ThreadPoolBuilder::new().num_threads(threads).build().ok();
        Self((threads > 1).then(pool).flatten())
    }

    /// Calls `work` with each solver and its position, and gives the results in that order.
    pub fn map<T: Send>(
        &self,
        solvers: &mut [Box<AnySolver>],
        work: impl Fn(usize, &mut AnySolver) -> T + Sync,
    ) -> Vec<T> {
        let work = |(index, solver): (usize, &mut Box<AnySolver>)| work(index, solver);
        match &self.0 {
            Some(pool) => pool.install(|| solvers.par_iter_mut().enumerate().map(work).collect()),
            None => solvers.iter_mut().enumerate().map(work).collect(),
        }
    }
}

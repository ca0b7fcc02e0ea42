//! Many runs on all cores, each thread with an engine that it keeps.

use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

use super::Engine;

/// Gives each item to `work`, and returns the results in the order of the items.
///
/// `islands` is how many threads one run can use. An item is drawn only when a thread is free, so
/// items can be made on demand, and the iterator can end early.
pub fn run<I, T: Send>(
    items: impl Iterator<Item = I> + Send,
    threads: usize,
    islands: usize,
    work: impl Fn(&mut Engine, I) -> T + Sync,
) -> Vec<T> {
    let threads_per_run = islands.min(threads);
    let items = Mutex::new(items.enumerate());
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    let serve = || {
        let mut engine = Engine::new(threads_per_run);
        let done = std::iter::from_fn(next).map(|(index, item)| (index, work(&mut engine, item)));
        done.collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let others: Vec<_> = (1..threads / threads_per_run)
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, serve).ok())
            .collect();
        let mut results = serve();
        for other in others {
            results.extend(other.join().unwrap_or_else(|p| panic::resume_unwind(p)));
        }
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

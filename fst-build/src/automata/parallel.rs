//! Runs independent work on the cores that Cargo grants. Results never depend on how many there are.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread::{Builder, available_parallelism, scope};

use super::limit;

/// Room for the deepest nesting that the parsers allow, in an unoptimised build.
const STACK: usize = 32 << 20;

fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| {
        let granted = std::env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok());
        granted.unwrap_or_else(|| available_parallelism().map_or(1, usize::from)).clamp(1, 16)
    })
}

/// Runs `first` on a new thread and `second` on this one, or both here if no thread can be had.
fn beside<A: Send, B>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B) -> (A, B) {
    let (bound, task) = (limit::current(), Mutex::new(Some(first)));
    let run =
        || task.lock().unwrap_or_else(PoisonError::into_inner).take().map(|task| limit::with(bound, task));
    scope(|scope| {
        let thread = Builder::new().stack_size(STACK).spawn_scoped(scope, run);
        let b = second();
        let a = thread
            .map_or_else(|_| run(), |thread| thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
        (a.expect("the task is taken once, by whichever thread runs it"), b)
    })
}

/// Runs `work` on a stack of known size, since the caller's may be an editor's small one.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    beside(work, || ()).0
}

pub fn join<A: Send, B>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B) -> (A, B) {
    if cores() > 1 { beside(first, second) } else { (first(), second()) }
}

/// `work` of each item, in order.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    fn spread<R: Send>(threads: usize, worker: &(impl Fn() -> Vec<R> + Sync)) -> Vec<R> {
        if threads <= 1 {
            return worker();
        }
        let (mut theirs, ours) = beside(|| spread(threads - 1, worker), worker);
        theirs.extend(ours);
        theirs
    }
    let next = AtomicUsize::new(0);
    let take = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        items.get(index).map(|item| (index, work(item)))
    };
    let mut results = spread(cores().min(items.len()), &|| std::iter::from_fn(take).collect());
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

//! Shares the jobs of one batch of input among threads.

use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};

/// More would have too little of a batch to repay their start.
const MAX_THREADS: usize = 64;

/// The number of workers for so many `threads`.
#[must_use]
pub fn worker_count(threads: NonZeroUsize) -> usize {
    threads.get().min(MAX_THREADS)
}

/// Gives each of `workers` in turn one stretch of `jobs`, and returns once all have done their `work`. What
/// they make is thus in the order of the jobs. One worker, or one job, needs no thread.
pub fn share<W: Send, J: Sync>(workers: &mut [W], jobs: &[J], work: impl Fn(&mut W, &[J]) + Sync) {
    let stretches = jobs.chunks(jobs.len().div_ceil(workers.len()).max(1));
    let count = stretches.len();
    let waiting = Mutex::new(workers.iter_mut().zip(stretches));
    let take = || {
        waiting
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .next()
    };
    let run = || {
        while let Some((worker, jobs)) = take() {
            work(worker, jobs);
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..count {
            // If no thread can be had, this one does all the work.
            _ = std::thread::Builder::new().spawn_scoped(scope, run);
        }
        run();
    });
}

//! The bound on the size of any one automaton.
//!
//! It belongs to the thread, so that the formulas of the rule compilers need not pass it along.

use std::cell::Cell;

/// The default bound on states and arcs together, which is about 1 GB of working memory.
pub const DEFAULT: usize = 30_000_000;
/// States and arcs are numbered in 32 bits.
const CEILING: usize = 1 << 30;

thread_local!(static LIMIT: Cell<usize> = const { Cell::new(DEFAULT) });

/// Why an operation gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    /// The result would pass the limit.
    Size,
    /// A cycle that reads and writes nothing has a negative weight, so no path is the lightest.
    NegativeCycle,
}

/// The result of an operation that can pass the size limit.
pub type Limited<T> = Result<T, Overflow>;

pub fn current() -> usize {
    LIMIT.get()
}

/// Runs `work` under `limit`.
pub fn with<T>(limit: usize, work: impl FnOnce() -> T) -> T {
    let before = LIMIT.replace(limit.min(CEILING));
    let result = work();
    LIMIT.set(before);
    result
}

pub fn check(size: usize) -> Limited<()> {
    check_against(size, current())
}

#[inline]
pub fn check_against(size: usize, limit: usize) -> Limited<()> {
    if size > limit {
        Err(Overflow::Size)
    } else {
        Ok(())
    }
}

//! Shares the small steps of one large operation with a second core.
//!
//! Starting a thread, or waking one, costs about a third of a millisecond, which is more than most
//! steps take. So one helper stays awake for the whole operation. The operation puts items on a
//! belt and takes them off in the same order, each worked on by whichever thread came to it first.
//! It can't tell which, so its result is the same without a helper.

use std::collections::VecDeque;
use std::mem::replace;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{Builder, Scope, ScopedJoinHandle, scope, yield_now};

use crate::automata::limit;
use crate::automata::parallel::Permit;

/// Work on so many states or arcs takes about as long as starting a thread. An operation that has
/// come that far mostly has as much again to do.
const LEAST_SHARED: usize = 4_000;

enum Slot<T> {
    Waiting(T),
    Busy,
    Done(T),
}

struct Slots<T> {
    /// Those that are waiting come last.
    queue: VecDeque<Slot<T>>,
    /// How many have been taken off the front.
    taken: usize,
}

/// What the two threads share.
struct Belt<'a, T> {
    work: &'a (dyn Fn(&mut T) + Sync),
    slots: Mutex<Slots<T>>,
    /// How many slots are waiting. It changes only under the lock, and is watched without it.
    waiting: AtomicUsize,
    is_stopped: AtomicBool,
}

impl<T> Belt<'_, T> {
    fn slots(&self) -> MutexGuard<'_, Slots<T>> {
        self.slots.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The first item that is waiting, and how many were put before it.
    fn claim(&self) -> Option<(T, usize)> {
        if self.waiting.load(Ordering::Relaxed) == 0 {
            return None;
        }
        let mut slots = self.slots();
        let place = slots.queue.len() - self.waiting.load(Ordering::Relaxed);
        let Slot::Waiting(item) = replace(slots.queue.get_mut(place)?, Slot::Busy) else {
            return None;
        };
        self.waiting.fetch_sub(1, Ordering::Relaxed);
        Some((item, slots.taken + place))
    }

    /// Works on one item, or lets other threads run if none is waiting.
    fn work_once(&self) {
        let Some((mut item, number)) = self.claim() else {
            return yield_now();
        };
        (self.work)(&mut item);
        let mut slots = self.slots();
        let place = number - slots.taken;
        slots.queue[place] = Slot::Done(item);
    }
}

/// The operation's end of the belt.
pub struct Conveyor<'scope, 'env, T> {
    belt: &'env Belt<'env, T>,
    scope: &'scope Scope<'scope, 'env>,
    helper: Option<ScopedJoinHandle<'scope, ()>>,
    /// The sizes of the items, since a helper was last asked for.
    load: usize,
}

/// Runs `operation` with a conveyor that does `work` to each item.
pub fn convey<T: Send, R>(
    work: impl Fn(&mut T) + Sync,
    operation: impl FnOnce(&mut Conveyor<'_, '_, T>) -> R,
) -> R {
    let belt = Belt {
        work: &work,
        slots: Mutex::new(Slots {
            queue: VecDeque::new(),
            taken: 0,
        }),
        waiting: AtomicUsize::new(0),
        is_stopped: AtomicBool::new(false),
    };
    scope(|scope| {
        operation(&mut Conveyor {
            belt: &belt,
            scope,
            helper: None,
            load: 0,
        })
    })
}

impl<T: Send> Conveyor<'_, '_, T> {
    /// How many items are on it.
    pub fn count(&self) -> usize {
        self.belt.slots().queue.len()
    }

    /// Adds an item of about `size` states or arcs.
    pub fn put(&mut self, item: T, size: usize) {
        let mut slots = self.belt.slots();
        slots.queue.push_back(Slot::Waiting(item));
        self.belt.waiting.fetch_add(1, Ordering::Relaxed);
        drop(slots);
        self.load = self.load.saturating_add(size);
        if self.helper.is_none() && self.load >= LEAST_SHARED {
            self.load = 0;
            self.ask_for_help();
        }
    }

    /// The oldest item, once the work on it is done.
    pub fn take(&mut self) -> Option<T> {
        loop {
            let mut slots = self.belt.slots();
            if let Slot::Done(_) = slots.queue.front()?
                && let Some(Slot::Done(item)) = slots.queue.pop_front()
            {
                slots.taken += 1;
                return Some(item);
            }
            drop(slots);
            // Only a panic ends a helper early, and its item would never come.
            if let Some(helper) = self.helper.take_if(|helper| helper.is_finished())
                && let Err(panic) = helper.join()
            {
                std::panic::resume_unwind(panic);
            }
            self.belt.work_once();
        }
    }

    fn ask_for_help(&mut self) {
        let Some(permit) = Permit::take() else {
            return;
        };
        let belt = self.belt;
        let help = move || {
            while !belt.is_stopped.load(Ordering::Relaxed) {
                belt.work_once();
            }
            drop(permit);
        };
        self.helper = Builder::new()
            .spawn_scoped(self.scope, limit::inherited(help))
            .ok();
    }
}

impl<T> Drop for Conveyor<'_, '_, T> {
    fn drop(&mut self) {
        self.belt.is_stopped.store(true, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_off_in_order_and_each_is_worked_on_once() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut taken = vec![];
        convey(
            |item: &mut usize| *item = *item * 2 + 1,
            |conveyor| {
                for item in 0..20_000 {
                    conveyor.put(item, 100);
                    while rng.bool() {
                        taken.extend(conveyor.take());
                    }
                }
                taken.extend(std::iter::from_fn(|| conveyor.take()));
            },
        );
        assert!(taken.into_iter().eq((0..20_000).map(|item| item * 2 + 1)));
    }

    #[test]
    fn an_operation_may_leave_items_on_it() {
        let left = convey(
            |_: &mut ()| {},
            |conveyor| {
                conveyor.put((), LEAST_SHARED);
                conveyor.put((), LEAST_SHARED);
                conveyor.count()
            },
        );
        assert_eq!(left, 2);
    }

    #[test]
    #[should_panic(expected = "in the work")]
    fn a_panic_in_the_work_reaches_the_operation() {
        convey(
            |_: &mut ()| panic!("in the work"),
            |conveyor| {
                conveyor.put((), LEAST_SHARED);
                std::thread::sleep(std::time::Duration::from_millis(20));
                conveyor.take()
            },
        );
    }
}

//! The weights of an averaged perceptron while it learns.

use fastrand::Rng;
use fst_build_core::sort::SharedSort;
use fst_runtime::__private::tag::{Entry, Key};

use crate::automata::Interner;

/// What one mistake changes a weight by. It is well above 1, since a model has whole numbers.
pub const STEP: i32 = 16;
const SEED: u64 = 1;

struct Weight {
    class: u16,
    now: i32,
    /// The sum of its changes, each times the time at which it was made. That gives the mean.
    timed: i64,
}

pub struct Table {
    keys: Interner<Key>,
    /// For each key.
    rows: Vec<Vec<Weight>>,
    /// The number of examples so far.
    pub time: i64,
    pub rng: Rng,
}

impl Table {
    pub fn new() -> Table {
        Table {
            keys: Interner::default(),
            rows: vec![],
            time: 0,
            rng: Rng::with_seed(SEED),
        }
    }

    /// Puts `items` in a new order. `Rng::shuffle` draws other numbers where `usize` has another width.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shared_sort_by_key(|_| self.rng.u32(..));
    }

    /// Calls `visit` on each class that has a weight for `key`.
    #[inline]
    pub fn row(&self, key: Key, mut visit: impl FnMut(usize, i32)) {
        let Some(number) = self.keys.find(&key) else {
            return;
        };
        let (row, mut place) = (self.rows[number as usize].as_slice(), 0);
        while place < row.len() {
            visit(row[place].class as usize, row[place].now);
            place += 1;
        }
    }

    pub fn change(&mut self, key: Key, class: usize, by: i32) {
        let number = self.keys.number(key) as usize;
        if number == self.rows.len() {
            self.rows.push(vec![]);
        }
        let row = &mut self.rows[number];
        let class = class as u16;
        let place = row
            .iter()
            .position(|weight| weight.class == class)
            .unwrap_or_else(|| {
                row.push(Weight {
                    class,
                    now: 0,
                    timed: 0,
                });
                row.len() - 1
            });
        row[place].now = row[place].now.saturating_add(by);
        row[place].timed += i64::from(by) * self.time;
    }

    /// The mean of each weight over the time of training, if it is at least `min_kept` in size.
    pub fn means(&self, min_kept: i64) -> Vec<Entry> {
        let mut entries = vec![];
        for (&key, row) in self.keys.keys().iter().zip(&self.rows) {
            for weight in row {
                let mean = i64::from(weight.now) - weight.timed / self.time.max(1);
                if mean.abs() >= min_kept {
                    entries.push((
                        key,
                        weight.class,
                        mean.clamp(i16::MIN.into(), i16::MAX.into()) as i16,
                    ));
                }
            }
        }
        entries
    }
}

//! Results as a search finds them, and the order that they end up in.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// The most results kept for one word.
pub(crate) const MOST_RESULTS: usize = 10_000;

/// The most bytes of results for a word of `symbols` symbols.
pub(crate) fn most_text(symbols: usize) -> usize {
    symbols.saturating_mul(16).saturating_add(1 << 20)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub start: usize,
    pub end: usize,
    pub weight: f32,
}

/// It has duplicates until [`Found::settle`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    pub text: Vec<u8>,
    pub entries: Vec<Entry>,
    pub cut: bool,
}

impl Found {
    #[inline]
    pub fn clear(&mut self) {
        self.text.clear();
        self.entries.clear();
        self.cut = false;
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Makes a result of the text from `start` on.
    #[inline]
    pub fn close(&mut self, start: usize, weight: f32) {
        self.entries.push(Entry { start, end: self.text.len(), weight });
    }

    /// Keeps each text once, with its lowest weight. The order is by weight, length and then bytes,
    /// so it doesn't depend on which search found them.
    #[inline]
    pub fn settle(&mut self) {
        if self.entries.len() > 1 {
            self.settle_several();
        }
    }

    fn settle_several(&mut self) {
        let Found { text, entries, .. } = self;
        let by_text = |a: &Entry, b: &Entry| {
            (a.end - a.start)
                .cmp(&(b.end - b.start))
                .then_with(|| text[a.start..a.end].cmp(&text[b.start..b.end]))
        };
        let weighted = entries.iter().any(|entry| entry.weight != entries[0].weight);
        if weighted || entries.len() > 24 {
            sort(entries, &|a, b| by_text(a, b).then(a.weight.total_cmp(&b.weight)));
            entries.dedup_by(|a, b| by_text(a, b).is_eq());
            return sort(entries, &|a, b| a.weight.total_cmp(&b.weight).then_with(|| by_text(a, b)));
        }
        let mut kept = 1;
        for index in 1..entries.len() {
            let (mut entry, mut at, mut order) = (entries[index], 0, Ordering::Less);
            while at < kept && (order = by_text(&entries[at], &entry), order.is_lt()).1 {
                at += 1;
            }
            if order.is_ne() {
                kept += 1;
                entries[at..kept].iter_mut().for_each(|slot| core::mem::swap(slot, &mut entry));
            }
        }
        entries.truncate(kept);
    }
}

/// One copy of the sorting code serves both orders.
#[inline(never)]
fn sort(entries: &mut [Entry], order: &dyn Fn(&Entry, &Entry) -> Ordering) {
    entries.sort_unstable_by(order);
}

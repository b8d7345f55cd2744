//! Results as a search finds them, and the order that they end up in.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// The most results kept for one word.
pub(crate) const MOST_RESULTS: usize = 10_000;

/// The most bytes of results for a word of `symbols` symbols.
#[inline]
pub(crate) fn most_text(symbols: usize) -> usize {
    const FOR_ANY_WORD: usize = 1 << 20;
    const FOR_EACH_SYMBOL: usize = 16;
    symbols
        .saturating_mul(FOR_EACH_SYMBOL)
        .saturating_add(FOR_ANY_WORD)
}

/// Nearly every result is shorter than this. Copying so much spares a branch on its true length.
const FIXED_COPY: usize = 64;
/// Up to this many results, inserting each in its place beats a general sort.
const FEW: usize = 24;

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
        self.entries.push(Entry {
            start,
            end: self.text.len(),
            weight,
        });
    }

    /// Makes a result of the first `length` bytes of `output`.
    #[inline(always)]
    pub fn add(&mut self, output: &[u8], length: usize, weight: f32) {
        let start = self.text.len();
        match output.first_chunk::<FIXED_COPY>() {
            Some(chunk) if length <= FIXED_COPY => {
                self.text.extend_from_slice(chunk);
                self.text.truncate(start + length);
            }
            _ => self
                .text
                .extend_from_slice(output.get(..length).unwrap_or_default()),
        }
        self.close(start, weight);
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
        let text = &self.text[..];
        let entries = &mut self.entries;
        let by_text = |a: &Entry, b: &Entry| {
            (a.end - a.start)
                .cmp(&(b.end - b.start))
                .then_with(|| text[a.start..a.end].cmp(&text[b.start..b.end]))
        };
        let weighted = entries
            .iter()
            .any(|entry| entry.weight != entries[0].weight);
        if weighted || entries.len() > FEW {
            sort(entries, &|a, b| {
                by_text(a, b).then(a.weight.total_cmp(&b.weight))
            });
            entries.dedup_by(|a, b| by_text(a, b).is_eq());
            return sort(entries, &|a, b| {
                a.weight.total_cmp(&b.weight).then_with(|| by_text(a, b))
            });
        }
        let mut has_twins = false;
        let few = &mut entries[..];
        for index in 1..few.len() {
            let entry = few[index];
            let mut place = index;
            while place > 0 {
                let order = by_text(&few[place - 1], &entry);
                has_twins |= order.is_eq();
                if order.is_le() {
                    break;
                }
                few[place] = few[place - 1];
                place -= 1;
            }
            few[place] = entry;
        }
        if has_twins {
            entries.dedup_by(|a, b| by_text(a, b).is_eq());
        }
    }
}

/// One copy of the sorting code serves both orders.
#[inline(never)]
fn sort(entries: &mut [Entry], order: &dyn Fn(&Entry, &Entry) -> Ordering) {
    entries.sort_unstable_by(order);
}

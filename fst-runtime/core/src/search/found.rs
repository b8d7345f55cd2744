//! Results as a search finds them, and the order that they end up in.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// The most results kept for one word.
pub(crate) const MAX_RESULTS: usize = 10_000;

/// The most bytes of results for a word of `symbols` symbols.
#[inline]
pub(crate) fn max_text(symbols: usize) -> usize {
    const FOR_ANY_WORD: usize = 1 << 20;
    const FOR_EACH_SYMBOL: usize = 16;
    symbols
        .saturating_mul(FOR_EACH_SYMBOL)
        .saturating_add(FOR_ANY_WORD)
}

/// Up to this many results, inserting each in its place beats a general sort.
const FEW: usize = 24;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub start: usize,
    pub end: usize,
    pub weight: f32,
    /// What the latest sort of many results ordered it by.
    key: u64,
}

impl Entry {
    #[inline(always)]
    pub fn new(start: usize, end: usize, weight: f32) -> Entry {
        Entry {
            start,
            end,
            weight,
            key: 0,
        }
    }
}

/// It has duplicates until [`Found::put_in_order`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    /// It may go on after the last result, as room for the fast search to write in.
    pub text: Vec<u8>,
    pub entries: Vec<Entry>,
    pub cut: bool,
}

impl Found {
    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.cut = false;
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The text and the weight of each result.
    pub fn results(&self) -> impl Iterator<Item = (&str, f32)> {
        self.entries.iter().map(|entry| {
            let bytes = self.text.get(entry.start..entry.end).unwrap_or_default();
            (str::from_utf8(bytes).unwrap_or_default(), entry.weight)
        })
    }

    /// Keeps the results whose text passes `test`.
    pub fn retain(&mut self, test: impl Fn(&str) -> bool) {
        let text = |entry: &Entry| str::from_utf8(self.text.get(entry.start..entry.end)?).ok();
        self.entries.retain(|entry| text(entry).is_some_and(&test));
    }

    /// Adds the results of `other` that have these `places`.
    pub fn append(&mut self, other: &Found, places: core::ops::Range<usize>) {
        for entry in &other.entries[places] {
            let start = self.text.len();
            self.text
                .extend_from_slice(&other.text[entry.start..entry.end]);
            self.close(start, entry.weight);
        }
    }

    /// A copy whose text ends with its results.
    pub fn without_room(&self) -> Found {
        let end = self
            .entries
            .iter()
            .map(|entry| entry.end)
            .max()
            .unwrap_or(0);
        Found {
            text: self.text.get(..end).unwrap_or_default().to_vec(),
            entries: self.entries.clone(),
            cut: self.cut,
        }
    }

    /// Where the last result ends. Until they are put in order, that is the bytes that they all
    /// take.
    #[inline]
    pub fn written(&self) -> usize {
        self.entries.last().map_or(0, |last| last.end)
    }

    /// Makes a result of the text from `start` on.
    #[inline]
    pub fn close(&mut self, start: usize, weight: f32) {
        debug_assert!(start <= self.text.len(), "a result starts inside the text");
        self.entries
            .push(Entry::new(start, self.text.len(), weight));
    }

    /// Keeps each text once, with its lowest weight. The order is by weight, length and then bytes,
    /// so it doesn't depend on which search found them.
    #[inline]
    pub fn put_in_order(&mut self) {
        if self.entries.len() > 1 {
            self.put_in_order_several();
        }
    }

    #[inline(never)]
    fn put_in_order_several(&mut self) {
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
        let mut has_twins = entries.len() > FEW;
        if has_twins {
            sort_many(entries, |entry| (entry.end - entry.start) as u64);
            for same_length in entries.chunk_by_mut(|a, b| a.key == b.key) {
                sort_by_bytes(same_length, text, 0);
            }
        } else {
            sort_few(entries, |a, b| {
                let order = by_text(a, b);
                has_twins |= order.is_eq();
                order
            });
        }
        if has_twins {
            entries.dedup_by(|twin, kept| {
                let is_twin = by_text(twin, kept).is_eq();
                if is_twin {
                    kept.weight = kept.weight.min(twin.weight);
                }
                is_twin
            });
        }
        debug_assert!(
            entries.is_sorted_by(|a, b| by_text(a, b).is_lt()),
            "each text is there once"
        );
        let by_weight = |a: &Entry, b: &Entry| a.weight.total_cmp(&b.weight);
        if weighted && entries.len() > FEW {
            let mut place = 0;
            sort_many(entries, |entry| {
                place += 1;
                u64::from(ordered_bits(entry.weight)) << u32::BITS | place
            });
        } else if weighted {
            sort_few(entries, by_weight);
        }
    }
}

/// Inserts each entry in its place. Equal ones are compared with each other, and keep their order.
#[inline(always)]
fn sort_few(entries: &mut [Entry], mut order: impl FnMut(&Entry, &Entry) -> Ordering) {
    for index in 1..entries.len() {
        let entry = entries[index];
        let mut place = index;
        while place > 0 && order(&entries[place - 1], &entry).is_gt() {
            entries[place] = entries[place - 1];
            place -= 1;
        }
        entries[place] = entry;
    }
}

/// Sorts by `key`, which is asked once for each entry, in turn.
#[inline(always)]
fn sort_many(entries: &mut [Entry], mut key: impl FnMut(&Entry) -> u64) {
    for entry in entries.iter_mut() {
        entry.key = key(entry);
    }
    sort_by_keys(entries);
}

/// One copy of the sorting code serves all orders.
#[inline(never)]
fn sort_by_keys(entries: &mut [Entry]) {
    entries.sort_unstable_by_key(|entry| entry.key);
}

/// Sorts results of one length that agree in their first `known` bytes, eight bytes at a time (an MSD
/// string sort). A word's results share most of their text, which comparisons would read again and again.
///
/// It calls itself only on at most half of the entries, so it goes no deeper than their logarithm.
fn sort_by_bytes(mut entries: &mut [Entry], text: &[u8], mut known: usize) {
    while let [first, _, ..] = entries
        && known < first.end - first.start
    {
        sort_many(entries, |entry| {
            let rest = &text[entry.start + known..entry.end];
            match rest.first_chunk() {
                Some(bytes) => u64::from_be_bytes(*bytes),
                None => rest
                    .iter()
                    .fold(0, |key, &byte| key << u8::BITS | u64::from(byte)),
            }
        });
        known += size_of::<u64>();
        let half = entries.len() / 2;
        let mut largest: &mut [Entry] = &mut [];
        for alike in entries.chunk_by_mut(|a, b| a.key == b.key) {
            if alike.len() > half {
                largest = alike;
            } else if alike.len() > 1 {
                sort_by_bytes(alike, text, known);
            }
        }
        entries = largest;
    }
}

/// Bits that sort as [`f32::total_cmp`] does.
fn ordered_bits(weight: f32) -> u32 {
    const SIGN: u32 = 1 << 31;
    let bits = weight.to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

#[cfg(test)]
#[test]
fn results_are_distinct_and_ordered_by_weight_length_and_bytes() {
    let mut rng = fastrand::Rng::with_seed(1);
    for count in 0..200 {
        let mut found = Found::default();
        let mut wanted = Vec::new();
        for _ in 0..count {
            let piece = |_| rng.choice(["aaaaaaa", "aaaaaab", "ä"]).unwrap();
            let text: alloc::string::String = (0..count % 5).map(piece).collect();
            let weight = rng.i8(-2..3);
            let start = found.text.len();
            found.text.extend(text.bytes());
            found.close(start, weight.into());
            wanted.push((weight, text.len(), text));
        }
        wanted.sort();
        let mut seen = alloc::collections::BTreeSet::new();
        wanted.retain(|(.., text)| seen.insert(text.clone()));
        let wanted = wanted
            .iter()
            .map(|(weight, _, text)| (&**text, f32::from(*weight)));
        found.put_in_order();
        assert!(found.results().eq(wanted), "{count} results");
    }
}

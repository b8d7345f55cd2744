//! The results of looking one word up.

use alloc::vec::Vec;
use core::fmt;

use crate::walk::Scratch;

/// The most results kept for one word.
pub(crate) const MOST_RESULTS: usize = 10_000;

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: usize,
    end: usize,
    weight: f32,
}

/// Results as they are found, duplicates included until [`Found::settle`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    pub text: Vec<u8>,
    entries: Vec<Entry>,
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

    /// Keeps each text once, with its lowest weight; lightest first, and otherwise in the order found.
    #[inline]
    pub fn settle(&mut self) {
        if self.entries.len() > 1 {
            self.settle_several();
        }
    }

    fn settle_several(&mut self) {
        let Found { text, entries, .. } = self;
        let spelt = |entry: &Entry| &text[entry.start..entry.end];
        let by_weight = |a: &Entry, b: &Entry| a.weight.total_cmp(&b.weight).then(a.start.cmp(&b.start));
        if entries.len() <= 24 {
            let mut kept = 1;
            for index in 1..entries.len() {
                let entry = entries[index];
                match entries[..kept].iter_mut().find(|earlier| spelt(earlier) == spelt(&entry)) {
                    Some(earlier) => earlier.weight = earlier.weight.min(entry.weight),
                    None => {
                        entries[kept] = entry;
                        kept += 1;
                    }
                }
            }
            entries.truncate(kept);
        } else {
            sort(entries, &|a, b| spelt(a).cmp(spelt(b)).then(by_weight(a, b)));
            entries.dedup_by(|a, b| spelt(a) == spelt(b));
        }
        if !entries.is_sorted_by(|a, b| by_weight(a, b).is_le()) {
            sort(entries, &by_weight);
        }
    }
}

/// One copy of the sorting code serves both orders.
#[inline(never)]
fn sort(entries: &mut [Entry], order: &dyn Fn(&Entry, &Entry) -> core::cmp::Ordering) {
    entries.sort_unstable_by(order);
}

/// The results for one word: each once, with its lowest weight, lightest first.
///
/// It is also the working memory of a lookup. Pass the same value to `analyze_into` or
/// `generate_into` word after word, and nothing is allocated once it has grown to fit.
#[derive(Clone, Default)]
pub struct Readings {
    pub(crate) found: Found,
    pub(crate) scratch: Scratch,
}

impl Readings {
    /// An empty set, to be filled by `analyze_into` or `generate_into`.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of results.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.found.len()
    }

    /// Whether the grammar has no result for the word.
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether lookup stopped at a limit, so that there may be more results than these.
    ///
    /// Lookup keeps at most 10,000 results and about a mebibyte of text for a word, lightest
    /// first, and gives up on a word after a few million steps.
    #[must_use]
    #[inline]
    pub fn is_cut(&self) -> bool {
        self.found.cut
    }

    /// The lightest result.
    #[must_use]
    pub fn first(&self) -> Option<Reading<'_>> {
        self.iter().next()
    }

    /// All results, lightest first.
    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter { text: &self.found.text, entries: self.found.entries.iter() }
    }

    /// The `n` lightest results, and any more that tie with the last of them.
    #[inline]
    pub fn best(&self, n: usize) -> Iter<'_> {
        let (best, rest) = self.found.entries.split_at(n.min(self.len()));
        let ties =
            best.last().map_or(0, |last| rest.iter().take_while(|next| next.weight == last.weight).count());
        Iter { entries: self.found.entries[..best.len() + ties].iter(), ..self.iter() }
    }
}

impl fmt::Debug for Readings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<'a> IntoIterator for &'a Readings {
    type Item = Reading<'a>;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

/// An iterator over [`Readings`], lightest first.
#[derive(Clone, Debug)]
#[must_use]
pub struct Iter<'a> {
    text: &'a [u8],
    entries: core::slice::Iter<'a, Entry>,
}

impl<'a> Iterator for Iter<'a> {
    type Item = Reading<'a>;

    #[inline]
    fn next(&mut self) -> Option<Reading<'a>> {
        let entry = self.entries.next()?;
        Some(Reading { text: self.text.get(entry.start..entry.end)?, weight: entry.weight })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.size_hint()
    }
}

impl ExactSizeIterator for Iter<'_> {}

/// One result: an analysis from `analyze`, or a surface form from `generate`.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    text: &'a [u8],
    weight: f32,
}

impl<'a> Reading<'a> {
    /// The text of the result.
    #[must_use]
    #[inline]
    pub fn as_str(&self) -> &'a str {
        core::str::from_utf8(self.text).unwrap_or_default()
    }

    /// The text as UTF-8, for writing out without the check that [`as_str`](Self::as_str) makes.
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.text
    }

    /// The weight of the lightest path to this result; 0 in a grammar without weights.
    #[must_use]
    #[inline]
    pub fn weight(&self) -> f32 {
        self.weight
    }
}

impl fmt::Display for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reading").field(&self.as_str()).field(&self.weight).finish()
    }
}

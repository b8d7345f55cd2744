//! The results of looking one word up.

use core::fmt;
use core::marker::PhantomData;

use crate::found::{Entry, Found};
use crate::walk::Scratch;

/// The results for one word: each once, with its lowest weight, lightest first.
///
/// It is also the working memory of a lookup. Pass the same value to `analyze_into` or
/// `generate_into` word after word, and nothing is allocated once it has grown to fit.
///
/// Results of equal weight come shortest first, and then in byte order. `T` is the grammar's `Tag`.
#[derive(Clone)]
pub struct Readings<T> {
    pub(crate) found: Found,
    pub(crate) scratch: Scratch,
    tags: PhantomData<fn() -> T>,
}

impl<T> Default for Readings<T> {
    fn default() -> Self {
        Readings { found: Found::default(), scratch: Scratch::default(), tags: PhantomData }
    }
}

impl<T> Readings<T> {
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
    pub fn first(&self) -> Option<Reading<'_, T>> {
        self.iter().next()
    }

    /// All results, lightest first.
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { text: &self.found.text, entries: self.found.entries.iter(), tags: PhantomData }
    }

    /// The `n` lightest results, and any more that tie with the last of them.
    #[inline]
    pub fn best(&self, n: usize) -> Iter<'_, T> {
        let (best, rest) = self.found.entries.split_at(n.min(self.len()));
        let ties =
            best.last().map_or(0, |last| rest.iter().take_while(|next| next.weight == last.weight).count());
        Iter { entries: self.found.entries[..best.len() + ties].iter(), ..self.iter() }
    }
}

impl<T> fmt::Debug for Readings<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<'a, T> IntoIterator for &'a Readings<T> {
    type Item = Reading<'a, T>;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// An iterator over [`Readings`], lightest first.
#[derive(Clone, Debug)]
#[must_use]
pub struct Iter<'a, T> {
    text: &'a [u8],
    entries: core::slice::Iter<'a, Entry>,
    tags: PhantomData<fn() -> T>,
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = Reading<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Reading<'a, T>> {
        let entry = self.entries.next()?;
        Some(Reading {
            text: self.text.get(entry.start..entry.end)?,
            weight: entry.weight,
            tags: PhantomData,
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.size_hint()
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}

/// One result: an analysis from `analyze`, or a surface form from `generate`.
#[derive(Clone, Copy)]
pub struct Reading<'a, T> {
    text: &'a [u8],
    weight: f32,
    tags: PhantomData<fn() -> T>,
}

impl<'a, T> Reading<'a, T> {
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

impl<T> fmt::Display for Reading<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl<T> fmt::Debug for Reading<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reading").field(&self.as_str()).field(&self.weight).finish()
    }
}

//! The results of looking one word up.

use alloc::string::String;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Index;

use crate::search::backtracking::Scratch;
use crate::search::found::{Entry, Found};

/// The results for one word: each once, with its lowest weight, lightest first.
///
/// It is also the working memory of a lookup. Pass the same value to `analyze_into` or
/// `generate_into` word after word, and nothing is allocated once it has grown to fit.
///
/// Results of equal weight come shortest first, and then in byte order. `T` is the grammar's `Tag`,
/// or `()` for a [`Morphology`](crate::Morphology).
///
/// ```
/// # let morphology = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables"))?;
/// let readings = morphology.analyze("leaves");
/// assert_eq!(readings.len(), 2);
/// assert_eq!(readings.first().unwrap().as_str(), "leaf<n><pl>");
/// assert_eq!(readings.get(1).unwrap().weight(), 1.0);
///
/// let heaviest_first: Vec<String> = readings.into_iter().rev().map(|reading| reading.to_string()).collect();
/// assert_eq!(heaviest_first, ["leave<v><p3>", "leaf<n><pl>"]);
/// # Ok::<(), fst_runtime::OpenError>(())
/// ```
#[derive(Clone)]
pub struct Readings<T> {
    pub(crate) found: Found,
    pub(crate) scratch: Scratch,
    tags: PhantomData<fn() -> T>,
}

impl<T> Default for Readings<T> {
    fn default() -> Self {
        Readings {
            found: Found::default(),
            scratch: Scratch::default(),
            tags: PhantomData,
        }
    }
}

impl<T> Readings<T> {
    /// An empty set, to be filled by `analyze_into` or `generate_into`.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let mut readings = fst_runtime::Readings::new();
    /// english.analyze_into("cat", &mut readings);
    /// assert_eq!(readings.len(), 1);
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of results.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.analyze("leaves").len(), 2);
    /// ```
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.found.len()
    }

    /// Whether the grammar has no result for the word.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.analyze("dogs").is_empty());
    /// ```
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether lookup stopped at a limit, so that there may be more results than these.
    ///
    /// Lookup keeps at most 10,000 results and about a mebibyte of text for a word, lightest
    /// first, and gives up on a word after a few million steps.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(!english.analyze("cats").is_cut());
    /// ```
    #[must_use]
    #[inline]
    pub fn is_cut(&self) -> bool {
        self.found.cut
    }

    /// The lightest result.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.analyze("leaves");
    /// assert_eq!(readings.first().unwrap().as_str(), "leaf<n><pl>");
    /// ```
    #[must_use]
    pub fn first(&self) -> Option<Reading<'_, T>> {
        self.iter().next()
    }

    /// The result at `index`, counting from the lightest.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.analyze("leaves");
    /// assert!(readings.get(1).is_some() && readings.get(2).is_none());
    /// ```
    #[must_use]
    pub fn get(&self, index: usize) -> Option<Reading<'_, T>> {
        Some(Reading::new(
            &self.found.text,
            self.found.entries.get(index)?,
        ))
    }

    /// A copy of the results alone.
    pub(crate) fn without_memory(&self) -> Self {
        Readings {
            found: self.found.without_room(),
            ..Self::default()
        }
    }

    /// All results, lightest first.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.analyze("leaves");
    /// assert!(readings.iter().map(|reading| reading.weight()).eq([0.0, 1.0]));
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter {
            text: &self.found.text,
            entries: self.found.entries.iter(),
            tags: PhantomData,
        }
    }

    /// The `n` lightest results, and any more that tie with the last of them.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.analyze("leaves");
    /// assert!(readings.best(1).map(|reading| reading.as_str()).eq(["leaf<n><pl>"]));
    /// ```
    #[inline]
    pub fn best(&self, n: usize) -> Iter<'_, T> {
        let (best, rest) = self.found.entries.split_at(n.min(self.len()));
        let ties = best.last().map_or(0, |last| {
            rest.iter()
                .take_while(|next| next.weight == last.weight)
                .count()
        });
        Iter {
            entries: self.found.entries[..best.len() + ties].iter(),
            ..self.iter()
        }
    }
}

/// Equal when they have the same results at the same weights, and both or neither are cut.
impl<T> PartialEq for Readings<T> {
    fn eq(&self, other: &Self) -> bool {
        self.is_cut() == other.is_cut() && self.iter().eq(other)
    }
}

impl<T> Eq for Readings<T> {}

impl<T> Hash for Readings<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|reading| reading.hash(state));
    }
}

/// The text of a result. As with a slice, an index past the end panics; [`Readings::get`] doesn't.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// assert_eq!(&english.analyze("cats")[0], "cat<n><pl>");
/// ```
impl<T> Index<usize> for Readings<T> {
    type Output = str;

    fn index(&self, index: usize) -> &str {
        Reading::<T>::new(&self.found.text, &self.found.entries[index]).as_str()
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
        Some(Reading::new(self.text, self.entries.next()?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.size_hint()
    }
}

impl<T> DoubleEndedIterator for Iter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        Some(Reading::new(self.text, self.entries.next_back()?))
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}

impl<T> FusedIterator for Iter<'_, T> {}

impl<T> IntoIterator for Readings<T> {
    type Item = OwnedReading<T>;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        IntoIter {
            text: self.found.text,
            entries: self.found.entries.into_iter(),
            tags: PhantomData,
        }
    }
}

/// An iterator that takes [`Readings`] apart, lightest first.
#[derive(Clone, Debug)]
#[must_use]
pub struct IntoIter<T> {
    text: alloc::vec::Vec<u8>,
    entries: alloc::vec::IntoIter<Entry>,
    tags: PhantomData<fn() -> T>,
}

impl<T> Iterator for IntoIter<T> {
    type Item = OwnedReading<T>;

    fn next(&mut self) -> Option<OwnedReading<T>> {
        Some(Reading::new(&self.text, &self.entries.next()?).into_owned())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.size_hint()
    }
}

impl<T> DoubleEndedIterator for IntoIter<T> {
    fn next_back(&mut self) -> Option<OwnedReading<T>> {
        Some(Reading::new(&self.text, &self.entries.next_back()?).into_owned())
    }
}

impl<T> ExactSizeIterator for IntoIter<T> {}

impl<T> FusedIterator for IntoIter<T> {}

/// One result: an analysis from `analyze`, or a surface form from `generate`.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let readings = english.analyze("leaves");
/// let reading = readings.first().unwrap();
/// assert_eq!((reading.as_str(), reading.weight()), ("leaf<n><pl>", 0.0));
/// ```
#[derive(Clone, Copy)]
pub struct Reading<'a, T> {
    text: &'a [u8],
    weight: f32,
    tags: PhantomData<fn() -> T>,
}

impl<'a, T> Reading<'a, T> {
    #[inline]
    fn new(text: &'a [u8], entry: &Entry) -> Self {
        let text = text.get(entry.start..entry.end).unwrap_or_default();
        Reading {
            text,
            weight: entry.weight,
            tags: PhantomData,
        }
    }

    /// A copy that outlives its [`Readings`].
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let kept = english.analyze("cats").first().unwrap().into_owned();
    /// assert_eq!(kept.as_str(), "cat<n><pl>");
    /// ```
    #[must_use]
    pub fn into_owned(self) -> OwnedReading<T> {
        OwnedReading {
            text: self.as_str().into(),
            weight: self.weight,
            tags: PhantomData,
        }
    }

    /// The text of the result.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.analyze("leaves");
    /// assert_eq!(readings.get(1).unwrap().as_str(), "leave<v><p3>");
    /// ```
    #[must_use]
    #[inline]
    pub fn as_str(&self) -> &'a str {
        core::str::from_utf8(self.text).unwrap_or_default()
    }

    /// The text as UTF-8, for writing out without the check that [`as_str`](Self::as_str) makes.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.analyze("leaves");
    /// assert_eq!(readings.first().unwrap().as_bytes(), b"leaf<n><pl>");
    /// ```
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.text
    }

    /// The weight of the lightest path to this result; 0 in a grammar without weights.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.analyze("leaves");
    /// assert_eq!(readings.get(1).unwrap().weight(), 1.0);
    /// ```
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
        f.debug_tuple("Reading")
            .field(&self.as_str())
            .field(&self.weight)
            .finish()
    }
}

impl<T> PartialEq for Reading<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.weight == other.weight
    }
}

// A weight is never NaN. It is left out of the hash, in which 0 and -0 would differ.
impl<T> Eq for Reading<'_, T> {}

impl<T> Hash for Reading<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl<T> AsRef<str> for Reading<'_, T> {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

/// A [`Reading`] that owns its text.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let all: Vec<_> = english.analyze("leaves").into_iter().collect();
/// assert_eq!((all[1].as_str(), all[1].weight()), ("leave<v><p3>", 1.0));
/// ```
#[derive(Clone)]
pub struct OwnedReading<T> {
    text: String,
    weight: f32,
    tags: PhantomData<fn() -> T>,
}

impl<T> OwnedReading<T> {
    /// The same as a [`Reading`], which has the methods for its lemma and tags.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let owned = english.analyze("cats").into_iter().next().unwrap();
    /// assert_eq!(owned.as_reading().as_bytes(), b"cat<n><pl>");
    /// ```
    #[must_use]
    pub fn as_reading(&self) -> Reading<'_, T> {
        Reading {
            text: self.text.as_bytes(),
            weight: self.weight,
            tags: PhantomData,
        }
    }

    /// The text of the result.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The weight of the lightest path to this result.
    #[must_use]
    pub fn weight(&self) -> f32 {
        self.weight
    }
}

impl<T> From<OwnedReading<T>> for String {
    fn from(reading: OwnedReading<T>) -> String {
        reading.text
    }
}

impl<T> PartialEq for OwnedReading<T> {
    fn eq(&self, other: &Self) -> bool {
        self.as_reading() == other.as_reading()
    }
}

impl<T> Eq for OwnedReading<T> {}

impl<T> Hash for OwnedReading<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_reading().hash(state);
    }
}

impl<T> AsRef<str> for OwnedReading<T> {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl<T> fmt::Display for OwnedReading<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.as_reading(), f)
    }
}

impl<T> fmt::Debug for OwnedReading<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.as_reading(), f)
    }
}

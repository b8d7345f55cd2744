//! Linear models: the weights of features, and the ranking of alternatives by their sums.

use alloc::string::String;
use alloc::vec::Vec;

use super::key::{Key, Kind};

/// The score that a boundary needs to overrule the rules for running text, and a contraction to be split.
pub const BIAS: i32 = 64;

/// The number of classes in a [`Block`]. They fill a line of the processor's cache.
pub const LANES: usize = 32;

/// The scores of some classes. Training keeps a score within a few times its margin, far inside the range. Sums
/// wrap, so the order of adding doesn't matter.
pub type Block = [i16; LANES];

/// The number of blocks that have room for so many classes.
pub(super) fn block_count(classes: usize) -> usize {
    classes.div_ceil(LANES)
}

/// Some alternatives, each with its features and its score.
#[derive(Default)]
pub struct Ranking {
    pub(super) keys: Vec<Key>,
    ends: Vec<usize>,
    /// The score of each.
    pub scores: Vec<i32>,
}

impl Ranking {
    /// The features of one alternative, but for those whose sum was cached.
    #[must_use]
    pub fn keys(&self, index: usize) -> &[Key] {
        &self.keys[self.ends[..index].last().copied().unwrap_or(0)..self.ends[index]]
    }

    pub(super) fn clear(&mut self) {
        self.keys.clear();
        self.ends.clear();
        self.scores.clear();
    }

    /// Makes an alternative of the keys that were added since the last.
    #[inline]
    pub(super) fn close(&mut self, score: i32) {
        self.scores.push(score);
        self.ends.push(self.keys.len());
    }

    /// The sum of the weights of the keys that `add` adds.
    #[inline]
    pub(super) fn weigh(&mut self, weights: &impl Weights, add: impl FnOnce(&mut Vec<Key>)) -> i32 {
        let first = self.keys.len();
        add(&mut self.keys);
        weights.score(&self.keys[first..])
    }
}

/// The first of `places` that has the highest of their `scores`.
#[inline]
pub fn best<T: Copy + Ord>(
    scores: &[T],
    places: impl DoubleEndedIterator<Item = usize>,
) -> Option<usize> {
    places.rev().max_by_key(|&place| scores[place])
}

/// A model, or one that is being trained. A trainer is shown each step, learns from it, and may give
/// another answer for the later steps to go on from.
pub trait Weights {
    /// Whether it is being trained, and so must be shown all the features of each alternative.
    const IS_LEARNING: bool = false;

    /// Calls `visit` on each class that has a weight for `key`. Features of a [`Ranking`] have only class 0.
    fn row(&self, key: Key, visit: impl FnMut(usize, i32));

    /// The sum of the weights of `keys`, which have only class 0.
    fn score(&self, keys: &[Key]) -> i32 {
        let mut sum = 0_i32;
        for &key in keys {
            self.row(key, |_, weight| sum = sum.wrapping_add(weight));
        }
        sum
    }

    /// Adds the rows of `keys` to the `scores` of all classes.
    fn add_rows(&mut self, keys: &[Key], scores: &mut [Block]) {
        let scores = scores.as_flattened_mut();
        for &key in keys {
            self.row(key, |class, weight| {
                if class < scores.len() {
                    scores[class] = scores[class].wrapping_add(weight as i16);
                }
            });
        }
    }

    /// The count for a `key` that has just one.
    fn count(&self, key: Key) -> i32 {
        let mut only = 0;
        self.counts(key, |_, count| only = count);
        only
    }

    /// Calls `visit` on each count for `key`. The classes of counts are the numbers of rules.
    fn counts(&self, key: Key, visit: impl FnMut(usize, i32)) {
        self.row(key, visit);
    }

    /// A rule for lemmas: a digit for how many characters go from the end, and then what is added.
    fn rule(&self, number: usize) -> &str;

    /// Learns from the ranked readings, of which `chosen` scores highest, and gives the one to go on with.
    fn learn_reading(&mut self, _: &Ranking, chosen: usize) -> usize {
        chosen
    }

    /// Learns from the features and the scores of all classes, when an attribute is decided.
    fn learn_class(&mut self, _attribute: usize, _: &[Key], _scores: &[i16]) {}

    /// Learns from the ranked lemmas.
    fn learn_lemma(&mut self, _: &Ranking, _: &[Lemma]) {}
}

/// About the logarithm of `count`, so that like counts share a weight.
pub(super) fn magnitude(count: i32) -> Key {
    (i32::BITS - count.leading_zeros()).min(4)
}

/// A lemma that is proposed.
#[derive(Default)]
pub struct Lemma {
    /// In lowercase.
    pub text: String,
    /// The hash of `text`.
    pub(super) key: Key,
    /// A bit for each of its sources.
    pub(super) sources: Key,
    /// For each source, with how much support it has.
    pub(super) evidence: Vec<Key>,
}

/// How often the treebank has this `lemma`.
#[inline]
pub(super) fn lemma_count(weights: &impl Weights, lemma: Key) -> i32 {
    weights.count(Kind::KnownLemma.of(lemma))
}

//! The second step for a word: its part of speech, the casing of its lemma, and its features.
//!
//! Each of those is an *attribute*, whose values are *classes*. All classes are scored at once, by adding up
//! the rows of the word's features. Few rows are added one by one, since sums are cached in two ways: for a
//! reading of one word in its [`Memo`], and for a [`Group`] of features that many words share.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::cache::{Cache, Memo};
use super::features::{self, Group, Neighbours};
use super::key::{Key, NOTHING, mix};
use super::parser::Tails;
use super::weights::{Block, LANES, Weights, block_count};
use super::word::{Candidate, Word};

/// The attribute whose classes are the parts of speech.
const POS: usize = 0;
/// The attribute whose classes are the kinds of [`Casing`](super::lemma::Casing).
pub const CASING: usize = 1;
/// The attributes from this one on are the treebank's features. The first class of each says that it is absent.
pub const FIRST_FEATURE: usize = 2;

/// A word whose reading is chosen.
#[derive(Clone, Copy)]
pub(super) struct Instance<'w> {
    pub word: &'w Word,
    pub reading: Option<&'w Candidate>,
    pub tails: &'w Tails,
    pub around: &'w Neighbours,
    /// A feature for the reading that came second.
    pub runner_up: Option<Key>,
}

/// Its working memory, and what it has decided for the last word.
#[derive(Default)]
pub(super) struct Classifier {
    /// The classes of each attribute. A model without a treebank has none.
    pub attributes: Vec<Range<usize>>,
    /// For each class, its attribute and the first class of that.
    owners: Vec<(usize, usize)>,
    /// The class of the part of speech.
    pub pos: Option<usize>,
    /// The place of the casing among its classes.
    pub casing: usize,
    /// The classes of the features that are not absent.
    pub features: Vec<usize>,
    /// The features so far, but for those whose sums were cached. The first `scored` are in `scores`.
    keys: Vec<Key>,
    scored: usize,
    scores: Vec<Block>,
}

impl Classifier {
    pub fn new(attributes: Vec<Range<usize>>) -> Classifier {
        let mut owners = Vec::new();
        for (attribute, classes) in attributes.iter().enumerate() {
            owners.resize(classes.end, (attribute, classes.start));
        }
        Classifier {
            scores: alloc::vec![[0; LANES]; block_count(owners.len())],
            attributes,
            owners,
            ..Classifier::default()
        }
    }

    /// Decides each attribute, and gives the part of speech as a key.
    #[inline(never)]
    pub fn classify<W: Weights>(
        &mut self,
        weights: &mut W,
        instance: Instance<'_>,
        cache: &mut Cache,
        memo: &mut Memo,
    ) -> Key {
        self.start(weights, instance, cache, memo);
        self.add_context(weights, instance, cache);
        let class = self.choose(weights, POS);
        self.pos = Some(class);
        let pos = class as Key + 1;
        if memo.pos == NOTHING {
            memo.pos = pos;
            self.add_with_pos(weights, instance, cache, pos);
        } else if memo.pos != pos {
            self.start(weights, instance, cache, &mut Memo::default());
            self.add_context(weights, instance, cache);
            self.add_with_pos(weights, instance, cache, pos);
        }
        self.casing = self.choose(weights, CASING) - self.attributes[CASING].start;
        self.features.clear();
        // Each feature knows those before it, which keeps their set a likely one.
        let mut so_far = pos;
        let mut next = FIRST_FEATURE;
        while let Some(attribute) = self.next_attribute::<W>(next) {
            let class = self.choose(weights, attribute);
            if class != self.attributes[attribute].start {
                self.features.push(class);
                so_far = mix(so_far, class as Key);
                self.add_group(
                    weights,
                    instance.tails,
                    cache,
                    Group::Earlier { pos, class, so_far },
                );
            }
            next = attribute + 1;
        }
        pos
    }

    /// Starts the scores from the features that no neighbour changes. If the `memo` has a part of speech,
    /// they include the features that depend on that.
    fn start<W: Weights>(
        &mut self,
        weights: &mut W,
        instance: Instance<'_>,
        cache: &mut Cache,
        memo: &mut Memo,
    ) {
        self.keys.clear();
        self.scored = 0;
        if let Some(start) = memo.sums {
            let sums = &cache.sums[start as usize..][..self.scores.len()];
            return self.scores.copy_from_slice(sums);
        }
        let Instance { word, reading, .. } = instance;
        self.scores.fill([0; LANES]);
        features::of_word_alone(word, reading, &mut self.keys);
        let known = reading.filter(|reading| !reading.is_catch_all);
        self.add_group(weights, instance.tails, cache, Group::Tags(known));
        if memo.pos != NOTHING {
            self.add_keys(weights);
            let start = cache.sums.len();
            cache.sums.extend_from_slice(&self.scores);
            self.add_with_pos(weights, instance, cache, memo.pos);
            self.add_keys(weights);
            // Those must have no say in the part of speech, even where two keys have one hash.
            let (sums, of_pos) = (&mut cache.sums[start..], self.attributes[POS].end);
            self.scores.as_flattened_mut()[..of_pos]
                .copy_from_slice(&sums.as_flattened()[..of_pos]);
            sums.copy_from_slice(&self.scores);
            memo.sums = Some(start as u32);
        }
    }

    fn add_context<W: Weights>(
        &mut self,
        weights: &mut W,
        instance: Instance<'_>,
        cache: &mut Cache,
    ) {
        let Instance {
            word,
            reading,
            around,
            ..
        } = instance;
        features::of_word_in_context(word, reading, around, &mut self.keys);
        self.keys.extend(instance.runner_up);
        for group in Group::in_context(word, reading, around) {
            self.add_group(weights, instance.tails, cache, group);
        }
    }

    fn add_with_pos<W: Weights>(
        &mut self,
        weights: &mut W,
        instance: Instance<'_>,
        cache: &mut Cache,
        pos: Key,
    ) {
        features::with_pos(instance.word, pos, &mut self.keys);
        self.add_group(
            weights,
            instance.tails,
            cache,
            Group::TagsAndPos(instance.reading, pos),
        );
    }

    #[inline]
    fn add_group<W: Weights>(
        &mut self,
        weights: &mut W,
        tails: &Tails,
        cache: &mut Cache,
        group: Group<'_>,
    ) {
        if W::IS_LEARNING {
            return group.add_keys(tails, &mut self.keys);
        }
        let sums = cache.group_sums(weights, tails, group, self.scores.len());
        for (scores, sums) in self.scores.iter_mut().zip(sums) {
            *scores = core::array::from_fn(|lane| scores[lane].wrapping_add(sums[lane]));
        }
    }

    /// Brings the scores up to date with the keys.
    #[inline]
    fn add_keys(&mut self, weights: &mut impl Weights) {
        if self.scored < self.keys.len() {
            weights.add_rows(&self.keys[self.scored..], &mut self.scores);
            self.scored = self.keys.len();
        }
    }

    /// The best class of `attribute`.
    #[inline]
    fn choose(&mut self, weights: &mut impl Weights, attribute: usize) -> usize {
        self.add_keys(weights);
        let (scores, classes) = (self.scores.as_flattened(), &self.attributes[attribute]);
        weights.learn_class(attribute, &self.keys, scores);
        classes.start + argmax(&scores[classes.clone()])
    }

    /// The next of the treebank's features to decide, from the attribute `first` on. Most are absent, and one
    /// scan passes over those. A trainer is shown them all.
    #[inline]
    fn next_attribute<W: Weights>(&self, first: usize) -> Option<usize> {
        let start = self.attributes.get(first)?.start;
        if W::IS_LEARNING {
            return Some(first);
        }
        let scores = self.scores.as_flattened();
        let mut classes = self.owners[start..].iter().zip(&scores[start..]);
        let (&(attribute, _), _) =
            classes.find(|&(&(_, absent), &score)| score > scores[absent])?;
        Some(attribute)
    }
}

/// The place of the first of the highest `scores`. It has no branch on a score.
#[inline]
fn argmax(scores: &[i16]) -> usize {
    let mut highest = (i16::MIN, 0);
    for (place, &score) in scores.iter().enumerate() {
        highest = select_unpredictable(score > highest.0, (score, place), highest);
    }
    highest.1
}

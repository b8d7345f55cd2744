//! The three steps that decide a word: its reading, its classes, and its lemma.

use alloc::vec::Vec;
use core::ops::Range;

use super::cache::{Cache, WordId};
use super::classifier::{Classifier, FIRST_FEATURE, Instance};
use super::features::{Context, Neighbours};
use super::key::{Key, NO_READING, NOTHING, mix};
use super::lemma::{Casing, Lemmatizer};
use super::ranker::{Ranker, Window};
use super::weights::Weights;
use super::word::{Candidate, Span, Word, fold_letter};

/// The working memory of the steps, and what they have decided for the last word.
#[derive(Default)]
pub struct Decider {
    pub(super) ranker: Ranker,
    pub(super) classifier: Classifier,
    lemmatizer: Lemmatizer,
    /// The place of the last word's lemma in the cache.
    lemma: Span,
    pub(super) cache: Cache,
}

impl Decider {
    /// One for a model with these `attributes`, none of them empty.
    #[must_use]
    pub fn new(attributes: Vec<Range<usize>>) -> Decider {
        Decider {
            classifier: Classifier::new(attributes),
            ..Decider::default()
        }
    }

    /// Makes room in the cache for `word`.
    pub fn add(&mut self, word: &Word) -> WordId {
        self.cache.add(word)
    }

    /// Empties the cache, as is needed whenever the weights change. Each word must then be added again.
    pub fn forget(&mut self) {
        self.cache.clear();
    }

    /// The lemma of the last word, in its own case.
    pub(super) fn lemma(&self) -> &str {
        self.lemma.of(&self.cache.lemmas)
    }

    /// Decides a word, and updates the `context` for the next. Gives the place of its reading.
    pub fn decide<W: Weights>(
        &mut self,
        weights: &mut W,
        window: Window<'_>,
        context: &mut Context,
    ) -> Option<usize> {
        let Window {
            word, id, tails, ..
        } = window;
        let around = Neighbours::new(window.previous, window.next, *context);
        let attribute_count = self.classifier.attributes.len();
        // A treebank teaches what a capital says.
        let discounts_capitals = attribute_count == 0 && around.explain_capitals(word);
        let cache = &mut self.cache;
        let place = (self.ranker).choose(weights, &window, &around, discounts_capitals, cache);
        let reading = place.map(|place| &word.readings[place]);
        *context = Context {
            signature: reading.map_or(NO_READING, |reading| reading.signature),
            class: reading.map_or(NO_READING, |reading| reading.class),
            last_tag: reading
                .and_then(|reading| tails.tags(reading).last().copied())
                .unwrap_or(NO_READING),
            pos: NOTHING,
        };
        let mut memo = *self.cache.memo(id, place.unwrap_or(0));
        let mut casing = None;
        if attribute_count >= FIRST_FEATURE {
            let instance = Instance {
                word,
                reading,
                tails,
                around: &around,
                runner_up: self.ranker.runner_up(word, reading),
            };
            context.pos = (self.classifier).classify(weights, instance, &mut self.cache, &mut memo);
            let chosen = Casing::ALL.get(self.classifier.casing);
            casing = Some(chosen.copied().unwrap_or(Casing::Uppercase));
        }
        let shape = around.shape(word);
        let conditions = casing.map_or(NOTHING, |casing| {
            mix(mix(context.pos, casing as Key), shape)
        });
        self.lemma = match memo.lemma {
            Some((earlier, lemma)) if earlier == conditions => lemma,
            _ => {
                let lemma = match casing {
                    Some(casing) => (self.lemmatizer).choose(
                        weights,
                        window,
                        reading,
                        context.pos,
                        shape,
                        casing,
                    ),
                    None => reading.map_or(word.text(), |reading| word.headword(reading)),
                };
                let lemma = dictionary_form(lemma, word, reading).unwrap_or(lemma);
                Span::of_pushed(lemma, &mut self.cache.lemmas)
            }
        };
        memo.lemma = Some((conditions, self.lemma));
        *self.cache.memo(id, place.unwrap_or(0)) = memo;
        place
    }
}

/// The dictionary form of a reading of `word` whose headword is `lemma`, if that is another string. The
/// `chosen` reading comes first.
fn dictionary_form<'w>(lemma: &str, word: &'w Word, chosen: Option<&Candidate>) -> Option<&'w str> {
    let is_headword = |reading| {
        lemma
            .chars()
            .map(fold_letter)
            .eq(word.lemma(reading).chars())
    };
    let mut readings = chosen.into_iter().chain(&word.readings);
    readings.find_map(|reading| {
        word.dictionary_form(reading)
            .filter(|_| is_headword(reading))
    })
}

//! The three steps that decide a word: its reading, its classes, and its lemma.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::cache::{Cache, Memo, WordId};
use super::features::{self, Context, Neighbours};
use super::key::{Key, Kind, NO_READING, NOTHING, mix};
use super::lemma::{Casing, Lemmatizer};
use super::weights::{Block, LANES, Ranking, Weights, best, block_count, lemma_count, magnitude};
use super::word::{Candidate, Span, Word, fold_letter};

/// The attribute whose classes are the parts of speech.
const POS: usize = 0;
/// The attribute whose classes are the kinds of [`Casing`].
pub const CASING: usize = 1;
/// The attributes from this one on are the treebank's features. The first class of each says that it is absent.
pub const FIRST_FEATURE: usize = 2;
/// Two readings whose scores differ by less are both likely. It is about half the margin of training.
const CLOSE_SCORES: i32 = 400;

/// What a headword with a capital costs where any word would have one. It outweighs some tags.
const CAPITAL_COST: i32 = 48;

/// A word in its place in a sentence.
#[derive(Clone, Copy)]
pub struct Window<'w> {
    /// The word before it, unless it is the first.
    pub previous: Option<&'w Word>,
    /// The word to decide.
    pub word: &'w Word,
    /// What [`Decider::add`] gave for that.
    pub id: WordId,
    /// The word after it, unless it is the last.
    pub next: Option<&'w Word>,
}

/// The working memory of the steps, and what they have decided for the last word.
#[derive(Default)]
pub struct Decider {
    /// The classes of each attribute. A model without a treebank has none.
    pub(super) attributes: Vec<Range<usize>>,
    /// The class that each has for the last word.
    classes: Vec<usize>,
    /// The place of the last word's lemma in the cache.
    lemma: Span,
    pub(super) cache: Cache,
    ranking: Ranking,
    /// The classes of the last word's readings, each with the score that the context gives it.
    class_scores: Vec<(Key, i32)>,
    keys: Vec<Key>,
    scores: Vec<Block>,
    lemmatizer: Lemmatizer,
}

impl Decider {
    /// One for a model with these `attributes`, none of them empty.
    #[must_use]
    pub fn new(attributes: Vec<Range<usize>>) -> Decider {
        let class_count = attributes.last().map_or(0, |last| last.end);
        Decider {
            scores: alloc::vec![[0; LANES]; block_count(class_count)],
            attributes,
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

    pub(crate) fn pos(&self) -> Option<usize> {
        self.classes.get(POS).copied()
    }

    /// The classes of the features that the last word has.
    pub(crate) fn features(&self) -> impl Iterator<Item = usize> {
        let pairs = self
            .classes
            .iter()
            .zip(&self.attributes)
            .skip(FIRST_FEATURE);
        pairs
            .filter(|(class, attribute)| **class != attribute.start)
            .map(|(&class, _)| class)
    }

    /// The score of each reading of the last word, if it had several and no treebank was learnt from.
    pub(super) fn reading_scores(&self) -> &[i32] {
        &self.ranking.scores
    }

    /// Decides a word, and updates the `context` for the next. Gives the place of its reading.
    pub fn decide<W: Weights>(
        &mut self,
        weights: &mut W,
        window: Window<'_>,
        context: &mut Context,
    ) -> Option<usize> {
        let Window { word, id, .. } = window;
        let around = Neighbours::new(window.previous, window.next, *context);
        let place = self.choose_reading(weights, word, id, &around);
        let reading = place.map(|place| &word.readings[place]);
        *context = Context {
            signature: reading.map_or(NO_READING, |reading| reading.signature),
            class: reading.map_or(NO_READING, |reading| reading.class),
            last_tag: reading
                .and_then(|reading| word.tags(reading).last().copied())
                .unwrap_or(NO_READING),
            pos: NOTHING,
        };
        let mut memo = *self.cache.memo(id, place.unwrap_or(0));
        let mut casing = None;
        if self.attributes.len() >= FIRST_FEATURE {
            self.start_scores(weights, word, reading, &mut memo);
            context.pos = self.classify(weights, word, reading, &around, memo.pos);
            if memo.pos == NOTHING {
 memo.pos = context.pos;
}
            let class = self.classes[CASING] - self.attributes[CASING].start;
            casing = Some(Casing::ALL.get(class).copied().unwrap_or(Casing::Uppercase));
        }
        let shape = around.shape(word);
        let conditions = casing.map_or(NOTHING, |casing| {
            mix(mix(context.pos, casing as Key), shape)
        });
        self.lemma = match memo.lemma {
            Some((earlier, lemma)) if earlier == conditions => lemma,
            _ => {
                let lemma = match casing {
                    Some(casing) => {
                        (self.lemmatizer).choose(weights, word, reading, context.pos, shape, casing)
                    }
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

    #[inline(never)]
    fn choose_reading<W: Weights>(
        &mut self,
        weights: &mut W,
        word: &Word,
        id: WordId,
        around: &Neighbours,
    ) -> Option<usize> {
        if word.readings.len() < 2 {
            return word.readings.first().map(|_| 0);
        }
        self.ranking.clear();
        self.class_scores.clear();
        // A treebank teaches what a capital says.
        let discounts_capitals = self.attributes.is_empty() && around.explain_capitals(word);
        for (place, reading) in word.readings.iter().enumerate() {
            let alone = *self.cache.memo(id, place).score.get_or_insert_with(|| {
                let known = magnitude(lemma_count(weights, reading.lemma_key));
                self.ranking.weigh(weights, |keys| {
                    features::of_reading_alone(word, reading, keys);
                    keys.push(Kind::Reading.of(known));
                })
            });
            let of_class = self.class_score(weights, word, reading.class, around);
            let in_context = self.ranking.weigh(weights, |keys| {
                features::of_reading_in_context(word, reading, around, keys);
            });
            let is_discounted =
                discounts_capitals && word.headword(reading).contains(char::is_uppercase);
            let prior = reading.prior - CAPITAL_COST * i32::from(is_discounted);
            let parts = [alone, of_class, in_context];
            self.ranking
                .close(parts.into_iter().fold(prior, i32::wrapping_add));
        }
        let chosen = best(&self.ranking.scores, 0..word.readings.len())?;
        Some(weights.learn_reading(&self.ranking, chosen))
    }

    /// What the context adds to each reading of `word` that has this `class`.
    #[inline]
    fn class_score<W: Weights>(
        &mut self,
        weights: &W,
        word: &Word,
        class: Key,
        around: &Neighbours,
    ) -> i32 {
        let earlier = self.class_scores.iter().find(|earlier| earlier.0 == class);
        if let Some(&(_, score)) = earlier.filter(|_| !W::IS_LEARNING) {
            return score;
        }
        let score = self.ranking.weigh(weights, |keys| {
            features::of_class_in_context(word, class, around, keys);
        });
        self.class_scores.push((class, score));
        score
    }

    /// A feature for the best reading of another class than the `chosen` one, and how close it came.
    fn runner_up(&self, word: &Word, chosen: Option<&Candidate>) -> Option<Key> {
        let class = chosen.filter(|_| word.readings.len() > 1)?.class;
        let scores = &self.ranking.scores;
        let best_of = |is_same: bool| {
            best(
                scores,
                (0..scores.len()).filter(|&place| (word.readings[place].class == class) == is_same),
            )
        };
        let rival = best_of(false)?;
        let is_close = scores[best_of(true)?].saturating_sub(scores[rival]) < CLOSE_SCORES;
        Some(Kind::Word.of(mix(mix(class, word.readings[rival].class), is_close.into())))
    }

    /// Starts the scores of all classes from the features that `word` has alone with this `reading`, and
    /// from those with the `memo`'s part of speech if it has one.
    fn start_scores(
        &mut self,
        weights: &mut impl Weights,
        word: &Word,
        reading: Option<&Candidate>,
        memo: &mut Memo,
    ) {
        self.keys.clear();
        if let Some(start) = memo.sums {
            let sums = &self.cache.sums[start as usize..][..self.scores.len()];
            return self.scores.copy_from_slice(sums);
        }
        self.scores.fill([0; LANES]);
        features::of_word_alone(word, reading, &mut self.keys);
        weights.add_rows(&self.keys, &mut self.scores);
        if memo.pos != NOTHING {
            let start = self.cache.sums.len();
            self.cache.sums.extend_from_slice(&self.scores);
            self.keys.clear();
            features::with_pos(word, reading, memo.pos, &mut self.keys);
            weights.add_rows(&self.keys, &mut self.scores);
            // Two keys can have one hash, and these must have no say in the part of speech.
            let sums = &mut self.cache.sums[start..];
            let of_pos = self.attributes[POS].clone();
            self.scores.as_flattened_mut()[of_pos.clone()].copy_from_slice(&sums.as_flattened()[of_pos]);
            sums.copy_from_slice(&self.scores);
            memo.sums = u32::try_from(start).ok();
            self.keys.clear();
        }
    }

    /// Decides each attribute, and gives the part of speech as a key. The scores were started for the
    /// `expected` one, unless that is [`NOTHING`].
    #[inline(never)]
    fn classify(
        &mut self,
        weights: &mut impl Weights,
        word: &Word,
        reading: Option<&Candidate>,
        around: &Neighbours,
        expected: Key,
    ) -> Key {
        let mut scored = self.keys.len();
        features::of_word_in_context(word, reading, around, &mut self.keys);
        self.keys.extend(self.runner_up(word, reading));
        self.classes.clear();
        let mut pos = 0;
        // Each feature knows those before it, which keeps their set a likely one.
        let mut so_far = 0;
        for (attribute, classes) in self.attributes.iter().enumerate() {
            if scored < self.keys.len() {
                weights.add_rows(&self.keys[scored..], &mut self.scores);
                scored = self.keys.len();
            }
            let scores = self.scores.as_flattened();
            let class = classes.start + argmax(&scores[classes.clone()]);
            weights.learn_class(attribute, &self.keys, scores);
            self.classes.push(class);
            if attribute == POS {
                pos = class as Key + 1;
                if pos != expected {
                    if expected != NOTHING {
                        self.scores.fill([0; LANES]);
                        features::of_word_alone(word, reading, &mut self.keys);
                        scored = 0;
                    }
                    features::with_pos(word, reading, pos, &mut self.keys);
                }
                so_far = pos;
            } else if attribute >= FIRST_FEATURE && class != classes.start {
                so_far = mix(so_far, class as Key);
                Kind::Earlier.add([mix(pos, class as Key), so_far], &mut self.keys);
            }
        }
        pos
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

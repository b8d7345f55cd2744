//! The first step for a word: which of its readings it has.
//!
//! Each reading is first scored alone, once for each distinct word. Only those within a *beam* of the best
//! are then scored in context. In Turkish that is under half of them.

use alloc::vec::Vec;

use super::cache::{Cache, WordId};
use super::features::{self, Neighbours};
use super::key::{Key, Kind, mix};
use super::parser::Tails;
use super::weights::{Ranking, Weights, best, lemma_count, magnitude};
use super::word::{Candidate, Word};

/// A reading that is further behind the best before its context is seen hardly ever catches up. It is a
/// third more than the margin of training. A narrower beam is faster, and makes more mistakes.
const BEAM: i32 = 1200;
/// A word with no more readings has no beam. It would gain little, and function words are such, whose context
/// says most.
const FEW_READINGS: usize = 3;
/// What being outside the beam costs, which is more than any context does.
const OUTSIDE_COST: i32 = 1 << 20;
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
    /// What [`Decider::add`](super::decide::Decider::add) gave for that.
    pub id: WordId,
    /// The word after it, unless it is the last.
    pub next: Option<&'w Word>,
    /// Those of the reader that read them.
    pub tails: &'w Tails,
    /// Whether the grammar has a proposed lemma as a word.
    pub is_word: &'w dyn Fn(&str) -> bool,
}

/// The working memory for choosing readings.
#[derive(Default)]
pub(super) struct Ranker {
    /// That of the last word with several readings.
    pub ranking: Ranking,
    /// The classes of its readings, each with the score that the context gives it.
    class_scores: Vec<(Key, i32)>,
}

impl Ranker {
    /// The place of the reading of the `window`'s word, if it has any. `discounts_capitals` says that its capitals are
    /// due to its place.
    #[inline(never)]
    pub fn choose<W: Weights>(
        &mut self,
        weights: &mut W,
        window: &Window<'_>,
        around: &Neighbours,
        discounts_capitals: bool,
        cache: &mut Cache,
    ) -> Option<usize> {
        let word = window.word;
        if word.readings.len() < 2 {
            return word.readings.first().map(|_| 0);
        }
        self.ranking.clear();
        self.class_scores.clear();
        let mut threshold = i32::MIN;
        if !W::IS_LEARNING && word.readings.len() > FEW_READINGS {
            for place in 0..word.readings.len() {
                let alone = self.score_alone(weights, window, place, cache);
                threshold = threshold.max(alone.saturating_sub(BEAM));
            }
        }
        for (place, reading) in word.readings.iter().enumerate() {
            let alone = self.score_alone(weights, window, place, cache);
            if alone < threshold {
                self.ranking.close(alone.saturating_sub(OUTSIDE_COST));
                continue;
            }
            let of_class = self.score_class(weights, word, reading.class, around);
            let in_context = self.ranking.weigh(weights, |keys| {
                features::of_reading_in_context(reading, window.tails.tags(reading), around, keys);
            });
            let is_discounted =
                discounts_capitals && word.headword(reading).contains(char::is_uppercase);
            let parts = [
                of_class,
                in_context,
                -CAPITAL_COST * i32::from(is_discounted),
            ];
            self.ranking
                .close(parts.into_iter().fold(alone, i32::wrapping_add));
        }
        let chosen = best(&self.ranking.scores, 0..word.readings.len())?;
        Some(weights.learn_reading(&self.ranking, chosen))
    }

    /// The score of the reading at `place` by its prior, and by the features that no neighbour changes.
    #[inline(always)]
    fn score_alone<W: Weights>(
        &mut self,
        weights: &W,
        window: &Window<'_>,
        place: usize,
        cache: &mut Cache,
    ) -> i32 {
        if let Some(score) = cache.memo(window.id, place).score {
            return score;
        }
        let score = self.weigh_alone(weights, window, &window.word.readings[place], cache);
        *cache.memo(window.id, place).score.insert(score)
    }

    #[inline(never)]
    fn weigh_alone<W: Weights>(
        &mut self,
        weights: &W,
        window: &Window<'_>,
        reading: &Candidate,
        cache: &mut Cache,
    ) -> i32 {
        let known = magnitude(lemma_count(weights, reading.lemma_key));
        let own = self.ranking.weigh(weights, |keys| {
            features::of_reading_alone(window.word, reading, keys);
            keys.push(Kind::Reading.of(known));
        });
        let mut weigh_tags = || {
            self.ranking.weigh(weights, |keys| {
                features::of_tags(reading.signature, window.tails.tags(reading), keys);
            })
        };
        let of_tags = if W::IS_LEARNING {
            weigh_tags()
        } else {
            *cache
                .tail_score(reading.tail)
                .get_or_insert_with(weigh_tags)
        };
        reading.prior.wrapping_add(own).wrapping_add(of_tags)
    }

    /// What the context adds to each reading of `word` that has this `class`.
    #[inline]
    fn score_class<W: Weights>(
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
    pub fn runner_up(&self, word: &Word, chosen: Option<&Candidate>) -> Option<Key> {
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
}

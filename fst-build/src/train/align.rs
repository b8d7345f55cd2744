//! Finds the readings that agree with a treebank, which names none.
//!
//! The labels of a word are taken for a translation of the tags of one of its readings, as in IBM's
//! Model 1 (Brown and others 1993). Expectation maximisation learns how likely each tag is to give each
//! label, so nobody has to write down that `<pl>` means `Number=Plur`.

use fst_runtime::__private::tag::{CASING, Candidate, Key, Tails, Word};
use rustc_hash::FxHashMap;

use super::corpus::{Corpus, Token};

const ROUNDS: usize = 4;
/// Stands for no tag, and gives the labels that no tag does.
const NO_TAG: Key = 0;
/// The least probability of a label, so that one odd label rules no reading out.
const MIN_PROBABILITY: f64 = 1e-3;
/// How much less likely a reading is whose headword is not the treebank's lemma.
const OTHER_LEMMA: f64 = 1e-3;
/// A catch-all is right only where no other reading is near.
const CATCH_ALL: f64 = 1e-2;
/// A reading counts as right if it is at least so likely beside the best, as `<tv>` is beside `<iv>`.
const CLOSE: f64 = 0.5;

#[derive(Default)]
struct Translations {
    pairs: FxHashMap<(Key, usize), f64>,
    tags: FxHashMap<Key, f64>,
}

impl Translations {
    fn probability(&self, tag: Key, label: usize) -> f64 {
        let pair = self.pairs.get(&(tag, label)).unwrap_or(&0.0);
        pair / (self.tags.get(&tag).unwrap_or(&0.0) + 1.0) + MIN_PROBABILITY
    }

    /// How well a `reading` of `word` explains `labels` and the lemma of `token`.
    fn likelihood(
        &self,
        tails: &Tails,
        word: &Word,
        reading: &Candidate,
        token: &Token,
        labels: &[usize],
    ) -> f64 {
        let of_label = |&label: &usize| {
            tags(tails, reading)
                .map(|tag| self.probability(tag, label))
                .sum::<f64>()
                / tags(tails, reading).count() as f64
        };
        let has_the_lemma = token
            .lemma
            .as_ref()
            .is_none_or(|lemma| *lemma == word.lemma(reading));
        labels.iter().map(of_label).product::<f64>()
            * if has_the_lemma { 1.0 } else { OTHER_LEMMA }
            * if reading.is_catch_all { CATCH_ALL } else { 1.0 }
    }
}

fn tags(tails: &Tails, reading: &Candidate) -> impl Iterator<Item = Key> {
    tails.tags(reading).iter().copied().chain([NO_TAG])
}

/// The part of speech of `token`, and the features that it has.
fn labels(token: &Token, names: &[String]) -> Vec<usize> {
    let classes = token.classes.iter().enumerate();
    classes
        .filter(|&(attribute, &class)| attribute != CASING && !names[class].is_empty())
        .map(|(_, &class)| class)
        .collect()
}

/// Fills in the right readings of each token from a treebank.
pub fn mark_readings(corpus: &mut Corpus) {
    let Corpus {
        words,
        tails,
        sentences,
        classes,
        ..
    } = corpus;
    let mut known = Translations::default();
    for round in 1..=ROUNDS {
        let mut next = Translations::default();
        for token in sentences
            .iter_mut()
            .flatten()
            .filter(|token| !token.classes.is_empty())
        {
            let word = &words[token.word];
            let readings = &word.readings;
            let labels = labels(token, classes);
            let likelihoods: Vec<f64> = readings
                .iter()
                .map(|reading| known.likelihood(tails, word, reading, token, &labels))
                .collect();
            if round == ROUNDS {
                let highest = likelihoods.iter().copied().fold(0.0, f64::max);
                token.readings = (0..readings.len())
                    .filter(|&place| likelihoods[place] >= CLOSE * highest)
                    .collect();
                continue;
            }
            let total = likelihoods.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            for (reading, likelihood) in readings.iter().zip(likelihoods) {
                let share = likelihood / total;
                for tag in tags(tails, reading) {
                    *next.tags.entry(tag).or_default() += share;
                }
                for &label in &labels {
                    let of_all: f64 = tags(tails, reading)
                        .map(|tag| known.probability(tag, label))
                        .sum();
                    for tag in tags(tails, reading) {
                        *next.pairs.entry((tag, label)).or_default() +=
                            share * known.probability(tag, label) / of_all;
                    }
                }
            }
        }
        known = next;
    }
}

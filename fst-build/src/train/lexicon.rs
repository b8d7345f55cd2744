//! Counts the lemmas of a treebank, and the rules that lead to them.
//!
//! In training every word has been seen, so the counts would look infallible. A sentence therefore
//! gets the counts of the other folds of the treebank only, and meets new words as a real text does.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fst_runtime::__private::tag::{Key, Kind, hash, headword_ending, rule_between};
use rustc_hash::FxHashMap;

use super::corpus::Corpus;
use crate::automata::Interner;
use fst_build_core::sort::SharedSort;

/// With more, the counts in training are nearer to the final ones, and take longer to make.
const FOLDS: usize = 8;
/// The commonest rules of a key that are kept.
const MAX_RULES: usize = 4;

/// For each key, some rules with their counts.
pub type Counts = FxHashMap<Key, Vec<(u16, i16)>>;

pub struct Lexicon {
    rules: Interner<String>,
    /// For each fold, the counts of all the others; and last, those of the whole.
    counts: Vec<Counts>,
}

/// Neighbouring sentences share their names and their topic, so a fold is one stretch of text.
fn fold(sentence: usize, corpus: &Corpus) -> usize {
    sentence * FOLDS / corpus.sentences.len()
}

impl Lexicon {
    /// Its rules are numbered after those that `rules` has.
    pub fn new(corpus: &Corpus, mut rules: Interner<String>) -> Lexicon {
        let mut events: Vec<(Key, u16, usize)> = vec![];
        let mut met = BTreeSet::new();
        for (number, sentence) in corpus.sentences.iter().enumerate() {
            let fold = fold(number, corpus);
            for token in sentence {
                let Some(lemma) = &token.lemma else { continue };
                let word = &corpus.words[token.word];
                // A model has no numbers for more rules, and the rest are rare.
                let mut count = |key: Key, from: &str| {
                    let rule = rules.number(rule_between(from, lemma));
                    events.extend(u16::try_from(rule).map(|rule| (key, rule, fold)));
                };
                count(Kind::RulesOfForm.of(word.key), word.form());
                let reading = token.readings.first().map(|&place| &word.readings[place]);
                if let Some(reading) = reading.filter(|reading| !reading.is_catch_all) {
                    count(
                        Kind::RulesOfHeadword.of(reading.lemma_key),
                        word.lemma(reading),
                    );
                    count(headword_ending(word, reading), word.lemma(reading));
                }
                // An ending is to guess rare words by, so a common word counts only once. Its rule must
                // keep something of it.
                let is_regular = word.form().chars().next() == lemma.chars().next();
                if is_regular && met.insert((word.key, lemma, fold)) {
                    // A rule that replaces letters holds only for an ending that has them all.
                    let same = word
                        .form()
                        .chars()
                        .zip(lemma.chars())
                        .take_while(|(a, b)| a == b)
                        .count();
                    let length = word.form().chars().count();
                    let replaced = if word.form().starts_with(lemma) {
                        0
                    } else {
                        length - same
                    };
                    for &ending in word
                        .endings
                        .iter()
                        .take(length.saturating_sub(1))
                        .skip(replaced.saturating_sub(1))
                    {
                        count(Kind::RulesOfEnding.of(ending), word.form());
                    }
                }
                events.push((Kind::KnownLemma.of(hash(lemma)), 0, fold));
            }
        }
        events.sort_unstable();
        let counts = (0..=FOLDS)
            .map(|left_out| count_without(&events, left_out))
            .collect();
        Lexicon { rules, counts }
    }

    pub fn rules(&self) -> &[String] {
        self.rules.keys()
    }

    /// The counts that a sentence of `corpus` is trained with.
    pub fn counts_for(&self, sentence: usize, corpus: &Corpus) -> &Counts {
        &self.counts[fold(sentence, corpus)]
    }

    /// The counts of the whole, as entries of a model.
    pub fn entries(&self) -> impl Iterator<Item = (Key, u16, i16)> {
        self.counts[FOLDS]
            .iter()
            .flat_map(|(&key, row)| row.iter().map(move |&(rule, count)| (key, rule, count)))
    }
}

/// Counts the sorted `events` that are not in the fold `left_out`.
fn count_without(events: &[(Key, u16, usize)], left_out: usize) -> Counts {
    let mut counts = Counts::default();
    for of_key in events.chunk_by(|a, b| a.0 == b.0) {
        let count = |same: &[(Key, u16, usize)]| {
            let count = same.iter().filter(|event| event.2 != left_out).count();
            (count > 0).then(|| (same[0].1, i16::try_from(count).unwrap_or(i16::MAX)))
        };
        let mut row: Vec<(u16, i16)> = of_key
            .chunk_by(|a, b| a.1 == b.1)
            .filter_map(count)
            .collect();
        row.shared_sort_by_key(|&(_, count)| Reverse(count));
        row.truncate(MAX_RULES);
        row.shared_sort();
        counts.insert(of_key[0].0, row);
    }
    counts
}

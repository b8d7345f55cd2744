//! The averaged perceptron (Collins 2002), with a margin.
//!
//! Where the right answer doesn't win by the margin, its features gain weight and those of its best
//! rival lose it. The model is the mean of the weights over all the words of training.

use std::ops::Range;

use fst_runtime::__private::tag::{
    Context, Decider, Entry, Key, Lemma, Ranking, Weights, Window, Word, attributes, best,
};
use rustc_hash::FxHashMap;

use super::corpus::{Corpus, Token};
use super::lexicon::{Counts, Lexicon};
use super::weights::{STEP, Table};

/// Passes over the text. Held-out accuracy is level after so many.
const EPOCHS: usize = 8;
/// The right answer is to win by so much, which makes more features share the work.
const MARGIN: i32 = 56 * STEP;
/// A smaller mean weight is left out, which halves the model and costs a tenth of a per cent.
const MIN_KEPT: i64 = 24;

impl Table {
    /// Teaches `ranking` that the alternatives which are `is_right` are so.
    fn rank(&mut self, ranking: &Ranking, is_right: impl Fn(usize) -> bool) {
        let scores = &ranking.scores;
        let best_of = |wanted: bool| {
            best(
                scores,
                (0..scores.len()).filter(|&place| is_right(place) == wanted),
            )
        };
        if let (Some(right), Some(rival)) = (best_of(true), best_of(false))
            && scores[right] < scores[rival].saturating_add(MARGIN)
        {
            for (place, other, by) in [(right, rival, STEP), (rival, right, -STEP)] {
                for &key in ranking.keys(place) {
                    if !ranking.keys(other).contains(&key) {
                        self.change(key, 0, by);
                    }
                }
            }
        }
    }
}

/// The weights so far, with the right answers for one token.
struct TrainingExample<'a> {
    table: &'a mut Table,
    token: &'a Token,
    attributes: &'a [Range<usize>],
    counts: &'a Counts,
    rules: &'a [String],
}

impl Weights for TrainingExample<'_> {
    const IS_LEARNING: bool = true;

    fn row(&self, key: Key, visit: impl FnMut(usize, i32)) {
        self.table.row(key, visit);
    }

    fn counts(&self, key: Key, mut visit: impl FnMut(usize, i32)) {
        for &(rule, count) in self.counts.get(&key).into_iter().flatten() {
            visit(rule.into(), count.into());
        }
    }

    fn rule(&self, number: usize) -> &str {
        &self.rules[number]
    }

    fn learn_reading(&mut self, ranking: &Ranking, chosen: usize) -> usize {
        self.table
            .rank(ranking, |place| self.token.readings.contains(&place));
        // The later steps are to learn what the right tags mean, and also to cope with wrong ones.
        let right = best(&ranking.scores, self.token.readings.iter().copied());
        right.filter(|_| self.table.rng.bool()).unwrap_or(chosen)
    }

    fn learn_class(&mut self, attribute: usize, keys: &[Key], scores: &[i16]) {
        let Some(&right) = self.token.classes.get(attribute) else {
            return;
        };
        let others = self.attributes[attribute]
            .clone()
            .filter(|&class| class != right);
        let Some(rival) = best(scores, others)
            .filter(|&rival| i32::from(scores[right]) < i32::from(scores[rival]) + MARGIN)
        else {
            return;
        };
        for &key in keys {
            self.table.change(key, right, STEP);
            self.table.change(key, rival, -STEP);
        }
    }

    fn learn_lemma(&mut self, ranking: &Ranking, lemmas: &[Lemma]) {
        self.table.rank(ranking, |place| {
            self.token.lemma.as_ref() == Some(&lemmas[place].text)
        });
    }
}

/// Each rare word as it would be if the grammar and the treebank lacked it. Real unknown words are too
/// few to learn the endings from.
fn as_unknown(corpus: &Corpus) -> Vec<Option<Word>> {
    let mut counts = vec![0; corpus.words.len()];
    for token in corpus
        .sentences
        .iter()
        .flatten()
        .filter(|token| !token.classes.is_empty())
    {
        counts[token.word] += 1;
    }
    let forget = |word: &Word| {
        let mut unknown = word.clone();
        (unknown.key, unknown.classes) = (0, 0);
        unknown.readings.retain(|reading| reading.is_catch_all);
        unknown.readings.truncate(1);
        unknown
    };
    corpus
        .words
        .iter()
        .zip(counts)
        .map(|(word, count)| (count == 1).then(|| forget(word)))
        .collect()
}

/// The weights, as entries of a model, starting from the `first` ones for readings.
pub fn train(corpus: &Corpus, lexicon: &Lexicon, first: FxHashMap<Key, i32>) -> Vec<Entry> {
    let mut table = Table::new();
    for (key, weight) in first {
        table.change(key, 0, weight);
    }
    let attributes = attributes(corpus.classes.iter().map(String::as_str));
    let mut decider = Decider::new(attributes.clone());
    let as_unknown = as_unknown(corpus);
    let mut order: Vec<usize> = (0..corpus.sentences.len()).collect();
    for _ in 0..EPOCHS {
        table.shuffle(&mut order);
        for &number in &order {
            let tokens = &corpus.sentences[number];
            let word_at = |index: usize| Some(&corpus.words[tokens.get(index)?.word]);
            let mut context = Context::default();
            for (index, token) in tokens.iter().enumerate() {
                table.time += 1;
                let mut example = TrainingExample {
                    table: &mut table,
                    token,
                    attributes: &attributes,
                    counts: lexicon.counts_for(number, corpus),
                    rules: lexicon.rules(),
                };
                let unknown = as_unknown[token.word].as_ref();
                let unknown = unknown.filter(|_| example.table.rng.bool());
                let mut learn = |word: &Word, context: &mut Context| {
                    decider.forget();
                    let window = Window {
                        previous: word_at(index.wrapping_sub(1)),
                        word,
                        id: decider.add(word),
                        next: word_at(index + 1),
                        tails: &corpus.tails,
                        is_word: &|_| true,
                    };
                    decider.decide(&mut example, window, context);
                };
                if let Some(unknown) = unknown {
                    let mut forgotten = context;
                    learn(unknown, &mut forgotten);
                }
                learn(&corpus.words[token.word], &mut context);
            }
        }
    }
    table.means(MIN_KEPT)
}

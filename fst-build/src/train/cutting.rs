//! Learns how a treebank cuts its text: where tokens and sentences end, and which tokens are
//! contractions. The runtime's `tag/boundaries.rs` and `tag/contractions.rs` have the features.
//!
//! Each is a choice of yes or no, learnt by an averaged perceptron. It starts from following the
//! rules for running text, and from splitting only the tokens that the treebank splits.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fst_runtime::__private::tag::{
    BIAS, Boundary, Convention, Entry, Key, Level, Weights, Word, WordReader, contractions, fold,
    general_rule, own_rule,
};
use fst_runtime::__private::text::canonical;
use rustc_hash::FxHashMap;

use super::conllu::Sentence;
use super::weights::{STEP, Table};
use crate::automata::Interner;

/// Passes over the examples. Held-out accuracy is level after so many.
const EPOCHS: usize = 10;
/// The right answer is to win by so much.
const MARGIN: i32 = 3 * STEP;
/// A model has numbers for 65,536 rules, and most are to be left for lemmas.
const MAX_RULES: usize = 20_000;

struct Example {
    keys: Vec<Key>,
    /// What their weights must add up to more than, for yes.
    bias: i32,
    is_yes: bool,
}

/// A token, with its words in lowercase if it is a contraction.
type Token = (String, Vec<String>);

/// What the treebanks say of their text.
#[derive(Default)]
pub struct Cuts {
    boundaries: Vec<Example>,
    sentences: Vec<Vec<Token>>,
}

/// The rules for contractions, as a model has them.
struct Rules<'a> {
    texts: &'a [String],
    by_affix: FxHashMap<Key, BTreeSet<usize>>,
}

impl Weights for Rules<'_> {
    fn row(&self, key: Key, mut visit: impl FnMut(usize, i32)) {
        for &number in self.by_affix.get(&key).into_iter().flatten() {
            visit(number, 1);
        }
    }

    fn rule(&self, number: usize) -> &str {
        &self.texts[number]
    }
}

impl Cuts {
    /// Takes in the `sentences` of one treebank.
    pub fn add(&mut self, sentences: &[Sentence<'_>], reader: &mut WordReader<'_>) {
        for sentence in sentences {
            let tokens = sentence.tokens.iter().map(|token| {
                let words = sentence.words[token.words.clone()]
                    .iter()
                    .filter(|_| token.words.len() > 1);
                (
                    token.form.into(),
                    words.map(|word| fold(&canonical(word.form))).collect(),
                )
            });
            self.sentences.push(tokens.collect());
        }
        // A treebank that never says `SpaceAfter=No` doesn't tell what its text was.
        if sentences
            .iter()
            .flat_map(|sentence| &sentence.tokens)
            .any(|token| !token.has_space_after)
        {
            self.add_boundaries(sentences, reader);
        }
    }

    fn add_boundaries(&mut self, sentences: &[Sentence<'_>], reader: &mut WordReader<'_>) {
        let mut text = String::new();
        let (mut token_ends, mut sentence_ends) = (vec![], vec![]);
        for sentence in sentences {
            for token in &sentence.tokens {
                text.push_str(token.form);
                token_ends.push(text.len());
                text.extend(token.has_space_after.then_some(' '));
            }
            sentence_ends.extend(token_ends.last());
        }
        let classifier = |boundary: Boundary<'_>| {
            let ends = if boundary.level == Level::Token {
                &token_ends
            } else {
                &sentence_ends
            };
            let is_end = ends.binary_search(&boundary.end).is_ok();
            self.boundaries.push(Example {
                keys: boundary.keys.into(),
                bias: BIAS,
                is_yes: is_end != boundary.by_rule,
            });
            is_end
        };
        reader.cut(&text, Some(classifier));
    }

    /// The entries of a model. The rules for contractions get their numbers from `rules`.
    pub fn learn(self, reader: &mut WordReader<'_>, rules: &mut Interner<String>) -> Vec<Entry> {
        let by_affix = self.contraction_rules(rules);
        let listed = by_affix
            .iter()
            .flat_map(|(&key, numbers)| numbers.iter().map(move |&number| (key, number as u16, 1)));
        let mut entries: Vec<Entry> = listed.collect();
        if !by_affix.is_empty() {
            let rules = Rules {
                texts: rules.keys(),
                by_affix,
            };
            entries.extend(perceptron(self.contraction_examples(&rules, reader)));
            entries.push((Convention::Contractions.key(), 0, 1));
        }
        if !self.boundaries.is_empty() {
            entries.extend(perceptron(self.boundaries));
            entries.push((Convention::Boundaries.key(), 0, 1));
        }
        entries
    }

    fn contraction_rules(&self, rules: &mut Interner<String>) -> FxHashMap<Key, BTreeSet<usize>> {
        let contractions = || {
            self.sentences
                .iter()
                .flatten()
                .filter(|(_, words)| !words.is_empty())
        };
        let mut counts = FxHashMap::<&str, usize>::default();
        for word in contractions().flat_map(|(_, words)| words) {
            *counts.entry(word).or_default() += 1;
        }
        let mut stems = FxHashMap::<String, BTreeSet<&str>>::default();
        let mut both_rules = vec![];
        for (token, words) in contractions() {
            let rarity = |&place: &usize| (counts[&*words[place]], Reverse(words[place].len()));
            let stem = (0..words.len()).min_by_key(rarity).unwrap_or(0);
            let token = fold(&canonical(token));
            let general = general_rule(&token, words, stem);
            if let Some((_, rule)) = &general {
                stems.entry(rule.clone()).or_default().insert(&words[stem]);
            }
            both_rules.push((general, own_rule(&token, words)));
        }
        let mut by_affix = FxHashMap::<Key, BTreeSet<usize>>::default();
        for (general, own) in both_rules {
            let (key, rule) = general
                .filter(|(_, rule)| stems[rule].len() > 1)
                .unwrap_or(own);
            if rules.keys().len() < MAX_RULES {
                by_affix
                    .entry(key)
                    .or_default()
                    .insert(rules.number(rule) as usize);
            }
        }
        by_affix
    }

    fn contraction_examples(&self, rules: &Rules<'_>, reader: &mut WordReader<'_>) -> Vec<Example> {
        let mut met = FxHashMap::default();
        for (token, _) in self.sentences.iter().flatten() {
            met.entry(token).or_insert_with(|| {
                let word = reader.read(token);
                (contractions(rules, reader, &word), word)
            });
        }
        let mut examples = vec![];
        for sentence in &self.sentences {
            let word = |index: usize| -> Option<&Word> { Some(&met[&sentence.get(index)?.0].1) };
            for (index, (token, words)) in sentence.iter().enumerate() {
                for way in &met[token].0 {
                    let in_context =
                        way.keys_in_context(word(index.wrapping_sub(1)), word(index + 1));
                    let is_right = way
                        .forms
                        .iter()
                        .map(|form| fold(form))
                        .eq(words.iter().cloned());
                    examples.push(Example {
                        keys: [&way.keys[..], &in_context].concat(),
                        bias: way.bias,
                        is_yes: is_right,
                    });
                }
            }
        }
        examples
    }
}

fn perceptron(mut examples: Vec<Example>) -> Vec<Entry> {
    let mut table = Table::new();
    for _ in 0..EPOCHS {
        table.shuffle(&mut examples);
        for Example { keys, bias, is_yes } in &examples {
            table.time += 1;
            let mut score = -bias;
            for &key in keys {
                table.row(key, |_, weight| score = score.saturating_add(weight));
            }
            let sign = if *is_yes { 1 } else { -1 };
            if score.saturating_mul(sign) < MARGIN {
                keys.iter()
                    .for_each(|&key| table.change(key, 0, sign * STEP));
            }
        }
    }
    table.means(1)
}

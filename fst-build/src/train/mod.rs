//! Trains the tagger's model. The passes, in order:
//!
//! 1. [`corpus`] reads each file into sentences of words, with whatever labels it has.
//! 2. [`cutting`] learns where a treebank ends tokens and sentences, and how it splits contractions.
//! 3. [`unlabelled`] counts headwords and tags in plain text, which gives the first weights.
//! 4. [`align`] finds which readings of a word agree with its labels in a treebank.
//! 5. [`lexicon`] counts the rules that lead from forms to lemmas.
//! 6. [`perceptron`] tags the labelled sentences again and again, and learns from each mistake.
//! 7. [`trust`] finds the features on which the treebank agrees with the grammar's tags.
//!
//! The same files give the same bytes on every machine: the order of sentences is seeded, and floats
//! are only added, multiplied and divided, in a fixed order.

mod align;
mod conllu;
mod corpus;
mod cutting;
mod lexicon;
mod perceptron;
mod trust;
mod unlabelled;
mod weights;

use std::path::PathBuf;

use fst_runtime::__private::tag::{Convention, WordReader, write_model};
use fst_runtime::Morphology;

use crate::automata::Interner;
use crate::formats::{Env, Outcome};
use corpus::Corpus;
use fst_build_core::sort::SharedSort;
use lexicon::Lexicon;

/// The model for `morphology` that the files at `paths` give.
pub fn train(env: &Env, paths: &[PathBuf], morphology: Morphology<'_>) -> Outcome<Vec<u8>> {
    let mut corpus = Corpus::read(env, paths, morphology)?;
    let mut rules = Interner::default();
    let mut entries =
        std::mem::take(&mut corpus.cuts).learn(&mut WordReader::new(&morphology), &mut rules);
    entries.push((Convention::Apostrophe.key(), 0, corpus.apostrophe() as i16));
    let first_weights = unlabelled::weights(&corpus);
    align::mark_readings(&mut corpus);
    let lexicon = Lexicon::new(&corpus, rules);
    entries.extend(perceptron::train(&corpus, &lexicon, first_weights));
    entries.extend(lexicon.entries());
    entries.extend(trust::entries(&corpus, &morphology));
    entries.shared_sort();
    Ok(write_model(&entries, &corpus.classes, lexicon.rules()))
}

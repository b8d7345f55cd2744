//! Trains the tagger's model. The passes, in order:
//!
//! 1. [`corpus`] reads each file into sentences of words, with whatever labels it has.
//! 2. [`unlabelled`] counts headwords and tags in plain text, which gives the first weights.
//! 3. [`align`] finds which readings of a word agree with its labels in a treebank.
//! 4. [`lexicon`] counts the rules that lead from forms to lemmas.
//! 5. [`perceptron`] tags the labelled sentences again and again, and learns from each mistake.
//!
//! The same files give the same bytes on every machine: the order of sentences is seeded, and floats
//! are only added, multiplied and divided, in a fixed order.

mod align;
mod corpus;
mod lexicon;
mod perceptron;
mod unlabelled;

use std::path::PathBuf;

use fst_runtime::__private::tag::write_model;
use fst_runtime::Morphology;

use crate::formats::{Env, Outcome};
use corpus::Corpus;
use lexicon::Lexicon;

/// The model for `morphology` that the files at `paths` give.
pub fn train(env: &Env, paths: &[PathBuf], morphology: Morphology<'_>) -> Outcome<Vec<u8>> {
    let mut corpus = Corpus::read(env, paths, morphology)?;
    let first_weights = unlabelled::weights(&corpus);
    align::mark_readings(&mut corpus);
    let lexicon = Lexicon::new(&corpus);
    let mut entries = perceptron::train(&corpus, &lexicon, first_weights);
    entries.extend(lexicon.entries());
    entries.sort_unstable();
    Ok(write_model(&entries, &corpus.classes, lexicon.rules()))
}

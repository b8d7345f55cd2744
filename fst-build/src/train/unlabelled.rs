//! Learns from plain text which headwords and which strings of tags are likely.
//!
//! This is expectation maximisation for a model in which a reading's probability is that of its
//! headword times that of its tags. Each round shares a word's count among its readings by the counts
//! of the round before, so words with one reading decide for those with several.

use fst_runtime::__private::tag::{Candidate, Key, Kind};
use rustc_hash::FxHashMap;

use super::corpus::Corpus;

/// Later rounds change few choices.
const ROUNDS: usize = 5;
/// What a headword or a string of tags counts for before it is seen.
const SMOOTHING: f64 = 0.5;
/// The weight for twice the probability. It is what a tag costs before any training, so that counts
/// and the preference for short readings have a like say.
const PER_DOUBLING: f64 = 8.0;

fn keys(reading: &Candidate) -> [Key; 2] {
    [
        Kind::Headword.of(reading.lemma_key),
        Kind::Signature.of(reading.signature),
    ]
}

/// The bits of a float rise with its logarithm, and unlike `log2` they are the same on every machine.
fn rough_log2(number: f64) -> f64 {
    (number.to_bits() as f64 - 1f64.to_bits() as f64) / (1u64 << (f64::MANTISSA_DIGITS - 1)) as f64
}

/// A weight for the headwords and the strings of tags in the plain text of `corpus`.
pub fn weights(corpus: &Corpus) -> FxHashMap<Key, i32> {
    let mut counts = FxHashMap::<Key, f64>::default();
    for _ in 0..ROUNDS {
        let mut next = FxHashMap::default();
        for (&word, &count) in &corpus.unlabelled {
            let readings = corpus.words[word]
                .readings
                .iter()
                .filter(|reading| !reading.is_catch_all);
            let likelihood = |reading: &Candidate| {
                let counted: f64 = keys(reading)
                    .iter()
                    .map(|key| counts.get(key).unwrap_or(&0.0) + SMOOTHING)
                    .product();
                // The prior is a logarithm too.
                counted
                    / f64::from(
                        1u32 << (f64::from(-reading.prior) / PER_DOUBLING).clamp(0.0, 31.0) as u32,
                    )
            };
            let total: f64 = readings.clone().map(likelihood).sum();
            for reading in readings {
                for key in keys(reading) {
                    *next.entry(key).or_default() += f64::from(count) * likelihood(reading) / total;
                }
            }
        }
        counts = next;
    }
    let weight = |count: f64| (PER_DOUBLING * rough_log2(1.0 + count / SMOOTHING)) as i32;
    counts
        .into_iter()
        .map(|(key, count)| (key, weight(count)))
        .collect()
}

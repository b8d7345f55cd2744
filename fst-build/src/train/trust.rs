//! Learns for which features a treebank agrees with what the grammar's tags mean, and which tags it
//! has too seldom to teach a model their features.

use fst_runtime::__private::tag::{
    CertainFeatures, Entry, Key, familiarity_key, feature_name, trust_key,
};
use fst_runtime::Morphology;

use super::corpus::Corpus;
use crate::automata::Interner;

/// A feature or a value is trusted if the treebank agrees on this share of its words. Treebanks have slips, and
/// grammars lack some readings.
const MIN_AGREEMENT: f32 = 0.85;
/// Fewer words than this show nothing, about a feature or about a list of tags.
const MIN_WORDS: u32 = 5;

/// What a key of the model speaks of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Feature,
    Value,
    Tags,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    words: u32,
    /// Those to which the treebank gives the same value as the tags, and another value.
    agreeing: u32,
    differing: u32,
}

impl Tally {
    fn weight(self, subject: Subject) -> Option<i16> {
        let is_enough = self.words >= MIN_WORDS;
        let agrees = self.agreeing as f32 >= MIN_AGREEMENT * self.words as f32;
        match subject {
            Subject::Value if 2 * self.differing > self.words => Some(-1),
            Subject::Value | Subject::Feature => (is_enough && agrees).then_some(1),
            Subject::Tags => is_enough.then_some(1),
        }
    }
}

/// The entries of a model that say so.
pub fn entries(corpus: &Corpus, morphology: &Morphology<'_>) -> Vec<Entry> {
    let mut certain = CertainFeatures::default();
    let mut keys = Interner::<(Key, Subject)>::default();
    let mut tallies: Vec<Tally> = vec![];
    let mut count = |key, subject, agrees: Option<bool>| {
        let place = keys.number((key, subject)) as usize;
        tallies.resize(keys.keys().len(), Tally::default());
        tallies[place].words += 1;
        tallies[place].agreeing += u32::from(agrees == Some(true));
        tallies[place].differing += u32::from(agrees == Some(false));
    };
    for token in corpus.sentences.iter().flatten() {
        let word = &corpus.words[token.word];
        let mut labels = token.classes.iter().map(|&class| &*corpus.classes[class]);
        let Some(pos) = labels.next() else {
            continue;
        };
        for &place in &token.readings {
            count(familiarity_key(&word.readings[place]), Subject::Tags, None);
        }
        for feature in certain.of(word, pos, morphology, &corpus.tails) {
            let name = feature_name(&feature);
            let label = labels.clone().find(|label| feature_name(label) == name);
            let agrees = label.map(|label| label == feature);
            count(trust_key(pos, name), Subject::Feature, agrees);
            count(trust_key(pos, &feature), Subject::Value, agrees);
        }
    }
    let entry =
        |(&(key, subject), tally): (&(Key, Subject), Tally)| Some((key, 0, tally.weight(subject)?));
    keys.keys().iter().zip(tallies).filter_map(entry).collect()
}

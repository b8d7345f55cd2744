//! The features of a word that its grammar leaves in no doubt.
//!
//! A treebank of news has few verbs in the second person, so its model calls most of them third. Where
//! all the readings of a word with its part of speech [mean](crate::inflect::meanings) one value, that value
//! takes the place of the model's. A treebank may have other conventions than the tags, so this holds only
//! for the features on which the two agreed in training, and for tags that training seldom met.

use alloc::string::String;
use alloc::vec::Vec;

use super::key::{Key, Kind, hash, mix};
use super::model::Model;
use super::parser::Tails;
use super::tagged::Tagged;
use super::untrained::{Describer, Description};
use super::weights::Weights;
use super::word::{Candidate, Word};
use crate::Morphology;
use crate::format::extras::Extra;
use crate::inflect::meanings::Meanings;
use crate::sort::SharedSort;

/// Where a model says whether to trust the tags, for words of `pos`. A value is trusted if the weights of
/// its `Name` and of its `Name=Value` add up to more than 0.
#[must_use]
pub fn trust_key(pos: &str, feature: &str) -> Key {
    Kind::Convention.of(mix(hash(kind_of(pos)), hash(feature)))
}

/// Where a model has 1 if training met the tags of `reading` often enough to learn their features.
#[must_use]
pub fn familiarity_key(reading: &Candidate) -> Key {
    Kind::Convention.of(reading.signature)
}

/// `Number` of `Number=Plur`.
#[must_use]
pub fn feature_name(feature: &str) -> &str {
    feature.split_once('=').map_or(feature, |(name, _)| name)
}

/// Grammars and treebanks seldom agree on which verbs are auxiliaries.
fn kind_of(pos: &str) -> &str {
    if pos == "AUX" { "VERB" } else { pos }
}

/// What the tails of analyses mean, each worked out once.
#[derive(Default)]
pub struct CertainFeatures {
    of_tails: Vec<Option<Description>>,
}

impl CertainFeatures {
    fn describe(
        &mut self,
        word: &Word,
        reading: &Candidate,
        describer: Describer<'_>,
    ) -> &Description {
        let place = reading.tail as usize;
        if self.of_tails.len() <= place {
            self.of_tails.resize(place + 1, None);
        }
        self.of_tails[place].get_or_insert_with(|| {
            // Any stem will do, and the word's own would make the result depend on which came first.
            let [_, tail] = describer.tails.analysis(word, reading);
            Description::new(&["x", tail].concat(), describer.meanings, describer.tags)
        })
    }

    fn shared(&mut self, word: &Word, pos: &str, describer: Describer<'_>) -> Vec<String> {
        let mut shared: Option<Vec<String>> = None;
        for reading in word.readings.iter().filter(|reading| !reading.is_catch_all) {
            let description = self.describe(word, reading, describer);
            if kind_of(description.pos) == kind_of(pos) {
                let features = || description.features.split_terminator('|');
                shared
                    .get_or_insert_with(|| features().map(String::from).collect())
                    .retain(|feature| features().any(|own| own == feature));
            }
        }
        shared.filter(|_| !word.is_cut).unwrap_or_default()
    }

    /// The features that all the readings of `word` have, of those with the part of speech `pos`.
    pub fn of(
        &mut self,
        word: &Word,
        pos: &str,
        morphology: &Morphology<'_>,
        tails: &Tails,
    ) -> Vec<String> {
        let describer = Describer {
            tails,
            meanings: Meanings::new(morphology.extras[Extra::Meanings]),
            tags: morphology.lexicon().tags,
        };
        self.shared(word, pos, describer)
    }

    /// Gives `answer` the certain features of `word` that the `model` trusts. Its reading is `chosen`.
    pub(super) fn enforce(
        &mut self,
        answer: &mut Tagged<'_>,
        word: &Word,
        chosen: &Candidate,
        model: &Model<'_>,
        describer: Describer<'_>,
    ) {
        if model.score(&[familiarity_key(chosen)]) > 0 {
            return;
        }
        let is_lacking = |feature: &str| {
            let trust = |text| trust_key(answer.pos, text);
            !has(&answer.features, feature)
                && model.score(&[trust(feature_name(feature)), trust(feature)]) > 0
        };
        // Mostly the answer has all that its own reading means, and the others need not be described.
        let own = &self.describe(word, chosen, describer).features;
        if *own == answer.features || !own.split_terminator('|').any(is_lacking) {
            return;
        }
        let certain = self.shared(word, answer.pos, describer);
        let mut features =
            Vec::from_iter(certain.iter().map(|it| &**it).filter(|it| is_lacking(it)));
        for feature in answer.features.split_terminator('|') {
            if !features
                .iter()
                .any(|own| feature_name(own) == feature_name(feature))
            {
                features.push(feature);
            }
        }
        let name = |feature| {
            feature_name(feature)
                .bytes()
                .map(|byte| byte.to_ascii_lowercase())
        };
        features.shared_sort_by(|a, b| name(a).cmp(name(b)));
        answer.features = features.join("|");
    }
}

/// Whether `feature` is one of `features`.
fn has(features: &str, feature: &str) -> bool {
    let mut each = features.as_bytes().split(|&byte| byte == b'|');
    each.any(|own| own == feature.as_bytes())
}

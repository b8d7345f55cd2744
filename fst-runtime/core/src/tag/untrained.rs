//! What takes the place of a treebank: the meanings of the tags, guesses by analogy, and a few preferences
//! that hold in most languages. Scores are in the units of a model's weights, where a tag costs 8.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

use super::parser::Tails;
use super::reader::WordReader;
use super::tagged::Tagged;
use super::word::{Span, Word};
use crate::api::lemma::with_undeclared_tags;
use crate::api::tags::split_by_names;
use crate::format::names::Names;
use crate::inflect::guess::{Guess, Guesser};
use crate::inflect::meanings::Meanings;
use crate::text::case::{Case, is_capital, with_initial};

/// A word in capitals with no more letters is taken for an acronym, which is not guessed.
const MAX_ACRONYM_LEN: usize = 5;
/// A capital makes a name so many times less likely at the start of a sentence than inside it.
const FIRST_WORD_ODDS: f32 = 50.0;

/// Function words are common.
const FUNCTION_WORD: i32 = 32;
/// A verb has more tags than its homonyms, and is no rarer for that.
const VERB: i32 = 8;
const DICTIONARY_FORM: i32 = 16;
/// For each of [`RARE_FEATURES`].
const RARE_FEATURE: i32 = -24;
const RARE_FEATURES: [&str; 6] = [
    "Mood=Imp",
    "Mood=Sub",
    "Person=1",
    "Person=2",
    "Case=Voc",
    "Variant=Short",
];
/// For a name with a capital inside a sentence, and for a participle after an auxiliary.
const FIT: i32 = 48;
/// At the start of a sentence, a common word explains its capital as well, and is more frequent. That
/// doesn't hold before another capital, as in `Bill Gates`.
const FIRST_WORD_NAME: i32 = -32;

/// What the tags of a reading say.
#[derive(Clone)]
pub(super) struct Description {
    pub pos: &'static str,
    pub features: String,
    is_finite: bool,
    /// What speaks for it out of context.
    score: i32,
}

impl Description {
    pub fn new(analysis: &str, meanings: Meanings<'_>, tags: Names<'_>) -> Self {
        let whole = meanings.describe(&with_undeclared_tags(split_by_names(analysis, tags)));
        let pos = whole.pos.unwrap_or_default();
        let has = |name: &str| whole.features.iter().any(|feature| feature.0 == name);
        let is_finite = matches!(pos, "VERB" | "AUX")
            && (has("Mood") || has("Person") || has("Tense") && !has("VerbForm"));
        let features = whole.spell_features();
        let rare = features
            .split('|')
            .filter(|feature| RARE_FEATURES.contains(feature))
            .count();
        let of_pos = match pos {
            "ADP" | "AUX" | "CCONJ" | "SCONJ" | "DET" | "PART" if !features.contains("NumType") => {
                FUNCTION_WORD
            }
            "VERB" => VERB,
            _ => 0,
        };
        Description {
            pos,
            features,
            is_finite,
            score: of_pos + RARE_FEATURE * rare as i32,
        }
    }
}

/// What the tags of one word's readings say.
#[derive(Default)]
pub(super) struct Descriptions {
    /// Each reading, once that is needed.
    of_readings: Vec<Option<Description>>,
    /// Whether it has two guesses, of which the second is for the start of a sentence.
    has_first_guess: bool,
}

/// The tables by which readings are described.
#[derive(Clone, Copy)]
pub(super) struct Describer<'a> {
    pub tails: &'a Tails,
    pub meanings: Meanings<'a>,
    pub tags: Names<'a>,
}

/// The guess for a word with a capital that begins a sentence, if that is a common word.
fn first_word_guess(guesses: &[Guess]) -> Option<&Guess> {
    let is_name = |guess: &Guess| guess.like().starts_with(is_capital);
    let odds =
        |guess: &&Guess| (1.0 - guess.cost()) / if is_name(guess) { FIRST_WORD_ODDS } else { 1.0 };
    guesses
        .iter()
        .rev()
        .max_by(|a, b| odds(a).total_cmp(&odds(b)))
        .filter(|best| !is_name(best))
}

/// Gives `word` the best guess in place of its readings, unless any of those is real.
pub(super) fn guess(
    guesser: Option<&mut Guesser<'_>>,
    reader: &mut WordReader<'_>,
    word: &mut Word,
) -> Descriptions {
    let Some(guesser) = guesser else {
        return Descriptions::default();
    };
    let case = Case::of(word.text().chars());
    let is_acronym = case == Case::Capitals && word.text().chars().nth(MAX_ACRONYM_LEN).is_none();
    let is_unknown = !is_acronym && word.readings.iter().all(|reading| reading.is_catch_all);
    if !is_unknown {
        for place in 0..word.readings.len() {
            let reading = &word.readings[place];
            if word.dictionary_form(reading).is_some()
                && let Some(pronoun) =
                    guesser.pronoun(&reader.tails().analysis(word, reading).concat())
            {
                word.readings[place].dictionary_form = Span::of_pushed(pronoun, &mut word.strings);
            }
        }
        return Descriptions::default();
    }
    let guesses = guesser.guess(word.text(), &|_| true, false);
    let first = first_word_guess(&guesses).filter(|_| case != Case::Plain);
    if let Some(best) = guesses.first() {
        word.readings.clear();
        reader.add_guess(word, best.analysis());
    }
    if let Some(first) = first {
        reader.add_guess(word, &with_initial(first.analysis(), false));
    }
    Descriptions {
        of_readings: Vec::new(),
        has_first_guess: first.is_some(),
    }
}

impl Descriptions {
    fn get(&mut self, word: &Word, place: usize, describer: Describer<'_>) -> &Description {
        self.of_readings.resize(word.readings.len(), None);
        self.of_readings[place].get_or_insert_with(|| {
            Description::new(
                &describer
                    .tails
                    .analysis(word, &word.readings[place])
                    .concat(),
                describer.meanings,
                describer.tags,
            )
        })
    }

    /// The place of the reading that `word` has among its guesses, if it has several.
    pub fn choose_guess(&self, is_first: bool) -> Option<usize> {
        self.has_first_guess.then_some(is_first.into())
    }

    /// The place of the best reading of `word`, where nothing was trained. Its readings have these `scores` so far. `previous` is
    /// the part of speech of the word before, if there is one.
    pub fn choose(
        &mut self,
        word: &Word,
        scores: &[i32],
        previous: Option<&str>,
        next: Option<&Word>,
        describer: Describer<'_>,
    ) -> Option<usize> {
        let is_capitalised = |word: &Word| Case::of(word.text().chars()) == Case::Capitalised;
        let is_name = previous.is_some() && is_capitalised(word);
        let mut score = |place: usize| {
            let description = self.get(word, place, describer);
            let fit = match description.pos {
                "PROPN" if is_name => FIT,
                "PROPN" if previous.is_none() && !next.is_some_and(is_capitalised) => {
                    FIRST_WORD_NAME
                }
                "VERB" if previous == Some("AUX") && !description.is_finite => FIT,
                _ => 0,
            };
            scores[place]
                + description.score
                + fit
                + DICTIONARY_FORM * i32::from(word.lemma(&word.readings[place]) == word.form())
        };
        (0..word.readings.len())
            .rev()
            .max_by_key(|&place| score(place))
    }

    /// Gives `answer` what the tags of `word`'s reading at `place` mean. A part of speech that it has is kept.
    pub fn fill_in(
        &mut self,
        answer: &mut Tagged<'_>,
        word: &Word,
        place: Option<usize>,
        describer: Describer<'_>,
    ) {
        let description = place.map(|place| self.get(word, place, describer));
        let features = description.map_or("", |description| &description.features);
        features.clone_into(&mut answer.features);
        if answer.pos.is_empty() {
            answer.pos = description.map_or("", |description| description.pos);
        }
    }
}

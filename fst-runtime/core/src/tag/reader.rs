//! Looks a word up, and makes of it what the tagger needs.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::key::{Key, hash, mix};
use super::parser::{Parser, Tails};
use super::word::{Candidate, MAX_ENDING_LEN, Span, Word, shape};
use crate::Morphology;
use crate::lexicon::Lexicon;
use crate::lexicon::entries::Entry;
use crate::text::characters::{is_apostrophe, is_common_letter, is_letter};
use crate::text::normalize::canonical;
use crate::text::written::Capitals;

/// The readings that a word keeps, the likeliest first. Few words have more that differ in anything
/// that a treebank marks.
const MAX_READINGS: usize = 24;
/// Of a word with thousands, only so many are looked at.
const MAX_CONSIDERED: usize = 200;
/// The characters that [`Word::beginning`] is a hash of.
const BEGINNING_LEN: usize = 3;

// What counts against a reading before any training, beside its tags and members, in the units of a model's weights.
const CATCH_ALL_COST: i32 = 256;
/// For each unit of the grammar's own weight above that of the word's lightest reading.
const WEIGHT_COST: f32 = 16.0;
const MAX_WEIGHT_COST: f32 = 128.0;

/// Looks words up for the tagger.
pub struct WordReader<'a> {
    pub(crate) lexicon: Lexicon<'a>,
    parser: Parser<'a>,
    /// The word that is being read. A copy of it has no room to spare.
    draft: Word,
    classes: Vec<Key>,
}

impl<'a> WordReader<'a> {
    /// One for the analyser of `morphology`.
    #[must_use]
    pub fn new(morphology: &Morphology<'a>) -> Self {
        WordReader::of_lexicon(morphology.lexicon())
    }

    pub(super) fn of_lexicon(lexicon: Lexicon<'a>) -> Self {
        WordReader {
            parser: Parser::new(lexicon.tags),
            lexicon,
            draft: Word::default(),
            classes: Vec::new(),
        }
    }

    /// The tails of the words that it has read.
    #[must_use]
    pub fn tails(&self) -> &Tails {
        &self.parser.tails
    }

    /// The same, to keep. It then starts without any.
    pub fn take_tails(&mut self) -> Tails {
        core::mem::take(&mut self.parser.tails)
    }

    /// Looks `text` up by the rules for running text.
    pub fn read(&mut self, text: &str) -> Word {
        self.read_as(text, &spelling(text))
    }

    /// The same for the word that is `written` so, with the features of the spelling `text`.
    pub(super) fn read_as(&mut self, written: &str, text: &str) -> Word {
        begin(&mut self.draft, text);
        let is_known = self.lexicon.read(written, Capitals::Any);
        self.add_readings(true);
        // An apostrophe can set the endings off from a word that the grammar knows only without one.
        if !is_known
            && let Some((stem, endings)) = self.draft.form().split_once('\'')
            && stem.chars().count() > 1
            && !endings.is_empty()
        {
            self.lexicon.read(&[stem, endings].concat(), Capitals::Any);
            self.add_readings(false);
        }
        if self.draft.readings.len() > MAX_READINGS {
            keep_likeliest(&mut self.draft);
        }
        self.classes.clear();
        for reading in &self.draft.readings {
            if !reading.is_catch_all
                && let Err(place) = self.classes.binary_search(&reading.class)
            {
                self.classes.insert(place, reading.class);
            }
        }
        self.draft.classes = self.classes.iter().copied().fold(0, mix);
        self.draft.clone()
    }

    /// Adds the entries of the last lookup to the draft, each after those with no lower prior.
    fn add_readings(&mut self, with_guesses: bool) {
        let word = &mut self.draft;
        word.is_cut |= self.lexicon.entries.is_cut;
        let (mut spelling, mut lightest, mut considered) = ("", 0.0, 0);
        for entry in self.lexicon.entries.iter() {
            if entry.spelling != spelling {
                (spelling, lightest, considered) = (entry.spelling, entry.weight, 0);
            }
            considered += 1;
            word.is_cut |= considered > MAX_CONSIDERED;
            if considered > MAX_CONSIDERED || entry.is_guess && !with_guesses {
                continue;
            }
            let mut reading = self.parser.candidate(&entry, word);
            let is_same = |earlier: &Candidate| {
                earlier.tail == reading.tail
                    && word.has_text(earlier.stem, reading.stem.of(&word.strings))
            };
            if !word.readings.iter().any(is_same) {
                reading.prior -= CATCH_ALL_COST * i32::from(entry.is_guess);
                reading.prior -=
                    ((entry.weight - lightest) * WEIGHT_COST).min(MAX_WEIGHT_COST) as i32;
                let likelier = |earlier: &Candidate| earlier.prior >= reading.prior;
                word.readings
                    .insert(word.readings.partition_point(likelier), reading);
            }
        }
    }

    /// Gives `word` the guessed `analysis` as its last reading.
    pub(super) fn add_guess(&mut self, word: &mut Word, analysis: &str) {
        let entry = Entry {
            spelling: &String::from(word.text()),
            analysis,
            weight: 0.0,
            is_guess: true,
        };
        let reading = self.parser.candidate(&entry, word);
        word.readings.push(reading);
    }
}

/// The canonical spelling of a token. A row of quotes or an emoji is left as it is, since its shapes
/// and its invisible characters are what it says.
fn spelling(token: &str) -> Cow<'_, str> {
    let is_drawn = || {
        token.matches(is_apostrophe).nth(1).is_some()
            || token.contains(|sign: char| sign.len_utf16() > 1)
    };
    match canonical(token) {
        Cow::Owned(_) if !token.contains(is_letter) && is_drawn() => Cow::Borrowed(token),
        plain => plain,
    }
}

/// Makes `word` the one that is spelt `text`, with no readings yet.
fn begin(word: &mut Word, text: &str) {
    word.strings.clear();
    word.readings.clear();
    word.is_cut = false;
    (word.text, word.form) = word.push_with_folded(text, |text| text.into());
    word.shape = shape_of(text);
    let form = word.form.of(&word.strings);
    word.key = hash(form);
    word.endings = [word.key; MAX_ENDING_LEN];
    for (ending, (start, _)) in word.endings.iter_mut().zip(form.char_indices().rev()) {
        *ending = hash(&form[start..]);
    }
    let beginning = form.chars().take(BEGINNING_LEN);
    word.beginning = beginning.fold(0, |key, letter| mix(key, letter.into()));
}

fn shape_of(text: &str) -> Key {
    let bit = |bit: Key, is_so: bool| bit * Key::from(is_so);
    let of_character = |next: char| match next {
        _ if is_common_letter(next) => shape::ALPHABETIC,
        '-' => shape::HYPHEN,
        _ => {
            bit(shape::ALPHABETIC, next.is_alphabetic())
                | bit(shape::NUMERIC, next.is_numeric())
                | bit(shape::APOSTROPHE, is_apostrophe(next))
        }
    };
    let of_case = bit(shape::INITIAL_CAPITAL, text.starts_with(char::is_uppercase))
        | bit(shape::LOWERCASE, text.contains(char::is_lowercase));
    text.chars()
        .fold(of_case, |bits, next| bits | of_character(next))
}

/// Cuts the readings of `word` at [`MAX_READINGS`], and drops the strings of the rest.
fn keep_likeliest(word: &mut Word) {
    word.is_cut = true;
    word.readings.truncate(MAX_READINGS);
    let strings = core::mem::take(&mut word.strings);
    let mut keep = |span: &mut Span| *span = Span::of_pushed(span.of(&strings), &mut word.strings);
    keep(&mut word.text);
    keep(&mut word.form);
    for reading in &mut word.readings {
        keep(&mut reading.stem);
        keep(&mut reading.headword);
        keep(&mut reading.dictionary_form);
        keep(&mut reading.lemma);
    }
}

//! What the tagger knows of a word apart from its context.

use alloc::string::String;
use alloc::vec::Vec;

use super::features::{Key, hash, mix};
use super::tokens::APOSTROPHES;
use crate::api::headword::{Compound, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::format::names::Names;
use crate::search::searcher::Searcher;
use crate::text::unicode::small;
use crate::{Morphology, Part, Readings};

/// The readings that a word keeps, the likeliest first. Few words have more that differ in anything
/// that a treebank marks.
const MOST_READINGS: usize = 24;
/// Of a word with thousands, only so many are looked at.
const MOST_CONSIDERED: usize = 200;
/// The longest ending, in characters, by which a word is guessed.
pub const LONGEST_ENDING: usize = 6;

// What counts against a reading before any training, in the units of a model's weights.
const TAG_COST: i32 = 8;
const MEMBER_COST: i32 = 32;
const CATCH_ALL_COST: i32 = 256;
/// For each unit of the grammar's own weight above that of the word's lightest reading.
const WEIGHT_COST: f32 = 16.0;
const MOST_WEIGHT_COST: f32 = 128.0;

/// A reading of a word.
#[derive(Clone)]
pub struct Candidate {
    /// As the grammar gives it.
    pub analysis: String,
    /// In the grammar's case.
    pub headword: String,
    /// The headword in small letters.
    pub lemma: String,
    /// The hash of `lemma`.
    pub lemma_key: Key,
    /// Its tags, and the lemmas of its later members. A tag counts as another in each member.
    pub tags: Vec<Key>,
    /// A hash of all its tags.
    pub signature: Key,
    /// Its first tag, which is mostly the word class.
    pub class: Key,
    /// Whether the grammar has the like for any string.
    pub is_catch_all: bool,
    /// Its score before any training.
    pub prior: i32,
}

/// A word with its readings.
#[derive(Clone)]
pub struct Word {
    /// As it was written.
    pub text: String,
    /// In small letters, and with plain apostrophes.
    pub form: String,
    /// The hash of `form`.
    pub key: Key,
    /// The hashes of its last characters: one, two and so on.
    pub endings: [Key; LONGEST_ENDING],
    /// The hash of its first characters.
    pub beginning: Key,
    /// Which kinds of character it has.
    pub shape: Key,
    /// A hash of the set of its readings' classes.
    pub classes: Key,
    /// The likeliest first.
    pub readings: Vec<Candidate>,
}

/// `text` in small letters, with plain apostrophes. It keeps its number of characters.
#[must_use]
pub fn fold(text: &str) -> String {
    text.chars()
        .map(|letter| if letter == '’' { '\'' } else { small(letter) })
        .collect()
}

/// The last `count` characters of `text`, or all of it.
#[must_use]
pub fn ending(text: &str, count: usize) -> &str {
    let start = text.char_indices().rev().take(count).last();
    &text[start.map_or(text.len(), |(at, _)| at)..]
}

/// Looks words up for the tagger.
pub struct WordReader<'a> {
    pub(crate) analyzer: Searcher<'a>,
    tags: Names<'a>,
    readings: Readings<()>,
    probed: Readings<()>,
    /// Whether `probed` belongs to the spelling at hand.
    is_probed: bool,
}

impl<'a> WordReader<'a> {
    /// One for the analyser of `morphology`.
    #[must_use]
    pub fn new(morphology: &Morphology<'a>) -> Self {
        WordReader::of_parts(morphology.analyzer, morphology.tags)
    }

    pub(crate) fn of_parts(analyzer: Searcher<'a>, tags: Names<'a>) -> Self {
        WordReader {
            analyzer,
            tags,
            readings: Readings::new(),
            probed: Readings::new(),
            is_probed: false,
        }
    }

    /// Looks `text` up as it is, in small letters, and with either apostrophe.
    pub fn read(&mut self, text: &str) -> Word {
        let form = fold(text);
        let mut readings = Vec::new();
        self.add_readings(text, &mut readings);
        if form != text {
            self.add_readings(&form, &mut readings);
        }
        let is_lacking =
            |readings: &[Candidate]| readings.iter().all(|reading| reading.is_catch_all);
        if form != text || text.contains(APOSTROPHES) {
            let first = text.chars().next().map_or(0, char::len_utf8);
            let capitalised = [&text[..first], &fold(&text[first..])].concat();
            // Turkic languages have a dotless `ı`, whose capital is `I`.
            let dotless = fold(&text.replace('I', "ı"));
            for spelling in [capitalised, dotless, text.replace('\'', "’")] {
                if is_lacking(&readings) && spelling != text && spelling != form {
                    self.add_readings(&spelling, &mut readings);
                }
            }
        }
        // An apostrophe can set the endings off from a word that the grammar knows only without one.
        if is_lacking(&readings)
            && form
                .split_once('\'')
                .is_some_and(|(stem, endings)| stem.chars().count() > 1 && !endings.is_empty())
        {
            let known = readings.len();
            self.add_readings(&form.replacen('\'', "", 1), &mut readings);
            readings
                .extract_if(known.., |reading| reading.is_catch_all)
                .for_each(drop);
        }
        readings.sort_by_key(|reading| -reading.prior);
        readings.truncate(MOST_READINGS);

        let mut classes: Vec<Key> = readings
            .iter()
            .filter(|reading| !reading.is_catch_all)
            .map(|reading| reading.class)
            .collect();
        classes.sort_unstable();
        classes.dedup();
        let kinds = [
            text.starts_with(char::is_uppercase),
            text.contains(char::is_lowercase),
            text.contains(char::is_alphabetic),
            text.contains(char::is_numeric),
            text.contains('-'),
            text.contains(APOSTROPHES),
        ];
        Word {
            text: text.into(),
            key: hash(&form),
            endings: core::array::from_fn(|index| hash(ending(&form, index + 1))),
            beginning: form
                .chars()
                .take(3)
                .fold(0, |key, letter| mix(key, letter.into())),
            shape: kinds
                .into_iter()
                .fold(0, |bits, is_so| bits << 1 | Key::from(is_so)),
            classes: classes.into_iter().fold(0, mix),
            form,
            readings,
        }
    }

    fn add_readings(&mut self, spelling: &str, all: &mut Vec<Candidate>) {
        let mut readings = core::mem::take(&mut self.readings);
        self.analyzer.lookup(spelling, &mut readings);
        self.is_probed = false;
        let lightest = readings.first().map_or(0.0, |first| first.weight());
        for reading in readings.iter().take(MOST_CONSIDERED) {
            if all
                .iter()
                .any(|earlier| earlier.analysis == reading.as_str())
            {
                continue;
            }
            let mut candidate = self.candidate(spelling, reading.as_str());
            candidate.is_catch_all = self.is_catch_all(spelling, reading.as_str());
            candidate.prior -= CATCH_ALL_COST * i32::from(candidate.is_catch_all);
            candidate.prior -=
                ((reading.weight() - lightest) * WEIGHT_COST).min(MOST_WEIGHT_COST) as i32;
            all.push(candidate);
        }
        self.readings = readings;
    }

    fn candidate(&self, spelling: &str, analysis: &str) -> Candidate {
        let parts = with_undeclared_tags(split_by_names(analysis, self.tags));
        let compound = Compound::of_parts(&parts);
        let mut tags = Vec::with_capacity(parts.len());
        let mut texts = 0;
        for part in parts {
            match part {
                Part::Tag(tag) => tags.push(mix(hash(tag), Key::from(texts > 1))),
                Part::Text(text) if texts > 0 && text.starts_with('+') => tags.push(hash(text)),
                Part::Text(_) => {}
            }
            texts += usize::from(matches!(part, Part::Text(_)));
        }
        let headword = Some(compound.headword_in(spelling))
            .filter(|headword| !headword.is_empty())
            .unwrap_or_else(|| spelling.into());
        let lemma = fold(&headword);
        Candidate {
            analysis: analysis.into(),
            lemma_key: hash(&lemma),
            signature: tags.iter().copied().fold(0, mix),
            class: tags.first().copied().unwrap_or_default(),
            is_catch_all: false,
            prior: -TAG_COST * tags.len() as i32 - MEMBER_COST * compound.member_count() as i32,
            headword,
            lemma,
            tags,
        }
    }

    /// Whether `analysis` only copies `spelling` and adds tags, and the grammar does the same with a
    /// string of its letters that is no word.
    fn is_catch_all(&mut self, spelling: &str, analysis: &str) -> bool {
        let Some(tags) = analysis
            .strip_prefix(spelling)
            .filter(|_| spelling.contains(char::is_alphabetic))
        else {
            return false;
        };
        let last = ending(spelling, 1);
        let nonsense = [spelling, last, last, last, last].concat();
        if !core::mem::replace(&mut self.is_probed, true) {
            self.analyzer.lookup(&nonsense, &mut self.probed);
        }
        self.probed
            .iter()
            .any(|reading| reading.as_str().strip_prefix(&nonsense) == Some(tags))
    }
}

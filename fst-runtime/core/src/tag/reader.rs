//! Looks a word up, and takes its readings apart for the tagger.
//!
//! Most analyses are a *stem* and then a *tail* of tags, as `ev` and `<n><pl><loc>`. A language has few
//! tails, so each is taken apart once.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::key::{Key, hash, mix};
use super::word::{Candidate, MAX_ENDING_LEN, Span, Word, fold_letter, shape};
use crate::api::lemma::{Compound, STAND_IN, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::format::names::Names;
use crate::lexicon::Lexicon;
use crate::lexicon::entries::Entry;
use crate::search::interner::TextMap;
use crate::text::characters::{is_apostrophe, is_common_letter, is_letter};
use crate::text::normalize::canonical;
use crate::text::written::Capitals;
use crate::{Morphology, Part};

/// The readings that a word keeps, the likeliest first. Few words have more that differ in anything
/// that a treebank marks.
const MAX_READINGS: usize = 24;
/// Of a word with thousands, only so many are looked at.
const MAX_CONSIDERED: usize = 200;
/// So many tails are remembered, in a few megabytes.
const MAX_TAILS: usize = 1 << 15;
/// What may begin another member of an analysis, or a tag that the grammar spells letter by letter.
const STRUCTURAL: &[u8] = b"#+<";
/// The characters that [`Word::beginning`] is a hash of.
const BEGINNING_LEN: usize = 3;

// What counts against a reading before any training, in the units of a model's weights.
const TAG_COST: i32 = 8;
const MEMBER_COST: i32 = 32;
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
            let is_same = |earlier: &Candidate| has_text(word, earlier.analysis, entry.analysis);
            if considered <= MAX_CONSIDERED
                && (with_guesses || !entry.is_guess)
                && !word.readings.iter().any(is_same)
            {
                let mut reading = self.parser.candidate(&entry, word);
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

/// Whether `word` has `text` at `span`.
#[inline]
fn has_text(word: &Word, span: Span, text: &str) -> bool {
    span.len() == text.len() && span.of(&word.strings) == text
}

/// Whether `text` is certainly both canonical and folded.
#[inline]
fn is_plain(text: &str) -> bool {
    let is_plain = |next: char| {
        next.is_ascii_lowercase() || is_common_letter(next) && fold_letter(next) == next
    };
    text.chars().all(is_plain)
}

/// Adds `text` to `buffer` as [`fold`](super::word::fold) gives it.
fn push_folded(text: &str, buffer: &mut String) -> Span {
    let start = buffer.len();
    buffer.extend(text.chars().map(fold_letter));
    Span::new(start..buffer.len())
}

/// Makes `word` the one that is spelt `text`, with no readings yet.
fn begin(word: &mut Word, text: &str) {
    word.strings.clear();
    word.tags.clear();
    word.readings.clear();
    word.is_cut = false;
    word.text = Span::of_pushed(text, &mut word.strings);
    word.form = if is_plain(text) {
        word.text
    } else {
        push_folded(text, &mut word.strings)
    };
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

/// Cuts the readings of `word` at [`MAX_READINGS`], and drops the strings and the tags of the rest.
fn keep_likeliest(word: &mut Word) {
    word.is_cut = true;
    word.readings.truncate(MAX_READINGS);
    let strings = core::mem::take(&mut word.strings);
    let tags = core::mem::take(&mut word.tags);
    let mut keep = |span: &mut Span| *span = Span::of_pushed(span.of(&strings), &mut word.strings);
    keep(&mut word.text);
    keep(&mut word.form);
    for reading in &mut word.readings {
        keep(&mut reading.analysis);
        keep(&mut reading.headword);
        keep(&mut reading.dictionary_form);
        keep(&mut reading.lemma);
        let own = tags.get(reading.tags.range()).unwrap_or_default();
        reading.tags = push_tags(own, &mut word.tags);
    }
}

fn push_tags(tags: &[Key], buffer: &mut Vec<Key>) -> Span {
    buffer.extend_from_slice(tags);
    Span::new(buffer.len() - tags.len()..buffer.len())
}

/// What an analysis has besides its headword.
struct Tail {
    tags: Vec<Key>,
    signature: Key,
    /// The number of members, clitics included.
    members: usize,
}

/// Takes analyses apart.
struct Parser<'a> {
    /// The grammar's tags.
    names: Names<'a>,
    /// Whether a plain stem may end at each byte: it begins a tag, or is one of [`STRUCTURAL`].
    ends_stem: [bool; 1 << u8::BITS],
    /// The tails that have been met, and that leave a plain stem as the headword.
    tails: TextMap<Tail>,
}

impl<'a> Parser<'a> {
    fn new(names: Names<'a>) -> Self {
        let mut ends_stem = [false; 1 << u8::BITS];
        let initials = (0..names.len()).filter_map(|number| names.bytes(number).first());
        for &byte in initials.chain(STRUCTURAL) {
            ends_stem[usize::from(byte)] = true;
        }
        Parser {
            names,
            ends_stem,
            tails: TextMap::new(),
        }
    }

    /// The stem and the tail of `analysis`, if its stem is *plain*: [`Compound`] takes it for one member as
    /// it stands, and treats any tail after it as it would after another such stem.
    fn split<'t>(&self, analysis: &'t str) -> Option<(&'t str, &'t str)> {
        let bytes = analysis.as_bytes();
        let mut end = bytes.len();
        for (at, byte) in bytes.iter().enumerate() {
            if !self.ends_stem[usize::from(*byte)] {
                continue;
            } else if self.names.longest(bytes[at..].iter().copied()).is_some() {
                end = at;
                break;
            } else if STRUCTURAL.contains(byte) {
                return None;
            }
        }
        let (stem, tail) = analysis.split_at_checked(end)?;
        let last = stem.chars().next_back()?;
        let is_special = !is_common_letter(last) && (last == '-' || last.is_numeric());
        (!is_special && stem != STAND_IN).then_some((stem, tail))
    }

    /// The reading for `entry`, whose strings and tags are added to `word`.
    fn candidate(&mut self, entry: &Entry<'_>, word: &mut Word) -> Candidate {
        let split = self.split(entry.analysis);
        if let Some((stem, tail)) = split
            && let Some(tail) = self.tails.get(tail)
        {
            return candidate(entry, stem, tail, word);
        }
        let parts = with_undeclared_tags(split_by_names(entry.analysis, self.names));
        let compound = Compound::of_parts(&parts);
        let tags = tag_keys(&parts);
        let tail = Tail {
            signature: tags.iter().copied().fold(0, mix),
            members: compound.member_count(),
            tags,
        };
        let joined = compound.joined_as_in(entry.spelling);
        let headword = if joined.is_empty() {
            entry.spelling
        } else {
            &joined
        };
        let mut reading = candidate(entry, headword, &tail, word);
        let has_one_stem = compound.stem_count() == 1;
        let dictionary_form = compound.is_marked().then(|| compound.lemma(entry.spelling));
        if let Some(form) = dictionary_form.filter(|form| form != headword) {
            reading.dictionary_form = Span::of_pushed(&form, &mut word.strings);
        } else if let Some((_, text)) = split.filter(|&(stem, _)| has_one_stem && stem == headword)
        {
            if self.tails.len() == MAX_TAILS {
                self.tails.clear();
            }
            self.tails.insert(text, tail);
        }
        reading
    }
}

/// See [`Word::tags`].
fn tag_keys(parts: &[Part<'_, &str>]) -> Vec<Key> {
    let mut tags = Vec::with_capacity(parts.len());
    let mut texts = 0;
    for &part in parts {
        match part {
            Part::Tag(tag) => tags.push(mix(hash(tag), Key::from(texts > 1))),
            Part::Text(text) if texts > 0 && text.starts_with('+') => tags.push(hash(text)),
            Part::Text(_) => {}
        }
        texts += usize::from(matches!(part, Part::Text(_)));
    }
    tags
}

/// The reading for `entry` that has this `headword` and `tail`. Its strings and tags are added to `word`.
fn candidate(entry: &Entry<'_>, headword: &str, tail: &Tail, word: &mut Word) -> Candidate {
    let mut earlier = word.readings.iter();
    let (headword, lemma, lemma_key) =
        match earlier.find(|earlier| has_text(word, earlier.headword, headword)) {
            Some(earlier) => (earlier.headword, earlier.lemma, earlier.lemma_key),
            None => {
                let headword_span = Span::of_pushed(headword, &mut word.strings);
                let lemma = if is_plain(headword) {
                    headword_span
                } else {
                    push_folded(&canonical(headword), &mut word.strings)
                };
                (headword_span, lemma, hash(lemma.of(&word.strings)))
            }
        };
    Candidate {
        analysis: Span::of_pushed(entry.analysis, &mut word.strings),
        headword,
        dictionary_form: Span::default(),
        lemma,
        tags: push_tags(&tail.tags, &mut word.tags),
        lemma_key,
        signature: tail.signature,
        class: tail.tags.first().copied().unwrap_or_default(),
        prior: -TAG_COST * tail.tags.len() as i32 - MEMBER_COST * tail.members as i32,
        has_several_members: tail.members > 1,
        is_catch_all: entry.is_guess,
    }
}

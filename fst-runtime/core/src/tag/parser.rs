//! Takes analyses apart for the tagger.
//!
//! Most analyses are a *stem* and then a *tail* of tags, as `ev` and `<n><pl><loc>`. A language has few
//! tails, so each is taken apart once, and readings have it by its number. Any other analysis, such as a
//! compound's, is all stem, and its tail has its tags but no text.

use alloc::string::String;
use alloc::vec::Vec;

use super::key::{Key, hash, mix};
use super::word::{Candidate, Span, Word};
use crate::Part;
use crate::api::lemma::{Compound, STAND_IN, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::format::names::Names;
use crate::lexicon::entries::Entry;
use crate::search::interner::{self, Interner, text_key};
use crate::text::characters::is_common_letter;
use crate::text::normalize::canonical;

/// What may begin another member of an analysis, or a tag that the grammar spells letter by letter.
const STRUCTURAL: &[u8] = b"#+<";

// What counts against a reading before any training, in the units of a model's weights.
const TAG_COST: i32 = 8;
const MEMBER_COST: i32 = 32;

#[derive(Clone, Copy)]
struct Tail {
    text: Span,
    tags: Span,
    signature: Key,
    class: Key,
    /// The number of members, clitics included.
    members: u32,
}

/// The tails of all the readings that have been made.
#[derive(Default)]
pub struct Tails {
    numbers: Interner,
    tails: Vec<Tail>,
    text: String,
    tags: Vec<Key>,
}

impl Tails {
    /// The tags of `reading`, and the lemmas of its later members. A tag counts as another in each member.
    #[inline]
    #[must_use]
    pub fn tags(&self, reading: &Candidate) -> &[Key] {
        &self.tags[self.tails[reading.tail as usize].tags.range()]
    }

    /// A `reading` of `word` as the grammar gives it, in two pieces.
    #[inline]
    #[must_use]
    pub fn analysis<'t>(&'t self, word: &'t Word, reading: &Candidate) -> [&'t str; 2] {
        let tail = &self.tails[reading.tail as usize];
        [reading.stem.of(&word.strings), tail.text.of(&self.text)]
    }

    /// The number of the tail that is known by `id`, which is added if it is new.
    fn intern(&mut self, id: interner::Key, text: &str, tags: &[Key], members: u32) -> u32 {
        let (number, is_new) = self.numbers.intern(id);
        if is_new {
            self.tails.push(Tail {
                text: Span::of_pushed(text, &mut self.text),
                tags: Span::new(self.tags.len()..self.tags.len() + tags.len()),
                signature: tags.iter().copied().fold(0, mix),
                class: tags.first().copied().unwrap_or_default(),
                members,
            });
            self.tags.extend_from_slice(tags);
        }
        number
    }
}

pub(super) struct Parser<'a> {
    /// The grammar's tags.
    names: Names<'a>,
    /// Whether a stem may end at each byte: it begins a tag, or is one of [`STRUCTURAL`].
    ends_stem: [bool; 1 << u8::BITS],
    pub tails: Tails,
}

impl<'a> Parser<'a> {
    pub fn new(names: Names<'a>) -> Self {
        let mut ends_stem = [false; 1 << u8::BITS];
        let initials = (0..names.len()).filter_map(|number| names.bytes(number).first());
        for &byte in initials.chain(STRUCTURAL) {
            ends_stem[usize::from(byte)] = true;
        }
        Parser {
            names,
            ends_stem,
            tails: Tails::default(),
        }
    }

    /// The reading for `entry`, whose strings are added to `word`.
    pub fn candidate(&mut self, entry: &Entry<'_>, word: &mut Word) -> Candidate {
        let split = self.split(entry.analysis);
        if let Some((stem, tail)) = split
            && let Some(number) = self.tails.numbers.get(text_key(tail, 0))
        {
            return self.with_tail(entry, stem, number, word);
        }
        let parts = with_undeclared_tags(split_by_names(entry.analysis, self.names));
        let compound = Compound::of_parts(&parts);
        let (tags, members) = (tag_keys(&parts), compound.member_count() as u32);
        let joined = compound.joined_as_in(entry.spelling);
        if let Some((stem, tail)) = split
            && compound.stem_count() == 1
            && stem == joined
        {
            let number = self.tails.intern(text_key(tail, 0), tail, &tags, members);
            return self.with_tail(entry, stem, number, word);
        }
        let signature = tags.iter().copied().fold(0, mix);
        let id = [signature, tags.iter().copied().fold(1, mix), members];
        let number = self.tails.intern(id, "", &tags, members);
        let headword = if joined.is_empty() {
            entry.spelling
        } else {
            &joined
        };
        let mut reading = self.with_tail(entry, headword, number, word);
        reading.stem = Span::of_pushed(entry.analysis, &mut word.strings);
        let dictionary_form = compound.is_marked().then(|| compound.lemma(entry.spelling));
        if let Some(form) = dictionary_form.filter(|form| form != headword) {
            reading.dictionary_form = Span::of_pushed(&form, &mut word.strings);
        }
        reading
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

    /// The reading for `entry` whose stem is its `headword`, and whose tail has this `number`.
    fn with_tail(
        &self,
        entry: &Entry<'_>,
        headword: &str,
        number: u32,
        word: &mut Word,
    ) -> Candidate {
        let mut earlier = word.readings.iter().rev();
        let (headword, lemma, lemma_key) =
            match earlier.find(|earlier| word.has_text(earlier.headword, headword)) {
                Some(earlier) => (earlier.headword, earlier.lemma, earlier.lemma_key),
                None => {
                    let (headword, lemma) = word.push_with_folded(headword, canonical);
                    (headword, lemma, hash(lemma.of(&word.strings)))
                }
            };
        let tail = &self.tails.tails[number as usize];
        Candidate {
            stem: headword,
            tail: number,
            headword,
            dictionary_form: Span::default(),
            lemma,
            lemma_key,
            signature: tail.signature,
            class: tail.class,
            prior: -TAG_COST * tail.tags.len() as i32 - MEMBER_COST * tail.members as i32,
            has_several_members: tail.members > 1,
            is_catch_all: entry.is_guess,
        }
    }
}

/// See [`Tails::tags`].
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

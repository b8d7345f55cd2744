//! What the tagger knows of a word apart from its context.
//!
//! A word holds the strings of all its readings in one buffer, so a reading costs no allocation.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::key::Key;
use crate::text::case::lowercase;
use crate::text::characters::is_common_letter;

/// The longest ending, in characters, by which a word is guessed.
pub const MAX_ENDING_LEN: usize = 6;

/// A stretch of a buffer. It has half the size of a range.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    #[inline]
    pub fn new(range: Range<usize>) -> Span {
        Span {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// Adds `text` to `buffer`, and gives its place.
    #[inline]
    pub fn of_pushed(text: &str, buffer: &mut String) -> Span {
        buffer.push_str(text);
        Span::new(buffer.len() - text.len()..buffer.len())
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn len(self) -> usize {
        self.range().len()
    }

    #[inline]
    pub fn of(self, buffer: &str) -> &str {
        buffer.get(self.range()).unwrap_or_default()
    }
}

/// A reading of a word. The [`Word`] has its strings, and the [`Tails`](super::parser::Tails) its tags.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub(super) stem: Span,
    pub(super) tail: u32,
    pub(super) headword: Span,
    pub(super) dictionary_form: Span,
    pub(super) lemma: Span,
    /// The hash of its [lemma](Word::lemma).
    pub lemma_key: Key,
    /// A hash of all its tags.
    pub signature: Key,
    /// Its first tag, which is mostly the word class.
    pub class: Key,
    /// Its score before any training.
    pub prior: i32,
    /// Whether it is a compound, or has a clitic.
    pub has_several_members: bool,
    /// Whether the grammar has the like for any string.
    pub is_catch_all: bool,
}

/// A word with its readings.
#[derive(Clone, Default)]
pub struct Word {
    pub(super) strings: String,
    pub(super) text: Span,
    pub(super) form: Span,
    /// The hash of its [form](Word::form).
    pub key: Key,
    /// The hashes of its last characters: one, two and so on.
    pub endings: [Key; MAX_ENDING_LEN],
    /// The hash of its first characters.
    pub beginning: Key,
    /// Which kinds of character it has, with a bit for each.
    pub shape: Key,
    /// A hash of the set of its readings' classes.
    pub classes: Key,
    /// The likeliest first.
    pub readings: Vec<Candidate>,
    /// Whether it has more readings than those, which a limit left out.
    pub(super) is_cut: bool,
}

/// The bits of [`Word::shape`]. They are part of the file format.
pub(super) mod shape {
    use super::Key;

    pub const APOSTROPHE: Key = 1;
    pub const HYPHEN: Key = 1 << 1;
    pub const NUMERIC: Key = 1 << 2;
    pub const ALPHABETIC: Key = 1 << 3;
    pub const LOWERCASE: Key = 1 << 4;
    pub const INITIAL_CAPITAL: Key = 1 << 5;
}

impl Word {
    /// It in its canonical spelling, with its own capitals.
    #[inline]
    #[must_use]
    pub fn text(&self) -> &str {
        self.text.of(&self.strings)
    }

    /// It in lowercase, and with plain apostrophes.
    #[inline]
    #[must_use]
    pub fn form(&self) -> &str {
        self.form.of(&self.strings)
    }

    /// The stems of `reading` as one word, in the grammar's case.
    #[inline]
    pub(super) fn headword(&self, reading: &Candidate) -> &str {
        reading.headword.of(&self.strings)
    }

    /// The dictionary form of `reading`, if that is not its headword: without a homonym's number, or in
    /// place of `prpers`.
    #[inline]
    pub(super) fn dictionary_form(&self, reading: &Candidate) -> Option<&str> {
        (reading.dictionary_form.len() > 0).then(|| reading.dictionary_form.of(&self.strings))
    }

    /// The headword of `reading` in lowercase. Models know a reading by this.
    #[inline]
    #[must_use]
    pub fn lemma(&self, reading: &Candidate) -> &str {
        reading.lemma.of(&self.strings)
    }

    /// Whether its buffer has `text` at `span`.
    #[inline]
    pub(super) fn has_text(&self, span: Span, text: &str) -> bool {
        self.strings.as_bytes().get(span.range()) == Some(text.as_bytes())
    }

    /// Adds `text` to its buffer, and what [`fold`] makes of that once `normalize` has. Mostly those are the same.
    pub(super) fn push_with_folded(
        &mut self,
        text: &str,
        normalize: fn(&str) -> Cow<'_, str>,
    ) -> (Span, Span) {
        let own = Span::of_pushed(text, &mut self.strings);
        let is_plain = |next: char| {
            next.is_ascii_lowercase() || is_common_letter(next) && fold_letter(next) == next
        };
        if text.chars().all(is_plain) {
            return (own, own);
        }
        let start = self.strings.len();
        (self.strings).extend(normalize(text).chars().map(fold_letter));
        (own, Span::new(start..self.strings.len()))
    }
}

/// `text` in lowercase, with plain apostrophes. It keeps its number of characters. Models
/// hold hashes of what it gives, so it can't change.
#[must_use]
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    folded.extend(text.chars().map(fold_letter));
    folded
}

/// What [`fold`] makes of one character.
#[inline]
pub(super) fn fold_letter(letter: char) -> char {
    match letter {
        '’' => '\'',
        _ => lowercase(letter),
    }
}

/// Whether a word with this [`Word::shape`] begins with a capital and has no lowercase letter.
pub(super) fn has_only_capitals(shape: Key) -> bool {
    shape & (shape::INITIAL_CAPITAL | shape::LOWERCASE) == shape::INITIAL_CAPITAL
}

/// The last `count` characters of `text`, or all of it.
#[inline]
#[must_use]
pub fn ending(text: &str, count: usize) -> &str {
    let start = text.char_indices().rev().take(count).last();
    &text[start.map_or(text.len(), |(at, _)| at)..]
}

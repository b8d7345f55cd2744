//! The answer for one word.

use alloc::string::String;
use core::ops::Range;

/// A word with its one lemma, part of speech and set of features.
///
/// It is a whole token, unless the treebank splits contractions. Spanish `del` then gives two, which
/// both have that [`text`](Self::text) and its range, and the [forms](Self::form) `de` and `el`.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let tagged = english.tag("Two cats.");
/// assert_eq!((tagged[1].text(), tagged[1].lemma()), ("cats", "cat"));
/// assert_eq!(tagged[1].reading(), Some("cat<n><pl>"));
/// assert!(tagged[0].is_guessed());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Tagged<'a> {
    pub(super) text: &'a str,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(super) form: Option<String>,
    pub(super) start: usize,
    pub(super) lemma: String,
    pub(super) pos: &'a str,
    pub(super) features: String,
    pub(super) reading: Option<String>,
    pub(super) guessed: bool,
    pub(super) starts_sentence: bool,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "core::ops::Not::not"))]
    pub(super) continues_token: bool,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "core::ops::Not::not"))]
    pub(super) readings_cut: bool,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "core::ops::Not::not"))]
    pub(super) sentence_cut: bool,
}

impl<'a> Tagged<'a> {
    /// The token `text` at the byte `start`, with no answers yet.
    pub(super) fn new(text: &'a str, start: usize) -> Self {
        Tagged {
            text,
            form: None,
            start,
            lemma: String::new(),
            pos: "",
            features: String::new(),
            reading: None,
            guessed: false,
            starts_sentence: false,
            continues_token: false,
            readings_cut: false,
            sentence_cut: false,
        }
    }

    /// The token as the text has it.
    #[must_use]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The word itself, which is its [`text`](Self::text) unless that is a contraction.
    #[must_use]
    pub fn form(&self) -> &str {
        self.form.as_deref().unwrap_or(self.text)
    }

    /// Whether it is a later word of a contraction, and so has the text of the word before.
    #[must_use]
    pub fn continues_token(&self) -> bool {
        self.continues_token
    }

    /// Where it is in the text, in bytes. Words that were given one by one start at 0.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Its dictionary form.
    #[must_use]
    pub fn lemma(&self) -> &str {
        &self.lemma
    }

    /// Its part of speech, such as `NOUN`. Without a treebank, a word has one only if its tags name it.
    #[must_use]
    pub fn pos(&self) -> Option<&'a str> {
        Some(self.pos).filter(|pos| !pos.is_empty())
    }

    /// Its features as CoNLL-U spells them, such as `Case=Nom|Number=Plur`, or the empty string.
    #[must_use]
    pub fn features(&self) -> &str {
        &self.features
    }

    /// The value of one feature, such as `Plur` for `Number`.
    #[must_use]
    pub fn feature(&self, name: &str) -> Option<&str> {
        self.features
            .split('|')
            .find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
    }

    /// The analysis that was chosen, if the grammar has any or has guessed one.
    #[must_use]
    pub fn reading(&self) -> Option<&str> {
        self.reading.as_deref()
    }

    /// Whether it is a word that the grammar lacks, or knows only as it knows any string.
    #[must_use]
    pub fn is_guessed(&self) -> bool {
        self.guessed
    }

    /// Whether it is the first word of a sentence.
    #[must_use]
    pub fn starts_sentence(&self) -> bool {
        self.starts_sentence
    }

    /// Whether tagging stopped at a limit here, so that a better answer may have been missed. Either the word
    /// has more readings than the tagger weighs, or [its sentence was cut](Self::is_sentence_cut).
    #[must_use]
    pub fn is_cut(&self) -> bool {
        self.readings_cut || self.sentence_cut
    }

    /// Whether its sentence ends after it only because that has reached the limit on its length.
    #[must_use]
    pub fn is_sentence_cut(&self) -> bool {
        self.sentence_cut
    }
}

//! One answer for each word of a text.
//!
//! Words are decided from left to right, each in three steps by linear models over hashed features
//! (Collins 2002): which reading of the grammar it has, its part of speech and its features, and its
//! lemma. [`decide`] has the steps, and the compiler trains by running the same code.

pub mod decide;
pub mod features;
pub mod lemma;
pub mod model;
pub mod tokens;
pub mod word;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::format::names::Names;
use crate::search::interner::Interner;
use crate::search::searcher::{Searcher, TextSearch};
use crate::{Morphology, Scan};
use decide::{Context, Decider, Decision};
use model::Model;
use word::{Word, WordReader};

/// A tagger forgets the words that it has met once there are so many, which is some tens of megabytes.
const MOST_WORDS: usize = 50_000;

/// A token with its one lemma, part of speech and set of features.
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
    text: &'a str,
    start: usize,
    lemma: String,
    pos: &'a str,
    features: String,
    reading: Option<String>,
    guessed: bool,
    starts_sentence: bool,
}

impl<'a> Tagged<'a> {
    /// The token as the text has it.
    #[must_use]
    pub fn text(&self) -> &'a str {
        self.text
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

    /// Its part of speech, such as `NOUN`. Only a grammar that was trained on a treebank has any.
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

    /// The analysis that was chosen, if the grammar has any.
    #[must_use]
    pub fn reading(&self) -> Option<&str> {
        self.reading.as_deref()
    }

    /// Whether it is a word that the grammar lacks, or knows only as it knows any string.
    #[must_use]
    pub fn is_guessed(&self) -> bool {
        self.guessed
    }

    /// Whether it is the first token of a sentence.
    #[must_use]
    pub fn starts_sentence(&self) -> bool {
        self.starts_sentence
    }
}

/// Tags many texts, faster than [`Morphology::tag`] does, since it keeps the words that it has met.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let mut tagger = english.tagger();
/// assert_eq!(tagger.tag_words(&["cats", "purr"])[0].lemma(), "cat");
/// ```
pub struct Tagger<'a> {
    reader: WordReader<'a>,
    search_text: TextSearch,
    model: Model<'a>,
    decider: Decider,
    numbers: Interner,
    words: Vec<Word>,
}

impl fmt::Debug for Tagger<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tagger").finish_non_exhaustive()
    }
}

impl<'a> Tagger<'a> {
    pub(crate) fn new(
        analyzer: Searcher<'a>,
        search_text: TextSearch,
        tags: Names<'a>,
        model: &'a [u8],
    ) -> Self {
        let model = Model::new(model);
        Tagger {
            reader: WordReader::of_parts(analyzer, tags),
            search_text,
            decider: Decider::new(model.attributes()),
            model,
            numbers: Interner::default(),
            words: Vec::new(),
        }
    }

    /// The words and the punctuation of `text`, split into sentences.
    pub fn tag<'t>(&mut self, text: &'t str) -> Vec<Tagged<'t>>
    where
        'a: 't,
    {
        let tokens = tokens::split(
            text,
            Scan::new(self.reader.analyzer.table, self.search_text, text),
        );
        let mut tagged = Vec::with_capacity(tokens.len());
        for sentence in tokens::sentences(text, &tokens) {
            let words: Vec<&str> = sentence.iter().map(|range| &text[range.clone()]).collect();
            let placed = self.tag_words(&words).into_iter().zip(sentence);
            tagged.extend(placed.map(|(token, range)| Tagged {
                start: range.start,
                ..token
            }));
        }
        tagged
    }

    /// The same for one sentence that is split into `words` already.
    pub fn tag_words<'t>(&mut self, words: &[&'t str]) -> Vec<Tagged<'t>>
    where
        'a: 't,
    {
        if self.words.len() > MOST_WORDS {
            self.words.clear();
            self.numbers.clear();
        }
        let numbers: Vec<usize> = words.iter().map(|text| self.number(text)).collect();
        let sentence: Vec<&Word> = numbers.iter().map(|&number| &self.words[number]).collect();
        let mut context = Context::default();
        let mut tagged = Vec::with_capacity(words.len());
        for (index, &text) in words.iter().enumerate() {
            let Decision { reading, lemma } =
                self.decider
                    .decide(&mut self.model, &sentence, index, &mut context);
            let reading = reading.map(|reading| &sentence[index].readings[reading]);
            let mut features = String::new();
            for name in self.decider.features().map(|class| self.model.class(class)) {
                features.extend([if features.is_empty() { "" } else { "|" }, name]);
            }
            tagged.push(Tagged {
                text,
                start: 0,
                lemma,
                pos: self
                    .decider
                    .pos()
                    .map_or("", |class| self.model.class(class)),
                features,
                reading: reading.map(|reading| reading.analysis.clone()),
                guessed: reading.is_none_or(|reading| reading.is_catch_all)
                    && text.contains(char::is_alphabetic),
                starts_sentence: index == 0,
            });
        }
        tagged
    }

    /// The place of a word among those that have been met.
    fn number(&mut self, text: &str) -> usize {
        let mut key = [features::hash(text), 0, 0];
        loop {
            let (number, is_new) = self.numbers.intern(key);
            if is_new {
                self.words.push(self.reader.read(text));
            }
            if self.words[number as usize].text == text {
                return number as usize;
            }
            key[1] += 1;
        }
    }
}

impl<'a> Morphology<'a> {
    /// Gives each word and each mark of punctuation one lemma. A grammar that was compiled with the
    /// option `train` chooses by context, and with a treebank also gives parts of speech and features.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.tag("cats")[0].lemma(), "cat");
    /// ```
    #[must_use]
    pub fn tag<'t>(&self, text: &'t str) -> Vec<Tagged<'t>>
    where
        'a: 't,
    {
        self.tagger().tag(text)
    }

    /// For tagging many texts, or words that are split already.
    #[must_use]
    pub fn tagger(&self) -> Tagger<'a> {
        Tagger::new(self.analyzer, self.text_search(), self.tags, self.model)
    }
}

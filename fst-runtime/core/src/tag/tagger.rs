//! Tags a text sentence by sentence, and keeps what it has looked up.

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::boundaries::{Boundary, Sentence};
use super::cache::WordId;
use super::certain::CertainFeatures;
use super::classifier::FIRST_FEATURE;
use super::contractions::{Contraction, contractions};
use super::decide::Decider;
use super::features::Context;
use super::model::{Convention, Model, attributes};
use super::ranker::Window;
use super::reader::WordReader;
use super::tagged::Tagged;
use super::untrained::{self, Describer, Descriptions};
use super::weights::{BIAS, Weights};
use super::word::Word;
use crate::Morphology;
use crate::format::extras::Extra;
use crate::inflect::guess::Guesser;
use crate::inflect::meanings::Meanings;
use crate::lexicon::Lexicon;
use crate::search::interner::{Interner, TextMap, text_key};
use crate::text::case::with_initial;
use crate::text::characters::is_word;
use crate::text::normalize::canonical;

/// A tagger forgets the words that it has met once there are so many, which is some tens of megabytes.
pub(super) const MAX_WORDS: usize = 50_000;
/// It does so too once their sums and lemmas take so much.
const MAX_CACHE_BYTES: usize = 32 << 20;
/// So many strings of old answers are kept for their memory, which is enough for the longest sentence of a text.
const MAX_SPARE_STRINGS: usize = 1 << 11;

/// A treebank's mark of a misspelt word. If the grammar has a word, only the treebank itself can say that of it.
const TYPO: &str = "Typo=Yes";

/// What a tagger keeps of a word, for the next time that it comes.
struct CachedWord {
    word: Word,
    id: WordId,
    /// The ways to split it, once it has been met in running text.
    contractions: Option<Vec<Contraction>>,
}

/// Tags many texts, faster than [`Morphology::tag`] does, since it keeps the words that it has met.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let mut tagger = english.tagger();
/// assert_eq!(tagger.tag_words(&["cats", "purr"])[0].lemma(), "cat");
/// ```
pub struct Tagger<'a> {
    pub(super) reader: WordReader<'a>,
    model: Model<'a>,
    /// The name of each class of the model.
    classes: Vec<&'a str>,
    /// The apostrophe that the treebank's lemmas have, unless it is ASCII's.
    apostrophe: Option<char>,
    decider: Decider,
    numbers: Interner,
    words: Vec<CachedWord>,
    /// What a tagger with no treebank has worked out of each of `words`.
    descriptions: Vec<Descriptions>,
    certain: CertainFeatures,
    /// The places in `words` of the sentence's words, and of its tokens.
    sentence: Vec<usize>,
    tokens: Vec<usize>,
    spare_strings: Vec<String>,
    /// See [`Model::hashes_words_as_written`]. It is worked out when it first matters.
    hashes_words_as_written: Option<bool>,
    /// The search terms of each word that has been met, as it was written. A word with punctuation in it
    /// that the grammar lacks has none.
    pub(super) terms: TextMap<Vec<String>>,
    meanings: Meanings<'a>,
    /// A treebank teaches its own way to guess, so there is none after that.
    guesser: Option<Guesser<'a>>,
}

impl fmt::Debug for Tagger<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tagger").finish_non_exhaustive()
    }
}

impl<'a> Tagger<'a> {
    /// Any of the three sections may be empty.
    pub(crate) fn new(
        lexicon: Lexicon<'a>,
        model: &'a [u8],
        meanings: &'a [u8],
        guesser: &'a [u8],
    ) -> Self {
        let (model, meanings) = (Model::new(model), Meanings::new(meanings));
        let guesser = Guesser::new(guesser, lexicon.analyzer, lexicon.tags, meanings);
        let classes = model.classes();
        let apostrophe = model.convention(Convention::Apostrophe);
        Tagger {
            guesser: guesser.filter(|_| classes.is_empty()),
            meanings,
            reader: WordReader::of_lexicon(lexicon),
            decider: Decider::new(attributes(classes.iter().copied())),
            classes,
            apostrophe: apostrophe
                .and_then(char::from_u32)
                .filter(|&shape| shape != '\''),
            model,
            numbers: Interner::default(),
            words: Vec::new(),
            descriptions: Vec::new(),
            certain: CertainFeatures::default(),
            sentence: Vec::new(),
            tokens: Vec::new(),
            spare_strings: Vec::new(),
            hashes_words_as_written: apostrophe.map(|_| false),
            terms: TextMap::new(),
        }
    }

    /// Whether it was trained on a treebank, and so has an answer for every word.
    #[must_use]
    pub fn has_treebank(&self) -> bool {
        !self.decider.classifier.attributes.is_empty()
    }

    /// Whether every word gets its features, as it does after training on a treebank that has any. Otherwise
    /// they are those of its reading's tags.
    #[must_use]
    pub fn has_features(&self) -> bool {
        self.decider.classifier.attributes.len() > FIRST_FEATURE
    }

    /// The words and the punctuation of `text`, split into sentences.
    pub fn tag<'t>(&mut self, text: &'t str) -> Vec<Tagged<'t>>
    where
        'a: 't,
    {
        let (tokens, sentences) = self.__sentences(text);
        let mut tagged = Vec::with_capacity(tokens.len());
        for sentence in &sentences {
            self.push_sentence(text, &tokens, sentence, &mut tagged);
        }
        tagged
    }

    /// The answers for one sentence that is split into `words` already.
    pub fn tag_words<'t>(&mut self, words: &[&'t str]) -> Vec<Tagged<'t>>
    where
        'a: 't,
    {
        let mut tagged = Vec::with_capacity(words.len());
        self.tag_words_into(words, &mut tagged);
        tagged
    }

    /// The same, in place of what `tagged` has. It reuses that memory, so a word that the tagger has met
    /// before needs no allocation.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let (mut tagger, mut tagged) = (english.tagger(), Vec::new());
    /// for (sentence, lemma) in [(["cats", "purr"], "cat"), (["leaves", "fall"], "leaf")] {
    ///     tagger.tag_words_into(&sentence, &mut tagged);
    ///     assert_eq!(tagged[0].lemma(), lemma);
    /// }
    /// ```
    pub fn tag_words_into<'t>(&mut self, words: &[&'t str], tagged: &mut Vec<Tagged<'t>>)
    where
        'a: 't,
    {
        self.recycle(tagged);
        self.begin_sentence();
        for text in words {
            let number = self.number(text);
            self.sentence.push(number);
            tagged.push(Tagged::new(text, 0));
        }
        self.decide(tagged);
    }

    /// The first half of [`tag`](Self::tag): the tokens of `text`, and its sentences.
    #[doc(hidden)]
    pub fn __sentences(&mut self, text: &str) -> (Vec<Range<usize>>, Vec<Sentence>) {
        let model = &self.model;
        let is_trained = model.convention(Convention::Boundaries).is_some();
        let is_end =
            |boundary: Boundary<'_>| boundary.by_rule != (model.score(boundary.keys) > BIAS);
        self.reader.cut(text, is_trained.then_some(is_end))
    }

    /// The second half, for one `sentence`. Its answers take the place of those in `tagged`.
    #[doc(hidden)]
    pub fn __tag_sentence_into<'t>(
        &mut self,
        text: &'t str,
        tokens: &[Range<usize>],
        sentence: &Sentence,
        tagged: &mut Vec<Tagged<'t>>,
    ) where
        'a: 't,
    {
        self.recycle(tagged);
        self.push_sentence(text, tokens, sentence, tagged);
    }

    /// Empties `tagged`, and keeps its strings for the next answers.
    fn recycle(&mut self, tagged: &mut Vec<Tagged<'_>>) {
        for old in tagged.drain(..).rev() {
            let reading = old.reading.unwrap_or_default();
            self.spare_strings
                .extend([reading, old.features, old.lemma]);
        }
        self.spare_strings.truncate(MAX_SPARE_STRINGS);
    }

    fn begin_sentence(&mut self) {
        self.sentence.clear();
        if self.words.len() > MAX_WORDS || self.decider.cache.bytes() > MAX_CACHE_BYTES {
            self.words.clear();
            self.descriptions.clear();
            self.certain = CertainFeatures::default();
            self.numbers.clear();
            self.decider.forget();
            self.reader.take_tails();
        }
    }

    /// Adds the answers for one `sentence` of the `text` with these `tokens` to `tagged`.
    fn push_sentence<'t>(
        &mut self,
        text: &'t str,
        tokens: &[Range<usize>],
        sentence: &Sentence,
        tagged: &mut Vec<Tagged<'t>>,
    ) where
        'a: 't,
    {
        self.begin_sentence();
        let tokens = &tokens[sentence.tokens.clone()];
        self.tokens.clear();
        for token in tokens {
            let number = self.number(&text[token.clone()]);
            self.tokens.push(number);
        }
        let splits = self.model.convention(Convention::Contractions).is_some();
        let first = tagged.len();
        for (index, token) in tokens.iter().enumerate() {
            let whole = || Tagged::new(&text[token.clone()], token.start);
            let Some(forms) = splits.then(|| self.split(index)).flatten() else {
                self.sentence.push(self.tokens[index]);
                tagged.push(whole());
                continue;
            };
            for (place, form) in forms.into_iter().enumerate() {
                let number = self.number(&form);
                self.sentence.push(number);
                tagged.push(Tagged {
                    form: Some(form),
                    continues_token: place > 0,
                    ..whole()
                });
            }
        }
        self.decide(&mut tagged[first..]);
        if let Some(last) = tagged[first..].last_mut() {
            last.sentence_cut = sentence.is_cut;
        }
    }

    /// The words of the sentence's token at `index`, if it is a contraction.
    fn split(&mut self, index: usize) -> Option<Vec<String>> {
        let met = &mut self.words[self.tokens[index]];
        if met.contractions.is_none() {
            met.contractions = Some(contractions(&self.model, &mut self.reader, &met.word));
        }
        let word = |index: usize| Some(&self.words[*self.tokens.get(index)?].word);
        let (previous, next) = (word(index.wrapping_sub(1)), word(index + 1));
        let ways = self.words[self.tokens[index]].contractions.iter().flatten();
        let scored = ways.map(|way| (way.score(&self.model, previous, next), way));
        let (_, best) = scored
            .filter(|&(score, _)| score > 0)
            .max_by_key(|&(score, _)| score)?;
        Some(best.forms.clone())
    }

    /// Fills in the `answers` for the words of the sentence.
    fn decide<'t>(&mut self, answers: &mut [Tagged<'t>])
    where
        'a: 't,
    {
        let tails = self.reader.tails();
        let describer = Describer {
            tails,
            meanings: self.meanings,
            tags: self.reader.lexicon.tags,
        };
        let analyzer = &self.reader.lexicon.analyzer;
        let word_at = |index: usize| Some(&self.words[*self.sentence.get(index)?].word);
        let mut copy = |text: &str| {
            let mut copy = self.spare_strings.pop().unwrap_or_default();
            text.clone_into(&mut copy);
            copy
        };
        let mut context = Context::default();
        let mut previous_pos = None;
        for (index, answer) in answers.iter_mut().enumerate() {
            let CachedWord { word, id, .. } = &self.words[self.sentence[index]];
            let descriptions = &mut self.descriptions[self.sentence[index]];
            let window = Window {
                previous: word_at(index.wrapping_sub(1)),
                word,
                id: *id,
                next: word_at(index + 1),
                tails,
                is_word: &|lemma| {
                    analyzer.accepts(lemma) || analyzer.accepts(&with_initial(lemma, true))
                },
            };
            let by_model = self.decider.decide(&mut self.model, window, &mut context);
            let mut by_rules = descriptions.choose_guess(index == 0);
            if by_rules.is_none() && self.model.is_empty() && word.readings.len() > 1 {
                let scores = &self.decider.ranker.ranking.scores;
                by_rules = descriptions.choose(word, scores, previous_pos, window.next, describer);
            }
            let place = by_rules.or(by_model);
            let reading = place.map(|place| &word.readings[place]);
            answer.lemma = copy(match reading.filter(|_| by_rules.is_some()) {
                Some(reading) => word
                    .dictionary_form(reading)
                    .unwrap_or(word.headword(reading)),
                None => self.decider.lemma(),
            });
            if let Some(shape) = self.apostrophe
                && answer.lemma.contains('\'')
                && is_word(&answer.lemma)
            {
                answer.lemma = answer.lemma.replace('\'', shape.encode_utf8(&mut [0; 4]));
            }
            answer.pos = self
                .decider
                .classifier
                .pos
                .map_or("", |class| self.classes[class]);
            answer.features = copy("");
            let is_known = reading.is_some_and(|reading| !reading.is_catch_all);
            for &class in &self.decider.classifier.features {
                if is_known && self.classes[class] == TYPO && !self.model.has_form(word) {
                    continue;
                }
                if !answer.features.is_empty() {
                    answer.features.push('|');
                }
                answer.features.push_str(self.classes[class]);
            }
            let [stem, tail] = reading.map_or([""; 2], |reading| tails.analysis(word, reading));
            let analysis = copy(stem) + tail;
            answer.reading = reading.map(|_| analysis);
            answer.guessed = !is_known && is_word(word.text());
            answer.starts_sentence = index == 0;
            answer.readings_cut = word.is_cut;
            if self.decider.classifier.attributes.len() <= FIRST_FEATURE {
                descriptions.fill_in(answer, word, place, describer);
            } else if let Some(reading) = reading.filter(|_| is_known) {
                (self.certain).enforce(answer, word, reading, &self.model, describer);
            }
            previous_pos = Some(answer.pos);
        }
    }

    /// The place of a word among those that have been met.
    fn number(&mut self, text: &str) -> usize {
        let (number, is_new) = self.numbers.intern(text_key(text, 0));
        if is_new {
            let mut word = self.read(text);
            let descriptions = untrained::guess(self.guesser.as_mut(), &mut self.reader, &mut word);
            self.descriptions.push(descriptions);
            self.words.push(CachedWord {
                id: self.decider.add(&word),
                word,
                contractions: None,
            });
        }
        number as usize
    }

    fn read(&mut self, text: &str) -> Word {
        let is_as_written = || self.model.hashes_words_as_written();
        if self.hashes_words_as_written != Some(false)
            && matches!(canonical(text), Cow::Owned(plain) if plain != text)
            && *self
                .hashes_words_as_written
                .get_or_insert_with(is_as_written)
        {
            self.reader.read_as(text, text)
        } else {
            self.reader.read(text)
        }
    }
}

impl<'a> Morphology<'a> {
    /// Gives each word and each mark of punctuation one lemma, part of speech and set of features. A grammar
    /// that was compiled with the option `train` chooses by context.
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
        let [model, meanings, guesser] =
            [Extra::Tagger, Extra::Meanings, Extra::Guesser].map(|extra| self.extras[extra]);
        Tagger::new(self.lexicon(), model, meanings, guesser)
    }
}

//! The last step for a word: lemmas are proposed from its readings and by the treebank's rules, and
//! one is chosen.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

use super::key::{Key, Kind, NOTHING, hash, mix};
use super::ranker::Window;
use super::weights::{Lemma, Ranking, Weights, best, lemma_count, magnitude};
use super::word::{Candidate, Word, ending, shape};
use crate::text::case::lowercase;

/// A form that the treebank lacks gets the rules of so many of its longest known endings.
const ENDINGS_TRIED: usize = 3;
/// Such a form also gets so many known lemmas that it begins with, the longest first.
const PREFIXES_TRIED: usize = 2;
/// A known lemma that begins a form ends at most so many characters before the form does.
const MAX_SUFFIX_LEN: usize = 16;
/// A prefix with so many characters is no likelier for having more.
const LONG_STEM: usize = 6;

/// The rule that turns `form` into `lemma`. Its digit is counted from `0` through all of Unicode.
#[must_use]
pub fn rule_between(form: &str, lemma: &str) -> String {
    let same = form
        .chars()
        .zip(lemma.chars())
        .take_while(|(a, b)| a == b)
        .count();
    let digit = char::from_u32(u32::from('0').saturating_add((form.chars().count() - same) as u32));
    digit.into_iter().chain(lemma.chars().skip(same)).collect()
}

/// Makes `lemma` what `rule` turns `form` into, which is empty if it is no rule.
fn apply(rule: &str, form: &str, lemma: &mut String) {
    lemma.clear();
    let mut added = rule.chars();
    let digit = added.next().map_or(0, u32::from);
    if let Some(removed) = digit.checked_sub('0'.into()) {
        lemma.push_str(&form[..form.len() - ending(form, removed as usize).len()]);
        lemma.push_str(added.as_str());
    }
}

/// Why a lemma is proposed.
#[derive(Clone, Copy)]
enum Source {
    Form,
    Chosen,
    OtherReading,
    CatchAll,
    SeenForm,
    SeenHeadword,
    SeenHeadwordEnding,
    Ending,
    /// A lemma of the treebank that the form begins with.
    KnownPrefix,
    BeforeApostrophe,
}

/// The bits of the sources that apply the rules of other words.
const BY_ANALOGY: Key = 1 << Source::Ending as Key | 1 << Source::SeenHeadwordEnding as Key;

/// The features of a proposed lemma, by their numbers in a model. Its *edit* is what turns the form into it.
#[derive(Clone, Copy)]
enum OfLemma {
    Sources = 1,
    Frequency = 2,
    FrequencyAndUnknownWord = 3,
    FrequencyAndPos = 4,
    SourcesAndPos = 5,
    SourcesPosAndClass = 6,
    LemmaAndPos = 7,
    LemmaAndForm = 8,
    Suffix2AndPos = 9,
    Edit = 10,
    EditAndPos = 11,
    EditAndShape = 12,
    SourcesPosAndShape = 13,
}

impl OfLemma {
    #[inline(always)]
    fn of(self, value: Key) -> Key {
        Kind::Lemma.numbered(self as Key, value)
    }
}

/// Where the rules are kept for the ending of the headword of a `reading` of `word`.
#[must_use]
pub fn headword_ending(word: &Word, reading: &Candidate) -> Key {
    Kind::RulesOfHeadword.of(mix(reading.signature, hash(ending(word.lemma(reading), 2))))
}

/// The capitals of a lemma. A model has a class for each, in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Casing {
    /// It begins with no capital.
    Lowercase,
    /// It begins with one.
    Capitalized,
    /// It begins with two or more.
    Uppercase,
}

impl Casing {
    /// Each of them, in order.
    pub const ALL: [Casing; 3] = [Casing::Lowercase, Casing::Capitalized, Casing::Uppercase];

    /// That of `lemma`.
    #[must_use]
    pub fn of(lemma: &str) -> Casing {
        let capitals = lemma
            .chars()
            .take(2)
            .take_while(|letter| letter.is_uppercase());
        Casing::ALL[capitals.count()]
    }
}

/// The working memory for choosing lemmas.
#[derive(Default)]
pub(super) struct Lemmatizer {
    /// The first `count` are proposed, and the rest are kept for their memory.
    lemmas: Vec<Lemma>,
    count: usize,
    ranking: Ranking,
    /// The rules under one key, with their counts.
    rules: Vec<(usize, i32)>,
    /// What a rule has made, and in the end the answer.
    text: String,
}

impl Lemmatizer {
    /// Proposes `text`, whose hash is `key`. A model knows it only by that.
    fn propose(&mut self, text: &str, key: Key, source: Source, support: Key) {
        let proposed = &self.lemmas[..self.count];
        let place = proposed.iter().position(|lemma| lemma.key == key);
        let place = place.unwrap_or(self.count);
        if place == self.lemmas.len() {
            self.lemmas.push(Lemma::default());
        }
        let lemma = &mut self.lemmas[place];
        if place == self.count {
            self.count += 1;
            text.clone_into(&mut lemma.text);
            (lemma.key, lemma.sources) = (key, 0);
            lemma.evidence.clear();
        }
        let evidence = mix(source as Key, support);
        lemma.sources |= 1 << source as Key;
        if !lemma.evidence.contains(&evidence) {
            lemma.evidence.push(evidence);
        }
    }

    /// Proposes what each rule under `key` makes of `text`, and says whether there are any.
    fn propose_by_rules(
        &mut self,
        weights: &impl Weights,
        key: Key,
        text: &str,
        source: Source,
        rank: Key,
    ) -> bool {
        let mut total = 0i32;
        self.rules.clear();
        weights.counts(key, |rule, count| {
            total = total.saturating_add(count);
            self.rules.push((rule, count));
        });
        let mut lemma = core::mem::take(&mut self.text);
        for place in 0..self.rules.len() {
            let (rule, count) = self.rules[place];
            apply(weights.rule(rule), text, &mut lemma);
            if !lemma.is_empty() {
                let quarters = (4 * count / total.max(1)) as Key;
                let support = mix(rank, mix(quarters, magnitude(count).min(2)));
                self.propose(&lemma, hash(&lemma), source, support);
            }
        }
        self.text = lemma;
        total > 0
    }

    /// Proposes just the lemma of the `chosen` reading, and says whether that settles it. It does if the
    /// treebank has the word, and never with another lemma.
    fn propose_only_lemma(
        &mut self,
        weights: &impl Weights,
        word: &Word,
        chosen: Option<&Candidate>,
    ) -> bool {
        let Some(chosen) = chosen.filter(|chosen| !chosen.is_catch_all) else {
            return false;
        };
        self.count = 0;
        self.propose(
            word.lemma(chosen),
            chosen.lemma_key,
            Source::Chosen,
            chosen.class,
        );
        let of_form = Kind::RulesOfForm.of(word.key);
        self.propose_by_rules(weights, of_form, word.form(), Source::SeenForm, 0) && self.count == 1
    }

    fn propose_lemmas(&mut self, weights: &impl Weights, word: &Word, chosen: Option<&Candidate>) {
        self.count = 0;
        if let Some(chosen) = chosen.filter(|chosen| !chosen.is_catch_all) {
            let lemma = word.lemma(chosen);
            self.propose(lemma, chosen.lemma_key, Source::Chosen, chosen.class);
            let of_headword = Kind::RulesOfHeadword.of(chosen.lemma_key);
            self.propose_by_rules(weights, of_headword, lemma, Source::SeenHeadword, 0);
            let of_ending = headword_ending(word, chosen);
            self.propose_by_rules(weights, of_ending, lemma, Source::SeenHeadwordEnding, 0);
        }
        for reading in &word.readings {
            let source = if reading.is_catch_all {
                Source::CatchAll
            } else {
                Source::OtherReading
            };
            self.propose(
                word.lemma(reading),
                reading.lemma_key,
                source,
                reading.class,
            );
        }
        let form = word.form();
        self.propose(form, hash(form), Source::Form, word.shape);
        let of_form = Kind::RulesOfForm.of(word.key);
        if self.propose_by_rules(weights, of_form, form, Source::SeenForm, 0) {
            return;
        }
        if let Some((stem, _)) = form.split_once('\'').filter(|(stem, _)| !stem.is_empty()) {
            self.propose(stem, hash(stem), Source::BeforeApostrophe, 0);
        }
        let ends = form.char_indices().rev().take(MAX_SUFFIX_LEN);
        let prefixes = ends.map(|(end, _)| (&form[..end], hash(&form[..end])));
        let known = prefixes.filter(|&(_, key)| lemma_count(weights, key) > 0);
        for ((prefix, key), rank) in known.take(PREFIXES_TRIED).zip(0..) {
            let length = prefix.chars().take(LONG_STEM).count() as Key;
            self.propose(prefix, key, Source::KnownPrefix, mix(rank, length));
        }
        let mut tried = 0;
        for &ending in word.endings.iter().rev() {
            let key = Kind::RulesOfEnding.of(ending);
            if tried < ENDINGS_TRIED
                && self.propose_by_rules(weights, key, form, Source::Ending, tried as Key)
            {
                tried += 1;
            }
        }
    }

    /// The lemma of `word`, whose reading is `chosen`, in its own case.
    pub(super) fn choose<'s, W: Weights>(
        &'s mut self,
        weights: &mut W,
        Window { word, is_word, .. }: Window<'s>,
        chosen: Option<&Candidate>,
        pos: Key,
        shape: Key,
        casing: Casing,
    ) -> &'s str {
        if word.shape & (shape::ALPHABETIC | shape::NUMERIC) == 0 {
            return word.text();
        }
        if W::IS_LEARNING || !self.propose_only_lemma(weights, word, chosen) {
            self.propose_lemmas(weights, word, chosen);
        }
        let lemmas = &self.lemmas[..self.count];
        let class = chosen
            .filter(|chosen| !chosen.is_catch_all)
            .map_or(NOTHING, |chosen| chosen.class);
        self.ranking.clear();
        for lemma in lemmas.iter().filter(|_| lemmas.len() > 1) {
            let known = magnitude(lemma_count(weights, lemma.key));
            let score = self.ranking.weigh(weights, |keys| {
                features(lemma, known, word, [pos, class, shape], keys);
            });
            self.ranking.close(score);
        }
        weights.learn_lemma(&self.ranking, lemmas);
        // A rule may invent a lemma only for a word that the grammar lacks.
        let is_invented = |lemma: &Lemma| {
            class != NOTHING
                && lemma.sources & !BY_ANALOGY == 0
                && lemma_count(weights, lemma.key) == 0
                && !is_word(&lemma.text)
        };
        let scores = &mut self.ranking.scores;
        let mut place = best(scores, 0..scores.len()).unwrap_or(0);
        while scores.get(place).is_some_and(|&score| score > i32::MIN)
            && is_invented(&lemmas[place])
        {
            scores[place] = i32::MIN;
            place = best(scores, 0..scores.len()).unwrap_or(0);
        }
        let lemma = &mut self.text;
        lemma.clear();
        push_in_case(&lemmas[place].text, word, casing, lemma);
        // A word's `form` is in lowercase letter by letter, which loses Greek's final sigma.
        if word.text().ends_with('Σ') && lemma.ends_with('σ') && lemma.len() > 'σ'.len_utf8() {
            lemma.pop();
            lemma.push('ς');
        }
        lemma
    }
}

/// Adds the features of a `lemma` for `word` to `out`. `known` is the [`magnitude`] of its count in the treebank.
fn features(
    lemma: &Lemma,
    known: Key,
    word: &Word,
    [pos, class, shape]: [Key; 3],
    out: &mut Vec<Key>,
) {
    let (form, text) = (word.form().as_bytes(), lemma.text.as_bytes());
    let same = form.iter().zip(text).take_while(|(a, b)| a == b).count();
    let changed = form[same..].iter().chain(&[0]).chain(&text[same..]);
    let edit = changed.fold(0, |key, &byte| mix(key, byte.into()));
    let sources_and_pos = mix(lemma.sources, pos);
    out.extend([
        OfLemma::Sources.of(lemma.sources),
        OfLemma::Frequency.of(known),
        OfLemma::FrequencyAndUnknownWord.of(mix(known, Key::from(class == NOTHING))),
        OfLemma::FrequencyAndPos.of(mix(known, pos)),
        OfLemma::SourcesAndPos.of(sources_and_pos),
        OfLemma::SourcesPosAndClass.of(mix(sources_and_pos, class)),
        OfLemma::SourcesPosAndShape.of(mix(sources_and_pos, shape)),
        OfLemma::LemmaAndPos.of(mix(lemma.key, pos)),
        OfLemma::LemmaAndForm.of(mix(lemma.key, word.key)),
        OfLemma::Suffix2AndPos.of(mix(hash(ending(&lemma.text, 2)), pos)),
        OfLemma::Edit.of(edit),
        OfLemma::EditAndPos.of(mix(edit, pos)),
        OfLemma::EditAndShape.of(mix(edit, shape)),
    ]);
    for &evidence in &lemma.evidence {
        out.extend([Kind::Lemma.of(evidence), Kind::Lemma.of(mix(evidence, pos))]);
    }
}

/// Adds `lemma` to `out` with the capitals of its `casing`. They are taken from a spelling at hand if
/// there is one, which keeps those of `McCoy` and `İzmir`.
fn push_in_case(lemma: &str, word: &Word, casing: Casing, out: &mut String) {
    if casing == Casing::Lowercase {
        return out.push_str(lemma);
    }
    let is_capitalised =
        |reading: &&Candidate| word.lemma(reading) == lemma && word.headword(reading) != lemma;
    if let Some(reading) = word.readings.iter().find(is_capitalised) {
        return out.push_str(word.headword(reading));
    }
    let mut written = word.text().chars();
    let is_mixed = word.shape & shape::LOWERCASE != 0;
    let cased = lemma.chars().enumerate().map(|(index, letter)| {
        let own = written
            .next()
            .filter(|&own| lowercase(own) == letter || letter.to_uppercase().eq([own]));
        match own {
            Some(own)
                if own != letter && (index == 0 || is_mixed || casing == Casing::Uppercase) =>
            {
                own
            }
            _ if index == 0 => letter.to_uppercase().next().unwrap_or(letter),
            _ => letter,
        }
    });
    out.extend(cased);
}

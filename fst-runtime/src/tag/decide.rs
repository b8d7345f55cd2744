//! The three steps that decide a word: its reading, its classes, and its lemma.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::features::{self, Key, Kind, Neighbours, hash, mix};
use super::word::{Candidate, Word, ending};
use crate::text::unicode::small;

/// The attribute whose classes are the parts of speech.
const POS: usize = 0;
/// The one whose three classes say that a lemma has no capital, one, or only capitals.
pub const CASING: usize = 1;
/// The others are the treebank's features. The first class of each says that it is absent.
pub const FIRST_FEATURE: usize = 2;
/// A form that the treebank lacks gets the rules of so many of its longest known endings.
const ENDINGS_TRIED: usize = 3;
/// It also gets so many known lemmas that it begins with, the longest first.
const PREFIXES_TRIED: usize = 2;
/// Those are looked for so many characters from its end.
const LONGEST_SUFFIX: usize = 16;
/// A prefix with so many characters is no likelier for having more.
const LONG_STEM: usize = 6;

/// Two readings whose scores differ by less are both likely. It is about half the margin of training.
const CLOSE_SCORES: i32 = 400;

/// Some alternatives, each with its features and its score.
#[derive(Default)]
pub struct Ranking {
    keys: Vec<Key>,
    ends: Vec<usize>,
    /// The score of each.
    pub scores: Vec<i32>,
}

impl Ranking {
    /// The features of one alternative.
    #[must_use]
    pub fn keys(&self, index: usize) -> &[Key] {
        &self.keys[self.ends[..index].last().copied().unwrap_or(0)..self.ends[index]]
    }

    fn clear(&mut self) {
        self.keys.clear();
        self.ends.clear();
        self.scores.clear();
    }

    /// Makes an alternative of the keys that were added since the last.
    fn close(&mut self, weights: &impl Weights, mut score: i32) {
        for &key in &self.keys[self.ends.last().copied().unwrap_or(0)..] {
            weights.row(key, |_, weight| score = score.wrapping_add(weight));
        }
        self.ends.push(self.keys.len());
        self.scores.push(score);
    }
}

/// The first of `places` that has the highest of their `scores`.
pub fn best(scores: &[i32], places: impl DoubleEndedIterator<Item = usize>) -> Option<usize> {
    places.rev().max_by_key(|&place| scores[place])
}

/// A model, or one that is being trained. A trainer is shown each step, learns from it, and may give
/// another answer for the later steps to go on from.
pub trait Weights {
    /// Calls `visit` on each class that has a weight for `key`. Features of a [`Ranking`] have only class 0.
    fn row(&self, key: Key, visit: impl FnMut(usize, i32));

    /// The same for the keys that have counts. Their classes are the numbers of rules.
    fn counts(&self, key: Key, visit: impl FnMut(usize, i32)) {
        self.row(key, visit);
    }

    /// A rule for lemmas: a digit for how many characters go from the end, and then what is added.
    fn rule(&self, number: usize) -> &str;

    /// Is shown the readings, of which `chosen` scores highest.
    fn learn_reading(&mut self, _: &Ranking, chosen: usize) -> usize {
        chosen
    }

    /// Is shown the features and the scores of all classes, when an attribute is decided.
    fn learn_class(&mut self, _attribute: usize, _: &[Key], _scores: &[i32]) {}

    /// Is shown the lemmas.
    fn learn_lemma(&mut self, _: &Ranking, _: &[Lemma]) {}
}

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

fn apply(rule: &str, form: &str) -> Option<String> {
    let mut added = rule.chars();
    let removed = u32::from(added.next()?).checked_sub('0'.into())?;
    let kept = form.len() - ending(form, removed as usize).len();
    Some([&form[..kept], added.as_str()].concat()).filter(|lemma| !lemma.is_empty())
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

/// A lemma that is proposed.
pub struct Lemma {
    /// In small letters.
    pub text: String,
    /// A bit for each of its sources.
    sources: Key,
    /// For each source, with how much support it has.
    evidence: Vec<Key>,
}

/// What was decided for the word before.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub(crate) signature: Key,
    pub(crate) class: Key,
    pub(crate) last_tag: Key,
    pub(crate) pos: Key,
}

/// What a word is given, besides its classes.
pub struct Decision {
    /// Its place among the word's readings.
    pub reading: Option<usize>,
    /// In its own case.
    pub lemma: String,
}

/// The working memory of the steps.
pub struct Decider {
    /// The classes of each attribute. A model without a treebank has none.
    attributes: Vec<Range<usize>>,
    /// The class that each has for the last word.
    classes: Vec<usize>,
    ranking: Ranking,
    keys: Vec<Key>,
    scores: Vec<i32>,
    lemmas: Vec<Lemma>,
}

/// About the logarithm of `count`, so that like counts share a weight.
fn magnitude(count: i32) -> Key {
    (i32::BITS - count.leading_zeros()).min(4)
}

/// Where the rules for a headword's ending are kept.
#[must_use]
pub fn headword_ending(reading: &Candidate) -> Key {
    Kind::RulesOfHeadword.of(mix(reading.signature, hash(ending(&reading.lemma, 2))))
}

impl Decider {
    /// One for a model with these `attributes`, none of them empty.
    #[must_use]
    pub fn new(attributes: Vec<Range<usize>>) -> Decider {
        Decider {
            attributes,
            classes: Vec::new(),
            ranking: Ranking::default(),
            keys: Vec::new(),
            scores: Vec::new(),
            lemmas: Vec::new(),
        }
    }

    pub(crate) fn pos(&self) -> Option<usize> {
        self.classes.get(POS).copied()
    }

    /// The classes of the features that the last word has.
    pub(crate) fn features(&self) -> impl Iterator<Item = usize> {
        let pairs = self
            .classes
            .iter()
            .zip(&self.attributes)
            .skip(FIRST_FEATURE);
        pairs
            .filter(|(class, attribute)| **class != attribute.start)
            .map(|(&class, _)| class)
    }

    /// Decides the word at `index`, and updates the `context` for the next.
    pub fn decide(
        &mut self,
        weights: &mut impl Weights,
        sentence: &[&Word],
        index: usize,
        context: &mut Context,
    ) -> Decision {
        let word = sentence[index];
        let around = Neighbours::new(sentence, index, *context);
        let place = self.choose_reading(weights, word, &around);
        let reading = place.map(|place| &word.readings[place]);
        *context = Context {
            signature: reading.map_or(1, |reading| reading.signature),
            class: reading.map_or(1, |reading| reading.class),
            last_tag: reading
                .and_then(|reading| reading.tags.last().copied())
                .unwrap_or(1),
            pos: 0,
        };
        let lemma = if self.attributes.len() < FIRST_FEATURE {
            reading
                .map_or(&word.text, |reading| &reading.headword)
                .clone()
        } else {
            context.pos = self.classify(weights, word, reading, &around);
            self.choose_lemma(weights, word, reading, context.pos, around.shape(word))
        };
        Decision {
            reading: place,
            lemma,
        }
    }

    fn choose_reading(
        &mut self,
        weights: &mut impl Weights,
        word: &Word,
        around: &Neighbours,
    ) -> Option<usize> {
        if word.readings.len() < 2 {
            return word.readings.first().map(|_| 0);
        }
        self.ranking.clear();
        for reading in &word.readings {
            features::of_reading(word, reading, around, &mut self.ranking.keys);
            let known = lemma_count(weights, reading.lemma_key);
            self.ranking.keys.push(Kind::Reading.of(magnitude(known)));
            self.ranking.close(weights, reading.prior);
        }
        let chosen = best(&self.ranking.scores, 0..word.readings.len())?;
        Some(weights.learn_reading(&self.ranking, chosen))
    }

    /// A feature for the best reading of another class than the `chosen` one, and how close it came.
    fn doubt(&self, word: &Word, chosen: Option<&Candidate>) -> Option<Key> {
        let class = chosen.filter(|_| word.readings.len() > 1)?.class;
        let scores = &self.ranking.scores;
        let best_of = |is_same: bool| {
            best(
                scores,
                (0..scores.len()).filter(|&place| (word.readings[place].class == class) == is_same),
            )
        };
        let rival = best_of(false)?;
        let is_close = scores[best_of(true)?].saturating_sub(scores[rival]) < CLOSE_SCORES;
        Some(Kind::Word.of(mix(mix(class, word.readings[rival].class), is_close.into())))
    }

    /// Decides each attribute, and gives the part of speech as a key.
    fn classify(
        &mut self,
        weights: &mut impl Weights,
        word: &Word,
        reading: Option<&Candidate>,
        around: &Neighbours,
    ) -> Key {
        self.scores.clear();
        self.scores
            .resize(self.attributes.last().map_or(0, |last| last.end), 0);
        self.keys.clear();
        self.classes.clear();
        features::of_word(word, reading, around, &mut self.keys);
        self.keys.extend(self.doubt(word, reading));
        let is_capitalised =
            reading.map(|reading| reading.headword.starts_with(char::is_uppercase));
        self.keys
            .push(Kind::Word.of(is_capitalised.map_or(2, Key::from)));
        let mut scored = 0;
        let mut pos = 0;
        // Each feature knows those before it, which keeps their set a likely one.
        let mut so_far = 0;
        for (attribute, classes) in self.attributes.iter().enumerate() {
            for &key in &self.keys[scored..] {
                weights.row(key, |class, weight| {
                    if let Some(score) = self.scores.get_mut(class) {
                        *score = score.wrapping_add(weight);
                    }
                });
            }
            scored = self.keys.len();
            let class = best(&self.scores, classes.clone()).unwrap_or(classes.start);
            weights.learn_class(attribute, &self.keys, &self.scores);
            self.classes.push(class);
            if attribute == POS {
                pos = class as Key + 1;
                features::with_pos(word, reading, pos, &mut self.keys);
                so_far = pos;
            } else if attribute >= FIRST_FEATURE && class != classes.start {
                so_far = mix(so_far, class as Key);
                Kind::Earlier.add([mix(pos, class as Key), so_far], &mut self.keys);
            }
        }
        pos
    }

    fn propose(&mut self, text: &str, source: Source, support: Key) {
        let place = self
            .lemmas
            .iter()
            .position(|lemma| lemma.text == text)
            .unwrap_or_else(|| {
                self.lemmas.push(Lemma {
                    text: text.into(),
                    sources: 0,
                    evidence: Vec::new(),
                });
                self.lemmas.len() - 1
            });
        let lemma = &mut self.lemmas[place];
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
        weights.counts(key, |_, count| total = total.saturating_add(count));
        weights.counts(key, |rule, count| {
            if let Some(lemma) = apply(weights.rule(rule), text) {
                let quarters = (4 * count / total.max(1)) as Key;
                self.propose(
                    &lemma,
                    source,
                    mix(rank, mix(quarters, magnitude(count).min(2))),
                );
            }
        });
        total > 0
    }

    fn propose_lemmas(&mut self, weights: &impl Weights, word: &Word, chosen: Option<&Candidate>) {
        self.lemmas.clear();
        if let Some(chosen) = chosen.filter(|chosen| !chosen.is_catch_all) {
            self.propose(&chosen.lemma, Source::Chosen, chosen.class);
            self.propose_by_rules(
                weights,
                Kind::RulesOfHeadword.of(chosen.lemma_key),
                &chosen.lemma,
                Source::SeenHeadword,
                0,
            );
            self.propose_by_rules(
                weights,
                headword_ending(chosen),
                &chosen.lemma,
                Source::SeenHeadwordEnding,
                0,
            );
        }
        for reading in &word.readings {
            let source = if reading.is_catch_all {
                Source::CatchAll
            } else {
                Source::OtherReading
            };
            self.propose(&reading.lemma, source, reading.class);
        }
        self.propose(&word.form, Source::Form, word.shape);
        if self.propose_by_rules(
            weights,
            Kind::RulesOfForm.of(word.key),
            &word.form,
            Source::SeenForm,
            0,
        ) {
            return;
        }
        if let Some((stem, _)) = word
            .form
            .split_once('\'')
            .filter(|(stem, _)| !stem.is_empty())
        {
            self.propose(stem, Source::BeforeApostrophe, 0);
        }
        let prefixes = word
            .form
            .char_indices()
            .rev()
            .take(LONGEST_SUFFIX)
            .map(|(end, _)| &word.form[..end]);
        for (prefix, rank) in prefixes
            .filter(|prefix| lemma_count(weights, hash(prefix)) > 0)
            .take(PREFIXES_TRIED)
            .zip(0..)
        {
            self.propose(
                prefix,
                Source::KnownPrefix,
                mix(rank, prefix.chars().take(LONG_STEM).count() as Key),
            );
        }
        let mut tried = 0;
        for &key in word.endings.iter().rev() {
            if tried < ENDINGS_TRIED {
                tried += usize::from(self.propose_by_rules(
                    weights,
                    Kind::RulesOfEnding.of(key),
                    &word.form,
                    Source::Ending,
                    tried as Key,
                ));
            }
        }
    }

    fn choose_lemma(
        &mut self,
        weights: &mut impl Weights,
        word: &Word,
        chosen: Option<&Candidate>,
        pos: Key,
        shape: Key,
    ) -> String {
        if !word.text.contains(char::is_alphanumeric) {
            return word.text.clone();
        }
        self.propose_lemmas(weights, word, chosen);
        let class = chosen
            .filter(|chosen| !chosen.is_catch_all)
            .map_or(0, |chosen| chosen.class);
        self.ranking.clear();
        for lemma in self.lemmas.iter().filter(|_| self.lemmas.len() > 1) {
            let key = hash(&lemma.text);
            let known = magnitude(lemma_count(weights, key));
            let same = word
                .form
                .bytes()
                .zip(lemma.text.bytes())
                .take_while(|(a, b)| a == b)
                .count();
            let change = word
                .form
                .bytes()
                .skip(same)
                .chain([0])
                .chain(lemma.text.bytes().skip(same))
                .fold(0, |key, byte| mix(key, byte.into()));
            let last = hash(ending(&lemma.text, 2));
            let keys = &mut self.ranking.keys;
            Kind::Lemma.add(
                [
                    lemma.sources,
                    known,
                    mix(known, Key::from(class == 0)),
                    mix(known, pos),
                    mix(lemma.sources, pos),
                    mix(mix(lemma.sources, pos), class),
                    mix(key, pos),
                    mix(key, word.key),
                    mix(last, pos),
                    change,
                    mix(change, pos),
                    mix(change, shape),
                    mix(mix(lemma.sources, pos), shape),
                ],
                keys,
            );
            for &evidence in &lemma.evidence {
                keys.extend([Kind::Lemma.of(evidence), Kind::Lemma.of(mix(evidence, pos))]);
            }
            self.ranking.close(weights, 0);
        }
        weights.learn_lemma(&self.ranking, &self.lemmas);
        let place = best(&self.ranking.scores, 0..self.ranking.scores.len()).unwrap_or(0);
        let casing = self.classes[CASING] - self.attributes[CASING].start;
        in_case(&self.lemmas[place].text, word, casing)
    }
}

fn lemma_count(weights: &impl Weights, lemma: Key) -> i32 {
    let mut known = 0;
    weights.counts(Kind::KnownLemma.of(lemma), |_, count| known = count);
    known
}

/// `lemma` with the capitals of its class of [`CASING`]. They are taken from a spelling at hand if
/// there is one, which keeps those of `McCoy` and `İzmir`.
fn in_case(lemma: &str, word: &Word, casing: usize) -> String {
    if casing == 0 {
        return lemma.into();
    }
    let is_capitalised = |reading: &&Candidate| reading.lemma == lemma && reading.headword != lemma;
    if let Some(reading) = word.readings.iter().find(is_capitalised) {
        return reading.headword.clone();
    }
    let mut written = word.text.chars();
    let is_mixed = word.text.contains(char::is_lowercase);
    let cased = lemma.chars().enumerate().map(|(index, letter)| {
        let own = written
            .next()
            .filter(|&own| small(own) == letter || letter.to_uppercase().eq([own]));
        match own {
            Some(own) if own != letter && (index == 0 || is_mixed || casing > 1) => own,
            _ if index == 0 => letter.to_uppercase().next().unwrap_or(letter),
            _ => letter,
        }
    });
    cased.collect()
}

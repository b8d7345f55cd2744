//! Puts any form of a word into another. The first of these that gives a form is used:
//!
//! 1. The word's readings, by the rules for running text.
//! 2. The word as a lemma, which in some grammars is no form.
//!
//! If neither has the part of speech that is asked for, these follow:
//!
//! 3. An adjective, where a noun is asked for.
//! 4. Guesses.
//! 5. Any other reading, which a derivation may make the right kind of word, or which a catch-all has.

use alloc::vec::Vec;
use core::fmt;

use super::cells::Cell;
use super::guess::{Guess, Guesser, NoGuesser};
use super::lexemes::Lexeme;
use super::meanings::Meanings;
use super::nearest::Nearest;
use super::paradigm::Inflection;
use super::query::{FeatureError, Query};
use super::source::{Source, Sources};
use super::walk::Walker;
use crate::analogy::own::OwnWords;
use crate::analogy::stem::shared_start;
use crate::lexicon::Lexicon;
use crate::lexicon::entries::{Entries, Entry};
use crate::search::searcher::Searcher;
use crate::sort::SharedSort;
use crate::text::case::{Case, is_capital, to_lowercase};
use crate::text::normalize::canonical;
use crate::text::written::Capitals;

/// Of a word with more readings, only the lightest so many are inflected.
const MAX_READINGS: usize = 64;
/// Only so many guesses that have the form give it.
const MAX_GUESSES: usize = 3;

// What counts against a reading, in the units of the search. Each of its tags and marked features counts 1 too.
/// Callers mostly give the dictionary form.
const NOT_THE_LEMMA: u32 = 8;
/// For each clitic, derivation and earlier member of a compound.
const COMPLEXITY: u32 = 24;
/// For each unit of the grammar's own weight above that of the lightest reading.
const PER_WEIGHT: f32 = 4.0;
const MAX_WEIGHT_COST: f32 = 64.0;
/// For a word of the grammar, where the user has given one of their own.
const NOT_OWN: u32 = 100;
/// For each place in the list of guesses.
const PER_GUESS: u32 = 1000;

crate::api::listing::listing! {
    /// The forms of a word that have some features, best first.
    Inflections of Inflection
}

/// Inflects and guesses one word after another, faster than a [`Morphology`](crate::Morphology) does, since
/// it keeps what it has worked out about the tables. The results are the same.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let mut inflector = english.inflector();
/// assert_eq!(inflector.reinflect("Leaf", "Number=Plur")?[0].form(), "Leaves");
/// # Ok::<(), fst_runtime::FeatureError>(())
/// ```
pub struct Inflector<'a> {
    pub(super) lexicon: Lexicon<'a>,
    pub(super) walker: Walker<'a>,
    pub(super) guesser: Option<Guesser<'a>>,
    nearest: Nearest,
    sources: Sources,
    /// The forms so far, each with its cost.
    answers: Vec<(u32, Inflection)>,
    is_cut: bool,
}

impl fmt::Debug for Inflector<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inflector").finish_non_exhaustive()
    }
}

/// Where the forms of a source come from, and how they are given.
#[derive(Clone, Copy)]
pub(super) struct Origin<'s> {
    pub guess: Option<&'s Guess>,
    pub is_guessed: bool,
    /// The case that the forms are put in, and whether `i` then gets a dot.
    pub case: (Case, bool),
}

impl Origin<'_> {
    pub const LISTED: Self = Origin {
        guess: None,
        is_guessed: false,
        case: (Case::Plain, false),
    };

    /// Adds the forms of one `cell` of `lexeme`, and says whether a lookup was cut.
    pub fn add_forms(
        self,
        walker: &mut Walker<'_>,
        lexeme: &Lexeme,
        cell: &Cell,
        add: &mut dyn FnMut(Inflection),
    ) -> bool {
        let analysis = cell.around(&lexeme.spelt);
        let found = match self.guess {
            Some(_) => walker.generate_around(cell, &lexeme.walked),
            None if lexeme.walked != lexeme.spelt => walker.generate_own(&analysis),
            None => walker.generate(&analysis),
        };
        for (form, weight) in found.results() {
            let Some(form) = self
                .guess
                .map_or(Some(form.into()), |guess| guess.transfer(form))
            else {
                continue;
            };
            add(Inflection {
                analysis: analysis.clone(),
                form: match self.case {
                    (Case::Plain, _) => form,
                    (case, is_turkic) => case.apply(form.chars(), is_turkic),
                },
                weight,
                guessed: self.is_guessed,
            });
        }
        found.cut
    }
}

impl<'a> Inflector<'a> {
    /// The sections `meanings` and `guesser` may be empty.
    pub(crate) fn new(
        lexicon: Lexicon<'a>,
        generator: Searcher<'a>,
        meanings: &'a [u8],
        guesser: &'a [u8],
    ) -> Self {
        let meanings = Meanings::new(meanings);
        Inflector {
            walker: Walker::new(generator, lexicon.tags, meanings),
            guesser: Guesser::new(guesser, lexicon.analyzer, lexicon.tags, meanings),
            lexicon,
            nearest: Nearest::default(),
            sources: Sources::default(),
            answers: Vec::new(),
            is_cut: false,
        }
    }

    /// Gets ready for a word.
    pub(super) fn begin(&mut self) {
        if self.walker.begin() {
            (self.nearest, self.sources) = Default::default();
        }
    }

    /// Like [`Morphology::guess`](crate::Morphology::guess).
    ///
    /// # Errors
    /// If the grammar was compiled without the option `guess`.
    pub fn guess(&mut self, word: &str) -> Result<Vec<Guess>, NoGuesser> {
        let guesser = self.guesser.as_mut().ok_or(NoGuesser)?;
        Ok(guesser.guess(word, &|_| true, false))
    }

    /// Like [`Morphology::reinflect`](crate::Morphology::reinflect).
    ///
    /// # Errors
    /// If `features` has one that doesn't exist.
    pub fn reinflect(&mut self, word: &str, features: &str) -> Result<Inflections, FeatureError> {
        let query = Query::parse(features, self.walker.meanings, self.walker.tags)?;
        self.begin();
        self.lexicon.read(word, Capitals::Any);
        self.is_cut = self.lexicon.entries.is_cut || self.lexicon.entries.len() > MAX_READINGS;
        let readings = core::mem::take(&mut self.lexicon.entries);
        let word = canonical(word);
        let case = Case::of(word.chars());
        let case = (
            case,
            case != Case::Plain && (word.contains('İ') || self.lexicon.is_turkic()),
        );

        self.add_answers(&readings, &word, case, &query);
        // Of two forms that are as good, the one that is more like the word is meant, unless it is the word itself.
        let likeness =
            |answer: &Inflection| (answer.form != word, shared_start(&answer.form, &word));
        self.answers
            .shared_sort_by(|(first_cost, first), (second_cost, second)| {
                let by_weight = first.weight.total_cmp(&second.weight);
                first_cost
                    .cmp(second_cost)
                    .then(by_weight)
                    .then_with(|| likeness(second).cmp(&likeness(first)))
            });
        self.lexicon.entries = readings;
        let mut items: Vec<Inflection> = Vec::new();
        for (_, answer) in self.answers.drain(..) {
            if items.iter().all(|earlier| earlier.form != answer.form) {
                items.push(answer);
            }
        }
        Ok(Inflections {
            items,
            cut: self.is_cut,
        })
    }

    /// Takes the steps that the module lists, until one gives a form.
    fn add_answers(
        &mut self,
        readings: &Entries,
        word: &str,
        case: (Case, bool),
        query: &Query<'_>,
    ) {
        // A grammar may tag its names as nouns, but a word that it has only in lowercase is no name.
        let may_be_name = |reading: &Entry<'_>, pos: Option<&str>| {
            pos == Some("PROPN") || reading.spelling.starts_with(is_capital)
        };
        let is_name_asked = query.pos == Some("PROPN");
        let is_asked = |reading: &Entry<'_>, pos: Option<&str>| {
            !reading.is_guess && query.allows(pos) && (!is_name_asked || may_be_name(reading, pos))
        };
        let mut is_known = self.inflect_readings(readings, &is_asked, word, case, query);
        if self.answers.is_empty() {
            self.add_indeclinable(readings, word);
        }
        if self.answers.is_empty() {
            is_known |= self.inflect_lemma(word, case, query);
        }
        if is_known {
            return;
        }
        if self.answers.is_empty() && query.pos == Some("NOUN") {
            let is_adjective =
                |reading: &Entry<'_>, pos: Option<&str>| !reading.is_guess && pos == Some("ADJ");
            self.inflect_readings(readings, &is_adjective, word, case, query);
            if self.answers.is_empty() {
                self.inflect_readings(
                    readings,
                    &is_adjective,
                    word,
                    case,
                    &Query {
                        pos: Some("ADJ"),
                        ..query.clone()
                    },
                );
            }
        }
        if self.answers.is_empty() {
            self.inflect_guesses(word, case, query);
        }
        if self.answers.is_empty() {
            self.inflect_readings(
                readings,
                &|reading, pos| !is_name_asked || may_be_name(reading, pos),
                word,
                case,
                query,
            );
        }
    }

    /// Adds `word` itself, if it is an own word that has just the one form.
    fn add_indeclinable(&mut self, readings: &Entries, word: &str) {
        let words = OwnWords::new(self.lexicon.analyzer.own_words);
        for reading in readings.iter() {
            words.each_in(reading.analysis, |own, _| {
                if own.like.is_empty() && own.word == reading.analysis {
                    self.answers.push((
                        0,
                        Inflection {
                            analysis: own.word.into(),
                            form: word.into(),
                            weight: 0.0,
                            guessed: false,
                        },
                    ));
                }
            });
        }
    }

    /// Inflects the `readings` that are wanted, given their part of speech, and
    /// says whether there are any.
    fn inflect_readings(
        &mut self,
        readings: &Entries,
        is_wanted: &dyn Fn(&Entry<'_>, Option<&str>) -> bool,
        word: &str,
        case: (Case, bool),
        query: &Query<'_>,
    ) -> bool {
        let readings = || readings.iter().take(MAX_READINGS);
        let mut sources = core::mem::take(&mut self.sources);
        let lightest = readings()
            .map(|reading| reading.weight)
            .fold(f32::INFINITY, f32::min);
        let mut is_known = false;
        for reading in readings() {
            let source = sources.get(&mut self.walker, reading.analysis);
            if !is_wanted(&reading, source.pos) {
                continue;
            }
            is_known = true;
            let is_lemma = source
                .lexeme
                .spelt
                .trim_end_matches(|last: char| !last.is_alphabetic())
                == reading.spelling;
            let prior = source.markedness as u32
                + COMPLEXITY * source.complexity as u32
                + if is_lemma { 0 } else { NOT_THE_LEMMA }
                + ((reading.weight - lightest) * PER_WEIGHT).min(MAX_WEIGHT_COST) as u32;
            // Tables for `any_case` read a capital that the word doesn't have, so the lemma is asked too.
            let is_own_case =
                word.chars().nth(1).is_none() || Case::of(source.lexeme.spelt.chars()) == case.0;
            let origin = Origin {
                guess: None,
                is_guessed: reading.is_guess,
                case: if reading.spelling == word && is_own_case {
                    Origin::LISTED.case
                } else {
                    case
                },
            };
            for lexeme in self.walker.models_of(&source.lexeme) {
                self.inflect(
                    &Source {
                        lexeme,
                        ..source.clone()
                    },
                    query,
                    origin,
                    prior,
                    None,
                );
            }
            self.inflect(source, query, origin, prior + NOT_OWN, None);
        }
        self.sources = sources;
        is_known
    }

    /// Inflects the words whose lemma is `word`, and says whether there are any, if any part of speech will do.
    fn inflect_lemma(&mut self, word: &str, case: (Case, bool), query: &Query<'_>) -> bool {
        let lowered = to_lowercase(word, if case.1 { 'ı' } else { 'i' });
        let mut is_known = false;
        for lemma in [word]
            .into_iter()
            .chain((lowered != word && query.pos != Some("PROPN")).then_some(&*lowered))
        {
            let lexemes = self.walker.lexemes(self.lexicon.analyzer, lemma);
            self.is_cut |= lexemes.is_err();
            for lexeme in lexemes.unwrap_or_default() {
                let probe = self.walker.nonsense_like(&lexeme);
                is_known |= probe.is_none() && query.pos.is_none();
                let origin = Origin {
                    case: if lemma == word {
                        Origin::LISTED.case
                    } else {
                        case
                    },
                    ..Origin::LISTED
                };
                self.inflect(
                    &Source {
                        lexeme,
                        ..Source::default()
                    },
                    query,
                    origin,
                    0,
                    probe.as_deref(),
                );
            }
        }
        is_known
    }

    fn inflect_guesses(&mut self, word: &str, case: (Case, bool), query: &Query<'_>) {
        let Some(guesser) = &mut self.guesser else {
            return;
        };
        let mut count = 0;
        let mut guesses = Vec::new();
        if query.pos == Some("PROPN") {
            guesses = guesser.guess(word, &|pos| pos == query.pos, true);
        }
        if guesses.is_empty() {
            guesses = guesser.guess(word, &|pos| query.allows(pos), true);
        }
        for guess in guesses {
            let mut source = self.sources.get(&mut self.walker, guess.analysis()).clone();
            guess.walk_as_model(&mut source.lexeme);
            let origin = Origin {
                guess: Some(&guess),
                is_guessed: true,
                case,
            };
            let before = self.answers.len();
            self.inflect(&source, query, origin, PER_GUESS * count as u32, None);
            count += usize::from(self.answers.len() > before);
            if count == MAX_GUESSES {
                break;
            }
        }
    }

    /// Adds the nearest forms of `source` to the answers. An analysis that the lemma `nonsense` has too is a
    /// catch-all's, and is passed over.
    fn inflect(
        &mut self,
        source: &Source,
        query: &Query<'_>,
        origin: Origin<'_>,
        prior: u32,
        nonsense: Option<&str>,
    ) {
        let (answers, mut is_cut) = (&mut self.answers, false);
        let outcome = self.nearest.search(
            &mut self.walker,
            source,
            query,
            &mut |walker, cell, cost| {
                // Several readings mostly lead to one analysis.
                let is_same = |(_, known): &&mut (u32, Inflection)| {
                    cell.is_around(&source.lexeme.spelt, &known.analysis)
                };
                if answers
                    .iter_mut()
                    .filter(is_same)
                    .map(|known| known.0 = known.0.min(prior + cost))
                    .count()
                    > 0
                {
                    return true;
                }
                let before = answers.len();
                if nonsense.is_none_or(|nonsense| walker.generate_around(cell, nonsense).len() == 0)
                {
                    is_cut |= origin.add_forms(walker, &source.lexeme, cell, &mut |form| {
                        answers.push((prior + cost, form))
                    });
                }
                answers.len() > before
            },
        );
        self.is_cut |= is_cut || outcome.is_err();
    }
}

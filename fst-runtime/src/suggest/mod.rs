//! The words of a grammar that are near a misspelt one.
//!
//! [`search`] finds every word within some edits, led by the automaton of [`edits`], and
//! [`lookalikes`] those that are further away by likely slips alone. [`costs`] then says how likely
//! a slip each of them would be, with the help of any [`tuning`], and [`rank`] picks the best.

mod bases;
mod case;
mod check;
mod complete;
pub(crate) mod costs;
mod edits;
mod letters;
mod lookalikes;
mod rank;
mod search;
pub(crate) mod tuning;
mod words;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::format::table::{Budget, Stop};
use crate::search::lazy_dfa::{LazyDfa, Subset};
use crate::search::searcher::Searcher;
use crate::text::unicode::small;
use case::Case;
use costs::{CASE, Slips};
use edits::{DEFAULT_DISTANCE, LONGEST_WORD, MOST_EDITS};
use letters::Letters;
use lookalikes::{Lookalikes, Symbols};
use rank::Candidates;
use tuning::Tuning;
use words::{Words, is_guessed_acronym};

/// The steps for one word, which take some tenths of a second. Two edits in a large grammar take a
/// hundredth of that.
const BUDGET: usize = 20_000_000;
/// The memory of a speller, unless it is given another limit.
const MEMORY_LIMIT: usize = 256 << 20;
/// A growing vector holds up to twice what it uses. So the subsets may use a third of the limit,
/// and the candidates for one word a sixteenth.
const SHARE_OF_SUBSETS: usize = 3;
const SHARE_OF_CANDIDATES: usize = 16;
/// A speller starts afresh when its subsets use this share, to leave room for the next word. The
/// beginnings of words, where it spends most of its time, fit in far less.
const SHARE_KEPT: usize = 4;
/// What a missing space costs. Most grammars have many words of one or two letters, and a split that
/// needs one of those is seldom right.
const RUN_TOGETHER: f32 = 1.0;
const SHORT_WORD: f32 = 0.4;
const LONGEST_SHORT_WORD: usize = 2;
/// A word is searched again for at most so many of the confusions that fit it.
const MOST_CONFUSIONS: usize = 32;

/// A word of the grammar that may have been meant.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let best = &english.suggest("catts", 1)[0];
/// assert!(best.as_str() == "cats" && best.cost() > 0.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Suggestion {
    text: String,
    cost: f32,
}

impl Suggestion {
    /// The word, in the case of the input.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// How unlikely the slip is. It is 0 for the input itself, and about 1 for each ordinary edit.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.suggest("cats", 1)[0].cost(), 0.0);
    /// ```
    #[must_use]
    pub fn cost(&self) -> f32 {
        self.cost
    }
}

// A cost is never NaN.
impl Eq for Suggestion {}

impl Hash for Suggestion {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl AsRef<str> for Suggestion {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

crate::api::listing::listing! {
    /// The suggestions for one word, best first.
    Suggestions of Suggestion
}

/// Suggests corrections for one word after another.
///
/// Every search tries the same beginnings of words. A speller keeps what it has worked out about
/// those, within its [`memory_limit`](Self::memory_limit), so it gets faster than `suggest`. The results
/// are the same, except that it may finish a search which `suggest` would cut.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let mut speller = english.speller();
/// assert_eq!(speller.suggest("leavse", 5)[0].as_str(), "leaves");
/// assert_eq!(speller.suggest("catts", 5)[0].as_str(), "cats");
/// ```
pub struct Speller<'a> {
    analyzer: Searcher<'a>,
    tuning: Tuning<'a>,
    memory_limit: usize,
    symbols: Option<Symbols>,
    subsets: LazyDfa<'a>,
    letters: Letters,
}

impl fmt::Debug for Speller<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Speller").finish_non_exhaustive()
    }
}

impl<'a> Speller<'a> {
    /// `tuning` may be empty.
    pub(crate) fn new(analyzer: Searcher<'a>, tuning: &'a [u8]) -> Self {
        Speller {
            analyzer,
            tuning: Tuning::new(tuning),
            memory_limit: MEMORY_LIMIT,
            symbols: None,
            subsets: LazyDfa::new(analyzer.table, Budget(BUDGET)),
            letters: Letters::default(),
        }
    }

    /// Bounds what it holds for its searches, which is 256 MB at most by default. A search that
    /// needs more is [cut](Suggestions::is_cut).
    #[must_use]
    pub fn memory_limit(self, bytes: usize) -> Self {
        Speller {
            memory_limit: bytes,
            ..self
        }
    }

    /// Gets ready for a search.
    fn begin(&mut self) {
        if self.subsets.bytes() > self.memory_limit / SHARE_KEPT {
            self.subsets = LazyDfa::new(self.analyzer.table, Budget(BUDGET));
        }
        self.subsets.budget = Budget(BUDGET);
        self.subsets.most_bytes = self.memory_limit / SHARE_OF_SUBSETS;
    }

    fn find_lookalikes(&mut self, input: &[char], found: &mut Vec<String>) -> Result<(), Stop> {
        let alphabet = self.analyzer.table.alphabet;
        let mut search = Lookalikes {
            alphabet,
            symbols: self
                .symbols
                .get_or_insert_with(|| Symbols::new(&alphabet, &mut self.letters)),
            subsets: &mut self.subsets,
            letters: &mut self.letters,
        };
        search.find(input, &self.tuning, found)
    }

    /// Like [`Morphology::suggest`](crate::Morphology::suggest).
    #[must_use]
    pub fn suggest(&mut self, word: &str, count: usize) -> Suggestions {
        if !word.contains(char::is_alphabetic) {
            return self.search(word, count, Some(0));
        }
        self.search(word, count, None)
    }

    /// Like [`suggest`](Self::suggest), but of just the words within `distance` edits.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.speller().suggest_within("catsss", 5, 1).is_empty());
    /// ```
    #[must_use]
    pub fn suggest_within(&mut self, word: &str, count: usize, distance: usize) -> Suggestions {
        self.search(word, count, Some(distance))
    }

    /// With no `distance`, it takes the default and adds the likely slips beyond it.
    fn search(&mut self, written: &str, count: usize, distance: Option<usize>) -> Suggestions {
        let tuning = self.tuning;
        let word = &*if distance.is_none() {
            tuning.normalized(written)
        } else {
            written.into()
        };
        let input: Vec<char> = word.chars().take(LONGEST_WORD + 1).collect();
        if input.len() > LONGEST_WORD {
            let itself = self.analyzer.accepts(word).then(|| Suggestion {
                text: word.into(),
                cost: 0.0,
            });
            return Suggestions {
                items: itself.into_iter().take(count).collect(),
                cut: true,
            };
        }
        self.begin();
        let case = Case::of(&input);
        let plain = case.strip(&input);
        let mut candidates = Candidates::new(self.memory_limit / SHARE_OF_CANDIDATES);
        let mut lookalikes = Vec::new();
        let mut cut = false;
        if distance.is_none() {
            cut |= self.find_lookalikes(&plain, &mut lookalikes).is_err();
            lookalikes.retain(|word| !is_guessed_acronym(&self.analyzer, word));
            cut |= self.split(&input, &plain, &mut candidates).is_err();
        }

        let mut slips = Slips::new(&plain, &tuning, &mut self.letters);
        let is_digit = |letter: &&char| letter.is_ascii_digit();
        let mut add = |found: &[char]| {
            if distance.is_none()
                && (found
                    .iter()
                    .filter(is_digit)
                    .ne(input.iter().filter(is_digit))
                    || !found.iter().any(|letter| letter.is_alphabetic()))
            {
                return;
            }
            let slip = if case == Case::Plain {
                slips.cost(found)
            } else {
                slips.cost(&case.strip(found))
            };
            let is_only_case = found.len() == input.len()
                && found
                    .iter()
                    .zip(&input)
                    .all(|(&a, &b)| small(a) == small(b));
            let is_input = case == Case::Capitals && case.apply(found, &input) == word;
            candidates.add(
                found,
                match (is_input, is_only_case) {
                    (true, _) => 0.0,
                    (_, true) if !is_guessed_acronym(&self.analyzer, &String::from_iter(found)) => {
                        slip.min(CASE)
                    }
                    _ => slip,
                },
            );
        };
        for word in lookalikes {
            add(&Vec::from_iter(word.chars()));
        }
        // `add` would refuse every word with a new digit, and numerals are a large part of a grammar.
        let new_digits: Vec<char> = ('0'..='9')
            .filter(|digit| distance.is_none() && !input.contains(digit))
            .collect();
        let mut is_cut = |inputs: [&[char]; 2], edits: usize| {
            search::near(
                &self.analyzer.table,
                &mut self.subsets,
                inputs,
                edits,
                &new_digits,
                &mut add,
            )
            .is_err()
        };
        let edits = distance.unwrap_or(DEFAULT_DISTANCE).min(MOST_EDITS);
        cut |= is_cut([&input, &plain], edits) || distance > Some(MOST_EDITS);
        // A confusion counts as one edit, however many letters it has.
        let mut rewritten = tuning
            .rewritings(&plain)
            .filter(|other| edits > 0 && other.len() <= LONGEST_WORD);
        for other in rewritten.by_ref().take(MOST_CONFUSIONS) {
            cut |= is_cut([&other, &other], edits - 1);
        }
        cut |= rewritten.next().is_some();

        if case == Case::Plain {
            candidates.demote_capitals();
        }
        candidates.charge_for_rarity(&tuning);
        let show = |known: &mut Words<'_>, found: &str| {
            let own = if distance.is_none() && found != word {
                &known.own_spelling(found)
            } else {
                found
            };
            case.apply(&Vec::from_iter(own.chars()), &input)
        };
        let mut best = candidates.best(&mut Words::new(self.analyzer, tuning), count, show);
        best.cut |= cut;
        best
    }

    /// Adds each way to make two words of the input. It is `plain` without its capitals.
    fn split(
        &mut self,
        input: &[char],
        plain: &[char],
        candidates: &mut Candidates,
    ) -> Result<(), Stop> {
        for place in 1..input.len() {
            if input[place - 1].is_alphabetic()
                && input[place].is_alphabetic()
                && let Some(first) = self.accepted_spelling(&plain[..place], &input[..place])?
                && let Some(second) = self.accepted_spelling(&plain[place..], &input[place..])?
            {
                let is_short = first.len().min(second.len()) <= LONGEST_SHORT_WORD;
                let cost = RUN_TOGETHER + if is_short { SHORT_WORD } else { 0.0 };
                candidates.add(&[first, &[' '], second].concat(), cost);
            }
        }
        Ok(())
    }

    /// `plain` if it is a word, or else `written` if that is. The subsets answer far sooner than a
    /// lookup would, since the other searches go through them anyway.
    fn accepted_spelling<'w>(
        &mut self,
        plain: &'w [char],
        written: &'w [char],
    ) -> Result<Option<&'w [char]>, Stop> {
        let start = self.subsets.start()?;
        for word in core::iter::once(plain).chain((written != plain).then_some(written)) {
            let end = self.subsets.read_text(start, &String::from_iter(word))?;
            if end.is_some_and(Subset::accepts) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}

//! The words of a grammar that are near a misspelt one.
//!
//! [`search`] finds every word within some edits, led by the automaton of [`edits`]. [`costs`] then
//! says how likely a slip each of them would be, with the help of any [`tuning`], and [`rank`]
//! picks the best.

mod bases;
mod case;
mod costs;
mod edits;
mod rank;
mod search;
pub(crate) mod tuning;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::format::table::Budget;
use crate::search::lazy_dfa::LazyDfa;
use crate::search::searcher::Searcher;
use case::Case;
use costs::{Letters, Slips};
use edits::{DEFAULT_DISTANCE, LONGEST_WORD, MOST_EDITS};
use rank::Candidates;
use tuning::Tuning;

/// The steps for one word, which take some tenths of a second. Two edits in a large grammar take a
/// hundredth of that.
const BUDGET: usize = 20_000_000;
/// A speller that has grown past this starts afresh. The beginnings of words, where it spends most
/// of its time, fit in far less.
const MOST_KEPT_BYTES: usize = 64 << 20;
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
/// those, up to some tens of megabytes, so it gets faster than `suggest`. The results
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
    tuning: &'a [u8],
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
            tuning,
            subsets: LazyDfa::new(analyzer.table, Budget(BUDGET)),
            letters: Letters::default(),
        }
    }

    /// Like [`Morphology::suggest`](crate::Morphology::suggest).
    #[must_use]
    pub fn suggest(&mut self, word: &str, count: usize) -> Suggestions {
        self.suggest_within(word, count, DEFAULT_DISTANCE)
    }

    /// Like [`suggest`](Self::suggest), within `distance` edits.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.speller().suggest_within("catsss", 5, 1).is_empty());
    /// ```
    #[must_use]
    pub fn suggest_within(&mut self, word: &str, count: usize, distance: usize) -> Suggestions {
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
        if self.subsets.bytes() > MOST_KEPT_BYTES {
            *self = Speller::new(self.analyzer, self.tuning);
        }
        self.subsets.budget = Budget(BUDGET);

        let tuning = Tuning::new(self.tuning);
        let case = Case::of(&input);
        let plain = case.strip(&input);
        let mut slips = Slips::new(&plain, &tuning, &mut self.letters);
        let mut candidates = Candidates::default();
        let mut add = |found: &[char]| {
            let slip = if case == Case::Plain {
                slips.cost(found)
            } else {
                slips.cost(&case.strip(found))
            };
            candidates.add(found, slip);
        };
        let mut is_cut = |inputs: [&[char]; 2], edits: usize| {
            search::near(
                &self.analyzer.table,
                &mut self.subsets,
                inputs,
                edits,
                &mut add,
            )
            .is_err()
        };

        let edits = distance.min(MOST_EDITS);
        let mut cut = is_cut([&input, &plain], edits) || distance > MOST_EDITS;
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
        let mut best = candidates.best(&self.analyzer, count, |word| case.apply(word, &input));
        best.cut |= cut;
        best
    }
}

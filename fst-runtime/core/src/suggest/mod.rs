//! The speller: [`check`] finds the misspelt words of a text, [`complete`] finishes a word, and
//! [`correct`] finds the words of a grammar that are near a misspelt one.
//!
//! For that, [`search`] finds every word within some edits, in the [`product`] of the grammar's [`nfa`], and
//! [`lookalikes`] those that are further away by likely slips alone. [`costs`] then says how likely
//! a slip each of them would be, with the help of any [`tuning`], and [`rank`] picks the best.
//! In a Hunspell dictionary, [`hunspell`] takes the place of [`search`], led by the automaton of [`edits`].

mod check;
mod complete;
mod correct;
pub(crate) mod costs;
mod edits;
mod hunspell;
mod letters;
mod lookalikes;
mod morphology;
mod nfa;
mod product;
mod rank;
mod search;
pub(crate) mod tuning;
mod words;

use alloc::string::String;
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::format::table::Budget;
use crate::lexicon::Lexicon;
use crate::search::lazy_dfa::LazyDfa;
use letters::Letters;
use lookalikes::Symbols;
use nfa::Nfa;
use tuning::Tuning;

/// The steps for one word, which take some tenths of a second. Two edits in a large grammar take a
/// hundredth of that.
const BUDGET: usize = 20_000_000;
/// The memory of a speller, unless it is given another limit.
const MEMORY_LIMIT: usize = 256 << 20;
/// A growing vector holds up to twice what it uses. So the subsets and the NFA may each use a sixth of
/// the limit, and the product and the candidates for one word each a sixteenth.
const SHARE_OF_AUTOMATON: usize = 6;
const SHARE_OF_PRODUCT: usize = 16;
const SHARE_OF_CANDIDATES: usize = 16;
/// A speller starts afresh when either automaton uses this share, to leave room for the next word. The
/// beginnings of words, where it spends most of its time, fit in far less.
const SHARE_KEPT: usize = 8;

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
    lexicon: Lexicon<'a>,
    tuning: Tuning<'a>,
    memory_limit: usize,
    symbols: Option<Symbols>,
    subsets: LazyDfa<'a>,
    nfa: Nfa<'a>,
    letters: Letters,
}

impl fmt::Debug for Speller<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Speller").finish_non_exhaustive()
    }
}

impl<'a> Speller<'a> {
    /// `tuning` may be empty.
    pub(crate) fn new(lexicon: Lexicon<'a>, tuning: &'a [u8]) -> Self {
        let tuning = Tuning::new(tuning);
        Speller {
            tuning,
            memory_limit: MEMORY_LIMIT,
            symbols: None,
            subsets: LazyDfa::new(lexicon.analyzer.table, Budget(BUDGET)),
            nfa: Nfa::new(lexicon.analyzer.table),
            lexicon,
            letters: Letters::new(tuning.common_letters()),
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

    /// Adds a word of the user's own. It is then right in all the ways of writing it that a word of
    /// the grammar is, and may be suggested.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let mut speller = english.speller();
    /// speller.add_word("Oslo");
    /// assert!(speller.is_correct("OSLO") && !speller.is_correct("oslo"));
    /// ```
    pub fn add_word(&mut self, word: &str) {
        self.lexicon.added.insert(word);
    }

    /// Gets ready for a search.
    fn begin(&mut self) {
        let table = self.lexicon.analyzer.table;
        if self.subsets.bytes().max(self.nfa.bytes()) > self.memory_limit / SHARE_KEPT {
            self.subsets = LazyDfa::new(table, Budget(BUDGET));
            self.nfa = Nfa::new(table);
        }
        self.nfa.budget = Budget::over(&table, BUDGET);
        self.nfa.max_bytes = self.memory_limit / SHARE_OF_AUTOMATON;
        self.subsets.refill(BUDGET);
        self.subsets.max_bytes = self.memory_limit / SHARE_OF_AUTOMATON;
    }
}

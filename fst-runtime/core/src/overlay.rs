//! What a grammar has beside its table, for the searches that match the table along a text.
//!
//! Own words, and the conversions and checks of a Hunspell dictionary, apply only to a whole word. So
//! for a grammar that has them, each place where a word could end is tried by a lookup of its own.

use alloc::string::String;
use alloc::vec::Vec;

use crate::search::backtracking::Scratch;
use crate::search::found::Found;
use crate::search::longest_match::MatchOptions;
use crate::search::searcher::{OwnSearch, Searcher};
use crate::search::window::Ends;
use crate::text::case::{lowercase, with_initial};
use crate::text::characters::CharClass;

/// No own word has more bytes, and none of a Hunspell dictionary.
const MAX_WORD_LEN: usize = 300;

/// The own words and the Hunspell rules of one direction of a grammar.
#[derive(Clone, Copy)]
pub(crate) struct Overlay<'a> {
    searcher: &'a Searcher<'a>,
    options: MatchOptions,
}

impl<'a> Overlay<'a> {
    /// `None` if the grammar has neither.
    pub fn of(searcher: &'a Searcher<'a>, options: MatchOptions) -> Option<Self> {
        let is_needed = searcher.own_search.is_some() || !searcher.table.hunspell.is_empty();
        is_needed.then_some(Overlay { searcher, options })
    }

    fn is_hunspell(&self) -> bool {
        !self.searcher.table.hunspell.is_empty()
    }

    /// The lengths of the beginnings of `text` that could be a word, shortest first.
    pub fn candidate_ends(&self, text: &str) -> Vec<usize> {
        // The last byte of the own words is the most spaces in one of them.
        let own_spaces = self.searcher.own_words.last().copied().unwrap_or(0);
        let mut spaces_left = own_spaces * u8::from(self.options.joins_words);
        let mut ends = Vec::new();
        let places = text.char_indices().chain([(text.len(), '\n')]);
        for (at, next) in places.take_while(|&(at, _)| at <= MAX_WORD_LEN) {
            let class = CharClass::of(next);
            let may_end = match self.options.ends {
                Ends::Anywhere => !class.is_attached(),
                Ends::BeforeNonLetters => class == CharClass::Other,
            };
            if at > 0 && may_end {
                ends.push(at);
            }
            if next == ' ' && at > 0 && spaces_left > 0 {
                spaces_left -= 1;
            } else if next.is_whitespace() {
                break;
            }
        }
        ends
    }

    /// `word`, and under `any_case` the spellings with fewer capitals that it may stand for. They have
    /// yet to be looked up.
    pub fn spellings(&self, word: &str) -> Vec<String> {
        let mut spellings = Vec::from([String::from(word)]);
        if !self.options.any_case || !word.contains(char::is_uppercase) {
            return spellings;
        }
        // The tags of an analysis keep their case.
        let (letters, tags) = word.split_at(word.find(['<', '+']).unwrap_or(word.len()));
        let lowered = String::from_iter(letters.chars().map(lowercase)) + tags;
        #[cfg(feature = "inflection")]
        let listed =
            crate::analogy::own::OwnWords::new(self.searcher.own_words).spellings(word, &lowered);
        #[cfg(not(feature = "inflection"))]
        let listed = [];
        let is_match = |(written, meant)| written == meant || lowercase(written) == meant;
        for other in [with_initial(&lowered, true), lowered]
            .into_iter()
            .chain(listed)
        {
            if word.chars().zip(other.chars()).all(is_match) && !spellings.contains(&other) {
                spellings.push(other);
            }
        }
        spellings
    }

    /// The results that the spellings of `word` have by the own words or the Hunspell dictionary.
    pub fn look_up(&self, word: &str, scratch: &mut Scratch) -> Found {
        let mut all = Found::default();
        for spelling in self.spellings(word) {
            let mut found = Found::default();
            if self.is_hunspell() {
                self.searcher
                    .find(&spelling, &mut found, scratch, usize::MAX);
            } else if let Some(OwnSearch(search)) = self.searcher.own_search {
                search(self.searcher, &spelling, &mut found, scratch);
            }
            all.append(&found, 0..found.len());
            all.cut |= found.cut;
        }
        all
    }

    /// Corrects the table's longest match at the start of `text`, which has `matched` bytes and the
    /// results `found`. It gives the length of the right match, or 0, and leaves its results in `found`.
    pub fn amend(
        &self,
        text: &str,
        mut matched: usize,
        found: &mut Found,
        scratch: &mut Scratch,
    ) -> usize {
        if self.is_hunspell() {
            // The table has every string of members for a compound, with `#` between them.
            let joints = |text: &str| text.matches('#').count();
            found.retain(|analysis| joints(analysis) <= joints(&text[..matched]));
        }
        if found.len() == 0 {
            matched = 0;
        }
        let longest_first = self.candidate_ends(text).into_iter().rev();
        for end in longest_first.take_while(|&end| end >= matched) {
            let mut results = self.look_up(&text[..end], scratch);
            if results.len() > 0 {
                if end == matched && !self.is_hunspell() {
                    results.append(found, 0..found.len());
                    results.cut |= found.cut;
                }
                results.put_in_order();
                *found = results;
                return end;
            }
        }
        matched
    }
}

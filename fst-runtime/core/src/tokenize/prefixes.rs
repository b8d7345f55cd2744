//! The words that a text begins with, for programs that cut text by rules of their own.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use crate::api::morphology::Morphology;
use crate::api::readings::Readings;
use crate::format::dictionary::DictionarySection;
use crate::format::extras::Extra;
use crate::format::layout::Column;
use crate::format::table::{Budget, Stop, Table};
use crate::overlay::Overlay;
use crate::search::backtracking::Scratch;
use crate::search::lazy_dfa::{LazyDfa, Subset};
use crate::search::longest_match::MatchOptions;
use crate::search::searcher::Searcher;
use crate::search::window::Ends;
use crate::text::case::lowercase;

/// The steps that one question may take. A word takes a few hundred when it is first met.
const MAX_STEPS: usize = 1 << 20;
/// What has been worked out is forgotten when it takes more memory than this.
const MAX_BYTES: usize = 32 << 20;
/// An expression that takes letters of either case has two spellings for each capital.
const MAX_SPELLINGS: usize = 256;

/// One direction of a grammar, read from the start of a text.
pub struct Prefixes<'a> {
    searcher: Searcher<'a>,
    dfa: LazyDfa<'a>,
    /// Whether a capital may stand for its lowercase letter.
    any_case: bool,
    /// The subsets that the spellings of the text so far lead to, and the next ones.
    live: [Vec<Subset>; 2],
    /// The memory for the lookups of an [`Overlay`].
    scratch: Scratch,
}

/// The symbol at some place of a text.
struct Letter {
    column: Column,
    /// The lowercase letter that it may stand for.
    small: Option<(char, Column)>,
    end: usize,
}

impl<'a> Prefixes<'a> {
    /// Those of surface forms.
    pub fn of_analyzer(morphology: &Morphology<'a>, any_case: bool) -> Self {
        Prefixes::new(morphology.analyzer, any_case)
    }

    /// Those of analyses.
    pub fn of_generator(morphology: &Morphology<'a>, any_case: bool) -> Self {
        Prefixes::new(morphology.generator, any_case)
    }

    /// Those of a further `layout` of a dictionary, if it has that one.
    pub fn of_layout(layout: &'a [u8], any_case: bool) -> Option<Self> {
        (!layout.is_empty()).then(|| Prefixes::new(Searcher::general(Table::new(layout)), any_case))
    }

    fn new(searcher: Searcher<'a>, any_case: bool) -> Self {
        Prefixes {
            searcher,
            dfa: LazyDfa::new(searcher.table, Budget(0)),
            any_case,
            live: [Vec::new(), Vec::new()],
            scratch: Scratch::default(),
        }
    }

    fn match_options(&self) -> MatchOptions {
        MatchOptions {
            ends: Ends::BeforeNonLetters,
            any_case: self.any_case,
            joins_words: true,
        }
    }

    /// Whether `character` is a symbol of its own on the side that is read.
    pub fn reads(&self, character: char) -> bool {
        self.searcher.table.alphabet.single(character).0 >= Column::FIRST
    }

    /// The results for exactly `word`.
    pub fn look_up(&self, word: &str, readings: &mut Readings<()>) {
        self.searcher.lookup(word, readings);
    }

    fn start(&mut self) -> Result<Subset, Stop> {
        if self.dfa.bytes() > MAX_BYTES {
            self.dfa = LazyDfa::new(self.searcher.table, Budget(0));
        }
        self.dfa.refill(MAX_STEPS);
        self.dfa.start()
    }

    #[inline]
    fn letter(&self, text: &str, start: usize) -> Option<Letter> {
        let alphabet = &self.searcher.table.alphabet;
        let mut end = start;
        let column = alphabet
            .next_symbol(text.as_bytes(), &mut end, true)?
            .column;
        let first = text.get(start..)?.chars().next()?;
        let may_fold =
            self.any_case && !first.is_ascii_lowercase() && first.len_utf8() == end - start;
        let small = may_fold
            .then(|| lowercase(first))
            .filter(|&small| small != first);
        Some(Letter {
            column,
            small: small.map(|small| (small, alphabet.single(small).0)),
            end,
        })
    }

    #[inline]
    fn step(&mut self, subset: Subset, column: Column) -> Option<Subset> {
        let edge = self.dfa.find(subset, column)?;
        let next = self.dfa.follow(subset, edge).ok()?;
        (!next.is_dead()).then_some(next)
    }

    /// Replaces `ends` with the lengths of the words that `text` begins with, shortest first. Gives
    /// the length of the longest beginning that is also the beginning of a word.
    pub fn ends(&mut self, text: &str, ends: &mut Vec<usize>) -> usize {
        ends.clear();
        let [mut live, mut next] = core::mem::take(&mut self.live);
        live.clear();
        live.extend(self.start().ok());
        let mut at = 0;
        while let Some(letter) = self.letter(text, at) {
            next.clear();
            for &subset in &live {
                let small = letter
                    .small
                    .and_then(|(_, column)| self.step(subset, column));
                for reached in self.step(subset, letter.column).into_iter().chain(small) {
                    if !next.iter().any(|other| other.is(reached)) {
                        next.push(reached);
                    }
                }
            }
            if next.is_empty() {
                break;
            }
            at = letter.end;
            if next.iter().any(|subset| subset.accepts()) {
                ends.push(at);
            }
            core::mem::swap(&mut live, &mut next);
        }
        self.live = [live, next];
        if let Some(overlay) = Overlay::of(&self.searcher, self.match_options()) {
            for end in overlay.candidate_ends(text) {
                if let Err(place) = ends.binary_search(&end)
                    && overlay.look_up(&text[..end], &mut self.scratch).len() > 0
                {
                    ends.insert(place, end);
                }
            }
        }
        at
    }

    /// The words of the grammar that `word` may stand for, those with earlier capitals first, and
    /// whether they were cut at a limit. The limit keeps those with earlier lowercase letters.
    ///
    /// The search is depth first. A guesser over both cases leads all 2^n spellings of n capitals
    /// to one subset, so a fork from which the rest of the word fails is not tried again.
    pub fn spellings(&mut self, word: &str) -> (Vec<String>, bool) {
        let mut found = Vec::new();
        let mut open = Vec::from_iter(self.start().map(|start| (start, 0, String::new())));
        // The forks on the present path, each with the lengths that `open` and `found` had there.
        let mut forks: Vec<(usize, Subset, usize, usize)> = Vec::new();
        let mut failed: BTreeMap<usize, Vec<Subset>> = BTreeMap::new();
        let mut is_cut = false;
        while !is_cut && let Some((mut subset, mut at, mut spelling)) = open.pop() {
            while let Some(letter) = self.letter(word, at) {
                is_cut = self.dfa.budget.spend(1).is_err();
                let has_failed = |known: &Vec<Subset>| known.iter().any(|other| other.is(subset));
                if is_cut || failed.get(&at).is_some_and(has_failed) {
                    break;
                }
                let written = word.get(at..letter.end).unwrap_or_default();
                let same = self.step(subset, letter.column);
                let lowercase = letter
                    .small
                    .and_then(|(small, column)| Some((small, self.step(subset, column)?)));
                if let (Some(next), Some(_)) = (same, lowercase) {
                    forks.push((at, subset, open.len(), found.len()));
                    _ = self.dfa.budget.spend(spelling.len());
                    open.push((next, letter.end, spelling.clone() + written));
                }
                subset = match (lowercase, same) {
                    (Some((small, next)), _) => {
                        spelling.push(small);
                        next
                    }
                    (None, Some(next)) => {
                        spelling.push_str(written);
                        next
                    }
                    (None, None) => break,
                };
                at = letter.end;
            }
            if at == word.len() && subset.accepts() {
                found.push(spelling);
                is_cut |= found.len() == MAX_SPELLINGS && !open.is_empty();
            }
            while let Some((at, subset, _, before)) = forks.pop_if(|fork| fork.2 == open.len()) {
                if found.len() == before {
                    failed.entry(at).or_default().push(subset);
                }
            }
        }
        found.reverse();
        let overlay = Overlay::of(&self.searcher, self.match_options());
        for spelling in overlay
            .map(|overlay| overlay.spellings(word))
            .unwrap_or_default()
        {
            if !found.contains(&spelling) && self.searcher.accepts(&spelling) {
                found.push(spelling);
            }
        }
        (found, is_cut)
    }
}

/// What `morphology` has of an lttoolbox dictionary, if it is one.
pub fn dictionary<'a>(morphology: &Morphology<'a>) -> Option<DictionarySection<'a>> {
    DictionarySection::read(morphology.extras[Extra::Dictionary])
}

//! Puts the words that a search has found in order.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::case::Case;
use super::tuning::Tuning;
use super::{Suggestion, Suggestions};
use crate::api::readings::Readings;
use crate::search::found::MOST_RESULTS;
use crate::search::searcher::Searcher;
use crate::text::unicode::small;

/// What a word with a capital costs besides, when the same word without it is suggested too.
const NEEDLESS_CAPITAL: f32 = 2.0;
/// A grammar makes far more compounds and derivations than anyone writes, so each byte of a word's
/// analysis costs this. A further stem with its tags is then about a third of an edit.
const ANALYSIS_BYTE: f32 = 0.012;
/// Less than an edit. With a bound, the words that are far behind need not be analysed.
const MOST_FOR_ANALYSIS: f32 = 0.6;
/// An analysis is long by comparison with the shortest among so many of the likeliest words.
const YARDSTICKS: usize = 8;

/// Real words have some tens of analyses. Where they have endless ones, each lookup takes its whole
/// budget, so ranking stops at this many in all, once it has enough words.
const MOST_ANALYSES: usize = 5 * MOST_RESULTS;

struct Candidate {
    /// Its place among the letters of all.
    letters: Range<usize>,
    /// It is 0 for the input itself, and stays so.
    slip: f32,
}

/// A candidate, with the weight and the length of its first analysis.
struct Analysed {
    suggestion: Suggestion,
    weight: f32,
    length: usize,
}

#[derive(Default)]
pub(super) struct Candidates {
    letters: Vec<char>,
    all: Vec<Candidate>,
}

impl Candidates {
    pub fn add(&mut self, word: &[char], slip: f32) {
        let letters = self.letters.len()..self.letters.len() + word.len();
        self.letters.extend_from_slice(word);
        self.all.push(Candidate { letters, slip });
    }

    /// Under `any_case` every word is there with capitals too, and those would crowd the others
    /// out.
    pub fn demote_capitals(&mut self) {
        let spelling = |candidate: &Candidate| &self.letters[candidate.letters.clone()];
        let mut words: Vec<&[char]> = Vec::new();
        for index in 0..self.all.len() {
            let word = spelling(&self.all[index]);
            if self.all[index].slip == 0.0 || word.iter().all(|&letter| small(letter) == letter) {
                continue;
            }
            if words.is_empty() {
                words.extend(self.all.iter().map(spelling));
                words.sort_unstable();
            }
            if words
                .binary_search(&&Case::Capitals.strip(word)[..])
                .is_ok()
            {
                self.all[index].slip += NEEDLESS_CAPITAL;
            }
        }
    }

    pub fn charge_for_rarity(&mut self, tuning: &Tuning<'_>) {
        for candidate in self.all.iter_mut().filter(|candidate| candidate.slip > 0.0) {
            candidate.slip += tuning.rarity(&self.letters[candidate.letters.clone()]);
        }
    }

    /// The `count` best, as `show` writes them.
    pub fn best(
        mut self,
        analyzer: &Searcher<'_>,
        count: usize,
        show: impl Fn(&[char]) -> String,
    ) -> Suggestions {
        self.all.sort_by(|a, b| a.slip.total_cmp(&b.slip));
        let (mut words, cut) = self.analyse(analyzer, count.max(YARDSTICKS), show);
        words.sort_by(|a, b| {
            let by_slip = a.suggestion.cost.total_cmp(&b.suggestion.cost);
            by_slip
                .then(a.weight.total_cmp(&b.weight))
                .then(a.length.cmp(&b.length))
                .then_with(|| a.suggestion.text.cmp(&b.suggestion.text))
        });
        charge_for_analyses(&mut words);
        words.sort_by(|a, b| a.suggestion.cost.total_cmp(&b.suggestion.cost));
        let best = words.into_iter().take(count);
        Suggestions {
            items: best.map(|word| word.suggestion).collect(),
            cut,
        }
    }

    /// The distinct words that can end up among the first `count`, and whether some were left out.
    /// The candidates are in order.
    fn analyse(
        &self,
        analyzer: &Searcher<'_>,
        count: usize,
        show: impl Fn(&[char]) -> String,
    ) -> (Vec<Analysed>, bool) {
        let mut words: Vec<Analysed> = Vec::new();
        let mut shown = BTreeSet::new();
        let mut readings = Readings::<()>::new();
        let mut spelling = String::new();
        let mut analyses = 0;
        for candidate in &self.all {
            let last = words.get(count - 1);
            if last.is_some_and(|last| candidate.slip > last.suggestion.cost + MOST_FOR_ANALYSIS) {
                break;
            }
            if last.is_some() && analyses >= MOST_ANALYSES {
                return (words, true);
            }
            let letters = &self.letters[candidate.letters.clone()];
            spelling.clear();
            spelling.extend(letters);
            analyzer.lookup(&spelling, &mut readings);
            analyses += if readings.is_cut() {
                MOST_RESULTS
            } else {
                readings.len()
            };
            // Lookup may split a word into other symbols than the search did, and then it is no
            // word.
            let Some(first) = readings.first() else {
                continue;
            };
            let text = show(letters);
            if shown.insert(text.clone()) {
                words.push(Analysed {
                    suggestion: Suggestion {
                        text,
                        cost: candidate.slip,
                    },
                    weight: first.weight(),
                    length: first.as_bytes().len(),
                });
            }
        }
        (words, false)
    }
}

/// `words` are in order. Those with equal slips keep it, so the grammar's weights still decide
/// there.
fn charge_for_analyses(words: &mut [Analysed]) {
    let yardsticks = words.iter().take(YARDSTICKS).map(|word| word.length);
    let shortest = yardsticks.min().unwrap_or(0);
    for equals in words.chunk_by_mut(|a, b| a.suggestion.cost == b.suggestion.cost) {
        let mut longest = shortest;
        for word in equals.iter_mut().filter(|word| word.suggestion.cost > 0.0) {
            longest = longest.max(word.length);
            let charge = ANALYSIS_BYTE * (longest - shortest) as f32;
            word.suggestion.cost += charge.min(MOST_FOR_ANALYSIS);
        }
    }
}

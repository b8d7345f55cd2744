//! Puts the words that a search has found in order.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::costs::CASE;
use super::tuning::Tuning;
use super::words::{Analysis, Words};
use super::{Suggestion, Suggestions};
use crate::search::found::MAX_RESULTS;
use crate::search::interner::{Interner, text_key};
use crate::sort::SharedSort;
use crate::text::case::{Case, lowercase};
use crate::text::normalize::canonical;

/// What a word with a capital costs besides, when the same word without it is suggested too, or when any
/// capitals would do.
const NEEDLESS_CAPITAL: f32 = 2.0;
/// A dictionary may list nearly every pair of capitals, but not every three.
const MIN_ACRONYM_LEN: usize = 3;
/// So many other first letters are tried on an acronym. One may fail, as a rare letter or for vowel harmony.
const ACRONYM_PROBES: usize = 6;
/// A grammar makes far more compounds and derivations than anyone writes, so each byte of a word's
/// analysis costs this. A further stem with its tags is then over half an edit.
const ANALYSIS_BYTE: f32 = 0.022;
/// Less than an edit, so that a long word with a likely slip still beats a short one with two.
const MAX_FOR_ANALYSIS: f32 = 0.85;
/// What a compound costs that a Hunspell dictionary makes up, and each of its joints. Together they
/// are more than any two single edits differ, so a listed word that is as near comes first.
const COMPOUND: f32 = 0.8;
const JOINT: f32 = 0.3;
/// An analysis is long by comparison with the shortest among so many of the likeliest words.
const YARDSTICKS: usize = 8;

/// Real words have some tens of analyses. Where they have endless ones, each lookup takes its whole
/// budget, so ranking stops at this many in all, once it has enough words.
const MAX_ANALYSES: usize = 5 * MAX_RESULTS;

/// With too few words it goes on for so many times as long. A catch-all can leave it none at all.
const PATIENCE: usize = 20;

struct Candidate {
    /// Its place among the letters of all.
    letters: Range<usize>,
    slip: f32,
}

/// A candidate, with the weight and the length of its first analysis.
#[derive(Clone)]
struct Analysed {
    suggestion: Suggestion,
    weight: f32,
    length: usize,
}

pub(super) struct Candidates {
    /// No more are taken when they have so many bytes.
    max_bytes: usize,
    is_cut: bool,
    letters: Vec<char>,
    all: Vec<Candidate>,
}

impl Candidates {
    pub fn new(max_bytes: usize) -> Self {
        Candidates {
            max_bytes,
            is_cut: false,
            letters: Vec::new(),
            all: Vec::new(),
        }
    }

    pub fn add(&mut self, word: &[char], slip: f32) {
        if size_of_val(&self.letters[..]) + size_of_val(&self.all[..]) > self.max_bytes {
            self.is_cut = true;
            return;
        }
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
            if self.all[index].slip == 0.0 || word.iter().all(|&letter| lowercase(letter) == letter)
            {
                continue;
            }
            if words.is_empty() {
                words.extend(self.all.iter().map(spelling));
                words.shared_sort();
            }
            if words
                .binary_search(&&Case::Capitals.strip(word, false)[..])
                .is_ok()
            {
                self.all[index].slip += NEEDLESS_CAPITAL;
            }
        }
    }

    /// Many grammars take any row of capitals for an acronym, so that every typo has one which differs only in
    /// its case. Such a word is still one, by `accepts`, with nearly any other capital in place of its first.
    pub fn demote_any_acronyms(&mut self, accepts: &dyn Fn(&str) -> bool) {
        let differs_in_case =
            |candidate: &&mut Candidate| candidate.slip > 0.0 && candidate.slip <= CASE;
        for candidate in self.all.iter_mut().filter(differs_in_case) {
            let word = &self.letters[candidate.letters.clone()];
            let capitals = word.iter().filter(|letter| letter.is_uppercase()).count();
            if capitals < MIN_ACRONYM_LEN {
                continue;
            }
            let (first, rest) = (u32::from(word[0]), String::from_iter(&word[1..]));
            let neighbours = (1..=ACRONYM_PROBES as u32)
                .flat_map(|distance| [first.wrapping_sub(distance), first + distance])
                .filter_map(char::from_u32)
                .filter(|letter| letter.is_uppercase());
            let words = neighbours
                .take(ACRONYM_PROBES)
                .filter(|&letter| accepts(&(String::from(letter) + &rest)));
            if words.count() >= ACRONYM_PROBES - 1 {
                candidate.slip += NEEDLESS_CAPITAL;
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
        known: &mut Words<'_, '_>,
        count: usize,
        show: impl Fn(&mut Words<'_, '_>, &str) -> String,
    ) -> Suggestions {
        self.all.shared_sort_by(|a, b| a.slip.total_cmp(&b.slip));
        let (mut words, cut) = self.analyse(known, count, show);
        rank(&mut words);
        let best = words.into_iter().take(count);
        Suggestions {
            items: best.map(|word| word.suggestion).collect(),
            cut: cut || self.is_cut,
        }
    }

    /// The distinct words that can end up among the first `count`, and whether some were left out.
    /// The candidates are in order.
    fn analyse(
        &self,
        known: &mut Words<'_, '_>,
        count: usize,
        show: impl Fn(&mut Words<'_, '_>, &str) -> String,
    ) -> (Vec<Analysed>, bool) {
        let mut words: Vec<Analysed> = Vec::new();
        let mut shown = Interner::default();
        let mut spelling = String::new();
        // A word whose slip alone costs more than this is out.
        let mut bound = f32::INFINITY;
        let (mut last_slip, mut compounds) = (0.0, 0);
        let mut next_look = count.max(YARDSTICKS);
        for candidate in &self.all {
            if words.len() >= next_look && candidate.slip > last_slip {
                let mut ranked = words.clone();
                rank(&mut ranked);
                bound = ranked[count.max(1) - 1].suggestion.cost;
                next_look = words.len() + words.len() / 2;
            }
            if candidate.slip > bound {
                break;
            }
            let has_enough = words.len() >= count.max(YARDSTICKS);
            if known.analyses >= MAX_ANALYSES * if has_enough { 1 } else { PATIENCE } {
                return (words, true);
            }
            let letters = &self.letters[candidate.letters.clone()];
            spelling.clear();
            spelling.extend(letters);
            // Lookup may split a word into other symbols than the search did, and then it is no
            // word.
            let whole = known.analysis(&spelling, candidate.slip == 0.0);
            let Some(Analysis {
                weight,
                length,
                joints,
            }) = whole.or_else(|| of_two_words(known, &spelling))
            else {
                continue;
            };
            let is_made_up = joints > 0 && candidate.slip > 0.0;
            if is_made_up && compounds == known.max_compounds() {
                continue;
            }
            compounds += usize::from(is_made_up);
            let made_up = if is_made_up {
                COMPOUND + JOINT * joints as f32
            } else {
                0.0
            };
            let text = show(known, &spelling);
            if shown.intern(text_key(&canonical(&text), 0)).1 {
                last_slip = candidate.slip;
                words.push(Analysed {
                    suggestion: Suggestion {
                        text,
                        cost: candidate.slip + made_up,
                    },
                    weight,
                    length,
                });
            }
        }
        (words, false)
    }
}

fn of_two_words(known: &mut Words<'_, '_>, text: &str) -> Option<Analysis> {
    let elided = || Some(text.split_at(text.find('\'')? + 1));
    let (first, second) = text.split_once(' ').or_else(elided)?;
    let (first, second) = (
        known.analysis(first, false)?,
        known.analysis(second, false)?,
    );
    Some(Analysis {
        weight: first.weight + second.weight,
        length: first.length + second.length,
        joints: first.joints + second.joints,
    })
}

/// Puts `words` in order, at their full costs.
fn rank(words: &mut [Analysed]) {
    words.shared_sort_by(|a, b| {
        let by_slip = a.suggestion.cost.total_cmp(&b.suggestion.cost);
        by_slip
            .then(a.weight.total_cmp(&b.weight))
            .then(a.length.cmp(&b.length))
            .then_with(|| a.suggestion.text.cmp(&b.suggestion.text))
    });
    charge_for_analyses(words);
    words.shared_sort_by(|a, b| a.suggestion.cost.total_cmp(&b.suggestion.cost));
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
            word.suggestion.cost += charge.min(MAX_FOR_ANALYSIS);
        }
    }
}

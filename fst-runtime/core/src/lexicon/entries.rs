//! The readings of one spelling, as a word of running text has them.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Lexicon;
use super::compounds;
use crate::format::markers;

/// What a lookup is to find out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// Only whether there is a real reading.
    Verdict,
    /// All the real readings.
    Real,
    /// Those and the guesses.
    All,
}

/// A reading of a written word.
pub(crate) struct Entry<'a> {
    /// The spelling that has it.
    pub spelling: &'a str,
    pub analysis: &'a str,
    pub weight: f32,
    /// Whether the grammar has the like for any string.
    pub is_guess: bool,
}

struct Stored {
    spelling: Range<usize>,
    analysis: Range<usize>,
    weight: f32,
    is_guess: bool,
}

/// The readings of a written word, by the order of its spellings and then by weight. Two spellings
/// may have the same reading.
#[derive(Default)]
pub(crate) struct Entries {
    text: String,
    stored: Vec<Stored>,
    /// Whether a lookup stopped at a limit.
    pub is_cut: bool,
}

impl Entries {
    pub fn clear(&mut self) {
        self.text.clear();
        self.stored.clear();
        self.is_cut = false;
    }

    pub fn len(&self) -> usize {
        self.stored.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Entry<'_>> {
        self.stored.iter().map(|stored| Entry {
            spelling: &self.text[stored.spelling.clone()],
            analysis: &self.text[stored.analysis.clone()],
            weight: stored.weight,
            is_guess: stored.is_guess,
        })
    }

    /// Keeps `text`, and gives its place.
    pub(super) fn keep(&mut self, text: &str) -> Range<usize> {
        self.text.push_str(text);
        self.text.len() - text.len()..self.text.len()
    }

    /// Adds a reading of the `spelling` that is [kept](Self::keep) there.
    pub(super) fn push(
        &mut self,
        spelling: Range<usize>,
        analysis: &str,
        weight: f32,
        is_guess: bool,
    ) {
        let analysis = self.keep(analysis);
        self.stored.push(Stored {
            spelling,
            analysis,
            weight,
            is_guess,
        });
    }
}

impl Lexicon<'_> {
    /// Leaves up to `count` analyses of exactly `spelling` in `self.found`, and says whether it has any.
    pub(super) fn analyze(&mut self, spelling: &str, count: usize) -> bool {
        self.analyzer
            .find(spelling, &mut self.found, &mut self.scratch, count);
        self.entries.is_cut |= self.found.cut && count > 1;
        self.found.len() > 0
    }

    /// Adds what is `wanted` of exactly `spelling` to the entries, and says whether it has a real
    /// reading.
    pub fn look_up(&mut self, spelling: &str, wanted: Wanted) -> bool {
        if self.is_tokenizer && spelling.contains(markers::is_marker) {
            return false;
        }
        if wanted == Wanted::Verdict && !self.is_tokenizer && !self.marks_compounds {
            self.find_guesses(spelling);
            let guess_count = self.guesses.len();
            if !self.analyze(spelling, guess_count + 1) || self.found.len() > guess_count {
                return self.found.len() > 0;
            }
            // The search may have stopped early, at one guess that it found twice.
            self.analyze(spelling, usize::MAX);
            return self
                .found
                .results()
                .any(|(analysis, _)| !self.guesses.has(analysis));
        }
        if !self.analyze(spelling, usize::MAX) {
            return false;
        }
        self.find_guesses(spelling);
        let place = self.entries.keep(spelling);
        let mut is_known = false;
        for (analysis, weight) in self.found.results() {
            let is_guess = self.guesses.has(analysis);
            let analysis = if self.is_tokenizer {
                markers::plain_analysis(analysis).map(Cow::Owned)
            } else if self.marks_compounds {
                compounds::stands_alone(analysis).then(|| compounds::without_marks(analysis))
            } else {
                Some(Cow::Borrowed(analysis))
            };
            if let Some(analysis) = analysis.filter(|_| !is_guess || wanted == Wanted::All) {
                if wanted == Wanted::Verdict {
                    return true;
                }
                is_known |= !is_guess;
                self.entries
                    .push(place.clone(), &analysis, weight, is_guess);
            }
        }
        is_known
    }
}

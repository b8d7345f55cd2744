//! A grammar as running text meets it. Tagging, spelling, scanning and search all ask this layer, so
//! they agree on what a word is, and on whether the grammar has it.
//!
//! | Module | Job |
//! |---|---|
//! | [`tokens`], [`sentences`] | Cut text by UAX 29, refined by the grammar |
//! | [`spellings`] | The spellings to try for a written word, in order |
//! | [`respell`] | Finds those that only a search of the tables can |
//! | [`shortcuts`] | Says when that search is not needed |
//! | [`entries`] | The readings of one spelling, without what is private to a tool |
//! | [`guesses`] | Tells a catch-all's readings from real ones |
//! | [`compounds`] | The compounds that an lttoolbox dictionary marks by tags |
//! | [`hunspell`] | The verdicts of a Hunspell dictionary, which has its own rules for case |
//! | [`added`] | The user's own words |

pub mod added;
pub mod compounds;
pub mod entries;
pub mod guesses;
mod hunspell;
mod respell;
pub mod sentences;
mod shortcuts;
mod spellings;
pub mod tokens;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::Morphology;
use crate::format::layout::Column;
use crate::format::markers::CONTEXTS;
use crate::format::names::Names;
use crate::hunspell::Hunspell;
use crate::search::backtracking::Scratch;
use crate::search::found::Found;
use crate::search::interner::{Interner, text_key};
use crate::search::reach::Reach;
use crate::search::searcher::Searcher;
use crate::text::written::Capitals;
use added::Added;
use entries::Entries;
use guesses::Guesses;
use respell::Respeller;
use shortcuts::Oddities;

/// So many answers are remembered, in about a megabyte.
const MAX_ANSWERS: usize = 1 << 15;

/// What is asked about the same strings again and again.
#[derive(Clone, Copy)]
enum Question {
    IsWord(Capitals),
    IsBeginning(Capitals),
    HunspellVerdict,
}

/// An analyser, with the memory for reading text by it.
pub(crate) struct Lexicon<'a> {
    pub analyzer: Searcher<'a>,
    pub tags: Names<'a>,
    pub added: Added,
    pub hunspell: Option<Hunspell<'a>>,
    /// The readings of the last word.
    pub entries: Entries,
    /// Whether the grammar is a pmatch script.
    is_tokenizer: bool,
    /// Whether it marks the members of compounds by tags.
    marks_compounds: bool,
    /// They are worked out when they are first needed.
    oddities: Option<Oddities>,
    respeller: Option<Respeller<'a>>,
    /// The questions that have been asked, and their answers.
    asked: Interner,
    answers: Vec<bool>,
    /// Those of the last spelling.
    guesses: Guesses,
    found: Found,
    probed: Found,
    scratch: Scratch,
    reach: Reach,
    probe: String,
    ends: Vec<usize>,
}

impl<'a> Lexicon<'a> {
    pub fn new(analyzer: Searcher<'a>, tags: Names<'a>) -> Self {
        Lexicon {
            analyzer,
            tags,
            hunspell: Hunspell::new(analyzer.table.hunspell),
            added: Added::beside(analyzer.own_words),
            entries: Entries::default(),
            is_tokenizer: analyzer.table.alphabet.single(CONTEXTS).0 >= Column::FIRST,
            marks_compounds: compounds::are_marked(tags),
            oddities: None,
            respeller: None,
            asked: Interner::default(),
            answers: Vec::new(),
            guesses: Guesses::default(),
            found: Found::default(),
            probed: Found::default(),
            scratch: Scratch::default(),
            reach: Reach::default(),
            probe: String::new(),
            ends: Vec::new(),
        }
    }

    /// The answer to `question` about `text`, which `work_out` gives the first time.
    #[inline]
    fn remembered(
        &mut self,
        text: &str,
        question: Question,
        work_out: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        let seed = match question {
            Question::IsWord(capitals) => 2 * capitals as u64,
            Question::IsBeginning(capitals) => 2 * capitals as u64 + 1,
            Question::HunspellVerdict => u64::from(u8::MAX),
        };
        let key = text_key(text, seed);
        if let Some(number) = self.asked.get(key) {
            return self.answers[number as usize];
        }
        let answer = work_out(self);
        if self.answers.len() == MAX_ANSWERS {
            self.answers.clear();
            self.asked.clear();
        }
        self.asked.intern(key);
        self.answers.push(answer);
        answer
    }

    /// Whether `character` is a symbol of the grammar's surface side, or begins one.
    pub fn has_letter(&self, character: char) -> bool {
        let (column, starts_long) = self.analyzer.table.alphabet.single(character);
        starts_long || column >= Column::FIRST
    }
}

impl<'a> Morphology<'a> {
    pub(crate) fn lexicon(&self) -> Lexicon<'a> {
        Lexicon::new(self.analyzer, self.tags)
    }
}

/// A copy starts with fresh memory.
impl Clone for Lexicon<'_> {
    fn clone(&self) -> Self {
        Lexicon {
            added: self.added.clone(),
            ..Lexicon::new(self.analyzer, self.tags)
        }
    }
}

impl fmt::Debug for Lexicon<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexicon").finish_non_exhaustive()
    }
}

//! What a generated match loop reads from, writes to and backtracks with.
//!
//! The loop itself holds the automaton. Like [`crate::search::backtracking`] it has a budget, and a
//! word that exhausts it is handed to [`crate::search::lattice`] and the tables, which are there
//! anyway for scanning.

use alloc::vec::Vec;

use crate::format::action::FlagOp;
use crate::format::table::Table;
use crate::search::backtracking::{Resume, Scratch, budget};
use crate::search::flags::Flags;
use crate::search::found::{Entry, Found, MAX_RESULTS, max_text};

/// What a match loop has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    /// A character.
    Char(char),
    /// A multi-character symbol, by its code in the tables.
    Long(u16),
    /// The end of the word.
    End,
}

/// One word on its way through a match loop. The output so far is at the end of `text`.
#[derive(Debug)]
pub struct Matcher<'a> {
    table: &'a Table<'a>,
    word: &'a str,
    rest: &'a str,
    text: Vec<u8>,
    found: &'a mut Found,
    start: usize,
    weight: f64,
    flags: &'a mut Flags,
    trail: u32,
    resumes: &'a mut Vec<Resume>,
    budget: usize,
    wanted: usize,
}

impl Table<'_> {
    /// Like [`search`](Self::search), by a match loop.
    #[inline(always)]
    pub(crate) fn search_by(
        &self,
        search: impl FnOnce(&mut Matcher<'_>),
        word: &str,
        found: &mut Found,
        scratch: &mut Scratch,
        wanted: usize,
    ) {
        found.clear();
        found.text.clear();
        scratch.flags.reset(self.shape.features.into());
        scratch.resumes.clear();
        let Scratch { flags, resumes, .. } = &mut *scratch;
        let text = core::mem::take(&mut found.text);
        let budget = budget(word.len());
        let mut matcher = Matcher {
            table: self,
            word,
            rest: word,
            text,
            found,
            start: 0,
            weight: 0.0,
            flags,
            trail: 0,
            resumes,
            budget,
            wanted,
        };
        search(&mut matcher);
        let Matcher { text, budget, .. } = matcher;
        found.text = text;
        if budget == 0 {
            self.search_slowly(word, found, scratch, wanted)
        } else {
            found.put_in_order()
        }
    }
}

impl Matcher<'_> {
    /// Takes the next symbol. `starts` says which characters begin a multi-character one.
    #[inline(always)]
    pub fn read(&mut self, starts: impl Fn(char) -> bool) -> Read {
        let mut characters = self.rest.chars();
        let Some(first) = characters.next() else {
            return Read::End;
        };
        if starts(first)
            && let Some((code, rest)) = self.table.alphabet.longest(self.rest)
        {
            self.rest = rest;
            return Read::Long(code.0);
        }
        self.rest = characters.as_str();
        Read::Char(first)
    }

    /// The next symbol, which is not taken.
    #[inline(always)]
    pub fn peek(&mut self, starts: impl Fn(char) -> bool) -> Read {
        let rest = self.rest;
        let next = self.read(starts);
        self.rest = rest;
        next
    }

    /// Takes `text` if it is next.
    #[inline(always)]
    pub fn eat(&mut self, text: &str) -> bool {
        self.rest
            .strip_prefix(text)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    /// Adds to the output.
    #[inline(always)]
    pub fn write(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }

    /// Adds the character just read to the output.
    #[inline(always)]
    pub fn copy(&mut self) {
        match self
            .word
            .get(..self.word.len() - self.rest.len())
            .and_then(|read| read.chars().next_back())
        {
            Some(ascii) if ascii.is_ascii() => self.text.push(ascii as u8),
            Some(other) => self.write(other.encode_utf8(&mut [0; 4])),
            None => {}
        }
    }

    /// Adds to the weight.
    #[inline(always)]
    pub fn weigh(&mut self, weight: f32) {
        self.weight += f64::from(weight);
    }

    /// Whether the flags let the path go on.
    #[inline]
    pub fn passes(&mut self, ops: &[FlagOp]) -> bool {
        self.flags
            .apply(self.trail, ops.iter().copied())
            .map(|trail| self.trail = trail)
            .is_some()
    }

    /// Counts a step that may be one of very many, and says whether there is budget for it.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> bool {
        self.budget = if self.text.len() > max_text(self.word.len()) {
            0
        } else {
            self.budget.saturating_sub(steps)
        };
        self.budget > 0
    }

    /// Puts `state` aside, to be tried from here when the present path has ended.
    #[inline(always)]
    pub fn put_aside(&mut self, state: u32) {
        let unread = self.rest.len();
        let written = self.text.len() - self.start;
        self.resumes.push(Resume {
            state,
            unread,
            written,
            weight: self.weight,
            trail: self.trail,
        });
    }

    /// Makes a result of the output.
    #[inline(always)]
    pub fn accept(&mut self) {
        let start = self.start;
        let end = self.text.len();
        self.found
            .entries
            .push(Entry::new(start, end, self.weight as f32));
        if !self.resumes.is_empty() {
            self.text.extend_from_within(start..);
            self.start = end;
        }
    }

    /// Goes back to the latest state put aside, if there is one and the search is to go on.
    #[inline(always)]
    pub fn resume(&mut self) -> Option<u32> {
        let resume = self
            .resumes
            .pop()
            .filter(|_| self.found.len() < self.wanted)?;
        // The path that ended took a step for each byte, at most.
        let steps = if self.found.len() >= MAX_RESULTS {
            usize::MAX
        } else {
            1 + resume.unread.saturating_sub(self.rest.len())
        };
        self.rest = self.word.get(self.word.len() - resume.unread..)?;
        self.text.truncate(self.start + resume.written);
        self.weight = resume.weight;
        self.trail = resume.trail;
        self.spend(steps).then_some(resume.state)
    }
}

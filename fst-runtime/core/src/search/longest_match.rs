//! Running text, cut by longest match on the exact string, as `lt-proc` and `fst-match` cut it.

use alloc::boxed::Box;
use core::cell::Cell;

use super::backtracking::Scratch;
use super::found::Found;
use super::searcher::TextSearch;
use super::window::{Ends, MAX_MATCH_LEN, Place, Window};
use crate::format::table::Table;

/// With a guesser that runs on through a whole line, a match may span only so many blanks and marks
/// of punctuation. Each costs two searches for every token.
const MAX_GAPS: usize = 12;

/// The options of a [`LongestMatch`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatchOptions {
    pub ends: Ends,
    pub any_case: bool,
    pub joins_words: bool,
}

/// Corrects a match at the start of a text, given its length in bytes and its results, and gives its new length.
pub(crate) type Amend<'f> = Option<&'f dyn Fn(&str, usize, &mut Found, &mut Scratch) -> usize>;

#[derive(Clone, Debug)]
pub(crate) struct LongestMatch<'a> {
    table: Table<'a>,
    search: TextSearch,
    text: &'a str,
    options: MatchOptions,
    /// Whether a wildcard has been seen to run on past the end of a word.
    has_guesser: bool,
    /// The memory for finding what only a wildcard gives.
    guesses: Option<Box<(Window, Found)>>,
    window: Window,
    /// The place in the window at which the next piece starts.
    at: usize,
}

impl<'a> LongestMatch<'a> {
    pub fn new(table: Table<'a>, search: TextSearch, text: &'a str, options: MatchOptions) -> Self {
        LongestMatch {
            table,
            search,
            text,
            options,
            has_guesser: false,
            guesses: None,
            window: Window::default(),
            at: 0,
        }
    }

    /// The end of the piece at the byte `start`, where the last one ended, and whether it begins in
    /// a word. Its results are left in `found`, which is empty if it is no match.
    pub fn next(
        &mut self,
        start: usize,
        found: &mut Found,
        scratch: &mut Scratch,
        amend: Amend<'_>,
    ) -> (usize, bool) {
        self.keep_window(start);
        let in_word = self.window.places[self.at].in_word;
        let length = self.match_here(found, scratch, amend);
        if length == 0 {
            let is_cut = found.cut;
            self.pass_unknown(in_word, found, scratch, amend);
            found.clear();
            found.cut = is_cut;
        }
        self.at += length;
        (self.window.places[self.at].offset, in_word)
    }

    /// Moves the window on, if a match from the byte `start` could leave it.
    fn keep_window(&mut self, start: usize) {
        if self.at >= self.window.usable {
            let in_word = self
                .at
                .checked_sub(1)
                .is_some_and(|before| self.window.places[before].in_word);
            self.window.fill(
                &self.table.alphabet,
                self.text,
                start,
                in_word,
                self.options.ends,
                self.options.any_case,
            );
            self.at = 0;
        }
    }

    /// The length in characters of the longest match here, or 0. Its results are left in `found`.
    fn match_here(&mut self, found: &mut Found, scratch: &mut Scratch, amend: Amend<'_>) -> usize {
        let length = self.match_in_table(found, scratch);
        let Some(amend) = amend else {
            return length;
        };
        let places = &self.window.places[self.at..];
        let start = places[0].offset;
        let end = start
            + amend(
                &self.text[start..],
                places[length].offset - start,
                found,
                scratch,
            );
        places.partition_point(|place| place.offset < end)
    }

    /// The same by the table alone.
    fn match_in_table(&mut self, found: &mut Found, scratch: &mut Scratch) -> usize {
        let mut longest = MAX_MATCH_LEN;
        if !self.options.joins_words {
            longest = self.reach(longest, 0, Place::is_blank);
        }
        loop {
            if self.has_guesser {
                longest = self.reach(longest, MAX_GAPS, |place| !place.in_word);
            }
            let overrun = Cell::new(false);
            let input = self
                .window
                .from(self.at, self.options.ends, longest, &overrun);
            let length = (self.search)(&self.table, input, found, scratch) as usize;
            found.cut |= overrun.get() && longest == MAX_MATCH_LEN;
            let matched = &self.window.places[self.at..self.at + length];
            let is_one_word = matched.iter().all(|place| place.in_word);
            if is_one_word
                || self.options.ends == Ends::Anywhere
                || self.drop_guesses(length, found, scratch)
            {
                return length;
            }
            self.has_guesser = true;
            longest = length - 1;
        }
    }

    /// The characters from here, up to `longest`, that hold no more than so many `gaps`.
    fn reach(&self, longest: usize, gaps: usize, is_gap: fn(&Place) -> bool) -> usize {
        let ahead = self.window.places[self.at..].iter().take(longest);
        let mut found = ahead.enumerate().filter(|(_, place)| is_gap(place));
        found.nth(gaps).map_or(longest, |(length, _)| length)
    }

    /// Drops the readings in which a wildcard has matched a blank or punctuation, and says whether
    /// any are left.
    ///
    /// The tables don't tell a wildcard from the symbols that it stands for. But such a reading is
    /// also found when those characters are read as ones that the grammar has never seen.
    fn drop_guesses(&mut self, length: usize, found: &mut Found, scratch: &mut Scratch) -> bool {
        let (window, guesses) = &mut **self.guesses.get_or_insert_default();
        self.window.copy_for_wildcards(self.at, length, window);
        let overrun = Cell::new(false);
        let input = window.from(0, Ends::Anywhere, length, &overrun);
        guesses.clear();
        if (self.search)(&self.table, input, guesses, scratch) > 0 {
            let Found { text, entries, .. } = &mut *found;
            let is_guess = |own: &[u8]| guesses.results().any(|(guess, _)| guess.as_bytes() == own);
            entries.retain(|entry| !is_guess(&text[entry.start..entry.end]));
        }
        found.len() > 0
    }

    /// Goes on to the end of a word that is unknown, or of what lies between words.
    fn pass_unknown(
        &mut self,
        in_word: bool,
        found: &mut Found,
        scratch: &mut Scratch,
        amend: Amend<'_>,
    ) {
        loop {
            self.at += 1;
            let place = self.window.places[self.at];
            if place.offset == self.text.len() || place.in_word != in_word {
                return;
            }
            self.keep_window(place.offset);
            let may_start =
                !place.is_attached() && (self.options.ends == Ends::Anywhere || !place.continues);
            if may_start && self.match_here(found, scratch, amend) > 0 {
                return;
            }
        }
    }
}

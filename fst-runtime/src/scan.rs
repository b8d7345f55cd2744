//! Running text, split into tokens by longest match.

use alloc::vec::Vec;
use core::ops::Range;

use crate::alphabet::Code;
use crate::readings::Readings;
use crate::table::Table;

/// The most symbols in one match. It is what keeps the time linear for any grammar.
const LONGEST: usize = 256;
/// The most states that a match is followed in at once.
const WIDEST: usize = 4096;

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// The grammar has readings for it.
    Known,
    /// A word for which it has none.
    Unknown,
    /// The spaces and punctuation between other tokens.
    Between,
}

/// A piece of the text that was scanned.
#[derive(Clone, Debug)]
pub struct Token<'a, T> {
    start: usize,
    text: &'a str,
    kind: TokenKind,
    readings: Readings<T>,
}

impl<'a, T> Token<'a, T> {
    /// Where it is in the text, in bytes.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The piece itself.
    #[must_use]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Whether it is known, unknown or no word at all.
    #[must_use]
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Its analyses, which are empty unless it is [`TokenKind::Known`].
    #[must_use]
    pub fn readings(&self) -> &Readings<T> {
        &self.readings
    }
}

/// The iterator that `scan` returns. Its tokens, put end to end, are the whole text.
///
/// At each word boundary it takes the longest stretch that the grammar accepts and that ends at a
/// boundary, so entries of several words are found. A match has at most 256 symbols.
#[derive(Clone, Debug)]
#[must_use]
pub struct Scan<'a, T> {
    table: &'a Table<'a>,
    text: &'a str,
    at: usize,
    boundaries: bool,
    /// The end of the match at `at`, if it has been found already; its results are in `readings`.
    pending: Option<usize>,
    readings: Readings<T>,
    states: [Vec<u32>; 2],
    ends: Vec<usize>,
}

/// Letters, digits, marks and joiners. `core` knows no marks, so the rest is found by exclusion.
fn in_word(character: char) -> bool {
    let separates = matches!(character,
        '\0'..='\u{ac}' | '\u{ae}'..='\u{2ff}' | '\u{37e}' | '\u{387}' | '\u{55a}'..='\u{55f}' | '\u{589}' | '\u{5be}' | '\u{5c3}'
        | '\u{600}'..='\u{60f}' | '\u{61b}'..='\u{61f}' | '\u{66a}'..='\u{66d}' | '\u{6d4}' | '\u{964}' | '\u{965}'
        | '\u{f04}'..='\u{f14}' | '\u{104a}' | '\u{104b}' | '\u{1360}'..='\u{1368}' | '\u{166e}' | '\u{1680}' | '\u{17d4}' | '\u{17d5}'
        | '\u{2000}'..='\u{200b}' | '\u{200e}'..='\u{20cf}' | '\u{2100}'..='\u{2bff}' | '\u{2e00}'..='\u{303f}' | '\u{30fb}'
        | '\u{fe00}'..='\u{fe1f}' | '\u{fe30}'..='\u{ffff}' | '\u{1f000}'..);
    !separates || character.is_alphanumeric()
}

impl<'a> Table<'a> {
    /// The tokens of `text`.
    pub fn scan<T>(&'a self, text: &'a str) -> Scan<'a, T> {
        let (readings, states, ends) = Default::default();
        Scan { table: self, text, at: 0, boundaries: true, pending: None, readings, states, ends }
    }
}

impl<T> Scan<'_, T> {
    /// Lets a match start and end anywhere, as `fst-match` does. It suits scripts without spaces.
    pub fn without_boundaries(self) -> Self {
        Scan { boundaries: false, pending: None, ..self }
    }

    fn is_boundary(&self, at: usize) -> bool {
        let (before, after) = self.text.split_at(at);
        !(self.boundaries && after.starts_with(in_word) && before.ends_with(in_word))
    }

    /// Follows all paths from `start` at once, flags aside, and notes the places where one can end.
    fn find_ends(&mut self, start: usize) {
        let (table, [states, next]) = (self.table, &mut self.states);
        let mut rest = self.text[start..].chars();
        self.ends.clear();
        states.clear();
        states.push(table.start);
        for _ in 0..=LONGEST {
            let (here, token) = (self.text.len() - rest.as_str().len(), table.alphabet.next_token(&mut rest));
            let (mut index, mut ends) = (0, false);
            let add = |states: &mut Vec<u32>, state| {
                states.extend((states.len() < WIDEST && !states.contains(&state)).then_some(state))
            };
            next.clear();
            while let Some(&state) = states.get(index) {
                table.moves(state, Code::JUMP, u32::MAX, |step| add(states, step.state()));
                table.moves(state, Code::END, u32::MAX, |_| ends = true);
                table.moves(state, token.map_or(Code::PAST, |token| token.code), u32::MAX, |step| {
                    add(next, step.state())
                });
                index += 1;
            }
            self.ends.extend((ends && here > start).then_some(here));
            if next.is_empty() {
                break;
            }
            core::mem::swap(states, next);
        }
    }

    /// The end of the longest match at `start`, whose results are left in `readings`.
    fn longest(&mut self, start: usize) -> Option<usize> {
        self.is_boundary(start).then(|| self.find_ends(start))?;
        loop {
            let end = self.ends.pop()?;
            if self.is_boundary(end) {
                self.table.lookup(&self.text[start..end], &mut self.readings);
                if !self.readings.is_empty() {
                    return Some(end);
                }
            }
        }
    }
}

impl<'a, T> Iterator for Scan<'a, T> {
    type Item = Token<'a, T>;

    fn next(&mut self) -> Option<Token<'a, T>> {
        let (start, mut readings) = (self.at, Readings::new());
        let is_word = in_word(self.text[start..].chars().next()?);
        let kind = if let Some(end) = self.pending.take().or_else(|| self.longest(start)) {
            (self.at, readings.found) = (end, self.readings.found.clone());
            TokenKind::Known
        } else {
            for character in self.text[start..].chars().take_while(|&character| in_word(character) == is_word)
            {
                self.pending = if self.at > start { self.longest(self.at) } else { None };
                if self.pending.is_some() {
                    break;
                }
                self.at += character.len_utf8();
            }
            if is_word { TokenKind::Unknown } else { TokenKind::Between }
        };
        Some(Token { start, text: &self.text[start..self.at], kind, readings })
    }
}

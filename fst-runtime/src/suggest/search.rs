//! Finds every word within some edits of the input, by walking the analyser's tables depth first.
//!
//! Each string is tried once, with all the paths that read it. While an edit is left, every symbol
//! that those can read is tried. After that only the input's own letters are, which is most of the
//! walk.

use alloc::vec::Vec;
use core::ops::Range;

use super::edits::Edits;
use crate::frontier::{Cost, Frontier};
use crate::layout::{Column, Lookahead};
use crate::table::{Budget, Stop, Table};

/// The steps for one search, which take some tenths of a second. Two edits in a large grammar take
/// a hundredth of that.
const BUDGET: usize = 20_000_000;
/// Keeping and ranking a word takes about as long as so many steps.
const STEPS_PER_WORD: usize = 40;

/// A symbol that a candidate can go on with.
#[derive(Clone, Copy)]
struct Letter {
    column: Column,
    first: char,
    /// Those of its first character.
    matches: u64,
    is_long: bool,
}

struct Search<'a, F> {
    table: &'a Table<'a>,
    /// The input as it is, and without its capitals. A letter matches either.
    inputs: [&'a [char]; 2],
    frontier: Frontier<'a>,
    edits: Edits,
    /// By column, once each has been needed.
    letters: Vec<Option<Letter>>,
    /// Those that begin with a letter of the input.
    own: Vec<Letter>,
    /// For each bit of the matches, the symbols of `own` that have it: as a lookahead, and as bits
    /// by their places there.
    by_match: [(Lookahead, u128); u64::BITS as usize],
    /// The columns still to be tried, at every depth.
    columns: Vec<Column>,
    candidate: Vec<char>,
    found: F,
}

/// Calls `found` on each word within `edits` of the input.
pub(super) fn near(
    table: &Table<'_>,
    inputs: [&[char]; 2],
    edits: usize,
    found: impl FnMut(&[char], Cost),
) -> Result<(), Stop> {
    let mut search = Search {
        table,
        inputs,
        frontier: Frontier::new(table, Budget(BUDGET)),
        edits: Edits::new(inputs[0].len(), edits),
        letters: alloc::vec![None; table.alphabet.columns().into()],
        own: Vec::new(),
        by_match: [(Lookahead::default(), 0); u64::BITS as usize],
        columns: Vec::new(),
        candidate: Vec::new(),
        found,
    };
    let listed = search.list_own();
    let start = search.frontier.start()?;
    search.visit(start, search.edits.wanted(0)).and(listed)
}

/// The places of the bits that are set.
fn bits(mut set: u128) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

impl<F: FnMut(&[char], Cost)> Search<'_, F> {
    fn matches(&self, letter: char) -> u64 {
        let [written, plain] = self.inputs;
        written.iter().zip(plain).rev().fold(0, |all, (&a, &b)| {
            (all | u64::from(a == letter || b == letter)) << 1
        })
    }

    fn letter(&mut self, column: Column) -> Option<Letter> {
        if let Some(known) = *self.letters.get(usize::from(column.0))? {
            return Some(known);
        }
        let mut characters = self.table.alphabet.spelling(column).chars();
        let first = characters.next()?;
        let letter = Letter {
            column,
            first,
            matches: self.matches(first),
            is_long: characters.next().is_some(),
        };
        Some(*self.letters[usize::from(column.0)].insert(letter))
    }

    fn list_own(&mut self) -> Result<(), Stop> {
        let alphabet = self.table.alphabet;
        let mut has_long = false;
        for &first in self.inputs.into_iter().flatten() {
            let (column, starts_long) = alphabet.single(first);
            has_long |= starts_long;
            if self.own.iter().all(|letter| letter.first != first) {
                self.own.push(Letter {
                    column,
                    first,
                    matches: self.matches(first),
                    is_long: false,
                });
            }
        }
        for column in (Column::FIRST.0..alphabet.columns()).filter(|_| has_long) {
            let long = self
                .letter(Column(column))
                .filter(|letter| letter.is_long && letter.matches != 0);
            self.own.extend(long);
        }
        for (letter, place) in self.own.iter().zip(0..u128::BITS) {
            for bit in bits(letter.matches.into()) {
                let (ahead, places) = &mut self.by_match[bit];
                *ahead = ahead.or(Lookahead::starting(letter.column));
                *places |= 1 << place;
            }
        }
        if self.own.len() > u128::BITS as usize {
            Err(Stop::OverBudget)
        } else {
            Ok(())
        }
    }

    /// `paths` have read the candidate, and `wanted` is what [`Edits::wanted`] says of it. A
    /// candidate is never longer than the input and the edits, which bounds the recursion.
    fn visit(&mut self, paths: Range<usize>, wanted: Option<u64>) -> Result<(), Stop> {
        if self.edits.is_near(self.candidate.len())
            && !self.candidate.is_empty()
            && let Some(cost) = self.frontier.accepts(paths.clone())?
        {
            self.frontier.budget.spend(STEPS_PER_WORD)?;
            (self.found)(&self.candidate, cost);
        }
        if let Some(wanted) = wanted {
            for place in
                bits(bits(wanted.into()).fold(0, |places, bit| places | self.by_match[bit].1))
            {
                let letter = self.own[place];
                if self.frontier.can_read(paths.clone(), letter.column) {
                    self.try_letter(paths.clone(), letter)?;
                }
            }
            return Ok(());
        }

        let start = self.columns.len();
        self.frontier.columns(paths.clone(), &mut self.columns)?;
        for index in start..self.columns.len() {
            match self.letter(self.columns[index]) {
                Some(letter) => self.try_letter(paths.clone(), letter)?,
                // A wildcard stands for endlessly many letters. Only those of the input are tried.
                None => {
                    for place in 0..self.own.len() {
                        if self.own[place].column == Column::OTHER {
                            self.try_letter(paths.clone(), self.own[place])?;
                        }
                    }
                }
            }
        }
        self.columns.truncate(start);
        Ok(())
    }

    #[inline]
    fn try_letter(&mut self, paths: Range<usize>, letter: Letter) -> Result<(), Stop> {
        let depth = self.candidate.len();
        let mut is_alive = self.edits.push(depth, letter.matches);
        self.candidate.push(letter.first);
        if letter.is_long {
            for character in self.table.alphabet.spelling(letter.column).chars().skip(1) {
                is_alive = is_alive
                    && self
                        .edits
                        .push(self.candidate.len(), self.matches(character));
                self.candidate.push(character);
            }
        }
        if is_alive {
            let wanted = self.edits.wanted(self.candidate.len());
            let ending = if self.edits.is_near(self.candidate.len()) {
                Lookahead::END
            } else {
                Lookahead::default()
            };
            let ahead = wanted.map_or(Lookahead::ANYTHING, |wanted| {
                bits(wanted.into()).fold(ending, |ahead, bit| ahead.or(self.by_match[bit].0))
            });
            let next = self.frontier.read(paths, letter.column, ahead)?;
            if !next.is_empty() {
                self.visit(next.clone(), wanted)?;
                self.frontier.forget(next);
            }
        }
        self.candidate.truncate(depth);
        Ok(())
    }
}

//! The lookup layout for one direction of a grammar.
//!
//! Numbers are little-endian and unaligned, and every reference is an offset, so the bytes work
//! as they are on any target. The layout is eleven `u32`s and then eight sections:
//!
//! | Header word | Meaning |
//! |---|---|
//! | 0 | the start state, as [`Step::state`] gives it |
//! | 1 | the number of flag features |
//! | 2 to 9 | the length in bytes of each section, in the order below |
//! | 10 | the first action that has flags; those that have come last |
//!
//! | Section | Content |
//! |---|---|
//! | pages, codes, filter, names, spellings | input text to symbol codes; see [`crate::alphabet`] |
//! | cells | one [`Step`] each; the cell of a state for an input code is at `row + code` |
//! | choices | a `u32` of lookahead bits and a [`Step`] each; what a fork cell points at |
//! | actions | what steps write and test; see [`crate::action`] |
//!
//! Rows overlap (Tarjan and Yao's row displacement): each state has a row of its own, and a cell
//! belongs to it when the code stored in the cell is the one asked for. The end of the word is a
//! symbol like any other, so accepting is a step too. Most input epsilons are compiled away. Those
//! that remain are *jumps*, listed as a fork under the code [`Code::JUMP`]. The cells end in a
//! vacant row, and the choices in [`GROUP`] spare ones.

use crate::alphabet::{Alphabet, Code};

/// Changes whenever the layout does. Files with another layout are laid out afresh when opened.
pub const LAYOUT_VERSION: u32 = 1;

/// How many choices a batch of lookups reads at once.
pub const GROUP: usize = 4;

/// One move, or a fork into several, packed into 64 bits.
///
/// From the low end: 15 bits of input code, the fork bit, 23 bits of action, and 25 bits of state.
/// A fork keeps its number of choices in place of the action and the first choice in place of the state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Step(pub u64);

impl Step {
    /// A cell that no code matches.
    pub const VACANT: Step = Step(0x7fff);
    /// One more than the greatest action or number of choices.
    pub const ACTIONS: usize = 1 << 23;
    /// One more than the greatest row or choice.
    pub const ROWS: usize = 1 << 24;

    /// The state value for a row; the low bit says that the row has jumps.
    pub const fn state_of(row: u32, has_jumps: bool) -> u32 {
        row << 1 | has_jumps as u32
    }

    /// A move that reads `code`, does `action` and goes to `state`.
    #[inline(always)]
    pub const fn new(code: Code, action: u32, state: u32) -> Step {
        Step(code.0 as u64 | (action as u64) << 16 | (state as u64) << 39)
    }

    /// A fork on `code` into `count` choices, from the one at `first`.
    #[inline(always)]
    pub const fn fork(code: Code, first: u32, count: u32) -> Step {
        Step(Step::new(code, count, first).0 | 0x8000)
    }

    #[inline(always)]
    pub(crate) fn is_move_on(self, code: Code) -> bool {
        self.0 as u16 == code.0
    }

    #[inline(always)]
    pub(crate) fn is_fork_on(self, code: Code) -> bool {
        self.0 as u16 == code.0 | 0x8000
    }

    #[inline(always)]
    pub(crate) fn action(self) -> u32 {
        (self.0 >> 16) as u32 & (Self::ACTIONS as u32 - 1)
    }

    #[inline(always)]
    pub(crate) fn state(self) -> u32 {
        (self.0 >> 39) as u32
    }
}

/// A move of a fork, with the codes (modulo 32) that can come after it.
pub(crate) type Choice = [u8; 12];

#[inline(always)]
pub(crate) fn unpack(choice: &Choice) -> (u32, Step) {
    let [a, b, c, d, step @ ..] = *choice;
    (u32::from_le_bytes([a, b, c, d]), Step(u64::from_le_bytes(step)))
}

/// One direction of a grammar, borrowed from its bytes.
///
/// Every access is bounds-checked and every walk has a budget, so no bytes can cause a panic or a hang.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    pub(crate) alphabet: Alphabet<'a>,
    pub(crate) start: u32,
    pub(crate) features: usize,
    pub(crate) flagged: u32,
    pub(crate) actions: &'a [u8],
    pub(crate) cells: &'a [[u8; 8]],
    pub(crate) choices: &'a [Choice],
}

impl<'a> Table<'a> {
    /// Splits `bytes` into sections. Generated code calls this in a `static`, so it costs nothing at
    /// run time, and passes the map of multi-character symbols; without one they are found by bisection.
    pub const fn new(bytes: &'a [u8], multichar: Option<&'a phf::Map<&'static str, u16>>) -> Self {
        let mut rest = bytes;
        let header = take(&mut rest, 44).as_chunks::<4>().0;
        let alphabet = Alphabet {
            pages: take(&mut rest, word(header, 2)).as_chunks().0,
            codes: take(&mut rest, word(header, 3)).as_chunks().0,
            filter: take(&mut rest, word(header, 4)),
            names: take(&mut rest, word(header, 5)).as_chunks().0,
            spellings: take(&mut rest, word(header, 6)),
            multichar,
        };
        Table {
            alphabet,
            start: word(header, 0),
            features: word(header, 1) as u16 as usize,
            flagged: word(header, 10),
            cells: take(&mut rest, word(header, 7)).as_chunks().0,
            choices: take(&mut rest, word(header, 8)).as_chunks().0,
            actions: take(&mut rest, word(header, 9)),
        }
    }

    /// The cell of `state` for `code`, which may belong to another row.
    #[inline(always)]
    pub(crate) fn cell(&self, state: u32, code: Code) -> Step {
        let cell = self.cells.get((state >> 1) as usize + code.0 as usize);
        cell.map_or(Step::VACANT, |bytes| Step(u64::from_le_bytes(*bytes)))
    }

    #[inline(always)]
    pub(crate) fn choices(&self, fork: Step) -> &'a [Choice] {
        let first = fork.state() as usize;
        self.choices.get(first..first + fork.action() as usize).unwrap_or_default()
    }

    /// The moves of `state` that read nothing.
    #[inline(always)]
    pub(crate) fn jumps(&self, state: u32) -> &'a [Choice] {
        if state & 1 == 0 { &[] } else { self.choices(self.cell(state, Code::JUMP)) }
    }

    /// Calls `visit` for each move of `state` on `code` that is open to one of the [`Code::bit`]s in `next`.
    pub(crate) fn moves(&self, state: u32, code: Code, next: u32, mut visit: impl FnMut(Step)) {
        let cell = self.cell(state, code);
        if cell.is_move_on(code) {
            visit(cell);
        } else if cell.is_fork_on(code) {
            let open = self.choices(cell).iter().map(unpack).filter(|(mask, _)| mask & next != 0);
            open.for_each(|(_, step)| visit(step));
        }
    }
}

const fn word(header: &[[u8; 4]], index: usize) -> u32 {
    if index < header.len() { u32::from_le_bytes(header[index]) } else { 0 }
}

const fn take<'a>(rest: &mut &'a [u8], length: u32) -> &'a [u8] {
    let Some((head, tail)) = rest.split_at_checked(length as usize) else { return &[] };
    *rest = tail;
    head
}

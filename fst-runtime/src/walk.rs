//! The fast search: depth first over the tables, with an explicit stack.
//!
//! It follows every path, so it can be exponential or endless. It therefore has a budget, and a word
//! that exhausts it is looked up again by [`crate::lattice`], which is slower but polynomial.

use alloc::vec::Vec;

use crate::action::{Action, FlagOp, SHORT_TEXT};
use crate::alphabet::{Code, Token};
use crate::engine::Resume;
use crate::flags::Flags;
use crate::found::{Found, MOST_RESULTS, most_text};
use crate::lattice::Lattice;
use crate::readings::Readings;
use crate::table::{Choice, Step, Table, unpack};

/// The most steps for a word of `symbols` symbols.
#[inline]
pub(crate) fn budget(symbols: usize) -> usize {
    symbols.saturating_mul(16).saturating_add(20_000)
}

/// A step not yet taken, and the state of the search in which to take it.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    step: Step,
    /// Symbols read, this step's included.
    read: u32,
    /// The length of the path before it.
    length: u32,
    /// The length of the flags' trail.
    trail: u32,
}

/// An action on the present path. Most paths are dead ends, so it is done only when one is accepted.
#[derive(Clone, Copy, Debug, Default)]
struct Deed {
    action: u32,
    read: u32,
    /// The output and weight up to and including it, once it is done.
    written: u32,
    weight: f32,
}

/// Working memory. `stack`, `path` and `output` only grow: the search keeps its own count of what is in use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    pub tokens: Vec<Token>,
    stack: Vec<Frame>,
    path: Vec<Deed>,
    output: Vec<u8>,
    pub flags: Flags,
    pub resumes: Vec<Resume>,
    lattice: Lattice,
}

impl Table<'_> {
    /// Replaces the content of `readings` with the results for `word`.
    #[inline]
    pub fn lookup<T>(&self, word: &str, readings: &mut Readings<T>) {
        self.search(word, &mut readings.found, &mut readings.scratch, usize::MAX);
    }

    /// Whether `word` has any result.
    pub fn accepts(&self, word: &str) -> bool {
        let mut found = Found::default();
        self.search(word, &mut found, &mut Scratch::default(), 1);
        found.len() > 0
    }

    pub(crate) fn search(&self, word: &str, found: &mut Found, scratch: &mut Scratch, wanted: usize) {
        found.clear();
        // Positions and lengths are 32 bits wide.
        if word.len() >= 1 << 26 {
            found.cut = true;
            return;
        }
        scratch.tokens.clear();
        self.alphabet.tokenize(word, &mut scratch.tokens);
        if self.walk(scratch, found, wanted).is_none() {
            found.clear();
            scratch.lattice.search(self, &scratch.tokens, found, wanted);
        }
        found.settle();
    }

    /// Gives `None` when the budget runs out.
    #[inline]
    fn walk(&self, scratch: &mut Scratch, found: &mut Found, wanted: usize) -> Option<()> {
        let Scratch { tokens, stack, path, output, flags, .. } = scratch;
        let tokens = tokens.as_slice();
        flags.reset(self.features);
        let (mut at, mut state, mut budget) = (Frame::default(), self.start, budget(tokens.len()));
        // The depth of the stack, and how much of the path has been done.
        let (mut depth, mut done) = (0, 0);
        loop {
            // Find the next step: the only move from `state`, or else the latest one put aside.
            let mut going = false;
            if let Some(&[token, next]) = tokens.get(at.read as usize..).and_then(<[Token]>::first_chunk) {
                let cell = self.cell(state, token.code);
                if state & 1 != 0 {
                    let jumps = self.jumps(state);
                    budget = budget.checked_sub(jumps.len())?;
                    depth = put_aside(stack, depth, at, jumps, token.code)?;
                }
                at.read += 1;
                if cell.is_move_on(token.code) {
                    (at.step, going) = (cell, true);
                } else if cell.is_fork_on(token.code) {
                    let choices = self.choices(cell);
                    budget = budget.checked_sub(choices.len())?;
                    depth = put_aside(stack, depth, at, choices, next.code)?;
                }
            } else {
                self.spell(path.get_mut(..at.length as usize)?, done, tokens, output, found)?;
                done = at.length as usize;
                if found.len() >= wanted {
                    return Some(());
                }
            }
            // Take it. Only a flag can refuse, and then the next one is tried.
            loop {
                if !going {
                    let Some(top) = depth.checked_sub(1) else { return Some(()) };
                    (at, depth) = (*stack.get(top)?, top);
                    done = done.min(at.length as usize);
                }
                budget = budget.checked_sub(1)?;
                if at.step.action() < self.flagged {
                    break;
                }
                let ops = Action::read(self.actions, at.step.action())?.flags;
                budget = budget.checked_sub(ops.len() / 4)?;
                match flags.apply(at.trail, ops.iter().map(FlagOp::from_bytes)) {
                    Some(trail) => break at.trail = trail,
                    None => going = false,
                }
            }
            if path.len() <= at.length as usize {
                grow(path, at.length as usize);
            }
            let deed = path.get_mut(at.length as usize)?;
            (deed.action, deed.read) = (at.step.action(), at.read);
            at.length += u32::from(at.step.action() != 0);
            state = at.step.state();
        }
    }

    /// Does the actions of `path` after the first `done`, and makes a result of the output.
    #[inline]
    fn spell(
        &self,
        path: &mut [Deed],
        done: usize,
        tokens: &[Token],
        output: &mut Vec<u8>,
        found: &mut Found,
    ) -> Option<()> {
        let (before, rest) = path.split_at_mut_checked(done)?;
        let (mut written, mut weight) = before.last().map_or((0, 0.0), |deed| (deed.written, deed.weight));
        let most_text = most_text(tokens.len());
        for deed in rest {
            let [length, text @ ..] =
                self.actions.get(deed.action as usize * 4..)?.first_chunk::<{ SHORT_TEXT + 1 }>()?;
            if *length as usize <= SHORT_TEXT
                && let Some(room) = output.get_mut(written as usize..).and_then(<[u8]>::first_chunk_mut)
            {
                *room = *text;
                written += u32::from(*length);
            } else {
                let action = Action::read(self.actions, deed.action)?;
                let read = tokens.get((deed.read as usize).wrapping_sub(1)).map_or('\0', |token| token.first);
                (written, weight) =
                    (write(output, written as usize, &action, read, most_text)?, weight + action.weight);
            }
            (deed.written, deed.weight) = (written, weight);
        }
        let start = found.text.len();
        found.text.extend_from_slice(output.get(..written as usize)?);
        found.close(start, weight);
        (found.len() <= MOST_RESULTS && found.text.len() <= most_text).then_some(())
    }
}

/// Stacks the choices that are open to `next`, and gives the new depth.
/// Each is written whether or not it is open, which avoids a branch that cannot be predicted.
#[inline(always)]
fn put_aside(
    stack: &mut Vec<Frame>,
    mut depth: usize,
    at: Frame,
    choices: &[Choice],
    next: Code,
) -> Option<usize> {
    if stack.len() < depth + choices.len() {
        grow(stack, depth + choices.len());
    }
    for (mask, step) in choices.iter().map(unpack) {
        *stack.get_mut(depth)? = Frame { step, ..at };
        depth += usize::from(mask & next.bit() != 0);
    }
    Some(depth)
}

#[inline]
fn write(
    output: &mut Vec<u8>,
    mut written: usize,
    action: &Action<'_>,
    read: char,
    most: usize,
) -> Option<u32> {
    for piece in action.text(read, &mut [0; 4]) {
        let end = written + piece.len();
        if output.len() < end + SHORT_TEXT {
            if end > most {
                return None;
            }
            grow(output, end + SHORT_TEXT);
        }
        if !piece.is_empty() {
            output.get_mut(written..end)?.copy_from_slice(piece);
        }
        written = end;
    }
    Some(written as u32)
}

#[cold]
pub(crate) fn grow<T: Clone + Default>(buffer: &mut Vec<T>, needed: usize) {
    buffer.resize(needed + needed / 2 + 32, T::default());
}

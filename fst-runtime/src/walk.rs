//! The fast search: depth first over the tables, with an explicit stack.
//!
//! It follows every path, so it can be exponential or endless. It therefore has a budget, and a word
//! that exhausts it is looked up again by [`crate::lattice`], which is slower but polynomial.

use alloc::vec::Vec;

use crate::action::{Action, FlagOp, SHORT_TEXT};
use crate::alphabet::{Code, Token};
use crate::lattice::Lattice;
use crate::readings::{Found, MOST_RESULTS, Readings};
use crate::table::{Choice, Step, Table, unpack};

/// The most bytes of results for a word of `symbols` symbols.
pub(crate) fn most_text(symbols: usize) -> usize {
    symbols.saturating_mul(16).saturating_add(1 << 20)
}

/// A step not yet taken, and the state of the search in which to take it.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    step: Step,
    /// Symbols read, this step's included.
    read: u32,
    written: u32,
    weight: f32,
    /// The length of the flags' trail.
    trail: u32,
}

/// The values of the flag features, with a trail of changes to undo.
#[derive(Clone, Debug, Default)]
struct Flags {
    values: Vec<i16>,
    trail: Vec<(u16, i16)>,
}

impl Flags {
    /// Goes back to the values at trail length `since`, and applies `ops`. Gives the new length.
    #[inline]
    fn apply(&mut self, since: u32, ops: &[[u8; 5]]) -> Option<u32> {
        while self.trail.len() > since as usize {
            let (feature, value) = self.trail.pop()?;
            *self.values.get_mut(feature as usize)? = value;
        }
        for op in ops.iter().map(FlagOp::from_bytes) {
            let held = self.values.get_mut(op.feature as usize)?;
            let value = op.apply(*held)?;
            if value != *held {
                self.trail.push((op.feature, core::mem::replace(held, value)));
            }
        }
        Some(self.trail.len() as u32)
    }
}

/// Working memory. `stack` and `output` only grow: the search keeps its own count of what is in use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    pub tokens: Vec<Token>,
    stack: Vec<Frame>,
    output: Vec<u8>,
    flags: Flags,
    lattice: Lattice,
}

impl Table<'_> {
    /// Replaces the content of `readings` with the results for `word`.
    #[inline]
    pub fn lookup(&self, word: &str, readings: &mut Readings) {
        self.search(word, readings, usize::MAX);
    }

    /// Whether `word` has any result.
    pub fn accepts(&self, word: &str) -> bool {
        let mut readings = Readings::new();
        self.search(word, &mut readings, 1);
        !readings.is_empty()
    }

    fn search(&self, word: &str, readings: &mut Readings, wanted: usize) {
        let Readings { found, scratch } = readings;
        found.clear();
        // Positions and lengths are 32 bits wide.
        if word.len() >= 1 << 26 {
            found.cut = true;
            return;
        }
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
        let Scratch { tokens, stack, output, flags, .. } = scratch;
        let tokens = tokens.as_slice();
        if self.features > 0 {
            flags.trail.clear();
            flags.values.clear();
            flags.values.resize(self.features, 0);
        }
        let most_text = most_text(tokens.len());
        let mut budget = 20_000 + 16 * tokens.len();
        let mut depth = 0;
        let mut at = Frame::default();
        let mut state = self.start;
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
                let start = found.text.len();
                found.text.extend_from_slice(output.get(..at.written as usize)?);
                found.close(start, at.weight);
                if found.len() >= wanted {
                    return Some(());
                } else if found.len() > MOST_RESULTS || found.text.len() > most_text {
                    return None;
                }
            }
            // Take it. Only a flag can refuse, and then the next one is tried.
            loop {
                if !going {
                    let Some(top) = depth.checked_sub(1) else { return Some(()) };
                    (at, depth) = (*stack.get(top)?, top);
                }
                budget = budget.checked_sub(1)?;
                let record = self.actions.get(at.step.action() as usize * 4..)?;
                let [length, text @ ..] = record.first_chunk::<{ SHORT_TEXT + 1 }>()?;
                if *length as usize <= SHORT_TEXT
                    && let Some(room) =
                        output.get_mut(at.written as usize..).and_then(<[u8]>::first_chunk_mut)
                {
                    *room = *text;
                    at.written += u32::from(*length);
                    break;
                }
                let action = Action::read(self.actions, at.step.action())?;
                if !action.flags.is_empty() {
                    let Some(trail) = flags.apply(at.trail, action.flags) else {
                        going = false;
                        continue;
                    };
                    at.trail = trail;
                    budget = budget.checked_sub(action.flags.len() / 4)?;
                }
                at.weight += action.weight;
                let read = tokens.get((at.read as usize).wrapping_sub(1)).map_or('\0', |token| token.first);
                at.written = write(output, at.written as usize, &action, read, most_text)?;
                break;
            }
            state = at.step.state();
        }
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
fn grow<T: Clone + Default>(buffer: &mut Vec<T>, needed: usize) {
    buffer.resize(needed + needed / 2 + 32, T::default());
}

//! The fast search: depth first over the tables, with an explicit stack.
//!
//! It follows every path, so it can be exponential or endless. It therefore has a budget, and a
//! word that exhausts it is looked up again by [`crate::lattice`], which is slower but polynomial.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::action::{Head, SHORT_OUTPUT};
use crate::alphabet::Symbol;

use crate::flags::Flags;
use crate::found::{Found, MOST_RESULTS, most_text};
use crate::input::{BEFORE, Input, Word};
use crate::lattice::Lattice;
use crate::layout::{Cell, Choice, Lookahead, PackedChoice, Shape, Step};

use crate::table::{Budget, Stop, Table};

/// Positions and lengths are 32 bits wide, and the output may be 16 times as long as the word.
const LONGEST_WORD: usize = 1 << 26;

/// Nearly every word fits in these.
const FIRST_STACK: usize = 32;
const FIRST_OUTPUT: usize = 2 * SHORT_OUTPUT;

/// The most steps for a word of `symbols` symbols. Real words take some tens, and few over a
/// thousand.
#[inline]
pub(crate) fn budget(symbols: usize) -> usize {
    const FOR_ANY_WORD: usize = 20_000;
    const FOR_EACH_SYMBOL: usize = 16;
    symbols
        .saturating_mul(FOR_EACH_SYMBOL)
        .saturating_add(FOR_ANY_WORD)
}

/// A path that is about to take a step.
#[derive(Clone, Copy, Debug, Default)]
struct Path {
    /// The index of the last symbol read, by this step or an earlier one.
    read: u32,
    /// The length of its output before the step.
    written: u32,
    weight: f32,
    /// The length of the flags' trail before the step.
    trail: u32,
}

/// What a generated match loop puts aside in place of a [`Path`]. `state` is one of the loop's own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resume {
    pub state: u32,
    pub unread: usize,
    pub written: usize,
    pub weight: f32,
    pub trail: u32,
}

/// Working memory. The search takes `stack` and `output` as slices, which keeps its loop tight. If
/// one proves too short, that is lengthened and the word is begun again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    symbols: Vec<Symbol>,
    stack: Vec<(PackedChoice, Path)>,
    output: Vec<u8>,
    pub flags: Flags,
    pub resumes: Vec<Resume>,
    /// Few words need it, and it would make every `Readings` large.
    lattice: Option<Box<Lattice>>,
}

/// Why a walk did not finish.
enum Halt {
    Stop(Stop),
    ShortStack,
    ShortOutput,
}

impl From<Stop> for Halt {
    #[inline(always)]
    fn from(stop: Stop) -> Halt {
        Halt::Stop(stop)
    }
}

/// Makes `buffer` several times as long, so that few words are begun again, and at least `least`.
#[cold]
fn lengthen<T: Clone + Default>(buffer: &mut Vec<T>, least: usize) {
    const GROWTH: usize = 4;
    buffer.resize(least.max(buffer.len() * GROWTH), T::default());
}

/// The paths that are put aside, each with its step.
struct Stack<'a> {
    paths: &'a mut [(PackedChoice, Path)],
    depth: usize,
    budget: Budget,
}

impl Stack<'_> {
    /// Whether a choice is open can't be predicted, so its path is written either way, and only
    /// counted if it is.
    #[inline(always)]
    fn push_if(
        &mut self,
        is_open: bool,
        shape: &Shape,
        choice: PackedChoice,
        path: Path,
    ) -> Result<(), Halt> {
        let slot = self.paths.get_mut(self.depth).ok_or(Halt::ShortStack)?;
        slot.0 = choice;
        slot.1.read = path.read;
        slot.1.written = path.written;
        if shape.weights || shape.features > 0 {
            slot.1.weight = path.weight;
            slot.1.trail = path.trail;
        }
        self.depth += usize::from(is_open);
        Ok(())
    }

    /// Puts `path` aside once for each choice, from `first` on, that can go on with `ahead`.
    #[inline(always)]
    fn fork(
        &mut self,
        table: &Table<'_>,
        first: u32,
        ahead: Lookahead,
        path: Path,
    ) -> Result<(), Halt> {
        let mut index = first as usize;
        loop {
            let (choice, is_open) = table.choice(index, ahead)?;
            self.push_if(is_open, &table.shape, choice, path)?;
            index += 1;
            if table.shape.unpack_choice(choice).is_last {
                return Ok(self.budget.spend(index - first as usize)?);
            }
        }
    }

    #[inline(always)]
    fn pop(&mut self, shape: &Shape) -> Option<(Step, Path)> {
        self.depth = self.depth.wrapping_sub(1);
        let &(choice, mut path) = self.paths.get(self.depth)?;
        if !shape.weights {
            path.weight = 0.0;
        }
        Some((shape.unpack_choice(choice).step, path))
    }
}

impl Table<'_> {
    /// Finds the results for `word`, but no more than are `wanted`.
    #[inline(never)]
    pub(crate) fn search(
        &self,
        word: &str,
        found: &mut Found,
        scratch: &mut Scratch,
        wanted: usize,
    ) {
        self.search_word(self.shape, word, found, scratch, wanted);
    }

    #[inline(always)]
    pub(crate) fn search_word(
        &self,
        shape: Shape,
        word: &str,
        found: &mut Found,
        scratch: &mut Scratch,
        wanted: usize,
    ) {
        if word.len() >= LONGEST_WORD {
            found.clear();
            found.cut = true;
            return;
        }
        let mut symbols = core::mem::take(&mut scratch.symbols);
        let input = Word::new(&self.alphabet, shape.long_symbols, word, &mut symbols);
        self.search_input(shape, input, found, scratch, wanted);
        scratch.symbols = symbols;
    }

    /// Finds the results of the longest match, and gives what [`Input::matched`] says of it.
    #[inline(always)]
    pub(crate) fn search_input(
        &self,
        shape: Shape,
        input: impl Input + Copy,
        found: &mut Found,
        scratch: &mut Scratch,
        wanted: usize,
    ) -> u32 {
        let matched = loop {
            found.clear();
            match self.shaped(shape).walk(input, scratch, found, wanted) {
                Ok(matched) => break matched,
                Err(Halt::ShortStack) => lengthen(&mut scratch.stack, FIRST_STACK),
                Err(Halt::ShortOutput)
                    if scratch.output.len() <= most_text(input.longest()) + SHORT_OUTPUT =>
                {
                    lengthen(&mut scratch.output, FIRST_OUTPUT)
                }
                Err(Halt::ShortOutput | Halt::Stop(Stop::OverBudget)) => {
                    break Lattice::search(&mut scratch.lattice, self, &{ input }, found, wanted);
                }
                Err(Halt::Stop(Stop::Damaged)) => {
                    found.cut = true;
                    break 0;
                }
            }
        };
        found.settle();
        matched
    }

    /// All paths share one output buffer. A path that is put aside owns its first `written` bytes,
    /// and every path tried before it comes back began at least that far in, so those bytes are
    /// still its own. The flags' trail is shared in the same way.
    #[inline(always)]
    fn walk(
        &self,
        input: impl Input,
        scratch: &mut Scratch,
        found: &mut Found,
        wanted: usize,
    ) -> Result<u32, Halt> {
        let shape = &self.shape;
        let output = &mut scratch.output[..];
        let flags = &mut scratch.flags;
        let most_text = most_text(input.longest());
        let mut stack = Stack {
            paths: &mut scratch.stack,
            depth: 0,
            budget: Budget(budget(input.longest())),
        };
        let mut path = Path {
            read: BEFORE,
            ..Path::default()
        };
        let mut step = Step {
            target: shape.start,
            ..Step::default()
        };
        let mut longest = 0;
        flags.reset(shape.features.into());
        loop {
            // `path` has taken `step`. Look for its next, which is mostly the only one.
            let state = step.target;
            let mut has_step = false;
            if let Some(first) = input.next(path.read) {
                if let Some(jumps) = self.jumps(state) {
                    stack.fork(self, jumps, input.ahead(path.read), path)?;
                }
                path.read = first;
                loop {
                    let other = input.other(path.read);
                    match self.cell(state, input.symbol(path.read).column) {
                        Cell::Move(only) if other.is_none() => {
                            step = only;
                            has_step = true;
                        }
                        Cell::Move(step) => {
                            let choice = shape.pack_choice(Choice {
                                step,
                                lookahead: 0,
                                is_last: true,
                            });
                            stack.push_if(true, shape, choice, path)?;
                        }
                        Cell::Fork(choices) => {
                            stack.fork(self, choices, input.ahead(path.read), path)?
                        }
                        Cell::Absent => {}
                    }
                    let Some(other) = other else { break };
                    path.read = other;
                }
            } else if input.matched(path.read) >= longest {
                if input.matched(path.read) > longest {
                    longest = input.matched(path.read);
                    found.clear();
                }
                found.add(output, path.written as usize, path.weight);
                if found.len() >= wanted {
                    return Ok(longest);
                } else if found.len() > MOST_RESULTS || found.text.len() > most_text {
                    return Err(Stop::OverBudget.into());
                }
            }

            // Failing that, go back to the latest path put aside. Only a flag can refuse a step.
            let head = loop {
                if !has_step {
                    let Some(earlier) = stack.pop(shape) else {
                        return Ok(longest);
                    };
                    (step, path) = earlier;
                }
                stack.budget.spend(1)?;
                let head = Head::read(self.actions, step.action).ok_or(Stop::Damaged)?;
                if shape.features == 0 || !head.has_flags() {
                    break head;
                }
                let ops = self.action(step.action)?.flags();
                stack.budget.spend(ops.len() / FLAGS_PER_STEP)?;
                if let Some(trail) = flags.apply(path.trail, ops) {
                    path.trail = trail;
                    break head;
                }
                has_step = false;
            };

            let read = input.symbol(path.read);
            let written = path.written as usize;
            if head.is_long() {
                let action = self.action(step.action)?;
                path.written = write_slowly(output, written, action.text(&{ read }))
                    .ok_or(Halt::ShortOutput)?;
            } else {
                let room = output
                    .get_mut(written..written + SHORT_OUTPUT)
                    .and_then(<[u8]>::first_chunk_mut);
                path.written +=
                    head.write(read, shape.weights, room.ok_or(Halt::ShortOutput)?) as u32;
            }
            if shape.weights {
                path.weight += head.weight();
            }
        }
    }
}

/// So many flag operations take about as long as a step.
const FLAGS_PER_STEP: usize = 4;

/// For a long text. Gives the new length of the output, if there is room.
#[inline(never)]
fn write_slowly(output: &mut [u8], mut written: usize, pieces: [&[u8]; 3]) -> Option<u32> {
    for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
        output
            .get_mut(written..written + piece.len())?
            .copy_from_slice(piece);
        written += piece.len();
    }
    u32::try_from(written).ok()
}

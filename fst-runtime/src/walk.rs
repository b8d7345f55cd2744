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
use crate::input::{BEFORE, Input, Word, grow};
use crate::lattice::Lattice;
use crate::layout::{Cell, Lookahead, Shape, Step};

use crate::table::{Budget, Stop, Table};

/// Positions and lengths are 32 bits wide, and the output may be 16 times as long as the word.
const LONGEST_WORD: usize = 1 << 26;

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

/// A path, and the step that it is about to take.
#[derive(Clone, Copy, Debug, Default)]
struct Path {
    step: Step,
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

/// Working memory. `stack` and `output` only grow: the search keeps its own count of what is in
/// use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    symbols: Vec<Symbol>,
    stack: Vec<Path>,
    output: Vec<u8>,
    pub flags: Flags,
    pub resumes: Vec<Resume>,
    /// Few words need it, and it would make every `Readings` large.
    lattice: Option<Box<Lattice>>,
}

/// The paths that are put aside.
struct Stack<'a> {
    paths: &'a mut Vec<Path>,
    depth: usize,
    budget: Budget,
}

impl Stack<'_> {
    /// Whether a choice is open can't be predicted, so its path is written either way, and only
    /// counted if it is.
    #[inline(always)]
    fn push_if(&mut self, is_open: bool, path: Path) {
        if self.depth >= self.paths.len() {
            grow(self.paths, self.depth);
        }
        self.paths[self.depth] = path;
        self.depth += usize::from(is_open);
    }

    /// Puts `path` aside once for each choice, from `index` on, that can go on with `ahead`.
    #[inline(always)]
    fn fork(
        &mut self,
        table: &Table<'_>,
        mut index: u32,
        ahead: Lookahead,
        path: Path,
    ) -> Result<(), Stop> {
        loop {
            self.budget.spend(1)?;
            let (choice, is_open) = table.choice(index, ahead)?;
            self.push_if(
                is_open,
                Path {
                    step: choice.step,
                    ..path
                },
            );
            if choice.is_last {
                return Ok(());
            }
            index = index.wrapping_add(1);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Path> {
        self.depth = self.depth.checked_sub(1)?;
        self.paths.get(self.depth).copied()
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
        found.clear();
        let matched = match self.shaped(shape).walk(input, scratch, found, wanted) {
            Ok(matched) => matched,
            Err(Stop::OverBudget) => {
                Lattice::search(&mut scratch.lattice, self, &{ input }, found, wanted)
            }
            Err(Stop::Damaged) => {
                found.cut = true;
                0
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
    ) -> Result<u32, Stop> {
        let Scratch {
            stack,
            output,
            flags,
            ..
        } = scratch;
        let most_text = most_text(input.longest());
        let mut stack = Stack {
            paths: stack,
            depth: 0,
            budget: Budget(budget(input.longest())),
        };
        let mut path = Path {
            step: Step {
                target: self.shape.start,
                ..Step::default()
            },
            read: BEFORE,
            ..Path::default()
        };
        let mut longest = 0;
        flags.reset(self.shape.features.into());
        loop {
            // The step of `path` has been taken. Look for its next, which is mostly the only one.
            let state = path.step.target;
            let mut has_step = false;
            if let Some(first) = input.next(path.read) {
                if let Some(jumps) = self.jumps(state) {
                    stack.fork(self, jumps, input.ahead(path.read), path)?;
                }
                path.read = first;
                loop {
                    let other = input.other(path.read);
                    match self.cell(state, input.symbol(path.read).column) {
                        Cell::Move(step) if other.is_none() => {
                            path.step = step;
                            has_step = true;
                        }
                        Cell::Move(step) => stack.push_if(true, Path { step, ..path }),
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
                    return Err(Stop::OverBudget);
                }
            }

            // Failing that, go back to the latest path put aside. Only a flag can refuse a step.
            let head = loop {
                if !has_step {
                    let Some(earlier) = stack.pop() else {
                        return Ok(longest);
                    };
                    path = earlier;
                }
                stack.budget.spend(1)?;
                let head = Head::read(self.actions, path.step.action).ok_or(Stop::Damaged)?;
                if self.shape.features == 0 || !head.has_flags() {
                    break head;
                }
                let ops = self.action(path.step.action)?.flags();
                stack.budget.spend(ops.len() / FLAGS_PER_STEP)?;
                if let Some(trail) = flags.apply(path.trail, ops) {
                    path.trail = trail;
                    break head;
                }
                has_step = false;
            };

            let read = input.symbol(path.read);
            let written = path.written as usize;
            match output
                .get_mut(written..written + SHORT_OUTPUT)
                .and_then(<[u8]>::first_chunk_mut)
            {
                Some(room) if !head.is_long() => {
                    path.written += head.write(read, self.shape.weights, room) as u32
                }
                _ => {
                    let action = self.action(path.step.action)?;
                    path.written =
                        write_slowly(output, written, action.text(&{ read }), most_text)?;
                }
            }
            if self.shape.weights {
                path.weight += head.weight();
            }
        }
    }
}

/// So many flag operations take about as long as a step.
const FLAGS_PER_STEP: usize = 4;

/// For a long text, or when the buffer must grow. Gives the new length of the output.
#[inline(never)]
fn write_slowly(
    output: &mut Vec<u8>,
    mut written: usize,
    pieces: [&[u8]; 3],
    most: usize,
) -> Result<u32, Stop> {
    for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
        let end = written + piece.len();
        if end > most {
            return Err(Stop::OverBudget);
        } else if output.len() < end + SHORT_OUTPUT {
            grow(output, end + SHORT_OUTPUT);
        }
        output[written..end].copy_from_slice(piece);
        written = end;
    }
    Ok(written as u32)
}

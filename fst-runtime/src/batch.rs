//! Looks many words up at once, breadth first.
//!
//! One word at a time, the processor spends most of its time waiting: for a cell that isn't in the
//! cache, or to recover from a branch that it guessed wrong. Here all the paths of all the words
//! take one step in a loop that has no branches, so the waits overlap. A path only remembers its
//! parent, and the outputs are read off backwards for the paths that reach the end.
//!
//! Loads from the tables have loops of their own. A store whose address waits on one of them would
//! hold up all the loads after it.

use alloc::vec::Vec;

use crate::action::{Action, SHORT_TEXT};
use crate::alphabet::{Code, Token};
use crate::found::{Entry, Found, MOST_RESULTS};
use crate::readings::Readings;
use crate::table::{Choice, GROUP, Step, Table, unpack};
use crate::walk::grow;

/// Enough to keep the processor busy, and few enough for their paths to stay in its cache.
const WORDS: usize = 128;
/// Words that need more than these are left to the search that has budgets.
const MOST_PATHS: usize = 1 << 16;
const MOST_TEXT: usize = 1 << 16;
const LONGEST_WORD: usize = 1 << 10;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default)]
struct Path {
    /// The step that ends it, or the fork that it has yet to choose from.
    step: Step,
    /// The index of the next token.
    read: u32,
    parent: u32,
}

/// Working memory. The vectors only grow, and each loop counts what it uses.
#[derive(Debug, Default)]
pub struct Batch {
    tokens: Vec<Token>,
    paths: Vec<Path>,
    /// Forks with the lookahead bit that their choices must have.
    forks: Vec<(Path, u32)>,
    /// What has been fetched for each path, or for each fork.
    cells: Vec<(Step, Code, Code)>,
    groups: Vec<[Choice; GROUP]>,
    /// The paths that are at the end of their word.
    accepted: Vec<u32>,
    /// At each word's last token, the first of its places in `accepted`; and at each place, the next.
    first: Vec<u32>,
    next: Vec<u32>,
    weights: Vec<f32>,
}

#[inline(always)]
fn room<T: Clone + Default>(buffer: &mut Vec<T>, needed: usize) -> &mut [T] {
    if buffer.len() < needed {
        grow(buffer, needed);
    }
    buffer
}

impl Table<'_> {
    /// Calls `answer` with each word and its results, in order, until it fails.
    ///
    /// # Errors
    /// The error of `answer`.
    #[inline]
    pub fn lookup_each<T, E>(
        &self,
        words: &[&str],
        batch: &mut Batch,
        readings: &mut Readings<T>,
        mut answer: impl FnMut(&str, &Readings<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        for words in words.chunks(WORDS) {
            let mut ends = [0; WORDS];
            // A path has no room for the values of flags.
            let searched = self.features == 0 && batch.search(self, words, &mut ends).is_some();
            for (word, end) in words.iter().zip(ends) {
                if !searched || batch.read_off(self, end, &mut readings.found).is_none() {
                    self.lookup(word, readings);
                }
                answer(word, readings)?;
            }
        }
        Ok(())
    }
}

impl Batch {
    /// Sets `ends` to the index of each word's last token.
    fn search(&mut self, table: &Table<'_>, words: &[&str], ends: &mut [usize]) -> Option<()> {
        self.tokens.clear();
        for ((word, end), path) in words.iter().zip(ends).zip(room(&mut self.paths, WORDS)) {
            *path = Path {
                step: Step::new(Code::JUMP, 0, table.start),
                read: self.tokens.len() as u32,
                parent: NONE,
            };
            table.alphabet.tokenize(Some(word).filter(|word| word.len() <= LONGEST_WORD)?, &mut self.tokens);
            *end = self.tokens.len() - 1;
        }
        self.tokens.push(*self.tokens.last()?);
        let (mut done, mut count, mut accepted, mut rounds) = (0, words.len(), 0, 0);
        while done < count {
            let (moved, forks) = self.step(table, done..count, &mut accepted)?;
            (done, count, rounds) = (count, self.choose(table, moved, forks)?, rounds + 1);
            if rounds > 4 * LONGEST_WORD {
                return None;
            }
        }
        self.first.clear();
        self.first.resize(self.tokens.len(), NONE);
        for ((&path, next), place) in
            self.accepted[..accepted].iter().zip(room(&mut self.next, accepted)).zip(0..)
        {
            *next =
                core::mem::replace(self.first.get_mut(self.paths.get(path as usize)?.read as usize)?, place);
        }
        Some(())
    }

    /// Moves each path in `front` on. Gives the new number of paths, and the number of forks met.
    #[inline(never)]
    fn step(
        &mut self,
        table: &Table<'_>,
        front: core::ops::Range<usize>,
        accepted: &mut usize,
    ) -> Option<(usize, usize)> {
        let (old, new) = room(&mut self.paths, front.end + front.len()).split_at_mut(front.end);
        let (forks, ended) =
            (room(&mut self.forks, 2 * front.len()), room(&mut self.accepted, *accepted + front.len()));
        let (old, cells) = (&old[front.start..], room(&mut self.cells, front.len()));
        for (path, slot) in old.iter().zip(&mut *cells) {
            let &[token, next] = self.tokens.get(path.read as usize..)?.first_chunk()?;
            *slot = (table.cell(path.step.state(), token.code), token.code, next.code);
        }
        let (mut moved, mut forked, mut finished) = (0, 0, *accepted);
        for ((path, &(step, code, next)), parent) in old.iter().zip(&*cells).zip(front.start as u32..) {
            let onward = Path { step, read: path.read + 1, parent };
            // Each is written whether or not it counts.
            (*new.get_mut(moved)?, *forks.get_mut(forked)?, *ended.get_mut(finished)?) =
                (onward, (onward, next.bit()), parent);
            moved += usize::from(step.is_move_on(code));
            forked += usize::from(step.is_fork_on(code));
            finished += usize::from(code == Code::PAST);
            if path.step.state() & 1 != 0 {
                *forks.get_mut(forked)? = (
                    Path { step: table.cell(path.step.state(), Code::JUMP), read: path.read, parent },
                    code.bit(),
                );
                forked += 1;
            }
        }
        *accepted = finished;
        Some((front.end + moved, forked))
    }

    /// Adds a path for each open choice, a few of each fork at a time. Gives the new number of paths.
    #[inline(never)]
    fn choose(&mut self, table: &Table<'_>, mut count: usize, mut forks: usize) -> Option<usize> {
        while forks > 0 && count <= MOST_PATHS {
            let (paths, mut left) = (room(&mut self.paths, count + GROUP * (forks + 1)), 0);
            let groups = &mut room(&mut self.groups, forks)[..forks];
            for ((fork, _), group) in self.forks.iter().zip(&mut *groups) {
                *group = *table.choices.get(fork.step.state() as usize..)?.first_chunk()?;
            }
            for (index, group) in groups.iter().enumerate() {
                let (fork, next) = *self.forks.get(index)?;
                let (first, remaining) = (fork.step.state(), fork.step.action());
                let (slots, mut taken) = (paths.get_mut(count..)?.first_chunk_mut::<GROUP>()?, 0);
                for (choice, place) in group.iter().zip(0..) {
                    let (mask, step) = unpack(choice);
                    slots[taken % GROUP] = Path { step, ..fork };
                    taken += usize::from((mask & next != 0) & (place < remaining));
                }
                count += taken;
                let rest =
                    Step::fork(Code::JUMP, first + GROUP as u32, remaining.saturating_sub(GROUP as u32));
                *self.forks.get_mut(left)? = (Path { step: rest, ..fork }, next);
                left += usize::from(remaining > GROUP as u32);
            }
            forks = left;
        }
        (count <= MOST_PATHS).then_some(count)
    }

    /// Spells the results of the word whose last token is at `end`, from the right end of the buffer.
    #[inline(never)]
    fn read_off(&mut self, table: &Table<'_>, end: usize, found: &mut Found) -> Option<()> {
        found.entries.clear();
        found.cut = false;
        self.weights.clear();
        let (text, mut start, mut place) =
            (room(&mut found.text, MOST_TEXT), MOST_TEXT, *self.first.get(end)?);
        while let Some(&last) = self.accepted.get(place as usize) {
            let (end, mut path) = (start, self.paths.get(last as usize)?);
            while let Some(parent) = self.paths.get(path.parent as usize) {
                let record = path.step.action() as usize * 4;
                let length = usize::from(*table.actions.get(record)?);
                if length <= SHORT_TEXT {
                    *text.get_mut(..start)?.last_chunk_mut::<SHORT_TEXT>()? =
                        *table.actions.get(..SHORT_TEXT.max(record + length + 1))?.last_chunk()?;
                    start -= length;
                } else {
                    let action = Action::read(table.actions, path.step.action())?;
                    for piece in action
                        .text(self.tokens.get(parent.read as usize)?.first, &mut [0; 4])
                        .into_iter()
                        .rev()
                    {
                        start = start.checked_sub(piece.len())?;
                        text[start..][..piece.len()].copy_from_slice(piece);
                    }
                    self.weights.push(action.weight);
                }
                path = parent;
            }
            // They are added from the left, since rounding depends on the order.
            found.entries.push(Entry {
                start,
                end,
                weight: self.weights.iter().rev().fold(0.0, |sum, weight| sum + weight),
            });
            self.weights.clear();
            place = *self.next.get(place as usize)?;
        }
        (found.len() <= MOST_RESULTS).then(|| found.settle())
    }
}

//! Spells the results of a path that has been accepted, by following its backpointers back to the
//! start.
//!
//! Every backpointer that is followed leads to a result, so no time goes to threads that died on
//! the way. Most results begin as the word does. That *copied prefix* is copied whole, and its
//! backpointers are not read.

use alloc::vec::Vec;

use crate::format::action::{Head, SHORT_ENDING, SHORT_OUTPUT};
use crate::format::alphabet::Symbol;
use crate::format::layout::{ActionId, Backpointer, BackpointersId};
use crate::format::table::{Budget, Stop, View};
use crate::search::found::{Entry, Found, MAX_RESULTS};
use crate::search::input::grow;

/// Nearly every result has less than this before its ending, and is copied at that fixed length.
const SHORT_BODY: usize = 64;
/// Nearly every word fits in this.
const FIRST_OUTPUT: usize = 2 * SHORT_OUTPUT;
/// Results that share their beginning each follow its backpointers again. So many count as one
/// step.
const BACKPOINTERS_PER_STEP: usize = 4;

/// A step that a path has taken, and the last symbol that it had then read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Taken {
    pub read: Symbol,
    /// The number of the first backpointer of its table.
    pub first: u32,
    /// The length of the word so far, if thread 0 is known to have only copied it. Otherwise 0.
    pub copied_prefix: u32,
}

impl Taken {
    /// Whether all that comes up to `backpointer` of this step is the copied prefix.
    #[inline(always)]
    fn ends_copied_prefix(&self, backpointer: usize) -> bool {
        backpointer == 0 && self.copied_prefix != 0
    }
}

/// A path that has read its input to an end.
#[derive(Clone, Copy)]
pub(crate) struct Accepted<'a> {
    /// What the copied prefixes of the steps are taken from.
    pub word: &'a [u8],
    pub steps: &'a [Taken],
    /// The step after those, whose backpointers are the endings.
    pub end: BackpointersId,
}

/// A result that is spelt from its ending back to some step.
#[derive(Clone, Copy, Debug)]
struct Tail {
    /// The number of steps before it.
    steps: usize,
    /// Which backpointer of the last of those to follow, counting from the first of its table.
    backpointer: usize,
    /// Where it begins in the output.
    start: usize,
    /// Summed at twice the precision, so that the direction doesn't show in the result.
    weight: f64,
}

/// Working memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Backtrace {
    /// Filled from the right, but for [`SHORT_BODY`] spare bytes. A tail that is put aside owns the
    /// bytes from its start on, and every tail that is tried before it begins at least as early.
    output: Vec<u8>,
    /// Where paths have met, those that are still to be followed.
    others: Vec<Tail>,
}

/// How much a search may find.
#[derive(Clone, Copy)]
pub(crate) struct Quota {
    /// It is content with so many results.
    pub wanted: usize,
    /// It is over its budget with more bytes than this.
    pub max_text: usize,
}

impl Backtrace {
    /// Adds the results of a path. Gives the number of runs that it has added, each of which is in
    /// order if their weights are equal.
    #[inline(always)]
    pub fn spell<'a>(
        &mut self,
        view: impl View<'a>,
        Accepted { word, steps, end }: Accepted<'_>,
        found: &mut Found,
        quota: &Quota,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        let table = &view.table();
        if self.output.is_empty() {
            self.widen(FIRST_OUTPUT);
        }
        self.others.clear();
        let mut runs = 0;
        let mut endings = table.shape.first_backpointer(end);
        loop {
            // The endings of one thread share whatever comes before them.
            let mut tail = Tail {
                steps: steps.len(),
                backpointer: table.backpointer(endings)?.source as usize,
                start: self.output.len() - SHORT_BODY,
                weight: 0.0,
            };
            let later = loop {
                budget.spend(1 + tail.steps / BACKPOINTERS_PER_STEP)?;
                let copied_prefix = loop {
                    match follow(view, steps, &mut self.output, &mut tail) {
                        Some(copied_prefix) => {
                            break word.get(..copied_prefix).ok_or(Stop::Damaged)?;
                        }
                        None => tail = self.follow_slowly(view, steps, tail, quota)?,
                    }
                };
                let start = self.write(tail.start, copied_prefix, quota)?;
                let later = add_endings(
                    view,
                    &self.output[start..],
                    tail.weight,
                    endings,
                    found,
                    quota,
                )?;
                runs += 1;
                if found.len() >= quota.wanted {
                    return Ok(runs);
                }
                match self.others.pop() {
                    Some(other) => tail = other,
                    None => break later,
                }
            };
            match later {
                Some(later) => endings = later,
                None => return Ok(runs),
            }
        }
    }

    /// Takes `tail` one step back, whatever that has, and puts aside any other way.
    #[inline(never)]
    fn follow_slowly<'a>(
        &mut self,
        view: impl View<'a>,
        steps: &[Taken],
        mut tail: Tail,
        quota: &Quota,
    ) -> Result<Tail, Stop> {
        let table = &view.table();
        let taken = &steps[tail.steps - 1];
        let backpointer = table.backpointer(taken.first as usize + tail.backpointer)?;
        if backpointer.next != 0 {
            self.others.push(Tail {
                backpointer: tail.backpointer + backpointer.next as usize,
                ..tail
            });
        }
        let head = Head::read(table.actions, backpointer.action).ok_or(Stop::Damaged)?;
        tail.pass(backpointer, head, table.shape.weights);
        match self.output[..tail.start].last_chunk_mut() {
            Some(room) if !head.is_long() => tail.start -= head.write(taken.read, room),
            _ => {
                let text = table.action(backpointer.action)?.text(&taken.read);
                tail.start = self.write_slowly(tail.start, text, quota)?;
            }
        }
        Ok(tail)
    }

    /// Writes `text` before `end`, and gives where it starts.
    #[inline(always)]
    fn write(&mut self, end: usize, text: &[u8], quota: &Quota) -> Result<usize, Stop> {
        let Some(start) = end.checked_sub(text.len()) else {
            return self.write_slowly(end, [text, &[], &[]], quota);
        };
        self.output[start..end].copy_from_slice(text);
        Ok(start)
    }

    /// For a long text, or where there is little room before `start`. Gives the new start.
    #[inline(never)]
    fn write_slowly(
        &mut self,
        mut start: usize,
        pieces: [&[u8]; 3],
        quota: &Quota,
    ) -> Result<usize, Stop> {
        for piece in pieces.into_iter().rev().filter(|piece| !piece.is_empty()) {
            if start < piece.len() + SHORT_OUTPUT {
                if self.output.len() - start > quota.max_text {
                    return Err(Stop::OverBudget);
                }
                let more = self.output.len() + piece.len();
                self.widen(more);
                start += more;
            }
            self.output[start - piece.len()..start].copy_from_slice(piece);
            start -= piece.len();
        }
        Ok(start)
    }

    /// Puts `more` bytes of room before the output.
    #[cold]
    fn widen(&mut self, more: usize) {
        let length = self.output.len();
        self.output.resize(length + more, 0);
        self.output.copy_within(..length, more);
        for other in &mut self.others {
            other.start += more;
        }
    }
}

impl Tail {
    #[inline(always)]
    fn pass(&mut self, backpointer: Backpointer, head: Head<'_>, weights: bool) {
        self.steps -= 1;
        self.backpointer = backpointer.source as usize;
        if weights {
            self.weight += f64::from(head.weight());
        }
    }
}

/// Takes `tail` back for as long as there is one way, with a short action and room for it. With no
/// calls, the loop fits the registers. If that leaves only the copied prefix, it gives the length
/// of that.
#[inline(always)]
fn follow<'a>(
    view: impl View<'a>,
    steps: &[Taken],
    output: &mut [u8],
    tail: &mut Tail,
) -> Option<usize> {
    let table = &view.table();
    let mut output = &mut output[..tail.start];
    for taken in steps[..tail.steps].iter().rev() {
        if taken.ends_copied_prefix(tail.backpointer) {
            return Some(taken.copied_prefix as usize);
        }
        let backpointer = table
            .backpointer(taken.first as usize + tail.backpointer)
            .ok()
            .filter(|backpointer| backpointer.next == 0)?;
        let head = Head::read(table.actions, backpointer.action).filter(|head| !head.is_long())?;
        let length = head.write(taken.read, output.last_chunk_mut()?);
        tail.start = output.len() - length;
        output = &mut output[..tail.start];
        tail.pass(backpointer, head, table.shape.weights);
    }
    Some(0)
}

/// Makes a result of `body` and each of the endings of one thread, from backpointer number `index`
/// on. Gives the first ending of the next thread. `body` ends in [`SHORT_BODY`] spare bytes.
#[inline(always)]
fn add_endings<'a>(
    view: impl View<'a>,
    body: &[u8],
    weight: f64,
    mut index: usize,
    found: &mut Found,
    quota: &Quota,
) -> Result<Option<usize>, Stop> {
    let table = &view.table();
    let length = body.len() - SHORT_BODY;
    let mut start = found.written();
    let mut backpointer = table.backpointer(index)?;
    let thread = backpointer.source;
    let later = loop {
        let head = Head::read(table.actions, backpointer.action).ok_or(Stop::Damaged)?;
        let room = found
            .text
            .get_mut(start..)
            .and_then(<[u8]>::first_chunk_mut::<{ SHORT_BODY + SHORT_ENDING }>);
        let end = match (room, head.ending(table.actions, backpointer.action)) {
            (Some(room), Some((ending, ending_length))) if length <= SHORT_BODY => {
                room[..SHORT_BODY].copy_from_slice(&body[..SHORT_BODY]);
                room[length..][..SHORT_ENDING].copy_from_slice(ending);
                start + length + ending_length
            }
            _ => add_slowly(view, &body[..length], backpointer.action, found, quota)?,
        };
        let weight = if table.shape.weights {
            weight + f64::from(head.weight())
        } else {
            0.0
        };
        found.entries.push(Entry::new(start, end, weight as f32));
        start = end;
        if backpointer.next == 0 {
            break None;
        }
        index += 1;
        backpointer = table.backpointer(index)?;
        if backpointer.source != thread {
            break Some(index);
        }
    };
    if found.len() > MAX_RESULTS || start > quota.max_text {
        return Err(Stop::OverBudget);
    }
    Ok(later)
}

/// Writes a result that is long, or for which there is no room. Gives where it ends.
#[inline(never)]
fn add_slowly<'a>(
    view: impl View<'a>,
    body: &[u8],
    ending: ActionId,
    found: &mut Found,
    quota: &Quota,
) -> Result<usize, Stop> {
    let [.., ending] = view.table().action(ending)?.text(&Symbol::END);
    let start = found.written();
    if found.len() > MAX_RESULTS || start > quota.max_text {
        return Err(Stop::OverBudget);
    }
    let end = start + body.len() + ending.len();
    if found.text.len() < end + SHORT_BODY + SHORT_ENDING {
        grow(&mut found.text, end + SHORT_BODY + SHORT_ENDING);
    }
    let (first, second) = found.text[start..end].split_at_mut(body.len());
    first.copy_from_slice(body);
    second.copy_from_slice(ending);
    Ok(end)
}

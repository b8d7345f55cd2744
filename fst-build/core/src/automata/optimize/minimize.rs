//! Minimisation.
//!
//! An acyclic automaton takes one pass from the leaves (Revuz). Otherwise blocks are refined by
//! signature, looking again only at states with a successor that moved, and never moving the
//! largest part of a block (Jacobs and Wißmann), so that each state moves at most log n times. That
//! jumps about in memory, so it starts from a partition by
//! [hashes](crate::automata::optimize::state_hash), which is mostly right already. A collision
//! costs time and nothing else.

use super::state_hash;
use crate::automata::limit::Limited;
use crate::automata::optimize::acceptor::{Acceptor, Edge, Letters};
use crate::automata::{Fst, Interner, Slices, Sym, Transition, Weight, acyclic_order, group};

impl Fst {
    /// The smallest deterministic automaton with the same strings of labels and weights.
    pub fn minimize(self) -> Limited<Fst> {
        if self.minimal {
            return Ok(self);
        }
        let (nfa, letters) = self.as_acceptor()?;
        // Its arcs are freed here, before the most memory is needed.
        let Fst { known, .. } = { self };
        Fst::minimal_from(nfa, &letters, known)
    }

    /// The same, where it is still needed as it is.
    pub(in crate::automata) fn minimal_copy(&self) -> Limited<Fst> {
        let (nfa, letters) = self.as_acceptor()?;
        Fst::minimal_from(nfa, &letters, self.known.clone())
    }

    fn as_acceptor(&self) -> Limited<(Acceptor, Letters)> {
        let is_weighted_epsilon =
            |arc: &Transition| arc.label.is_epsilon() && arc.weight != Weight::FREE;
        if self.arcs.iter().any(is_weighted_epsilon) {
            return Ok(Letters::encode(&*self.remove_epsilons()?));
        }
        Ok(Letters::encode(self))
    }

    fn minimal_from(nfa: Acceptor, letters: &Letters, known: Option<Vec<Sym>>) -> Limited<Fst> {
        let dfa = nfa.determinize()?;
        let order = acyclic_order(dfa.finals.len(), [0], |state| {
            dfa.edges(state).iter().map(|e| e.target())
        });
        let blocks = order.map_or_else(|| refine(&dfa), |order| merge_from_leaves(&dfa, &order));
        let fst = letters.decode(quotient(&dfa, &blocks), known)?;
        Ok(Fst {
            minimal: true,
            live: !fst.arcs.is_empty(),
            ..fst
        })
    }
}

#[inline]
fn signature(dfa: &Acceptor, state: u32, head: u32, blocks: &[u32], into: &mut Vec<Edge>) {
    into.clear();
    into.push(Edge::new(0, head));
    for edge in dfa.edges(state) {
        into.push(Edge::new(edge.letter(), blocks[edge.target() as usize]));
    }
}

fn merge_from_leaves(dfa: &Acceptor, order: &[u32]) -> Vec<u32> {
    let mut blocks = vec![0; dfa.finals.len()];
    let mut seen = Slices::default();
    let mut buffer = vec![];
    for &state in order {
        signature(
            dfa,
            state,
            dfa.finals[state as usize].value().to_bits(),
            &blocks,
            &mut buffer,
        );
        blocks[state as usize] = seen.number(&buffer).0;
    }
    blocks
}

/// A range of [`Partition::states`], of which the first `dirty` must be looked at again.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    end: u32,
    dirty: u32,
}

struct Partition {
    states: Vec<u32>,
    position: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    #[inline]
    fn mark(&mut self, state: u32) {
        let number = self.block_of[state as usize];
        let block = &mut self.blocks[number as usize];
        let from = self.position[state as usize];
        let to = block.start + block.dirty;
        if from < to || block.end - block.start == 1 {
            return;
        } else if block.dirty == 0 {
            self.touched.push(number);
        }
        block.dirty += 1;
        self.states.swap(from as usize, to as usize);
        self.position[self.states[from as usize] as usize] = from;
        self.position[state as usize] = to;
    }

    /// Splits a block by the `kind` of its dirty states; the clean ones are a kind of their own.
    fn split(&mut self, number: u32, kind: &[u32], moved: &mut Vec<u32>, cuts: &mut Vec<u32>) {
        let Block { start, end, dirty } = self.blocks[number as usize];
        let states = &mut self.states[start as usize..(start + dirty) as usize];
        states.sort_unstable_by_key(|&state| kind[state as usize]);
        cuts.clear();
        let mut previous = None;
        for (position, &state) in (start..).zip(states.iter()) {
            self.position[state as usize] = position;
            if previous.replace(kind[state as usize]) != Some(kind[state as usize]) {
                cuts.push(position);
            }
        }
        cuts.extend([start + dirty, end]);
        cuts.dedup();
        let largest = cuts
            .windows(2)
            .max_by_key(|part| part[1] - part[0])
            .map(|part| part[0]);
        for part in cuts.windows(2) {
            let block = Block {
                start: part[0],
                end: part[1],
                dirty: 0,
            };
            if Some(block.start) == largest {
                self.blocks[number as usize] = block;
                continue;
            }
            for &state in &self.states[block.start as usize..block.end as usize] {
                self.block_of[state as usize] = self.blocks.len() as u32;
                moved.push(state);
            }
            self.blocks.push(block);
        }
    }
}

/// Blocks that are right, or too coarse. Equivalent states share one.
struct Guess {
    block_of: Vec<u32>,
    blocks: usize,
    /// The states whose signature is not that of the first in their block.
    dirty: Vec<u32>,
}

#[inline]
fn same_signature(ours: &[Edge], theirs: &[Edge], block_of: &[u32]) -> bool {
    let mut index = 0;
    while index < ours.len()
        && index < theirs.len()
        && ours[index].letter() == theirs[index].letter()
        && block_of[ours[index].target() as usize] == block_of[theirs[index].target() as usize]
    {
        index += 1;
    }
    index == ours.len() && index == theirs.len()
}

fn guess(dfa: &Acceptor) -> Guess {
    let (hashes, distinct) = state_hash::hashes(dfa);
    let mut numbers = Interner::with_capacity(distinct);
    let mut block_of = Vec::with_capacity(hashes.len());
    let mut leaders = vec![];
    let mut followers = vec![];
    for (state, (hash, &weight)) in dfa.states().zip(hashes.into_iter().zip(&dfa.finals)) {
        let next = leaders.len() as u32;
        let block = numbers.number((hash, weight));
        if block == next {
            leaders.push(state);
        } else {
            followers.push(state);
        }
        block_of.push(block);
    }
    followers.retain(|&state| {
        let leader = leaders[block_of[state as usize] as usize];
        !same_signature(dfa.edges(state), dfa.edges(leader), &block_of)
    });
    Guess {
        block_of,
        blocks: leaders.len(),
        dirty: followers,
    }
}

fn refine(dfa: &Acceptor) -> Vec<u32> {
    let count = dfa.finals.len();
    let Guess {
        block_of,
        blocks,
        dirty,
    } = guess(dfa);
    if dirty.is_empty() {
        return block_of;
    }
    let (starts, states) = group(blocks, block_of.iter().copied().zip(0..));
    // A state alone in its block is never looked at again.
    let shared: Vec<u32> = dfa
        .states()
        .filter(|&state| {
            starts[block_of[state as usize] as usize + 1]
                - starts[block_of[state as usize] as usize]
                > 1
        })
        .collect();
    let reversed = shared.iter().flat_map(|&state| {
        // Neighbouring edges to one target count once.
        let mut last = None;
        let targets = dfa.edges(state).iter().map(|edge| edge.target());
        targets
            .filter(move |&target| last.replace(target) != Some(target))
            .map(move |target| (target, state))
    });
    let (first, sources) = group(count, reversed);
    let mut position = vec![0; count];
    states
        .iter()
        .zip(0..)
        .for_each(|(&state, at)| position[state as usize] = at);
    let blocks = starts
        .windows(2)
        .map(|range| Block {
            start: range[0],
            end: range[1],
            dirty: 0,
        })
        .collect();
    let mut partition = Partition {
        states,
        position,
        block_of,
        blocks,
        touched: vec![],
    };
    dirty.iter().for_each(|&state| partition.mark(state));

    let mut kind = vec![0; count];
    let mut buffer = vec![];
    let mut moved = vec![];
    let mut cuts = vec![];
    while !partition.touched.is_empty() {
        let touched = std::mem::take(&mut partition.touched);
        let mut seen = Slices::default();
        for &number in &touched {
            let Block { start, dirty, .. } = partition.blocks[number as usize];
            // A lone dirty state differs from the clean ones whatever its signature.
            for &state in partition.states[start as usize..][..dirty as usize]
                .iter()
                .filter(|_| dirty > 1)
            {
                signature(dfa, state, 0, &partition.block_of, &mut buffer);
                kind[state as usize] = seen.number(&buffer).0;
            }
        }
        touched
            .iter()
            .for_each(|&number| partition.split(number, &kind, &mut moved, &mut cuts));
        for state in moved.drain(..) {
            let sources =
                &sources[first[state as usize] as usize..first[state as usize + 1] as usize];
            sources.iter().for_each(|&source| partition.mark(source));
        }
    }
    partition.block_of
}

fn quotient(dfa: &Acceptor, blocks: &[u32]) -> Acceptor {
    let mut numbers = vec![u32::MAX; blocks.len()].into_boxed_slice();
    let mut members = vec![0];
    numbers[blocks[0] as usize] = 0;
    let states = blocks.iter().max().map_or(0, |&last| last as usize + 1);
    let mut result = Acceptor::with_capacity(states, dfa.edges.len());
    while let Some(&state) = members.get(result.finals.len()) {
        for edge in dfa.edges(state) {
            let number = &mut numbers[blocks[edge.target() as usize] as usize];
            if *number == u32::MAX {
                *number = members.len() as u32;
                members.push(edge.target());
            }
            result.edges.push(Edge::new(edge.letter(), *number));
        }
        result.end_state(dfa.finals[state as usize]);
    }
    result
}

//! Minimisation.
//!
//! An acyclic automaton takes one pass from the leaves (Revuz). Otherwise blocks are refined by
//! signature, looking again only at states with a successor that moved, and never moving the
//! largest part of a block (Jacobs and Wißmann), so that each state moves at most log n times. That
//! jumps about in memory, so it starts from a partition by hashes, which streaming sweeps make
//! nearly right. A collision costs time and nothing else.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::acceptor::{Acceptor, Edge, Letters};
use super::limit::Limited;
use super::{Fst, Slices, Sym, Transition, Weight, acyclic_order, group, parallel};

/// With fewer states than this, refining from scratch is as quick as the sweeps.
const LEAST_SWEPT: usize = 1000;
/// A sweep over so many states and edges takes several times as long as starting a thread.
const LEAST_SHARED: usize = 800_000;
/// Sweeps between two looks at whether they still pay. A look costs about as much as two sweeps.
const SWEEPS_PER_ROUND: usize = 6;
/// Few states agree on so many symbols and differ later, and refinement tells those apart.
const MOST_ROUNDS: usize = 8;
/// A look counts only one hash in so many.
const SAMPLING: u32 = 16;
/// A round has paid if it adds one block for every so many that there were.
const WORTHWHILE_SHARE: usize = 32;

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
    pub(super) fn minimal_copy(&self) -> Limited<Fst> {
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
        let fst = letters.decode(&quotient(&dfa, &blocks))?.finish(known);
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
    into.extend(
        dfa.edges(state)
            .iter()
            .map(|edge| Edge::new(edge.letter(), blocks[edge.target() as usize])),
    );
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

/// Gives each state from `first` on a hash of what can follow it, one step further than `hashes`
/// look. It has no branches. `sums` has one more place than those states have edges.
fn sweep(dfa: &Acceptor, hashes: &[u32], first: usize, longer: &mut [u32], sums: &mut [u32]) {
    let bounds = &dfa.first[first..=first + longer.len()];
    let mut sum = 0u32;
    for (edge, slot) in dfa.edges[bounds[0] as usize..].iter().zip(&mut sums[1..]) {
        let mixed = (hashes[edge.target() as usize] ^ edge.letter().wrapping_mul(0x85eb_ca6b))
            .wrapping_mul(0x9e37_79b1);
        sum = sum.wrapping_add(mixed ^ mixed >> 15);
        *slot = sum;
    }
    let sum_before = |edge: u32| sums[(edge - bounds[0]) as usize];
    for ((longer, hash), range) in longer
        .iter_mut()
        .zip(&hashes[first..])
        .zip(bounds.windows(2))
    {
        *longer = hash
            .rotate_left(7)
            .wrapping_add(sum_before(range[1]).wrapping_sub(sum_before(range[0])));
    }
}

/// A block for each state, and their number. Equivalent states share one, and few others do.
fn guess(dfa: &Acceptor) -> (Vec<u32>, usize) {
    let mut hashes: Vec<u32> = dfa
        .finals
        .iter()
        .map(|weight| weight.value().to_bits())
        .collect();
    // Each half has about as many states and edges as the other.
    let size = hashes.len() + dfa.edges.len();
    let middle = (0..hashes.len())
        .find(|&state| state + dfa.first[state] as usize >= size / 2)
        .unwrap_or(0);
    let mut longer = vec![0; hashes.len()];
    let mut sums = vec![0; dfa.edges.len() + 2];
    let (early_sums, late_sums) = sums.split_at_mut(dfa.first[middle] as usize + 1);
    let mut distinct = 0;
    let rounds = if hashes.len() < LEAST_SWEPT {
        0
    } else {
        MOST_ROUNDS
    };
    for _ in 0..rounds {
        for _ in 0..SWEEPS_PER_ROUND {
            let (early, late) = longer.split_at_mut(middle);
            parallel::join_if(
                size >= LEAST_SHARED,
                || sweep(dfa, &hashes, 0, early, early_sums),
                || sweep(dfa, &hashes, middle, late, late_sums),
            );
            std::mem::swap(&mut hashes, &mut longer);
        }
        let sample: FxHashSet<u32> = hashes
            .iter()
            .copied()
            .filter(|hash| hash % SAMPLING == 0)
            .collect();
        let before = std::mem::replace(&mut distinct, sample.len());
        if distinct <= before + before / WORTHWHILE_SHARE {
            break;
        }
    }
    let mut blocks =
        FxHashMap::with_capacity_and_hasher(distinct * SAMPLING as usize, FxBuildHasher);
    for (hash, &weight) in hashes.iter_mut().zip(&dfa.finals) {
        let next = blocks.len() as u32;
        *hash = *blocks.entry((*hash, weight)).or_insert(next);
    }
    (hashes, blocks.len())
}

fn refine(dfa: &Acceptor) -> Vec<u32> {
    let count = dfa.finals.len();
    let (block_of, blocks) = guess(dfa);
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
        dfa.edges(state)
            .chunk_by(|a, b| a.target() == b.target())
            .map(move |run| (run[0].target(), state))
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
    shared.iter().for_each(|&state| partition.mark(state));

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
    let mut numbers = vec![u32::MAX; blocks.len()];
    let mut members = vec![0];
    numbers[blocks[0] as usize] = 0;
    let mut result = Acceptor::new();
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

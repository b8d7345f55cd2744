//! A hash of what can follow each state. Equivalent states get the same one and few others do,
//! which leaves [minimisation](crate::automata::optimize::minimize) little to refine.
//!
//! Most states of a lexicon are *chain states*: they have one edge and are not final. Whether a
//! state is a chain state depends only on what can follow it, so each chain of them is first made
//! into one edge, whose letter is a hash of the chain's. Each sweep over the other states, the
//! *branch states*, then looks one such edge further.

use crate::automata::optimize::acceptor::{Acceptor, Edge};
use crate::automata::{Interner, Weight, parallel};

/// With fewer states than this, refining from scratch is as quick as the sweeps.
const MIN_SWEPT: usize = 1000;
/// A sweep over so many states and edges takes about twice as long as starting a thread.
const MIN_SHARED: usize = 500_000;
/// Sweeps between two looks at whether they still pay. A look costs about as much as two sweeps.
const SWEEPS_PER_ROUND: usize = 4;
/// Few states agree on so many edges and differ later, and refinement tells those apart.
const MAX_ROUNDS: usize = 8;
/// A look counts only one hash in so many.
const SAMPLING: u32 = 16;
/// A round has paid if it adds one block for every so many that there were.
const WORTHWHILE_SHARE: usize = 32;

#[inline(always)]
fn mix(letter: u32, rest: u32) -> u32 {
    let mixed = (letter ^ rest).wrapping_mul(0x9e37_79b1);
    mixed ^ mixed >> 15
}

/// `edge` and then `chain` as one edge.
#[inline]
fn prepend(edge: Edge, chain: Edge) -> Edge {
    let letter = edge.letter().wrapping_mul(0x85eb_ca6b);
    Edge::new(mix(letter, chain.letter()), chain.target())
}

/// The states that are branch states, and for each state an edge to the next branch state, by its
/// place among them. A branch state's leads to itself.
fn chains(dfa: &Acceptor) -> (Vec<u32>, Vec<Edge>) {
    let unknown = Edge::new(0, u32::MAX);
    let mut branches = vec![0; dfa.finals.len()];
    let mut count = 0;
    let mut chains = Vec::with_capacity(dfa.finals.len());
    for (state, &weight) in dfa.states().zip(&dfa.finals) {
        let is_in_chain = (dfa.edges(state).len() == 1) & (weight == Weight::NEVER);
        branches[count] = state;
        chains.push(if is_in_chain {
            unknown
        } else {
            Edge::new(0, count as u32)
        });
        count += usize::from(!is_in_chain);
    }
    branches.truncate(count);
    // Most chain states lead to later states, whose chains are then known.
    let mut path = vec![];
    for mut state in dfa.states().rev() {
        while chains[state as usize] == unknown {
            // No cycle of chain states leads to a final state, but this would end one.
            chains[state as usize] = Edge::new(0, 0);
            let edge = dfa.edges(state)[0];
            path.push((state, edge));
            state = edge.target();
        }
        let mut chain = chains[state as usize];
        while let Some((chain_state, edge)) = path.pop() {
            chain = prepend(edge, chain);
            chains[chain_state as usize] = chain;
        }
    }
    (branches, chains)
}

/// The hash of each state, and about how many distinct ones there are. `dfa` has no dead ends.
pub(in crate::automata) fn hashes(dfa: &Acceptor) -> (Vec<u64>, usize) {
    if dfa.finals.len() < MIN_SWEPT {
        return (vec![0; dfa.finals.len()], 0);
    }
    let (branches, chains) = chains(dfa);
    let chain_states = dfa.finals.len() - branches.len();
    let mut skeleton = Acceptor::with_capacity(branches.len(), dfa.edges.len() - chain_states);
    for &branch in &branches {
        let whole = |&edge: &Edge| prepend(edge, chains[edge.target() as usize]);
        skeleton.edges.extend(dfa.edges(branch).iter().map(whole));
        skeleton.end_state(dfa.finals[branch as usize]);
    }
    let (of_branches, distinct) = sweep_while_it_pays(&skeleton);
    let hash = |chain: Edge| {
        let end = of_branches
            .get(chain.target() as usize)
            .copied()
            .unwrap_or(0);
        u64::from(chain.letter()) << 32 | u64::from(end)
    };
    let hashes = chains.into_iter().map(hash).collect();
    // Chain states are taken to be as distinct as branch states are.
    let states_each = dfa.finals.len().div_ceil(branches.len().max(1));
    (hashes, (distinct * states_each).min(dfa.finals.len()))
}

/// Gives each state from `first` on a hash of what can follow it, one step further than `hashes`
/// look. It has no branches. `sums` has one more place than those states have edges.
fn sweep(dfa: &Acceptor, hashes: &[u32], first: usize, longer: &mut [u32], sums: &mut [u32]) {
    let bounds = &dfa.first[first..=first + longer.len()];
    let edges = &dfa.edges[bounds[0] as usize..bounds[longer.len()] as usize];
    let sums = &mut sums[..=edges.len()];
    let (mut sum, mut index) = (0u32, 0);
    while index < edges.len() {
        let edge = edges[index];
        sum = sum.wrapping_add(mix(edge.letter(), hashes[edge.target() as usize]));
        index += 1;
        sums[index] = sum;
    }
    let (mut before, mut state) = (0, 0);
    while state < longer.len() {
        let after = sums[(bounds[state + 1] - bounds[0]) as usize];
        longer[state] = hashes[first + state]
            .rotate_left(7)
            .wrapping_add(after.wrapping_sub(before));
        before = after;
        state += 1;
    }
}

/// The hash of each state, and about how many distinct ones there are.
fn sweep_while_it_pays(dfa: &Acceptor) -> (Vec<u32>, usize) {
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
    for _ in 0..MAX_ROUNDS {
        for _ in 0..SWEEPS_PER_ROUND {
            let (early, late) = longer.split_at_mut(middle);
            parallel::join_if(
                size >= MIN_SHARED,
                || sweep(dfa, &hashes, 0, early, early_sums),
                || sweep(dfa, &hashes, middle, late, late_sums),
            );
            std::mem::swap(&mut hashes, &mut longer);
        }
        let mut sample = Interner::default();
        for &hash in &hashes {
            if hash % SAMPLING == 0 {
                sample.number(hash);
            }
        }
        let before = std::mem::replace(&mut distinct, sample.keys().len());
        if distinct <= before + before / WORTHWHILE_SHARE {
            break;
        }
    }
    (hashes, distinct * SAMPLING as usize)
}

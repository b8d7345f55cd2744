//! A hash of what can follow each state. Equivalent states get the same one and few others do,
//! which leaves [minimisation](super::minimize) little to refine.
//!
//! Each sweep looks one symbol further. Hashing from the leaves up, with the cycles cut, takes fewer
//! passes but as much time: it needs a search first, and can't be shared between cores.

use rustc_hash::FxHashSet;

use super::acceptor::Acceptor;
use super::parallel;

/// With fewer states than this, refining from scratch is as quick as the sweeps.
const LEAST_SWEPT: usize = 1000;
/// A sweep over so many states and edges takes about twice as long as starting a thread.
const LEAST_SHARED: usize = 50_000;
/// Sweeps between two looks at whether they still pay. A look costs about as much as two sweeps.
const SWEEPS_PER_ROUND: usize = 6;
/// Few states agree on so many symbols and differ later, and refinement tells those apart.
const MOST_ROUNDS: usize = 8;
/// A look counts only one hash in so many.
const SAMPLING: u32 = 16;
/// A round has paid if it adds one block for every so many that there were.
const WORTHWHILE_SHARE: usize = 32;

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

/// The hash of each state, and about how many distinct ones there are.
pub(super) fn hashes(dfa: &Acceptor) -> (Vec<u32>, usize) {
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
    (hashes, distinct * SAMPLING as usize)
}

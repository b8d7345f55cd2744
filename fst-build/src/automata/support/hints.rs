//! Finds the arcs of a state that match a symbol.
//!
//! A lexicon meets the same few states of a rule all the time, and bisecting their arcs would be
//! much of the work of composing. So the place where each symbol was last found is kept.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::automata::{State, Sym, Transition};

/// The two wildcards match each other.
#[inline]
pub(in crate::automata) fn key(symbol: Sym) -> Sym {
    if symbol == Sym::IDENTITY {
        Sym::UNKNOWN
    } else {
        symbol
    }
}

pub(in crate::automata) struct Hints {
    /// The arcs from that place to the state's last. Entries collide, so each is checked.
    remaining: Vec<u32>,
}

impl Hints {
    /// Enough for the states of a rule that are in use, and few enough to stay in the cache.
    const MOST: usize = 1 << 14;
    /// Up to so many arcs are passed one by one.
    const NEAR: usize = 4;

    /// For about so many `searches`.
    pub fn new(searches: usize) -> Hints {
        Hints {
            remaining: vec![0; searches.next_power_of_two().min(Hints::MOST)],
        }
    }

    /// The arcs of `state` that match `symbol`, moving its sorted `arcs` on past smaller symbols.
    #[inline]
    pub fn matching<'a>(
        &mut self,
        state: State,
        arcs: &mut &'a [Transition],
        symbol: Sym,
    ) -> &'a [Transition] {
        let is_earlier = |arc: &Transition| arc.label.upper < symbol;
        if arcs.get(Hints::NEAR).is_some_and(is_earlier) {
            let slot = FxBuildHasher.hash_one((state, symbol)) as usize;
            let slot = slot & (self.remaining.len() - 1);
            let mut place = arcs.len().saturating_sub(self.remaining[slot] as usize);
            let is_right = arcs[..place].last().is_some_and(is_earlier)
                && !arcs.get(place).is_some_and(is_earlier);
            if !is_right {
                place = arcs.partition_point(is_earlier);
                self.remaining[slot] = (arcs.len() - place) as u32;
            }
            *arcs = &arcs[place..];
        }
        while arcs.first().is_some_and(is_earlier) {
            *arcs = &arcs[1..];
        }
        let matches = |arc: &&Transition| key(arc.label.upper) == symbol;
        &arcs[..arcs.iter().take_while(matches).count()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Label;

    #[test]
    fn hints_that_collide_still_find_the_arcs() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut hints = Hints::new(2);
        for _ in 0..2000 {
            let length = rng.usize(..40);
            let arc = |_| Transition::free(Label::same(Sym::char(rng.lowercase())), State::START);
            let mut arcs: Vec<Transition> = (0..length).map(arc).collect();
            arcs.sort();
            let symbol = Sym::char(rng.lowercase());
            let mut wanted = arcs.clone();
            wanted.retain(|arc| arc.label.upper == symbol);
            assert_eq!(hints.matching(State::START, &mut &arcs[..], symbol), wanted);
        }
    }
}

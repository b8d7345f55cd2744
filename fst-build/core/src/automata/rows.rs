//! Makes a transducer one state at a time, in order, as most algorithms find them.

use std::ops::Range;

use super::fst::Cached;
use super::limit::{self, Limited};
use super::{Fst, State, Sym, Transition, Weight};

/// A transducer whose states so far are complete.
pub struct Rows {
    fst: Fst,
    limit: usize,
}

impl Rows {
    pub fn new() -> Rows {
        Rows::with_capacity(0, 0)
    }

    /// With room for so many states and arcs, which spares moving them as they grow.
    pub fn with_capacity(states: usize, arcs: usize) -> Rows {
        let mut first = Vec::with_capacity(states + 1);
        first.push(0);
        let fst = Fst {
            first,
            arcs: Vec::with_capacity(arcs),
            finals: Vec::with_capacity(states),
            known: None,
            minimal: false,
            live: false,
            unminimized_since: None,
            labels: Cached::default(),
        };
        Rows {
            fst,
            limit: limit::current(),
        }
    }

    /// The state whose arcs are being added.
    pub fn current(&self) -> State {
        State(self.fst.finals.len() as u32)
    }

    /// Its states and arcs so far.
    pub fn size(&self) -> usize {
        self.fst.size()
    }

    #[inline]
    pub fn push(&mut self, arc: Transition) {
        self.fst.arcs.push(arc);
    }

    /// Fails once the limit is passed; for states with so many arcs that their end is too late.
    #[inline]
    pub fn check(&self) -> Limited<()> {
        limit::check_against(self.fst.size(), self.limit)
    }

    #[inline]
    pub fn end_state(&mut self, final_weight: Weight) -> Limited<()> {
        limit::refresh(&mut self.limit, self.fst.finals.len());
        self.end_state_unchecked(final_weight);
        self.check()
    }

    /// Adds the `states` of `part` whole, with `offset` added to their targets.
    pub fn copy_states(&mut self, part: &Fst, states: Range<usize>, offset: u32) -> Limited<()> {
        let (start, end) = (part.first[states.start], part.first[states.end]);
        let own = self.fst.arcs.len() as u32;
        let moved = |arc: &Transition| Transition {
            target: State(arc.target.0 + offset),
            ..*arc
        };
        let arcs = &part.arcs[start as usize..end as usize];
        let ends = &part.first[states.start + 1..=states.end];
        self.fst.arcs.extend(arcs.iter().map(moved));
        self.fst
            .first
            .extend(ends.iter().map(|end| end - start + own));
        self.fst.finals.extend_from_slice(&part.finals[states]);
        self.check()
    }

    /// For operations whose result is no larger than their operand.
    #[inline]
    pub fn end_state_unchecked(&mut self, final_weight: Weight) {
        let Fst {
            first,
            arcs,
            finals,
            ..
        } = &mut self.fst;
        let start = first.as_slice()[finals.len()] as usize;
        if !is_set(arcs, start) {
            let own = &mut arcs[start..];
            sort_nearly_sorted(own);
            let (mut kept, mut next) = (1, 1);
            while next < own.len() {
                let (arc, last) = (own[next], own[kept - 1]);
                if arc.label.rank() != last.label.rank() || arc.target.0 != last.target.0 {
                    own[kept] = arc;
                    kept += 1;
                }
                next += 1;
            }
            arcs.truncate(start + kept);
        }
        first.push(arcs.len() as u32);
        finals.push(final_weight);
    }

    /// `known` is what wildcards don't match, if there prove to be any.
    pub fn finish(mut self, known: Option<Vec<Sym>>) -> Fst {
        // A small result may have been given the room of a large operand.
        self.fst.first.shrink_to(2 * self.fst.first.len());
        self.fst.arcs.shrink_to(2 * self.fst.arcs.len());
        self.fst.finals.shrink_to(2 * self.fst.finals.len());
        if self.fst.finals.is_empty() {
            Fst::nothing()
        } else {
            self.fst.knowing(known)
        }
    }
}

/// Whether each of `arcs` after `start` is greater than the one before.
#[inline]
fn is_set(arcs: &[Transition], start: usize) -> bool {
    let mut next = start + 1;
    while next < arcs.len() && arcs[next - 1] < arcs[next] {
        next += 1;
    }
    next >= arcs.len()
}

/// Operations mostly find a state's arcs in order but for a few, so each is inserted in its place
/// until that proves slow.
#[inline]
pub fn sort_nearly_sorted(arcs: &mut [Transition]) {
    /// A general sort takes about as long as moving each arc so many places.
    const MAX_PLACES_EACH: usize = 6;
    let mut moved = 0;
    for index in 1..arcs.len() {
        let arc = arcs[index];
        let mut place = index;
        while place > 0 && arcs[place - 1] > arc {
            arcs[place] = arcs[place - 1];
            place -= 1;
        }
        arcs[place] = arc;
        moved += index - place;
        if moved > arcs.len() * MAX_PLACES_EACH {
            return arcs.sort_unstable();
        }
    }
}

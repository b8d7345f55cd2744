//! The subset construction (Rabin and Scott), closing over epsilons as it goes. Exponential at
//! worst.

use crate::automata::limit::{self, Limited};
use crate::automata::optimize::acceptor::{Acceptor, Edge};
use crate::automata::{Slices, Weight};
use crate::sort::sort_numbers;

const NONE: u32 = u32::MAX;
/// The size limit counts arcs, of 16 bytes. So many members of a subset take the same memory.
const MEMBERS_PER_UNIT: usize = 4;
/// And it bounds time too, for subsets that are few and huge: so many edges visited count as one
/// arc. At the default limit, that is some seconds.
const VISITS_PER_UNIT: usize = 128;

struct Subsets<'a> {
    nfa: &'a Acceptor,
    has_epsilons: bool,
    /// Sets of several states, both before and after closure, and the new state for each.
    sets: Slices<u32>,
    state_of_set: Vec<u32>,
    /// For each old state, the first set that it is the last of. Most are the last of just one, and
    /// this is read nearly in order, where a hash table would miss the cache.
    first_ending_in: Box<[Option<u32>]>,
    /// The new state for each old one alone, which is the commonest case and needs no hashing.
    state_of_single: Box<[u32]>,
    /// The closed set of each new state: an old state, or one more than their number plus a set's
    /// number.
    members: Vec<u32>,
    stamps: Box<[u32]>,
    stamp: u32,
    closed: Vec<u32>,
    work: usize,
}

impl Subsets<'_> {
    fn key(&mut self, set: &[u32]) -> u32 {
        let (number, new) = match *set {
            [] => self.sets.number(set),
            [only] => return only,
            [.., last] => self
                .sets
                .number_in_group(set, &mut self.first_ending_in[last as usize]),
        };
        if new {
            self.state_of_set.push(NONE);
        }
        self.state_of_single.len() as u32 + number
    }

    #[inline(always)]
    fn slot(&mut self, key: u32) -> &mut u32 {
        let singles = self.state_of_single.len();
        if (key as usize) < singles {
            &mut self.state_of_single[key as usize]
        } else {
            &mut self.state_of_set.as_mut_slice()[key as usize - singles]
        }
    }

    /// The new state for the sorted set `kernel`.
    #[inline]
    fn state(&mut self, kernel: &[u32]) -> u32 {
        let key = self.key(kernel);
        if *self.slot(key) == NONE {
            let closed_key = if self.has_epsilons && !self.is_closed(kernel) {
                self.close(kernel)
            } else {
                key
            };
            if *self.slot(closed_key) == NONE {
                *self.slot(closed_key) = self.members.len() as u32;
                self.members.push(closed_key);
            }
            *self.slot(key) = *self.slot(closed_key);
        }
        *self.slot(key)
    }

    /// Whether each of `kernel` reads something and has no epsilon, so that it is its own closure.
    fn is_closed(&self, kernel: &[u32]) -> bool {
        let only_reads = |&state: &u32| {
            let first = self.nfa.edges(state).first();
            first.is_some_and(|edge| edge.letter() != 0)
        };
        kernel.iter().all(only_reads)
    }

    /// Adds to `dfa` the state of the closed set `key`.
    fn add_row(&mut self, key: u32, buckets: &mut Buckets, dfa: &mut Acceptor) {
        let single = [key];
        let members = key
            .checked_sub(self.state_of_single.len() as u32)
            .map_or(&single[..], |set| self.sets.get(set));
        let mut weight = Weight::NEVER;
        for &member in members {
            weight = weight.min(self.nfa.finals[member as usize]);
            let edges = self.nfa.edges(member);
            self.work += edges.len();
            for edge in edges {
                if edge.letter() == 0 {
                    continue;
                }
                let bucket = &mut buckets.targets[edge.letter() as usize];
                match bucket.last() {
                    None => buckets.used.push(edge.letter()),
                    Some(&last) if last == edge.target() => continue,
                    Some(_) => {}
                }
                bucket.push(edge.target());
            }
        }
        sort_numbers(&mut buckets.used);
        for letter in buckets.used.drain(..) {
            let kernel = &mut buckets.targets[letter as usize];
            if !is_set(kernel) {
                sort_numbers(kernel);
                kernel.dedup();
            }
            dfa.edges.push(Edge::new(letter, self.state(kernel)));
            kernel.clear();
        }
        dfa.end_state(weight);
    }

    /// The key of the closure of `kernel`, less the states that only pass control on.
    fn close(&mut self, kernel: &[u32]) -> u32 {
        let mut closed = std::mem::take(&mut self.closed);
        self.stamp += 1;
        closed.clear();
        closed.extend_from_slice(kernel);
        kernel
            .iter()
            .for_each(|&state| self.stamps[state as usize] = self.stamp);
        let mut next = 0;
        while let Some(&state) = closed.get(next) {
            for edge in self
                .nfa
                .edges(state)
                .iter()
                .take_while(|edge| edge.letter() == 0)
            {
                if std::mem::replace(&mut self.stamps[edge.target() as usize], self.stamp)
                    != self.stamp
                {
                    closed.push(edge.target());
                }
            }
            next += 1;
        }
        self.work += closed.len();
        let reads = |state: u32| {
            self.nfa
                .edges(state)
                .last()
                .is_some_and(|edge| edge.letter() != 0)
        };
        closed.retain(|&state| reads(state) || self.nfa.finals[state as usize] != Weight::NEVER);
        sort_numbers(&mut closed);
        let key = self.key(&closed);
        self.closed = closed;
        key
    }
}

/// Whether each of `states` is greater than the one before.
#[inline]
fn is_set(states: &[u32]) -> bool {
    let mut next = 1;
    while next < states.len() && states[next - 1] < states[next] {
        next += 1;
    }
    next >= states.len()
}

/// Gathers the edges of several states by letter, without sorting them all.
struct Buckets {
    targets: Box<[Vec<u32>]>,
    used: Vec<u32>,
}

impl Acceptor {
    /// Whether `state` has no epsilon, and no letter twice.
    #[inline]
    fn is_settled(&self, state: u32) -> bool {
        let edges = self.edges(state);
        let (mut next, mut previous) = (0, 0);
        while next < edges.len() && edges[next].letter() > previous {
            previous = edges[next].letter();
            next += 1;
        }
        next == edges.len()
    }

    pub fn determinize(self) -> Limited<Acceptor> {
        if self.states().all(|state| self.is_settled(state)) {
            return Ok(self);
        }
        let count = self.finals.len();
        let mut subsets = Subsets {
            nfa: &self,
            has_epsilons: self.edges.iter().any(|edge| edge.letter() == 0),
            sets: Slices::default(),
            state_of_set: vec![],
            first_ending_in: vec![None; count].into(),
            state_of_single: vec![NONE; count].into(),
            members: vec![],
            stamps: vec![0; count].into(),
            stamp: 0,
            closed: vec![],
            work: 0,
        };
        subsets.state(&[0]);
        let letters = self
            .edges
            .iter()
            .map(|edge| edge.letter() as usize + 1)
            .max()
            .unwrap_or(0);
        let mut buckets = Buckets {
            targets: vec![vec![]; letters].into(),
            used: vec![],
        };
        // Determinising mostly less than doubles an automaton.
        let mut dfa = Acceptor::with_capacity(2 * count, 2 * self.edges.len());
        let mut bound = limit::current();
        while let Some(&key) = subsets.members.get(dfa.finals.len()) {
            if key < count as u32 && self.is_settled(key) {
                // Most of a lexicon's states are such, and have nothing to gather.
                for edge in self.edges(key) {
                    let target = subsets.state(&[edge.target()]);
                    dfa.edges.push(Edge::new(edge.letter(), target));
                }
                dfa.end_state(self.finals[key as usize]);
            } else {
                subsets.add_row(key, &mut buckets, &mut dfa);
            }
            let size = dfa.edges.len()
                + subsets.members.len()
                + subsets.sets.count()
                + subsets.sets.volume() / MEMBERS_PER_UNIT;
            limit::refresh(&mut bound, dfa.finals.len());
            limit::check_against(size.max(subsets.work / VISITS_PER_UNIT), bound)?;
        }
        Ok(dfa)
    }
}

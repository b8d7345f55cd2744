//! Interning: giving equal things one small number.

use std::hash::Hash;

use super::hash_index::{HashIndex, KeyHasher};
use crate::automata::State;

/// Numbers keys in the order first seen, so that it is also the work list of a product
/// construction.
#[derive(Clone, Debug)]
pub struct Interner<K> {
    keys: Vec<K>,
    index: HashIndex,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Interner {
            keys: vec![],
            index: HashIndex::default(),
        }
    }
}

impl<K: Hash + Eq> Interner<K> {
    /// With room for so many `keys`.
    pub fn with_capacity(keys: usize) -> Self {
        Interner {
            keys: Vec::with_capacity(keys),
            index: HashIndex::with_capacity(keys),
        }
    }

    pub fn starting_with(key: K) -> Self {
        let mut numbering = Self::default();
        numbering.number(key);
        numbering
    }

    #[inline]
    pub fn number(&mut self, key: K) -> u32 {
        let (hash, keys) = (KeyHasher::of_key(&key), self.keys.as_slice());
        match self.index.find(hash, |number| keys[number] == key) {
            Ok(number) => number,
            Err(place) => {
                self.keys.push(key);
                self.index.insert(place, hash)
            }
        }
    }

    #[inline]
    pub fn find(&self, key: &K) -> Option<u32> {
        let (hash, keys) = (KeyHasher::of_key(key), self.keys.as_slice());
        self.index.find(hash, |number| keys[number] == *key).ok()
    }

    #[inline(always)]
    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    pub fn into_keys(self) -> Vec<K> {
        self.keys
    }
}

/// A value for each key, worked out when it is first asked for.
#[derive(Clone, Debug)]
pub struct Memo<K, V> {
    entries: Vec<(K, V)>,
    index: HashIndex,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo {
            entries: vec![],
            index: HashIndex::default(),
        }
    }
}

impl<K: Hash + Eq, V: Copy> Memo<K, V> {
    #[inline]
    pub fn get_or_insert_with(&mut self, key: K, work_out: impl FnOnce() -> V) -> V {
        let (hash, entries) = (KeyHasher::of_key(&key), self.entries.as_slice());
        match self.index.find(hash, |number| entries[number].0 == key) {
            Ok(number) => entries[number as usize].1,
            Err(place) => {
                let value = work_out();
                self.entries.push((key, value));
                self.index.insert(place, hash);
                value
            }
        }
    }

    #[inline]
    pub fn get(&self, key: &K) -> Option<V> {
        let (hash, entries) = (KeyHasher::of_key(key), self.entries.as_slice());
        match self.index.find(hash, |number| entries[number].0 == *key) {
            Ok(number) => Some(entries[number as usize].1),
            Err(_) => None,
        }
    }

    /// A key that has a value keeps that one.
    pub fn insert(&mut self, key: K, value: V) {
        self.get_or_insert_with(key, || value);
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }
}

/// An [`Interner`] of slices, kept end to end in one array.
#[derive(Clone, Debug)]
pub struct Slices<T> {
    items: Vec<T>,
    ends: Vec<usize>,
    index: HashIndex,
}

impl<T> Default for Slices<T> {
    fn default() -> Self {
        Slices {
            items: vec![],
            ends: vec![0],
            index: HashIndex::default(),
        }
    }
}

impl<T: Hash + Eq + Copy> Slices<T> {
    /// Whether `number` is that of `slice`. Most slices are too short to be worth a call to `memcmp`.
    #[inline(always)]
    fn holds(&self, number: u32, slice: &[T]) -> bool {
        let held = self.get(number);
        let mut index = 0;
        while index < held.len() && index < slice.len() && held[index] == slice[index] {
            index += 1;
        }
        index == held.len() && index == slice.len()
    }

    #[inline(always)]
    fn search(&self, slice: &[T], hash: u32) -> Result<u32, usize> {
        self.index
            .find(hash, |number| self.holds(number as u32, slice))
    }

    pub fn find(&self, slice: &[T]) -> Option<u32> {
        self.search(slice, KeyHasher::of_slice(slice)).ok()
    }

    /// The number of `slice`, and whether it is new.
    #[inline]
    pub fn number(&mut self, slice: &[T]) -> (u32, bool) {
        let hash = KeyHasher::of_slice(slice);
        match self.search(slice, hash) {
            Ok(number) => (number, false),
            Err(place) => {
                let number = self.push(slice);
                self.index.insert_as(place, hash, number);
                (number, true)
            }
        }
    }

    /// The same for slices that fall into many small groups. The caller keeps the number of each
    /// group's `first` slice, which is then never hashed, and can be found only in this way.
    #[inline]
    pub fn number_in_group(&mut self, slice: &[T], first: &mut Option<u32>) -> (u32, bool) {
        match *first {
            None => (*first.insert(self.push(slice)), true),
            Some(number) if self.holds(number, slice) => (number, false),
            Some(_) => self.number(slice),
        }
    }

    #[inline(always)]
    fn push(&mut self, slice: &[T]) -> u32 {
        self.items.extend_from_slice(slice);
        self.ends.push(self.items.len());
        self.count() as u32 - 1
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        let ends = self.ends.as_slice();
        &self.items.as_slice()[ends[number as usize]..ends[number as usize + 1]]
    }

    pub fn count(&self) -> usize {
        self.ends.len() - 1
    }

    /// The length of all the slices together.
    pub fn volume(&self) -> usize {
        self.items.len()
    }
}

/// An [`Interner`] of pairs whose first member is a state of some large automaton.
///
/// Most such states have one partner, which is kept beside the state and found without hashing.
#[derive(Debug)]
pub struct Partners {
    pairs: Vec<(State, u32)>,
    first: Box<[(u32, u32)]>,
    /// The numbers of the other pairs.
    others: HashIndex,
}

impl Partners {
    const NONE: u32 = u32::MAX;

    /// The start state with the partner 0 is number 0.
    pub fn new(states: usize) -> Partners {
        let mut partners = Partners {
            pairs: vec![],
            first: vec![(0, Partners::NONE); states].into(),
            others: HashIndex::default(),
        };
        partners.number(State::START, 0);
        partners
    }

    #[inline]
    pub fn number(&mut self, state: State, partner: u32) -> State {
        let next = self.pairs.len() as u32;
        let first = &mut self.first[state.index()];
        if first.1 == Partners::NONE {
            *first = (partner, next);
        } else if first.0 == partner {
            return State(first.1);
        } else {
            let hash = KeyHasher::of_key(&((state.0 as u64) << u32::BITS | partner as u64));
            let pairs = self.pairs.as_slice();
            let is_it = |number: usize| pairs[number].0.0 == state.0 && pairs[number].1 == partner;
            match self.others.find(hash, is_it) {
                Ok(number) => return State(number),
                Err(place) => self.others.insert_as(place, hash, next),
            }
        }
        self.pairs.push((state, partner));
        State(next)
    }

    /// The partner that `state` was first numbered with, or 0 if it has had none.
    #[inline]
    pub fn first_partner(&self, state: State) -> u32 {
        self.first[state.index()].0
    }

    /// In the order of their numbers.
    pub fn all(&self) -> &[(State, u32)] {
        &self.pairs
    }

    pub fn get(&self, number: State) -> Option<(State, u32)> {
        self.pairs.get(number.index()).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_slices_are_numbered_in_the_order_first_seen() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut keys, mut slices, mut memo) =
            (Interner::default(), Slices::default(), Memo::default());
        let (mut grouped, mut firsts) = (Slices::default(), [None; 11]);
        let mut seen: Vec<Vec<u8>> = vec![];
        for _ in 0..3000 {
            let key: Vec<u8> = (0..rng.usize(..11)).map(|_| rng.u8(..2)).collect();
            let known = seen
                .iter()
                .position(|other| *other == key)
                .map(|at| at as u32);
            assert_eq!(
                [keys.find(&key), slices.find(&key), memo.get(&key)],
                [known; 3]
            );
            let wanted = known.unwrap_or(seen.len() as u32);
            assert_eq!(slices.number(&key), (wanted, known.is_none()));
            assert_eq!(
                grouped.number_in_group(&key, &mut firsts[key.len()]),
                (wanted, known.is_none())
            );
            assert_eq!(keys.number(key.clone()), wanted);
            assert_eq!(
                memo.get_or_insert_with(key.clone(), || seen.len() as u32),
                wanted
            );
            seen.extend(known.is_none().then_some(key));
        }
        assert_eq!(keys.keys(), seen);
    }
}

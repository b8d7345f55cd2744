//! The rows of a model: for each key, some classes with their weights.
//!
//! A word asks for some hundreds of keys, and about half of them are absent. So a key is found by a
//! perfect hash, with no branch to mispredict, and the processor can wait for many at once. It is
//! hash and displace, as in PTHash (Pibiri and Trani 2021): a key's *bucket* has a *pilot*, which is
//! chosen so that each key of the bucket gets a slot to itself.
//!
//! The rows are four sections:
//!
//! 1. The pilots, as `u16`s.
//! 2. The slots, each a [`Row`] and then its key, as two `u32`s.
//! 3. The sparse rows. Each is its length as a `u32`, and then its entries: a class as a `u16` and a
//!    weight as an `i16`.
//! 4. The dense rows. Each has an `i16` for every class, in whole [`Block`]s.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::key::Key;
use super::weights::{Block, LANES, block_count};
use crate::sort::SharedSort;

/// More make the pilots fewer, and harder to find.
const KEYS_PER_BUCKET: usize = 3;
/// There is a spare slot for so many keys, which keeps the search for the last pilots short.
const KEYS_PER_SPARE_SLOT: usize = 16;
/// A row is dense if it has a weight for one class in so many. More make a model larger.
const CLASSES_PER_DENSE_ENTRY: usize = 6;
/// So many keys are looked up before any of their rows is read.
const BATCH: usize = 32;
/// Sparse rows are copied so many entries at a time, whatever their lengths. Few have more.
const STRIDE: usize = 16;

/// A key, a class and its weight.
pub type Entry = (Key, u16, i16);

/// A row as a slot has it. The top two bits are its kind, and the rest is the place of a sparse row or
/// the number of a dense one. Most rows have one entry, which is then held here: its class, and its
/// weight in the low half. Zero is the empty row.
#[derive(Clone, Copy, Default)]
struct Row(u32);

impl Row {
    const SPARSE: u32 = 1 << 30;
    const DENSE: u32 = 1 << 31;

    fn is_dense(self) -> bool {
        self.0 >= Row::DENSE
    }

    fn is_sparse(self) -> bool {
        self.0 >> 30 == 1
    }

    fn is_inline(self) -> bool {
        (1..Row::SPARSE).contains(&self.0)
    }

    fn place(self) -> usize {
        (self.0 % Row::SPARSE) as usize
    }

    fn inline_entry(self) -> (usize, i16) {
        ((self.0 >> u16::BITS) as usize, self.0 as i16)
    }
}

/// The share of `count` that `hash` is of all hashes.
#[inline]
pub(super) fn scaled(hash: u32, count: usize) -> usize {
    ((u64::from(hash) * count as u64) >> u32::BITS) as usize
}

/// The slot of `key` among `count`. The constant is 2^32 over the golden ratio.
#[inline]
fn slot(key: Key, pilot: u16, count: usize) -> usize {
    scaled((key ^ u32::from(pilot)).wrapping_mul(0x9e37_79b9), count)
}

/// The class and the weight of a sparse row's entry.
#[inline]
pub(super) fn decode([a, b, c, d]: [u8; 4]) -> (usize, i16) {
    (
        u16::from_le_bytes([a, b]).into(),
        i16::from_le_bytes([c, d]),
    )
}

/// Adds `weight` to the score of `class`, if there is such a class.
#[inline]
fn add_weight(scores: &mut [Block], (class, weight): (usize, i16)) {
    if let Some(score) = scores.as_flattened_mut().get_mut(class) {
        *score = score.wrapping_add(weight);
    }
}

/// Adds the `entries` of sparse rows to `scores`.
#[inline]
pub(super) fn add_entries(scores: &mut [Block], entries: &[[u8; 4]]) {
    for &entry in entries {
        add_weight(scores, decode(entry));
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Rows<'a> {
    pilots: &'a [[u8; 2]],
    slots: &'a [[u8; 8]],
    sparse: &'a [[u8; 4]],
    dense: &'a [[[u8; 2]; LANES]],
    /// The number of blocks in a dense row.
    width: usize,
}

impl<'a> Rows<'a> {
    pub fn new([pilots, slots, sparse, dense]: [&'a [u8]; 4], class_count: usize) -> Self {
        Rows {
            pilots: pilots.as_chunks().0,
            slots: slots.as_chunks().0,
            sparse: sparse.as_chunks().0,
            dense: dense.as_chunks().0.as_chunks().0,
            width: block_count(class_count),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// The slot that has `key` if any does, with its high half zero if it does.
    #[inline]
    fn probe(&self, key: Key) -> u64 {
        let pilot = self.pilots.get(scaled(key, self.pilots.len()));
        let pilot = pilot.map_or(0, |&pilot| u16::from_le_bytes(pilot));
        let held = self.slots.get(slot(key, pilot, self.slots.len()));
        held.map_or(0, |&held| u64::from_le_bytes(held)) ^ u64::from(key) << u32::BITS
    }

    #[inline]
    fn find(&self, key: Key) -> Row {
        let held = self.probe(key);
        Row(select_unpredictable(held >> u32::BITS == 0, held as u32, 0))
    }

    /// The weight of `key`, if its row has just class 0.
    #[inline]
    pub fn weight(&self, key: Key) -> i16 {
        let held = self.probe(key);
        select_unpredictable(held >> u16::BITS == 0, held as i16, 0)
    }

    #[inline]
    fn sparse(&self, row: Row) -> &'a [[u8; 4]] {
        let rest = self.sparse.get(row.place()..).and_then(<[_]>::split_first);
        rest.and_then(|(&length, entries)| entries.get(..u32::from_le_bytes(length) as usize))
            .unwrap_or_default()
    }

    #[inline]
    fn dense(&self, row: Row) -> &'a [[[u8; 2]; LANES]] {
        let rest = self.dense.get(row.place().wrapping_mul(self.width)..);
        rest.and_then(|rest| rest.get(..self.width))
            .unwrap_or_default()
    }

    /// Calls `visit` on each class that has a weight for `key`.
    #[inline]
    pub fn visit(&self, key: Key, visit: &mut dyn FnMut((usize, i16))) {
        let row = self.find(key);
        if row.is_inline() {
            visit(row.inline_entry());
        } else if row.is_sparse() {
            for &entry in self.sparse(row) {
                visit(decode(entry));
            }
        } else if row.is_dense() {
            let weights = self.dense(row).as_flattened().iter();
            let entries = weights.map(|&bytes| i16::from_le_bytes(bytes)).enumerate();
            entries.filter(|&(_, weight)| weight != 0).for_each(visit);
        }
    }

    /// Adds the rows of `keys` to `scores`.
    ///
    /// A branch on the kind or the length of a row can't be predicted, and would make the processor wait for
    /// one row after another. So the rows are first sorted by kind, and the sparse ones are put end to end.
    pub fn add(&self, keys: &[Key], scores: &mut [Block], scratch: &mut Scratch) {
        let Scratch {
            dense,
            sparse,
            entries,
        } = scratch;
        for keys in keys.chunks(BATCH) {
            let (mut dense_len, mut sparse_len, mut entries_len) = (0, 0, 0);
            for &key in keys {
                let row = self.find(key);
                dense[dense_len % BATCH] = row;
                sparse[sparse_len % BATCH] = row;
                entries[entries_len % BATCH] = row.0.rotate_left(u16::BITS).to_le_bytes();
                dense_len += usize::from(row.is_dense());
                sparse_len += usize::from(row.is_sparse());
                entries_len += usize::from(row.is_inline());
            }
            for &row in &sparse[..sparse_len] {
                let rest = self.sparse.get(row.place()..).and_then(<[_]>::split_first);
                let Some((&length, rest)) = rest else {
                    continue;
                };
                let length = u32::from_le_bytes(length) as usize;
                match rest.first_chunk::<STRIDE>() {
                    Some(stride) if length <= STRIDE => {
                        entries[entries_len..][..STRIDE].copy_from_slice(stride);
                        entries_len += length;
                    }
                    _ => add_entries(scores, self.sparse(row)),
                }
            }
            for &row in &dense[..dense_len] {
                for (sums, weights) in scores.iter_mut().zip(self.dense(row)) {
                    add_block(sums, weights);
                }
            }
            add_entries(scores, &entries[..entries_len]);
        }
    }
}

/// The working memory for adding one batch of rows.
pub(super) struct Scratch {
    dense: [Row; BATCH],
    sparse: [Row; BATCH],
    entries: [[u8; 4]; BATCH * STRIDE],
}

impl Default for Scratch {
    fn default() -> Self {
        Scratch {
            dense: [Row(0); BATCH],
            sparse: [Row(0); BATCH],
            entries: [[0; 4]; BATCH * STRIDE],
        }
    }
}

/// It compiles to a few vector instructions.
#[inline]
fn add_block(sums: &mut Block, weights: &[[u8; 2]; LANES]) {
    for (sum, &weight) in sums.iter_mut().zip(weights) {
        *sum = sum.wrapping_add(i16::from_le_bytes(weight));
    }
}

/// The four sections for `entries`, which are in order.
pub(super) fn write_rows(entries: &[Entry], class_count: usize) -> [Vec<u8>; 4] {
    let width = block_count(class_count);
    let (mut sparse, mut dense) = (Vec::new(), Vec::new());
    let mut keyed = Vec::new();
    for entries in entries.chunk_by(|a, b| a.0 == b.0) {
        let (key, last_class, last_weight) = entries[entries.len() - 1];
        let inline = Row(u32::from(last_class) << u16::BITS | u32::from(last_weight as u16));
        let is_busy = entries.len() * CLASSES_PER_DENSE_ENTRY >= width * LANES;
        let row = if entries.len() == 1 && inline.is_inline() {
            inline
        } else if is_busy && usize::from(last_class) < class_count {
            let mut weights = vec![[0; LANES]; width];
            for &(_, class, weight) in entries {
                add_weight(&mut weights, (class.into(), weight));
            }
            let number = dense.len() / (width * size_of::<Block>());
            for weight in weights.as_flattened() {
                dense.extend(weight.to_le_bytes());
            }
            Row(Row::DENSE | number as u32)
        } else {
            let place = sparse.len() / size_of::<u32>();
            sparse.extend((entries.len() as u32).to_le_bytes());
            for &(_, class, weight) in entries {
                sparse.extend(class.to_le_bytes());
                sparse.extend(weight.to_le_bytes());
            }
            Row(Row::SPARSE | place as u32)
        };
        keyed.push((key, row));
    }
    let mut slot_count = keyed.len();
    loop {
        slot_count += slot_count.div_ceil(KEYS_PER_SPARE_SLOT);
        if let Some([pilots, slots]) = write_slots(&keyed, slot_count) {
            return [pilots, slots, sparse, dense];
        }
    }
}

/// The pilots and the slots for the rows that are `keyed` so, in order, unless some bucket has no pilot.
/// The largest buckets are placed first, while most slots are free.
fn write_slots(keyed: &[(Key, Row)], slot_count: usize) -> Option<[Vec<u8>; 2]> {
    let bucket_count = keyed.len().div_ceil(KEYS_PER_BUCKET);
    let bucket_of = |&(key, _): &(Key, Row)| scaled(key, bucket_count);
    let mut buckets = Vec::from_iter(keyed.chunk_by(|a, b| bucket_of(a) == bucket_of(b)));
    buckets.shared_sort_by(|a, b| b.len().cmp(&a.len()));
    let mut pilots = vec![[0; 2]; bucket_count];
    let mut slots = vec![[0; 8]; slot_count];
    let mut places = Vec::new();
    for bucket in buckets {
        let pilot = (0..=u16::MAX).find(|&pilot| {
            places.clear();
            bucket.iter().all(|&(key, _)| {
                let place = slot(key, pilot, slot_count);
                let is_free = slots[place] == [0; 8] && !places.contains(&place);
                places.push(place);
                is_free
            })
        })?;
        pilots[bucket_of(&bucket[0])] = pilot.to_le_bytes();
        for (&(key, row), &place) in bucket.iter().zip(&places) {
            slots[place] = (u64::from(key) << u32::BITS | u64::from(row.0)).to_le_bytes();
        }
    }
    Some([pilots.into_flattened(), slots.into_flattened()])
}

#[cfg(test)]
mod tests {
    use super::super::key::mix;
    use super::*;

    const CLASSES: usize = 70;

    /// Rows of every kind, some of them with classes that only rules have.
    fn entries(key_count: u32) -> Vec<Entry> {
        let mut entries = Vec::new();
        for key in (0..key_count).map(|number| mix(number, 1)) {
            let length = [1, 1, 2, 5, 40, 70][key as usize % 6];
            let first = [0, 0, 0, 3, 20_000][key as usize % 5];
            let weight = |class: u16| (mix(key, class.into()) % 200) as i16 * 2 - 199;
            entries.extend((first..first + length).map(|class| (key, class, weight(class))));
        }
        entries.shared_sort();
        entries
    }

    fn each_size(check: impl Fn(&[Entry], Rows<'_>)) {
        for key_count in (0..40).chain([500]) {
            let entries = entries(key_count);
            let sections = write_rows(&entries, CLASSES);
            let rows = Rows::new(sections.each_ref().map(Vec::as_slice), CLASSES);
            check(&entries, rows);
        }
    }

    #[test]
    fn each_key_has_its_own_entries_and_an_absent_key_none() {
        each_size(|entries, rows| {
            let key_count = entries.chunk_by(|a, b| a.0 == b.0).count() as u32;
            for key in (0..key_count + 20).map(|number| mix(number, 1)).chain([0]) {
                let expected = Vec::from_iter(entries.iter().copied().filter(|own| own.0 == key));
                let mut found = Vec::new();
                rows.visit(key, &mut |(class, weight)| {
                    found.push((key, class as u16, weight))
                });
                assert_eq!(found, expected);
                let only = match expected[..] {
                    [(_, 0, weight)] => weight,
                    _ => 0,
                };
                assert_eq!(rows.weight(key), only);
            }
        });
    }

    #[test]
    fn rows_add_up_as_their_entries_do() {
        each_size(|entries, rows| {
            let keys = Vec::from_iter((0..100).map(|number| mix(number, 1)));
            let mut expected = vec![[0; LANES]; block_count(CLASSES)];
            let mut scores = expected.clone();
            for &(_, class, weight) in entries.iter().filter(|entry| keys.contains(&entry.0)) {
                add_weight(&mut expected, (class.into(), weight));
            }
            rows.add(&keys, &mut scores, &mut Scratch::default());
            assert_eq!(scores, expected);
        });
    }
}

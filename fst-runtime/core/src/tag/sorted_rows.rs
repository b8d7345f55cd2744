//! The rows of a model in a file of format version 3, which are no longer written. They are three sections:
//!
//! 1. Where each bucket of keys starts among the keys, and then their end, as `u32`s. A key's bucket is
//!    its share of their number.
//! 2. The keys in order, each with where its row ends among the entries, as two `u32`s.
//! 3. The entries, each a class as a `u16` and a weight as an `i16`.

use super::key::Key;
use super::rows::scaled;

#[derive(Clone, Copy)]
pub(super) struct SortedRows<'a> {
    buckets: &'a [[u8; 4]],
    keys: &'a [[u8; 8]],
    entries: &'a [[u8; 4]],
}

impl<'a> SortedRows<'a> {
    pub fn new([buckets, keys, entries]: [&'a [u8]; 3]) -> Self {
        SortedRows {
            buckets: buckets.as_chunks().0,
            keys: keys.as_chunks().0,
            entries: entries.as_chunks().0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The entries of `key`, if it has any.
    pub fn entries(&self, key: Key) -> Option<&'a [[u8; 4]]> {
        let bucket = scaled(key, self.buckets.len().checked_sub(1)?);
        let bounds = self.buckets.get(bucket..)?.first_chunk()?;
        let [first, end] = bounds.map(|start| u32::from_le_bytes(start) as usize);
        let is_its_own = |&row: &[u8; 8]| u64::from_le_bytes(row) as Key == key;
        let place = first + self.keys.get(first..end)?.iter().position(is_its_own)?;
        let row_end = |place: usize| {
            self.keys
                .get(place)
                .map_or(0, |&row| (u64::from_le_bytes(row) >> Key::BITS) as usize)
        };
        self.entries
            .get(row_end(place.wrapping_sub(1))..row_end(place))
    }
}

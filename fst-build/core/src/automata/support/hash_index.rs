//! The hash table of the interners: from a key's hash to its number, by linear probing.
//!
//! It knows nothing of keys, so it is compiled once. The standard table is compiled for each type of
//! key, and unoptimised it took a quarter of a grammar's time, since each vector instruction is then
//! a call.

use std::hash::{Hash, Hasher};

/// 2⁶⁴ over the golden ratio, which spreads neighbouring numbers most evenly (Knuth).
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
/// Most tables of a grammar stay this small.
const MIN_SLOTS: usize = 32;
/// A table with fewer slots fits the first-level cache, where a mispredicted second probe is most of
/// what a search costs. So it is kept three quarters vacant.
const SPARSE_SLOTS: usize = 1 << 12;

/// A multiplicative hash, whose high bits are the good ones.
pub struct KeyHasher(u64);

impl KeyHasher {
    #[inline(always)]
    pub fn of_key<K: Hash>(key: &K) -> u32 {
        let mut hasher = KeyHasher(0);
        key.hash(&mut hasher);
        (hasher.0 >> u32::BITS) as u32
    }

    #[inline(always)]
    pub fn of_slice<T: Hash>(items: &[T]) -> u32 {
        let mut hasher = KeyHasher(items.len() as u64);
        let mut index = 0;
        while index < items.len() {
            items[index].hash(&mut hasher);
            index += 1;
        }
        (hasher.0 >> u32::BITS) as u32
    }
}

impl Hasher for KeyHasher {
    #[inline(always)]
    fn write_u64(&mut self, number: u64) {
        // The shift brings the good bits so far down, and a number's high half with them.
        let mixed = self.0 ^ number;
        self.0 = (mixed ^ mixed >> 29).wrapping_mul(MULTIPLIER);
    }

    #[inline(always)]
    fn write_u128(&mut self, number: u128) {
        self.write_u64((number >> u64::BITS) as u64);
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn write_u32(&mut self, number: u32) {
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn write_u16(&mut self, number: u16) {
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn write_u8(&mut self, number: u8) {
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for &word in words {
            self.write_u64(u64::from_le_bytes(word));
        }
        let mut last = 1;
        for &byte in rest {
            last = last << u8::BITS | byte as u64;
        }
        self.write_u64(last);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A set of numbers, each found by the hash of its key.
#[derive(Clone, Debug, Default)]
pub struct HashIndex {
    /// A hash in the high half and one more than its number in the low half, or 0 if vacant. Growing
    /// thus reads no key again. Their count is 0 or a power of two.
    slots: Box<[u64]>,
    count: usize,
}

impl HashIndex {
    /// With room for so many `keys`.
    pub fn with_capacity(keys: usize) -> HashIndex {
        let mut index = HashIndex::default();
        index.resize(keys + keys / 2);
        index
    }

    /// The place where the search for `hash` starts. Places rise with hashes, so that growing writes
    /// the new slots in order.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((hash as u64 * self.slots.len() as u64) >> u32::BITS) as usize
    }

    /// The number with this `hash` that passes `is_wanted`; or else the vacant place for it.
    #[inline(always)]
    pub fn find(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> Result<u32, usize> {
        let mut place = self.home(hash);
        while place < self.slots.len() && self.slots[place] != 0 {
            let slot = self.slots[place];
            let number = slot as u32 - 1;
            if (slot >> u32::BITS) as u32 == hash && is_wanted(number as usize) {
                return Ok(number);
            }
            place = (place + 1) & (self.slots.len() - 1);
        }
        Err(place)
    }

    /// Gives the next number to `hash`, for which [`find`](Self::find) has just given `place`.
    #[inline]
    pub fn insert(&mut self, place: usize, hash: u32) -> u32 {
        let number = self.count as u32;
        self.insert_as(place, hash, number);
        number
    }

    /// The same, where the caller chooses the `number`.
    #[inline]
    pub fn insert_as(&mut self, place: usize, hash: u32, number: u32) {
        self.count += 1;
        let slot = (hash as u64) << u32::BITS | (number as u64 + 1);
        let slots = self.slots.len();
        if slots < SPARSE_SLOTS && self.count * 4 > slots {
            self.resize(4 * slots);
            self.put(slot);
        } else if self.count * 3 > slots * 2 {
            // Runs of full slots stay within a cache line or two while a third are vacant.
            self.resize(2 * slots);
            self.put(slot);
        } else {
            self.slots[place] = slot;
        }
    }

    #[cold]
    fn resize(&mut self, min_slots: usize) {
        let vacant = vec![0; min_slots.max(MIN_SLOTS).next_power_of_two()];
        let old = std::mem::replace(&mut self.slots, vacant.into());
        let mut place = 0;
        while place < old.len() {
            if old[place] != 0 {
                self.put(old[place]);
            }
            place += 1;
        }
    }

    #[inline(always)]
    fn put(&mut self, slot: u64) {
        let mut place = self.home((slot >> u32::BITS) as u32);
        while self.slots[place] != 0 {
            place = (place + 1) & (self.slots.len() - 1);
        }
        self.slots[place] = slot;
    }
}

//! A small hash set that numbers its keys, since `alloc` has none and lookup must not allocate when
//! warm.

use alloc::vec::Vec;

pub(crate) type Key = [u32; 3];

/// 96 bits of a hash of `text`, which are too many for two texts to share by chance.
pub(crate) fn text_key(text: &str, seed: u64) -> Key {
    let hash = xxhash_rust::xxh3::xxh3_128(text.as_bytes()) ^ u128::from(seed);
    [0, 32, 64].map(|shift| (hash >> shift) as u32)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    pub keys: Vec<Key>,
    /// Open addressing. The length is 0 or a power of two, and an empty slot is 0. Any other has
    /// one more than a key's number in the bits of [`mask`](Self::mask), and the key's hash in the
    /// rest, so that few of the wrong keys are loaded.
    slots: Vec<u32>,
}

fn hash(key: Key) -> u32 {
    let mix = |hash: u64, &part| {
        (hash.rotate_left(26) ^ u64::from(part)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    (key.iter().fold(0, mix) >> 32) as u32
}

impl Interner {
    /// One that holds so many `keys` before it must grow.
    #[cfg(feature = "spelling")]
    pub fn with_capacity(keys: usize) -> Self {
        Interner {
            keys: Vec::with_capacity(keys),
            slots: alloc::vec![0; (keys * 2).next_power_of_two()],
        }
    }

    pub fn clear(&mut self) {
        self.keys.clear();
        self.slots.clear();
    }

    /// The number of `key`, if it has one.
    pub fn get(&self, key: Key) -> Option<u32> {
        if self.slots.is_empty() {
            return None;
        }
        self.find(key).ok()
    }

    /// The number of `key`, and whether it is new.
    #[inline(always)]
    pub fn intern(&mut self, [a, b, c]: Key) -> (u32, bool) {
        self.intern_parts(a, b, c)
    }

    /// The parts come in registers. An array would be stored by parts and loaded whole, which stalls.
    #[inline(never)]
    fn intern_parts(&mut self, a: u32, b: u32, c: u32) -> (u32, bool) {
        let key = [a, b, c];
        if self.keys.len() * 2 >= self.slots.len() {
            let size = (self.slots.len() * 2).max(256);
            self.slots.clear();
            self.slots.resize(size, 0);
            for number in 0..self.keys.len() {
                if let Err(slot) = self.find(self.keys[number]) {
                    self.fill(slot, number);
                }
            }
        }
        match self.find(key) {
            Ok(number) => (number, false),
            Err(slot) => {
                let number = self.keys.len();
                self.keys.push(key);
                self.fill(slot, number);
                (number as u32, true)
            }
        }
    }

    /// The bits of a hash that choose its slot.
    fn mask(&self) -> u32 {
        (self.slots.len() - 1) as u32
    }

    fn fill(&mut self, slot: usize, number: usize) {
        self.slots[slot] = hash(self.keys[number]) & !self.mask() | (number as u32 + 1);
    }

    /// The number of `key`, or else the empty slot where it belongs.
    fn find(&self, key: Key) -> Result<u32, usize> {
        let (hash, mask) = (hash(key), self.mask());
        debug_assert!(
            self.keys.len() < self.slots.len(),
            "an empty slot ends each search"
        );
        let mut slot = hash & mask;
        loop {
            let held = self.slots[slot as usize];
            let Some(number) = (held & mask).checked_sub(1) else {
                return Err(slot as usize);
            };
            if held & !mask == hash & !mask && self.keys[number as usize] == key {
                return Ok(number);
            }
            slot = slot.wrapping_add(1) & mask;
        }
    }
}

/// A map from strings, which holds only their hashes. An ordered map is compiled anew for each type of
/// value, and adds far more to a first build.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextMap<V> {
    keys: Interner,
    values: Vec<V>,
}

impl<V> TextMap<V> {
    pub fn new() -> Self {
        TextMap {
            keys: Interner::default(),
            values: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn clear(&mut self) {
        self.keys.clear();
        self.values.clear();
    }

    pub fn get(&self, text: &str) -> Option<&V> {
        self.values.get(self.keys.get(text_key(text, 0))? as usize)
    }

    /// In the order in which their keys first came.
    pub fn values(&self) -> &[V] {
        &self.values
    }

    pub fn contains_key(&self, text: &str) -> bool {
        self.get(text).is_some()
    }

    pub fn insert(&mut self, text: &str, value: V) {
        match self.keys.intern(text_key(text, 0)) {
            (_, true) => self.values.push(value),
            (number, false) => self.values[number as usize] = value,
        }
    }
}

#[cfg(test)]
#[test]
fn keys_keep_their_numbers_as_it_grows() {
    let mut interner = Interner::default();
    let key = |number: u32| [number % 7, number / 7, 1];
    for number in 0..5000 {
        assert_eq!(interner.get(key(number)), None);
        assert_eq!(interner.intern(key(number)), (number, true));
    }
    for number in 0..5000 {
        assert_eq!(interner.intern(key(number)), (number, false));
    }
}

//! A small hash set that numbers its keys, since `alloc` has none and lookup must not allocate when
//! warm.

use alloc::vec::Vec;

pub(crate) type Key = [u32; 3];

#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    pub keys: Vec<Key>,
    /// Open addressing: one more than a key's number, or 0. Its length is 0 or a power of two.
    slots: Vec<u32>,
}

impl Interner {
    pub fn clear(&mut self) {
        self.keys.clear();
        self.slots.clear();
    }

    /// The number of `key`, if it has one.
    pub fn get(&self, key: Key) -> Option<u32> {
        if self.slots.is_empty() {
            return None;
        }
        self.slots[self.slot(key)].checked_sub(1)
    }

    /// The number of `key`, and whether it is new.
    #[inline(never)]
    pub fn intern(&mut self, key: Key) -> (u32, bool) {
        if self.keys.len() * 2 >= self.slots.len() {
            let size = (self.slots.len() * 2).max(256);
            self.slots.clear();
            self.slots.resize(size, 0);
            for number in 0..self.keys.len() {
                let slot = self.slot(self.keys[number]);
                self.slots[slot] = number as u32 + 1;
            }
        }
        let slot = self.slot(key);
        let new = self.slots[slot] == 0;
        if new {
            self.keys.push(key);
            self.slots[slot] = self.keys.len() as u32;
        }
        (self.slots[slot] - 1, new)
    }

    fn slot(&self, key: Key) -> usize {
        let mix = |hash: u64, &part| {
            (hash.rotate_left(26) ^ u64::from(part)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut slot = (key.iter().fold(0, mix) >> 32) as usize;
        loop {
            slot &= self.slots.len() - 1;
            match self.slots[slot] {
                held if held == 0 || self.keys[held as usize - 1] == key => return slot,
                _ => slot += 1,
            }
        }
    }
}

//! Finds the lines of a batch that repeat an earlier one. In running text about half of them do.
//!
//! Nothing is carried from one batch to the next.

use std::hint::select_unpredictable;
use std::ops::Range;

/// About as many slots as a batch has lines.
const SLOT_BITS: u32 = 14;
/// For fewer lines than this, clearing the slots would take longer than looking them all up.
const LARGE_BATCH: usize = 1000;

pub struct Repeats {
    /// The hash and number of the last word that fell in each slot. A collision only hides a
    /// repeat.
    slots: Box<[(u32, u32); 1 << SLOT_BITS]>,
    order: Vec<u32>,
}

/// Hashes the length and both ends of a line. Unlike a general hash, it has no branch on the
/// length.
#[inline]
fn hash(text: &[u8], line: Range<usize>) -> u32 {
    let head = text[line.start..]
        .first_chunk()
        .map_or(0, |bytes| u128::from_le_bytes(*bytes));
    let tail = text[..line.end]
        .last_chunk()
        .map_or(0, |bytes| u64::from_le_bytes(*bytes));
    let head = head << (8 * (16 - line.len().clamp(1, 16)));
    let tail = tail >> (8 * (8 - line.len().clamp(1, 8)));
    let mix =
        |hash: u64, part: u64| (hash.rotate_left(29) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ([head as u64, (head >> 64) as u64, tail]
        .into_iter()
        .fold(line.len() as u64, mix)
        >> 32) as u32
}

impl Repeats {
    pub fn new() -> Repeats {
        Repeats {
            slots: Box::new([(0, 0); 1 << SLOT_BITS]),
            order: vec![],
        }
    }

    /// The words of `text` in the order in which they first come, and for each line the number of
    /// its word.
    pub fn find<'a>(&mut self, text: &'a str) -> (Vec<&'a str>, &[u32]) {
        let mut words = vec![""; memchr::memchr_iter(b'\n', text.as_bytes()).count()];
        let mut count = 0;
        let mut start = 0;
        self.order.clear();
        // Old slots would do no harm but to look like repeats, so only a large batch clears them.
        if words.len() > LARGE_BATCH {
            self.slots.fill((0, 0));
        }
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            let line = &text[start..end];
            let hash = hash(text.as_bytes(), start..end);
            let slot = &mut self.slots[(hash >> (32 - SLOT_BITS)) as usize];
            // Whether a line is new can't be predicted, so it is stored either way.
            words[count] = line;
            let guess = select_unpredictable(slot.0 == hash, count.min(slot.1 as usize), count);
            let mut number = guess;
            if words[guess] != line {
                cold();
                number = count;
            }
            *slot = (hash, number as u32);
            self.order.push(number as u32);
            count += usize::from(number == count);
            start = end + 1;
        }
        words.truncate(count);
        (words, &self.order)
    }
}

#[cold]
fn cold() {}

//! A hash table that gives the column of a short tag in one step, where the trie of
//! [names](crate::format::names) takes a step for each byte. Generation reads more tags than letters.
//!
//! Most grammars spell all their tags alike: from one byte up to another, as in `<pl>`, or from one
//! byte up to its next occurrence, as in `+Pl`. So eight bytes of the text show where a tag ends, with
//! no loop. The table holds only names that are the longest match wherever they are cut out in
//! that way. Any other is left to the trie, so the table never changes a result.
//!
//! Its section is the opening byte, the stopping byte, and a power of two of [`Slot`]s. It may be empty.

use alloc::vec::Vec;

use crate::format::layout::Column;

/// The [`key`] of a name, and its column.
type Slot = [u8; WIDTH + size_of::<Column>()];

const WIDTH: usize = size_of::<u64>();
/// One name in sixteen then finds its slot taken, by one that more arcs have.
const SLOTS_PER_NAME: usize = 8;
const MAX_SLOTS: usize = 1 << 12;
/// A grammar with fewer tags in one style gets no table.
const MIN_NAMES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct TagIndex<'a> {
    stop: u8,
    /// Whether a tag includes the stopping byte.
    is_closed: bool,
    slots: &'a [Slot],
}

/// The bytes of a name, inverted, and then zeros. UTF-8 has no byte 0xff, so no two names share a
/// key, and none has that of an empty slot.
fn key(name: &[u8]) -> u64 {
    let bytes = name.iter().rev();
    bytes.fold(0, |key, &byte| key << u8::BITS | u64::from(!byte))
}

/// The place of `key` among so many `slots`.
#[inline(always)]
fn place(key: u64, slots: usize) -> usize {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - MAX_SLOTS.ilog2())) as usize
        & slots.wrapping_sub(1)
}

impl<'a> TagIndex<'a> {
    pub const fn new(section: &'a [u8]) -> Self {
        let (opener, stop, slots) = match *section {
            [opener, stop, ref slots @ ..] => (opener, stop, slots.as_chunks().0),
            _ => (u8::MAX, u8::MAX, &[] as &[Slot]),
        };
        TagIndex {
            stop,
            is_closed: stop != opener,
            slots,
        }
    }

    /// The column and the length of the tag at the byte `at` of `text`, if the table has it.
    #[inline(always)]
    pub fn find(&self, text: &[u8], at: usize) -> Option<(Column, usize)> {
        const ONES: u64 = u64::MAX / 0xff;
        if self.slots.is_empty() {
            return None;
        }
        // Near the end of the text, its last bytes are read and shifted.
        let from = at.min(text.len().checked_sub(WIDTH)?);
        let bytes = u64::from_le_bytes(*text.get(from..)?.first_chunk()?);
        let window = (!bytes).wrapping_shr(u8::BITS * (at - from) as u32);
        // The lowest bit that this sets is in the first stopping byte after the opener.
        let others = window ^ (ONES * u64::from(!self.stop)) | 1;
        let stops = others.wrapping_sub(ONES) & !others & ONES << 7;
        let stop = (stops.trailing_zeros() / u8::BITS) as usize;
        let length = (stop + usize::from(self.is_closed)).min(text.len() - at);
        let key = window & !u64::MAX.unbounded_shl(u8::BITS * length as u32);
        let [held @ .., low, high] = *self.slots.get(place(key, self.slots.len()))?;
        (u64::from_le_bytes(held) == key)
            .then_some((Column(u16::from_le_bytes([low, high])), length))
    }
}

/// Whether [`TagIndex::find`] cuts `name` out whole, and only where it is the longest of `names`.
fn suits(name: &[u8], [opener, stop]: [u8; 2], names: &[&[u8]]) -> bool {
    let is_closed = stop != opener;
    let inside = match name {
        [first, inside @ .., last] if is_closed && (*first, *last) == (opener, stop) => inside,
        [first, inside @ ..] if !is_closed && *first == opener && !inside.is_empty() => inside,
        _ => return false,
    };
    let is_longer = |other: &&[u8]| match other.strip_prefix(name) {
        Some([next, ..]) => is_closed || *next == stop,
        _ => false,
    };
    // A name that fills the window might go on after it.
    name.len() < WIDTH && !inside.contains(&stop) && !names.iter().any(is_longer)
}

/// The section for the input symbols `names`, which are numbered from [`Column::FIRST`].
pub fn write_tag_index(names: &[&[u8]]) -> Vec<u8> {
    let candidates = &names[..names.len().min(MAX_SLOTS / SLOTS_PER_NAME)];
    let count = |[opener, _]: [u8; 2]| {
        let is_opened = |name: &&&[u8]| name.len() > 1 && name[0] == opener;
        candidates.iter().filter(is_opened).count()
    };
    let styles = [*b"<>", *b"++", *b"[]"];
    let style = styles.into_iter().max_by_key(|&style| count(style));
    let Some(style) = style.filter(|&style| count(style) >= MIN_NAMES) else {
        return Vec::new();
    };
    let size = (count(style) * SLOTS_PER_NAME).next_power_of_two();
    let mut section = style.to_vec();
    section.resize(style.len() + size * size_of::<Slot>(), 0);
    for (name, column) in candidates.iter().zip(Column::FIRST.0..) {
        let slot = &mut section[style.len() + place(key(name), size) * size_of::<Slot>()..];
        if slot[0] == 0 && suits(name, style, names) {
            slot[..WIDTH].copy_from_slice(&key(name).to_le_bytes());
            slot[WIDTH..size_of::<Slot>()].copy_from_slice(&column.to_le_bytes());
        }
    }
    section
}

#[cfg(test)]
#[test]
fn what_it_finds_is_the_longest_name() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut found = 0;
    for round in 0..400 {
        let (opener, closer) = [("<", ">"), ("+", "")][round % 2];
        let pieces = ["a", "b", "ä", "\0", "<", ">", "+", "aaa"];
        let mut piece = |most| -> alloc::string::String {
            let length = rng.usize(..=most);
            (0..length).map(|_| rng.choice(pieces).unwrap()).collect()
        };
        let names: alloc::collections::BTreeSet<_> = (0..30)
            .map(|_| [opener, &piece(4), closer].concat())
            .collect();
        let names: Vec<&[u8]> = names.iter().map(|name| name.as_bytes()).collect();
        let section = write_tag_index(&names);
        let index = TagIndex::new(&section);
        for three in names.windows(3) {
            let text = [three[2], three[0], piece(1).as_bytes(), three[1]].concat();
            for at in 0..text.len() {
                let matching = names.iter().zip(Column::FIRST.0..);
                let longest = matching
                    .filter(|(name, _)| text[at..].starts_with(name))
                    .map(|(name, column)| (Column(column), name.len()))
                    .max_by_key(|&(_, length)| length);
                if let Some(tag) = index.find(&text, at) {
                    assert_eq!(Some(tag), longest, "{text:?} at {at}");
                    found += 1;
                }
            }
        }
    }
    assert!(found > 5_000, "{found}");
}

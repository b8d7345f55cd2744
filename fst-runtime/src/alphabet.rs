//! Splits input text into symbols by longest match.
//!
//! `pages` gives, for each run of [`PAGE`] characters, the number of its page in `codes`. Page 0 is
//! ASCII. An entry of `codes` is a [`Code`], with [`STARTS_MULTICHAR`] set when a longer symbol starts
//! with that character and [`FOLLOWS`] when one has it second. Where both hold, `filter` (the greatest length as a `u32`, then a bit set indexed by
//! [`filter_slot`]) rules out most lengths before the map is asked. `names` lists the multi-character
//! symbols in byte order as three `u32`s: start and end in `spellings`, and code.

use alloc::vec::Vec;

/// Characters in a page of the character table.
pub const PAGE: usize = 128;
/// Marks a character that begins some multi-character symbol.
pub const STARTS_MULTICHAR: u16 = 0x8000;

/// Marks a character that comes second in one.
pub const FOLLOWS: u16 = 0x4000;

/// An input symbol as the tables number it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub u16);

impl Code {
    /// Not a symbol: the column that holds a state's jumps.
    pub const JUMP: Code = Code(0);
    /// The end of the word.
    pub const END: Code = Code(1);
    /// Any character that the grammar never mentions.
    pub const OTHER: Code = Code(2);
    /// What comes after the end. No cell has it.
    pub const PAST: Code = Code(3);
    /// The first code of an ordinary symbol.
    pub const FIRST: Code = Code(4);
    /// One more than the greatest code.
    pub const LIMIT: usize = 0x3fff;

    /// This code's bit in a lookahead mask.
    #[inline(always)]
    pub const fn bit(self) -> u32 {
        1 << (self.0 & 31)
    }
}

/// The bit, out of 4096, that stands for `spelling` in the filter.
#[inline]
pub fn filter_slot(spelling: &[u8]) -> usize {
    let [.., before, last] = *spelling else { return 0 };
    let key = u32::from_le_bytes([spelling[0], before, last, spelling.len() as u8]);
    (key.wrapping_mul(0x9e37_79b1) >> 20) as usize
}

/// A symbol of the input, with its first character for wildcards to copy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub code: Code,
    pub first: char,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'a> {
    pub pages: &'a [[u8; 2]],
    pub codes: &'a [[u8; 2]],
    pub filter: &'a [u8],
    pub names: &'a [[u8; 12]],
    pub spellings: &'a [u8],
    pub multichar: Option<&'a phf::Map<&'static str, u16>>,
}

impl Alphabet<'_> {
    /// Adds the symbols of `word` to `tokens`, and then [`Code::END`] and [`Code::PAST`].
    #[inline]
    pub fn tokenize(&self, word: &str, tokens: &mut Vec<Token>) {
        let mut rest = word.chars();
        while let Some(token) = self.next_token(&mut rest) {
            tokens.push(token);
        }
        tokens.extend([Token { code: Code::END, first: '\0' }, Token { code: Code::PAST, first: '\0' }]);
    }

    #[inline(always)]
    pub fn next_token(&self, rest: &mut core::str::Chars<'_>) -> Option<Token> {
        let text = rest.as_str();
        let first = rest.next()?;
        let mut entry = self.entry(first).unwrap_or(Code::OTHER.0);
        if entry & STARTS_MULTICHAR != 0
            && rest
                .clone()
                .next()
                .and_then(|second| self.entry(second))
                .is_some_and(|second| second & FOLLOWS != 0)
            && let Some((code, after)) = self.longest(text)
        {
            (entry, *rest) = (code, after.chars());
        }
        Some(Token { code: Code(entry & !(STARTS_MULTICHAR | FOLLOWS)), first })
    }

    #[inline(always)]
    fn entry(&self, character: char) -> Option<u16> {
        let page = u16::from_le_bytes(*self.pages.get(character as usize / PAGE)?);
        let entry = self.codes.get(page as usize * PAGE + character as usize % PAGE)?;
        Some(u16::from_le_bytes(*entry))
    }

    #[inline(never)]
    pub fn longest<'t>(&self, text: &'t str) -> Option<(u16, &'t str)> {
        let (longest, bits) = self.filter.split_first_chunk()?;
        let longest = text.len().min(u32::from_le_bytes(*longest) as usize);
        (2..=longest).rev().find_map(|length| {
            let slot = filter_slot(text.as_bytes().get(..length)?);
            if bits.get(slot / 8)? >> (slot % 8) & 1 == 0 {
                return None;
            }
            let (spelling, after) = text.split_at_checked(length)?;
            Some((self.find(spelling)?, after))
        })
    }

    fn find(&self, spelling: &str) -> Option<u16> {
        if let Some(map) = self.multichar {
            return map.get(spelling).copied();
        }
        let field = |name: &[u8; 12], index: usize| u32::from_le_bytes(name.as_chunks().0[index]) as usize;
        let spelt = |name: &[u8; 12]| self.spellings.get(field(name, 0)..field(name, 1)).unwrap_or_default();
        let index = self.names.binary_search_by(|name| spelt(name).cmp(spelling.as_bytes())).ok()?;
        Some(field(self.names.get(index)?, 2) as u16)
    }
}

//! Splits input text into symbols by longest match.
//!
//! `pages` gives, for each run of [`PAGE`] characters, the number of its page in `codes`. The first
//! [`DIRECT`] characters are always in their own places there, so they need no page. An entry
//! of `codes` is a [`Column`], with [`STARTS_LONG`] set when a longer symbol starts with that
//! character and [`SECOND_IN_LONG`] when one has it second. Only where both hold is the trie of
//! long symbols asked. Most tags are found before that, in the [`TagIndex`].

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::format::layout::Column;
use crate::format::names::Names;
use crate::format::tag_index::TagIndex;

/// Characters in a page. Most scripts fit in one.
const PAGE: usize = 128;
/// The characters of one or two bytes.
const DIRECT: usize = 0x800;
/// The page that stands for all the later ones that the grammar doesn't touch.
const UNTOUCHED: u16 = (DIRECT / PAGE) as u16;
const STARTS_LONG: u16 = 0x8000;
const SECOND_IN_LONG: u16 = 0x4000;
const MARKS: u16 = STARTS_LONG | SECOND_IN_LONG;

/// The sections `Pages` and `Codes` for `symbols`, which are numbered from [`Column::FIRST`].
pub fn character_table(symbols: &[String]) -> [Vec<u8>; 2] {
    let mut pages: Vec<u16> = (0..UNTOUCHED).collect();
    let mut codes = vec![Column::OTHER.0; DIRECT + PAGE];
    for (name, code) in symbols.iter().zip(Column::FIRST.0..) {
        let is_long = name.chars().nth(1).is_some();
        for (character, mark) in name.chars().zip([STARTS_LONG, SECOND_IN_LONG]) {
            let page = character as usize / PAGE;
            pages.resize(pages.len().max(page + 1), UNTOUCHED);
            if pages[page] == UNTOUCHED {
                pages[page] = (codes.len() / PAGE) as u16;
                codes.extend([Column::OTHER.0; PAGE]);
            }
            let entry = &mut codes[usize::from(pages[page]) * PAGE + character as usize % PAGE];
            *entry = if is_long {
                *entry | mark
            } else {
                *entry & MARKS | code
            };
        }
    }
    [pages, codes].map(|numbers| numbers.into_iter().flat_map(u16::to_le_bytes).collect())
}

/// A symbol of the input, with its first character for an action to copy.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(8))]
pub(crate) struct Symbol {
    /// The character in UTF-8, at the end, since results are written from the right.
    pub bytes: [u8; 4],
    pub length: u16,
    pub column: Column,
}

impl Symbol {
    pub const END: Symbol = Symbol {
        bytes: [0; 4],
        length: 0,
        column: Column::END,
    };

    #[inline(always)]
    pub fn new(column: Column, first: char) -> Symbol {
        let mut bytes = [0; 4];
        let length = first.encode_utf8(&mut bytes).len();
        let unused = u8::BITS * (bytes.len() - length) as u32;
        Symbol {
            bytes: (u32::from_le_bytes(bytes) << unused).to_le_bytes(),
            length: length as u16,
            column,
        }
    }

    pub fn spelling(&self) -> &[u8] {
        &self.bytes[self.bytes.len().saturating_sub(self.length.into())..]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'a> {
    pub pages: &'a [[u8; 2]],
    pub codes: &'a [[u8; 2]],
    pub symbols: Names<'a>,
    pub tags: TagIndex<'a>,
}

impl<'a> Alphabet<'a> {
    #[inline(always)]
    fn entry(&self, character: u32) -> u16 {
        let page = self
            .pages
            .get(character as usize / PAGE)
            .map_or(UNTOUCHED, |page| u16::from_le_bytes(*page));
        self.code(usize::from(page) * PAGE + character as usize % PAGE)
    }

    #[inline(always)]
    fn code(&self, index: usize) -> u16 {
        let entry = self.codes.get(index);
        entry.map_or(Column::OTHER.0, |entry| u16::from_le_bytes(*entry))
    }

    /// The character at the byte `at` of the UTF-8 in `text`: its entry, its length, and its bytes
    /// as [`Symbol::bytes`] has them. `str::chars` would drop those, and encoding them again takes
    /// as long as all the rest.
    #[inline(always)]
    fn character(&self, text: &[u8], at: usize) -> Option<(u16, usize, u32)> {
        let more = |code: u32, byte: u8| code << 6 | u32::from(byte & 0x3f);
        let first = *text.get(at)?;
        if first < 0x80 {
            return Some((self.code(first.into()), 1, u32::from(first) << 24));
        }
        let second = *text.get(at + 1)?;
        let bytes = u32::from(u16::from_le_bytes([first, second]));
        if first < 0xe0 {
            let code = more(u32::from(first & 0x1f), second);
            return Some((self.code(code as usize), 2, bytes << 16));
        }
        let third = *text.get(at + 2)?;
        let bytes = bytes | u32::from(third) << 16;
        let code = more(more(u32::from(first & 0x0f), second), third);
        if first < 0xf0 {
            return Some((self.entry(code), 3, bytes << 8));
        }
        let fourth = *text.get(at + 3)?;
        Some((
            self.entry(more(code, fourth)),
            4,
            bytes | u32::from(fourth) << 24,
        ))
    }

    /// The column of `character` alone, and whether a longer symbol starts with it.
    #[inline(always)]
    pub fn single(&self, character: char) -> (Column, bool) {
        let entry = self.entry(character.into());
        (Column(entry & !MARKS), entry & STARTS_LONG != 0)
    }

    /// Takes the symbol at the byte `at` of the UTF-8 in `text`. Without `long_symbols`, the
    /// grammar has none to look for.
    #[inline(always)]
    pub fn next_symbol(&self, text: &[u8], at: &mut usize, long_symbols: bool) -> Option<Symbol> {
        let (entry, length, bytes) = self.character(text, *at)?;
        let mut column = Column(entry);
        let mut taken = length;
        if long_symbols {
            column.0 &= !MARKS;
            if entry & STARTS_LONG != 0
                && let Some(long) = self.long_symbol(text, *at, length)
            {
                (column, taken) = long;
            }
        }
        *at += taken;
        Some(Symbol {
            bytes: bytes.to_le_bytes(),
            length: length as u16,
            column,
        })
    }

    /// The symbol of several characters at the byte `at`, where there is a character of `length` bytes.
    #[inline(always)]
    fn long_symbol(&self, text: &[u8], at: usize, length: usize) -> Option<(Column, usize)> {
        if let Some(tag) = self.tags.find(text, at) {
            return Some(tag);
        }
        let (second, ..) = self.character(text, at + length)?;
        if second & SECOND_IN_LONG == 0 {
            return None;
        }
        longest_at(self.symbols, text.get(at..)?)
    }

    /// The longest symbol of several characters that `text` begins with, and the text after it.
    pub fn longest<'t>(&self, text: &'t str) -> Option<(Column, &'t str)> {
        let (column, length) = longest_at(self.symbols, text.as_bytes())?;
        Some((column, text.get(length..)?))
    }

    /// The same, with the symbol's length.
    pub fn longest_in(&self, bytes: impl Iterator<Item = u8>) -> Option<(Column, usize)> {
        self.symbols.longest(bytes).map(with_column)
    }

    /// One more than the greatest column.
    pub fn columns(&self) -> u16 {
        Column::FIRST.0 + self.symbols.len().min(Column::MAX_SYMBOLS) as u16
    }

    /// Nothing for a column that is no ordinary symbol.
    pub fn spelling(&self, column: Column) -> &'a str {
        column
            .0
            .checked_sub(Column::FIRST.0)
            .map_or("", |number| self.symbols.get(number.into()))
    }
}

/// It takes the names by value, since the address of an alphabet would keep that from being a constant.
#[inline(never)]
fn longest_at(symbols: Names<'_>, text: &[u8]) -> Option<(Column, usize)> {
    symbols.longest(text.iter().copied()).map(with_column)
}

#[inline(always)]
fn with_column((number, length): (usize, usize)) -> (Column, usize) {
    (Column(Column::FIRST.0.wrapping_add(number as u16)), length)
}

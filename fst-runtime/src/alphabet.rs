//! Splits input text into symbols by longest match.
//!
//! `pages` gives, for each run of [`PAGE`] characters, the number of its page in `codes`. An entry
//! of `codes` is a [`Column`], with [`STARTS_LONG`] set when a longer symbol starts with that
//! character and [`SECOND_IN_LONG`] when one has it second. Only where both hold is the trie of
//! long symbols asked.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::layout::Column;
use crate::names::Names;

/// Characters in a page. Most scripts fit in one.
const PAGE: usize = 128;
/// The page that stands for all those that the grammar doesn't touch.
const UNTOUCHED: u16 = 0;
const STARTS_LONG: u16 = 0x8000;
const SECOND_IN_LONG: u16 = 0x4000;
const MARKS: u16 = STARTS_LONG | SECOND_IN_LONG;

/// The sections `Pages` and `Codes` for `symbols`, which are numbered from [`Column::FIRST`].
pub fn character_table(symbols: &[String]) -> [Vec<u8>; 2] {
    let mut pages: Vec<u16> = Vec::new();
    let mut codes = vec![Column::OTHER.0; PAGE];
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
    /// The character in UTF-8, and then zeros.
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
        let length = first.encode_utf8(&mut bytes).len() as u16;
        Symbol {
            bytes,
            length,
            column,
        }
    }

    pub fn spelling(&self) -> &[u8] {
        self.bytes
            .get(..usize::from(self.length))
            .unwrap_or_default()
    }
}

/// Takes a character off the UTF-8 in `rest`: its code point, and a symbol with no column yet.
/// `str::chars` would drop the bytes, and encoding them again takes as long as all the rest.
#[inline(always)]
fn next_character(rest: &mut &[u8]) -> Option<(u32, Symbol)> {
    let more = |code: u32, byte: u8| code << 6 | u32::from(byte & 0x3f);
    let (code, bytes, length) = match **rest {
        [a @ ..0x80, ..] => (u32::from(a), [a, 0, 0, 0], 1),
        [a @ ..0xe0, b, ..] => (more(u32::from(a & 0x1f), b), [a, b, 0, 0], 2),
        [a @ ..0xf0, b, c, ..] => (more(more(u32::from(a & 0x0f), b), c), [a, b, c, 0], 3),
        [a, b, c, d, ..] => (
            more(more(more(u32::from(a & 0x07), b), c), d),
            [a, b, c, d],
            4,
        ),
        _ => return None,
    };
    *rest = &rest[usize::from(length)..];
    Some((
        code,
        Symbol {
            bytes,
            length,
            column: Column::VACANT,
        },
    ))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'a> {
    pub pages: &'a [[u8; 2]],
    pub codes: &'a [[u8; 2]],
    pub symbols: Names<'a>,
}

impl<'a> Alphabet<'a> {
    #[inline(always)]
    fn entry(&self, character: u32) -> u16 {
        let page = self
            .pages
            .get(character as usize / PAGE)
            .map_or(UNTOUCHED, |page| u16::from_le_bytes(*page));
        let entry = self
            .codes
            .get(usize::from(page) * PAGE + character as usize % PAGE);
        entry.map_or(Column::OTHER.0, |entry| u16::from_le_bytes(*entry))
    }

    /// The column of `character` alone, and whether a longer symbol starts with it.
    #[inline(always)]
    pub fn single(&self, character: char) -> (Column, bool) {
        let entry = self.entry(character.into());
        (Column(entry & !MARKS), entry & STARTS_LONG != 0)
    }

    /// Takes the next symbol off the UTF-8 in `rest`. Without `long_symbols`, the grammar has none
    /// to look for.
    #[inline(always)]
    pub fn next_symbol(&self, rest: &mut &[u8], long_symbols: bool) -> Option<Symbol> {
        let text = *rest;
        let (first, mut symbol) = next_character(rest)?;
        let entry = self.entry(first);
        symbol.column = Column(entry & !MARKS);
        if long_symbols
            && entry & STARTS_LONG != 0
            && next_character(&mut { *rest })
                .is_some_and(|(second, _)| self.entry(second) & SECOND_IN_LONG != 0)
            && let Some((column, length)) = self.longest_at(text)
        {
            *rest = text.get(length..)?;
            symbol.column = column;
        }
        Some(symbol)
    }

    #[inline(never)]
    fn longest_at(&self, text: &[u8]) -> Option<(Column, usize)> {
        self.longest_in(text.iter().copied())
    }

    /// The longest symbol of several characters that `text` begins with, and the text after it.
    pub fn longest<'t>(&self, text: &'t str) -> Option<(Column, &'t str)> {
        let (column, length) = self.longest_at(text.as_bytes())?;
        Some((column, text.get(length..)?))
    }

    /// The same, with the symbol's length.
    pub fn longest_in(&self, bytes: impl Iterator<Item = u8>) -> Option<(Column, usize)> {
        let (number, length) = self.symbols.longest(bytes)?;
        Some((Column(Column::FIRST.0.wrapping_add(number as u16)), length))
    }

    /// One more than the greatest column.
    pub fn columns(&self) -> u16 {
        Column::FIRST.0 + self.symbols.len().min(Column::MOST_SYMBOLS) as u16
    }

    /// Nothing for a column that is no ordinary symbol.
    pub fn spelling(&self, column: Column) -> &'a str {
        column
            .0
            .checked_sub(Column::FIRST.0)
            .map_or("", |number| self.symbols.get(number.into()))
    }
}

//! The lookup layout of one direction of a grammar. The compiler writes it and the searches read it
//! through this module alone.
//!
//! Numbers are little-endian and unaligned, and every reference is an offset, so the bytes work as
//! they are on any target. They are a list of [`Section`]s, as [`crate::sections`] joins them.
//!
//! Each state has a row, and its [`Cell`] for an input symbol is at `row + code`. Rows overlap
//! (Tarjan and Yao's row displacement), so a cell belongs to the state only if it holds the code
//! asked for. A cell is one [`Step`], or a fork into a list of [`Choice`]s. The end of the word is
//! a symbol like any other, so accepting is a step too. Two columns are not symbols:
//!
//! - [`Column::JUMP`] is a fork into the moves that read nothing. Most of those are compiled away.
//! - [`Column::DEFAULT`] leads to a state whose row has the cells that this row leaves out.
//!
//! Every field is as narrow as the grammar allows. [`Shape`] has the widths.
//!
//! # An example
//!
//! The analyser of `a "<n>":0 | a:b` reads `a` or `b`, which get the codes 5 and 6. The move that
//! writes `<n>` reads nothing, so it is folded into the one before it, which leaves two states:
//!
//! | Cell | Holds the code | Action | Target | Because |
//! |---|---|---|---|---|
//! | 5 | 5, `a` | copy, then write `<n>` | row 1 | the start has row 0, and 0 + 5 = 5 |
//! | 6 | 6, `b` | write `a` | row 1 | 0 + 6 = 6 |
//! | 4 | 3, the end | none | | the final state has row 1, and 1 + 3 = 4 |
//!
//! On `aa`, the second `a` is looked for at 1 + 5 = 6. That cell holds the code 6, so the path
//! ends.

use alloc::vec::Vec;
use core::ops::Range;

/// Changes whenever the layout does. The compiler lays a file with another one out afresh.
pub const LAYOUT_VERSION: u32 = 2;

/// The parts of a layout, in order.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    /// [`Shape::to_bytes`].
    Shape,
    /// With `Codes`, the code of each character; see `alphabet.rs`.
    Pages,
    /// See `Pages`.
    Codes,
    /// The spelling of each code, as `names.rs` lists them.
    Symbols,
    /// The rows.
    Cells,
    /// What forks point at.
    Choices,
    /// The distinct [`Lookahead`]s, as `u64`s.
    Lookaheads,
    /// What steps write and test; see `action.rs`.
    Actions,
}

impl Section {
    /// How many there are.
    pub const COUNT: usize = Section::Actions as usize + 1;
}

/// Cells and choices are read eight bytes at a time, so their sections end in this many spare ones.
pub const PADDING: usize = size_of::<u64>();

/// The most default rows that one look at a cell goes through. Each costs a load and a branch.
pub const MOST_DEFAULTS: usize = 2;

/// The place of a cell in its row: the code of an input symbol, or one of the constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column(pub u16);

impl Column {
    /// What a vacant cell holds. No search asks for it.
    pub const VACANT: Column = Column(0);
    /// The moves that read nothing.
    pub const JUMP: Column = Column(1);
    /// The state whose row fills the gaps in this one.
    pub const DEFAULT: Column = Column(2);
    /// The end of the word.
    pub const END: Column = Column(3);
    /// Any character that the grammar never mentions.
    pub const OTHER: Column = Column(4);
    /// The first ordinary symbol. The commonest come first.
    pub const FIRST: Column = Column(5);
    /// The most ordinary symbols. The character table keeps two bits of each entry for itself.
    pub const MOST_SYMBOLS: usize = (1 << 14) - Column::FIRST.0 as usize;
}

/// A state: its row, and what a search must know before it looks there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    const HAS_JUMPS: u32 = 1;
    const HAS_DEFAULT: u32 = 2;
    const REACH_SHIFT: u32 = 2;
    const ROW_SHIFT: u32 = 4;
    /// Bounds on a row's columns, so that listing the moves of a state need not try every symbol.
    const REACHES: [u16; 4] = [16, 32, 64, u16::MAX];
    /// One more than the greatest row.
    pub const ROWS: usize = 1 << (u32::BITS - Self::ROW_SHIFT);

    /// `last` is the greatest column that it has a move in.
    pub fn new(row: u32, last: Column, has_jumps: bool, has_default: bool) -> StateId {
        let reach = Self::REACHES.partition_point(|&reach| reach <= last.0) as u32;
        let jumps = if has_jumps { Self::HAS_JUMPS } else { 0 };
        let default = if has_default { Self::HAS_DEFAULT } else { 0 };
        StateId(row << Self::ROW_SHIFT | reach << Self::REACH_SHIFT | default | jumps)
    }

    /// The bits that any state among `rows` rows fits in.
    pub fn bits(rows: usize) -> u8 {
        bits_for(rows) + Self::ROW_SHIFT as u8
    }

    /// Where its cells begin.
    #[inline(always)]
    pub fn row(self) -> usize {
        (self.0 >> Self::ROW_SHIFT) as usize
    }

    /// Whether it has a cell in [`Column::JUMP`].
    #[inline(always)]
    pub fn has_jumps(self) -> bool {
        self.0 & Self::HAS_JUMPS != 0
    }

    #[inline(always)]
    pub(crate) fn has_default(self) -> bool {
        self.0 & Self::HAS_DEFAULT != 0
    }

    /// All its moves are in columns before this.
    pub(crate) fn reach(self) -> u16 {
        Self::REACHES[(self.0 >> Self::REACH_SHIFT) as usize % Self::REACHES.len()]
    }
}

/// An action, by its place in [`Section::Actions`]. The commonest have the smallest numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ActionId(pub u32);

/// What a move does, and where it leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Step {
    /// What it does.
    pub action: ActionId,
    /// Where it leads, which means nothing after [`Column::END`].
    pub target: StateId,
}

/// What a state does on one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// The row has no such cell.
    Absent,
    /// Its only move.
    Move(Step),
    /// The number of the first of its choices.
    Fork(u32),
}

/// One move of a fork.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// The move.
    pub step: Step,
    /// The number of the [`Lookahead`] of its target.
    pub lookahead: u32,
    /// Whether it ends the fork.
    pub is_last: bool,
}

/// A [`Choice`] as it is stored. Most are ruled out, so a search unpacks one only to take it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PackedChoice(u64);

/// A summary of the next two symbols: those that a state can read, or those that the input has.
///
/// The low half has a bit for each first symbol, and the high half one for each pair. Symbols share
/// bits, so a choice that passes may still be a dead end; one that fails always is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lookahead(pub u64);

impl Lookahead {
    /// Rules nothing out.
    pub const ANYTHING: Lookahead = Lookahead(u64::MAX);
    /// The end of the word, which is taken to follow itself.
    pub const END: Lookahead = Lookahead::pair(Column::END, Column::END);
    /// Odd, so that the pairs of different first symbols fall on different bits.
    const SPREAD: u32 = 11;

    /// `first`, and then `second`.
    #[inline(always)]
    pub const fn pair(first: Column, second: Column) -> Lookahead {
        Lookahead(1 << (second.0 % 32)).behind(first)
    }

    /// `first`, and then whatever this begins with.
    #[inline(always)]
    pub const fn behind(self, first: Column) -> Lookahead {
        let pairs = (self.0 as u32).rotate_left(first.0 as u32 * Self::SPREAD);
        Lookahead((pairs as u64) << 32 | 1 << (first.0 % 32))
    }

    /// `columns`, and then anything.
    #[inline(always)]
    pub(crate) const fn of(columns: &[Column]) -> Lookahead {
        match *columns {
            [] => Lookahead::ANYTHING,
            [first] => Lookahead::ANYTHING.behind(first),
            [first, second, ..] => Lookahead::pair(first, second),
        }
    }

    /// What either allows.
    #[inline(always)]
    pub const fn or(self, other: Lookahead) -> Lookahead {
        Lookahead(self.0 | other.0)
    }

    #[inline(always)]
    pub(crate) fn meets(self, other: Lookahead) -> bool {
        let both = self.0 & other.0;
        (both as u32 != 0) & (both >> 32 != 0)
    }
}

/// The bits that any number up to `greatest` fits in.
pub fn bits_for(greatest: usize) -> u8 {
    (usize::BITS - greatest.leading_zeros()) as u8
}

/// The widths of a layout's fields, and which features of the search it needs.
///
/// Generated code hands it to the search as a constant, which leaves a loop with only those
/// features.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// Where every word begins.
    pub start: StateId,
    /// The number of flag features.
    pub features: u16,
    /// From its low end, a cell is a bit that marks a fork, a column, an action and a state. A fork
    /// has the number of its first choice in place of the last two.
    pub column_bits: u8,
    /// A move whose action doesn't fit is stored as a fork with one choice.
    pub cell_action_bits: u8,
    /// In cells and in choices.
    pub state_bits: u8,
    /// From its low end, a choice is a bit that marks the last, a lookahead, an action and a state.
    pub lookahead_bits: u8,
    /// In a choice, where every action fits.
    pub action_bits: u8,
    /// Whether any state has jumps.
    pub jumps: bool,
    /// Whether any state has a default row.
    pub defaults: bool,
    /// Whether any cell is a fork.
    pub forks: bool,
    /// Whether actions have weights.
    pub weights: bool,
    /// Whether any input symbol has several characters.
    pub long_symbols: bool,
}

/// Takes the `bits` lowest bits off `word`.
#[inline(always)]
fn take(word: &mut u64, bits: u8) -> u64 {
    let field = *word & !u64::MAX.wrapping_shl(bits as u32);
    *word = word.wrapping_shr(bits as u32);
    field
}

/// Record number `index` of those that are `width` bytes long, and whatever follows it.
#[inline(always)]
fn load(section: &[u8], index: usize, width: usize) -> Option<u64> {
    let start = index.wrapping_mul(width);
    let bytes = section.get(start..start.wrapping_add(PADDING))?;
    Some(u64::from_le_bytes(*bytes.first_chunk()?))
}

/// Joins fields, each with its width, from the low end.
#[inline(always)]
fn pack(fields: &[(u32, u8)]) -> u64 {
    fields.iter().rev().fold(0, |word, &(field, bits)| {
        u64::wrapping_shl(word, bits.into()) | u64::from(field)
    })
}

impl Shape {
    /// That of a layout with nothing in it.
    pub const EMPTY: Shape = Shape {
        start: StateId(0),
        features: 0,
        column_bits: 0,
        cell_action_bits: 0,
        state_bits: 0,
        lookahead_bits: 0,
        action_bits: 0,
        jumps: false,
        defaults: false,
        forks: false,
        weights: false,
        long_symbols: false,
    };

    /// Its section.
    pub fn to_bytes(self) -> Vec<u8> {
        let widths = [
            self.column_bits,
            self.cell_action_bits,
            self.state_bits,
            self.lookahead_bits,
            self.action_bits,
        ];
        let needs = [
            self.jumps,
            self.defaults,
            self.forks,
            self.weights,
            self.long_symbols,
        ]
        .map(u8::from);
        [
            &self.start.0.to_le_bytes()[..],
            &self.features.to_le_bytes(),
            &widths,
            &needs,
        ]
        .concat()
    }

    pub(crate) const fn from_bytes(bytes: &[u8]) -> Option<Shape> {
        let Some((start, rest)) = bytes.split_first_chunk() else {
            return None;
        };
        let Some((features, rest)) = rest.split_first_chunk() else {
            return None;
        };
        let Some((widths, rest)) = rest.split_first_chunk() else {
            return None;
        };
        let [
            column_bits,
            cell_action_bits,
            state_bits,
            lookahead_bits,
            action_bits,
        ] = *widths;
        let [jumps, defaults, forks, weights, long_symbols] = *rest else {
            return None;
        };
        Some(Shape {
            start: StateId(u32::from_le_bytes(*start)),
            features: u16::from_le_bytes(*features),
            column_bits,
            cell_action_bits,
            state_bits,
            lookahead_bits,
            action_bits,
            jumps: jumps != 0,
            defaults: defaults != 0,
            forks: forks != 0,
            weights: weights != 0,
            long_symbols: long_symbols != 0,
        })
    }

    /// The size of a cell.
    #[inline(always)]
    pub const fn cell_bytes(&self) -> usize {
        (1 + self.column_bits as usize + self.cell_action_bits as usize + self.state_bits as usize)
            .div_ceil(8)
    }

    /// The size of a choice.
    #[inline(always)]
    pub const fn choice_bytes(&self) -> usize {
        (1 + self.lookahead_bits as usize + self.action_bits as usize + self.state_bits as usize)
            .div_ceil(8)
    }

    /// Stores `cell` in the row of `state`. `cells` must reach that far.
    pub fn write_cell(&self, cells: &mut [u8], state: StateId, column: Column, cell: Cell) {
        let column_field = (u32::from(column.0), self.column_bits);
        let word = match cell {
            Cell::Absent => 0,
            Cell::Move(Step { action, target }) => pack(&[
                (0, 1),
                column_field,
                (action.0, self.cell_action_bits),
                (target.0, 0),
            ]),
            Cell::Fork(first) => pack(&[(1, 1), column_field, (first, 0)]),
        };
        let width = self.cell_bytes();
        let start = (state.row() + usize::from(column.0)) * width;
        cells[start..][..width].copy_from_slice(&word.to_le_bytes()[..width]);
    }

    /// The cell that the row of `state` itself has in `column`.
    #[inline(always)]
    pub(crate) fn read_cell(&self, cells: &[u8], state: StateId, column: Column) -> Cell {
        let index = state.row() + usize::from(column.0);
        let Some(mut word) = load(cells, index, self.cell_bytes()) else {
            return Cell::Absent;
        };
        let head = take(&mut word, self.column_bits.wrapping_add(1));
        let wanted = u64::from(column.0) << 1;
        if head == wanted {
            let action = ActionId(take(&mut word, self.cell_action_bits) as u32);
            let target = StateId(take(&mut word, self.state_bits) as u32);
            Cell::Move(Step { action, target })
        } else if self.forks && head == wanted | 1 {
            Cell::Fork(take(
                &mut word,
                self.cell_action_bits.wrapping_add(self.state_bits),
            ) as u32)
        } else {
            Cell::Absent
        }
    }

    /// Calls `visit` on those of `columns` in which the row of `state` itself has a cell.
    ///
    /// Which they are can't be predicted, so they are first gathered as bits, with no branch.
    #[inline]
    pub(crate) fn each_column(
        &self,
        cells: &[u8],
        state: StateId,
        columns: Range<u16>,
        mut visit: impl FnMut(Column),
    ) {
        let width = self.cell_bytes().max(size_of::<u16>());
        let mask = !u32::MAX.wrapping_shl(self.column_bits.into());
        for first in columns.clone().step_by(u64::BITS as usize) {
            let row = cells
                .get((state.row() + usize::from(first)).wrapping_mul(width)..)
                .unwrap_or_default();
            let mut present = 0u64;
            for (cell, offset) in row
                .chunks_exact(width)
                .zip(0..(columns.end - first).min(u64::BITS as u16))
            {
                let held = u32::from(u16::from_le_bytes([cell[0], cell[1]])) >> 1 & mask;
                present |= u64::from(held == u32::from(first + offset)) << offset;
            }
            while present != 0 {
                visit(Column(first + present.trailing_zeros() as u16));
                present &= present - 1;
            }
        }
    }

    /// Adds `choice` to `choices`.
    pub fn write_choice(&self, choices: &mut Vec<u8>, choice: Choice) {
        choices.extend_from_slice(&self.pack_choice(choice).0.to_le_bytes()[..self.choice_bytes()]);
    }

    #[inline(always)]
    pub(crate) fn pack_choice(&self, choice: Choice) -> PackedChoice {
        PackedChoice(pack(&[
            (choice.is_last.into(), 1),
            (choice.lookahead, self.lookahead_bits),
            (choice.step.action.0, self.action_bits),
            (choice.step.target.0, 0),
        ]))
    }

    #[inline(always)]
    pub(crate) fn read_choice(&self, choices: &[u8], index: usize) -> Option<PackedChoice> {
        load(choices, index, self.choice_bytes()).map(PackedChoice)
    }

    #[inline(always)]
    pub(crate) fn unpack_choice(&self, PackedChoice(mut word): PackedChoice) -> Choice {
        let is_last = take(&mut word, 1) == 1;
        let lookahead = take(&mut word, self.lookahead_bits) as u32;
        let action = ActionId(take(&mut word, self.action_bits) as u32);
        let target = StateId(take(&mut word, self.state_bits) as u32);
        Choice {
            step: Step { action, target },
            lookahead,
            is_last,
        }
    }
}

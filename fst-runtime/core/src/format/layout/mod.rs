//! The lookup layout of one direction of a grammar. The compiler writes it and the searches read it
//! through this module alone.
//!
//! Numbers are little-endian and unaligned, and every reference is an offset, so the bytes work as
//! they are on any target. They are a list of [`Section`]s, as [`crate::format::sections`] joins
//! them.
//!
//! Each state has a row, and its [`Cell`] for an input symbol is at `row + code`. Rows overlap
//! (Tarjan and Yao's row displacement), so a cell belongs to the state only if it holds the code
//! asked for. A cell is one [`Step`], or a fork into a list of [`Choice`]s. The end of the word is
//! a symbol like any other, so accepting is a step too. Two columns are not symbols:
//!
//! - [`Column::EPSILON`] is a fork into the moves that read nothing. Most of those are compiled away.
//! - [`Column::DEFAULT`] leads to a state whose row has the cells that this row leaves out.
//!   That for the end of the word is never left out, since every word looks there.
//!
//! # Threads and backpointers
//!
//! The tables are deterministic in their input within a size budget: a state stands for several
//! states of the transducer, its *threads*, which the same input reaches. So a step can't know what
//! to write until the end of the word has shown which threads survive. It names a table of
//! [`Backpointer`]s instead, which says for each thread of its target which thread it came from,
//! and by what action. Results are spelt from those, backwards. This is how Laurikari's tagged
//! automata find submatches, with the registers left until the end.
//!
//! Backpointer number `n` of a table is for thread `n`. Where several paths meet in a thread, its
//! backpointer points to the next. A step on [`Column::END`] has one thread, whose backpointers are
//! all the endings.
//!
//! The *copied prefix* of a word is as much of it as thread 0 has only copied. The compiler makes
//! the thread that is likeliest to do so the first, and the first backpointer of each table shows
//! whether it does.
//!
//! Every field is as narrow as the grammar allows. [`Shape`] has the widths.
//!
//! # An example
//!
//! The analyser of `a b "<n>":0 | c:a` reads `a` and `b`, which get the codes 5 and 6. The move
//! that writes `<n>` reads nothing, so it is folded into the one before it. After an `a` there are
//! two threads, the first waiting for `b` and the second at an end:
//!
//! | Cell | Holds the code | Backpointers | Target | Because |
//! |---|---|---|---|---|
//! | 5 | 5, `a` | from 0, copy; from 0, write `c` | row 1 | the start has row 0, and 0 + 5 = 5 |
//! | 7 | 6, `b` | from 0, copy and write `<n>` | row 3 | 1 + 6 = 7 |
//! | 4 | 3, the end | from 1, nothing | | 1 + 3 = 4 |
//! | 6 | 3, the end | from 0, nothing | | 3 + 3 = 6 |
//!
//! The word `a` takes the cells 5 and 4. Its ending comes from thread 1, whose backpointer in the
//! step before writes `c`. On `aa`, the second `a` is looked for at 1 + 5 = 6. That cell holds
//! another code, so the path ends.

mod shape;

pub use shape::{Shape, bits, bits_for};

/// Changes whenever the layout does. The compiler lays a file with another one out afresh.
pub const LAYOUT_VERSION: u32 = 4;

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
    /// The tables of [`Backpointer`]s, end to end.
    Backpointers,
    /// What backpointers write and test; see `action.rs`.
    Actions,
    /// A shortcut to the codes of tags; see `tag_index.rs`. Files before format version 4 end without it.
    TagIndex,
}

impl Section {
    /// How many there are.
    pub const COUNT: usize = Section::TagIndex as usize + 1;
}

/// Cells, choices and backpointers are read eight bytes at a time, so their sections end in this
/// many spare ones.
pub const PADDING: usize = size_of::<u64>();

/// The most default rows that one look at a cell goes through. Each costs a load and a branch.
pub const MAX_DEFAULTS: usize = 2;

/// The most threads of one state.
pub const MAX_THREADS: usize = 32;

/// The place of a cell in its row: the code of an input symbol, or one of the constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column(pub u16);

impl Column {
    /// What a vacant cell holds. No search asks for it.
    pub const VACANT: Column = Column(0);
    /// The moves that read nothing.
    pub const EPSILON: Column = Column(1);
    /// The state whose row fills the gaps in this one.
    pub const DEFAULT: Column = Column(2);
    /// The end of the word.
    pub const END: Column = Column(3);
    /// Any character that the grammar never mentions.
    pub const OTHER: Column = Column(4);
    /// The first ordinary symbol. The commonest come first.
    pub const FIRST: Column = Column(5);
    /// The most ordinary symbols. The character table keeps two bits of each entry for itself.
    pub const MAX_SYMBOLS: usize = (1 << 14) - Column::FIRST.0 as usize;
}

/// A state: its row, and what a search must know before it looks there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    const HAS_EPSILONS: u32 = 1;
    const HAS_DEFAULT: u32 = 2;
    const REACH_SHIFT: u32 = 2;
    const ROW_SHIFT: u32 = 4;
    /// Bounds on a row's columns, so that listing the moves of a state need not try every symbol.
    const REACHES: [u16; 4] = [16, 32, 64, u16::MAX];
    /// One more than the greatest row.
    pub const ROWS: usize = 1 << (u32::BITS - Self::ROW_SHIFT);

    /// `last` is the greatest column that it has a move in.
    pub fn new(row: u32, last: Column, has_epsilons: bool, has_default: bool) -> StateId {
        let reach = Self::REACHES.partition_point(|&reach| reach <= last.0) as u32;
        let epsilons = if has_epsilons { Self::HAS_EPSILONS } else { 0 };
        let default = if has_default { Self::HAS_DEFAULT } else { 0 };
        StateId(row << Self::ROW_SHIFT | reach << Self::REACH_SHIFT | default | epsilons)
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

    /// Whether it has a cell in [`Column::EPSILON`].
    #[inline(always)]
    pub fn has_epsilons(self) -> bool {
        self.0 & Self::HAS_EPSILONS != 0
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

/// An action, by its place in [`Section::Actions`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ActionId(pub u32);

impl ActionId {
    /// Writes the character read, and does nothing else. Every layout begins with it.
    pub const COPY: ActionId = ActionId(0);
}

/// A table of backpointers, as [`Shape::backpointers_id`] numbers it. The commonest have the
/// smallest numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BackpointersId(pub u32);

/// One way into a thread. All the backpointers of a table have the same flag operations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Backpointer {
    /// The thread of the state before.
    pub source: u32,
    /// What is done on the way.
    pub action: ActionId,
    /// How far on the next backpointer into the same thread is, or 0. Endings come in the order of
    /// their sources, and then in that of their results.
    pub next: u32,
    /// Whether the table has no later thread.
    pub is_last_thread: bool,
}

/// What a move does, and where it leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Step {
    /// What it does.
    pub backpointers: BackpointersId,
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

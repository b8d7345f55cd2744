//! A deterministic view of a table's input side, for the searches that try many strings.
//!
//! This is the subset construction, done only as far as a search goes. A [`Subset`] is all the
//! paths that have read one string, without their output. Strings that leave the same paths share
//! it, and a [`DfaEdge`] is worked out the first time that it is followed.

use alloc::vec::Vec;
use core::ops::Range;

use crate::format::layout::{Cell, Column, Lookahead, StateId, Step, bits};
use crate::format::table::{Budget, Stop, Table};
use crate::search::flags::FlagSets;
use crate::search::interner::Interner;
use crate::sort::SharedSort;

/// Comparing so many paths takes about as long as a step.
pub(crate) const PATHS_PER_STEP: usize = 8;
/// What the memory of an edge counts as. A budget of millions then holds tens of megabytes.
const STEPS_PER_EDGE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    state: StateId,
    flags: u32,
}

/// A set of columns as bits. The rare ones all share the last bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Columns(u64);

impl Columns {
    pub const ALL: Columns = Columns(u64::MAX);
    /// All that a state can have: no state has [`Column::VACANT`].
    #[cfg(feature = "spelling")]
    pub const ANYTHING: Columns = Columns(u64::MAX << 1);
    pub const RARE: u16 = u64::BITS as u16 - 1;

    #[inline]
    pub fn of(column: Column) -> Columns {
        Columns(1 << column.0.min(Self::RARE))
    }

    #[inline]
    pub fn or(self, other: Columns) -> Columns {
        Columns(self.0 | other.0)
    }

    #[inline]
    pub fn meets(self, other: Columns) -> bool {
        self.0 & other.0 != 0
    }

    /// Its columns in order, with the first of the rare ones for them all.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Column> {
        bits(self.0).map(|bit| Column(bit as u16))
    }

    #[inline]
    fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// How many of its bits come before that of `column`.
    #[inline]
    pub fn count_before(self, column: Column) -> usize {
        Columns(self.0 & (Columns::of(column).0 - 1)).count()
    }

    /// The set in half the bits, with two columns to each.
    #[inline]
    fn folded(self) -> u32 {
        (self.0 | self.0 >> u32::BITS) as u32
    }
}

/// A state of the deterministic automaton. It is small, so that edges can hold it whole and a
/// search can rule it out without a further load.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subset {
    /// The columns of its edges, and [`Column::END`] if it accepts.
    pub columns: Columns,
    /// The place of its first edge. Those of a subset are in order, and one in [`Column::VACANT`]
    /// follows the last.
    edges: u32,
    number: u32,
}

impl Subset {
    /// What an edge holds until it is worked out.
    const UNKNOWN: Subset = Subset {
        columns: Columns::ALL,
        edges: 0,
        number: u32::MAX,
    };

    pub fn is(self, other: Subset) -> bool {
        self.number == other.number
    }

    /// Subsets are numbered from 0 as they are made.
    pub fn number(self) -> usize {
        self.number as usize
    }

    pub fn accepts(self) -> bool {
        self.columns.meets(Columns::of(Column::END))
    }

    /// Whether it neither accepts nor can read anything.
    pub fn is_dead(self) -> bool {
        self.columns == Columns::default()
    }
}

/// A move of a subset.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DfaEdge {
    pub column: Column,
    place: usize,
}

/// One path of a subset.
#[derive(Clone, Copy)]
struct Member {
    path: Configuration,
    /// The columns of its state. Few paths of a subset can read any one symbol, and this rules the
    /// others out without a load from the table. They are [folded](Columns::folded), since paths
    /// take much of the memory.
    readable: u32,
}

impl Member {
    /// Only `false` is certain.
    #[inline]
    fn may_read(self, column: Column) -> bool {
        self.readable & Columns::of(column).folded() != 0
    }
}

pub(crate) struct LazyDfa<'a> {
    table: Table<'a>,
    /// The subsets by a hash of their paths and a count of collisions.
    numbers: Interner,
    subsets: Vec<Subset>,
    /// By number, the place of each subset's paths.
    places: Vec<Range<u32>>,
    paths: Vec<Member>,
    /// The two halves of each edge.
    columns: Vec<Column>,
    targets: Vec<Subset>,
    /// The states that have been met, with the columns of each and the place of its rare ones.
    states: Interner,
    rows: Vec<(Columns, Range<usize>)>,
    rare: Vec<Column>,
    /// The paths of the subset that is being made.
    reached: Vec<Configuration>,
    flag_sets: FlagSets,
    pub budget: Budget,
    /// It makes no more subsets when its [`bytes`](Self::bytes) are past this.
    pub max_bytes: usize,
}

impl<'a> LazyDfa<'a> {
    pub fn new(table: Table<'a>, budget: Budget) -> Self {
        let mut flag_sets = FlagSets::default();
        flag_sets.reset(table.shape.features.into());
        LazyDfa {
            table,
            numbers: Interner::default(),
            subsets: Vec::new(),
            places: Vec::new(),
            paths: Vec::new(),
            columns: Vec::new(),
            targets: Vec::new(),
            states: Interner::default(),
            rows: Vec::new(),
            rare: Vec::new(),
            reached: Vec::new(),
            flag_sets,
            budget,
            max_bytes: usize::MAX,
        }
    }

    /// Gives it a budget of so many `steps` again.
    pub fn refill(&mut self, steps: usize) {
        self.budget = Budget::over(&self.table, steps);
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.subsets[..])
            + size_of_val(&self.numbers.keys[..])
            + size_of_val(&self.places[..])
            + size_of_val(&self.paths[..])
            + size_of_val(&self.columns[..])
            + size_of_val(&self.targets[..])
            + size_of_val(&self.states.keys[..])
            + size_of_val(&self.rows[..])
            + size_of_val(&self.rare[..])
            + self.flag_sets.bytes()
    }

    /// The place of the paths of subset `number`.
    fn place(&self, number: u32) -> Range<usize> {
        let place = &self.places[number as usize];
        place.start as usize..place.end as usize
    }

    /// The paths that have read nothing.
    pub fn start(&mut self) -> Result<Subset, Stop> {
        if let Some(&start) = self.subsets.first() {
            return Ok(start);
        }
        self.reached.clear();
        self.reached.push(Configuration {
            state: self.table.shape.start,
            flags: FlagSets::UNSET,
        });
        self.close()
    }

    /// Edge number `index` of `subset`, counting from 0 until this first gives `None`.
    #[inline]
    pub fn edge(&self, subset: Subset, index: usize) -> Option<DfaEdge> {
        let place = subset.edges as usize + index;
        let column = *self.columns.get(place)?;
        (column != Column::VACANT).then_some(DfaEdge { column, place })
    }

    /// Where `text` leads from `subset`, if anywhere.
    pub fn read_text(&mut self, mut subset: Subset, text: &str) -> Result<Option<Subset>, Stop> {
        let mut at = 0;
        while let Some(symbol) = self
            .table
            .alphabet
            .next_symbol(text.as_bytes(), &mut at, true)
        {
            let Some(edge) = self.find(subset, symbol.column) else {
                return Ok(None);
            };
            subset = self.follow(subset, edge)?;
        }
        Ok((!subset.is_dead()).then_some(subset))
    }

    /// The edge of `subset` in `column`.
    #[inline]
    pub fn find(&self, subset: Subset, column: Column) -> Option<DfaEdge> {
        if !subset.columns.meets(Columns::of(column)) {
            return None;
        }
        let with_edges = Columns(subset.columns.0 & !Columns::of(Column::END).0);
        let mut index = with_edges.count_before(column);
        if column.0 < Columns::RARE {
            let place = subset.edges as usize + index;
            debug_assert_eq!(
                self.columns[place], column,
                "a subset has one edge for each of its bits"
            );
            return Some(DfaEdge { column, place });
        }
        loop {
            let edge = self.edge(subset, index)?;
            if edge.column == column {
                return Some(edge);
            }
            index += 1;
        }
    }

    /// Where `edge`, which is one of `subset`, leads.
    #[inline(always)]
    pub fn follow(&mut self, subset: Subset, edge: DfaEdge) -> Result<Subset, Stop> {
        if self.targets[edge.place].number == Subset::UNKNOWN.number {
            self.work_out(subset.number, edge)?;
        }
        Ok(self.targets[edge.place])
    }

    #[inline(never)]
    fn work_out(&mut self, number: u32, edge: DfaEdge) -> Result<(), Stop> {
        let paths = self.place(number);
        self.read(paths, edge.column)?;
        debug_assert!(
            self.targets[edge.place].is(Subset::UNKNOWN),
            "an edge is worked out once"
        );
        self.targets[edge.place] = self.close()?;
        Ok(())
    }

    /// Makes `reached` what `paths` become by reading `column`.
    #[inline(never)]
    fn read(&mut self, paths: Range<usize>, column: Column) -> Result<(), Stop> {
        self.reached.clear();
        self.budget.spend(paths.len())?;
        for index in paths {
            let member = self.paths[index];
            if member.may_read(column) {
                self.take_all(member.path, column)?;
            }
        }
        Ok(())
    }

    /// Adds to `reached` the moves of `path` in `column` that its flags allow.
    #[inline]
    fn take_all(&mut self, path: Configuration, column: Column) -> Result<(), Stop> {
        let table = self.table;
        table.moves(path.state, column, Lookahead::ANYTHING, |step| {
            self.take(path.flags, step)
        })
    }

    #[inline]
    fn take(&mut self, mut flags: u32, step: Step) -> Result<(), Stop> {
        self.budget.spend(1 + self.reached.len() / PATHS_PER_STEP)?;
        if self.table.shape.has_flags(step.backpointers) {
            let before = self.flag_sets.cost();
            let ops = self.table.flags(step.backpointers)?;
            let Some(changed) = self.flag_sets.apply(flags, ops) else {
                return Ok(());
            };
            self.budget.spend(self.flag_sets.cost() - before)?;
            flags = changed;
        }
        let path = Configuration {
            state: step.target,
            flags,
        };
        if !self.reached.contains(&path) {
            self.reached.push(path);
        }
        Ok(())
    }

    /// The subset of the paths in `reached` and all that those reach by input epsilons.
    #[inline(never)]
    fn close(&mut self) -> Result<Subset, Stop> {
        let mut done = 0;
        while let Some(&path) = self.reached.get(done) {
            self.take_all(path, Column::EPSILON)?;
            done += 1;
        }
        self.reached.sort_unstable();
        debug_assert!(
            self.reached.is_sorted_by(|a, b| a < b),
            "no path is in a subset twice"
        );
        let hash = self.reached.iter().fold(0, |hash: u32, path| {
            (hash.rotate_left(5) ^ path.state.0 ^ path.flags.rotate_left(16))
                .wrapping_mul(0x9e37_79b1)
        });
        let mut key = [hash, 0, 0];
        while let Some(number) = self.numbers.get(key) {
            let paths = self.paths[self.place(number)]
                .iter()
                .map(|member| &member.path);
            if paths.eq(&self.reached) {
                return Ok(self.subsets[number as usize]);
            }
            key[1] += 1;
        }
        if self.bytes() > self.max_bytes {
            return Err(Stop::OverBudget);
        }
        let end = self.paths.len() + self.reached.len();
        let end = u32::try_from(end).map_err(|_| Stop::OverBudget)?;
        let place = self.paths.len() as u32..end;
        let subset = self.add_subset()?;
        self.numbers.intern(key);
        self.subsets.push(subset);
        self.places.push(place);
        debug_assert_eq!(
            self.numbers.keys.len(),
            self.subsets.len(),
            "subsets are numbered as their keys are"
        );
        Ok(subset)
    }

    /// The columns in which `state` has a cell, and the place of the rare ones. It takes a pass
    /// over the row, and a state is in many subsets, so the answer is kept.
    fn row(&mut self, state: StateId) -> (Columns, Range<usize>) {
        let (number, is_new) = self.states.intern([state.0, 0, 0]);
        if is_new {
            let mut columns = Columns::default();
            if self.table.cell(state, Column::END) != Cell::Absent {
                columns = Columns::of(Column::END);
            }
            let first = self.rare.len();
            self.table.each_column(state, |column| {
                columns = columns.or(Columns::of(column));
                if column.0 >= Columns::RARE {
                    self.rare.push(column);
                }
            });
            self.rows.push((columns, first..self.rare.len()));
        }
        self.rows[number as usize].clone()
    }

    /// Makes the next subset, of the paths in `reached`.
    fn add_subset(&mut self) -> Result<Subset, Stop> {
        let first = self.paths.len();
        let mut present = Columns::default();
        let mut rare = Vec::new();
        for index in 0..self.reached.len() {
            let path = self.reached[index];
            let (columns, place) = self.row(path.state);
            let readable = columns.folded();
            self.paths.push(Member { path, readable });
            present = present.or(columns);
            self.budget.spend(1 + place.len())?;
            rare.extend_from_slice(&self.rare[place]);
        }
        let mut accepts = false;
        if present.meets(Columns::of(Column::END)) {
            self.read(first..self.paths.len(), Column::END)?;
            accepts = !self.reached.is_empty();
            present.0 &= !Columns::of(Column::END).0;
        }
        rare.shared_sort();
        rare.dedup();
        self.budget
            .spend((present.count() + rare.len()) * STEPS_PER_EDGE)?;

        let edges = u32::try_from(self.columns.len()).map_err(|_| Stop::OverBudget)?;
        let common = Columns(present.0 & !(1 << Columns::RARE));
        self.columns.extend(common.iter());
        self.columns.extend(rare);
        self.columns.push(Column::VACANT);
        self.targets.resize(self.columns.len(), Subset::UNKNOWN);
        Ok(Subset {
            columns: if accepts {
                present.or(Columns::of(Column::END))
            } else {
                present
            },
            edges,
            number: self.subsets.len() as u32,
        })
    }
}

//! All the paths that have read one string, for the searches that try many strings.
//!
//! Those go through the strings depth first or breadth first, so the sets of paths are kept end to
//! end and known by their ranges.

use alloc::vec::Vec;
use core::ops::Range;

use crate::action::Head;
use crate::flags::FlagSets;
use crate::layout::{Cell, Column, Lookahead, StateId, Step};
use crate::table::{Budget, Stop, Table};

/// What a path has cost: its weight, and the bytes that it has written besides those it copied.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Cost {
    pub weight: f32,
    pub written: u32,
}

#[derive(Clone, Copy, Debug)]
struct Path {
    state: StateId,
    flags: u32,
    cost: Cost,
}

/// Comparing so many paths takes about as long as a step.
const PATHS_PER_STEP: usize = 8;

pub(crate) struct Frontier<'a> {
    table: &'a Table<'a>,
    paths: Vec<Path>,
    flag_sets: FlagSets,
    pub budget: Budget,
}

impl<'a> Frontier<'a> {
    pub fn new(table: &'a Table<'a>, budget: Budget) -> Self {
        let mut flag_sets = FlagSets::default();
        flag_sets.reset(table.shape.features.into());
        Frontier {
            table,
            paths: Vec::new(),
            flag_sets,
            budget,
        }
    }

    /// The paths that have read nothing.
    pub fn start(&mut self) -> Result<Range<usize>, Stop> {
        let start = self.paths.len();
        self.paths.push(Path {
            state: self.table.shape.start,
            flags: FlagSets::UNSET,
            cost: Cost {
                weight: 0.0,
                written: 0,
            },
        });
        self.follow_jumps(start, Lookahead::ANYTHING)
    }

    /// Drops `set` and all after it.
    #[inline]
    pub fn forget(&mut self, set: Range<usize>) {
        self.paths.truncate(set.start);
    }

    /// Adds to `columns` the symbols that some path of `set` may be able to read, in order.
    pub fn columns(&mut self, set: Range<usize>, columns: &mut Vec<Column>) -> Result<(), Stop> {
        let start = columns.len();
        for path in &self.paths[set.clone()] {
            self.table
                .each_column(path.state, |column| columns.push(column));
        }
        if set.len() > 1 || self.table.shape.defaults {
            columns[start..].sort_unstable();
            let mut kept = start;
            for index in start..columns.len() {
                if kept == start || columns[kept - 1] != columns[index] {
                    columns[kept] = columns[index];
                    kept += 1;
                }
            }
            columns.truncate(kept);
        }
        self.budget.spend(set.len())
    }

    /// Whether any path of `set` has a cell in `column`.
    #[inline]
    pub fn can_read(&self, set: Range<usize>, column: Column) -> bool {
        self.paths[set]
            .iter()
            .any(|path| self.table.cell(path.state, column) != Cell::Absent)
    }

    /// The paths of `set` after `column`, less some that can't go on with `ahead`.
    #[inline]
    pub fn read(
        &mut self,
        set: Range<usize>,
        column: Column,
        ahead: Lookahead,
    ) -> Result<Range<usize>, Stop> {
        let table = self.table;
        let start = self.paths.len();
        self.budget.spend(set.len())?;
        for index in set {
            let path = self.paths[index];
            table.moves(path.state, column, ahead, |step| {
                self.take(path, step, start)
            })?;
        }
        if column == Column::END {
            Ok(start..self.paths.len())
        } else {
            self.follow_jumps(start, ahead)
        }
    }

    /// The least cost at which some path of `set` accepts.
    pub fn accepts(&mut self, set: Range<usize>) -> Result<Option<Cost>, Stop> {
        let ended = self.read(set, Column::END, Lookahead::ANYTHING)?;
        let least = self.paths[ended.clone()]
            .iter()
            .map(|path| path.cost)
            .reduce(|a, b| if b < a { b } else { a });
        self.forget(ended);
        Ok(least)
    }

    #[inline]
    fn follow_jumps(&mut self, start: usize, ahead: Lookahead) -> Result<Range<usize>, Stop> {
        let table = self.table;
        let mut done = start;
        while let Some(&path) = self.paths.get(done) {
            table.moves(path.state, Column::JUMP, ahead, |step| {
                self.take(path, step, start)
            })?;
            done += 1;
        }
        Ok(start..done)
    }

    /// Adds `path` after `step` to the set that begins at `start`. Of two paths that meet, the
    /// cheaper cost is kept.
    #[inline]
    fn take(&mut self, mut path: Path, step: Step, start: usize) -> Result<(), Stop> {
        let head = Head::read(self.table.actions, step.action).ok_or(Stop::Damaged)?;
        self.budget
            .spend(1 + (self.paths.len() - start) / PATHS_PER_STEP)?;
        if head.has_flags() {
            let before = self.flag_sets.cost();
            let Some(flags) = self
                .flag_sets
                .apply(path.flags, self.table.action(step.action)?.flags())
            else {
                return Ok(());
            };
            self.budget.spend(self.flag_sets.cost() - before)?;
            path.flags = flags;
        }
        path.state = step.target;
        path.cost.written += head.length();
        if self.table.shape.weights {
            path.cost.weight += head.weight();
        }
        match self.paths[start..]
            .iter_mut()
            .find(|other| (other.state, other.flags) == (path.state, path.flags))
        {
            Some(other) if path.cost < other.cost => other.cost = path.cost,
            Some(_) => {}
            None => self.paths.push(path),
        }
        Ok(())
    }
}

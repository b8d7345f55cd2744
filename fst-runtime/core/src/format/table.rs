//! One direction of a grammar, and the moves of its states.

use crate::format::action::{Action, FlagOp};
use crate::format::alphabet::Alphabet;
use crate::format::layout::{
    ActionId, Backpointer, BackpointersId, Cell, Column, Lookahead, MAX_DEFAULTS, PackedChoice,
    Section, Shape, StateId, Step,
};
use crate::format::names::Names;
use crate::format::sections::take_section;
use crate::format::tag_index::TagIndex;

/// Why a search gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It has done as much work, or found as many results, as it may.
    OverBudget,
    /// The table refers to something that it doesn't have.
    Damaged,
}

/// The steps that a search may still take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(pub usize);

impl Budget {
    /// One that goes about as far in `table` as so many `steps` go in the fastest layout.
    pub fn over(table: &Table<'_>, steps: usize) -> Budget {
        /// Suggestions in Erzya, with its many flags and input epsilons, take four times the steps.
        const FOR_DRAFTS: usize = 16;
        Budget(steps * if table.shape.is_draft { FOR_DRAFTS } else { 1 })
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.0 = self.0.checked_sub(steps).ok_or(Stop::OverBudget)?;
        Ok(())
    }
}

/// A layout, borrowed from its bytes.
///
/// Every access is bounds-checked and every walk has a budget, so no bytes can cause a panic or a
/// hang.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub(crate) shape: Shape,
    pub(crate) alphabet: Alphabet<'a>,
    pub(crate) actions: &'a [u8],
    cells: &'a [u8],
    choices: &'a [u8],
    lookaheads: &'a [[u8; 8]],
    backpointers: &'a [u8],
    /// The [section](crate::format::hunspell) of a Hunspell dictionary, or nothing.
    pub(crate) hunspell: &'a [u8],
    /// With that, whether it reads analyses.
    pub(crate) is_generator: bool,
}

/// How a search gets at its table. Each function of the search asks for it anew, so where it is a
/// constant, each is compiled for that table alone.
pub(crate) trait View<'a>: Copy {
    /// The table.
    fn table(self) -> Table<'a>;
}

impl<'a> View<'a> for &Table<'a> {
    #[inline(always)]
    fn table(self) -> Table<'a> {
        *self
    }
}

impl core::fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Table").finish_non_exhaustive()
    }
}

impl<'a> Table<'a> {
    /// Bytes that are no layout give a table with no words. Generated code calls this in a
    /// `static`, so it costs nothing at run time.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        // An older file has fewer sections, and the others are then empty.
        let mut sections: [&[u8]; Section::COUNT] = [&[]; Section::COUNT];
        let mut count = 0;
        while count < Section::COUNT {
            let Some(section) = take_section(&mut bytes) else {
                break;
            };
            sections[count] = section;
            count += 1;
        }
        Table {
            shape: match Shape::from_bytes(sections[Section::Shape as usize]) {
                Some(shape) => shape,
                None => Shape::EMPTY,
            },
            alphabet: Alphabet {
                pages: sections[Section::Pages as usize].as_chunks().0,
                codes: sections[Section::Codes as usize].as_chunks().0,
                tags: TagIndex::new(sections[Section::TagIndex as usize]),
                symbols: Names::new(sections[Section::Symbols as usize]),
            },
            actions: sections[Section::Actions as usize],
            cells: sections[Section::Cells as usize],
            choices: sections[Section::Choices as usize],
            lookaheads: sections[Section::Lookaheads as usize].as_chunks().0,
            backpointers: sections[Section::Backpointers as usize],
            hunspell: &[],
            is_generator: false,
        }
    }

    /// The same, as one direction of a grammar with this `hunspell` section, which may be empty.
    #[must_use]
    pub const fn with_hunspell(self, hunspell: &'a [u8], is_generator: bool) -> Self {
        Table {
            hunspell,
            is_generator,
            ..self
        }
    }

    /// The widths of its fields, and the features that it uses.
    pub const fn shape(&self) -> Shape {
        self.shape
    }

    /// What `state` does in `column`, by its own row or by a default one.
    #[inline(always)]
    pub(crate) fn cell(&self, mut state: StateId, column: Column) -> Cell {
        let mut defaults = 0;
        loop {
            let cell = self.shape.read_cell(self.cells, state, column);
            if cell != Cell::Absent
                || !self.shape.defaults
                || column == Column::END
                || !state.has_default()
                || defaults == MAX_DEFAULTS
            {
                return cell;
            }
            let Cell::Move(default) = self.shape.read_cell(self.cells, state, Column::DEFAULT)
            else {
                return Cell::Absent;
            };
            state = default.target;
            defaults += 1;
        }
    }

    /// Calls `visit` on each symbol's column in which `state`, or a default row of it, has a cell.
    #[inline]
    pub(crate) fn each_column(&self, state: StateId, mut visit: impl FnMut(Column)) {
        let columns = Column::OTHER.0..state.reach().min(self.alphabet.columns());
        let default =
            |&state: &StateId| match self.shape.read_cell(self.cells, state, Column::DEFAULT) {
                Cell::Move(step) if state.has_default() => Some(step.target),
                _ => None,
            };
        for row in core::iter::successors(Some(state), default).take(1 + MAX_DEFAULTS) {
            self.shape
                .each_column(self.cells, row, columns.clone(), &mut visit);
        }
    }

    /// The first choice among the input epsilons of `state`, if it has any.
    #[inline(always)]
    pub(crate) fn epsilons(&self, state: StateId) -> Option<u32> {
        if !self.shape.epsilons || !state.has_epsilons() {
            return None;
        }
        match self.shape.read_cell(self.cells, state, Column::EPSILON) {
            Cell::Fork(first) => Some(first),
            _ => None,
        }
    }

    /// Choice number `index`, and whether it can go on with `ahead`.
    #[inline(always)]
    pub(crate) fn choice(
        &self,
        index: usize,
        ahead: Lookahead,
    ) -> Result<(PackedChoice, bool), Stop> {
        let packed = self
            .shape
            .read_choice(self.choices, index)
            .ok_or(Stop::Damaged)?;
        let number = self.shape.unpack_choice(packed).lookahead;
        let lookahead = self.lookaheads.get(number as usize).ok_or(Stop::Damaged)?;
        Ok((
            packed,
            Lookahead(u64::from_le_bytes(*lookahead)).meets(ahead),
        ))
    }

    #[inline(always)]
    pub(crate) fn backpointer(&self, index: usize) -> Result<Backpointer, Stop> {
        self.shape
            .read_backpointer(self.backpointers, index)
            .ok_or(Stop::Damaged)
    }

    /// See [`Shape::backpointer_changes`].
    #[inline(always)]
    pub(crate) fn backpointer_changes(&self, index: usize) -> u64 {
        self.shape.backpointer_changes(self.backpointers, index)
    }

    /// The flag operations of a step.
    #[inline(always)]
    pub(crate) fn flags(
        &self,
        backpointers: BackpointersId,
    ) -> Result<impl ExactSizeIterator<Item = FlagOp> + use<'a>, Stop> {
        let backpointer = self.backpointer(self.shape.first_backpointer(backpointers))?;
        Ok(self.action(backpointer.action)?.flags())
    }

    #[inline(always)]
    // A call would take the table's address, and then its shape would no longer be a constant.
    pub(crate) fn action(&self, action: ActionId) -> Result<Action<'a>, Stop> {
        Action::read(self.actions, action, self.shape.weights).ok_or(Stop::Damaged)
    }

    /// Calls `visit` for each move of `state` in `column` that can go on with `ahead`.
    #[inline]
    pub(crate) fn moves(
        &self,
        state: StateId,
        column: Column,
        ahead: Lookahead,
        mut visit: impl FnMut(Step) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let cell = if column == Column::EPSILON {
            self.epsilons(state).map_or(Cell::Absent, Cell::Fork)
        } else {
            self.cell(state, column)
        };
        let mut index = match cell {
            Cell::Absent => return Ok(()),
            Cell::Move(step) => return visit(step),
            Cell::Fork(first) => first as usize,
        };
        loop {
            let (packed, is_open) = self.choice(index, ahead)?;
            let choice = self.shape.unpack_choice(packed);
            if is_open {
                visit(choice.step)?;
            }
            if choice.is_last {
                return Ok(());
            }
            index += 1;
        }
    }
}

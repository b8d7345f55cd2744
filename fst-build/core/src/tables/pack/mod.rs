//! Writes a plan in the layout that `fst_runtime` owns: it numbers the parts, and chooses their
//! widths.

pub mod names;
pub mod rows;

use fst_runtime::__private::{
    BackpointersId, Cell, Choice, Column, Lookahead, PADDING, Section, Shape, StateId, Step,
    bits_for, character_table, join_sections, write_tag_index,
};

use self::names::write_names;
use self::rows::{Content, Rows, Way};
use crate::automata::{Interner, Packer, State, parallel};
use crate::tables::Fitted;
use crate::tables::determinize::backpointers::Tables;
use crate::tables::determinize::budget::Determinizing;
use crate::tables::determinize::{Determinized, determinize, unchanged};
use crate::tables::plan::{Direction, Plan};
use crate::tables::too_large;

/// A move that must be stored as a fork, because its backpointers don't fit its cell, is slower to
/// take. It counts for this many bytes, so cells are widened once about one in fifty would spill.
const SPILL_COST: usize = 48;

/// An analyser with no more moves than this takes some 200 KB with its rows whole, and so fits the
/// cache anyway. Its search then never has to look for a default row.
const MAX_WHOLE_MOVES: usize = 40_000;

/// The first two lookaheads: that of the choice which blocks a default row, and one that every
/// choice may use.
const NEVER: u32 = 0;
const ALWAYS: u32 = 1;

/// How the rows of a layout are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Each has only what differs from its default row.
    DefaultRows,
    WholeRows,
    /// Whole, and marked as a draft.
    Draft,
}

pub fn lay_out(plan: &Plan) -> Fitted<Vec<u8>> {
    let max_whole = match plan.direction {
        Direction::Analyze => MAX_WHOLE_MOVES,
        Direction::Generate => 0,
    };
    determinize_and_write(plan, Determinizing::AlsoHotSets, max_whole)
}

/// The same where size matters more than speed. Determinising doubles some tables and halves
/// others, so both ways are tried.
pub fn lay_out_small(plan: &Plan) -> Fitted<Vec<u8>> {
    let determinized = determinize_and_write(plan, Determinizing::WithinBudget, 0)?;
    let undeterminized = determinize_and_write(plan, Determinizing::Never, 0).ok();
    Ok(undeterminized
        .filter(|bytes| bytes.len() < determinized.len())
        .unwrap_or(determinized))
}

/// The same in the least time: nothing is determinised, and no row has a default.
pub fn lay_out_draft(plan: &Plan) -> Fitted<Vec<u8>> {
    let mut tables = Tables::new(plan);
    let unchanged = unchanged(plan, &mut tables);
    write(plan, tables, &unchanged, Style::Draft)
}

/// With up to `max_whole` moves, no row has a default.
fn determinize_and_write(
    plan: &Plan,
    determinizing: Determinizing,
    max_whole: usize,
) -> Fitted<Vec<u8>> {
    let mut tables = Tables::new(plan);
    let determinized = determinize(plan, &mut tables, determinizing);
    let style = if determinized.graph.all_moves().len() > max_whole {
        Style::DefaultRows
    } else {
        Style::WholeRows
    };
    write(plan, tables, &determinized, style)
}

fn write(
    plan: &Plan,
    tables: Tables<'_>,
    determinized: &Determinized,
    style: Style,
) -> Fitted<Vec<u8>> {
    let is_large = determinized.graph.is_large();
    let (lookaheads, rows) = parallel::join_if(
        is_large,
        || determinized.graph.lookaheads(),
        || Rows::new(determinized, style == Style::DefaultRows),
    );
    let mut shape = Shape {
        features: plan.features as u16,
        column_bits: bits_for(usize::from(Column::FIRST.0) + plan.inputs.len()),
        defaults: rows.iter().any(|(row, _)| row.has_default),
        long_symbols: plan.inputs.iter().any(|name| is_long(name)),
        is_draft: style == Style::Draft,
        ..Shape::EMPTY
    };
    let uses = uses(&rows, tables.count());
    let (places, backpointers) = parallel::join_if(
        is_large,
        || place(determinized, &rows),
        || tables.write(&uses, &mut shape),
    );
    let (states, cell_count) = places?;
    let backpointers = backpointers?;
    shape.start = states[0];
    shape.state_bits = StateId::bits(cell_count);
    shape.epsilons = states.iter().any(|state| state.has_epsilons());
    shape.cell_backpointers_bits =
        cell_backpointers_bits(shape, &rows, &backpointers.ids, cell_count);
    debug_assert!(
        u32::from(1 + shape.column_bits + shape.state_bits + shape.cell_backpointers_bits)
            <= u64::BITS,
        "a cell is read by one load"
    );
    debug_assert!(
        determinized.order[0] == State::START,
        "the start has the first row"
    );
    let step = |(table, target): Way| Step {
        backpointers: backpointers.ids[table.index()],
        target: states.get(target.index()).copied().unwrap_or_default(),
    };

    let mut choices = Choices::new(&lookaheads, &rows, &step);
    let mut cells = vec![0; cell_count * shape.cell_bytes() + PADDING];
    for (row, entries) in rows.iter() {
        for &(column, content) in entries {
            let cell = match content {
                Content::Move(way)
                    if bits_for(step(way).backpointers.0 as usize)
                        <= shape.cell_backpointers_bits =>
                {
                    Cell::Move(step(way))
                }
                Content::Move(way) => Cell::Fork(choices.lone(step(way))),
                Content::Fork(list) => Cell::Fork(choices.starts[list as usize]),
            };
            shape.forks |= matches!(cell, Cell::Fork(_));
            shape.write_cell(&mut cells, states[row.state.index()], column, cell);
        }
    }

    let mut sections: [Vec<u8>; Section::COUNT] = Default::default();
    [
        sections[Section::Choices as usize],
        sections[Section::Lookaheads as usize],
    ] = choices.write(&mut shape);
    [
        sections[Section::Pages as usize],
        sections[Section::Codes as usize],
    ] = character_table(&plan.inputs);
    sections[Section::Shape as usize] = shape.to_bytes();
    sections[Section::Symbols as usize] = write_names(&plan.inputs, is_long)?;
    if plan.direction == Direction::Generate {
        let names: Vec<&[u8]> = plan.inputs.iter().map(String::as_bytes).collect();
        sections[Section::TagIndex as usize] = write_tag_index(&names);
    }
    sections[Section::Cells as usize] = cells;
    sections[Section::Backpointers as usize] = backpointers.backpointers;
    sections[Section::Actions as usize] = backpointers.actions;
    let mut bytes = vec![];
    join_sections(&sections, &mut bytes);
    Ok(bytes)
}

/// How many cells name each of so many `tables`.
fn uses(rows: &Rows, tables: usize) -> Vec<usize> {
    let mut uses = vec![0; tables];
    for &(_, content) in rows.entries() {
        if let Content::Move((table, _)) = content {
            uses[table.index()] += 1;
        }
    }
    uses
}

fn is_long(name: &str) -> bool {
    name.chars().nth(1).is_some()
}

/// Gives each state its row, and the number of cells in all.
fn place(plan: &Determinized, rows: &Rows) -> Fitted<(Vec<StateId>, usize)> {
    let mut packer = Packer::default();
    let mut states = vec![StateId::default(); plan.graph.state_count()];
    let mut cell_count = 0;
    for (row, entries) in rows.iter() {
        debug_assert!(
            entries.is_sorted_by(|a, b| a.0 < b.0),
            "a row has one cell for each column, in order"
        );
        let start = packer.place(entries.iter().map(|&(column, _)| usize::from(column.0)));
        cell_count = cell_count.max(
            start
                + entries
                    .last()
                    .map_or(0, |&(column, _)| usize::from(column.0))
                + 1,
        );
        if cell_count >= StateId::ROWS {
            return Err(too_large("cells", StateId::ROWS));
        }
        let has_epsilons = matches!(entries, [(Column::EPSILON, _), ..]);
        states[row.state.index()] =
            StateId::new(start as u32, row.last, has_epsilons, row.has_default);
    }
    Ok((states, cell_count))
}

/// Fills the cell to whichever whole number of bytes costs least.
fn cell_backpointers_bits(
    shape: Shape,
    rows: &Rows,
    ids: &[BackpointersId],
    cell_count: usize,
) -> u8 {
    let mut needing = [0; u64::BITS as usize];
    for &(_, content) in rows.entries() {
        if let Content::Move((table, _)) = content {
            needing[usize::from(bits_for(ids[table.index()].0 as usize))] += 1;
        }
    }
    // At worst every move spills, and a fork must still have room for the number of its choice.
    let max_choices = rows.forks.volume() + rows.entries().len() + 1;
    let least = bits_for(max_choices).saturating_sub(shape.state_bits);
    let fixed = 1 + shape.column_bits + shape.state_bits;
    let cost = |&bits: &u8| {
        let spilt: usize = needing[usize::from(bits) + 1..].iter().sum();
        cell_count * usize::from(fixed + bits) / 8 + spilt * SPILL_COST
    };
    let filling = (least..=u64::BITS as u8 - fixed).filter(|bits| (fixed + bits).is_multiple_of(8));
    filling.min_by_key(cost).unwrap_or(least)
}

struct Choices {
    all: Vec<Choice>,
    /// The first choice of each fork of the rows.
    starts: Vec<u32>,
    /// The moves that didn't fit their cells. Their choices come after `all`.
    spilt: Interner<Step>,
    lookaheads: Interner<Lookahead>,
}

impl Choices {
    fn new(of_state: &[Lookahead], rows: &Rows, step: &impl Fn(Way) -> Step) -> Choices {
        let mut lookaheads = Interner::starting_with(Lookahead::default());
        lookaheads.number(Lookahead::ANYTHING);
        // The first fork has no moves, but each needs a last choice.
        let mut all = vec![Choice {
            step: Step::default(),
            lookahead: NEVER,
            is_last: true,
        }];
        let mut starts = vec![0];
        for ways in (1..rows.forks.count() as u32).map(|list| rows.forks.get(list)) {
            starts.push(all.len() as u32);
            for (index, &way) in ways.iter().enumerate() {
                let lookahead = of_state
                    .get(way.1.index())
                    .map_or(ALWAYS, |&ahead| lookaheads.number(ahead));
                all.push(Choice {
                    step: step(way),
                    lookahead,
                    is_last: index + 1 == ways.len(),
                });
            }
        }
        Choices {
            all,
            starts,
            spilt: Interner::default(),
            lookaheads,
        }
    }

    /// A fork whose one choice is `step`.
    fn lone(&mut self, step: Step) -> u32 {
        self.all.len() as u32 + self.spilt.number(step)
    }

    /// The sections `Choices` and `Lookaheads`. Where a choice has no room for every lookahead, the
    /// coldest are dropped.
    fn write(self, shape: &mut Shape) -> [Vec<u8>; 2] {
        let budget = u64::BITS as u8 - 1 - shape.backpointers_bits - shape.state_bits;
        shape.lookahead_bits = bits_for(self.lookaheads.keys().len() - 1).min(budget);
        let kept =
            &self.lookaheads.keys()[..self.lookaheads.keys().len().min(1 << shape.lookahead_bits)];
        let spilt = self.spilt.keys().iter().map(|&step| Choice {
            step,
            lookahead: ALWAYS,
            is_last: true,
        });
        let mut bytes = vec![];
        for mut choice in self.all.into_iter().chain(spilt) {
            if choice.lookahead as usize >= kept.len() {
                choice.lookahead = ALWAYS;
            }
            shape.write_choice(&mut bytes, choice);
        }
        bytes.extend([0; PADDING]);
        [
            bytes,
            kept.iter()
                .flat_map(|ahead| ahead.0.to_le_bytes())
                .collect(),
        ]
    }
}

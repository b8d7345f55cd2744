//! Writes a plan in the layout that `fst_runtime` owns: it numbers the parts, and chooses their
//! widths.

use std::cmp::Reverse;

use fst_runtime::__private::{
    ACTION_PADDING, ActionId, Cell, Choice, Column, Lookahead, PADDING, Section, Shape, StateId,
    Step, bits_for, character_table, join_sections, write_action,
};

use super::effect::Effect;
use super::names::write_names;
use super::plan::Plan;
use super::rows::{Content, Rows, Way};
use super::too_large;
use crate::automata::Packer;
use crate::automata::{Numbering, Weight};
use crate::source::Parsed;

/// A move that must be stored as a fork, because its action doesn't fit its cell, is slower to
/// take. It counts for this many bytes, so cells are widened once about one in fifty would spill.
const SPILL_COST: usize = 48;
/// Beside the widest state, this leaves a choice its two other bits.
const MOST_ACTION_BITS: u8 = 30;
/// The first two lookaheads: that of the choice which blocks a default row, and one that every
/// choice may use.
const NEVER: u32 = 0;
const ALWAYS: u32 = 1;

pub fn lay_out(plan: &Plan) -> Parsed<Vec<u8>> {
    let rows = Rows::new(plan);
    let (states, cell_count) = place(plan, &rows)?;
    let weights = rows
        .effects
        .iter()
        .any(|effect| effect.weight != Weight::FREE);
    let actions = Actions::new(&rows, weights)?;
    let step = |(effect, target): Way| Step {
        action: actions.ids[effect.index()],
        target: states.get(target.index()).copied().unwrap_or_default(),
    };

    let mut shape = Shape {
        start: states[0],
        features: plan.features as u16,
        column_bits: bits_for(usize::from(Column::FIRST.0) + plan.inputs.len()),
        state_bits: StateId::bits(cell_count),
        action_bits: bits_for(actions.ids.iter().max().map_or(0, |id| id.0 as usize)),
        jumps: states.iter().any(|state| state.has_jumps()),
        defaults: rows.iter().any(|(row, _)| row.has_default),
        weights,
        long_symbols: plan.inputs.iter().any(|name| is_long(name)),
        ..Shape::EMPTY
    };
    shape.cell_action_bits = cell_action_bits(shape, &rows, &actions.ids, cell_count);

    let mut choices = Choices::new(plan, &rows, &step);
    let mut cells = vec![0; cell_count * shape.cell_bytes() + PADDING];
    for (row, entries) in rows.iter() {
        for &(column, content) in entries {
            let cell = match content {
                Content::Move(way)
                    if bits_for(step(way).action.0 as usize) <= shape.cell_action_bits =>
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
    sections[Section::Cells as usize] = cells;
    sections[Section::Actions as usize] = actions.bytes;
    let mut bytes = vec![];
    join_sections(&sections, &mut bytes);
    Ok(bytes)
}

fn is_long(name: &str) -> bool {
    name.chars().nth(1).is_some()
}

/// Gives each state its row, and the number of cells in all.
fn place(plan: &Plan, rows: &Rows) -> Parsed<(Vec<StateId>, usize)> {
    let mut packer = Packer::default();
    let mut states = vec![StateId::default(); plan.graph.state_count()];
    let mut cell_count = 0;
    for (row, entries) in rows.iter() {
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
        let has_jumps = !plan.graph.jumps(row.state).is_empty();
        states[row.state.index()] =
            StateId::new(start as u32, row.last, has_jumps, row.has_default);
    }
    Ok((states, cell_count))
}

struct Actions {
    bytes: Vec<u8>,
    /// For each effect.
    ids: Vec<ActionId>,
}

impl Actions {
    /// Those that most cells name come first, so that a narrow field covers them.
    fn new(rows: &Rows, weights: bool) -> Parsed<Actions> {
        let mut uses = vec![0usize; rows.effects.len()];
        for &(_, content) in rows.entries() {
            if let Content::Move((effect, _)) = content {
                uses[effect.index()] += 1;
            }
        }
        let mut order: Vec<usize> = (0..uses.len()).collect();
        // A default cell does nothing, and must never spill, so that effect stays first.
        order[1..].sort_by_key(|&effect| Reverse(uses[effect]));
        let mut bytes = vec![];
        let mut ids = vec![ActionId::default(); uses.len()];
        for effect in order {
            let Effect {
                text,
                copy_at,
                weight,
                flags,
            } = &rows.effects[effect];
            ids[effect] = write_action(
                &mut bytes,
                text,
                *copy_at,
                weights.then_some(weight.value()),
                flags,
            )
            .filter(|id| bits_for(id.0 as usize) <= MOST_ACTION_BITS)
            .ok_or_else(|| too_large("gibibytes of distinct output", 4))?;
        }
        bytes.extend([0; ACTION_PADDING]);
        Ok(Actions { bytes, ids })
    }
}

/// Fills the cell to whichever whole number of bytes costs least.
fn cell_action_bits(shape: Shape, rows: &Rows, ids: &[ActionId], cell_count: usize) -> u8 {
    let mut needing = [0; u64::BITS as usize];
    for &(_, content) in rows.entries() {
        if let Content::Move((effect, _)) = content {
            needing[usize::from(bits_for(ids[effect.index()].0 as usize))] += 1;
        }
    }
    // At worst every move spills, and a fork must still have room for the number of its choice.
    let most_choices = rows.forks.volume() + rows.entries().len() + 1;
    let least = bits_for(most_choices).saturating_sub(shape.state_bits);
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
    spilt: Numbering<Step>,
    lookaheads: Numbering<Lookahead>,
}

impl Choices {
    fn new(plan: &Plan, rows: &Rows, step: &impl Fn(Way) -> Step) -> Choices {
        let of_state = plan.lookaheads();
        let mut lookaheads = Numbering::starting_with(Lookahead::default());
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
            spilt: Numbering::default(),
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
        let room = u64::BITS as u8 - 1 - shape.action_bits - shape.state_bits;
        shape.lookahead_bits = bits_for(self.lookaheads.keys().len() - 1).min(room);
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

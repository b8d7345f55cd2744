//! The rows of a plan: a cell for each symbol, with what neighbouring rows repeat left to a default
//! row.
//!
//! Determinising gives many states the same moves but for a few, as when every node of a trie also
//! has the arcs of a guesser. Such a row keeps only its differences, and names the row that it
//! differs from (the delayed-input automata of Kumar and others, 2006).

use fst_runtime::__private::{Column, MAX_DEFAULTS};
use rustc_hash::FxHashMap;

use crate::automata::{Slices, State};
use crate::tables::determinize::Determinized;
use crate::tables::determinize::backpointers::TableId;
use crate::tables::plan::graph::Move;

/// A shorter row has too little to save.
const MIN_SHARED_LEN: usize = 6;
/// So many of a row's cells each propose a default row. Sixteen save a few parts in a hundred more
/// than six do, where rows are long.
const PROPOSERS: usize = 16;
/// A state that one word in a hundred visits keeps its whole row, since a default costs a wrong
/// guess of a branch.
const TOO_HOT: f32 = 1e-2;

/// A move, less its column.
pub type Way = (TableId, State);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Move(Way),
    /// The number of a list in [`Rows::forks`].
    Fork(u32),
}

impl Content {
    /// Stands where the default row has a cell and this row must have none.
    const BLOCKED: Content = Content::Fork(0);
}

pub type Entry = (Column, Content);

pub struct Row {
    pub state: State,
    /// The greatest column that it has a move in, by a default row or not.
    pub last: Column,
    pub has_default: bool,
    end: usize,
}

pub struct Rows {
    /// In the order of [`Determinized::order`].
    rows: Vec<Row>,
    entries: Vec<Entry>,
    /// The choices of each fork. The first list is empty. A way that accepts has [`Rows::ACCEPT`]
    /// as its target.
    pub forks: Slices<Way>,
}

impl Rows {
    pub const ACCEPT: State = State(u32::MAX);

    fn way(step: &Move<TableId>) -> Way {
        let target = if step.column == Column::END {
            Rows::ACCEPT
        } else {
            step.target
        };
        (step.effect, target)
    }

    /// Without `has_defaults`, every row is whole.
    pub fn new(plan: &Determinized, has_defaults: bool) -> Rows {
        let mut forks = Slices::default();
        forks.number(&[]);
        let mut defaults = Defaults::default();
        let mut rows = Vec::with_capacity(plan.order.len());
        let mut entries = Vec::with_capacity(plan.graph.all_moves().len());
        let mut whole: Vec<Entry> = vec![];
        let mut choices = vec![];
        for &state in &plan.order {
            whole.clear();
            for run in plan
                .graph
                .moves(state)
                .chunk_by(|a, b| a.column == b.column)
            {
                let content = match run {
                    [only] if only.column != Column::EPSILON => Content::Move(Rows::way(only)),
                    _ => {
                        // Choices are stacked in turn, so the last is tried first.
                        choices.clear();
                        choices.extend(run.iter().rev().map(Rows::way));
                        Content::Fork(forks.number(&choices).0)
                    }
                };
                whole.push((run[0].column, content));
            }
            let last = whole.last().map_or(Column::VACANT, |&(column, _)| column);
            if !has_defaults || whole.len() < MIN_SHARED_LEN {
                entries.extend_from_slice(&whole);
                rows.push(Row {
                    state,
                    last,
                    has_default: false,
                    end: entries.len(),
                });
                continue;
            }
            // Input epsilons and the end of the word are never left to a default row.
            let own = whole.partition_point(|&(column, _)| column <= Column::END);
            let (own, reading) = whole.split_at(own);
            let first = entries.len();
            entries.extend(own);
            let has_default = defaults.shorten(
                state,
                reading,
                plan.visit_probability[state.index()] < TOO_HOT,
                &mut entries,
            );
            if has_default {
                entries[first..=first + own.len()].sort_unstable_by_key(|&(column, _)| column);
            }
            rows.push(Row {
                state,
                last,
                has_default,
                end: entries.len(),
            });
        }
        Rows {
            rows,
            entries,
            forks,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Row, &[Entry])> {
        let starts = [0].into_iter().chain(self.rows.iter().map(|row| row.end));
        self.rows
            .iter()
            .zip(starts)
            .map(|(row, start)| (row, &self.entries[start..row.end]))
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }
}

/// A row that later ones may default to.
struct Model {
    state: State,
    entries: std::ops::Range<usize>,
    /// How many default rows stand behind it.
    depth: usize,
}

#[derive(Default)]
struct Defaults {
    models: Vec<Model>,
    /// The whole rows of the models, end to end.
    entries: Vec<Entry>,
    /// The latest model that brought each cell in.
    latest: FxHashMap<Entry, usize>,
    best: Vec<Entry>,
    trial: Vec<Entry>,
}

impl Defaults {
    /// Adds to `out` what must be stored of the row `whole`, and says whether that names a default.
    fn shorten(
        &mut self,
        state: State,
        whole: &[Entry],
        may_default: bool,
        out: &mut Vec<Entry>,
    ) -> bool {
        if whole.len() < MIN_SHARED_LEN {
            out.extend(whole);
            return false;
        }
        let model = if may_default {
            self.closest(whole)
        } else {
            None
        };
        if let Some(model) = model {
            out.push((
                Column::DEFAULT,
                Content::Move((TableId::NOTHING, self.models[model].state)),
            ));
        }
        let own = if model.is_some() { &self.best } else { whole };
        out.extend(own);
        let depth = model.map_or(0, |model| self.models[model].depth + 1);
        if depth < MAX_DEFAULTS && own.len() >= MIN_SHARED_LEN {
            self.latest
                .extend(own.iter().map(|&entry| (entry, self.models.len())));
            let start = self.entries.len();
            self.entries.extend(whole);
            self.models.push(Model {
                state,
                entries: start..self.entries.len(),
                depth,
            });
        }
        model.is_some()
    }

    /// A model that saves at least a third of `whole`. The differences are left in `best`.
    fn closest(&mut self, whole: &[Entry]) -> Option<usize> {
        let proposers = whole.iter().step_by(whole.len().div_ceil(PROPOSERS));
        let mut proposed: Vec<usize> = proposers
            .filter_map(|entry| self.latest.get(entry).copied())
            .collect();
        proposed.sort_unstable();
        proposed.dedup();
        let mut closest = None;
        let mut to_beat = whole.len() * 2 / 3;
        for model in proposed {
            differences(
                whole,
                &self.entries[self.models[model].entries.clone()],
                to_beat,
                &mut self.trial,
            );
            if self.trial.len() < to_beat {
                to_beat = self.trial.len();
                closest = Some(model);
                std::mem::swap(&mut self.best, &mut self.trial);
            }
        }
        closest
    }
}

/// Replaces `out` with the cells that turn `model` into `row`, or with `most` of them if there are
/// more.
fn differences(mut row: &[Entry], mut model: &[Entry], most: usize, out: &mut Vec<Entry>) {
    out.clear();
    while let Some(column) = row
        .first()
        .into_iter()
        .chain(model.first())
        .map(|entry| entry.0)
        .min()
        && out.len() < most
    {
        let take = |entries: &mut &[Entry]| match entries.split_first() {
            Some((&(own, content), rest)) if own == column => {
                *entries = rest;
                content
            }
            _ => Content::BLOCKED,
        };
        let content = take(&mut row);
        if content != take(&mut model) {
            out.push((column, content));
        }
    }
}

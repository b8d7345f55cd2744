//! One direction of a grammar as a graph of moves. Both back ends start from it.

mod cuts;
pub mod effect;
pub mod epsilon_chains;
pub mod epsilon_removal;
pub mod flag_elimination;
pub mod graph;
pub mod sorter;

use std::cmp::Reverse;

use fst_runtime::__private::{Column, FlagOp, FlagTest};

use self::effect::{Effect, EffectId, Effects};
use self::flag_elimination::eliminate_flags;
use self::graph::{Graph, Move};
use crate::automata::{
    Interner, Label, MAX_FLAGS, Memo, Side, State, Sym, Symbols, flag_ops, limit,
};
use crate::sort::SharedSort;
use crate::sorted::SortedMap;
use crate::tables::Fitted;
use crate::tables::sample::{Sample, WordCount};
use crate::tables::{Machine, Thresholds, Variants, too_large};
use epsilon_removal::Budget;

/// The most moves that epsilon removal may add to a large grammar. Past this, the cache misses cost
/// what the input epsilons did.
const MAX_COPIES: usize = 150_000;
/// An analyser that is far larger than the cache anyway may still grow by one move in so many.
const COPIES_SHARE: usize = 5;
/// More is worth it if no input epsilon is then left, so that whole words take one path.
/// Determinising then takes most of the moves back.
const MAX_COPIES_FOR_ALL: usize = 700_000;
/// Eliminating flags may copy one move in so many. That frees Livvi of all its flags, and its file
/// grows by 3%.
const FLAG_ELIMINATION_SHARE: usize = 4;

/// Which way a grammar is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the surface to analyses.
    Analyze,
    /// From an analysis to surface forms.
    Generate,
}

impl Direction {
    /// Both, in the order in which they are stored.
    pub const BOTH: [Direction; 2] = [Direction::Analyze, Direction::Generate];

    pub fn reads(self) -> Side {
        if self == Direction::Analyze {
            Side::Lower
        } else {
            Side::Upper
        }
    }

    /// The moves that a plan may have, for a transducer of `arcs` arcs. Analysis gets more, because
    /// every tag is an input epsilon there, and it is the direction that runs over whole corpora.
    fn budget(self, arcs: usize, free: usize) -> Budget {
        let (for_some, for_all) = match self {
            Direction::Analyze => (
                (arcs * 3 / 2).min(MAX_COPIES).max(arcs / COPIES_SHARE),
                (arcs * 4).min(MAX_COPIES_FOR_ALL),
            ),
            Direction::Generate => ((arcs / 2).min(MAX_COPIES / 8), 0),
        };
        Budget {
            for_some: arcs + for_some + free,
            for_all: arcs + for_some.max(for_all) + free,
        }
    }
}

pub struct Plan {
    pub direction: Direction,
    /// The spelling of each input symbol, from [`Column::FIRST`] on, the commonest first.
    pub inputs: Vec<String>,
    pub effects: Vec<Effect>,
    pub features: usize,
    pub graph: Graph,
    pub thresholds: Thresholds,
    /// A generator's is empty.
    pub sample: Sample,
}

impl Plan {
    pub fn new(machine: &Machine, direction: Direction) -> Fitted<Plan> {
        Plan::with_thresholds(machine, direction, Thresholds::default(), &[])
    }

    pub fn with_thresholds(
        machine: &Machine,
        direction: Direction,
        thresholds: Thresholds,
        text: &[WordCount],
    ) -> Fitted<Plan> {
        Plan::writing(machine, direction, thresholds, text, &other_side(direction))
    }

    /// The analyser of a machine with entry marks, which writes where they cut the word.
    pub fn for_segments(machine: &Machine) -> Fitted<Plan> {
        Plan::writing(
            machine,
            Direction::Analyze,
            Thresholds::default(),
            &[],
            &cuts::output,
        )
    }

    fn writing(
        machine: &Machine,
        direction: Direction,
        thresholds: Thresholds,
        text: &[WordCount],
        output: &Output,
    ) -> Fitted<Plan> {
        let (draft, mut effects) = Plan::arc_by_arc(machine, direction, output)?;
        let mut graph = draft.graph;
        let size = graph.all_moves().len();
        let arcs = graph
            .all_moves()
            .iter()
            .filter(|step| step.column != Column::END)
            .count();
        if draft.features > 0 && size >= thresholds.min_for_flag_elimination {
            graph = eliminate_flags(graph, &mut effects, size / FLAG_ELIMINATION_SHARE);
        }
        let features = features_in_use(&graph, &effects, draft.features);
        let budget = direction.budget(arcs, thresholds.free_epsilon_copies);
        let sample = match direction {
            Direction::Analyze => Sample::new(
                [graph.state_count(), size],
                thresholds.min_sample,
                &draft.inputs,
                text,
            ),
            Direction::Generate => Sample::default(),
        };
        let graph = epsilon_removal::remove_epsilons(graph, &mut effects, budget, &sample);
        Ok(Plan {
            sample,
            effects: effects.into_all(),
            features,
            graph,
            thresholds,
            ..draft
        })
    }

    /// A plan with a move for each arc, and all the flags and input epsilons that those have.
    pub fn draft(machine: &Machine, direction: Direction) -> Fitted<Plan> {
        let (draft, effects) = Plan::arc_by_arc(machine, direction, &other_side(direction))?;
        Ok(Plan {
            features: features_in_use(&draft.graph, &effects, draft.features),
            effects: effects.into_all(),
            ..draft
        })
    }

    /// The draft, with its effects kept apart so that more can be added.
    fn arc_by_arc(
        machine: &Machine,
        direction: Direction,
        output: &Output,
    ) -> Fitted<(Plan, Effects)> {
        let is_varied = direction == Direction::Analyze && machine.variants != Variants::default();
        let one_way = machine.for_reading(direction.reads());
        let mut machine = one_way.as_ref().unwrap_or(machine);
        let wider;
        if is_varied {
            wider = machine.with_variants().map_err(|_| {
                too_large("states and arcs with the other spellings", limit::current())
            })?;
            machine = &wider;
        }
        let counted;
        if machine.fst.has_entry_marks() {
            counted = cuts::counted(machine)
                .map_err(|_| too_large("states and arcs for segments", limit::current()))?;
            machine = &counted;
        }
        let reads = direction.reads();
        let (mut inputs, flags) = input_symbols(machine, reads);
        // The other spellings are read letter by letter.
        inputs.retain(|symbol| !(is_varied && symbol.is_multichar()));
        let (mut ops, features) = flag_ops(&flags, &machine.symbols)
            .ok_or_else(|| too_large("flag diacritics", MAX_FLAGS))?;
        drop_idle_flags(&mut ops);
        if inputs.len() > Column::MAX_SYMBOLS {
            return Err(too_large("input symbols", Column::MAX_SYMBOLS));
        }
        let mut columns = Memo::default();
        for (&symbol, column) in inputs.iter().zip(Column::FIRST.0..) {
            columns.insert(symbol, Column(column));
        }

        let fst = &machine.fst;
        let mut graph = Graph::with_capacity(fst.size());
        let mut effects = Effects::new();
        let mut moves = vec![];
        let mut meanings = Memo::default();
        for state in fst.states() {
            for arc in fst.arcs(state) {
                let (column, effect) = meanings.get_or_insert_with((arc.label, arc.weight), || {
                    let input = arc.label.side(reads);
                    let effect = Effect {
                        weight: arc.weight,
                        flags: ops.get(&input).copied().into_iter().collect(),
                        ..output(&machine.symbols, arc.label)
                    };
                    let column = if input.is_wildcard() {
                        Column::OTHER
                    } else {
                        columns.get(&input).unwrap_or(Column::EPSILON)
                    };
                    (column, effects.number(effect))
                });
                moves.push(Move {
                    column,
                    target: arc.target,
                    effect,
                });
            }
            if fst.is_final(state) {
                let effect = effects.number(Effect {
                    weight: fst.final_weight(state),
                    ..Effect::NOTHING
                });
                moves.push(Move {
                    column: Column::END,
                    target: State::START,
                    effect,
                });
            }
            graph.add_state(&mut moves);
        }

        let inputs = inputs
            .into_iter()
            .map(|symbol| machine.symbols.name(symbol))
            .collect();
        let plan = Plan {
            direction,
            inputs,
            effects: vec![],
            features: if ops.is_empty() { 0 } else { features },
            graph,
            thresholds: Thresholds::default(),
            sample: Sample::default(),
        };
        Ok((plan, effects))
    }

    pub fn effect(&self, effect: EffectId) -> &Effect {
        &self.effects[effect.index()]
    }

    /// The character in `column`, if its symbol is just one.
    pub fn character(&self, column: Column) -> Option<char> {
        let mut characters = self
            .inputs
            .get(usize::from(column.0.checked_sub(Column::FIRST.0)?))?
            .chars();
        characters.next().filter(|_| characters.next().is_none())
    }
}

/// Gives what an arc with some label writes.
type Output = dyn Fn(&Symbols, Label) -> Effect;

/// The [`Output`] that writes the side which `direction` doesn't read.
fn other_side(direction: Direction) -> impl Fn(&Symbols, Label) -> Effect {
    move |symbols, label| {
        let output = label.side(direction.reads().other());
        Effect {
            text: symbols.spell(Some(output).filter(|&output| output != Sym::IDENTITY)),
            copy_at: (output == Sym::IDENTITY).then_some(0),
            ..Effect::NOTHING
        }
    }
}

/// The count of `features`, or 0 if no move of `graph` has a flag.
fn features_in_use(graph: &Graph, effects: &Effects, features: usize) -> usize {
    let has_flags = |step: &Move| !effects.get(step.effect).flags.is_empty();
    if features > 0 && graph.all_moves().iter().any(has_flags) {
        features
    } else {
        0
    }
}

/// Drops the operations on each feature whose tests no value that it can hold would fail. Many
/// grammars set flags for other tools to read, and a flag keeps two paths from being merged.
fn drop_idle_flags(ops: &mut SortedMap<Sym, FlagOp>) {
    let mut all: Vec<FlagOp> = ops.iter().map(|&(_, op)| op).collect();
    all.shared_sort_by_key(|op| op.feature);
    let can_block = |feature: &&[FlagOp]| {
        let stores = |op: &&FlagOp| matches!(op.test, FlagTest::Set | FlagTest::Unify);
        let mut values = feature.iter().filter(stores).map(|op| op.value).chain([0]);
        let tests: Vec<&FlagOp> = feature
            .iter()
            .filter(|op| op.test != FlagTest::Set)
            .collect();
        values.any(|value| tests.iter().any(|test| test.apply(value).is_none()))
    };
    let features = all.chunk_by(|a, b| a.feature == b.feature);
    let needed: Vec<u16> = features
        .filter(can_block)
        .map(|feature| feature[0].feature)
        .collect();
    ops.retain(|_, op| needed.binary_search(&op.feature).is_ok());
}

/// The text that `side` reads or that its wildcards must not, the commonest first; and its flags.
fn input_symbols(machine: &Machine, side: Side) -> (Vec<Sym>, Vec<Sym>) {
    let mut symbols = Interner::default();
    for &symbol in machine.fst.known().unwrap_or_default() {
        symbols.number(symbol);
    }
    let mut counts = vec![0usize; symbols.keys().len()];
    for arc in machine.fst.all_arcs() {
        let number = symbols.number(arc.label.side(side)) as usize;
        match counts.get_mut(number) {
            Some(count) => *count += 1,
            None => counts.push(1),
        }
    }
    let mut inputs: Vec<Sym> = symbols.keys().into();
    inputs.sort_unstable();
    let flags: Vec<Sym> = inputs.extract_if(.., |symbol| symbol.is_flag()).collect();
    inputs.retain(|symbol| symbol.is_text());
    inputs.shared_sort_by_key(|&symbol| Reverse(counts[symbols.number(symbol) as usize]));
    (inputs, flags)
}

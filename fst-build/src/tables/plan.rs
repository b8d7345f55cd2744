//! One direction of a grammar as a graph of moves. Both back ends start from it.

use std::cmp::Reverse;

use fst_runtime::__private::{Column, Lookahead};
use rustc_hash::FxHashMap;

use super::effect::{Effect, EffectId, Effects};
use super::graph::{Graph, Move};
use super::{Machine, Variants, inline, too_large};
use crate::automata::{MOST_FLAGS, Side, State, Sym, flag_ops, limit};
use crate::source::Parsed;

/// States that one word in ten thousand visits are packed together, so that they share cache lines.
/// There are a few thousand at most, which fit the second-level cache.
const HOT: f32 = 1e-4;
/// The moves that removing jumps may add to any grammar, which frees a small one of all its jumps.
const ROOM_FOR_ANY: usize = 2000;
/// The most that it may add to a large one. Past this, the cache misses cost what the jumps did.
const MOST_ROOM: usize = 150_000;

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

    pub(crate) fn reads(self) -> Side {
        if self == Direction::Analyze {
            Side::Lower
        } else {
            Side::Upper
        }
    }

    /// The moves that a plan may have, for a transducer of `arcs` arcs. Analysis gets more, because
    /// every tag is a jump there, and it is the direction that runs over whole corpora.
    fn room(self, arcs: usize) -> usize {
        let extra = match self {
            Direction::Analyze => (arcs * 3 / 2).min(MOST_ROOM),
            Direction::Generate => (arcs / 2).min(MOST_ROOM / 8),
        };
        arcs + extra + ROOM_FOR_ANY
    }
}

pub struct Plan {
    /// The spelling of each input symbol, from [`Column::FIRST`] on, the commonest first.
    pub inputs: Vec<String>,
    pub effects: Vec<Effect>,
    pub features: usize,
    pub graph: Graph,
    /// The states that can be reached: the hot ones first, and the rest along the words that they
    /// spell.
    pub order: Vec<State>,
    /// For each state, the chance that a word visits it.
    pub heat: Vec<f32>,
}

impl Plan {
    pub fn new(machine: &Machine, direction: Direction) -> Parsed<Plan> {
        if direction == Direction::Analyze && machine.variants != Variants::default() {
            let wider = machine.with_variants().map_err(|_| {
                too_large("states and arcs with the other spellings", limit::current())
            })?;
            return Plan::new(&wider, direction);
        }
        let reads = direction.reads();
        let (inputs, flags) = input_symbols(machine, reads);
        let (ops, features) = flag_ops(&flags, &machine.symbols)
            .ok_or_else(|| too_large("flag diacritics", MOST_FLAGS))?;
        if inputs.len() > Column::MOST_SYMBOLS {
            return Err(too_large("input symbols", Column::MOST_SYMBOLS));
        }
        let columns: FxHashMap<Sym, Column> = inputs
            .iter()
            .copied()
            .zip((Column::FIRST.0..).map(Column))
            .collect();

        let fst = &machine.fst;
        let mut graph = Graph::new();
        let mut effects = Effects::new();
        let mut moves = vec![];
        let mut meanings = FxHashMap::default();
        for state in fst.states() {
            for arc in fst.arcs(state) {
                let (column, effect) =
                    *meanings.entry((arc.label, arc.weight)).or_insert_with(|| {
                        let input = arc.label.side(reads);
                        let output = arc.label.side(reads.other());
                        let effect = Effect {
                            text: machine
                                .symbols
                                .spell(Some(output).filter(|&output| output != Sym::IDENTITY)),
                            copy_at: (output == Sym::IDENTITY).then_some(0),
                            weight: arc.weight,
                            flags: ops.get(&input).copied().into_iter().collect(),
                        };
                        let column = columns.get(&input).copied().unwrap_or(Column::JUMP);
                        (
                            if input.is_wildcard() {
                                Column::OTHER
                            } else {
                                column
                            },
                            effects.number(effect),
                        )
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

        let graph = inline::remove_jumps(graph, &mut effects, direction.room(fst.all_arcs().len()));
        let mut order = graph.reachable();
        let heat = graph.heat(&order);
        // The bits of a positive float sort as it does.
        let warmth = |state: State| {
            if heat[state.index()] >= HOT {
                heat[state.index()].to_bits()
            } else {
                0
            }
        };
        order[1..].sort_by_key(|&state| Reverse(warmth(state)));
        let inputs = inputs
            .into_iter()
            .map(|symbol| machine.symbols.name(symbol))
            .collect();
        Ok(Plan {
            inputs,
            effects: effects.into_all(),
            features,
            graph,
            order,
            heat,
        })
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

    /// For each state, the next two symbols that it can read.
    pub fn lookaheads(&self) -> Vec<Lookahead> {
        let order = self.graph.jump_order();
        let mut shorter = vec![Lookahead::ANYTHING; order.len()];
        // The first round gets the first symbols right, and the second needs those for the pairs.
        for _ in 0..2 {
            // A state not yet reached is on a cycle of jumps, and anything is taken to follow it.
            let mut longer = vec![Lookahead::ANYTHING; order.len()];
            for &state in &order {
                let of_move = |step: &Move| match step.column {
                    Column::JUMP => longer[step.target.index()],
                    Column::END => Lookahead::END,
                    column => shorter[step.target.index()].behind(column),
                };
                longer[state.index()] = self
                    .graph
                    .moves(state)
                    .iter()
                    .map(of_move)
                    .fold(Lookahead::default(), Lookahead::or);
            }
            shorter = longer;
        }
        shorter
    }
}

/// The text that `side` reads or that its wildcards must not, the commonest first; and its flags.
fn input_symbols(machine: &Machine, side: Side) -> (Vec<Sym>, Vec<Sym>) {
    let known = machine.fst.known().unwrap_or_default();
    let mut counts: FxHashMap<Sym, usize> = known.iter().map(|&symbol| (symbol, 0)).collect();
    for arc in machine.fst.all_arcs() {
        *counts.entry(arc.label.side(side)).or_default() += 1;
    }
    let mut inputs: Vec<Sym> = counts.keys().copied().collect();
    inputs.sort_unstable();
    let flags: Vec<Sym> = inputs.extract_if(.., |symbol| symbol.is_flag()).collect();
    inputs.retain(|symbol| symbol.is_text());
    inputs.sort_by_key(|symbol| Reverse(counts[symbol]));
    (inputs, flags)
}

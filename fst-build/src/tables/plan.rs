//! One direction of a grammar as a graph of moves. Both back ends start from it.

use fst_runtime::__private::Code;
use rustc_hash::FxHashMap;

use super::action::Actions;
use super::{Action, Machine, Variants, inline, too_large};
use crate::automata::{MOST_FLAGS, Side, Sym, flag_ops, limit, post_order};
use crate::source::Parsed;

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
        if self == Direction::Analyze { Side::Lower } else { Side::Upper }
    }
}

/// A move on [`Code::END`] accepts, and its target means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    pub code: Code,
    pub target: u32,
    pub action: u32,
}

/// The moves of each state, sorted, so that jumps come first. State 0 is the start.
pub struct Graph {
    first: Vec<usize>,
    moves: Vec<Move>,
}

impl Graph {
    pub fn new() -> Graph {
        Graph { first: vec![0], moves: vec![] }
    }

    /// Adds the next state, and empties `moves`.
    pub fn add_state(&mut self, moves: &mut Vec<Move>) {
        moves.sort_unstable();
        moves.dedup();
        self.moves.append(moves);
        self.first.push(self.moves.len());
    }

    pub fn state_count(&self) -> usize {
        self.first.len() - 1
    }

    pub fn states(&self) -> std::ops::Range<u32> {
        0..self.state_count() as u32
    }

    #[inline]
    pub fn moves(&self, state: u32) -> &[Move] {
        &self.moves[self.first[state as usize]..self.first[state as usize + 1]]
    }

    pub fn jumps(&self, state: u32) -> &[Move] {
        let moves = self.moves(state);
        &moves[..moves.iter().take_while(|step| step.code == Code::JUMP).count()]
    }

    pub fn targets(&self, state: u32) -> impl Iterator<Item = u32> {
        self.moves(state).iter().filter(|step| step.code != Code::END).map(|step| step.target)
    }

    /// The states that can be reached, each before its successors unless they share a cycle.
    pub fn reachable(&self) -> Vec<u32> {
        let mut order = post_order(self.state_count(), [0], |state| self.targets(state));
        order.reverse();
        order
    }

    /// All states, each after those that it jumps to unless they share a cycle.
    pub fn jump_order(&self) -> Vec<u32> {
        post_order(self.state_count(), self.states(), |state| {
            self.jumps(state).iter().map(|jump| jump.target)
        })
    }

    /// For each state, the chance that a random walk visits it. With no text to learn from, this
    /// stands in for how often lookup does: short stems and common suffixes come out hottest.
    /// `order` is that of [`Graph::reachable`].
    pub fn heat(&self, order: &[u32]) -> Vec<f32> {
        let mut heat = vec![0.0; self.state_count()];
        let mut entering = heat.clone();
        entering[0] = 1.0;
        // What flows backwards round a cycle is picked up by the next sweep.
        for &state in (0..3).flat_map(|_| order) {
            let arrived = std::mem::take(&mut entering[state as usize]);
            if arrived > 1e-12 {
                heat[state as usize] += arrived;
                let share = arrived / self.moves(state).len() as f32;
                self.targets(state).for_each(|target| entering[target as usize] += share);
            }
        }
        heat
    }
}

pub struct Plan {
    /// The spelling of each input symbol, from [`Code::FIRST`] on, the commonest first.
    pub inputs: Vec<String>,
    pub actions: Vec<Action>,
    pub features: usize,
    pub graph: Graph,
    /// The states that can be reached: the hot ones first, and the rest along the words that they spell.
    pub order: Vec<u32>,
    /// For each state, the [`Code::bit`]s of what it can read next.
    pub lookahead: Vec<u32>,
}

impl Plan {
    pub fn new(machine: &Machine, direction: Direction) -> Parsed<Plan> {
        let variants = if direction == Direction::Analyze { machine.variants } else { Variants::default() };
        if variants != Variants::default() {
            let wider = variants
                .apply(&machine.fst, &machine.symbols)
                .map_err(|_| too_large("states and arcs with the other spellings", limit::current()))?;
            return Plan::new(&Machine::new(&wider, &machine.symbols, Variants::default()), direction);
        }
        let (fst, reads) = (&machine.fst, direction.reads());
        let mut counts: FxHashMap<Sym, usize> =
            fst.known().unwrap_or_default().iter().map(|&symbol| (symbol, 0)).collect();
        fst.all_arcs().iter().for_each(|arc| *counts.entry(arc.label.side(reads)).or_default() += 1);
        let mut inputs: Vec<Sym> = counts.keys().copied().collect();
        inputs.sort_unstable();
        let flags: Vec<Sym> = inputs.extract_if(.., |symbol| symbol.is_flag()).collect();
        let (ops, features) =
            flag_ops(&flags, &machine.symbols).ok_or_else(|| too_large("flag diacritics", MOST_FLAGS))?;
        inputs.retain(|symbol| symbol.is_text());
        inputs.sort_by_key(|symbol| std::cmp::Reverse(counts[symbol]));
        if inputs.len() > Code::LIMIT - Code::FIRST.0 as usize {
            return Err(too_large("input symbols", Code::LIMIT - Code::FIRST.0 as usize));
        }
        let codes: FxHashMap<Sym, Code> = inputs.iter().copied().zip((Code::FIRST.0..).map(Code)).collect();

        let (mut graph, mut actions, mut moves) = (Graph::new(), Actions::new(), vec![]);
        let mut meanings = FxHashMap::default();
        for state in fst.states() {
            for arc in fst.arcs(state) {
                let (code, action) = *meanings.entry((arc.label, arc.weight)).or_insert_with(|| {
                    let (input, output) = (arc.label.side(reads), arc.label.side(reads.other()));
                    let action = Action {
                        text: machine.symbols.spell(Some(output).filter(|&output| output != Sym::IDENTITY)),
                        copy_at: (output == Sym::IDENTITY).then_some(0),
                        weight: arc.weight,
                        flags: ops.get(&input).copied().into_iter().collect(),
                    };
                    let code = if input.is_wildcard() {
                        Code::OTHER
                    } else {
                        codes.get(&input).copied().unwrap_or(Code::JUMP)
                    };
                    (code, actions.all.number(action))
                });
                moves.push(Move { code, target: arc.target.0, action });
            }
            if fst.is_final(state) {
                let action =
                    actions.all.number(Action { weight: fst.final_weight(state), ..Action::NOTHING });
                moves.push(Move { code: Code::END, target: 0, action });
            }
            graph.add_state(&mut moves);
        }
        let room = fst.all_arcs().len() * if direction == Direction::Analyze { 5 } else { 3 } / 2 + 2000;
        let graph = inline::remove_jumps(&graph, &mut actions, room);
        let inputs = inputs.into_iter().map(|symbol| machine.symbols.name(symbol)).collect();
        Ok(Plan {
            inputs,
            actions: actions.all.into_keys(),
            features,
            order: order(&graph),
            lookahead: lookahead(&graph),
            graph,
        })
    }

    /// The codes that can follow `step`.
    pub fn after(&self, step: &Move) -> u32 {
        if step.code == Code::END { u32::MAX } else { self.lookahead[step.target as usize] }
    }
}

fn order(graph: &Graph) -> Vec<u32> {
    const HOT: f32 = 1e-4;
    let mut order = graph.reachable();
    let heat = graph.heat(&order);
    let warmth = |&state: &u32| if heat[state as usize] >= HOT { heat[state as usize].to_bits() } else { 0 };
    order[1..].sort_by_key(|state| std::cmp::Reverse(warmth(state)));
    order
}

fn lookahead(graph: &Graph) -> Vec<u32> {
    // A state not yet reached is on a cycle of jumps, and anything is taken to follow it.
    let mut masks = vec![u32::MAX; graph.state_count()];
    for state in graph.jump_order() {
        let bits =
            |step: &Move| if step.code == Code::JUMP { masks[step.target as usize] } else { step.code.bit() };
        masks[state as usize] = graph.moves(state).iter().map(bits).fold(0, |all, bits| all | bits);
    }
    masks
}

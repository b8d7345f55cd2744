//! Folds chains of input epsilons into the moves before them.
//!
//! A state whose only move is an input epsilon offers no choice, so moves into it can go on through
//! it for free.

use fst_runtime::__private::Column;

use crate::automata::State;
use crate::tables::plan::effect::{EffectId, Effects};
use crate::tables::plan::graph::{Graph, Move};

/// The longest chain of input epsilons that is folded into the move before it. It also ends a cycle
/// of them.
const MAX_CHAIN_LEN: usize = 64;

/// What is known of the chain that begins at a state.
#[derive(Clone, Copy)]
enum Chain {
    /// No move has entered it yet.
    Unknown,
    /// All that it does, and where it ends.
    Folded(EffectId, State),
    /// Its flags contradict each other.
    Blocked,
}

struct Folder<'a> {
    graph: &'a Graph,
    effects: &'a mut Effects,
    chains: Vec<Chain>,
}

pub fn fold_chains(graph: Graph, effects: &mut Effects) -> Graph {
    let mut folder = Folder {
        graph: &graph,
        effects,
        chains: vec![Chain::Unknown; graph.state_count()],
    };
    let is_link = |state| folder.only_epsilon(state).is_some();
    let is_link: Box<[bool]> = graph.states().map(is_link).collect();
    if !is_link.contains(&true) {
        return graph;
    }
    // A state inside a chain is entered only if it is the start, or the chain was too long to fold
    // whole. Folding the others' moves too would take time in the square of the chain's length.
    let mut is_entered = vec![false; graph.state_count()];
    is_entered[State::START.index()] = true;
    let mut folded = Graph::with_capacity(graph.all_moves().len());
    let mut moves = vec![];
    for state in graph.states() {
        let own = graph.moves(state);
        if (is_link[state.index()] && !is_entered[state.index()])
            || !own.iter().any(|step| is_link[step.target.index()])
        {
            folded.copy_state(own);
            continue;
        }
        for &step in own {
            if is_link[step.target.index()] {
                moves.extend(folder.fold(step));
            } else {
                moves.push(step);
            }
        }
        for step in &moves {
            is_entered[step.target.index()] = true;
        }
        folded.add_state(&mut moves);
    }
    folded
}

impl Folder<'_> {
    fn only_epsilon(&self, state: State) -> Option<Move> {
        match *self.graph.moves(state) {
            [only] if only.column == Column::EPSILON => Some(only),
            _ => None,
        }
    }

    /// `step` with the chain that it leads into, unless no path can take both.
    fn fold(&mut self, step: Move) -> Option<Move> {
        let Some(first) = self.only_epsilon(step.target) else {
            return Some(step);
        };
        if step.column == Column::END || !self.effects.get(step.effect).is_short() {
            return Some(step);
        }
        if let Chain::Unknown = self.chains[step.target.index()] {
            self.chains[step.target.index()] = self.follow(first);
        }
        let Chain::Folded(effect, target) = self.chains[step.target.index()] else {
            return None;
        };
        Some(Move {
            column: step.column,
            target,
            effect: self.effects.join(step.effect, effect)?,
        })
    }

    /// The chain that begins with the input epsilon `first`.
    fn follow(&mut self, first: Move) -> Chain {
        if self.only_epsilon(first.target).is_none() {
            return Chain::Folded(first.effect, first.target);
        }
        let mut effect = self.effects.get(first.effect).clone();
        let mut end = first.target;
        for _ in 1..MAX_CHAIN_LEN {
            let Some(next) = self.only_epsilon(end).filter(|_| effect.is_short()) else {
                break;
            };
            if effect.append(self.effects.get(next.effect)).is_none() {
                return Chain::Blocked;
            }
            end = next.target;
        }
        Chain::Folded(self.effects.number(effect), end)
    }
}

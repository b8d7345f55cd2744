//! Folds runs of jumps into the moves before them.
//!
//! A state whose only move is a jump offers no choice, so moves into it can go on through it for
//! free.

use fst_runtime::__private::Column;

use crate::automata::State;
use crate::tables::plan::effect::{EffectId, Effects};
use crate::tables::plan::graph::{Graph, Move};

/// The longest run of jumps that is folded into the move before it. It also ends a cycle of them.
const LONGEST_RUN: usize = 64;

/// What is known of the run that begins at a state.
#[derive(Clone, Copy)]
enum Run {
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
    runs: Vec<Run>,
}

pub fn fold_runs(graph: Graph, effects: &mut Effects) -> Graph {
    let mut folder = Folder {
        graph: &graph,
        effects,
        runs: vec![Run::Unknown; graph.state_count()],
    };
    // A state inside a run is entered only if it is the start, or the run was too long to fold
    // whole. Folding the others' moves too would take time in the square of the run's length.
    let mut is_entered = vec![false; graph.state_count()];
    is_entered[State::START.index()] = true;
    let mut folded = Graph::with_capacity(graph.all_moves().len());
    let mut moves = vec![];
    for state in graph.states() {
        let own = graph.moves(state);
        if folder.only_jump(state).is_some() && !is_entered[state.index()] {
            moves.extend(own);
        } else {
            moves.extend(own.iter().filter_map(|&step| folder.fold(step)));
            for step in &moves {
                is_entered[step.target.index()] = true;
            }
        }
        folded.add_state(&mut moves);
    }
    folded
}

impl Folder<'_> {
    fn only_jump(&self, state: State) -> Option<Move> {
        match *self.graph.moves(state) {
            [only] if only.column == Column::JUMP => Some(only),
            _ => None,
        }
    }

    /// `step` with the run that it leads into, unless no path can take both.
    fn fold(&mut self, step: Move) -> Option<Move> {
        let Some(first) = self.only_jump(step.target) else {
            return Some(step);
        };
        if step.column == Column::END || !self.effects.get(step.effect).is_short() {
            return Some(step);
        }
        if let Run::Unknown = self.runs[step.target.index()] {
            self.runs[step.target.index()] = self.follow(first);
        }
        let Run::Folded(effect, target) = self.runs[step.target.index()] else {
            return None;
        };
        Some(Move {
            column: step.column,
            target,
            effect: self.effects.join(step.effect, effect)?,
        })
    }

    /// The run that begins with the jump `first`.
    fn follow(&mut self, first: Move) -> Run {
        if self.only_jump(first.target).is_none() {
            return Run::Folded(first.effect, first.target);
        }
        let mut effect = self.effects.get(first.effect).clone();
        let mut end = first.target;
        for _ in 1..LONGEST_RUN {
            let Some(next) = self.only_jump(end).filter(|_| effect.is_short()) else {
                break;
            };
            if effect.append(self.effects.get(next.effect)).is_none() {
                return Run::Blocked;
            }
            end = next.target;
        }
        Run::Folded(self.effects.number(effect), end)
    }
}

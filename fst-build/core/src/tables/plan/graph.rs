//! The graph of moves that a plan is made of.

use fst_runtime::__private::{Column, Lookahead};

use crate::automata::{State, post_order};
use crate::tables::plan::effect::EffectId;
use crate::tables::plan::sorter::Sorter;

/// A move on [`Column::END`] accepts, and its target means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move<E = EffectId> {
    pub column: Column,
    pub target: State,
    pub effect: E,
}

impl<E: Copy + Into<u32>> Move<E> {
    /// Its fields as one number, which is compared without branches.
    #[inline(always)]
    fn rank(&self) -> u128 {
        let rest = (self.target.0 as u64) << 32 | self.effect.into() as u64;
        (self.column.0 as u128) << 64 | rest as u128
    }
}

/// How often the walk of [`Graph::visit_probability`] can go back to an earlier state: into the
/// suffixes, and then round a cycle of them.
const SWEEPS: usize = 4;
/// A chance below this is not passed on, which keeps the sums out of slow subnormal numbers.
const NEGLIGIBLE: f32 = 1e-12;
/// Nor is a chance below this for each move, from a state that has passed one on before. It would
/// make no state hot, and the later sweeps then touch few.
const NEGLIGIBLE_AGAIN: f32 = 1e-6;

/// A pass over so many moves takes several times as long as starting a thread.
const MIN_SHARED: usize = 30_000;

/// The moves of each state, sorted, so that input epsilons come first.
pub struct Graph<E = EffectId> {
    first: Vec<u32>,
    moves: Vec<Move<E>>,
    sorter: Sorter<Move<E>>,
}

impl<E: Copy + Into<u32>> Graph<E> {
    /// With room for so many `moves`.
    pub fn with_capacity(moves: usize) -> Self {
        Graph {
            first: vec![0],
            moves: Vec::with_capacity(moves),
            sorter: Sorter::new(),
        }
    }

    /// Adds the next state, and empties `moves`.
    pub fn add_state(&mut self, moves: &mut Vec<Move<E>>) {
        if moves.len() > 1 && !moves.is_sorted_by(|a, b| a.rank() < b.rank()) {
            self.sorter.sort(moves, |step| step.column, Move::rank);
            moves.dedup_by_key(|step| step.rank());
        }
        self.copy_state(moves);
        moves.clear();
    }

    /// Adds the next state, with `moves` that are in order already.
    #[inline]
    pub fn copy_state(&mut self, moves: &[Move<E>]) {
        match moves {
            // Most states have one, which is not worth a call to `memcpy`.
            [only] => self.moves.push(*only),
            _ => self.moves.extend_from_slice(moves),
        }
        self.first.push(self.moves.len() as u32);
    }

    /// The same graph, with what `effect` gives for each move. Moves that differ only in their
    /// effects keep their order.
    pub fn map_effects<F: Copy>(&self, mut effect: impl FnMut(&Move<E>) -> F) -> Graph<F> {
        let mapped = |step: &Move<E>| Move {
            column: step.column,
            target: step.target,
            effect: effect(step),
        };
        Graph {
            first: self.first.clone(),
            moves: self.moves.iter().map(mapped).collect(),
            sorter: Sorter::new(),
        }
    }

    pub fn state_count(&self) -> usize {
        self.first.len() - 1
    }

    /// Whether a pass over it is worth a thread.
    pub fn is_large(&self) -> bool {
        self.moves.len() >= MIN_SHARED
    }

    pub fn all_moves(&self) -> &[Move<E>] {
        &self.moves
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<E> {
        (0..self.state_count() as u32).map(State)
    }

    #[inline(always)]
    pub fn moves(&self, state: State) -> &[Move<E>] {
        let first = self.first.as_slice();
        &self.moves.as_slice()[first[state.index()] as usize..first[state.index() + 1] as usize]
    }

    /// The moves of `state` in `column`.
    pub fn moves_on(&self, state: State, column: Column) -> &[Move<E>] {
        if column == Column::EPSILON {
            return self.epsilons(state);
        }
        let moves = self.moves(state);
        let from = &moves[moves.partition_point(|step| step.column < column)..];
        &from[..from.iter().take_while(|step| step.column == column).count()]
    }

    pub fn epsilons(&self, state: State) -> &[Move<E>] {
        let moves = self.moves(state);
        &moves[..moves
            .iter()
            .take_while(|step| step.column == Column::EPSILON)
            .count()]
    }

    pub fn targets(&self, state: State) -> impl Iterator<Item = State> {
        self.moves(state)
            .iter()
            .filter(|step| step.column != Column::END)
            .map(|step| step.target)
    }

    /// The states that can be reached, each before its successors unless they share a cycle.
    pub fn reachable(&self) -> Vec<State> {
        let successors = |state| self.targets(State(state)).map(|target| target.0);
        post_order(self.state_count(), [State::START.0], successors)
            .into_iter()
            .rev()
            .map(State)
            .collect()
    }

    /// For each state, whether it can be reached.
    pub fn reached(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.state_count()];
        is_reached[State::START.index()] = true;
        // Most moves to a new state lead to a later one, which the sweep has yet to come to.
        let mut passed = vec![];
        for state in self.states() {
            let mut source = Some(state).filter(|state| is_reached[state.index()]);
            while let Some(from) = source {
                for target in self.targets(from) {
                    let is_new = !std::mem::replace(&mut is_reached[target.index()], true);
                    if is_new & (target < state) {
                        passed.push(target);
                    }
                }
                source = passed.pop();
            }
        }
        is_reached
    }

    /// All states, each after those that its input epsilons lead to unless they share a cycle.
    pub fn epsilon_order(&self) -> Vec<State> {
        let successors = |state| {
            self.epsilons(State(state))
                .iter()
                .map(|epsilon| epsilon.target.0)
        };
        let all = 0..self.state_count() as u32;
        post_order(self.state_count(), all, successors)
            .into_iter()
            .map(State)
            .collect()
    }

    /// For each state, the chance that a random walk visits it. It is a cheap stand-in for how often
    /// lookup does: short stems and common suffixes come out hottest.
    pub fn visit_probability(&self) -> Vec<f32> {
        let mut visit_probability = vec![0.0; self.state_count()];
        let mut entering = visit_probability.clone();
        entering[State::START.index()] = 1.0;
        // States are numbered breadth first. What flows backwards is picked up by the next sweep.
        for state in (0..SWEEPS).flat_map(|_| self.states()) {
            let arrived = std::mem::take(&mut entering[state.index()]);
            if arrived <= NEGLIGIBLE {
                continue;
            }
            let before = visit_probability[state.index()];
            visit_probability[state.index()] = before + arrived;
            let share = arrived / self.moves(state).len() as f32;
            if before == 0.0 || share > NEGLIGIBLE_AGAIN {
                for target in self.targets(state) {
                    entering[target.index()] += share;
                }
            }
        }
        visit_probability
    }

    /// For each state, the next two symbols that it can read.
    pub fn lookaheads(&self) -> Vec<Lookahead> {
        let order = self.epsilon_order();
        let mut shorter = vec![Lookahead::ANYTHING; order.len()];
        // The first round gets the first symbols right, and the second needs those for the pairs.
        for _ in 0..2 {
            // A state not yet reached is on a cycle of input epsilons, and anything is taken to
            // follow it.
            let mut longer = vec![Lookahead::ANYTHING; order.len()];
            let (pairs, singles) = (longer.as_mut_slice(), shorter.as_slice());
            for &state in &order {
                let mut all = Lookahead::default();
                for step in self.moves(state) {
                    all = all.or(match step.column {
                        Column::EPSILON => pairs[step.target.index()],
                        Column::END => Lookahead::END,
                        column => singles[step.target.index()].behind(column),
                    });
                }
                pairs[state.index()] = all;
            }
            shorter = longer;
        }
        shorter
    }
}

//! Removes the moves that read nothing, within a size budget.
//!
//! An input epsilon is removed by giving its source a copy of its target's moves. Doing that
//! everywhere can multiply the size, as when every stem gets its own copy of all the endings, so
//! the budget is spent on the hottest states first. A *rate* is the most moves that one unit of
//! visit probability may buy, and the highest rate that fits is found by bisection.

use crate::automata::State;
use crate::tables::plan::effect::Effects;
use crate::tables::plan::epsilon_chains::fold_chains;
use crate::tables::plan::graph::{Graph, Move};
use crate::tables::sample::Sample;

/// At a rate of two to this power, even a state of [`MIN_VISIT_PROBABILITY`] may buy a thousand
/// moves.
const HIGHEST_EXPONENT: f32 = 40.0;
/// Bisection stops with the rate known to a quarter. Each further round is a pass over the graph.
const EXPONENT_PRECISION: f32 = 0.3;
/// Stands in for a visit probability too small to have been counted.
const MIN_VISIT_PROBABILITY: f32 = 1e-9;
/// Sizes can double along a chain of input epsilons, and stop here.
const HUGE: u32 = 1 << 30;

/// About the most moves that the result may have.
#[derive(Clone, Copy)]
pub struct Budget {
    /// If that removes every input epsilon.
    pub for_all: usize,
    /// Otherwise.
    pub for_some: usize,
}

pub fn remove_epsilons(
    graph: Graph,
    effects: &mut Effects,
    budget: Budget,
    sample: &Sample,
) -> Graph {
    if graph.states().all(|state| graph.epsilons(state).is_empty()) {
        return graph;
    }
    let graph = fold_chains(graph, effects);
    let mut policy = Policy::new(&graph);
    let rate = if policy.sizes(f32::MAX).1 <= budget.for_all {
        f32::MAX
    } else {
        policy.weigh(sample);
        policy.highest_rate(budget.for_some)
    };
    let (sizes, _) = policy.sizes(rate);

    // The states that lose an input epsilon are finished in epsilon order, apart from the others.
    let size = sizes.iter().map(|&size| size as usize).sum::<usize>();
    let mut changed = Changed {
        graph: Graph::with_capacity(size.min(budget.for_all)),
        places: vec![None; graph.state_count()],
    };
    let mut moves = vec![];
    for own in policy.epsilons.chunk_by(|a, b| a.source == b.source) {
        if !own.iter().any(|epsilon| epsilon.is_removed(&sizes, rate)) {
            continue;
        }
        let state = own[0].source;
        let (epsilons, reading) = graph.moves(state).split_at(own.len());
        for (&step, epsilon) in epsilons.iter().zip(own) {
            let onward = changed.moves(step.target, &graph);
            let is_short = |next: &Move| effects.get(next.effect).is_short();
            if !epsilon.is_removed(&sizes, rate) || !onward.iter().all(is_short) {
                moves.push(step);
                continue;
            }
            for next in onward {
                if let Some(effect) = effects.join(step.effect, next.effect) {
                    moves.push(Move { effect, ..*next });
                }
            }
        }
        moves.extend_from_slice(reading);
        changed.places[state.index()] = Some(State(changed.graph.state_count() as u32));
        changed.graph.add_state(&mut moves);
    }
    let mut result = Graph::with_capacity(size.min(budget.for_all));
    for state in graph.states() {
        result.copy_state(changed.moves(state, &graph));
    }
    result
}

/// The new moves of some states of a graph.
struct Changed {
    graph: Graph,
    /// For each state of the old graph, its place in this one.
    places: Vec<Option<State>>,
}

impl Changed {
    /// The latest moves of `state`, which is a state of `old`.
    #[inline]
    fn moves<'a>(&'a self, state: State, old: &'a Graph) -> &'a [Move] {
        match self.places[state.index()] {
            Some(place) => self.graph.moves(place),
            None => old.moves(state),
        }
    }
}

/// About two to the `exponent`, without the platform's `powf`, whose last bits may differ between
/// machines.
fn power(exponent: f32) -> f32 {
    (1u64 << exponent as u32) as f32 * (1.0 + exponent.fract())
}

struct Policy<'a> {
    graph: &'a Graph,
    /// The input epsilons of the states that can be reached, in the epsilon order of those. Each
    /// round of the bisection goes through these alone.
    epsilons: Vec<EpsilonMove>,
}

/// An input epsilon, with all that decides whether it is removed.
#[derive(Clone, Copy)]
struct EpsilonMove {
    source: State,
    target: State,
    /// That of the source. It is the least possible until there is a choice to make.
    visit_probability: f32,
    /// One on a cycle of input epsilons is never removed.
    is_acyclic: bool,
}

impl EpsilonMove {
    fn is_removed(self, sizes: &[u32], rate: f32) -> bool {
        let size = sizes[self.target.index()] as f32;
        self.is_acyclic && size <= rate * self.visit_probability
    }
}

impl<'a> Policy<'a> {
    fn new(graph: &'a Graph) -> Self {
        let order = graph.epsilon_order();
        let mut rank = vec![State::START; graph.state_count()];
        for (state, place) in order.iter().zip(0..) {
            rank[state.index()] = State(place);
        }
        // Folding has left some states with no way in, and their input epsilons must not count.
        let is_reached = graph.reached();
        let mut epsilons = vec![];
        for source in order.into_iter().filter(|state| is_reached[state.index()]) {
            for &Move { target, .. } in graph.epsilons(source) {
                epsilons.push(EpsilonMove {
                    source,
                    target,
                    visit_probability: MIN_VISIT_PROBABILITY,
                    is_acyclic: rank[target.index()] < rank[source.index()],
                });
            }
        }
        Policy { graph, epsilons }
    }

    fn weigh(&mut self, sample: &Sample) {
        let mut visit_probability = self.graph.visit_probability();
        sample.weigh(self.graph, &mut visit_probability);
        for epsilon in &mut self.epsilons {
            let probability = visit_probability[epsilon.source.index()];
            epsilon.visit_probability = probability.max(MIN_VISIT_PROBABILITY);
        }
    }

    fn highest_rate(&self, max_moves: usize) -> f32 {
        let fits = |rate: f32| self.sizes(rate).1 <= max_moves;
        let mut low = 0.0;
        let mut high = HIGHEST_EXPONENT;
        while high - low > EXPONENT_PRECISION {
            let middle = f32::midpoint(low, high);
            if fits(power(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        power(low)
    }

    /// The number of moves that each state would have, and what they would cost in all.
    fn sizes(&self, rate: f32) -> (Vec<u32>, usize) {
        let size = |state| (self.graph.moves(state).len() as u32).min(HUGE);
        let mut sizes: Vec<u32> = self.graph.states().map(size).collect();
        for epsilon in &self.epsilons {
            if epsilon.is_removed(&sizes, rate) {
                let size = sizes[epsilon.source.index()] + sizes[epsilon.target.index()] - 1;
                sizes[epsilon.source.index()] = size.min(HUGE);
            }
        }
        let cost = sizes
            .iter()
            .map(|&size| size as usize)
            .fold(0, usize::saturating_add);
        (sizes, cost)
    }
}
